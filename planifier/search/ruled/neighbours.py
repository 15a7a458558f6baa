"""Quicker timings than `RuledChains`, for rules whose effect hangs only on the job before each."""

from itertools import pairwise

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.no_wait.tour import least_delays
from planifier.search.scanning import aligned
from planifier.search.sums.chains import Chains
from planifier.shop import running
from planifier.shop.model import Shop


class SetupChains:
    """For one table of setups on all machines, and no other rule but buffers.

    A setup then delays all that follows by its length, so a job ends as without any, plus those before it.
    That overlooks only that a buffer with places drains during a setup.
    """

    kind = np.dtype(np.float32)

    @staticmethod
    def cost(shop: Shop) -> float:
        return Chains.cost(shop) + 0.3

    def __init__(self, shop: Shop, chains: int, firsts: Order) -> None:
        assert shop.setups is not None
        self._free = Chains(shop, chains, firsts)
        self.unit = self._free.unit
        setups = shop.setups[0][shop.families][:, shop.families] / self.unit
        self._setups = np.pad(setups, ((0, 1), (0, 0))).astype(self.kind)
        self._ends = aligned((shop.n, len(firsts), chains), self.kind)

    def ends(self, orders: Order, places: Order) -> Ticks:
        """As `Chains.ends`."""
        _look_up(self._setups, orders, places, self._ends)
        for earlier, row in pairwise(self._ends):
            row += earlier
        self._ends += self._free.ends(orders, places)
        return self._ends


class NoWaitChains:
    """Without waiting, a job ends a fixed time after the one before it, or as its release allows."""

    kind = np.dtype(np.float32)
    unit = 1

    @staticmethod
    def cost(shop: Shop) -> float:
        return 1 if shop.release is None else 1.3

    def __init__(self, shop: Shop, chains: int, firsts: Order) -> None:
        delays = np.zeros((shop.n, shop.n), dtype=shop.kind)
        for needed in least_delays(shop):
            np.maximum(delays, needed, out=delays)
        gaps = delays + shop.totals - shop.totals[:, None]
        as_first = running.place(shop, running.start(shop, shop.n), np.arange(shop.n))[-1]
        self._gaps = np.vstack([gaps, as_first]).astype(self.kind)
        self._soonest = None if shop.release is None else (shop.release + shop.totals).astype(self.kind)
        self._ends, self._floors = aligned((2, shop.n, len(firsts), chains), self.kind)

    def ends(self, orders: Order, places: Order) -> Ticks:
        """As `Chains.ends`."""
        _look_up(self._gaps, orders, places, self._ends)
        if self._soonest is not None:
            self._soonest.take(orders).take(places, axis=0, out=self._floors, mode="clip")
        for (earlier, row), floor in zip(pairwise(self._ends), self._floors[1:], strict=True):
            row += earlier
            if self._soonest is not None:
                np.maximum(row, floor, out=row)
        return self._ends


def _look_up(table: Ticks, orders: Order, places: Order, out: Ticks) -> None:
    """For each (position, move, chain), the entry (job before, job). The last row is for a first job.

    Most moves keep most neighbours, so each pair of places is looked up once.
    """
    n = len(orders)
    before = np.vstack([np.full_like(places[0], -1), places[:-1]])
    parted = before != places - 1
    pairs = places.copy()
    pairs[parted] = n + np.arange(parted.sum())
    firsts = np.append(np.arange(-1, n - 1), before[parted])
    seconds = np.append(np.arange(n), places[parted])
    rows = np.vstack([orders, np.full_like(orders[0], n)]) * n
    table.take(rows[firsts] + orders[seconds]).take(pairs, axis=0, out=out, mode="clip")
