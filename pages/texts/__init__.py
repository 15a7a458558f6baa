"""Every text of the dashboard, from one catalogue per language, with numbers in that language."""

import re
import tomllib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache
from numbers import Real
from pathlib import Path

from pages.texts.fields import At, Delay, Fixed, Moment, Span, half_up, rounded
from planifier import Calendar
from planifier.clock.moments import write_moment
from planifier.clock.units import UNITS, Clock
from planifier.errors import Note, english
from planifier.limits import MAX_DECIMALS

OWN = "own"  # among the results, the key of the user's own sequence; "own:Name" if they named it
ADOPTED, EXPLORED = "adopted", "explored"  # and of plans that come from outside the run
LANGUAGES = {"en": "English", "es": "Español"}
# Spanish groups digits with a space, since a point is the decimal mark in some of its countries.
_MARKS = {"en": ".,", "es": ",\u202f"}
_NEAR_DAYS = 60, 180  # before and after the start


@cache
def catalogue(language: str) -> dict[str, str]:
    """Templates by key. A TOML table's name is the first part of its keys."""
    texts = dict(english()) if language == "en" else {}
    for file in sorted((Path(__file__).parent / language).glob("*.toml")):
        for key, value in tomllib.loads(file.read_text("utf-8")).items():
            nested = isinstance(value, dict)
            texts |= {f"{key}.{name}": text for name, text in value.items()} if nested else {key: value}
    return texts


@dataclass(frozen=True)
class Texts:
    """Words a key or a note: `t(...)` as Markdown, `t.plain(...)` as plain text.

    In a field, a string is the user's and stays literal, while a note is worded in turn.
    A key that ends in `_one` stands in where the field `count` is 1.
    """

    language: str
    clock: Clock = Clock()  # noqa: RUF009 (a tuple)

    def __call__(self, what: str | Note, /, **fields: object) -> str:
        return self.word(_as_note(what, fields), code_span)

    def plain(self, what: str | Note, /, **fields: object) -> str:
        return self.word(_as_note(what, fields), str)

    @property
    def calendar(self) -> Calendar | None:
        return self.clock.calendar

    def has(self, key: str) -> bool:
        return key in catalogue(self.language)

    def labels(self, group: str, keys: Iterable[str]) -> dict[str, str]:
        """The labels of a widget's options."""
        return {key: self.plain(f"{group}.{key}") for key in keys}

    def methods(self, keys: Iterable[str]) -> dict[str, str]:
        return {key: self.plain(method_name(key)) for key in keys}

    @property
    def marks(self) -> str:
        """The decimal mark and the thousands mark."""
        return _MARKS[self.language]

    def number(self, value: float, decimals: int = MAX_DECIMALS, trim: bool = True) -> str:
        value = half_up(float(value), decimals) + 0.0  # adding zero turns -0.0 into 0.0
        text = f"{value:{',' if abs(value) >= 10_000 else ''}.{decimals}f}"
        if trim and "." in text:
            text = text.rstrip("0").rstrip(".")
        return text.translate(str.maketrans(".,-", self.marks + "−"))

    def amount(self, value: float) -> str:
        """A duration with its unit. A third of an hour gets two decimals, not six."""
        if not self.clock.unit:
            return self.number(value)
        exact = abs(round(value, 5) - value) < 1e-9
        return self.plain(f"span.{self.clock.unit}", count=value if exact else rounded(value))

    def delay(self, value: float) -> str:
        """In working days, hours and minutes."""
        rest = round(abs(value) * self.clock.seconds)
        if not (self.calendar and rest):
            return self.amount(value)
        parts = []
        for unit in reversed(UNITS[:-1] if self.calendar.machine_hours else UNITS):  # days then differ
            count, rest = divmod(rest, Clock(unit, self.calendar).seconds)
            parts += [self.plain(f"span.{unit}", count=count)] if count else []
        return "−" * bool(value < 0) + " ".join(parts)

    def titled(self, title: str | Note) -> str:
        """The title of an axis or a column of durations, with their unit."""
        unit = self.clock.unit
        return f"{self.plain(title)} ({self.plain(f'symbol.{unit}')})" if unit else self.plain(title)

    def moment(self, worked: float | date, end: bool = False) -> str:
        """A point in time, such as "Tue 6 Apr 14:35". Without a calendar it is a number."""
        if isinstance(worked, date):
            return self._date(worked, end=False)
        when = self.clock.moment(worked, end)
        return self._date(when, end and worked != 0) if when else self.amount(worked)

    def span(self, start: float, end: float) -> str:
        first, last = self.clock.span(start, end)
        if not (first and last):
            return f"{self.number(start)} – {self.amount(end)}"
        first_day, first_hour = self._date(first, end=False).rsplit(" ", 1)
        last_day, last_hour = self._date(last, end=last > first).rsplit(" ", 1)
        return f"{first_day} {first_hour} – " + (
            last_hour if first_day == last_day else f"{last_day} {last_hour}"
        )

    def example(self, worked: float) -> str:
        """How to type a point in time."""
        when = self.clock.moment(worked)
        return write_moment(when) if when else self.number(worked)

    def _date(self, when: date, end: bool) -> str:
        """With its year where it would else be read as another's."""
        day, clock = date.fromordinal(when.toordinal()), []
        if isinstance(when, datetime):
            hour = when.hour
            if end and when.time() == time():  # a shift ends at 24:00
                day, hour = day - timedelta(days=1), 24
            clock = [f"{hour}:{when:%M}" + (f":{when:%S}" if when.second else "")]
        is_near = self.calendar and -_NEAR_DAYS[0] < (day - self.calendar.start.date()).days < _NEAR_DAYS[1]
        words = [self._name("weekdays", day.weekday()), str(day.day), self._name("months", day.month - 1)]
        return " ".join([*words, *([] if is_near else [str(day.year)]), *clock])

    def _name(self, kind: str, index: int) -> str:
        return catalogue(self.language)[f"clock.{kind}"].split()[index]

    def word(self, value: object, literal: Callable[[str], str]) -> str:
        """Any field as text, with `literal` applied to the user's own strings."""
        if isinstance(value, Note):
            single = bool(value.fields.get("count") == 1) and self.has(f"{value.code}_one")
            template = catalogue(self.language)[value.code + "_one" * single]
            return template.format_map(
                {key: self.word(field, literal) for key, field in value.fields.items()}
            )
        if isinstance(value, Moment):
            return self.moment(value.worked, value.end)
        if isinstance(value, At):
            return self.plain(
                "clock.on_date" if self.calendar else "clock.at_time", when=Moment(value.worked)
            )
        if isinstance(value, Span):
            return self.amount(value.value)
        if isinstance(value, Delay):
            return self.delay(value.value)
        if isinstance(value, Fixed):
            return self.number(value.value, value.decimals, trim=False) + value.unit
        if isinstance(value, list | tuple):
            return self._list(value, literal)
        return self.number(float(value)) if isinstance(value, Real) else literal(str(value))

    def show(self, value: object) -> str:
        """Any field as plain text."""
        return self.word(value, str)

    def _list(self, items: Sequence[object], literal: Callable[[str], str]) -> str:
        words = [self.word(item, literal) for item in items]
        if len(words) < 2:
            return "".join(words)
        has_and = isinstance(items[-1], Note) and items[-1].code == "and_more"
        return ", ".join(words[:-1]) + (" " if has_and else f" {self.plain('app.and')} ") + words[-1]


def method_name(key: str) -> Note:
    _, _, name = key.partition(":")
    return Note("app.just", value=name) if name else Note(f"method.{key}")


def is_own(key: str) -> bool:
    return key.partition(":")[0] == OWN


def size(jobs: int, machines: int) -> Note:
    return Note("app.size", jobs=Note("app.jobs", count=jobs), machines=Note("app.machines", count=machines))


def code_span(text: str) -> str:
    """Text that Markdown leaves alone. Backslashes would not do: they let "www." become a link."""
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {' '.join(text.split())} {fence}" if text.strip() else ""


def _as_note(what: str | Note, fields: dict[str, object]) -> Note:
    return what if isinstance(what, Note) else Note(what, **fields)
