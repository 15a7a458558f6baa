"""A helper's side: it reads a brief and then news from its input, and writes news to its output.

It ends with its input, so it does not outlive the process that started it, however that one ends.
"""

import os
import pickle
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import IO, NamedTuple

import numpy as np

from planifier.arrays import Order
from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.shop.problem import Problem

_BROKEN = (EOFError, OSError, pickle.UnpicklingError)  # what a closed pipe raises

Portfolio = Callable[[Problem, Run], Search]  # it travels by name, so it must be a module's own function


class Brief(NamedTuple):
    portfolio: Portfolio
    problem: Problem
    seed: int
    deadline: float  # by `time.time`, the one clock that all processes share


class News(NamedTuple):
    order: Order
    value: int
    bound: int


class Line:
    """One end of a pair of pipes. A thread reads, so that the other end never waits to write."""

    def __init__(self, source: IO[bytes], send: Callable[[bytes], object], at_end: Callable[[], object]):
        self.is_live = False  # from the first news until the other end closes
        self._send = send
        self._heard: deque[News] = deque(maxlen=1)  # the latest says all
        self._shared: tuple[int, int] | None = None
        threading.Thread(target=self._listen, args=(source, at_end), daemon=True).start()

    def exchange(self, run: Run) -> None:
        """Take what the other end has found, and tell it what it does not know."""
        if self._heard:
            news = self._heard.pop()
            run.offer(news.order, news.value)
            run.raise_bound(news.bound)
            self._shared = self._shared and (news.value, news.bound)
        if len(run.order) and self._shared != (run.value, run.bound):
            self._shared = run.value, run.bound
            self._send(pickle.dumps(News(run.order, run.value, run.bound)))

    def _listen(self, source: IO[bytes], at_end: Callable[[], object]) -> None:
        with suppress(*_BROKEN):
            while True:
                self._heard.append(pickle.load(source))
                self.is_live = True
        self.is_live = False
        at_end()


def write(stream: IO[bytes], data: bytes) -> None:
    stream.write(data)
    stream.flush()


def serve(number: int) -> None:
    with suppress(*_BROKEN):
        _help(pickle.load(sys.stdin.buffer), number)
    os._exit(0)


def _help(brief: Brief, number: int) -> None:
    seed = int(np.random.default_rng([brief.seed, number]).integers(2**32))
    run = Run(seed, brief.deadline - time.time(), problem=brief.problem)
    run.helper = number
    # Buffers of its own: with PYTHONUNBUFFERED, a write to `sys.stdout` may stop half way.
    output = os.fdopen(sys.stdout.fileno(), "wb", closefd=False)
    line = Line(sys.stdin.buffer, lambda data: write(output, data), lambda: os._exit(0))
    while not len(run.order):
        time.sleep(0.001)
        line.exchange(run)
    parent = os.getppid()  # a fork of the parent would keep the input open
    for _ in brief.portfolio(brief.problem, run):
        line.exchange(run)
        if run.proven or run.over() or os.getppid() != parent:
            break
    line.exchange(run)
