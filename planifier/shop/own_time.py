"""A machine that is closed at times counts in a time of its own, which stands still meanwhile.

In that time it is like any other machine, and work that pauses is just work. So only what passes from one
machine to the next has to be converted. Before time 0 all times agree.
"""

from itertools import groupby
from typing import Any

import numpy as np

from planifier.arrays import Ticks, Times

_PAST = -(2**61)


class Opening:
    """`spans` has rows (from, to) in the shop's time. From `settled` on, each `period` is like the first."""

    def __init__(self, spans: Times, settled: int, period: int) -> None:
        self.spans, self.settled, self.period = spans, settled, period
        lengths = spans[:, 1] - spans[:, 0]
        self._begins, self._lengths = np.append(_PAST, spans[:, 0]), np.append(-_PAST, lengths)
        self._worked = np.append(_PAST, lengths.cumsum() - lengths)  # before each span
        self._own_settled = int(self._within(np.array(settled)))
        self.own_period = int(lengths.sum()) - self._own_settled

    def own(self, moments: Any) -> Times:
        """How long the machine has been open by then."""
        periods = np.maximum(np.subtract(moments, self.settled, dtype=np.int64), 0) // self.period
        return self._within(moments - periods * self.period) + periods * self.own_period

    def _within(self, moments: Times) -> Times:
        span = self._begins.searchsorted(moments, "right") - 1
        return self._worked[span] + np.minimum(moments - self._begins[span], self._lengths[span])

    def start(self, own: Any) -> Times:
        """When work starts at that time of its own: after a pause, not before it."""
        periods = np.maximum(np.subtract(own, self._own_settled, dtype=np.int64), 0) // self.own_period
        rest = own - periods * self.own_period
        span = self._worked.searchsorted(rest, "right") - 1
        return self._begins[span] + (rest - self._worked[span]) + periods * self.period

    def end(self, own: Any) -> Times:
        return self.start(own - 1) + 1

    def spans_until(self, moment: int) -> Times:
        """Written out for whole periods, at least that far."""
        periods = max(-((self.settled - moment) // self.period), 0) + 1
        repeated = np.maximum(self.spans[self.spans[:, 1] > self.settled], self.settled)
        later = repeated + self.period * np.arange(1, periods)[:, None, None]
        return np.vstack([self.spans, later.reshape(-1, 2)])

    def closed_until(self, moment: int) -> Times:
        """The gaps between its spans, as rows (from, to)."""
        spans = self.spans if self.period == self.own_period else self.spans_until(moment)
        gaps = np.append(0, spans)[:-1].reshape(-1, 2)
        if self.period != self.own_period:
            gaps = np.vstack([gaps, [spans[-1, 1], max(moment, spans[-1, 1])]])
        gaps = np.minimum(gaps, moment)
        return gaps[gaps[:, 0] < gaps[:, 1]]

    def without(self, pauses: Times) -> "Opening":
        """Closed during these spans too."""
        spans = self.spans_until(int(pauses.max()))
        settled = self.settled + max(-((self.settled - int(pauses.max())) // self.period), 0) * self.period
        edges = np.union1d(spans, pauses)

        def covered(by: Times) -> Any:
            return np.sort(by[:, 0]).searchsorted(edges, "right") > np.sort(by[:, 1]).searchsorted(
                edges, "right"
            )

        is_open = np.flatnonzero(covered(spans) & ~covered(pauses))
        return Opening(np.column_stack([edges[is_open], edges[is_open + 1]]), settled, self.period)

    @staticmethod
    def always(until: int) -> "Opening":
        return Opening(np.array([[0, until + 1]]), until, 1)


class OwnTimes:
    """An opening for each machine, or None for one that never closes."""

    def __init__(self, openings: list[Opening | None]) -> None:
        self.openings = openings
        # Neighbours with one opening share their time, so work passes between them as it is.
        runs = [
            (opening, list(machines))
            for opening, machines in groupby(range(len(openings)), openings.__getitem__)
        ]
        self.stretches = [(slice(machines[0], machines[-1] + 1), opening) for opening, machines in runs]

    def own(self, moments: Ticks) -> Times:
        """These three take and give a row for each machine."""
        return np.concatenate([each.own(moments[at]) if each else moments[at] for at, each in self.stretches])

    def start(self, own: Ticks) -> Times:
        return np.concatenate([each.start(own[at]) if each else own[at] for at, each in self.stretches])

    def end(self, own: Ticks) -> Times:
        return np.concatenate([each.end(own[at]) if each else own[at] for at, each in self.stretches])

    def longest(self, work: int, waits: int) -> int:
        """By when so much work is done at the latest, if it has to wait so often for a machine to open."""
        closing = [each for each in self.openings if each]
        slowest = max(-(-work * each.period // each.own_period) for each in closing)
        longest_wait = 2 * max(each.period for each in closing)
        return max(each.settled for each in closing) + slowest + (waits + 1) * longest_wait
