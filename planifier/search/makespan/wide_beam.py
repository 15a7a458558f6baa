"""Beam search from both ends for shops with many machines.

There a bound prunes nothing and total idle time says little, so every child is scored by the guide.
"""

import math
from collections.abc import Generator

import numpy as np

from planifier.arrays import Order, Times
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.search.makespan.wide_guide import LEAST_EXPONENT, Outlook, WideGuide
from planifier.search.scanning import Scores, scan, spread_out
from planifier.search.selection import least
from planifier.search.team.pace import Pace
from planifier.shop.free_flow import makespan

_FIRST_CELLS = 60_000  # width x children x machines; a narrower beam is hardly faster
_LEAST_WIDTH = 4
_GROWTH = 3  # of the width. A beam gains slowly with it, so only big steps are worth their time.
_STATE_CELLS = 40_000  # width x machines: bounds the time between pauses
_TRAIL_CELLS = 2_000_000  # width x jobs: bounds the memory
_CHILDREN = 250  # jobs tried at a level, drawn at random. More fit a front better, at the cost of width.
_SHORTLIST = 2  # children whose buffers are measured for each one kept
_CHUNK_CELLS = 2**17  # machines x children at a time: fits the cache
_BARRED = 1e30


def wide_beams(times: Times, run: Run) -> Search:
    """Ever wider beams."""
    n, m = times.shape
    guide, pace = WideGuide(times), Pace(run)
    width = max(_FIRST_CELLS // (m * min(n, _CHILDREN)), _LEAST_WIDTH)
    while True:
        order = yield from wide_beam(guide, width, run.rng)
        run.offer(order, makespan(times, order))
        width = min(math.ceil(pace.growth(_GROWTH) * width), _STATE_CELLS // m, _TRAIL_CELLS // n)


def wide_beam(guide: WideGuide, width: int, rng: np.random.Generator) -> Generator[int, None, Order]:
    """The best sequence that `width` nodes a level lead to."""
    n, m = guide.n, guide.m
    first_side = int(rng.integers(2))
    ends, loads = np.zeros((2, m, 1), dtype=np.float32), guide.work[0].sum(axis=1, keepdims=True)
    jobs = np.arange(n)
    free = np.ones((n, 1), dtype=bool)
    trail = []
    for left in reversed(range(n)):
        side = (first_side + left) % 2
        rows = rng.permutation(len(jobs))[:_CHILDREN]
        tried, allowed = jobs[rows], free[rows]
        typical = guide.typical(side, ends[side])
        outlook = guide.outlook(side, left, typical, ends[1 - side], loads[:: 1 - 2 * side])
        scores = yield from _soft_makespans(guide, side, tried, ends[side], typical, outlook)
        scores -= outlook.credits[tried, None]
        rough = np.where(allowed, scores - guide.buffers(ends), _BARRED)
        picks = least(rough.ravel(), min(_SHORTLIST * width, int(np.count_nonzero(allowed))))
        at, parents = np.divmod(picks, scores.shape[1])
        ends = ends.take(parents, axis=2)
        ends[side] -= guide.before[side].take(tried[at], axis=1)
        scan(np.maximum, ends[side])
        ends[side] += guide.done[side].take(tried[at], axis=1)
        kept = (scores.take(picks) - guide.buffers(ends)).argsort(kind="stable")[:width]
        at, parents = at[kept], parents[kept]
        ends = ends.take(kept, axis=2)
        loads = loads.take(parents, axis=1) - guide.work[0].take(tried[at], axis=1)
        free = free.take(parents, axis=1)
        free[rows[at], np.arange(len(at))] = False
        wanted = free.any(axis=1)
        jobs, free = jobs[wanted], free[wanted]
        trail.append((side, parents.astype(np.int32), tried[at].astype(np.int16)))
        yield effort(calls=200, passed=700 * m * len(picks) + 60 * scores.size)
    node = int((ends[0] + ends[1, ::-1]).max(axis=0).argmin())
    order: list[int] = []
    for side, parents, chosen in reversed(trail):
        order.insert(len(order) if side else 0, int(chosen[node]))
        node = parents[node]
    return np.array(order)


def _soft_makespans(
    guide: WideGuide, side: int, jobs: Order, near: Scores, typical: Scores, outlook: Outlook
) -> Generator[int, None, Scores]:
    """The soft maximum over machines of finish plus tail, for each (job, node) with the job on `side`."""
    tails, _, softness = outlook
    peaks = (typical + tails).max(axis=0)
    tails = np.maximum(tails - peaks, LEAST_EXPONENT * softness - typical) / softness
    before, done = (each[side].take(jobs, axis=1) / softness for each in (guide.before, guide.done))
    sums = np.empty((len(jobs), len(peaks)), dtype=np.float32)
    near = near / softness
    step = max(_CHUNK_CELLS // before.size, 1)
    for at in range(0, len(peaks), step):
        part = slice(at, at + step)
        (earlier, so_far, free, after), jobs_last = spread_out(
            [before, done], [near[:, part], tails[:, part]]
        )
        paths = scan(np.maximum, np.subtract(free, earlier, order="C"))
        paths += so_far
        paths += after
        with np.errstate(over="ignore"):  # a job far longer than the others ranks last, as it should
            summed = np.exp(paths, out=paths).sum(axis=0)
        sums[:, part] = summed.T if jobs_last else summed
        yield effort(calls=20 + guide.m, passed=paths.nbytes * 14)
    return softness * np.log(sums.clip(1 / _BARRED, _BARRED)) + peaks
