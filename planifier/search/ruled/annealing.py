"""Where annealing leads under shop rules, and which timing it takes."""

import numpy as np

from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.ruled.chains import RuledChains, SetupChains
from planifier.search.sums import annealing
from planifier.search.sums.chains import Timing
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_KNOWN = {"release", "ahead", "state", "skips", "turns", "hours", "stops"}  # and either copies or setups
_MOST_CELLS = 40_000  # jobs x (machines + 5) x the timing's cost, above which a step is too slow
_BATCH, _SETUPS = 4, 0.08  # batches matter from so many jobs a family, and mean times a setup
# Operations up to which it beats the beam of a like shop: one that is close, and one that tells little.
_SMALL, _MEDIUM = 1_000, 3_000


def applies(problem: Problem) -> bool:
    shop = problem.shop
    known = shop.rules - _KNOWN in (set(), {"copies"}, {"setups"})
    quick = shop.n * (shop.m + 5) * _timing(shop).cost(shop) <= _MOST_CELLS
    is_sum = problem.goal.combine is np.add
    return known and quick and is_sum and bool(shop.times.any()) and _beats_the_beam(problem)


def anneal(problem: Problem, run: Run) -> Search:
    return annealing.anneal(problem, run, _timing(problem.shop))


def _beats_the_beam(problem: Problem) -> bool:
    shop, goal = problem.shop, problem.goal
    if _has_batches(shop) or (goal.needs_due and annealing.is_uneven(shop)):
        return True
    if shop.rules & {"hours", "skips", "state"}:
        return shop.times.size <= _MEDIUM
    only_pinned = shop.rules <= {"release", "ahead"}
    return shop.times.size <= _SMALL and (goal.is_count or not only_pinned)


def _has_batches(shop: Shop) -> bool:
    heavy = shop.setups is not None and shop.setups.mean() >= _SETUPS * shop.times.mean()
    return bool(heavy) and _BATCH * len(np.unique(shop.families)) <= shop.n


def _timing(shop: Shop) -> type[Timing]:
    one_table = shop.setups is not None and len(shop.setups) == 1
    return SetupChains if one_table and shop.rules == {"setups"} else RuledChains
