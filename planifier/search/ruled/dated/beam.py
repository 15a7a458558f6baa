"""The makespan's beam, in which a job's date and the price of time decide how much a saving is worth."""

from collections.abc import Generator

import numpy as np

from planifier.arrays import Order
from planifier.search.effort import effort
from planifier.search.ruled.dated.clock import Clock
from planifier.search.ruled.dated.prospects import Prospects
from planifier.search.ruled.guide import Guide
from planifier.search.ruled.nodes import BARRED, SHORTLIST, Nodes
from planifier.search.selection import least
from planifier.shop.problem import Problem

_CHILDREN = 100  # jobs that may come next: those that gain least by waiting
_TRUST = 0.6  # the share of the time that a child seems to save which later jobs do not lose again


def beam(
    problem: Problem, guide: Guide, clock: Clock, width: int, rng: np.random.Generator
) -> Generator[int, None, tuple[Order, int]]:
    """The best sequence that `width` nodes a level lead to, and its value. The clock learns its pace."""
    prospects = Prospects(problem, clock)
    yield from prospects.plan()
    n, nodes, values = problem.shop.n, Nodes(guide, rng), problem.start()
    free = np.ones((1, n), dtype=np.float32)  # 1 if that node has yet to place that job
    paid = np.zeros(1, dtype=np.float32)  # by the placed jobs, less the least among the nodes
    for left in reversed(range(n)):
        going, waiting, price = prospects.at(nodes.fronts)
        ticks = np.float32(clock.unit / (price * _TRUST))  # that make up for a unit of cost
        regrets, live = going - waiting, np.flatnonzero(free.any(axis=0))
        jobs = live[least(regrets[live], _CHILDREN)]
        outlook = paid + np.einsum("nj,j->n", free - free[0], waiting)  # the jobs in common would round it
        outlook -= outlook.min()

        setups = None if guide.setups is None else guide.setups.take(jobs, axis=2)
        quick = yield from nodes.quick_scores(jobs, guide.before.take(jobs, axis=1), setups)
        allowed = free.take(jobs, axis=1)
        quick += ticks * (outlook[:, None] + regrets[jobs]) + BARRED * (1 - allowed)
        picks = least(quick.ravel(), min(SHORTLIST * width, int(allowed.sum())))
        parents, columns = np.divmod(picks, len(jobs))
        chosen = jobs[columns]

        ends, scores = nodes.place(parents, chosen, problem.shop.horizon)
        costs, values = prospects.costs(chosen, ends), values[parents]
        problem.charge(values, chosen, ends)
        scores += ticks * (outlook[parents] + costs - waiting[chosen])
        kept = yield from nodes.keep(parents, chosen, scores if left else values, width)
        paid, values, free = (paid[parents] + costs)[kept], values[kept], free.take(parents[kept], axis=0)
        paid -= paid.min()
        free[np.arange(len(kept)), chosen[kept]] = 0
        yield effort(calls=150, passed=12 * free.nbytes)
    clock.learn(nodes.fronts)
    return nodes.best(), int(values[0])
