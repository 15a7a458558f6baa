"""When machines do no work, laid out so that one search finds the stop that an operation meets."""

import numpy as np

from planifier.arrays import Order, Ticks, Times

Places = tuple[Order, ...]  # an index into an array whose last axis is that of the jobs


class Stops:
    """`spans` has a row (machine, from, to) for each stop. Those that overlap are joined."""

    def __init__(self, spans: Times, times: Times) -> None:
        joined: list[list[int]] = []
        for machine, begin, end in sorted(spans.tolist()):
            if joined and joined[-1][0] == machine and begin < joined[-1][2]:
                joined[-1][2] = max(joined[-1][2], end)
            else:
                joined.append([machine, begin, end])
        self.spans = np.array(joined, dtype=np.int64)
        self.machines, self.last = np.unique(self.spans[:, 0]), int(self.spans[:, 2].max())
        self._has_stops = np.isin(np.arange(times.shape[1]), self.machines)

        # All machines share one time line, each on a stretch of its own that ends in a stop that none meets.
        stretch = self._stretch = self.last + 2
        never = [[machine, np.iinfo(np.int64).max, stretch - 1] for machine in self.machines.tolist()]
        machines, self._begins, ends = np.array(sorted(joined + never), dtype=np.int64).T
        self._keys, self._offsets = machines * stretch + ends, self.machines[:, None] * stretch
        lengths = np.maximum(ends - self._begins, 0)
        self._stopped = lengths.cumsum() - lengths  # on the whole line, before each stop
        # By (stop, job): the end of the first stop from this one on that leaves the job room before the next.
        self._resume = np.repeat(ends[:, None], len(times), axis=1)
        for stop in range(len(ends) - 2, -1, -1):
            if machines[stop] == machines[stop + 1]:
                too_long = times[:, machines[stop]] > self._begins[stop + 1] - ends[stop]
                self._resume[stop, too_long] = self._resume[stop + 1, too_long]

    def ahead(self, moments: Ticks, until: int) -> Times:
        """For moments as (machine, front): how long that machine is still to be stopped before `until`."""

        def stopped_by(moments: Ticks) -> Times:
            stop = self._keys.searchsorted(np.minimum(moments, self.last) + self._offsets, "right")
            return self._stopped.take(stop) + np.maximum(moments - self._begins.take(stop), 0)

        lengths = np.zeros(moments.shape, dtype=np.int64)
        lengths[self.machines] = np.maximum(
            stopped_by(np.array(until)) - stopped_by(moments[self.machines]), 0
        )
        return lengths

    def clashes(self, machines: Order, jobs: Order, starts: Ticks, work: Ticks) -> tuple[Places, Times]:
        """The operations that overlap a stop, and their next starts. `machines` has that of each row."""
        rows = np.flatnonzero(self._has_stops[machines])
        offsets = (machines[rows] * self._stretch).reshape(-1, *[1] * (starts.ndim - 1))
        begun = starts[rows]
        ahead = self._keys.searchsorted(np.minimum(begun, self.last) + offsets, "right")
        met = np.nonzero(self._begins.take(ahead) < begun + work[rows])
        places = rows[met[0]], *met[1:]
        return places, self._resume[ahead[met], jobs[places[-1]]]
