"""What a method gets besides the times: the problem, chance, a clock, and somewhere to report."""

import math
import time
from collections.abc import Callable
from functools import cached_property

import numpy as np

from planifier.arrays import Order, Times
from planifier.shop.model import Shop
from planifier.shop.plans import Plan
from planifier.shop.problem import Problem

_UNSOLVED = 2**127  # above any value, even a weighted sum at the limits


class Run:
    """One run of one method. Values and bounds are those of the problem's objective, in ticks.

    A long method calls `offer` and `raise_bound` as it goes, and returns `order` once `over()`.
    A sequence counts as optimal exactly when `bound` has reached its value.
    """

    def __init__(
        self,
        seed: int = 0,
        time_limit: float = math.inf,
        stop: Callable[[], bool] | None = None,
        on_change: Callable[["Run"], None] | None = None,
        record: bool = False,
        problem: Problem | None = None,
    ) -> None:
        self.started = time.perf_counter()
        self.seed = seed
        self.time_limit = time_limit
        self.workers = 1  # processes that a search may use, this one included
        self.helper = 0  # which of them this is; the caller's is 0
        self.helped_by = 0  # in the caller's: how many of the others are at work
        self.recording = record
        self.steps: list[object] = []
        self.bound = problem.goal.empty if problem else 0
        self.order: Order = np.empty(0, dtype=np.intp)
        self.value = _UNSOLVED
        self.found_after = 0.0  # seconds, when `order` last changed
        self.ended = "finished"  # or "time_limit", or "stopped"
        self._problem = problem
        self._stop = stop
        self._on_change = on_change

    def problem(self, times: Times) -> Problem:
        """The shop and the objective that these times belong to. Times of a method's own are a plain shop."""
        if self._problem and np.array_equal(times, self._problem.shop.times):
            return self._problem
        return Problem(Shop.plain(times))

    @property
    def makespan(self) -> int:
        """`value`, for a method that sees the times alone."""
        return self.value

    @cached_property
    def rng(self) -> np.random.Generator:
        return np.random.default_rng(self.seed)

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def seconds_left(self) -> float:
        return self.time_limit - self.seconds

    @property
    def proven(self) -> bool:
        return self.bound >= self.value

    def stopped(self) -> bool:
        """Whether the caller asked to stop."""
        if self.ended == "finished" and self._stop and self._stop():
            self.ended = "stopped"
        return self.ended == "stopped"

    def over(self) -> bool:
        """Whether time has run out or the caller asked to stop."""
        if not self.stopped() and self.seconds_left <= 0:
            self.ended = "time_limit"
        return self.ended != "finished"

    def offer(self, order: Order | Plan, value: int) -> bool:
        """Keep the order if it is the best so far, and say whether it was. A plan is kept as one array."""
        if int(value) >= self.value:
            return False
        self.order, self.value = np.array(order, dtype=np.intp), int(value)
        self.found_after = self.seconds
        self._report()
        return True

    def raise_bound(self, bound: int) -> None:
        """Note a proof that no order has a value below `bound`."""
        if bound > self.bound:
            self.bound = int(bound)
            self._report()

    def record(self, step: object) -> None:
        if self.recording:
            self.steps.append(step)

    def _report(self) -> None:
        if self._on_change and len(self.order):
            self._on_change(self)
