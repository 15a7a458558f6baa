"""Beam search from the front. All children get a quick score, and the best are placed for real."""

from collections.abc import Generator, Sequence
from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Ticks, Times
from planifier.search.effort import effort
from planifier.search.ruled.guide import Guide
from planifier.search.scanning import Scores
from planifier.search.selection import least, traced
from planifier.shop import running

_SHORTLIST = 2  # children that are placed for each one kept
_NOISE = 0.02  # on each job's price, in standard deviations of a time, so that two beams of one width differ
_LEADERS = 64  # the best nodes, whose critical machines weigh in the next level's quick scores
_NEAR = 0.5  # standard deviations by which a node may be ahead on a machine, and still count as beaten
_LIVE_SHARE = 0.85  # jobs that all nodes have placed are dropped once the others are fewer than this
_BARRED = np.float32(1e30)


class Nodes(NamedTuple):
    """Partial sequences with the same number of jobs placed. Nodes are the last axis."""

    fronts: running.Fronts
    loads: Scores  # each machine's unplaced work
    makespans: Ticks
    prices: Scores  # of the unplaced jobs, less those of all
    scores: Scores  # the prices and the guide's estimate
    sets: Times  # a hash of the placed jobs

    def take(self, places: Order) -> "Nodes":
        taken: list[Ticks] = [each.take(places, axis=-1) for each in self]
        return Nodes(*taken)


def beam(
    guide: Guide, width: int, until: int, rng: np.random.Generator, ending: Sequence[int] = ()
) -> Generator[int, None, tuple[Order, int]]:
    """The best sequence that `width` nodes a level lead to, and its end. Stops after `until` are ignored.

    It ends with the jobs of `ending`. Left to itself, a beam ends with whatever jobs remain.
    """
    shop, load = guide.shop, np.float32(guide.fit.load)
    n, m = shop.n, shop.m
    prices = guide.prices + (guide.work / guide.speeds - load * guide.loads).mean(axis=0)
    prices += rng.normal(0, _NOISE * guide.spread, n).astype(np.float32)
    own = (guide.before + guide.work) / guide.speeds - load * guide.loads  # by machine, in a quick score
    loads = guide.loads.sum(axis=1)[:, None]
    whole = np.zeros(1, np.int64)
    real = np.zeros(1, np.float32)
    nodes = Nodes(running.start(shop), loads, whole, real, real, whole)
    jobs = np.arange(n)
    before, setups = guide.before, guide.setups
    barred = np.zeros((1, n), dtype=np.float32)
    weights = np.full(m, 1 / m, dtype=np.float32)
    barred[0, list(ending)] = _BARRED
    marks, trail = rng.integers(2**62, size=n), []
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
        quick = yield from guide.delays(nodes.fronts, weights, before, setups)
        quick += barred
        quick += (np.einsum("i,ij->j", weights, own) - prices + guide.leaving)[jobs]
        quick += nodes.scores[:, None]
        picks = least(quick.ravel(), min(_SHORTLIST * width, len(quick) * max(left + 1 - len(ending), 1)))
        yield effort(calls=30, passed=quick.nbytes * 30)

        parents, columns = np.divmod(picks, len(jobs))
        chosen, nodes = jobs[columns], nodes.take(parents)
        np.maximum(nodes.makespans, running.step(shop, nodes.fronts, chosen).finish[-1], out=nodes.makespans)
        nodes.loads[:] -= guide.loads.take(chosen, axis=1)
        nodes.prices[:] -= prices[chosen]
        nodes.sets[:] ^= marks[chosen]
        estimates, shares = guide.estimate(nodes.fronts, nodes.loads, left, until)
        nodes.scores[:] = nodes.prices + estimates
        ranks = nodes.scores + guide.leaving[chosen] if left else nodes.makespans
        kept = _unbeaten(nodes.sets + chosen, ranks, nodes.fronts[:m], _NEAR * guide.spread)[:width]
        nodes, weights = nodes.take(kept), shares[:, kept[:_LEADERS]].mean(axis=1)
        barred = barred.take(parents[kept], axis=0)
        barred[np.arange(len(kept)), columns[kept]] = _BARRED
        trail.append((parents[kept].astype(np.int32), chosen[kept].astype(np.int16)))
        yield effort(calls=220 + m, passed=len(picks) * (4_000 + 250 * len(nodes.fronts)))
    return traced(trail, np.arange(1))[0], int(nodes.makespans[0])


def _unbeaten(kinds: Times, ranks: Ticks, free: Ticks, near: float) -> Order:
    """The nodes by rank, less those whose machines are hardly free sooner than the best of their kind's."""
    ranking = ranks.argsort(kind="stable")
    _, firsts, groups = np.unique(kinds[ranking], return_index=True, return_inverse=True)
    others = np.flatnonzero(firsts[groups] != np.arange(len(ranking)))
    lags = free.take(ranking[firsts[groups[others]]], axis=1) - free.take(ranking[others], axis=1)
    return np.delete(ranking, others[lags.max(axis=0) <= near])
