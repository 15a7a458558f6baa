"""Best insertion (Taillard, 1990) into many sequences at once.

An operation's finish needs those above it and to its left, so an anti-diagonal can be filled in one call.
With jobs a, b, c on machines 1, 2, 3, and dots for zeros that stand in for the missing neighbours:

    by machine           by diagonal
                         d=0   .  .  .  .
    .  a1 b1 c1          d=1   .  a1 .  .       row d = max(row d-1 shifted right by one, row d-1) + work
    .  a2 b2 c2          d=2   .  b1 a2 .
    .  a3 b3 c3          d=3   .  c1 b2 a3
                         d=4   .  .  c2 b3
                         d=5   .  .  .  c3

Both are views of one buffer: a step to the next job is one row down, and a step to the next machine is one
row down and one cell right. Each cell holds both sides (heads, and tails in a mirror) of every sequence, so
a row is one contiguous run of numbers.
"""

from collections.abc import Generator
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import as_strided

from planifier.arrays import Floats, Order, Ticks, Times
from planifier.search.effort import effort, smallest_type
from planifier.search.scanning import as_items, shift_on
from planifier.shop import free_flow
from planifier.shop.model import longest_path


class Inserter:
    """Buffers for `count` sequences, which are the last axis, and views of them made once.

    Heads and tails are worked out by diagonal, and then copied back to rows by machine.
    Short sequences are padded with jobs of zero time, which change no makespan.
    """

    def __init__(self, times: Times, count: int, length: int | None = None, margin: int = 0) -> None:
        """A sequence has up to `length` of the jobs. Dates in `edges` may lengthen a path by `margin`."""
        n, m = length or len(times), times.shape[1]
        kind = smallest_type(longest_path(times) + margin)
        self.times = np.pad(times, ((0, 1), (0, 0))).T.astype(kind, order="C")
        self.work, self.moved, self.heads, self.tails = np.zeros((4, m, n, count), dtype=kind)
        # Side 0 is for the heads. Side 1, with both jobs and machines reversed, is for the tails.
        # A diagonal uses n cells at most, so the rest may overlap, unless the edges hold dates.
        step = m + 1 if margin else min(n, m + 1)
        skewed_work, finish = (_by_diagonal(n, m, step, count, self.work.dtype) for _ in range(2))
        self.edges = finish[: n - 1, 0]  # the dots above the first machine, as (position, side, sequence)
        self.diagonals = []
        for d in range(1, n + m - 1):
            low = max(1, d - n + 2)
            high = min(m, d) + 1
            before = finish[d - 1]
            views = (
                before[low - 1 : high - 1],
                before[low:high],
                skewed_work[d, low:high],
                finish[d, low:high],
            )
            self.diagonals.append(tuple(view.ravel() for view in views))
        front, back = _by_machine(skewed_work, n)
        work = as_items(self.work)[:, :-1]
        self.inputs = (front[:, 1:], work), (back[::-1, :0:-1], work)
        front, back = _by_machine(finish, n)
        self.outputs = (as_items(self.heads), front), (as_items(self.tails), back[::-1, ::-1])
        self.machines = list(zip(self.heads.reshape(m, -1), self.moved.reshape(m, -1), strict=True))
        self.effort = effort(calls=2 * n + 4 * m + 60, passed=self.work.nbytes * 14)

    def rebuild(
        self, partial: Order, jobs: Order, rng: np.random.Generator, barred: Order | None = None
    ) -> Generator[int, None, tuple[Order, Times]]:
        """Put each row of `jobs`, one by one, into that row of `partial` where the makespan is lowest.

        The first job of each row stays away from that row's `barred` position.
        """
        _, n, count = self.work.shape
        orders = np.full((n, count), self.times.shape[1] - 1)  # the job of zero time
        orders[: partial.shape[1]] = partial.T
        self.times.take(orders, axis=1, out=self.work, mode="clip")
        positions, chains = np.arange(n)[:, None], np.arange(count)
        for length, job in enumerate(jobs.T, partial.shape[1]):
            time = self.times.take(job, axis=1)
            makespans = self._values(orders, job, time)[: length + 1]
            ranks = makespans + self._tie_breaks(length + 1, rng)
            if barred is not None and length == partial.shape[1]:
                ranks[barred, chains] = np.inf
            at = ranks.argmin(axis=0)
            behind = positions[1:] > at
            orders[1:] = np.where(behind, orders[:-1], orders[1:])
            orders[at, chains] = job
            if length < n - 1:
                shift_on(self.work, behind, self.moved)
                self.work[:, at, chains] = time
            yield self.effort
        return orders[: length + 1].T, makespans[at, chains].astype(np.int64)

    def paths(self, order: Order) -> Times:
        """The longest path through each (position, machine)."""
        work = self.times.T[order].astype(np.int64)
        return free_flow.heads(work) + free_flow.tails(work) - work

    def _values(self, orders: Order, job: Order, time: Ticks) -> Ticks:
        """The makespan for each (position, sequence) of that sequence's job, whose times are in `time`."""
        self._both_sides()
        self._place(time)
        return np.add(self.heads, self.tails, self.heads).max(axis=0)

    def _tie_breaks(self, positions: int, rng: np.random.Generator) -> Floats:
        return rng.random((positions, 1))

    def _both_sides(self) -> None:
        maximum, add = np.maximum, np.add
        for target, source in self.inputs:
            target[...] = source
        for above, left, work, finish in self.diagonals:
            maximum(above, left, out=finish)
            add(finish, work, finish)
        for target, source in self.outputs:
            target[...] = source

    def _place(self, time: Ticks) -> None:
        """Turn the heads into the new job's finish times."""
        maximum, add = np.maximum, np.add
        as_items(self.moved)[...] = as_items(time)[:, None]
        ready = self.machines[0][0]
        for finish, work in self.machines:
            maximum(finish, ready, out=finish)
            ready = add(finish, work, finish)


def _by_diagonal(n: int, m: int, step: int, count: int, kind: np.dtype[Any]) -> Ticks:
    """Zeros as (diagonal, 1 + machine, side, sequence). Each diagonal begins `step` cells further on."""
    cells = np.zeros(((n + m) * step + m + 1, 2, count), dtype=kind)
    return as_strided(cells, (n + m, m + 1, 2, count), (step * cells.strides[0], *cells.strides))


def _by_machine(skewed: Ticks, n: int) -> Ticks:
    """A view as (side, machine, jobs so far) of an array stored as (diagonal, 1 + machine, side)."""
    rows = as_items(skewed)[:, 1:]
    diagonal, machine, side = rows.strides
    return as_strided(rows, (2, rows.shape[1], n), (side, diagonal + machine, diagonal))
