"""Timing the same moves on many sequences at once.

The sequences are the last axis, so numpy fetches an operation for all of them as one item. That is several
times quicker than timing sequences that have nothing in common.
"""

from itertools import pairwise
from typing import Protocol

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from planifier.arrays import Order, Ticks
from planifier.search.scanning import aligned
from planifier.shop.model import Shop

_STRETCH = 16  # diagonals that are fetched together: few enough to stay in the cache


class Timing(Protocol):
    unit: int
    mean_time: float
    kind: np.dtype

    def __init__(self, shop: Shop, chains: int, firsts: Order) -> None: ...

    @staticmethod
    def cost(shop: Shop) -> float:
        """Of a step, beside one in a shop that flows freely."""

    def ends(self, orders: Order, places: Order) -> Ticks: ...


class Chains:
    """Times are in `unit` ticks. They are exact where 16 bits hold them, and else only good to steer by."""

    def __init__(self, shop: Shop, chains: int, firsts: Order) -> None:
        """Each move changes nothing before its position in `firsts`, which rise from 0."""
        n, m, moves = shop.n, shop.m, len(firsts)
        release = np.zeros(shop.n, dtype=np.int64) if shop.release is None else shop.release
        rows = np.vstack([release, shop.times.T])  # as if a machine before the first let each job go
        self.unit = int(np.gcd.reduce(rows, axis=None)) or 1
        self.mean_time = float(shop.times.mean()) / self.unit
        rows //= self.unit
        longest_path = rows[1:].max(axis=0).sum() + rows.max(axis=1).sum()
        self.kind = np.dtype(np.int16 if longest_path < 2**15 else np.float32)
        self._rows = rows.astype(self.kind)
        # Row i runs i positions behind, so that one step fills a diagonal. Empty jobs pad both ends.
        self._jobs = slice(m, m + n)
        self._table = np.zeros((m + 1, n + 2 * m, chains), dtype=self.kind)
        self._places = np.zeros((n + 2 * m, moves), dtype=np.intp)
        skewed = sliding_window_view(self._places, m + 1, axis=0).transpose(0, 2, 1)[:, ::-1]
        self._ends = aligned((n + m, moves, chains), self.kind)
        self._idle = np.zeros((m + 1, moves, chains), dtype=self.kind)
        room = aligned((_STRETCH + 2, *self._idle.shape), self.kind)
        self._stretches = []
        for start in range(0, n + m, _STRETCH):
            here = slice(start, start + _STRETCH)
            begun = firsts.searchsorted(here.stop)
            self._stretches.append(_Stretch(self._table, skewed[here, :, :begun], self._ends[here], room))

    @staticmethod
    def cost(shop: Shop) -> float:
        return 1

    def ends(self, orders: Order, places: Order) -> Ticks:
        """When each (position, move, chain) leaves the last machine. The next call overwrites it.

        `orders` is (position, chain). `places` is (position, move): where the job that lands there was.
        The first move must change nothing.
        """
        self._table[:, self._jobs] = self._rows.take(orders, axis=1)
        np.add(places, self._jobs.start, out=self._places[self._jobs])
        front = self._idle
        for stretch in self._stretches:
            front = stretch.run(front)
        return self._ends[self._jobs]


class _Stretch:
    """A few diagonals, for the moves that have begun by then. The others have the first move's times."""

    def __init__(self, table: Ticks, places: Order, ends: Ticks, room: Ticks) -> None:
        length, rows, begun = places.shape
        moves, chains = ends.shape[1:]
        self._items, self._places, self._ends = table.reshape(-1, chains), places, ends
        self._row_starts = np.arange(rows)[:, None].repeat(begun, axis=1) * table.shape[1]
        self._stands_for = np.where(np.arange(moves) < begun, np.arange(moves), 0)
        cells = room.ravel()[: (length + 2) * rows * begun * chains].reshape(length + 2, rows, begun, chains)
        self._front, self._work = cells[1], cells[2:]
        spare, *diagonals = cells.reshape(length + 2, rows, -1)
        self._start = spare[1:].ravel()
        self._steps = [
            (before[1:].ravel(), before[:-1].ravel(), after[1:].ravel())
            for before, after in pairwise(diagonals)
        ]

    def run(self, front: Ticks) -> Ticks:
        """From the diagonal before it to its own last, as (row, move, chain)."""
        self._front[:] = front[:, : self._front.shape[1]]
        self._items.take(self._places + self._row_starts, axis=0, out=self._work, mode="clip")
        start, maximum = self._start, np.maximum
        for machine_free, job_ready, work in self._steps:
            work += maximum(machine_free, job_ready, out=start)
        self._work[:, -1].take(self._stands_for, axis=1, out=self._ends, mode="clip")
        return self._work[-1].take(self._stands_for, axis=1)
