"""Values that no sequence can beat, for a whole problem or behind many fronts at once.

Each bound here forgets every rule but releases. That is sound for a rule that can only delay an operation.
Copies can hasten one, so a machine with c of them counts as one machine that is c times as fast.
None relies on the machines keeping one order, so before any job is placed they hold among all plans.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Ticks, Times
from planifier.shop import running
from planifier.shop.busy import busy_bound
from planifier.shop.model import NEVER, by_ratio
from planifier.shop.problem import Problem

_BUSIEST = 8  # machines that are tried alone, besides the first and the last: more seldom raise a bound


def lower_bound(problem: Problem) -> int:
    shop = problem.shop
    if problem.is_plain:
        return taillard_bound(shop.times)
    bound = int(Bounds(problem).behind(running.start(shop), problem.start(), np.arange(shop.n)[None])[0])
    if problem.objective == "makespan" and not shop.flows_freely:
        return max(bound, busy_bound(shop))
    return bound


def taillard_bound(times: Times) -> int:
    """The larger of the job-based and the machine-based bound on a plain makespan (Taillard, 1993).

    No schedule is shorter than its longest job, nor than a machine's load plus the least time
    that any job needs to reach that machine and the least that any needs after it.
    """
    done = times.cumsum(axis=1)
    totals = done[:, -1:]
    by_machine = (done - times).min(axis=0) + times.sum(axis=0) + (totals - done).min(axis=0)
    return int(max(totals.max(), by_machine.max()))


class Alone(NamedTuple):
    """One machine, as if the others could run any number of jobs at once. Axes: machine, front, job."""

    jobs: Order  # the unplaced ones; no axis of machines
    ends: Times  # when each would leave the shop if it went next; no axis of machines
    starts: Times  # when it would start on the machine
    work: Times
    tails: Times  # the work that it has after the machine

    @property
    def ready(self) -> Times:
        return self.starts.min(axis=-1, keepdims=True)


class Bounds:
    """Any objective is bounded by letting each job go next. Those in `_ON_ONE_MACHINE` get a second bound
    from the rule that is optimal on one machine, so there the two agree and the rule is proven."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.shop = problem, problem.shop
        times = self.shop.times.T
        shares = times // self.shop.capacity[:, None]
        self.machines = np.unique([0, len(times) - 1, *np.argsort(-shares.sum(axis=1))[:_BUSIEST]])
        self.work = shares[self.machines]
        self.tails = (self.shop.totals - times.cumsum(axis=0))[self.machines]
        if problem.goal.weighted:
            self.ranks = np.array([by_ratio(work, self.shop.weights).argsort() for work in self.work])

    def behind(self, fronts: Ticks, values: Ticks, jobs: Order) -> Ticks:
        """A bound for each front, which has that value so far and that row of `jobs` still to place."""
        problem, alone = self.problem, self._alone(fronts, jobs)
        rest = problem.score(jobs, alone.ends)
        by_machine = _ON_ONE_MACHINE.get(problem.objective)
        if by_machine:
            rest = np.maximum(rest, by_machine(self, alone).max(axis=0))
        return problem.goal.combine(values, rest)

    def _alone(self, fronts: Ticks, jobs: Order) -> Alone:
        shop, starts = self.shop, []
        clock = np.zeros(jobs.shape, dtype=np.int64) if shop.release is None else shop.release.take(jobs)
        tried = set(self.machines.tolist())
        for machine, free in enumerate(running.free_times(shop, fronts)):
            ready = free[:, None] * shop.goes[machine].take(jobs) if shop.skips else free[:, None]
            clock = np.maximum(clock, ready)
            if machine in tried:
                starts.append(clock)
            work, opening = shop.work[machine].take(jobs), shop.hours and shop.hours.openings[machine]
            clock = np.maximum(clock, opening.end(opening.own(clock) + work)) if opening else clock + work
        alone = Alone(jobs, clock, np.array(starts), self.work[:, jobs], self.tails[:, jobs])
        return self._past_skips(alone) if shop.skips else alone

    def _past_skips(self, alone: Alone) -> Alone:
        """A job that skips the machine passes it as the first that visits comes, and ends when it would."""
        visits = self.shop.goes[self.machines][:, alone.jobs]
        ready = np.where(visits, alone.starts, self.shop.horizon).min(axis=-1, keepdims=True)
        starts, tails = (
            np.where(visits, alone.starts, ready),
            np.where(visits, alone.tails, alone.ends - ready),
        )
        return alone._replace(starts=starts, tails=tails)


def _sorted_by(keys: Ticks, *arrays: Ticks) -> list[Ticks]:
    order = keys.argsort(axis=-1)
    return [np.take_along_axis(np.broadcast_to(each, keys.shape), order, axis=-1) for each in arrays]


def _latest(heads: Times, work: Times, tails: Times) -> Times:
    """Jackson's rule (1955), longest tail first, from the earliest head; and the same in a mirror."""

    def jackson(heads: Times, tails: Times) -> Times:
        by_tail, falling, its_heads = _sorted_by(-tails, work, tails, heads)
        return (np.minimum.accumulate(its_heads, axis=-1) + by_tail.cumsum(axis=-1) + falling).max(axis=-1)

    return np.maximum(jackson(heads, tails), jackson(tails, heads))


def _makespan(bounds: Bounds, alone: Alone) -> Ticks:
    return _latest(alone.starts, alone.work, alone.tails)


def _max_lateness(bounds: Bounds, alone: Alone) -> Ticks:
    return _latest(alone.starts, alone.work, alone.tails - bounds.shop.due[alone.jobs])


def _shortest_first(alone: Alone) -> Times:
    """The k-th job to leave the machine cannot do so before the k shortest have."""
    return alone.ready + np.sort(alone.work).cumsum(axis=-1)


def _flow_time(bounds: Bounds, alone: Alone) -> Ticks:
    return bounds.problem.score(alone.jobs, _shortest_first(alone) + alone.tails)


def _smith(bounds: Bounds, alone: Alone) -> tuple[Order, Times]:
    """The jobs by rising work over weight, which has the least weighted sum of ends (Smith, 1956)."""
    jobs, work, tails = _sorted_by(bounds.ranks[:, alone.jobs], alone.jobs, alone.work, alone.tails)
    return jobs, alone.ready + work.cumsum(axis=-1) + tails


def _weighted_flow_time(bounds: Bounds, alone: Alone) -> Ticks:
    return bounds.problem.score(*_smith(bounds, alone))


def _queueing(bounds: Bounds, alone: Alone) -> Times:
    """The least tardiness that the jobs add by waiting for each other: the k-th to end meets the k-th due."""
    due = np.maximum(bounds.shop.due[alone.jobs], alone.ends) - alone.tails
    return np.maximum(_shortest_first(alone) - np.sort(due), 0).sum(axis=-1)


def _tardiness(bounds: Bounds, alone: Alone) -> Ticks:
    return bounds.problem.score(alone.jobs, alone.ends) + _queueing(bounds, alone)


def _weighted_tardiness(bounds: Bounds, alone: Alone) -> Ticks:
    problem, shop = bounds.problem, bounds.shop
    lightest = shop.weights[alone.jobs].min(axis=-1).astype(problem.kind)
    queueing = problem.score(alone.jobs, alone.ends) + lightest * _queueing(bounds, alone)
    # Lateness is never above tardiness, and is all of it once every job is late.
    jobs, ends = _smith(bounds, alone)
    lateness = (ends - np.minimum(shop.due, shop.horizon)[jobs]).astype(problem.kind)
    return np.maximum(queueing, (lateness * shop.weights[jobs]).sum(axis=-1))


def _late_jobs(bounds: Bounds, alone: Alone) -> Ticks:
    """The jobs that are late in any case, and those that Moore and Hodgson (1968) set aside of the rest."""
    due = bounds.shop.due[alone.jobs]
    lost = alone.ends > due
    due = np.where(lost, NEVER, due) - alone.tails - alone.ready
    due, work = (each.reshape(-1, each.shape[-1]) for each in _sorted_by(due, due, alone.work * ~lost))
    clock, aside = np.zeros((2, len(work)), dtype=np.int64)
    for last in range(work.shape[1]):
        clock += work[:, last]
        late = np.flatnonzero(clock > due[:, last])
        if len(late):
            longest = work[late, : last + 1].argmax(axis=1)
            clock[late] -= work[late, longest]
            work[late, longest] = 0
            aside[late] += 1
    return lost.sum(axis=-1) + aside.reshape(alone.work.shape[:-1])


# Each gives a bound on the unplaced jobs' value, as (machine, front).
_ON_ONE_MACHINE: dict[str, Callable[[Bounds, Alone], Ticks]] = {
    "makespan": _makespan,
    "flow_time": _flow_time,
    "weighted_flow_time": _weighted_flow_time,
    "tardiness": _tardiness,
    "weighted_tardiness": _weighted_tardiness,
    "max_lateness": _max_lateness,
    "late_jobs": _late_jobs,
}
