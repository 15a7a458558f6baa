"""The exact gain of moves that differ from chain to chain. Each sequence tried is a lane of the arrays."""

import math
from functools import cache, partial
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import as_strided

from planifier.arrays import Order, Ticks
from planifier.search.scanning import Scores, aligned
from planifier.search.sums.pricing import Corners

_STRETCH = 32  # diagonals that are fetched together: few enough to stay in the cache
_BUNDLE = 32  # lanes that join together, so that few shapes of stretch are needed
_SLOTS = 16  # a job's record has a multiple of so many, which numpy fetches quickest


class Trials:
    def __init__(self, times: Ticks, releases: Ticks, chains: int, lanes: int) -> None:
        """`times` is (machine, job), with the empty job last."""
        m, n = len(times), times.shape[1] - 1
        self._m, self._chains = m, chains
        self._records = np.pad(np.column_stack([releases, times.T]), ((0, 0), (0, -(m + 1) % _SLOTS)))
        self._places = np.full((n + 2 * m, lanes), n * chains, dtype=np.int16)  # empty jobs pad both ends
        room = aligned((2, (_STRETCH + m + 2) * lanes * self._records.shape[1]), times.dtype)
        self._stretch = cache(partial(_Stretch, room, m, self._records.shape[1]))

    def gains(
        self, shifts: Ticks, firsts: Order, owners: Order, jobs: Order, weights: Scores, corners: Corners
    ) -> Scores:
        """Of each lane over its owner's sequence. `jobs` and `weights` are (position, chain).

        Each chain's own lane comes first. The others rise by the first position that their `shifts` change.
        """
        (lanes, n), m = shifts.shape, self._m
        places = np.add(shifts.T, np.arange(n, dtype=np.int16)[:, None], out=self._places[m : m + n])
        places *= self._chains
        places += owners.astype(np.int16)
        records = self._records.take(jobs.ravel(), axis=0)
        gains = np.zeros(lanes, dtype=np.float32)
        front = np.zeros((m + 1, self._chains), dtype=records.dtype)
        for start in range(0, n + m, _STRETCH):
            stop = min(start + _STRETCH, n + m)
            begun = min(_BUNDLE * math.ceil(firsts.searchsorted(stop) / _BUNDLE), lanes)
            joining = front.take(owners[front.shape[1] : begun], axis=1)
            fetched = self._places[start : stop + m, :begun].astype(np.intp)
            ends, front = self._stretch(stop - start, begun).run(records, fetched, front, joining)
            ended = fetched[:-m]
            costs = corners.doubled(ends - corners.begins.take(ended, mode="clip")).astype(np.float32)
            sums = np.einsum("kl,kl->l", costs, weights.take(ended, mode="clip"))
            gains[:begun] += sums.take(owners[:begun]) - sums
        return gains * np.float32(0.5)


class _Stretch:
    """Views for a few diagonals of some lanes. Row i runs i positions behind; row 0 has the releases."""

    def __init__(self, room: Ticks, m: int, slots: int, length: int, lanes: int) -> None:
        self._records = room[0, : (length + m) * lanes * slots].reshape(-1, lanes, slots)
        cells = room[1, : (length + 2) * (m + 1) * lanes].reshape(-1, m + 1, lanes)
        position, lane, slot = self._records.strides
        self._skewed = as_strided(self._records[m:], cells[2:].shape, (position, slot - position, lane))
        self._start, self._front, self._work = cells[0, 1:].ravel(), cells[1], cells[2:]
        self._steps = [
            (before[1:].ravel(), before[:-1].ravel(), after[1:].ravel())
            for before, after in pairwise(cells[1:])
        ]

    def run(self, records: Ticks, fetched: Order, front: Ticks, joining: Ticks) -> tuple[Ticks, Ticks]:
        """When each (position, lane) leaves the last machine; and the last diagonal."""
        np.concatenate([front, joining], axis=1, out=self._front)
        records.take(fetched, axis=0, out=self._records, mode="clip")
        self._work[:] = self._skewed
        start, maximum = self._start, np.maximum
        for machine_free, job_ready, work in self._steps:
            work += maximum(machine_free, job_ready, out=start)
        return self._work[:, -1], self._work[-1].copy()
