"""One machine with its copies, timed in many orders at once. Arrays are (position, candidate)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.effort import effort
from planifier.search.plans.hours import Hours

_WIDE = 100  # candidates from which a quick call for each position beats a slow one over all positions
_THRIFT = 0.5  # how much of the time that a slower copy wastes counts against it, besides the later end


@dataclass(frozen=True, eq=False)
class Stage:
    """Times are multiples of a power of two that is above any copy's number, which leaves room for it.

    If it has `hours`, all moments here are in its own time.
    """

    times: Ticks  # (copy, job); 0 where `barred`
    barred: Ticks  # (copy, job): a very long time where that copy cannot do the job, else 0
    visitors: Order
    families: Order
    setups: Ticks | None  # (family before, family after), with a last row for a copy's first job
    stops: Ticks | None  # rows of begins and ends, the last of which is never met
    pinned: int  # how many pinned jobs visit. Two may do best to share a copy, and leave another free
    free: Ticks  # by copy: when it can begin
    last: Order  # by copy: the row of `setups` that it begins with
    hours: Hours | None

    @cached_property
    def count(self) -> int:
        return len(self.times)

    @cached_property
    def chooses(self) -> bool:
        """Whether it matters which copy a job takes. If not, the one that is free first is as good as any."""
        differ = self.barred.any() or (self.times != self.times[0]).any()
        pins_choose = self.pinned > 1 or (self.pinned and (self.free != self.free[0]).any())
        return self.count > 1 and bool(differ or self.setups is not None or pins_choose)

    def own(self, moments: Ticks) -> Ticks:
        return self.hours.own(moments) if self.hours else moments

    def left(self, finishes: Ticks, arrivals: Ticks) -> Ticks:
        """Finishes in the shop's time, which the arrivals are in already."""
        return np.maximum(self.hours.end(finishes), arrivals) if self.hours else finishes

    def effort(self, width: int) -> int:
        """That of sorting and timing so many candidates."""
        calls = 9 if self.chooses else 4 if self.count > 1 else min(width / _WIDE, 1)
        calls += 8 * (self.stops is not None) + 5 * (self.chooses and self.setups is not None)
        passed = width * (90 + 120 * bool(self.hours) + 15 * self.count * (1 + 3 * self.chooses))
        return effort(int(25 + calls * len(self.visitors)), passed * len(self.visitors))

    def past_stops(self, starts: Ticks, work: Ticks) -> Ticks:
        if self.stops is None:
            return starts
        begins, ends = self.stops
        if len(begins) == 2:  # one stop needs no search
            return np.maximum(starts, (starts + work > begins[0]) * ends[0])
        while True:
            ahead = ends.searchsorted(starts, "right")
            met = begins.take(ahead) < starts + work
            if not met.any():
                return starts
            starts = np.where(met, ends.take(ahead), starts)

    def in_turn(self, jobs: Order, arrivals: Ticks) -> Ticks:
        """The finishes where there is no copy to choose. They take the place of the arrivals."""
        work = self.times[0].take(jobs, mode="wrap")
        if self.count > 1:
            return self._on_like_copies(work, arrivals)
        gaps, ready = None, self.free[0]
        if self.setups is not None:
            families = self.families.take(jobs)
            ready = ready + self.setups[self.last[0]].take(families[0])
            gaps = self.setups.take(families[:-1] * self.setups.shape[1] + families[1:])
        np.maximum(arrivals[0], ready, out=arrivals[0])
        if self.stops is not None:
            return self._between_stops(work, gaps, arrivals)
        arrivals += work
        if gaps is not None:
            work[1:] += gaps
        if jobs.shape[1] < _WIDE:
            done = work.cumsum(axis=0, dtype=work.dtype)
            arrivals -= done
            return np.maximum.accumulate(arrivals, out=arrivals) + done
        free = arrivals[0]
        for time, finish in zip(work[1:], arrivals[1:], strict=True):
            free = np.maximum(np.add(free, time, time), finish, out=finish)
        return arrivals

    def _between_stops(self, work: Ticks, gaps: Ticks | None, arrivals: Ticks) -> Ticks:
        for at, (time, finish) in enumerate(zip(work, arrivals, strict=True)):
            if at:
                np.maximum(arrivals[at - 1] + (0 if gaps is None else gaps[at - 1]), finish, out=finish)
            np.add(self.past_stops(finish, time), time, finish)
        return arrivals

    def _on_like_copies(self, work: Ticks, arrivals: Ticks) -> Ticks:
        """The copies' free times are kept sorted: the first leaves, and the new finish is merged in."""
        free = np.empty((self.count + 1, work.shape[1]), dtype=work.dtype)
        free[:-1], free[-1] = np.sort(self.free)[:, None], np.iinfo(work.dtype).max
        first, second, earlier, later, spread = free[0], free[1], free[:-1], free[1:], free[1:].copy()
        stops, maximum, minimum = self.stops is not None, np.maximum, np.minimum
        for time, finish in zip(work, arrivals, strict=True):
            maximum(first, finish, out=finish)
            np.add(self.past_stops(finish, time) if stops else finish, time, finish)
            if self.count == 2:
                minimum(second, finish, out=first)
                maximum(second, finish, out=second)
            else:
                spread[:] = finish  # quicker than to broadcast in the next call
                minimum(maximum(earlier, spread, out=spread), later, out=spread)
                earlier[:] = spread
        return arrivals

    def choosing(self, jobs: Order, arrivals: Ticks, wishes: Ticks, firmness: Ticks) -> tuple[Ticks, Ticks]:
        """The finishes and the copies. Each job takes the copy where it ends soonest, but a copy other than
        the one that it wishes for counts as later by the candidate's `firmness`."""
        work = np.empty((len(jobs), self.count, jobs.shape[1]), dtype=arrivals.dtype)
        dislikes, ends = np.empty_like(work), np.empty_like(work)
        for copy in range(self.count):
            ends[:, copy], work[:, copy] = arrivals, self.times[copy].take(jobs, mode="wrap")
            dislikes[:, copy] = (wishes != copy) * firmness + self._dislikes[copy].take(jobs, mode="wrap")
        free, scores, least = np.zeros((3, *work.shape[1:]), dtype=work.dtype)
        free += self.free[:, None]
        chosen, (first, second, *others) = np.empty(free.shape, dtype=bool), scores
        if self.setups is not None:
            size, families = self.setups.shape[1], self.families.take(jobs)
            last = (self.last * size)[:, None].repeat(free.shape[1], axis=1)
        for at, (time, dislike, end, best) in enumerate(zip(work, dislikes, ends, arrivals, strict=True)):
            ready = free if self.setups is None else free + self.setups.take(last + families[at])
            np.maximum(ready, end, out=end)
            np.add(end if self.stops is None else self.past_stops(end, time), time, end)
            np.add(end, dislike, scores)
            np.minimum(first, second, out=best)
            for other in others:
                np.minimum(best, other, out=best)
            least[:] = best
            np.putmask(free, np.equal(scores, least, chosen), end)
            if self.setups is not None:
                np.copyto(last, families[at] * size, where=chosen)
        copies = arrivals & ((1 << (self.count - 1).bit_length()) - 1)
        arrivals -= self._dislikes.take(copies * self.times.shape[1] + jobs, mode="wrap")
        return arrivals - (wishes != copies) * firmness, copies

    @cached_property
    def _dislikes(self) -> Ticks:
        """As (copy, job): what is added to an end when copies are compared. Its low bits name the copy."""
        wasted = (self.times - (self.times + self.barred).min(axis=0)).clip(0)
        numbers, room = np.arange(self.count, dtype=wasted.dtype)[:, None], (self.count - 1).bit_length()
        return self.barred + ((_THRIFT * wasted).astype(wasted.dtype) >> room << room) + numbers
