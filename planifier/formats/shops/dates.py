"""Due dates and releases that a file gives on the calendar, and not as working time."""

import re
from collections.abc import Sequence
from datetime import date

from planifier.clock.calendar import Calendar
from planifier.clock.moments import Moment, write_moment
from planifier.clock.written import day_order, is_moment, is_time_of_day, read_moment
from planifier.errors import Note
from planifier.formats.cells.grid import as_label
from planifier.formats.cells.sheet import from_serial
from planifier.formats.spelling import Cell, is_number, parse_cell, rough_value
from planifier.instance import Instance

_EARLIEST, _LATEST = date(2000, 1, 1), date(2100, 1, 1)
_LONGEST_PLAN = 1_100  # days between the first serial and the last
_WITH_YEAR = re.compile(r"\d{4}|\d+[-/.]\w+[-/.]\d+")


def as_serials(cells: Sequence[Cell], epoch: date) -> dict[Cell, str]:
    """The date that Excel would show for each plain number."""
    shown = {cell: from_serial(days, epoch) for cell, days in _plain_numbers(cells).items()}
    return {cell: text for cell, text in shown.items() if isinstance(text, str)}


def likely_serials(cells: Sequence[Cell], epoch: date) -> dict[Cell, str]:
    """The same, if they all fall within a few likely years."""
    days = _plain_numbers(cells).values()
    if not days or max(days) - min(days) > _LONGEST_PLAN:
        return {}
    is_likely = all((_EARLIEST - epoch).days <= day < (_LATEST - epoch).days for day in days)
    return as_serials(cells, epoch) if is_likely else {}


def _plain_numbers(cells: Sequence[Cell]) -> dict[Cell, float]:
    amounts = {cell: parse_cell(as_label(cell), "") for cell in cells}
    return {cell: amount[0] for cell, amount in amounts.items() if amount and not amount[1]}


def are_beyond_the_work(cells: Sequence[Cell], shop: Instance) -> bool:
    """Whether, as working time, all would come long after the last job is done."""
    horizon = shop.loads.max() + shop.times.sum(axis=1).max()
    return all((rough_value(cell) or 0) > 2 * horizon for cell in cells)


def read_dates(
    texts: dict[str, Sequence[str]], jobs: Sequence[str], calendar: Calendar, day_first: bool | None
) -> tuple[dict[str, list[Moment | None]], list[Note]]:
    """By role, the date of each job; None for a blank or a number. One line may settle the other's months."""
    if day_first is None:
        day_first = day_order(text for line in texts.values() for text in line)
    dates: dict[str, list[Moment | None]] = {role: [] for role in texts}
    notes = []
    for role, line in texts.items():
        for text, job in zip(line, jobs, strict=True):
            moment = None
            if text and (is_moment(text) or is_time_of_day(text) or not is_number(text)):
                moment = read_moment(text, Note(f"at_{role}", job=job), calendar, day_first)
                if not _WITH_YEAR.search(text):
                    notes.append(Note("file_dates_counted", text=text, date=write_moment(moment)))
            dates[role].append(moment)
    return dates, notes[:1]
