"""Best insertion by the maximum lateness, which Taillard's shortcut prices as fast as the makespan.

Each job gets a delivery after its last operation, the longer the sooner it is due. The end of the last
delivery is then the maximum lateness plus the latest due date.
"""

import numpy as np
from numpy.random import Generator

from planifier.arrays import Floats, Order, Ticks, Times
from planifier.search.effort import effort
from planifier.search.makespan.inserter import Inserter
from planifier.shop.free_flow import heads, tails
from planifier.shop.model import Shop

# Most positions tie, as the longest path passes them all on one machine. A choice at random would use up the
# slack of every other path, until nothing could be gained without mending them all at once.
_NEAR = 4.0  # mean times below the aim from which a path counts as tight
_TIGHTNESS = 0.01  # its weight in a position's rank, for the mean of the machines
_NOISE = 0.015  # mean times of chance in that rank


class DatedInserter(Inserter):
    """`rebuild` gives the maximum lateness of sequences of up to `length` jobs."""

    def __init__(self, shop: Shop, due: Times, count: int, length: int) -> None:
        self._is_released = shop.release is not None
        self._latest = int(due.max())
        dates = np.array([np.zeros_like(due) if shop.release is None else shop.release, self._latest - due])
        super().__init__(shop.times, count, length, int(dates.max(axis=1).sum()))
        self._release, self._delivery = np.pad(dates, ((0, 0), (0, 1))).astype(self.times.dtype)
        self._mean_time = float(shop.times.mean())
        self.effort += effort(calls=20, passed=150 * self.work[0].size + 3 * self.work.nbytes)
        self.aim_at(0)

    def aim_at(self, lateness: int) -> None:
        """Ties go to the position that leaves the most room below this lateness."""
        kind, tight = self.times.dtype, int(self._latest + lateness - _NEAR * self._mean_time)
        self._tight = kind.type(min(max(tight, 0), np.iinfo(kind).max))  # dates may lie beyond every path

    def paths(self, order: Order) -> Times:
        work = self.times.T[order].astype(np.int64)
        release, delivery = self._release[order].astype(np.int64), self._delivery[order].astype(np.int64)
        return heads(work, release) + tails(work, delivery) - work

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
        paths = np.add(self.heads, self.tails, self.heads)
        return np.subtract(np.maximum(paths.max(axis=0), apart), self._latest, dtype=np.int64)

    def _tie_breaks(self, positions: int, rng: Generator) -> Floats:
        """Follows `_values`, which leaves in the heads the longest path from each machine of the new job."""
        over = np.maximum(self.heads, self._tight, out=self.heads)
        over -= self._tight
        unsigned = over.view(f"u{over.itemsize}")  # a sum that wraps is that of a hopeless position anyway
        tightness = unsigned.sum(axis=0, dtype=unsigned.dtype)[:positions] * (_TIGHTNESS / len(over))
        return tightness + _NOISE * self._mean_time * rng.random((positions, 1))
