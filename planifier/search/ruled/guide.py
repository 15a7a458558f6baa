"""An estimate of the makespan that a partial sequence leads to, to rank the nodes of a beam.

It has two parts. One is a soft maximum, over the machines, of when each is free plus the work that it has
left. The other prices the unplaced jobs: one that fits badly behind or before most others is dear to keep,
or a beam would use up the easy jobs first. The prices are the dual values of pairing each job with a next.
It only steers: no makespan or proof depends on it, or on the rounding of 32-bit floats.
"""

import math
from collections.abc import Generator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planifier.arrays import Order
from planifier.search.effort import effort
from planifier.search.pairing import pairing
from planifier.search.scanning import Scores
from planifier.shop import running
from planifier.shop.model import Shop

_CHUNK_CELLS = 100_000  # machines x children at a time: fits the cache
_TYPICAL_JOBS = 20  # left to place, at which the fitted slopes count for nothing
_LEAST_SPREAD = 0.1  # ticks; keeps a shop of equal times from dividing by zero
_LEAST_EXPONENT = -40  # below this an exponential is as good as 0, and slow
_LEAST_NEWS = 0.3  # the weight of the latest sequence in the pairs' costs, once there have been several


class Fit(NamedTuple):
    """Times are in standard deviations of an operation, and `_jobs` are slopes in the log of the jobs left.

    They were fitted on generated shops. `python -m benchmarks.fitting blocking` or `setups` does it again.
    """

    softness: float  # its log. Harder sees only the busiest machine; softer, only the mean
    softness_jobs: float
    load: float  # what a machine's unplaced work counts beside the time at which it is free
    wait: float  # what a job is expected to wait at each step to the next machine
    wait_jobs: float
    wait_while_open: float
    wait_at_end: float
    buffer: float  # the time between two machines up to which it guards against idling
    buffer_worth: float
    pairing_softness: float  # its log
    prices: float  # how far they are trusted
    last_job: float  # how far the last job's price for being followed is trusted beside the front itself


BLOCKING = Fit(2.6, 0.75, 0.45, 0.48, -0.1, 0.05, 0.03, 2.3, 0.1, -2.1, 0.7, 1.05)
BUFFERED = Fit(2.95, 1.15, 1.4, 0.22, 0.05, 0.6, -0.11, 4.5, 0.6, -2.0, 0.58, 0.9)


def fitted(shop: Shop) -> Fit:
    return BLOCKING if shop.no_wait or 2 * len(shop.layout.unbuffered) >= shop.m else BUFFERED


class Guide:
    """A machine with copies counts as one that is so many times as fast, and free at their mean."""

    def __init__(self, shop: Shop, fit: Fit) -> None:
        self.shop, self.fit = shop, fit
        self.work, self.before = shop.work.astype(np.float32), shop.before.astype(np.float32)
        self.speeds = shop.capacity.astype(np.float32)[:, None]
        self.route = self.work.mean(axis=1).cumsum()
        self.spread = max(float((self.work - self.work.mean(axis=1, keepdims=True)).std()), _LEAST_SPREAD)
        self.loads = self.work / self.speeds  # with the setups that each job is likely to need
        self.leaving, self.prices = np.zeros((2, shop.n), dtype=np.float32)
        self.pairs, self.lessons = np.zeros((shop.n, shop.n), dtype=np.float32), 0
        self.setups: Scores | None = None  # (table, row of the last family, job)
        if shop.setups is not None:
            tables = shop.setup_tables.astype(np.float32).reshape(len(shop.setups), -1, shop.setups.shape[-1])
            self.setups = tables.take(shop.families, axis=2)

    def learn(self, order: Order) -> Generator[int, None, running.Fronts]:
        """Try every job behind the front that each job leaves in this sequence, and set the prices anew.

        Gives the last of those fronts.
        """
        shop, m = self.shop, self.shop.m
        front, fronts = running.start(shop), running.start(shop, shop.n)
        for job in order[:, None]:
            running.step(shop, front, job)
            fronts[:, job] = front
            yield effort(calls=40, passed=0)
        even = np.full(m, 1 / m, dtype=np.float32)
        self.lessons += 1
        wastes = yield from self.delays(fronts, even, self.before, self.setups)
        wastes += (self.before / self.speeds).mean(axis=0)
        self.pairs += max(1 / self.lessons, _LEAST_NEWS) * (wastes - self.pairs)
        yield from self.set_prices()
        return front

    def set_prices(self) -> Generator[int, None, None]:
        fit, costs = self.fit, self.pairs.copy()
        np.fill_diagonal(costs, 2 * np.abs(costs).max() + self.spread)
        leaving, entering, chances = yield from pairing(costs, self.spread * math.exp(fit.pairing_softness))
        self.leaving = fit.prices * fit.last_job * leaving
        self.prices = fit.prices * (leaving + entering)
        if self.setups is not None:
            by_family = np.zeros(self.setups.shape[1:], dtype=np.float32)
            np.add.at(by_family, self.shop.families + 1, chances)
            self.loads = (self.work + np.einsum("ifj,fj->ij", self.setups, by_family)) / self.speeds

    def delays(
        self, fronts: running.Fronts, weights: Scores, before: Scores, setups: Scores | None
    ) -> Generator[int, None, Scores]:
        """As (front, job): how much later the machines are free behind that job, less its own work so far.

        `before` and `setups` may hold just some jobs. It is quicker than `running.step`, and only an
        estimate: it leaves out stops, releases and all buffers but those of 0.
        """
        shop, layout = self.shop, self.shop.layout
        free, weights = fronts[layout.free].astype(np.float32), weights / self.speeds[:, 0]
        delays = np.empty((fronts.shape[1], before.shape[1]), dtype=np.float32)
        by_lead, gaps = weights.copy(), layout.unbuffered  # there a machine is free when the next one starts
        by_lead[gaps] = 0
        by_lead[gaps + 1] += weights[gaps]
        # Repeating both sides and then subtracting is twice as fast as broadcasting over short rows.
        step = min(max(_CHUNK_CELLS // before.size, 1), len(delays))
        befores = before[:, None].repeat(step, axis=1)
        for at in range(0, len(delays), step):
            part = slice(at, at + step)
            leads = free[:, part, None].repeat(before.shape[1], axis=2)
            leads -= befores[:, : leads.shape[1]]
            if setups is not None:
                self._add_setups(leads, fronts[:, part], setups)
            for previous, lead in pairwise(leads):
                np.maximum(previous, lead, out=lead)
            if shop.no_wait:
                leads[:-1] = leads[-1]
            np.einsum("i,ifj->fj", by_lead, leads, out=delays[part])
            yield effort(calls=10 + 2 * shop.m, passed=leads.nbytes * (4 if setups is None else 6))
        return np.subtract(delays, np.einsum("i,if->f", weights, free)[:, None], out=delays)

    def _add_setups(self, leads: Scores, fronts: running.Fronts, setups: Scores) -> None:
        layout, families = self.shop.layout, setups.shape[1] - 1
        unchanged = leads[layout.pools]
        leads += setups.take(fronts[layout.last.start] // families, axis=1)
        pools = layout.pools
        if len(pools):
            later = (layout.by_copy(fronts[layout.copy_free]) - fronts[pools, None]).astype(np.float32)
            lasts = layout.by_copy(fronts[layout.copy_last]) // families
            own = setups[pools[:, None, None] % len(setups), lasts]
            leads[pools] = unchanged + (own + later[..., None]).min(axis=1)

    def estimate(self, fronts: running.Fronts, loads: Scores, left: int, until: int) -> tuple[Scores, Scores]:
        """The soft maximum for each front with these unplaced loads, and each machine's share in it."""
        fit, shop, layout = self.fit, self.shop, self.shop.layout
        jobs = math.log((left + 1) / _TYPICAL_JOBS)
        softness = self.spread * math.exp(fit.softness + fit.softness_jobs * jobs)
        wait = fit.wait + fit.wait_jobs * jobs + fit.wait_while_open * (left / shop.n - 1 / 2)
        wait += fit.wait_at_end * shop.m / (left + 1)
        free = fronts[layout.free].astype(np.float32)
        if len(layout.pools):
            real = layout.by_copy(fronts[layout.copy_free]) * ~layout.absent[..., None]
            free[layout.pools] = real.sum(axis=1) / self.speeds[layout.pools]
        if shop.stops:  # a stop that lies ahead is as good as spent, or the beam would put off reaching it
            free += np.maximum.accumulate(shop.stops.ahead(fronts[layout.free], until))
        buffers = np.minimum(free[1:] - free[:-1], fit.buffer * self.spread).sum(axis=0)
        free += fit.load * loads
        free -= (self.route + self.spread * wait * np.arange(shop.m, dtype=np.float32))[:, None]
        peaks = free.max(axis=0)
        free -= peaks
        shares = np.exp(np.maximum(free / softness, _LEAST_EXPONENT, out=free), out=free)
        totals = shares.sum(axis=0)
        return peaks + softness * np.log(totals) - fit.buffer_worth / shop.m * buffers, shares / totals
