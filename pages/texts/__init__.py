"""Every text of the dashboard, from one catalogue per language, with numbers in that language."""

import re
import tomllib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from numbers import Real
from pathlib import Path

from planifier.errors import Note, english
from planifier.limits import MAX_DECIMALS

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

    def __call__(self, what: str | Note, /, **fields: object) -> str:
        return self.word(_as_note(what, fields), code_span)

    def plain(self, what: str | Note, /, **fields: object) -> str:
        return self.word(_as_note(what, fields), str)

    def has(self, key: str) -> bool:
        return key in catalogue(self.language)

    def labels(self, group: str, keys: Iterable[str]) -> dict[str, str]:
        """The labels of a widget's options."""
        return {key: self.plain(f"{group}.{key}") for key in keys}

    @property
    def marks(self) -> str:
        """The decimal mark and the thousands mark."""
        return _MARKS[self.language]

    def number(self, value: float, decimals: int = MAX_DECIMALS, trim: bool = True) -> str:
        value = round(float(value), decimals) + 0.0  # adding zero turns -0.0 into 0.0
        text = f"{value:{',' if abs(value) >= 10_000 else ''}.{decimals}f}"
        if trim and "." in text:
            text = text.rstrip("0").rstrip(".")
        return text.translate(str.maketrans(".,-", self.marks + "−"))

    def word(self, value: object, literal: Callable[[str], str]) -> str:
        """Any field as text, with `literal` applied to the user's own strings."""
        if isinstance(value, Note):
            single = bool(value.fields.get("count") == 1) and self.has(f"{value.code}_one")
            template = catalogue(self.language)[value.code + "_one" * single]
            return template.format_map(
                {key: self.word(field, literal) for key, field in value.fields.items()}
            )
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
    return Note(f"method.{key}")


def size(jobs: int, machines: int) -> Note:
    return Note("app.size", jobs=Note("app.jobs", count=jobs), machines=Note("app.machines", count=machines))


def code_span(text: str) -> str:
    """Text that Markdown leaves alone. Backslashes would not do: they let "www." become a link."""
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {' '.join(text.split())} {fence}" if text.strip() else ""


def _as_note(what: str | Note, fields: dict[str, object]) -> Note:
    return what if isinstance(what, Note) else Note(what, **fields)
