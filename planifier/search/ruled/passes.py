"""Ever wider beams, from either end of the sequence where the rules allow it."""

from dataclasses import replace
from itertools import cycle

from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.ruled.beam import beam
from planifier.search.ruled.guide import Guide, fitted
from planifier.search.team.pace import Pace
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_FIRST_WIDTH, _GROWTH = 12, 2.5  # a wider beam finds more, and leaves time for fewer tries
_NARROW_OPERATIONS = 60_000  # width x operations of the first beam, at most, so that it ends soon
_LEVEL_CELLS = 1_500_000  # width x the larger of the jobs and a few fronts: bounds memory and pauses
_FEW_JOBS = 30  # up to which a beam is wide enough to find its own ending, and a fixed one only traps it
_LESSONS = 3  # sequences that set a guide's prices
_MACHINES_PER_ENDING_JOB = 6  # the longer the route, the more of the last jobs decide how the shop empties


def beams(problem: Problem, run: Run) -> Search:
    shop, pinned = problem.shop, int(problem.start()[0])
    guides = {1: Guide(shop, fitted(shop))}  # by the step in which they read a sequence
    if shop.rules <= {"setups", "buffers"}:
        guides[-1] = Guide(mirrored(shop), fitted(shop))
    widest = max(_LEVEL_CELLS // max(shop.n, 4 * shop.layout.rows), 1)
    width = float(min(max(_NARROW_OPERATIONS // shop.times.size, 1), _FIRST_WIDTH, widest))
    reserved = min(1 + shop.m // _MACHINES_PER_ENDING_JOB, shop.n // 4) if shop.n > _FEW_JOBS else 0
    pace = Pace(run)
    for attempt, (way, guide) in enumerate(cycle(guides.items())):
        if attempt and (guide.lessons < _LESSONS or width == widest):
            yield from guide.learn(run.order[::way])
        ending = run.order[::way][shop.n - reserved :].tolist() if attempt else []
        order, makespan = yield from beam(guide, int(width), run.value, run.rng, ending)
        run.offer(order[::way], max(makespan, pinned))
        width = min(max(pace.growth(_GROWTH) * width, 1), widest)


def mirrored(shop: Shop) -> Shop:
    """The shop run backwards. With setups and buffers, a reversed sequence has the same makespan there."""
    return replace(
        shop,
        times=shop.times[:, ::-1],
        setups=None if shop.setups is None else shop.setups[::-1].swapaxes(1, 2),
        buffers=None if shop.buffers is None else shop.buffers[::-1],
    )
