"""What a slide is, and what it is made from."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from pages.charts.style import Figure
from pages.documents.tables import Table
from pages.state.settings import Settings
from pages.texts import Texts
from pages.texts.wording import end_day, sequence_text
from planifier import Instance, Result
from planifier.errors import Note


class Slide(NamedTuple):
    title: Note
    sentences: Sequence[Note]
    table: Table | None = None
    figure: Figure | None = None
    pairs: bool = False  # the figure is the pair matrix, and any of its cells can be opened


class Story(NamedTuple):
    """A recorded result, the settings that gave it, and the language to tell it in."""

    t: Texts
    result: Result
    settings: Settings = Settings()

    @property
    def shop(self) -> Instance:
        return self.result.schedule.instance

    @property
    def due(self) -> list[float | None]:
        due = self.shop.due or [None] * self.shop.n
        return [None if time is None else self.moment(time, end=True) for time in due]

    def moment(self, time: float, end: bool = False) -> float:
        """As a day number, if the exercise has a today."""
        return end_day(self.shop, time) if end else time + (self.shop.today or 0)

    def order(self, jobs: Any) -> str:
        return sequence_text(self.shop, jobs, most=24)

    def pair(self, jobs: Any) -> Note:
        return Note("steps.pair", a=self.shop.jobs[jobs[0]], b=self.shop.jobs[jobs[1]])

    def total(self, terms: Any) -> str:
        """Numbers written as a sum, the middle left out of a long one."""
        words = [term if isinstance(term, str) else self.t.number(term) for term in terms]
        return " + ".join(words if len(words) <= 12 else [*words[:8], "…", *words[-2:]])
