"""The problem as the beam sees it: 32-bit floats, in units of a mean time.

They only rank nodes. Every sequence that the beam finds is priced again in whole ticks.
"""

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Order
from planifier.search.scanning import Scores
from planifier.shop.problem import Problem

_LEAST_NOISE = 0.02  # keeps a shop of equal times from dividing by zero
_STEP = 1e6  # stands for the infinite slope at which a job becomes late


def scaled_dates_and_weights(problem: Problem, unit: float) -> tuple[Scores, Scores]:
    """Due dates in units of so many ticks, for a maximum from the first on; and weights whose mean is 1."""
    shop, goal = problem.shop, problem.goal
    due = shop.due if goal.needs_due else np.zeros(shop.n, dtype=np.int64)
    if goal.is_maximum:  # only the differences count
        due = due - due.min()
    # No job ends outside these limits, so the ranking stays the same and the floats keep their precision.
    due = due.clip(-1, 2 * shop.horizon) + 1 / 2  # half a tick: on the dot is not late
    weights = shop.weights if goal.weighted else np.ones(shop.n)
    return (due / unit).astype(np.float32), (weights / weights.mean()).astype(np.float32)


class Model:
    """Flow time is tardiness with every job due at time 0. Arrays have a row per machine."""

    def __init__(self, problem: Problem) -> None:
        shop, goal = problem.shop, problem.goal
        self.shop, self.is_count = shop, goal.is_count
        self.unit = float(shop.times.mean()) or 1.0
        self.work = self.scaled(shop.times.T)
        self.done = self.work.cumsum(axis=0)
        self.before = self.done - self.work
        self.release = None if shop.release is None else self.scaled(shop.release)
        self.due, self.weights = scaled_dates_and_weights(problem, self.unit)
        self.all_late = not goal.needs_due or bool((shop.due <= 0).all())
        # The most that a unit of delay can cost one job.
        self.steepest = _STEP if goal.is_count else float(self.weights.max())
        self.means = self.work.mean(axis=1)
        centred = self.work - self.means[:, None]
        # The standard deviation of what neither job nor machine explains: this is what causes idle time.
        self.noise = max(float((centred - centred.mean(axis=0)).std()), _LEAST_NOISE)
        self.jaggedness = np.abs(np.diff(centred, axis=0)).sum(axis=0) / max(shop.m - 1, 1)

    def scaled(self, ticks: NDArray[np.number]) -> Scores:
        return (ticks / self.unit).astype(np.float32, order="C")

    def costs(self, jobs: Order, starts: Scores) -> Scores:
        """Of jobs that end as if they had started at these times and never waited."""
        late = starts + (self.done[-1] - self.due)[jobs]
        if self.is_count:
            return (late > 0).astype(np.float32)
        return np.maximum(late, 0, out=late) * self.weights[jobs]
