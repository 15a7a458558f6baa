"""Everything that belongs to one visitor."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from pages.clock.calendar import Calendar
from pages.state.editor.draft import Typed
from pages.state.settings import Settings
from pages.state.source import Source
from pages.tasks.background import Task
from planifier import InputError, Instance, Result
from planifier.errors import Note
from planifier.examples.built_in import worked_example
from planifier.study.findings import Findings
from planifier.study.plans import Plan
from planifier.what_if.changes import Change, apply_changes

HISTORY_STEPS = 100
_HISTORY_NUMBERS = 4_000_000  # times and schedules over all steps: about 30 MB


@dataclass
class Work:
    """An instance and all that was worked out on it. Another instance starts another `Work`."""

    instance: Instance
    results: dict[str, Result] = field(default_factory=dict)
    skipped: dict[str, Note] = field(default_factory=dict)
    typed: Typed | None = None  # the editor's text, where it says more than the instance
    calendar: Calendar | None = None
    run: Task | None = None
    awaited: frozenset[str] = frozenset()  # the methods of the run that are not collected yet
    prolonged: int = 0  # how often the search was told to go on
    ran_with: Settings | None = None
    unproven: bool = False  # the results come from a file, and their proof is still to be tried again
    answers: dict[str, tuple[object, Task]] = field(default_factory=dict)  # by slot: question, task
    order: tuple[int, ...] | None = None  # the user's own sequence, on the What if page
    mistyped: str | None = None  # a sequence that was refused, which stays in its box
    changes: list[Change] = field(default_factory=list)
    trying: str = ""  # the kind of change on show
    forms: dict[str, dict[str, Any]] = field(default_factory=dict)  # by kind: its widgets
    choices: dict[str, Any] = field(default_factory=dict)  # widgets that make sense for this instance only
    picks: dict[str, Any] = field(default_factory=dict)  # widgets that choose among these results
    # The instance's packed forms, which every click needs.
    link: tuple[object, str | None] | None = None
    squeezed: str | None = None

    @property
    def faults(self) -> list[Note]:
        """Why the table on screen is not `instance`. While there are any, nothing may be solved."""
        return list(self.typed.faults.values()) if self.typed else []

    @property
    def objective(self) -> str | None:
        """What its results minimise, if it has or awaits any."""
        awaited = self.ran_with.objective if self.ran_with else None
        return next((result.objective for result in self.results.values()), awaited)

    def collect(self) -> None:
        """Take in what the run has finished so far."""
        for method, outcome in dict(self.run.outcomes if self.run else {}).items():
            if method in self.awaited and isinstance(outcome, Note):
                self.skipped[method] = outcome
            elif method in self.awaited:
                left = outcome.ended == "stopped" and self.run and self.run.abandoned
                self.results[method] = replace(outcome, ended="abandoned") if left else outcome
            self.awaited = self.awaited - {method}

    def begin(self, run: Task) -> None:
        if self.run:
            self.run.stop()
        self.run, self.awaited = run, frozenset(step.key for step in run.steps)
        self.picks = {}  # the new best plan comes first again

    def stop(self) -> None:
        if self.run:
            self.run.stop()
        for _, task in self.answers.values():
            task.stop()
        self.answers.clear()


@dataclass
class Study:
    plan: Plan
    task: Task
    found: Findings | None = None  # once it has ended


@dataclass
class Workspace:
    language: str = "en"
    work: Work = field(default_factory=lambda: Work(worked_example()))
    past: list[Work] = field(default_factory=list)  # for Undo, the latest last
    future: list[Work] = field(default_factory=list)  # for Redo
    settings: Settings = field(default_factory=Settings)
    source: Source | None = None
    study: Study | None = None
    choices: dict[str, Any] = field(default_factory=dict)  # widgets, kept across pages and languages
    problems: dict[str, Note] = field(default_factory=dict)  # by the place that shows them
    news: list[Note] = field(default_factory=list)  # said once, in passing
    # For each grid: which one in the browser last sent actions, and the last that was carried out.
    edits_done: dict[str, tuple[str, int]] = field(default_factory=dict)
    study_asked: bool = False
    next_page: str | None = None  # a callback cannot change the page itself
    session: str = ""  # the connection that it is shown in
    token: str = field(default_factory=secrets.token_urlsafe)  # known to the visitor's tab alone
    resumed: str = ""  # the token of the work that this carries on from
    opened: tuple[Instance, Settings, Calendar | None] | None = None  # what the link in the address holds

    @property
    def instance(self) -> Instance:
        return self.work.instance

    def load(self, instance: Instance) -> None:
        """Work on another instance. The same one again keeps its results."""
        if instance != self.instance or instance.name != self.instance.name:
            self.switch(Work(instance, calendar=self.work.calendar))
        elif self.work.typed:
            self.switch(replace(self.work, typed=None))
        self.problems.clear()

    def switch(self, work: Work, settings: Settings | None = None) -> None:
        """A step of the history. The oldest steps go when there are too many, or too large ones."""
        self.future.clear()
        self._move(work, self.past)
        self.settings = settings or self.settings
        while len(self.past) > HISTORY_STEPS or (self.past[1:] and _numbers(self.past) > _HISTORY_NUMBERS):
            del self.past[0]

    def undo(self) -> None:
        if self.past:
            self._move(self.past.pop(), self.future)

    def redo(self) -> None:
        if self.future:
            self._move(self.future.pop(), self.past)

    def _move(self, work: Work, pile: list[Work]) -> None:
        if work.instance is not self.instance:
            self.work.stop()
        self.settings = self.settings.carried(self.instance, work.instance)
        if (
            work.objective and work.objective != self.settings.objective
        ):  # results are never shown under another
            self.settings = work.ran_with or self.settings.aimed(work.instance, work.objective)
        pile.append(self.work)
        self.work = work
        self.problems.clear()


def with_scenario(instance: Instance, changes: Sequence[Change]) -> Instance:
    """The changed shop. It has to keep a due date, which the objective may need, now or later."""
    changed = apply_changes(instance, changes)
    if instance.due and not changed.due:
        raise InputError("shop.last_due")
    return changed


def _numbers(history: list[Work]) -> int:
    return sum(work.instance.ticks.size * (2 + len(work.results)) for work in history)
