"""Everything that belongs to one visitor."""

from dataclasses import dataclass, field
from typing import Any

from pages.tasks.background import Task
from planifier import Instance, Reading, Result
from planifier.errors import Note
from planifier.examples import worked_example
from planifier.methods import PAPER_METHODS
from planifier.study.analysis import Table
from planifier.study.plans import Plan
from planifier.what_if.changes import Change

OWN = "own"  # the key of the user's own order among the results
MAX_SEED = 2**32 - 1
TIME_LIMITS = (0.1, 120.0)


@dataclass(frozen=True)
class Settings:
    methods: tuple[str, ...] = PAPER_METHODS
    seed: int = 0
    time_limit: float = 2.0


@dataclass
class Work:
    """An instance and all that was worked out on it. Another instance starts another `Work`."""

    instance: Instance
    results: dict[str, Result] = field(default_factory=dict)
    skipped: dict[str, Note] = field(default_factory=dict)
    run: Task | None = None
    answers: dict[str, tuple[object, Task]] = field(default_factory=dict)  # by slot: question, task
    order: tuple[int, ...] | None = None  # the user's own, on the What if page
    changes: list[Change] = field(default_factory=list)
    choices: dict[str, Any] = field(default_factory=dict)  # widgets that make sense for this instance only
    link: tuple[Settings, str | None] | None = None  # packed once, though the address needs it at every click

    def collect(self) -> None:
        """Take in what the run has finished so far."""
        for method, outcome in dict(self.run.outcomes if self.run else {}).items():
            if isinstance(outcome, Note):
                self.skipped[method] = outcome
            else:
                self.results[method] = outcome

    def stop(self) -> None:
        if self.run:
            self.run.stop()
        for _, task in self.answers.values():
            task.stop()
        self.answers.clear()


@dataclass(frozen=True)
class Source:
    """An uploaded file or pasted table, how the user wants it read, and what it held."""

    data: bytes
    name: str
    jobs_in: str | None = None
    machines: tuple[str, ...] | None = None
    blanks_as_zero: bool = False
    number: int = 0  # which of its instances
    readings: tuple[Reading, ...] = ()


@dataclass
class Study:
    plan: Plan
    task: Task
    table: Table | None = None  # once it has ended


@dataclass
class Workspace:
    language: str = "en"
    work: Work = field(default_factory=lambda: Work(worked_example()))
    previous: Work | None = None  # for Undo
    settings: Settings = field(default_factory=Settings)
    source: Source | None = None
    study: Study | None = None
    choices: dict[str, Any] = field(default_factory=dict)  # widgets, kept across pages and languages
    problems: dict[str, Note] = field(default_factory=dict)  # by the place that shows them

    @property
    def instance(self) -> Instance:
        return self.work.instance

    def load(self, instance: Instance) -> None:
        """Work on another instance. The same one again keeps its results."""
        if instance != self.instance or instance.name != self.instance.name:
            self.switch(Work(instance))
        self.work.choices.pop("editor", None)  # it may hold a bad cell, which loading is a way out of
        self.problems.clear()

    def switch(self, work: Work) -> None:
        self.work.stop()
        self.previous, self.work = self.work, work
        self.problems.clear()

    def undo(self) -> None:
        if self.previous:
            self.switch(self.previous)
