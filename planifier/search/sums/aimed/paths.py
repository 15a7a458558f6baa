"""When each operation of each chain ends, and what a delay there would cost.

A job that is late pays for every operation on its critical path, so its weight flows back along that path,
as far as the start or a release.
"""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

from planifier.arrays import Ticks
from planifier.search.scanning import Scores, aligned


class Paths:
    """Results are (machine, cut, chain). Cut k lies just before position k, and cut n behind the last."""

    def __init__(self, n: int, m: int, chains: int) -> None:
        # Each row runs one position behind the row before it, so that one step fills a diagonal.
        shape = (n + m + 1, m + 1, chains)
        self._ends = aligned(shape, np.dtype(np.int16))  # row 0 is a machine that only releases the jobs
        self._flows, self._stays, self._leaves = aligned((3, *shape), np.dtype(np.float32))
        self._forward = [
            (before[1:].ravel(), before[:-1].ravel(), after[1:].ravel())
            for before, after in pairwise(self._ends)
        ]
        self._backward = [
            (flow[:-1].ravel(), stays[:-1].ravel(), flow[1:].ravel(), leaves[1:].ravel(), before[:-1].ravel())
            for before, flow, stays, leaves in zip(
                self._flows[:-1], self._flows[1:], self._stays[1:], self._leaves[1:], strict=True
            )
        ][::-1]

    def fronts(self, times: Ticks, releases: Ticks) -> Ticks:
        """When each machine is free. `times` is (machine, position, chain)."""
        self._ends[:] = 0
        rows = _by_position(self._ends)
        rows[0, 1:], rows[1:, 1:] = releases, times
        start, maximum = np.empty_like(self._forward[0][0]), np.maximum
        for machine_free, job_ready, work in self._forward:
            work += maximum(machine_free, job_ready, out=start)
        return rows[1:].copy()

    def latest(self, times: Ticks, deadlines: Ticks) -> Ticks:
        """How late each machine may be free, if the jobs behind are to keep their deadlines."""
        last = deadlines.max()
        return last - self.fronts(times[::-1, ::-1], last - deadlines[::-1])[::-1, ::-1]

    def prices(self, slopes: Scores, tie: float) -> Scores:
        """What a unit of delay in the last `fronts` costs, if one in each job's own end costs its slope.

        Where a job and its machine are ready within `tie` of each other, both have a share in the path.
        """
        stays, flows, (n, _) = self._stays, self._flows, slopes.shape
        np.subtract(self._ends[1:, 1:], self._ends[1:, :-1], out=stays[:-1, :-1])  # how long the job waits
        stays *= 0.5 / tie
        stays += 0.5
        stays.clip(0, 1, out=stays)
        stays[:-1, 0][self._ends[1:, 0] == 0] = 1  # a job that is there from the start holds nothing up
        stays[:, -1] = 0
        np.subtract(1, stays, out=self._leaves)
        _by_position(flows)[-1, :n] = slopes  # the last row is the due date's
        spare, multiply = np.empty_like(self._backward[0][0]), np.multiply
        for same_machine, staying, next_machine, leaving, flow in self._backward:
            multiply(same_machine, staying, flow)
            flow += multiply(next_machine, leaving, spare)
        stays *= flows
        return _by_position(stays)[:-1].copy()


def _by_position(diagonals: NDArray[Any]) -> NDArray[Any]:
    """A view of (diagonal, row, chain) as (row, diagonal - row, chain)."""
    length, rows, chains = diagonals.shape
    down, across, step = diagonals.strides
    return as_strided(diagonals, (rows, length - rows + 1, chains), (down + across, down, step))
