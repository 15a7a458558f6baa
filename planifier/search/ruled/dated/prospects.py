"""What each job is likely to cost, if it goes now and if it waits.

Both count its own cost and the price of the time that it takes. Times are in mean jobs of the busiest
machine, and the clock tells when the next job would enter the shop. They only steer.
"""

import math
from collections.abc import Generator

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.effort import effort
from planifier.search.ruled.dated import fluid
from planifier.search.ruled.guide import BLOCKING, fitted
from planifier.search.scanning import Scores
from planifier.shop import running
from planifier.shop.problem import Problem

_STRETCHES = 24  # of time, that have a price each
_SMALLEST = 0.02  # no job counts as smaller
_TOO_SOON = np.float32(1e9)  # the cost of a job before its release
_LATE_JOB = 100  # its cost, where they are counted
_LATEST_JOB = 3  # its cost, where only that one counts

# Fitted on generated shops of 300 to 600 jobs, with buffers, setups or no wait.
_WAIT, _WAIT_IF_MAXIMUM = 12, 28  # how long a job that does not go now has to wait, at the least
_LEAST_PRICE = 0.4
_LEEWAY = 1.0  # around its due date, over which a job's cost is rounded off
_STRETCH_LEEWAY = 0.3  # the same for the prices, in stretches
_REACH = 0.5  # roots of the number of jobs: how far below the maximum lateness a job starts to pay
_LEARNING = 0.85  # how far a pass's pace changes that of the next
# The power of its load by which a machine counts, and the time that a job takes for each unit of its work.
_BLOCKED, _BUFFERED = (1.5, 1.15), (6, 1.06)


class Prospects:
    """A pass calls `plan`, then `at` and `costs` on each level, and `learn` at its end."""

    def __init__(self, problem: Problem) -> None:
        shop, goal = problem.shop, problem.goal
        self._goal = goal
        self._wait = _WAIT_IF_MAXIMUM if goal.is_maximum else _WAIT
        power, self._pace = _BLOCKED if fitted(shop) is BLOCKING else _BUFFERED
        times = shop.times / shop.capacity
        means = times.mean(axis=0)
        self.unit = float(means.max())
        self._shares = (means / self.unit) ** power
        self._shares /= self._shares.sum()
        self._route = float((self._shares * shop.times.mean(axis=0).cumsum()).sum()) - self.unit
        work = (times * self._shares).sum(axis=1)
        self._work = self._scaled(work * self.unit / work.mean()).clip(_SMALLEST)
        self._totals = self._scaled(shop.totals)
        self._releases = None if shop.release is None else self._scaled(shop.release)
        self._start = max(self.clock(running.start(shop)), 0)

        due = shop.due if goal.needs_due else np.zeros_like(shop.due)
        due = due - due.min() if goal.is_maximum else due
        self._due = self._scaled(due.clip(-shop.horizon, 2 * shop.horizon) + 1 / 2)  # on the dot is not late
        weights = shop.weights if goal.weighted else np.ones(shop.n)
        self._weights = (weights / weights.mean()).astype(np.float32)

    def _scaled(self, ticks: Ticks) -> Scores:
        return (ticks / self.unit).astype(np.float32)

    def clock(self, fronts: running.Fronts) -> float:
        """When a job would enter the shop behind the first front."""
        return (float((fronts[: len(self._shares), 0] * self._shares).sum()) - self._route) / self.unit

    def plan(self) -> Generator[int, None, None]:
        """Price the time, and fill the tables as (moment, job)."""
        n, sizes = len(self._work), self._work * np.float32(self._pace)
        self._span = _last_end(sizes, self._start, self._releases) - self._start
        if self._goal.is_maximum:
            self._latest = self._least_lateness(sizes)
        length = self._span / _STRETCHES
        middles = (self._start + length * (np.arange(_STRETCHES) + 0.5)).astype(np.float32)
        costs = self._table(middles, length / 2, _STRETCH_LEEWAY * length)
        prices = yield from fluid.prices(costs, sizes, length, _LEAST_PRICE)

        self._step = self._span / n
        moments = self._start + self._step * np.arange(n + 1, dtype=np.float32)
        self._sizes, self._prices = sizes, np.interp(moments, middles, prices).astype(np.float32)
        self._going = self._table(moments, self._step, _LEEWAY) + self._prices[:, None] * sizes
        yield effort(calls=30, passed=60 * self._going.nbytes)
        self._waiting = np.minimum.accumulate(self._going[::-1])[::-1]
        yield effort(calls=2, passed=15 * self._going.nbytes)

    def learn(self, fronts: running.Fronts) -> None:
        """Correct the pace by the front behind all jobs."""
        taken = max(self.clock(fronts) - self._start, 1)
        self._pace *= (taken / self._span) ** _LEARNING

    def at(self, fronts: running.Fronts) -> tuple[Scores, Scores, float]:
        """What each job costs beside its time, going now and waiting; and the price of that time."""
        now = self.clock(fronts) - self._start
        row, later = (self._row(each) for each in (now, now + self._wait))
        time = self._prices[row] * self._sizes
        return self._going[row] - time, self._waiting[later] - time, float(self._prices[row])

    def costs(self, jobs: Order, ends: Ticks) -> Scores:
        """Of jobs that leave the shop at these ticks."""
        return self._weights[jobs] * self._cost(self._scaled(ends) - self._due[jobs], 0)

    def _row(self, time: float) -> int:
        return min(max(round(time / self._step), 0), len(self._prices) - 1)

    def _table(self, moments: Scores, margin: float, leeway: float) -> Scores:
        """Each job's own cost if it enters at each moment, which may be `margin` before its release."""
        costs = self._weights * self._cost(moments[:, None] + (self._totals - self._due), leeway)
        if self._releases is not None:
            costs += _TOO_SOON * (moments[:, None] + margin < self._releases)
        return costs

    def _cost(self, lateness: Scores, leeway: float) -> Scores:
        if self._goal.is_maximum:  # a smooth stand-in, in which the latest jobs pay most
            reach = _REACH * math.sqrt(len(self._work))
            return _LATEST_JOB * np.maximum((lateness - self._latest) / reach + 1, 0) ** 2
        rounded = np.sqrt(lateness**2 + leeway**2)
        if self._goal.is_count:
            return (_LATE_JOB / 2) * (1 + lateness / (rounded + 1e-9))
        return (lateness + rounded) / 2

    def _least_lateness(self, sizes: Scores) -> float:
        """About the best maximum: that of the order of due dates."""
        by_date = self._due.argsort(kind="stable")
        entries = np.empty_like(sizes)
        entries[by_date] = self._start + sizes[by_date].cumsum()
        if self._releases is not None:
            entries = np.maximum(entries, self._releases)
        return float((entries + self._totals - self._due).max())


def _last_end(sizes: Scores, start: float, releases: Scores | None) -> float:
    """On one machine that takes the jobs as they come."""
    if releases is None:
        return start + float(sizes.sum())
    latest_first = (-releases).argsort(kind="stable")
    return float((np.maximum(releases[latest_first], start) + sizes[latest_first].cumsum()).max())
