"""Timing the same moves on many sequences at once.

The sequences are the last axis, so numpy fetches an operation for all of them as one item. That is several
times quicker than timing sequences that have nothing in common.
"""

import math
from itertools import groupby
from typing import NamedTuple, Protocol

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from planifier.arrays import Order, Ticks
from planifier.search.scanning import aligned
from planifier.shop.model import Shop

_STRETCH = 16  # diagonals that are fetched together: few enough to stay in the cache


class Timing(Protocol):
    unit: int
    kind: np.dtype

    def __init__(self, shop: Shop, chains: int, firsts: Order) -> None: ...

    @staticmethod
    def cost(shop: Shop) -> float:
        """Of a step, beside one in a shop that flows freely."""

    def ends(self, orders: Order, places: Order) -> Ticks: ...


class _Hold(NamedTuple):
    """Rows whose machines each have so many places behind them."""

    first: int
    stop: int
    places: int


class Chains:
    """For releases and limited buffers.

    Times are in `unit` ticks. They are exact where 16 bits hold them, and else only good to steer by.
    """

    def __init__(self, shop: Shop, chains: int, firsts: Order) -> None:
        """Each move changes nothing before its position in `firsts`, which rise from 0."""
        n, m, moves = shop.n, shop.m, len(firsts)
        release = np.zeros(shop.n, dtype=np.int64) if shop.release is None else shop.release
        rows = np.vstack([release, shop.times.T])  # as if a machine before the first let each job go
        self.unit = int(np.gcd.reduce(rows, axis=None)) or 1
        rows //= self.unit
        holds = _holds(shop)
        self.kind = np.dtype(np.int16 if _longest_path(rows, bool(holds)) < 2**15 else np.float32)
        self._rows = rows.astype(self.kind)
        # Row i runs i positions behind, so that one step fills a diagonal. Empty jobs pad both ends.
        self._jobs = slice(m, m + n)
        self._table = np.zeros((m + 1, n + 2 * m, chains), dtype=self.kind)
        self._places = np.zeros((n + 2 * m, moves), dtype=np.intp)
        skewed = sliding_window_view(self._places, m + 1, axis=0).transpose(0, 2, 1)[:, ::-1]
        self._ends = aligned((n + m, moves, chains), self.kind)
        self._idle = np.zeros((_depth(holds), m + 1, moves, chains), dtype=self.kind)
        room = aligned((1 + len(self._idle) + _STRETCH, m + 1, moves, chains), self.kind)
        self._stretches = []
        for start in range(0, n + m, _STRETCH):
            here = slice(start, start + _STRETCH)
            places = skewed[here, :, : firsts.searchsorted(here.stop)]
            self._stretches.append(_Stretch(self._table, places, self._ends[here], room, holds))

    @staticmethod
    def cost(shop: Shop) -> float:
        holds = _holds(shop)
        return 1 + 0.3 * bool(holds) + 0.07 * len(holds) + 0.05 * (_depth(holds) - 1)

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

    def __init__(self, table: Ticks, places: Order, ends: Ticks, room: Ticks, holds: list[_Hold]) -> None:
        length, rows, begun = places.shape
        moves, chains = ends.shape[1:]
        self._items, self._places, self._ends = table.reshape(-1, chains), places, ends
        self._row_starts = np.arange(rows)[:, None].repeat(begun, axis=1) * table.shape[1]
        self._stands_for = np.where(np.arange(moves) < begun, np.arange(moves), 0)
        depth = _depth(holds)
        shape = (1 + depth + length, rows, begun, chains)
        cells = room.ravel()[: math.prod(shape)].reshape(shape)
        self._front, self._work, self._back = cells[1 : 1 + depth], cells[1 + depth :], cells[-depth:]
        spare, *diagonals = cells.reshape(len(cells), rows, -1)
        self._start = spare[1:].ravel()
        self._steps = []
        for at in range(depth, len(diagonals)):
            before, after = diagonals[at - 1 : at + 1]
            waits = [
                (after[first:stop].ravel(), diagonals[at - back][first + 1 : stop + 1].ravel())
                for first, stop, back in holds
            ]
            self._steps.append((before[1:].ravel(), before[:-1].ravel(), after[1:].ravel(), waits))

    def run(self, front: Ticks) -> Ticks:
        """From the last few diagonals before it to its own, as (diagonal, row, move, chain)."""
        self._front[:] = front[:, :, : self._front.shape[2]]
        self._items.take(self._places + self._row_starts, axis=0, out=self._work, mode="clip")
        start, maximum = self._start, np.maximum
        for machine_free, job_ready, work, waits in self._steps:
            work += maximum(machine_free, job_ready, out=start)
            for leaves, place_free in waits:
                maximum(leaves, place_free, out=leaves)
        self._work[:, -1].take(self._stands_for, axis=1, out=self._ends, mode="clip")
        return self._back.take(self._stands_for, axis=2)


def _holds(shop: Shop) -> list[_Hold]:
    """With b places behind it, a job leaves no sooner than the one b + 1 ahead leaves the next machine.

    That is b diagonals back. With none it is on the same diagonal, so those rows go one by one, backwards.
    """
    holds, row = [], 1
    for places, gaps in groupby([] if shop.buffers is None else shop.buffers.tolist()):
        first, row = row, row + len(list(gaps))
        if 0 < places < shop.n - 1:
            holds.append(_Hold(first, row, places))
    return holds + [_Hold(gap + 1, gap + 2, 0) for gap in shop.layout.unbuffered[::-1].tolist()]


def _depth(holds: list[_Hold]) -> int:
    """How many diagonals back a step looks."""
    return max([1, *(hold.places for hold in holds)])


def _longest_path(rows: Ticks, blocks: bool) -> int:
    if blocks:  # a path can turn back, but has one operation at most on each diagonal
        return int(rows[0].max() + np.sort(rows[1:], axis=None)[-sum(rows.shape) :].sum())
    return int(rows[1:].max(axis=0).sum() + rows.max(axis=1).sum())
