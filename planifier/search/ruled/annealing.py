"""Where annealing leads under shop rules, and which timing it takes."""

from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.ruled.chains import RuledChains
from planifier.search.ruled.neighbours import NoWaitChains, SetupChains
from planifier.search.sums import annealing, batches
from planifier.search.sums.chains import Chains, Timing
from planifier.search.sums.heat import is_tight
from planifier.search.sums.walk import cell_count
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_KNOWN = {"release", "ahead", "state", "skips", "turns", "hours", "stops"}  # and either copies or setups
_MOST_CELLS = 40_000  # jobs x (machines + 5) x the timing's cost, above which a step is too slow
# Operations up to which it beats the beam of a like shop that is close, rough, or far off.
_SMALL, _MEDIUM, _LARGE = 1_000, 3_000, 5_000


def applies(problem: Problem) -> bool:
    shop = problem.shop
    timing = _timing(shop)
    quick = timing is not None and cell_count(shop) * timing.cost(shop) <= _MOST_CELLS
    return quick and problem.objective != "makespan" and bool(shop.times.any()) and _beats_the_beam(problem)


def anneal(problem: Problem, run: Run) -> Search:
    timing = _timing(problem.shop)
    assert timing is not None
    return annealing.anneal(problem, run, timing)


def _beats_the_beam(problem: Problem) -> bool:
    shop, goal = problem.shop, problem.goal
    if shop.no_wait or goal.is_maximum:  # there is none
        return True
    if batches.matter(shop) or (goal.needs_due and annealing.is_uneven(shop)):
        return True
    if is_tight(shop):
        return shop.times.size <= _LARGE
    if shop.rules & {"hours", "skips", "state"}:
        return shop.times.size <= _MEDIUM
    nearly_free = shop.rules <= {"release", "ahead", "buffers"}
    return shop.times.size <= _SMALL and (goal.is_count or not nearly_free)


def _timing(shop: Shop) -> type[Timing] | None:
    """The quickest that knows all the shop's rules."""
    rules, one_table = shop.rules, shop.setups is not None and len(shop.setups) == 1
    if shop.no_wait:
        return NoWaitChains if rules <= {"no_wait", "buffers", "setups", "release", "ahead"} else None
    if rules <= {"buffers", "release"}:
        return Chains
    if one_table and rules <= {"setups", "buffers"}:
        return SetupChains
    return RuledChains if rules - _KNOWN in (set(), {"copies"}, {"setups"}) else None
