"""The nodes of a beam from the front. All children get a quick score, and the best are placed for real."""

from collections.abc import Generator

import numpy as np

from planifier.arrays import Order, Ticks, Times
from planifier.search.effort import effort
from planifier.search.ruled.guide import Guide
from planifier.search.scanning import Scores
from planifier.search.selection import traced
from planifier.shop import running

SHORTLIST = 2  # children that are placed for each one kept
BARRED = np.float32(1e30)
_NOISE = 0.02  # on each job's price, in standard deviations of a time, so that two beams of one width differ
_LEADERS = 64  # the best nodes, whose critical machines weigh in the next level's quick scores
_NEAR = 0.5  # standard deviations by which a node may be ahead on a machine, and still count as beaten


class Nodes:
    """Partial sequences with the same number of jobs placed, the best first. Nodes are the last axis.

    A level calls `quick_scores`, `place` and `keep`. Scores are in ticks of the makespan.
    """

    def __init__(self, guide: Guide, rng: np.random.Generator) -> None:
        shop, load = guide.shop, np.float32(guide.fit.load)
        self._guide, self.fronts = guide, running.start(shop)
        self._job_prices = guide.prices + (guide.work / guide.speeds - load * guide.loads).mean(axis=0)
        self._job_prices += rng.normal(0, _NOISE * guide.spread, shop.n).astype(np.float32)
        self._own = (guide.before + guide.work) / guide.speeds - load * guide.loads  # by machine
        self._marks = rng.integers(2**62, size=shop.n)
        self._weights = np.full(shop.m, 1 / shop.m, dtype=np.float32)
        self._loads = guide.loads.sum(axis=1)[:, None]  # each machine's unplaced work
        self._prices = np.zeros(1, np.float32)  # of the unplaced jobs, less those of all
        self._scores = np.zeros(1, np.float32)  # the prices and the guide's estimate
        self._sets = np.zeros(1, np.int64)  # a hash of the placed jobs
        self._trail: list[tuple[Ticks, Ticks]] = []

    def quick_scores(
        self, jobs: Order, before: Scores, setups: Scores | None
    ) -> Generator[int, None, Scores]:
        """As (node, job), placed or not. `before` and `setups` are the guide's, for these jobs."""
        quick = yield from self._guide.delays(self.fronts, self._weights, before, setups)
        own = np.einsum("i,ij->j", self._weights, self._own)
        quick += (own - self._job_prices + self._guide.leaving)[jobs]
        quick += self._scores[:, None]
        yield effort(calls=30, passed=quick.nbytes * 30)
        return quick

    def place(self, parents: Order, jobs: Order, until: int) -> tuple[Ticks, Scores]:
        """Become these children. Gives when their new jobs end, and their scores."""
        guide, left = self._guide, self._guide.shop.n - len(self._trail) - 1
        self._take(parents)
        ends = running.step(guide.shop, self.fronts, jobs).finish[-1]
        self._loads -= guide.loads.take(jobs, axis=1)
        self._prices -= self._job_prices[jobs]
        self._sets ^= self._marks[jobs]
        estimates, self._shares = guide.estimate(self.fronts, self._loads, left, until)
        self._scores = (self._prices + estimates).astype(np.float32, copy=False)
        return ends, self._scores + guide.leaving[jobs]

    def keep(self, parents: Order, jobs: Order, ranks: Ticks, width: int) -> Generator[int, None, Order]:
        """Drop all but the best of the children just placed. Gives which are left."""
        m, near = self._guide.shop.m, _NEAR * self._guide.spread
        kept = _unbeaten(self._sets + jobs, ranks, self.fronts[:m], near)[:width]
        self._take(kept)
        self._scores = self._scores.take(kept)
        self._weights = self._shares[:, kept[:_LEADERS]].mean(axis=1)
        self._trail.append((parents[kept].astype(np.int32), jobs[kept].astype(np.int16)))
        yield effort(calls=220 + m, passed=len(jobs) * (4_000 + 250 * len(self.fronts)))
        return kept

    def best(self) -> Order:
        return traced(self._trail, np.arange(1))[0]

    def _take(self, places: Order) -> None:
        self.fronts, self._loads = self.fronts.take(places, axis=1), self._loads.take(places, axis=1)
        self._prices, self._sets = self._prices.take(places), self._sets.take(places)


def _unbeaten(kinds: Times, ranks: Ticks, free: Ticks, near: float) -> Order:
    """The nodes by rank, less those whose machines are hardly free sooner than the best of their kind's."""
    ranking = ranks.argsort(kind="stable")
    _, firsts, groups = np.unique(kinds[ranking], return_index=True, return_inverse=True)
    others = np.flatnonzero(firsts[groups] != np.arange(len(ranking)))
    lags = free.take(ranking[firsts[groups[others]]], axis=1) - free.take(ranking[others], axis=1)
    return np.delete(ranking, others[lags.max(axis=0) <= near])
