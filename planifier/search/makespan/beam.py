"""Beam search from both ends of the sequence, after Libralesso, Focke, Secardin and Jost (2022)."""

from collections.abc import Generator
from itertools import count

import numpy as np

from planifier.arrays import Order, Times
from planifier.run import Run
from planifier.search.effort import Search, effort
from planifier.search.makespan.guide import Guide, Scores
from planifier.search.makespan.tree import Tree

_GROWTH = 1.7  # of the width, from one beam to the next
_SHORTLIST = 6  # children that the guide scores for each one kept


def beams(times: Times, run: Run) -> Search:
    """Ever wider beams, each after a target below the best makespan so far."""
    n, m = times.shape
    tree, guide = Tree(times, run.value), Guide(times)
    # This bounds the memory, and the time between pauses.
    widest = min(2_000_000 // n, 800_000 // (m * tree.work.itemsize))
    width, missed = 16.0, 0.0
    for attempt in count():
        levels, best = 0, run.value
        # A hopeless target fails within a few levels, which leaves time for a milder one at this width.
        while levels < 0.7 * n and missed < run.value == best:
            # Near the bound, the first and last jobs decide, and a beam must not spend its slack on them.
            # So the smaller the gap, the bolder the target and the more a node's bound counts.
            gap = max(best - run.bound, 1) / best
            missed = max(missed, best * (1 - gap * max(1 - gap / 0.07, 0)))
            target = min(int(missed + 0.4 * (best - missed)) + 1, best)
            weight = min(max(0.012 / gap, 0.1), 1) / (1 + attempt % 2)
            levels += yield from beam(tree, guide, run, int(width), target, weight, attempt // 2 % 2)
            if run.value >= target:
                missed = target
        # What a narrow beam missed, a wider one may reach.
        missed = min(missed, run.value)
        missed -= 0.2 * (run.value - missed) + 0.1 * guide.spread + 1
        width = min(_GROWTH * width, widest)


def beam(
    tree: Tree, guide: Guide, run: Run, width: int, target: int, weight: float, first_side: int
) -> Generator[int, None, int]:
    """Look for a makespan below `target`, keeping `width` nodes a level. Finding none proves nothing.

    Nodes are ranked by the guide plus `weight` times their bound. Returns the number of levels gone through.
    """
    # A little noise, so that two beams of one width differ.
    credits = (guide.credits + run.rng.normal(0, 0.02 * guide.spread, tree.n)).astype(np.float32)
    sizes = (0.3 * guide.sizes).astype(np.float32)
    nodes = tree.root()
    scores, earned = np.zeros((2, 1), dtype=np.float32)
    for left in reversed(range(tree.n)):
        side = (first_side + left) % 2
        idle = np.empty(nodes.free.shape, dtype=tree.work.dtype)
        bounds = yield from tree.children(nodes, side, idle)
        alive = bounds < min(target, run.value)
        if not alive.any():
            return tree.n - left
        if not left:
            run.offer(tree.order(nodes, int(bounds.argmin()) // len(nodes.jobs)), bounds.min())
            break

        # The guide is too dear for every child, so a rough score makes a shortlist.
        if np.count_nonzero(alive) > _SHORTLIST * width:
            rough = np.multiply(idle, 0.35 / tree.m, dtype=np.float32)
            rough += np.multiply(bounds, weight, dtype=np.float32)
            rough += scores[:, None]
            rough -= sizes[nodes.jobs]
            rough += ~alive * np.float32(1e30)
            picks = _least(rough.ravel(), _SHORTLIST * width)
        else:
            picks = np.flatnonzero(alive)
        parents, columns = np.divmod(picks, len(nodes.jobs))
        state = tree.place(nodes, side, parents, columns)
        earned = earned[parents] + credits[nodes.jobs[columns]]
        scores = guide.estimate(state, left) - left / tree.n * earned
        kept = _least(scores + np.multiply(bounds.take(picks), weight, dtype=np.float32), width)
        scores, earned = scores[kept], earned[kept]
        nodes = tree.descend(nodes, state.take(kept, axis=2), side, parents[kept], columns[kept])
        yield effort(calls=130 + 5 * tree.m, passed=170 * tree.m * len(picks) + 50 * bounds.size)
    return tree.n


def _least(values: Scores, count: int) -> Order:
    """Where the `count` least values are. Unlike `argpartition`, it breaks ties alike on every processor."""
    if len(values) <= count:
        return np.arange(len(values))
    last = np.partition(values, count - 1)[count - 1]
    places = np.flatnonzero(values <= last)
    if (spare := len(places) - count) > 0:
        places = np.delete(places, np.flatnonzero(values[places] == last)[-spare:])
    return places
