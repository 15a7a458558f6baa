"""Work that outlives a click, shared fairly among all the visitors of one server."""

import logging
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from pages.tasks.cores import Cores, usable_cores
from pages.tasks.worker import Call, run_apart
from planifier.errors import InputError, Note

# Seconds without the visitor. The first outlasts any search. The second, when others wait, a refresh.
ABANDONED_AFTER, ABANDONED_WHEN_BUSY = 150.0, 4.0
_FAILED = Note("work.failed")


class Lane:
    """A first-come queue, of which the first `slots` tasks run."""

    def __init__(self, slots: int, apart: bool) -> None:
        self.slots = slots
        self.apart = apart  # in a process of its own, not in the task's thread
        self._line: list[Task] = []
        self._changed = threading.Condition()

    def place(self, task: "Task") -> int:
        """1 for the next to start; 0 if the task is not waiting here."""
        with self._changed:
            return max(self._line.index(task) - self.slots + 1, 0) if task in self._line else 0

    @property
    def length(self) -> int:
        """The tasks that run or wait."""
        return len(self._line)

    @property
    def crowded(self) -> bool:
        return self.length > self.slots

    @contextmanager
    def turn(self, task: "Task") -> Iterator[None]:
        """Wait until it is the task's turn, or the task is stopped."""
        with self._changed:
            self._line.append(task)
            while self.place(task) and not task.stopped():
                self._changed.wait(0.2)
        try:
            yield
        finally:
            with self._changed:
                self._line.remove(task)
                self._changed.notify_all()


# Separate lanes, so that quick work never waits behind long work.
_CORES = usable_cores()
LANES = {
    "instant": Lane(2, apart=False),
    "short": Lane(min(max(2, _CORES - 1), 8), apart=True),
    "long": Lane(min(max(2, _CORES // 2), 4), apart=True),
}
CORES = Cores(_CORES, lambda: sum(lane.length for lane in LANES.values() if lane.apart))


class Step(NamedTuple):
    key: str
    call: Call
    lane: str
    limit: float = 0.0  # the most seconds that it takes, if known: for a progress bar
    rescue: Callable[[Any], Any] | None = None  # an outcome from its last event, should it end without one
    takes_workers: bool = False  # whether the call has `workers`, as `solve` has


class Task:
    """Steps that run one after another in a thread, which makes no Streamlit call.

    `outcomes` gets each step's value, or a `Note` on why it has none. `present` says whether the
    visitor is still there.
    """

    def __init__(self, steps: Sequence[Step], present: Callable[[], bool] = lambda: True) -> None:
        self.steps = steps
        self.outcomes: dict[str, Any] = {}
        self.events: dict[str, list[Any]] = {step.key: [] for step in steps}
        self.abandoned = False
        self._present = present
        self._seen = time.monotonic()
        self._began: float | None = None
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    @property
    def current(self) -> Step | None:
        """The step that is running or waiting; None once all are over."""
        return next((step for step in self.steps if step.key not in self.outcomes), None)

    @property
    def place(self) -> int:
        step = self.current
        return LANES[step.lane].place(self) if step else 0

    @property
    def seconds(self) -> float:
        """How long the current step has been running."""
        began = self._began
        return time.monotonic() - began if began else 0.0

    def wait(self, seconds: float) -> None:
        self._thread.join(seconds)

    def stop(self) -> None:
        self._stop.set()

    def stopped(self) -> bool:
        if self._present():
            self._seen = time.monotonic()
        elif not self._stop.is_set():
            step = self.current
            crowded = step and LANES[step.lane].crowded
            if time.monotonic() - self._seen > (ABANDONED_WHEN_BUSY if crowded else ABANDONED_AFTER):
                self.abandoned = True
                self.stop()
        return self._stop.is_set()

    def _work(self) -> None:
        for step in self.steps:
            with LANES[step.lane].turn(self):
                outcome = None if self.stopped() else self._run(step)
            self._began = None
            if outcome is None or outcome is _FAILED:
                events = self.events[step.key]
                why = outcome or Note("work.abandoned" if self.abandoned else "work.stopped")
                outcome = step.rescue(events[-1]) if step.rescue and events else why
            self.outcomes[step.key] = outcome

    def _run(self, step: Step) -> Any:
        self._began, progress = time.monotonic(), self.events[step.key].append
        try:
            if step.takes_workers:
                with CORES.loan() as (lent, recalled):
                    return run_apart(partial(step.call, workers=1 + lent), progress, self.stopped, recalled)
            if LANES[step.lane].apart:
                return run_apart(step.call, progress, self.stopped)
            return step.call(progress=progress, stop=self.stopped)
        except InputError as error:
            return error.note
        except Exception:  # one failure must not take the other steps, or the page, with it
            logging.getLogger(__name__).exception("Step %s failed", step.key)
            return _FAILED
