"""The cells of a table as numbers. They are judged together, since 12,5 tells what 1.200 means."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from planifier.errors import InputError, Note
from planifier.formats.cells.grid import unrecognised
from planifier.formats.options import Options
from planifier.formats.spelling import MINUTES, Cell, Formula, is_blank, parse_cell, thousands_mark
from planifier.limits import MAX_TIME, check_time

Place = Callable[[int, int], Note]


class Numbers(NamedTuple):
    values: dict[Cell, float]  # of each cell that is a number
    unit: str  # that the cells name, or were converted to
    notes: list[Note]


class Parsed(NamedTuple):
    """A table of times. A bad cell is NaN, and has its refusal in `faults` under (row, column)."""

    times: list[list[float]]
    notes: list[Note]
    faults: dict[tuple[int, int], Note]


def parse_times(rows: Sequence[Sequence[str | None]], place: Place) -> Parsed:
    """Typed cells, with units and clock times as in a file. A lone comma or point is the decimal mark."""
    cells = [["" if cell is None else str(cell).strip() for cell in row] for row in rows]
    distinct = list(dict.fromkeys(cell for row in cells for cell in row))
    values, _, notes = _parse_all(distinct, "")
    bad = _bad(distinct, values)
    faults = {(i, k): _fault(cell, values, place(i, k)) for i, k, cell in _find(cells, bad)}
    return Parsed(
        [[math.nan if cell in bad else values[cell] for cell in row] for row in cells], notes, faults
    )


def to_numbers(
    cells: Iterable[Cell], separator: str, options: Options, beside: Iterable[Cell] = ()
) -> Numbers:
    """The cells `beside` only help to tell the decimal mark."""
    texts, others = ([cell for cell in some if isinstance(cell, str)] for some in (cells, beside))
    thousands, notes = thousands_mark(texts + others, separator, options.decimal)
    values, unit, unit_notes = _parse_all(texts, thousands)
    return Numbers(
        values | {cell: cell for cell in cells if isinstance(cell, float)}, unit, notes + unit_notes
    )


def to_times(rows: Sequence[Sequence[Cell]], place: Place, separator: str, options: Options) -> Numbers:
    """Refuses any cell that is no time."""
    distinct = dict.fromkeys(cell for row in rows for cell in row)
    values, _, notes = numbers = to_numbers(distinct, separator, options)
    if options.blanks_as_zero and (blanks := set(filter(is_blank, distinct))):
        values.update(dict.fromkeys(blanks, 0.0))
        notes.append(Note("file_blanks_zero", count=sum(cell in blanks for row in rows for cell in row)))
    for i, k, cell in _find(rows, _bad(distinct, values)):
        words = {
            cell for cell in distinct if isinstance(cell, str) and cell[:1].isalpha() and not is_blank(cell)
        }
        if len(words) > max(5, len(distinct) // 2):  # no slip of the pen
            raise unrecognised()
        fault = _fault(cell, values, place(i, k))
        raise InputError(fault.code, **fault.fields)
    return numbers


def _parse_all(texts: list[str], thousands: str) -> Numbers:
    parsed = {text: number for text in texts if (number := parse_cell(text, thousands))}
    units = {unit for _, unit in parsed.values()} - {""}
    factors = MINUTES if len(units) > 1 else dict.fromkeys(MINUTES, 1)
    values: dict[Cell, float] = {text: value * factors[unit] for text, (value, unit) in parsed.items()}
    return Numbers(values, "min" if len(units) > 1 else "".join(units), _unit_notes(list(parsed), units))


def _bad(cells: Iterable[Cell], values: dict[Cell, float]) -> set[Cell]:
    return {cell for cell in cells if not 0 <= values.get(cell, -1) <= MAX_TIME}


def _find(rows: Sequence[Sequence[Cell]], cells: set[Cell]) -> Iterator[tuple[int, int, Cell]]:
    for i, row in enumerate(rows if cells else ()):
        yield from ((i, k, cell) for k, cell in enumerate(row) if cell in cells)


def _fault(cell: Cell, values: dict[Cell, float], place: Note) -> Note:
    if isinstance(cell, Formula):
        return Note("file_formula", place=place)
    if cell in values or is_blank(cell):
        try:
            check_time(values.get(cell), place)
        except InputError as error:
            return error.note
    return Note("time_not_number", place=place, value=str(cell)[:40])


def _unit_notes(texts: list[str], units: set[str]) -> list[Note]:
    if not units:
        return []
    notes = [Note("file_units_mixed")] if len(units) > 1 else []
    if short := next((text for text in texts if text.count(":") == 1), None):
        notes.append(Note("file_clock_short", text=short))
    elif any(":" in text for text in texts):
        notes.append(Note("file_clock"))
    elif len(units) == 1:
        notes.append(Note("file_units_dropped", unit=min(units)))
    return notes
