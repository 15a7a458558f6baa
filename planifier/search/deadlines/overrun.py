"""Annealing and breeding on the total tardiness of the jobs that must be on time.

Iterated greedy sees only the latest job. Where several just miss their dates, it mends one at the cost of
the next. Their sum shows them all.
"""

from dataclasses import dataclass, replace
from itertools import chain, count

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.best_so_far import Run
from planifier.search.deadlines.sharing import together
from planifier.search.effort import Search
from planifier.search.sums import annealing
from planifier.search.sums.breeding import breed
from planifier.search.sums.shared_walk import SharedWalk
from planifier.search.team.pace import Pace
from planifier.shop.model import Shop
from planifier.shop.problem import Problem
from planifier.shop.running import finish_times

_STEPS, _GROWTH = 200, 1.2  # of the first cooling, and of each over the last
_PATIENCE = 4  # generations without a gain


@dataclass(frozen=True, eq=False)
class Overrun(Problem):
    """The tardiness of the first jobs of a sequence. Those behind them are given up, and cost nothing."""

    objective: str = "tardiness"
    kept: int = 0

    def total(self, jobs: Order, ends: Ticks, axis: int = -1) -> Ticks:
        first = np.arange(self.kept)
        return super().total(jobs.take(first, axis), ends.take(first, axis), axis)


def beside(greedy: Search, shop: Shop, run: Run, kept: int) -> Search:
    """Let `meet_dates` join in, where annealing suits the shop."""
    if not annealing.suits(_part(shop, run.order)):
        return greedy
    return together(greedy, meet_dates(shop, run, kept), run)


def meet_dates(shop: Shop, run: Run, kept: int) -> Search:
    """The run's values are the maximum lateness of the first `kept` jobs. Its order may lack some others.

    Each round starts from that order, and ends early once none of them is late.
    """
    for turn in count():
        yield from _round(shop, run, kept, round(_STEPS * _GROWTH**turn))


def _round(shop: Shop, run: Run, kept: int, steps: int) -> Search:
    jobs = run.order

    def report(inner: Run) -> None:
        order = jobs[inner.order]
        run.offer(order, (finish_times(shop, order[:kept])[:, -1] - shop.due[order[:kept]]).max())

    problem, first = Overrun(_part(shop, jobs), kept=kept), np.arange(len(jobs))
    inner = Run(int(run.rng.integers(2**32)), on_change=report)
    inner.offer(first, problem.value(first))
    walk = SharedWalk(problem, inner, kept=kept)
    cooling = annealing.cool(walk, steps, Pace(inner))
    for spent in chain(cooling, breed(walk, problem, inner, _PATIENCE)):
        yield spent
        if inner.proven:
            return


def _part(shop: Shop, jobs: Order) -> Shop:
    """A shop that flows freely, with only these jobs."""
    return replace(Shop.plain(shop.times[jobs]), due=shop.due[jobs], release=shop.released(jobs))
