"""A first sequence for a large shop: greedy under the wide guide, several times quicker than NEH."""

import numpy as np

from planifier.arrays import Times
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.search.makespan.wide_guide import LEAST_EXPONENT, WideGuide
from planifier.search.scanning import scan, soft_maximum
from planifier.shop.free_flow import makespan

_CHOICES = 400  # jobs tried for each place, drawn at random. More fit a front better, and take longer.
_STRETCH = 6  # jobs placed on one side under one outlook, which costs as much as they do
_LEFT_PER_JOB = 20  # near the end the outlook changes fast, so a stretch is at most the jobs left over this


def quick_pass(times: Times, run: Run) -> Search:
    """Grow both ends in turn. If the run ends first, nothing is offered."""
    guide = WideGuide(times)
    waiting = np.arange(len(times))
    side = 0
    ends, loads = np.zeros((2, guide.m, 1), dtype=np.float32), guide.work[0].sum(axis=1, keepdims=True)
    placed: tuple[list[int], list[int]] = [], []
    while len(waiting):
        tried = run.rng.permutation(waiting)[:_CHOICES]
        typical = guide.typical(side, ends[side])
        tails, credits, softness = guide.outlook(
            side, len(waiting) - 1, typical, ends[1 - side], loads[:: 1 - 2 * side]
        )
        before, done = (each[side].take(tried, axis=1) for each in (guide.before, guide.done))
        costs = -credits[tried]
        for _ in range(min(_STRETCH, 1 + len(waiting) // _LEFT_PER_JOB)):
            fronts = scan(np.maximum, ends[side] - before)
            fronts += done
            paths = soft_maximum(fronts + tails, softness, LEAST_EXPONENT)
            at = int((paths + costs - guide.buffers(fronts[None])).argmin())
            ends[side, :, 0], costs[at] = fronts[:, at], np.inf
            placed[side].append(int(tried[at]))
            yield effort(calls=30 + guide.m, passed=fronts.nbytes * 20)
        taken = tried[costs == np.inf]
        loads -= guide.work[0].take(taken, axis=1).sum(axis=1, keepdims=True)
        waiting, side = np.setdiff1d(waiting, taken, assume_unique=True), 1 - side
    order = np.array(placed[0] + placed[1][::-1])
    run.offer(order, makespan(times, order))
