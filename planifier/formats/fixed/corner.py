"""What the header of an export says: rules and today in its corner, and the names of unlike copies."""

import re
from dataclasses import replace
from typing import Any

from planifier.formats.cells.grid import Grid
from planifier.formats.table_files import digits
from planifier.instance import Instance

_PHRASES = {
    ("skip_zeros", True): {"en": "blanks are skipped", "es": "en blanco se omite"},
    ("overtaking", True): {"en": "with overtaking", "es": "con adelantamientos"},
    ("overtaking", False): {"en": "no overtaking", "es": "sin adelantamientos"},
    ("today_worked", True): {"en": "and is worked", "es": "y se trabaja"},
}
_TODAY = {"en": "today is day", "es": "hoy es el día"}
_TODAY_SAID = re.compile(
    r"(?:today|hoy)(?:,? is|,? es|:| =)?(?: the| el)?(?: day| d[ií]a)? (\d+(?:\.\d+)?)", re.I
)
_COPY = {"en": "copy", "es": "copia"}
_COPY_HEADING = re.compile(rf"(.+) \[(?:{'|'.join(_COPY.values())}): (.+)\]")


def corner_says(shop: Instance, language: str) -> str:
    """Nothing for a shop that has none of these rules."""
    has_routes = shop.skip_zeros or shop.copy_times or shop.overtaking
    told = ("skip_zeros", "overtaking", "today_worked") if has_routes else ("today_worked",)
    phrases = [
        words[language]
        for (field, value), words in _PHRASES.items()
        if field in told and getattr(shop, field) == value
    ]
    if shop.today is not None:
        phrases.insert(len(phrases) - shop.today_worked, f"{_TODAY[language]} {digits(shop.today)}")
    return f" [{'; '.join(phrases)}]" if phrases else ""


def said_in(corner: str) -> dict[str, Any]:
    """As keywords of `Instance`."""
    said = [pair for pair, words in _PHRASES.items() if any(text in corner for text in words.values())]
    today = _TODAY_SAID.search(corner)
    return dict(said) | ({"today": float(today[1])} if today else {})


def with_today(grid: Grid) -> Grid:
    """Takes a line such as "Today is day 205" from above or below a table."""
    for row in (*grid.rows[:3], *grid.rows[-2:]):
        is_apart = len(row.filled) == 1 or row is grid.rows[0]  # else it may be a job
        if is_apart and (match := _TODAY_SAID.fullmatch(row.text.strip("(.)"))):
            rows = [other for other in grid.rows if other is not row]
            return replace(grid, rows=rows, said={"today": float(match[1])})
    return grid


def copy_heading(machine: str, copy: str, language: str) -> str:
    return f"{machine} [{_COPY[language]}: {copy}]"


def split_copy(heading: str) -> tuple[str, str]:
    """The machine and its copy; or nothing, and the heading."""
    match = _COPY_HEADING.fullmatch(heading)
    return (match[1], match[2]) if match else ("", heading)
