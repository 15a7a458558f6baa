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


def applies(problem: Problem) -> bool:
    shop = problem.shop
    known = shop.rules - _KNOWN in (set(), {"copies"}, {"setups"})
    quick = shop.n * (shop.m + 5) * _timing(shop).cost(shop) <= _MOST_CELLS
    return known and quick and problem.goal.combine is np.add and bool(shop.times.any())


def anneal(problem: Problem, run: Run) -> Search:
    return annealing.anneal(problem, run, _timing(problem.shop))


def _timing(shop: Shop) -> type[Timing]:
    one_table = shop.setups is not None and len(shop.setups) == 1
    return SetupChains if one_table and shop.rules == {"setups"} else RuledChains
