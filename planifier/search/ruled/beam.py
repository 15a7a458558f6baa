"""Beam search for the makespan, in which any unplaced job may come next."""

from collections.abc import Generator, Sequence

import numpy as np

from planifier.arrays import Order
from planifier.search.ruled.guide import Guide
from planifier.search.ruled.nodes import BARRED, SHORTLIST, Nodes
from planifier.search.selection import least

_LIVE_SHARE = 0.85  # jobs that all nodes have placed are dropped once the others are fewer than this


def beam(
    guide: Guide, width: int, until: int, rng: np.random.Generator, ending: Sequence[int] = ()
) -> Generator[int, None, tuple[Order, int]]:
    """The best sequence that `width` nodes a level lead to, and its end. Stops after `until` are ignored.

    It ends with the jobs of `ending`. Left to itself, a beam ends with whatever jobs remain.
    """
    n, nodes, makespans = guide.shop.n, Nodes(guide, rng), np.zeros(1, np.int64)
    jobs, before, setups = np.arange(n), guide.before, guide.setups
    barred = np.zeros((1, n), dtype=np.float32)
    barred[0, list(ending)] = BARRED
    for left in reversed(range(n)):
        if left < len(ending):
            jobs = np.array([ending[-1 - left]])
            barred = np.zeros((len(barred), 1), dtype=np.float32)
            before, setups = guide.before[:, jobs], None if guide.setups is None else guide.setups[..., jobs]
        elif left - len(ending) < _LIVE_SHARE * len(jobs):
            live = barred.min(axis=0) == 0
            if live.mean() < _LIVE_SHARE:
                jobs = jobs[live]
                barred = barred.compress(live, axis=1)
                before = before.compress(live, axis=1)
                setups = None if setups is None else setups.compress(live, axis=2)
        quick = yield from nodes.quick_scores(jobs, before, setups)
        quick += barred
        picks = least(quick.ravel(), min(SHORTLIST * width, len(quick) * max(left + 1 - len(ending), 1)))
        parents, columns = np.divmod(picks, len(jobs))
        chosen = jobs[columns]
        ends, scores = nodes.place(parents, chosen, until)
        makespans = np.maximum(makespans[parents], ends)
        kept = yield from nodes.keep(parents, chosen, scores if left else makespans, width)
        makespans, barred = makespans[kept], barred.take(parents[kept], axis=0)
        barred[np.arange(len(kept)), columns[kept]] = BARRED
    return nodes.best(), int(makespans[0])
