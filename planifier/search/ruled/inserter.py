"""Best insertion into many sequences at once, with setups, buffers of 0 or pinned jobs.

Taillard's heads and tails (1990) carry over, as such a shop run backwards is one of the same kind. They are
filled a diagonal at a time, in rows that hold every machine of every sequence:

    unlimited buffers, on diagonal k + i:
        finish(k, i) = max(finish(k, i-1), finish(k-1, i) + setup) + time
    buffers of 0, on diagonal 2k + i:
        start(k, i) = max(start(k, i-1) + time, start(k-1, i+1) + setup)

The second leaves every other cell of a diagonal empty, and the tails take those. Under the first they lie
beside the heads. Position 0 holds a job that stands for the pinned ones. Spare positions hold an empty job.
"""

from collections.abc import Generator

import numpy as np
from numpy.lib.stride_tricks import as_strided

from planifier.arrays import Order, Ticks, Times
from planifier.search.effort import effort, smallest_type
from planifier.search.scanning import as_items, shift_on
from planifier.shop import running
from planifier.shop.model import Shop
from planifier.shop.problem import Problem


def applies(problem: Problem) -> bool:
    shop = problem.shop
    has_places = shop.buffers is not None and shop.buffers.any()
    return problem.objective == "makespan" and shop.rules <= {"setups", "buffers", "ahead"} and not has_places


class Inserter:
    """Buffers as (machine, position, sequence) for `count` sequences, and views of them made once."""

    def __init__(self, shop: Shop, count: int) -> None:
        n, m = shop.times.shape
        front = running.start(shop)
        free = running.free_times(shop, front)[:, 0]
        self.origin = int(free[0])
        self.blocking = shop.buffers is not None
        self.pinned, self.spare = n, n + 1
        # A longest path has at most one operation for each job and one for each machine.
        longest = int(free[-1] - free[0]) + (n + 2 * m) * int(shop.times.max())
        kind = smallest_type(longest + (0 if shop.setups is None else (n + 1) * int(shop.setups.max())))
        stand_in = np.diff(free, prepend=free[0])
        self.times = np.column_stack([shop.work, stand_in, np.zeros(m, int)]).astype(kind)
        self.onward = np.pad(self.times[::-1].cumsum(axis=0, dtype=kind)[::-1], ((0, 1), (0, 0)))
        self.work, self.heads, self.tails, self.moved = np.zeros((4, m, n + 1, count), dtype=kind)
        self.tables: Ticks | None = None
        if shop.setups is not None:
            size = shop.setups.shape[-1]
            padded = np.pad(shop.setups, ((0, 0), (1, 0), (0, 1)))
            self.tables = padded.reshape(-1, (size + 1) ** 2).astype(kind)
            last = int(front[shop.layout.last.start, 0]) // size
            self.rows = np.append(shop.families + 1, [last, 0]) * (size + 1)
            self.columns = np.append(shop.families, [size, size])
        self.setups = np.zeros_like(self.work)  # before each position
        self._lay_out(n + 1, m, count)
        calls = len(self.diagonals) * (2 if self.tables is None else 3) + m + 60
        self.effort = effort(calls, passed=self.work.nbytes * (25 if self.tables is None else 60))

    def _lay_out(self, length: int, m: int, count: int) -> None:
        pace, sides = (2, 1) if self.blocking else (1, 2)
        depth = pace * length + m + 2
        cells, work, setups = np.zeros((3, depth, m + 3, sides, count), dtype=self.work.dtype)
        self.diagonals = []
        for d in range(1, depth):
            low = max(d - pace * length, 1)
            high = min(d, m + self.blocking) + 1
            here = slice(low, high)
            above = slice(low - 1, high - 1)
            beside = slice(low + self.blocking, high + self.blocking)
            views = cells[d - 1, above], cells[d - 1, beside], work[d, here], setups[d, here], cells[d, here]
            self.diagonals.append(tuple(view.ravel() for view in views))

        def by_machine(skewed: Ticks, shift: int) -> tuple[Ticks, Ticks]:
            """The two sides as (machine, position), `shift` cells along the route."""
            items = as_items(skewed)
            diagonal, machine, _ = items.strides
            corners = items[1 + shift :, 1 + shift :, 0], items[pace + shift :, 1 + shift :, -1]
            strides = diagonal + machine, pace * diagonal
            ahead, back = (as_strided(at, (m, length), strides) for at in corners)
            return ahead, back[::-1, ::-1]

        ahead, back = by_machine(work, self.blocking)
        self.inputs = [(ahead, as_items(self.work)), (back, as_items(self.work))]
        if self.tables is not None:  # run backwards, the setup before a position comes before the previous
            ahead, back = by_machine(setups, 0)
            self.inputs += [(ahead, as_items(self.setups)), (back[:, :-1], as_items(self.setups)[:, 1:])]
        ahead, back = by_machine(cells, self.blocking)
        self.outputs = (as_items(self.heads), ahead), (as_items(self.tails)[:, :-1], back[:, 1:])
        self.leads = list(self.heads.reshape(m, -1))

    def rebuild(
        self, partial: Order, jobs: Order, rng: np.random.Generator
    ) -> Generator[int, None, tuple[Order, Times]]:
        """Put each row of `jobs`, one by one, into that row of `partial` where the makespan is lowest."""
        _, length, count = self.work.shape
        orders = self._load(partial)
        positions, chains = np.arange(length)[:, None], np.arange(count)
        for placed, job in enumerate(jobs.T, partial.shape[1] + 1):
            makespans = self._makespans(orders, job)[:placed]
            after = (makespans + rng.random((placed, 1))).argmin(axis=0)  # ties fall at random
            behind = positions[:-1] > after
            orders[1:-1] = np.where(behind, orders[:-2], orders[1:-1])
            orders[after + 1, chains] = job
            if placed < length - 1:
                shift_on(self.work, behind, self.moved)
                self.work[:, after + 1, chains] = self.times.take(job, axis=1)
                if self.tables is not None:
                    shift_on(self.setups, behind, self.moved)
                    both = after + np.arange(1, 3)[:, None]
                    earlier, later = orders[both - 1, chains], orders[both, chains]
                    self.setups[:, both, chains] = self._setups(earlier, later)
            yield self.effort
        return orders[1:-1].T, makespans[after, chains].astype(np.int64) + self.origin

    def makespans(self, order: Order, job: int) -> Times:
        """For an inserter of one sequence: the makespan with `job` at each position of `order`."""
        found = self._makespans(self._load(order[None]), np.array([job]))
        return found[: len(order) + 1, 0].astype(np.int64) + self.origin

    def _load(self, partial: Order) -> Order:
        """Fill the times and setups. Gives the job at each (position, sequence), and a spare row."""
        _, length, count = self.work.shape
        orders = np.full((length + 1, count), self.spare)
        orders[0], orders[1 : partial.shape[1] + 1] = self.pinned, partial.T
        self.times.take(orders[:-1], axis=1, out=self.work, mode="clip")
        if self.tables is not None:
            self.setups[:, 1:] = self._setups(orders[:-2], orders[1:-1])
        return orders

    def _setups(self, before: Order, after: Order) -> Ticks:
        assert self.tables is not None
        return self.tables.take(self.rows.take(before) + self.columns.take(after), axis=1, mode="clip")

    def _makespans(self, orders: Order, job: Order) -> Ticks:
        """The makespan for each (position, sequence) with that sequence's job after the position."""
        for target, source in self.inputs:
            target[...] = source
        self._fill()
        for target, source in self.outputs:
            target[...] = source
        heads, tails = self.heads, self.tails
        onward = self.onward.take(job, axis=1)[:, None]
        if self.tables is not None:
            heads += self._setups(orders[:-1], job)
            tails[:, :-1] += self._setups(job, orders[1:-1])
        heads += onward[:-1]  # when the job would end, if this machine were the last to hold it up
        for previous, lead in zip(self.leads[:-1], self.leads[1:], strict=True):
            np.maximum(previous, lead, out=lead)
        if self.blocking:
            heads[:-1] = heads[1:]
        heads -= onward[1:]
        return np.add(heads, tails, out=heads).max(axis=0)

    def _fill(self) -> None:
        maximum, add = np.maximum, np.add
        has_setups = self.tables is not None
        if self.blocking:
            for above, beside, work, setup, cell in self.diagonals:
                maximum(add(above, work, cell), beside + setup if has_setups else beside, out=cell)
        else:
            for above, beside, work, setup, cell in self.diagonals:
                add(maximum(above, add(beside, setup, cell) if has_setups else beside, out=cell), work, cell)
