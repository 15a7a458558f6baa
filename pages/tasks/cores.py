"""Lending the server's idle cores to a search, until other work needs them."""

import math
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_MOST_LENT = 3  # to one search
_BUSY_SECONDS = 30.0  # without lending, once cores were short: in a class the next visitor is never far


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Cores:
    """`demand` says how many processes run or wait to, apart from those on lent cores."""

    def __init__(self, count: int, demand: Callable[[], int]) -> None:
        self._count, self._demand = count, demand
        self._lent = 0
        self._busy_until = -math.inf
        self._lock = threading.Lock()

    @contextmanager
    def loan(self) -> Iterator[tuple[int, Callable[[], bool]]]:
        """How many cores a search may add to its own, and a function that says when it must give them up."""
        with self._lock:
            lent = 0 if time.monotonic() < self._busy_until else min(max(self._idle(), 0), _MOST_LENT)
            self._lent += lent

        def recalled() -> bool:
            nonlocal lent
            with self._lock:
                if self._idle() < 0:
                    self._busy_until = time.monotonic() + _BUSY_SECONDS
                    self._lent -= lent
                    lent = 0
                return not lent

        try:
            yield lent, recalled
        finally:
            with self._lock:
                self._lent -= lent

    def _idle(self) -> int:
        return self._count - self._lent - self._demand()
