"""What a heading says of the numbers under it: their unit of time, and whether they are per unit."""

import re
from functools import lru_cache
from typing import NamedTuple

from planifier.formats import labels
from planifier.formats.spelling import UNIT_OF

_BRACKET = re.compile(r"[(\[（]([^()\[\]（）]*)[)\]）]$")
_ORDINALS = {"second", "segundo", "seconde"}
_ALSO_NAMES = {"h", "s", "hs", "mn", "sec", "seg", "std", "day", "dia", "jour"}
_UNMISTAKABLE = {"seconds", "segundos", "minutes", "minutos", "mins", "hours", "horas", "hrs", "days", "dias"}
_UNIT = rf"(?:{'|'.join(UNIT_OF)})\.?"
_PER = r"(?:\s*/\s*|[\s_]+(?:per|por)[\s_]+)[^\W\d_]+\.?|\s+(?:each|c/u|total(?:es)?)"
_ENDING = re.compile(rf"(?:[\s_,:-]+(?:(?:in|en)[\s_]+)?{_UNIT})?(?:{_PER})?$", re.IGNORECASE)
_OPENING = re.compile(rf"^{_UNIT}[\s_]+(?:(?:de|del|en|on|in|at|of)[\s_]+)?", re.IGNORECASE)


class Stated(NamedTuple):
    unit: str = ""
    per_unit: bool | None = None  # False for a total
    speed: bool = False  # pieces in a unit of time

    def otherwise(self, wider: "Stated") -> "Stated":
        """What this leaves open, a heading over more of the table may say."""
        per_unit = wider.per_unit if self.per_unit is None else self.per_unit
        speed = self.speed or (wider.speed and not self.unit)
        return Stated(self.unit or wider.unit, per_unit, speed)


@lru_cache(maxsize=4096)
def in_heading(label: str) -> Stated:
    """As in "Cut (min)", "Saw h/unit" or "Horas de horno"."""
    if (unit := labels.speed_unit(label)) is not None:
        return Stated(unit, per_unit=True, speed=True)
    return Stated(_closing_unit(label) or _opening_unit(label), labels.per_unit(label))


def in_titles(*texts: str) -> Stated:
    """What holds for a whole table. "Week of 40 hours" and "Order(s)" say nothing about its times."""
    found = Stated()
    for text in texts:
        stated = in_heading(text)
        bracketed = bool(stated.unit and _BRACKET.search(text)) and not re.search(r"\w\(s\)", text)
        is_about_times = bracketed or stated.speed or labels.has(text, "time") or labels.is_time(text)
        is_figure = re.search(rf"\d ?{_UNIT}$", text, re.IGNORECASE)
        if is_about_times and not is_figure and not labels.fact(text) and not labels.is_setup(text):
            found = found.otherwise(stated)
    return found


def unit_in(cell: str) -> str:
    """What a cell in a line of units gives its machine: "h" for "Horas", and "h/unit" as it is."""
    text = cell.strip("()[]")
    unit, per_unit, _ = in_heading(f"({text.lower()})")
    return text if unit and per_unit is not None else unit


def bare(label: str) -> str:
    """The heading without what it says about units."""
    if in_heading(label) == Stated():
        return label
    bracket = _BRACKET.search(label)
    if bracket and in_heading(bracket[0]) != Stated():
        return bare(label[: bracket.start()].strip()) or label
    name = _ENDING.sub("", label)
    return _OPENING.sub("", name) if _opening_unit(name) else name or label


def _closing_unit(label: str) -> str:
    bracket = _BRACKET.search(label)
    if bracket and not _last_unit(bracket[1]):
        return _closing_unit(label[: bracket.start()].strip())  # as in "Saw (h) (old)"
    word = _last_unit(bracket[1] if bracket else label)
    if bracket:
        is_figure = any(map(str.isdigit, bracket[1]))  # "Oven (24 h)"
        is_size = bracket[1] == "S" and not label.isupper()
        return "" if is_figure or is_size else UNIT_OF[word]
    if word in _ALSO_NAMES and not labels.per_unit(label):
        is_ending = label.rstrip(".").endswith(word) and len(labels.words(label)) > 1
        is_lettered = labels.axis(label.removesuffix(word))  # "machine h"
        return UNIT_OF[word] if is_ending and not is_lettered else ""
    return "" if word in _ORDINALS else UNIT_OF.get(word, "")


def _last_unit(text: str) -> str:
    """The word for a unit that ends the text, but for "per unit" or "total". In a rate it is none."""
    parts = list(labels.spelled_out(text))
    if labels.per_unit(text) is not None:
        while parts and any(labels.has(parts[-1], kind) for kind in ("per", "piece", "lot", "each", "total")):
            parts.pop()
    before, word = ["", "", *parts][-2:]
    return word if word in UNIT_OF and before not in UNIT_OF and not labels.has(before, "per") else ""


def _opening_unit(label: str) -> str:
    first, second = [*labels.spelled_out(label), "", ""][:2]
    is_rate = labels.has(second, "per") and labels.per_unit(label) is None  # "Hours per day"
    return UNIT_OF[first] if first in _UNMISTAKABLE and not is_rate else ""
