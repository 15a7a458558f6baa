"""The shop's rules as `chains` needs them: all machines take a job at once, along a diagonal.

Masks are numbers here, as numpy multiplies several times faster than it chooses.
"""

from itertools import pairwise

import numpy as np

from planifier.arrays import Ticks
from planifier.search.scanning import aligned
from planifier.shop import running
from planifier.shop.chain import first_arrivals
from planifier.shop.model import Shop
from planifier.shop.own_time import OwnTimes

KIND = np.dtype(np.int32)
_NEVER = 2**30  # units: no sequence ends later
_MOST_MOMENTS = 2**15  # in a table of a machine's hours, which has to fit the cache
_REACH = 2  # of such a table, in makespans of the due-date order. A sequence that ends later is bad anyway
_WIDE_REACH = 64  # without tables, so that a stop in the far future does not make the units coarse


class Machines:
    """Times are in `unit` ticks.

    `jobs` is (field, 1 + machine, job). The fields are the times, behind the release; with setups, where the
    job's column and its row of them are; and if any job may skip, whether it goes there.
    `first_state` is (field, machine): when the next job arrives, when it entered the stretch of machines that
    share their hours, the last job's row of the setups, and when each copy is free, the first one first.
    """

    def __init__(self, shop: Shop) -> None:
        reach = shop.horizon + 1
        if shop.hours or reach > _NEVER:
            makespan = int(running.finish_times(shop, np.argsort(shop.due)).max())
            reach = (_REACH if shop.hours else _WIDE_REACH) * makespan + 1
        self.unit = -(-reach // (_MOST_MOMENTS if shop.hours else _NEVER))
        self._shop = shop
        self._masked = bool(shop.skips or shop.state or shop.ahead)  # the empty jobs that pad must skip too
        self._setups = None if shop.setups is None else self._scaled(shop.setup_tables)
        self._stops = self._ranked_stops(reach)
        self._hours = _Hours(shop.hours, reach, self.unit) if shop.hours else None
        self.jobs, self.first_state = self._jobs(), self._first_state()

    def _scaled(self, ticks: Ticks) -> Ticks:
        return np.rint(ticks / self.unit).astype(KIND)

    def _jobs(self) -> Ticks:
        shop = self._shop
        fields = [self._scaled(np.vstack([first_arrivals(shop), shop.work]))]
        if self._setups is not None:
            tables = np.arange(-1, shop.m)[:, None] % len(self._setups)
            fields += [shop.families + tables * self._setups.shape[1], shop.setup_rows]
        if self._masked:
            fields.append(np.pad(shop.goes, ((1, 0), (0, 0))))
        return np.array(np.broadcast_arrays(*fields), dtype=KIND)

    def _first_state(self) -> Ticks:
        shop, layout = self._shop, self._shop.layout
        front = running.start(shop)
        free = np.full((shop.m, shop.capacity.max()), _NEVER)
        free[:, :1] = self._scaled(front[layout.free])
        copies = self._scaled(layout.by_copy(front[layout.copy_free])[:, :, 0])
        free[layout.pools] = np.sort(np.where(layout.absent, _NEVER, copies))
        return np.array([*np.zeros((2, shop.m)), np.resize(front[layout.last], shop.m), *free.T], dtype=KIND)

    def _ranked_stops(self, reach: int) -> list[tuple[Ticks, Ticks]]:
        """The begins and ends of each machine's first stop, of its second, and so on, as columns."""
        if not self._shop.stops:
            return []
        spans = self._shop.stops.spans
        machines = spans[:, 0]
        ranks = np.arange(len(spans)) - machines.searchsorted(machines)
        stops = np.zeros((ranks.max() + 1, 2, self._shop.m, 1), dtype=KIND)
        stops[ranks, :, machines, 0] = self._scaled(np.minimum(spans[:, 1:], reach))
        return [(begins, ends) for begins, ends in stops]

    def run(self, state: Ticks, jobs: Ticks) -> None:
        """Take the state over a few diagonals, and turn their times into finishes.

        `state` is (field, machine, sequence), and `jobs` is (field, diagonal, 1 + machine, sequence).
        """
        arrivals, entered, last, *copies = state
        start, spare = aligned((2, *last.shape), KIND)
        for clocks, (work, *fields) in zip(jobs[0], jobs[:, :, 1:].swapaxes(0, 1), strict=True):
            ready, goes = copies[0], fields[-1] if self._masked else None
            if self._setups is not None:
                self._setups.take(np.add(last, fields[0], out=spare), out=start, mode="clip")
                ready = np.add(start, ready, out=start)
                _change(last, fields[1], goes, spare)
            if goes is not None:
                ready = np.multiply(ready, goes, out=start)
            if self._hours:
                self._hours.enter(arrivals, entered)
            np.maximum(ready, arrivals, out=start)
            for begins, ends in self._stops:
                np.subtract(begins, np.add(start, work, out=spare), out=spare)
                spare >>= 31  # all bits are set where the job would end after the stop begins
                spare &= ends
                np.maximum(start, spare if goes is None else spare * goes, out=start)
            work += start
            _change(copies[0], work, goes, spare)
            for sooner, later in pairwise(copies):
                np.minimum(sooner, later, out=spare)
                np.maximum(sooner, later, out=later)
                sooner[:] = spare
            if self._hours:
                self._hours.leave(work, entered)
            arrivals = clocks[:-1]
        state[0] = arrivals


class _Hours:
    """Tables between the shop's time and that of each stretch of machines that share their hours."""

    def __init__(self, hours: OwnTimes, reach: int, unit: int) -> None:
        moments = np.arange(0, reach + unit, unit)
        tables = {
            each: np.rint(np.divide([each.own(moments), each.end(moments)], unit)).astype(KIND)
            for each in set(hours.openings)
            if each
        }
        self._entries = [(at.start, tables[each][0]) for at, each in hours.stretches if each]
        self._exits = [(at.stop - 1, tables[each][1]) for at, each in hours.stretches if each]

    def enter(self, arrivals: Ticks, entered: Ticks) -> None:
        entered[1:] = entered[:-1]
        for machine, table in self._entries:
            moments = entered[machine] = arrivals[machine]
            table.take(moments, out=moments, mode="clip")

    def leave(self, finishes: Ticks, entered: Ticks) -> None:
        """What takes no time does not wait for an opening."""
        for machine, table in self._exits:
            moments = finishes[machine]
            np.maximum(entered[machine], table.take(moments, mode="clip"), out=moments)


def _change(values: Ticks, news: Ticks, goes: Ticks | None, spare: Ticks) -> None:
    """On the machines that the jobs go to."""
    if goes is None:
        values[:] = news
    else:
        values += np.multiply(np.subtract(news, values, out=spare), goes, out=spare)
