"""What a method gets besides the times: chance, a clock, and somewhere to report."""

import math
import time
from collections.abc import Callable
from functools import cached_property

import numpy as np

from planifier.instance import Order


class Run:
    """One run of one method. Makespans and bounds are in ticks.

    A long method calls `offer` and `raise_bound` as it goes, and returns `order` once `over()`.
    A sequence counts as optimal exactly when `bound` has reached its makespan.
    """

    def __init__(
        self,
        seed: int = 0,
        time_limit: float = math.inf,
        stop: Callable[[], bool] | None = None,
        on_change: Callable[["Run"], None] | None = None,
        record: bool = False,
    ) -> None:
        self.started = time.perf_counter()
        self.seed = seed
        self.time_limit = time_limit
        self.recording = record
        self.steps: list[object] = []
        self.bound = 0
        self.order: Order = np.empty(0, dtype=np.intp)
        self.makespan = int(np.iinfo(np.int64).max)
        self.ended = "finished"  # or "time_limit", or "stopped"
        self._stop = stop
        self._on_change = on_change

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
        return self.bound >= self.makespan

    def over(self) -> bool:
        """Whether time has run out or the caller asked to stop."""
        if self.ended == "finished":
            if self._stop and self._stop():
                self.ended = "stopped"
            elif self.seconds_left <= 0:
                self.ended = "time_limit"
        return self.ended != "finished"

    def offer(self, order: Order, makespan: int) -> bool:
        """Keep the order if it is the best so far, and say whether it was."""
        if makespan >= self.makespan:
            return False
        self.order, self.makespan = np.array(order, dtype=np.intp), int(makespan)
        self._report()
        return True

    def raise_bound(self, bound: int) -> None:
        """Note a proof that no order is shorter than `bound`."""
        if bound > self.bound:
            self.bound = int(bound)
            self._report()

    def record(self, step: object) -> None:
        if self.recording:
            self.steps.append(step)

    def _report(self) -> None:
        if self._on_change and len(self.order):
            self._on_change(self)
