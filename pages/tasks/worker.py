"""Running a call in another process, so that a busy search never slows the pages.

A call takes `progress` and `stop`, like `solve` and `run_study`. A worker reads pickled calls from its input
("stop" and "alone" are about the current one), and writes events and then the outcome to its output. It ends
with its input, so it never outlives the server. (multiprocessing would import Streamlit's script again.)
"""

import math
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any

import planifier
from planifier import InputError
from planifier.search.team.leader import cores_are_free

Call = Callable[..., Any]
_GRACE_SECONDS = 2.0  # after a stop, a call that does not watch for it is ended
# A longer call leaves a large heap behind, which only ending the worker gives back. A short search does not.
_RETIRE_SECONDS = 5.0
_BROKEN = (EOFError, OSError, ValueError, pickle.UnpicklingError)


class _Worker:
    def __init__(self) -> None:
        roots = [str(Path(__file__).parents[2]), str(Path(planifier.__file__).parents[1])]
        start = f"import sys; sys.path[:0] = {roots!r}; from {__name__} import serve; serve()"
        environment, pipe = os.environ | {"OPENBLAS_NUM_THREADS": "1"}, subprocess.PIPE
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", start],
            stdin=pipe,
            stdout=pipe,
            env=environment,
            creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),  # Windows has no `nice`
        )
        self.messages: SimpleQueue[tuple[str, Any]] = SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, call: Call | str) -> None:
        assert self.process.stdin
        _write(self.process.stdin, call)

    def _listen(self) -> None:
        with suppress(*_BROKEN), self.process:
            while self.process.stdout:
                self.messages.put(pickle.load(self.process.stdout))
        self.messages.put(("raise", RuntimeError("The worker ended without an answer.")))


# Starting Python costs more than most searches, so workers are used again. The lanes bound their number.
_idle: SimpleQueue[_Worker] = SimpleQueue()


def run_apart(
    call: Call,
    progress: Callable[[Any], None],
    stop: Callable[[], bool],
    alone: Callable[[], bool] | None = None,
) -> Any:
    """What the call returns or refuses; None if it had to be ended. Once `alone`, its helpers end."""
    worker, deadline, kind = _take_worker(), math.inf, "event"
    value: Any = None
    started = time.monotonic()
    try:
        worker.send(call)
        while kind == "event" and time.monotonic() < deadline:
            if deadline == math.inf and stop():
                worker.send("stop")
                deadline = time.monotonic() + _GRACE_SECONDS
            if alone and alone():
                alone = None
                with suppress(*_BROKEN):  # the listener reports a worker that has died
                    worker.send("alone")
            with suppress(Empty):
                kind, value = worker.messages.get(timeout=0.05)
                if kind == "event":
                    progress(value)
    finally:
        if kind == "event" or time.monotonic() - started > _RETIRE_SECONDS:
            worker.process.kill()
        else:
            _idle.put(worker)
    if kind == "raise":
        raise value
    return value if kind == "return" else None


def serve() -> None:
    """The worker's side."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server
    if hasattr(os, "nice"):
        os.nice(5)  # pages first
    told: set[str] = set()
    with suppress(*_BROKEN):
        while True:
            if isinstance(call := pickle.load(sys.stdin.buffer), str):
                told.add(call)
            else:
                told = set()
                threading.Thread(target=_answer, args=(call, told), daemon=True).start()
    os._exit(0)


def _answer(call: Call, told: set[str]) -> None:
    output = sys.stdout.buffer
    cores_are_free.set(lambda: "alone" not in told)
    try:
        value = call(progress=lambda event: _write(output, ("event", event)), stop=lambda: "stop" in told)
        outcome = "return", value
    except InputError as error:
        outcome = "raise", error
    except Exception:
        outcome = "raise", RuntimeError(traceback.format_exc())
    with suppress(OSError):  # the server has gone
        _write(output, outcome)


def _take_worker() -> _Worker:
    with suppress(Empty):
        while (worker := _idle.get_nowait()).process.poll() is not None:
            pass
        return worker
    return _Worker()


def _write(stream: IO[bytes], message: object) -> None:
    stream.write(pickle.dumps(message))
    stream.flush()
