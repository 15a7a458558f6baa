"""What the user has said. Undo and saving work on this; all else is derived from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from functools import cached_property

from pages.state.editor.draft import Draft, Place
from pages.state.editor.understanding import Understood, understand
from planifier import Calendar, InputError, Instance
from planifier.errors import Note
from planifier.sequences import SequenceOrOrders
from planifier.what_if.changes import Change, apply_changes

MAX_CHANGES = 200  # in a scenario


@dataclass(frozen=True)
class Document:
    """`instance` holds all that is settled. `draft` and `week` hold what cannot be part of it yet."""

    instance: Instance
    draft: Draft | None = None  # the editor's text, while it has a bad cell or one that raises a question
    empty_columns: tuple[str, ...] = ()  # that the editor shows, though the instance has nothing in them
    week: Calendar | None = None  # a calendar that waits for its start, or for the unit
    start_said: bool = False  # whether its start is the user's
    per_unit_open: bool = False  # a file gave quantities, and nobody has said what the times are for
    with_setups: bool = False  # the times include setups, which do not grow with the quantity
    day_first: bool | None = None
    either_way: Mapping[str, str] = field(default_factory=dict)  # how dates such as 03/04 were written
    order: SequenceOrOrders | None = None  # the user's own sequence, or plan
    changes: tuple[Change, ...] = ()  # the scenario
    finished: tuple[str, ...] = ()  # orders of earlier days, which a file must not bring back
    origin: int | None = field(default=None, compare=False)  # the `Source` that it was read from
    edited: bool = field(default=False, compare=False)  # since then

    @cached_property
    def _unread(self) -> Understood | None:
        return understand(self.draft, self.instance, self.day_first) if self.draft else None

    @property
    def faults(self) -> dict[Place | None, Note]:
        """The cells that cannot be read."""
        return self._unread.faults if self._unread else {}

    @property
    def questions(self) -> frozenset[str]:
        """What has to be settled, among "unit", "per_unit", "start" and "day_first"."""
        needs = self._unread.needs if self._unread else frozenset()
        dated = "calendar" in needs or self.week is not None
        asked = {
            "unit": not self.instance.unit and (dated or "unit" in needs),
            "per_unit": self.per_unit_open,
            "start": dated and not self.start_said,
            "day_first": "day_first" in needs,
        }
        return frozenset(name for name, is_open in asked.items() if is_open)

    @property
    def is_ready(self) -> bool:
        """Whether `instance` is the shop that is on screen. Until then, nothing may be solved."""
        return not (self.draft or self.questions)

    @property
    def calendar(self) -> Calendar:
        """The shop's, or else the one to offer."""
        return self.instance.calendar or self.week or Calendar(datetime.combine(date.today(), time(8)))


def with_scenario(instance: Instance, changes: Sequence[Change]) -> Instance:
    """The changed shop. It has to keep a due date, which the objective may need, now or later."""
    if len(changes) > MAX_CHANGES:
        raise InputError("shop.too_many", limit=MAX_CHANGES)
    changed = apply_changes(instance, changes)
    if instance.due and not changed.due:
        raise InputError("shop.last_due")
    return changed
