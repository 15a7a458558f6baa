"""What each job is likely to cost, if it goes now and if it waits.

Both count its own cost and the price of the time that it takes, in the clock's units. They only steer.
"""

import math
from collections.abc import Generator

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.effort import effort
from planifier.search.ruled.dated import fluid
from planifier.search.ruled.dated.clock import Clock
from planifier.search.scanning import Scores
from planifier.shop import running
from planifier.shop.problem import Problem

_STRETCHES = 24  # of time, that have a price each
_TOO_SOON = np.float32(1e9)  # the cost of a job before its release
_LATE_JOB = 100  # its cost, where they are counted
_LATEST_JOB = 3  # its cost, where only that one counts

# Fitted on generated shops of 300 to 600 jobs, with buffers, setups or no wait.
_WAIT, _WAIT_IF_MAXIMUM = 12, 28  # how long a job that does not go now has to wait, at the least
_LEAST_PRICE = 0.4
_LEEWAY = 1.0  # around its due date, over which a job's cost is rounded off
_STRETCH_LEEWAY = 0.3  # the same for the prices, in stretches
_REACH = 0.5  # roots of the number of jobs: how far below the maximum lateness a job starts to pay


class Prospects:
    """For one pass, at the clock's present pace. `plan` comes first."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        shop, goal = problem.shop, problem.goal
        self._clock, self._goal, self._sizes = clock, goal, clock.sizes
        self._wait = _WAIT_IF_MAXIMUM if goal.is_maximum else _WAIT
        self._step = clock.span / shop.n
        self._totals = (shop.totals / clock.unit).astype(np.float32)
        weights = shop.weights if goal.weighted else np.ones(shop.n)
        self._weights = (weights / weights.mean()).astype(np.float32)
        due = shop.due if goal.needs_due else np.zeros_like(shop.due)
        due = due - due.min() if goal.is_maximum else due
        self._due = clock.moments(due.clip(-shop.horizon, 2 * shop.horizon) + 1 / 2)  # on the dot is not late
        self._latest = self._least_lateness()

    def plan(self) -> Generator[int, None, None]:
        """Price the time, and fill the tables as (moment, job)."""
        length = self._clock.span / _STRETCHES
        middles = ((np.arange(_STRETCHES) + 0.5) * length).astype(np.float32)
        costs = self._table(middles, length / 2, _STRETCH_LEEWAY * length)
        prices = yield from fluid.prices(costs, self._sizes, length, _LEAST_PRICE)

        moments = (np.arange(len(self._sizes) + 1) * self._step).astype(np.float32)
        self._prices = np.interp(moments, middles, prices).astype(np.float32)
        self._going = self._table(moments, self._step, _LEEWAY) + self._prices[:, None] * self._sizes
        yield effort(calls=30, passed=60 * self._going.nbytes)
        self._waiting = np.minimum.accumulate(self._going[::-1])[::-1]
        yield effort(calls=2, passed=15 * self._going.nbytes)

    def at(self, fronts: running.Fronts) -> tuple[Scores, Scores, float]:
        """What each job costs beside its time, going now and waiting; and the price of that time."""
        now = self._clock.now(fronts)
        row, later = self._row(now), self._row(now + self._wait)
        time = self._prices[row] * self._sizes
        return self._going[row] - time, self._waiting[later] - time, float(self._prices[row])

    def costs(self, jobs: Order, ends: Ticks) -> Scores:
        """Of jobs that leave the shop at these ticks."""
        return self._weights[jobs] * self._cost(self._clock.moments(ends) - self._due[jobs], 0)

    def _row(self, moment: float) -> int:
        return min(max(round(moment / self._step), 0), len(self._prices) - 1)

    def _table(self, moments: Scores, margin: float, leeway: float) -> Scores:
        """Each job's own cost if it enters at each moment, which may be `margin` before its release."""
        costs = self._weights * self._cost(moments[:, None] + (self._totals - self._due), leeway)
        return costs + _TOO_SOON * (moments[:, None] + margin < self._clock.releases)

    def _cost(self, lateness: Scores, leeway: float) -> Scores:
        if self._goal.is_maximum:  # a smooth stand-in, in which the latest jobs pay most
            reach = _REACH * math.sqrt(len(self._sizes))
            return _LATEST_JOB * np.maximum((lateness - self._latest) / reach + 1, 0) ** 2
        rounded = np.sqrt(lateness**2 + leeway**2)
        if self._goal.is_count:
            return (_LATE_JOB / 2) * (1 + lateness / (rounded + 1e-9))
        return (lateness + rounded) / 2

    def _least_lateness(self) -> float:
        """About the best maximum: that of the order of due dates."""
        by_date = self._due.argsort(kind="stable")
        entries = np.empty_like(self._sizes)
        entries[by_date] = self._sizes[by_date].cumsum()
        return float((np.maximum(entries, self._clock.releases) + self._totals - self._due).max())
