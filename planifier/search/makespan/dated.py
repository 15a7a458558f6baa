"""Best insertion where each job has a release before its first operation, and a delivery after its last.

The value is when the last delivery ends. With deliveries that fall as due dates rise, that is the maximum
lateness but for a constant. It needs more jobs than machines: else the inserter's diagonals overlap.
"""

import numpy as np

from planifier.arrays import Order, Ticks, Times
from planifier.search.effort import effort
from planifier.search.makespan.inserter import Inserter
from planifier.shop.free_flow import heads


class DatedInserter(Inserter):
    def __init__(self, times: Times, count: int, release: Times | None, delivery: Times) -> None:
        self._is_released = release is not None
        dates = np.array([np.zeros_like(delivery) if release is None else release, delivery])
        super().__init__(times, count, margin=int(dates.max(axis=1).sum()))
        self._release, self._delivery = np.pad(dates, ((0, 0), (0, 1))).astype(self.times.dtype)
        self.effort += effort(calls=15, passed=150 * self.work[0].size)

    def turns(self, order: Order) -> Times:
        work = self.times.T[order].astype(np.int64)
        finish = heads(work, self._release[order].astype(np.int64))
        rest = heads(work[::-1, ::-1], self._delivery[order[::-1]].astype(np.int64))[::-1, ::-1]
        paths = finish + rest - work
        return (paths == paths.max()).sum(axis=1) - 1

    def _values(self, orders: Order, job: Order, time: Ticks) -> Ticks:
        """The longest path goes through the new job, or ends before it, or starts behind it."""
        deliveries = self._delivery.take(orders[:-1])
        self.edges[::-1, 1] = deliveries
        if self._is_released:
            self.edges[:, 0] = self._release.take(orders[:-1])
        self._both_sides()
        apart = np.zeros_like(self.heads[0])
        np.maximum.accumulate(self.heads[-1, 1:] + deliveries, out=apart[1:])
        if self._is_released:
            behind = np.maximum.accumulate((self.tails[0, :-1] + self.edges[:, 0])[::-1])[::-1]
            np.maximum(apart[:-1], behind, out=apart[:-1])
            np.maximum(self.heads[0], self._release[job], out=self.heads[0])
        self._place(time)
        np.maximum(self.tails[-1], self._delivery[job], out=self.tails[-1])
        return np.maximum(np.add(self.heads, self.tails, self.heads).max(axis=0), apart, out=apart)
