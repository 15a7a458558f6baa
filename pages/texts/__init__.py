"""Every text of the dashboard, from one catalogue per language, with numbers in that language."""

import math
import re
import tomllib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import time, timedelta
from functools import cache
from numbers import Real
from pathlib import Path
from typing import Any

from pages.clock.calendar import Calendar
from planifier.errors import Note, english
from planifier.limits import MAX_DECIMALS

OWN = "own"  # among the results, the key of the user's own sequence; "own:Name" if they named it
LANGUAGES = {"en": "English", "es": "Español"}
# Spanish groups digits with a space, since a point is the decimal mark in some of its countries.
_MARKS = {"en": ".,", "es": ",\u202f"}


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
    calendar: Calendar | None = None

    def __call__(self, what: str | Note, /, **fields: object) -> str:
        return self.word(_as_note(what, fields), code_span)

    def plain(self, what: str | Note, /, **fields: object) -> str:
        return self.word(_as_note(what, fields), str)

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

    def moment(self, worked: float, end: bool = False) -> str:
        """A point in time: "Tue 14:35" in the calendar's first week, and with its date after that."""
        if not (self.calendar and (when := self.calendar.moment(worked, end))):
            return self.number(worked)
        day = when.date() - timedelta(days=bool(end) and when.time() == time())  # a shift ends at 24:00
        hour = when.hour + 24 * (day != when.date())
        clock = f"{hour}:{when:%M}" + f":{when:%S}" * (self.calendar.unit == "seconds")
        words, since = [self._name("weekdays", day.weekday())], (day - self.calendar.start.date()).days
        words += [] if 0 <= since < 7 else [str(day.day), self._name("months", day.month - 1)]
        return " ".join([*words, *[str(day.year)] * (abs(since) > 180), clock])

    def span(self, start: float, end: float) -> str:
        first, last = self.moment(start), self.moment(end, end=end > start)
        same_day = self.calendar and first.split()[:-1] == last.split()[:-1]
        return f"{first} – {last.split()[-1] if same_day else last}"

    def example(self, worked: float) -> str:
        """How to type a point in time."""
        when = self.calendar and self.calendar.moment(worked)
        return f"{when:%Y-%m-%d %H:%M}" if when else self.number(worked)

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


@dataclass(frozen=True)
class Fixed:
    """A number to show with just so many decimals."""

    value: float
    decimals: int
    unit: str = ""


@dataclass(frozen=True)
class Moment:
    """A point in time, which a calendar turns into the clock. At a pause, an `end` falls before it."""

    worked: Any
    end: bool = True


def half_up(value: float, decimals: int) -> float:
    """As people round by hand: 34.125 is 34.13, where Python would give 34.12."""
    return round(value + math.copysign(10.0 ** -(decimals + 6), value), decimals)


def percent(value: float, decimals: int = 1) -> Fixed:
    """With more decimals where fewer would hide a difference from 0 or from 100."""
    while decimals < 4 and round(value, decimals) in (0, 100) and value not in (0, 100):
        decimals += 1
    return Fixed(value, decimals, "\u00a0%")


def duration(seconds: float) -> Fixed:
    if seconds < 0.9995:
        return Fixed(1000 * seconds, int(seconds < 0.00995), "\u00a0ms")
    if seconds < 120:
        return Fixed(seconds, int(seconds < 9.95), "\u00a0s")
    return Fixed(seconds / 60, 0, "\u00a0min")


def roughly(seconds: float) -> Fixed:
    """An estimate, to one significant digit."""
    return replace(duration(float(f"{max(seconds, 1):.1g}")), decimals=0)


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
