"""Values that no plan can beat. They forget setups and stops, and give each job its fastest copy."""

import numpy as np

from planifier.arrays import Ticks, Times
from planifier.shop.chain import first_arrivals
from planifier.shop.objectives import flow, is_late
from planifier.shop.problem import Problem


def pooled_bound(problem: Problem) -> int:
    """For a makespan or a greatest lateness: each copy in use has a first job and a last one of its own."""
    shop, bound = problem.shop, problem.goal.empty
    if not problem.goal.is_maximum:
        return bound
    ends = shop.times.cumsum(axis=1)
    heads = first_arrivals(shop)[:, None] + ends - shop.times
    tails = problem.costs(np.arange(shop.n), (ends[:, -1:] - ends).T)
    for machine in shop.layout.pools:
        visits = shop.visits[:, machine]
        used = min(int(shop.capacity[machine]), int(visits.sum()))
        idle = np.sort(heads[visits, machine])[:used].astype(object) + np.sort(tails[machine, visits])[:used]
        work = int(shop.times[:, machine].sum())
        shared = (-(-(work + total) // count) for count, total in enumerate(idle.cumsum(), 1))
        bound = max(bound, min(shared, default=bound))
    return bound


class Unfinished:
    """Bounds for partial plans, in which the stages before one are planned, and that one in part."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.shop = problem, problem.shop
        self.jobs = np.arange(self.shop.n)[:, None]
        self.work = self.shop.times.T[:, :, None]
        self.tails = self.work.sum(axis=0) - self.work.cumsum(axis=0)
        self.due = np.minimum(self.shop.due, self.shop.horizon)[:, None]

    def ends(self, machine: int, ready: Times, left: Ticks) -> Times:
        """As (job, plan). `ready` is when those that are `left` can start there, and the others leave."""
        return ready + self.work[machine] * left + self.tails[machine]

    def queueing(self, machine: int, ready: Times, left: Ticks, alone: Ticks) -> Ticks:
        """Raises `alone`, the values at those ends, by the wait on any one stage."""
        goal, best = self.problem.goal, alone
        ends = self.ends(machine, ready, left)
        for stage in range(machine, self.shop.m):
            visits = left if stage == machine else self.shop.visits[:, stage, None]
            heads = np.where(visits, ends - self.tails[stage] - self.work[stage], self.shop.horizon)
            if goal.is_maximum:
                best = np.maximum(best, self._latest(stage, heads, visits))
            elif goal.cost is is_late:
                hopeful = visits & (ends <= self.due)
                best = np.maximum(best, alone + (self._added(stage, heads, hopeful, ends) > 0))
            else:
                lightest = int(self.shop.weights.min()) if goal.weighted else 1
                added = self._added(stage, heads, visits, ends).astype(alone.dtype)
                best = np.maximum(best, alone + lightest * added)
        return best

    def _latest(self, stage: int, heads: Times, visits: Ticks) -> Ticks:
        """Of the jobs with the k longest tails, one ends after all their work."""
        tails, count = self.problem.costs(self.jobs, self.tails[stage])[:, 0], self.shop.capacity[stage]
        first, work = heads[0] * 0 + self.shop.horizon, heads[0] * 0
        latest = np.full_like(work, self.problem.goal.empty)
        for job in np.argsort(-tails):
            first, work = np.minimum(first, heads[job]), work + self.work[stage, job] * visits[job]
            np.maximum(latest, first - (-work // count) + tails[job], out=latest, where=visits[job])
        return latest

    def _added(self, stage: int, heads: Times, visits: Ticks, ends: Times) -> Times:
        """The k-th job to leave does so after the k shortest could, and at best has the k-th due date."""
        never, count = 2 * self.shop.horizon, self.shop.capacity[stage]
        due = ends if self.problem.goal.cost is flow else np.maximum(ends, self.due)
        due = np.sort(np.where(visits, due - self.tails[stage], -never), axis=0)
        work = np.sort(self.work[stage] * visits, axis=0).cumsum(axis=0)
        late = heads.min(axis=0) - (-work // count) - due
        return (late.clip(0) * (due > -never)).sum(axis=0)
