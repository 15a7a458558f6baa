"""Running a call in a process of its own, so that a busy search never slows the pages.

A call takes `progress` and `stop`, like `solve` and `run_study`. The worker reads the pickled call from
its input and writes events, then the outcome, to its output. The end of its input means stop, so it also
ends when the server does. (multiprocessing would import Streamlit's script again in each child.)
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import planifier
from planifier import InputError

Call = Callable[..., Any]
_GRACE_SECONDS = 2.0  # after a stop, a call that does not watch for it is ended


def run_apart(call: Call, progress: Callable[[Any], None], stop: Callable[[], bool]) -> Any:
    """What the call returns or refuses; None if it had to be ended."""
    roots = [str(Path(__file__).parents[2]), str(Path(planifier.__file__).parents[1])]
    start = f"import sys; sys.path[:0] = {roots!r}; from {__name__} import serve; serve()"
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [sys.executable, "-P", "-c", start], stdin=pipe, stdout=pipe, env=environment
    ) as child:
        assert child.stdin and child.stdout
        threading.Thread(target=_read, args=(child.stdout, messages), daemon=True).start()
        try:
            _write(child.stdin, call)
            deadline = float("inf")
            while time.monotonic() < deadline:
                if not child.stdin.closed and stop():
                    child.stdin.close()
                    deadline = time.monotonic() + _GRACE_SECONDS
                with suppress(queue.Empty):
                    kind, value = messages.get(timeout=0.05)
                    if kind == "raise":
                        raise value
                    if kind == "return":
                        return value
                    progress(value)
            return None
        finally:
            child.kill()


def serve() -> None:
    """The child's side."""
    if hasattr(os, "nice"):
        os.nice(5)  # pages first
    call, stopped, output = pickle.load(sys.stdin.buffer), threading.Event(), sys.stdout.buffer

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        stopped.set()

    threading.Thread(target=watch, daemon=True).start()
    with suppress(BrokenPipeError, KeyboardInterrupt):  # the server has gone
        try:
            outcome = (
                "return",
                call(progress=lambda event: _write(output, ("event", event)), stop=stopped.is_set),
            )
        except InputError as error:
            outcome = "raise", error
        _write(output, outcome)


def _write(stream: IO[bytes], message: object) -> None:
    pickle.dump(message, stream)
    stream.flush()


def _read(stream: IO[bytes], messages: queue.SimpleQueue[tuple[str, Any]]) -> None:
    with suppress(EOFError, ValueError, OSError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(stream))
    messages.put(("raise", RuntimeError("The worker ended without an answer.")))
