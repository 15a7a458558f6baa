"""Beam search from both ends of the sequence, after Libralesso, Focke, Secardin and Jost (2022)."""

from collections.abc import Generator
from itertools import count

import numpy as np

from planifier.arrays import Times
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.search.makespan.guide import Guide
from planifier.search.makespan.tree import Nodes, Tree
from planifier.search.selection import least
from planifier.search.team.pace import Pace

# The width. A wider beam finds more, and leaves time for fewer tries at other targets.
_FIRST_WIDTH = 16.0
_GROWTH = 1.7  # from one beam to the next
_TRAIL_CELLS = 2_000_000  # width x jobs: bounds the memory
_STATE_BYTES = 800_000  # of a level's finish times: bounds the time between pauses

# The target. A bold one prunes early and so saves the slack for the ends, but more often finds nothing.
_BOLD_BELOW = 0.07  # the relative gap to the bound under which targets start to leave the best makespan
_TARGET_STEP = 0.4  # how far the target lies from a makespan that is too bold towards the best
_FAILED_EARLY = 0.7  # a beam that ends within this share of the levels is tried again with a milder target
_RETRY_SHARE, _RETRY_SPREADS = 0.2, 0.1  # how much bolder the next width may be

# On many jobs, a target near the bound is met or missed in the first levels, which place both ends. The jobs
# between them need only a narrow beam, so the width moves to the ends, and failing early is cheap.
_MANY_JOBS, _NEAR_BOUND = 150, 0.007
_NARROWING = 4  # of the middle
_JOBS_PER_WIDENING = 32  # the first level is wider by the jobs over this, and the next ones ever less so
_END_LEVELS = 50
_BOLD_STEP = 0.2  # in place of the step above
_GROWTH_AFTER_SUCCESS = 1.1  # a width that met its target tries a bolder one before it grows much

# Far from the bound too, a long sequence loses most in its first levels, and in its last, where few jobs are
# left to choose from. From so many jobs, those levels and the others get these multiples of the width.
_LONG_SEQUENCE = 350
_OPENING, _MIDDLE, _CLOSING = 5, 0.6, 3
_OPENING_LEVELS, _CLOSING_LEVELS = 150, 40

# The ranking. The bound's weight beside the guide's is 1 at this gap, and falls as the gap grows.
_FULL_WEIGHT_GAP, _LEAST_WEIGHT = 0.012, 0.1
_FIRST_WEIGHT = 0.3  # after a good start
_NOISE = 0.02  # on each job's credit, in standard deviations of a time, so that two beams of one width differ

# The shortlist. A longer one loses fewer good children, and costs more of the guide.
_SHORTLIST = 4  # children that the guide scores for each one kept
_ROUGH_IDLE, _ROUGH_SIZE = 0.35, 0.3  # the rough score charges for idle time and credits a long job
_BARRED = np.float32(1e30)

# The side to grow. A narrow beam takes turns, as choosing would cost it as much as the level itself.
_CHOOSING_WIDTH, _CHOOSING_NODES = 64, 12


def beams(times: Times, run: Run, good_start: bool = False) -> Search:
    """Ever wider beams, each after a target below the best makespan so far."""
    n, m = times.shape
    tree, guide, pace = Tree(times, run.value), Guide(times), Pace(run)
    widest = min(_TRAIL_CELLS // n, _STATE_BYTES // (m * tree.work.itemsize))
    width, too_bold = _FIRST_WIDTH, 0.0  # the largest makespan that this width is not expected to get below
    if good_start:  # it is too good for a narrow beam or a bold target, so the first beam has neither
        yield from beam(tree, guide, run, _widths(n, width, widest), run.value, _FIRST_WEIGHT, 0)
        width *= _GROWTH
        too_bold = run.value - _RETRY_SPREADS * guide.spread - 1  # on many machines the bound is out of reach
    for attempt in count(int(good_start)):
        levels, best, growth = 0, run.value, _GROWTH
        while levels < _FAILED_EARLY * n and too_bold < run.value == best:
            # Near the bound, the first and last jobs decide, and a beam must not spend its slack on them.
            # So the smaller the gap, the bolder the target and the more a node's bound counts.
            gap = max(best - run.bound, 1) / best
            floor = max(too_bold, best * (1 - gap * max(1 - gap / _BOLD_BELOW, 0)))
            ends_decide = n >= _MANY_JOBS and floor - run.bound < _NEAR_BOUND * best
            step = _BOLD_STEP if ends_decide else _TARGET_STEP
            target = min(int(floor + step * (best - floor)) + 1, best)
            if ends_decide:
                first = min(width * n / _JOBS_PER_WIDENING, widest)
                widths = _tapered(n, first, _END_LEVELS, width / _NARROWING)
            elif n >= _MANY_JOBS and not attempt:  # it only has to bring the target near
                widths = [int(width / _NARROWING)] * n
            else:
                widths = _widths(n, width, widest)
            # Four attempts go through a full and a half weight, from each of the two ends.
            weight = min(max(_FULL_WEIGHT_GAP / gap, _LEAST_WEIGHT), 1) / (1 + attempt % 2)
            levels += yield from beam(
                tree, guide, run, widths, target, weight, (attempt // 2 + run.helper) % 2
            )
            if run.value >= target:
                too_bold = target
            elif ends_decide:
                growth = _GROWTH_AFTER_SUCCESS
        # What a narrow beam missed, a wider one may reach.
        too_bold = min(too_bold, run.value)
        too_bold -= _RETRY_SHARE * (run.value - too_bold) + _RETRY_SPREADS * guide.spread + 1
        width = min(max(pace.growth(growth) * width, _FIRST_WIDTH), widest)


def _widths(n: int, width: float, widest: int) -> list[int]:
    """By level, for a target that is far from the bound."""
    if n < _LONG_SEQUENCE:
        return [int(width)] * n
    first, last = min(_OPENING * width, widest), min(_CLOSING * width, widest)
    widths = _tapered(n - _CLOSING_LEVELS, first, _OPENING_LEVELS, _MIDDLE * width)
    return widths + [int(last)] * _CLOSING_LEVELS


def _tapered(count: int, first: float, levels: int, rest: float) -> list[int]:
    """Widths that fall from `first` to `rest` within so many levels."""
    taper = (1 - np.arange(count) / levels).clip(0) ** 2
    return [int(width) for width in np.maximum(rest, first * taper)]


def beam(
    tree: Tree, guide: Guide, run: Run, widths: list[int], target: int, weight: float, first_side: int
) -> Generator[int, None, int]:
    """Look for a makespan below `target`, keeping `widths` nodes by level. Finding none proves nothing.

    Nodes are ranked by the guide plus `weight` times their bound. Returns the number of levels gone through.
    """
    credits = (guide.credits + run.rng.normal(0, _NOISE * guide.spread, tree.n)).astype(np.float32)
    sizes = (_ROUGH_SIZE * guide.sizes).astype(np.float32)
    nodes = tree.root()
    scores, earned = np.zeros((2, 1), dtype=np.float32)
    for left, width in zip(reversed(range(tree.n)), widths, strict=True):
        side = (first_side + left) % 2
        ceiling = min(target, run.value)
        if width >= _CHOOSING_WIDTH:
            side = yield from _tighter_side(tree, nodes, ceiling)
        idle = np.empty(nodes.free.shape, dtype=tree.work.dtype)
        bounds = yield from tree.children(nodes, side, idle)
        alive = bounds < ceiling
        if not alive.any():
            return tree.n - left
        if not left:
            run.offer(tree.order(nodes, int(bounds.argmin()) // len(nodes.jobs)), bounds.min())
            break

        # The guide is too dear for every child, so a rough score makes a shortlist.
        if np.count_nonzero(alive) > _SHORTLIST * width:
            rough = np.multiply(idle, _ROUGH_IDLE / tree.m, dtype=np.float32)
            rough += np.multiply(bounds, weight, dtype=np.float32)
            rough += scores[:, None]
            rough -= sizes[nodes.jobs]
            rough += ~alive * _BARRED
            picks = least(rough.ravel(), _SHORTLIST * width)
        else:
            picks = np.flatnonzero(alive)
        parents, columns = np.divmod(picks, len(nodes.jobs))
        state = tree.place(nodes, side, parents, columns)
        earned = earned[parents] + credits[nodes.jobs[columns]]
        scores = guide.estimate(state, left) - left / tree.n * earned
        kept = least(scores + np.multiply(bounds.take(picks), weight, dtype=np.float32), width)
        scores, earned = scores[kept], earned[kept]
        nodes = tree.descend(nodes, state.take(kept, axis=2), side, parents[kept], columns[kept])
        yield effort(calls=130 + 2 * tree.m, passed=170 * tree.m * len(picks) + 50 * bounds.size)
    return tree.n


def _tighter_side(tree: Tree, nodes: Nodes, ceiling: int) -> Generator[int, None, int]:
    """Where a sample of the nodes has less room. That side needs the first pick of the jobs."""
    count = len(nodes.free)
    sample = nodes.only(np.arange(count) % max(count // _CHOOSING_NODES, 1) == 0)
    rooms = []
    for side in (0, 1):
        bounds = yield from tree.children(sample, side)
        rooms.append(np.sqrt(ceiling - bounds[bounds < ceiling], dtype=np.float64).sum())
    return int(rooms[1] < rooms[0])
