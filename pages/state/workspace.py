"""Everything that belongs to one visitor."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from pages.state.document import Document
from pages.state.found import Found
from pages.state.settings import Settings
from pages.state.source import Source
from pages.tasks.background import Task
from planifier import Instance
from planifier.errors import Note
from planifier.examples.built_in import worked_example
from planifier.study.findings import Findings
from planifier.study.plans import Plan

SAVED_PLAN = "saved_plan"  # among the picks: the plan that was on show when the workspace was saved
HISTORY_STEPS = 100
_HISTORY_NUMBERS = 4_000_000  # times and schedules over all steps: about 30 MB


@dataclass
class View:
    """What is on show of one instance."""

    choices: dict[str, Any] = field(default_factory=dict)  # widgets that make sense for this instance only
    picks: dict[str, Any] = field(default_factory=dict)  # widgets that choose among its results
    trying: str = ""  # the kind of change on show
    forms: dict[str, dict[str, Any]] = field(default_factory=dict)  # by kind: its widgets
    mistyped: str | None = None  # a sequence that was refused, which stays in its box


class Work(NamedTuple):
    """A step of the history."""

    document: Document
    found: Found
    view: View

    @staticmethod
    def on(document: Document) -> "Work":
        return Work(document, Found(document.instance), View())


class Notice(NamedTuple):
    """What the last action did besides the obvious. `instead` is a button that does it another way."""

    notes: list[Note]
    undo: bool = False
    instead: tuple[str, Callable[[], None]] | None = None


@dataclass
class Study:
    plan: Plan
    task: Task
    found: Findings | None = None  # once it has ended


@dataclass
class Workspace:
    language: str = "en"
    work: Work = field(default_factory=lambda: Work.on(Document(worked_example())))
    past: list[Work] = field(default_factory=list)  # for Undo, the latest last
    future: list[Work] = field(default_factory=list)  # for Redo
    settings: Settings = field(default_factory=Settings)
    source: Source | None = None
    study: Study | None = None
    choices: dict[str, Any] = field(default_factory=dict)  # widgets, kept across pages and languages
    problems: dict[str, Note] = field(default_factory=dict)  # by the place that shows them
    notice: Notice | None = None
    # For each grid: which one in the browser last sent actions, and the last that was carried out.
    edits_done: dict[str, tuple[str, int]] = field(default_factory=dict)
    study_asked: bool = False
    page: str = ""  # on show
    next_page: str | None = None  # a callback cannot change the page itself
    session: str = ""  # the connection that it is shown in
    token: str = field(default_factory=secrets.token_urlsafe)  # known to the visitor's tab alone
    resumed: str = ""  # the token of the work that this carries on from
    erased: int = 0  # how often the work was erased from this tab
    opened: tuple[Document, Settings] | None = None  # what the link in the address holds
    _packed: dict[str, tuple[object, object, Any]] = field(default_factory=dict)

    @property
    def document(self) -> Document:
        return self.work.document

    @property
    def found(self) -> Found:
        return self.work.found

    @property
    def view(self) -> View:
        return self.work.view

    @property
    def instance(self) -> Instance:
        return self.document.instance

    def tell(self, *notes: Note, undo: bool = False) -> None:
        if notes:
            self.notice = Notice(list(notes), undo)

    def packed(self, form: str, subject: object, pack: Callable[[], Any]) -> Any:
        """A saved form of the document or the instance, which every click needs, made once."""
        kept = self._packed.get(form)
        if not kept or kept[0] is not subject or kept[1] != self.settings:
            kept = self._packed[form] = subject, self.settings, pack()
        return kept[2]

    def load(self, instance: Instance) -> None:
        self.open(Document(instance))
        self.choices["asked"] = None

    def open(self, document: Document) -> None:
        """Work on another document. The same one again keeps its results."""
        same = document.instance == self.instance and document.instance.name == self.instance.name
        if same:
            document = replace(document, order=self.document.order, changes=self.document.changes)
        if not same:
            self.switch(Work.on(document))
        elif document != self.document:
            self.switch(self.work._replace(document=document))
        self.work = self.work._replace(document=document)
        self.problems.clear()

    def amend(self, **changes: Any) -> None:
        """Change the document without a step of the history."""
        self.work = self.work._replace(document=replace(self.document, **changes))
        self._align()

    def switch(self, work: Work, settings: Settings | None = None) -> None:
        """A step of the history. The oldest steps go when there are too many, or too large ones."""
        self.future.clear()
        self._move(work, self.past, settings)
        while len(self.past) > HISTORY_STEPS or (self.past[1:] and _numbers(self.past) > _HISTORY_NUMBERS):
            del self.past[0]

    def undo(self) -> None:
        if self.past:
            self._move(self.past.pop(), self.future)

    def redo(self) -> None:
        if self.future:
            self._move(self.future.pop(), self.past)

    def retune(self, settings: Settings) -> bool:
        """Other terms for the priority rules. Says whether all their results could follow at once."""
        self.settings = settings
        return self.found.retune(settings)

    def _move(self, work: Work, pile: list[Work], settings: Settings | None = None) -> None:
        terms = self.found.terms = self.settings.terms
        if work.found is not self.found:
            self.found.stop()
        instance, objective = work.document.instance, work.found.objective
        self.settings = self.settings.carried(self.instance, instance)
        if objective and objective != self.settings.objective:  # results are never shown under another
            self.settings = work.found.ran_with or self.settings.aimed(instance, objective)
        self.settings = settings or replace(self.settings, **terms)
        pile.append(self.work)
        self.work, self.notice = work, None
        self.problems.clear()
        self._align()
        if self.found.terms not in (None, self.settings.terms):
            self.found.retune(self.settings)

    def _align(self) -> None:
        """Steps that differ only in names share what was found."""
        if self.found.instance is not self.instance:
            self.found.relabel(self.instance)


def _numbers(history: list[Work]) -> int:
    """Steps that share their shop and its results, as the moves of a job do, count once."""
    held = {(id(document.instance), id(found)): (document.instance, found) for document, found, _ in history}
    return sum(shop.ticks.size * (2 + len(found.results)) for shop, found in held.values())
