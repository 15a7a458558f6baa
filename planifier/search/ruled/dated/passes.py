"""Ever wider beams, each with the pace and the pairs of jobs that the one before has found."""

from collections.abc import Iterator
from itertools import chain

from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.ruled.dated.beam import beam
from planifier.search.ruled.dated.clock import Clock
from planifier.search.ruled.guide import BLOCKING, BUFFERED, Guide, fitted
from planifier.search.scheduler import Member, share_out
from planifier.search.sums.annealing import is_uneven
from planifier.search.sums.heat import is_tight
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_LONG_SHOP = 100  # jobs
_LIGHT_RULES = {"release", "copies", "stops", "skips", "buffers", "setups"}  # which then waste little time
_MOST_IF_LIGHT = 5_000  # operations; on more, the search of a like shop makes better use of the time
_SMALL_SETUPS = 0.1  # of the mean time
_FIRST_PASSES = 3  # that run before the other searches: the first ones mostly learn the pace
_SHARE = 0.05  # of the effort, for the later passes
_FIRST_WIDTH, _GROWTH = 32, 1.5
_FIRST_CELLS = 1_000_000  # width x operations: keeps the first pass of a wide shop short
_LEVEL_CELLS = 500_000  # width x the larger of the jobs and a few fronts: bounds memory and pauses
# The makespan's guides, fitted again for dates.
_FITS = {
    BLOCKING: BLOCKING._replace(softness=2.9, load=0.7),
    BUFFERED: BUFFERED._replace(softness=1.35, load=0.95),
}


def applies(problem: Problem) -> bool:
    shop, goal = problem.shop, problem.goal
    if problem.objective == "makespan" or shop.n < _LONG_SHOP or not shop.times.any():
        return False
    if shop.hours:  # the prices would need a clock for each machine
        return False
    if _setups_matter(shop) or is_tight(shop) or len(shop.layout.unbuffered):
        return True
    if shop.rules.isdisjoint(_LIGHT_RULES) or goal.is_maximum:
        return False
    return goal.is_count or shop.times.size <= _MOST_IF_LIGHT


def _setups_matter(shop: Shop) -> bool:
    """Where jobs differ much in size, annealing gains more than small setups can save."""
    if shop.setups is None:
        return False
    return not is_uneven(shop) or bool(shop.setups.mean() > _SMALL_SETUPS * shop.times.mean())


def before(others: Search, problem: Problem, run: Run) -> Search:
    """A few passes, and then the other searches, which mend what those have found."""
    each_pass = one_by_one(problem, run)
    for _ in range(_FIRST_PASSES):
        yield from next(each_pass)
    shares = {Member(others): 1 - _SHARE, Member(chain.from_iterable(each_pass)): _SHARE}
    yield from share_out(lambda: shares, run)


def one_by_one(problem: Problem, run: Run) -> Iterator[Search]:
    shop = problem.shop
    guide, clock = Guide(shop, _FITS[fitted(shop)]), Clock(shop)
    widest = max(_LEVEL_CELLS // max(shop.n, 4 * shop.layout.rows), 1)
    width: float = min(_FIRST_WIDTH, max(_FIRST_CELLS // shop.times.size, 1))

    def one_pass(width: int) -> Search:
        front = yield from guide.learn(run.order)
        clock.keep_up_with(front)
        order, value = yield from beam(problem, guide, clock, width, run.rng)
        run.offer(order, value)

    while True:
        width = min(width, widest)
        yield one_pass(round(width))
        width *= _GROWTH
