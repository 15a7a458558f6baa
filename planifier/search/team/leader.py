"""The caller's side: starting helpers, sharing the best sequence and bound with them, and ending them.

A helper is a new interpreter. multiprocessing would run the caller's script again, or fork its threads.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from queue import SimpleQueue

from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.team.helper import Brief, Line, Portfolio, write
from planifier.shop.problem import Problem

_LEAST_SECONDS = 0.4  # in a shorter run a helper would do little but start
# Ctrl+C is for the caller. The package is left bare, as its interface would double the time to start.
_START = """
import signal, sys, types
signal.signal(signal.SIGINT, signal.SIG_IGN)
number, folder, *sys.path[:] = sys.argv[1:]
sys.modules["planifier"] = types.ModuleType("planifier")
sys.modules["planifier"].__path__ = [folder]
from planifier.search.team.helper import serve
serve(int(number))
"""

# Whoever lends the cores may set this. Once it gives False, a run ends its helpers and goes on alone.
cores_are_free: ContextVar[Callable[[], bool]] = ContextVar("cores_are_free", default=lambda: True)


class Helper:
    def __init__(self, brief: bytes, number: int) -> None:
        paths = [str(each) for each in (Path(__file__).parents[2], *sys.path) if each]
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, str(number), *paths],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        assert self.process.stdout
        self._outbox: SimpleQueue[bytes] = SimpleQueue()
        self._outbox.put(brief)
        self.line = Line(self.process.stdout, self._outbox.put, self.process.stdout.close)
        threading.Thread(target=self._write, daemon=True).start()

    def end(self) -> None:
        self.process.kill()
        self._outbox.put(b"")
        self.process.wait()

    def _write(self) -> None:
        """In a thread, as a helper reads nothing while it starts."""
        assert self.process.stdin
        with suppress(OSError), self.process.stdin as pipe:
            while data := self._outbox.get():
                write(pipe, data)


@contextmanager
def team(portfolio: Portfolio, problem: Problem, run: Run) -> Iterator[Callable[[Search], Search]]:
    """Start `run.workers` - 1 helpers on the portfolio. Gives a function that joins a search to them.

    They wait until that search first pauses, so the quick methods can run while they start.
    """
    helpers: list[Helper] = []
    try:
        if run.workers > 1 and run.seconds_left >= _LEAST_SECONDS and cores_are_free.get()():
            _hire(helpers, Brief(portfolio, problem, run.seed, time.time() + run.seconds_left), run.workers)
        yield lambda search: _together(search, helpers, run) if helpers else search
    finally:
        _dismiss(helpers, run)


def _hire(helpers: list[Helper], brief: Brief, workers: int) -> None:
    data = pickle.dumps(brief)
    try:
        if getattr(sys, "frozen", False) or not sys.executable:
            raise OSError("this program has no Python interpreter to start")
        for number in range(1, workers):
            helpers.append(Helper(data, number))
    except OSError as error:
        message = f"Searching with {1 + len(helpers)} of {workers} workers: {error}"
        warnings.warn(message, RuntimeWarning, stacklevel=2)


def _together(search: Search, helpers: list[Helper], run: Run) -> Search:
    free = cores_are_free.get()
    for spent in search:
        for helper in helpers:
            helper.line.exchange(run)
        run.helped_by = sum(helper.line.is_live for helper in helpers)
        if not free():
            _dismiss(helpers, run)
        yield spent


def _dismiss(helpers: list[Helper], run: Run) -> None:
    run.helped_by = 0
    while helpers:
        helpers.pop().end()
