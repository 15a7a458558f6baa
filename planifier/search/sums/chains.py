"""Timing the same moves on many sequences at once.

The sequences are the last axis, so numpy fetches an operation for all of them as one item. That is several
times quicker than timing sequences that have nothing in common.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from planifier.arrays import Order
from planifier.search.scanning import Scores
from planifier.shop.model import Shop
from planifier.shop.running import finish_times


class Chains:
    """Times are in `unit` ticks. They are exact where 16 bits hold them, and else only good to steer by."""

    def __init__(self, shop: Shop, chains: int, moves: int, fixed: Order) -> None:
        """The jobs in `fixed` go first in every sequence, and are left out of all that follows."""
        n, m = shop.n - len(fixed), shop.m
        release = np.zeros(shop.n, dtype=np.int64) if shop.release is None else shop.release
        rows = np.vstack([release, shop.times.T])  # as if a machine before the first let each job go
        self.unit = int(np.gcd.reduce(rows, axis=None)) or 1
        self.mean_time = float(shop.times.mean()) / self.unit
        rows //= self.unit
        longest_path = rows[1:].max(axis=0).sum() + rows.max(axis=1).sum()
        self._rows = rows.astype(np.int16 if longest_path < 2**15 else np.float32)
        # Row i runs i positions behind, so that one step fills a diagonal. Empty jobs pad both ends.
        self._jobs = slice(m, m + n)
        self._table = np.zeros((m + 1, n + 2 * m, chains), dtype=self._rows.dtype)
        self._places = np.zeros((n + 2 * m, moves), dtype=np.intp)
        if len(fixed):  # the last pad before the jobs becomes one job that frees each machine when they do
            front = finish_times(shop, fixed)[-1] // self.unit
            self._table[1:, m - 1] = np.diff(front, prepend=0)[:, None]
            self._places[m - 1] = m - 1
        self._skewed = sliding_window_view(self._places, m + 1, axis=0).transpose(0, 2, 1)[:, ::-1]
        self._row_starts = np.arange(m + 1)[:, None].repeat(moves, axis=1) * (n + 2 * m)
        self._index = np.zeros(self._skewed.shape, dtype=np.intp)
        self._ends = np.zeros((n + m, m + 1, moves, chains), dtype=self._rows.dtype)
        diagonals = self._ends.reshape(n + m, m + 1, -1)
        self._steps = list(zip(diagonals[:-1, 1:], diagonals[:-1, :-1], diagonals[1:, 1:], strict=True))
        self._start = np.zeros_like(diagonals[0, 1:])

    def ends(self, orders: Order, places: Order) -> Scores:
        """When each (position, move, chain) leaves the last machine.

        `orders` is (position, chain). `places` is (position, move): where the job that lands there was.
        """
        self._table[:, self._jobs] = self._rows.take(orders, axis=1)
        np.add(places, self._jobs.start, out=self._places[self._jobs])
        np.add(self._skewed, self._row_starts, out=self._index)
        self._table.reshape(-1, orders.shape[1]).take(self._index, axis=0, out=self._ends, mode="clip")
        for machine_free, job_ready, work in self._steps:
            work += np.maximum(machine_free, job_ready, out=self._start)
        return self._ends[self._jobs, -1].astype(np.float32)
