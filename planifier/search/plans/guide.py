"""What annealing steers by: the objective made smooth, and the operations that it hangs on."""

import numpy as np

from planifier.arrays import Floats, Ticks
from planifier.search.plans.floor import Floor
from planifier.shop.model import NEVER
from planifier.shop.objectives import finish, flow, is_late
from planifier.shop.problem import Problem

# Times and costs are in mean operation times.
_SOFTNESS = 0.3  # of a maximum: how far before the last a job still counts
_HASTE = 0.3  # the cost of the mean finish, which tells equal values apart
_HASTY_JOBS = 50  # from here on that cost grows with the jobs, as a sum does
_LATE_JOB, _HOPELESS = 3.0, 2.0  # what a late job costs at least, and how late it is for half as much again


class Guide:
    def __init__(self, problem: Problem, floor: Floor) -> None:
        shop, self.goal, self.mean = problem.shop, problem.goal, floor.mean
        self.is_maximum = self.goal.is_maximum
        self._haste = _HASTE if self.is_maximum else _HASTE * max(shop.n / _HASTY_JOBS, 1)
        self.weights = shop.weights / shop.weights.mean() if self.goal.weighted else np.ones(shop.n)
        due = np.zeros(shop.n) if self.goal.cost in (finish, flow) else shop.due
        if self.is_maximum:  # only the differences count, and they may be small beside the dates
            due = np.where(due == NEVER, NEVER, due - due.min())
        self.due = due * 2.0 ** (floor.bits + 1 - floor.lost) / self.mean

    def costs(self, ends: Ticks) -> Floats:
        """Of ends as (plan, job)."""
        late = ends / self.mean
        haste = self._haste * late.mean(axis=1)
        late -= self.due
        if self.is_maximum:
            return haste + late.max(axis=1) + _SOFTNESS * np.log(self._nearness(late).sum(axis=1))
        np.maximum(late, 0, out=late)
        if self.goal.cost is is_late:
            late = _LATE_JOB * ((late > 1e-9) + late / (late + _HOPELESS))
        return haste + (late * self.weights if self.goal.weighted else late).sum(axis=1)

    def slopes(self, ends: Ticks) -> Floats:
        """About how fast the cost grows with each end."""
        late = ends / self.mean - self.due
        if self.is_maximum:
            return self._nearness(late)
        return (late > 0) * (1 / (late.clip(0) + _HOPELESS) if self.goal.cost is is_late else self.weights)

    def slack(self, ends: Ticks) -> Floats | None:
        """How much later each job could end at no cost, if the objective has such a moment."""
        if not self.goal.needs_due:
            return None
        slack = self.due * self.mean - ends
        return slack - slack.min(axis=1, keepdims=True) if self.is_maximum else slack

    def _nearness(self, late: Floats) -> Floats:
        behind = np.maximum((late - late.max(axis=1, keepdims=True)) / _SOFTNESS, -30)
        return np.exp(behind.astype(np.float32))


def criticality(floor: Floor, starts: Ticks, finishes: Ticks, slopes: Floats) -> Floats:
    """As (machine, plan, job): the slopes of the jobs that would end later if that operation did.

    An operation waits for its job's last one, or else for the last to end on its machine.
    """
    m, plans, n = starts.shape
    size, layer = starts.size, plans * n
    lines = np.arange(m * plans).reshape(m, plans, 1) * (float(finishes[-1].max()) + 1)
    ends = np.where(floor.visits[:, None], finishes + lines, -1).ravel()
    by_end = ends.argsort()
    on_machine = by_end[ends[by_end].searchsorted((starts + lines).ravel(), "right") - 1]
    arrivals = np.append(np.tile(floor.release, plans), finishes[:-1])
    causes = np.where(starts.ravel() > arrivals, on_machine, np.arange(size) - layer)
    causes = np.append(np.where(causes < 0, size, causes), size)
    flows = np.zeros(size + 1)
    flows[size - layer : size] = slopes.ravel()
    for _ in range((n + m).bit_length()):  # each round doubles the length of path that is covered
        flows += np.bincount(causes, flows, size + 1)
        causes = causes[causes]
    return flows[:size].reshape(starts.shape)
