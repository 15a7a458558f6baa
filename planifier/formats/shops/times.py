"""The cells of a table as numbers. They are judged together, since 12,5 tells what 1.200 means."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from planifier.clock.calendar import Calendar
from planifier.errors import InputError, Note
from planifier.formats.cells.grid import unrecognised
from planifier.formats.options import Options
from planifier.formats.roles.proposal import Line
from planifier.formats.shops.units import Converted, in_one_unit
from planifier.formats.spelling import Amount, Cell, Formula, is_blank, parse_cell, thousands_mark
from planifier.limits import MAX_TIME, check_time

Place = Callable[[int, int], Note]


class Parsed(NamedTuple):
    """A table of times. A bad cell is NaN, and has its refusal in `faults` under (row, column)."""

    times: list[list[float]]
    notes: list[Note]
    faults: dict[tuple[int, int], Note]


def parse_times(rows: Sequence[Sequence[str | None]], place: Place) -> Parsed:
    """Typed cells, with units and clock times as in a file. A lone comma or point is the decimal mark."""
    cells = [["" if cell is None else str(cell).strip() for cell in row] for row in rows]
    distinct = list(dict.fromkeys(cell for row in cells for cell in row))
    values, _, notes = line_in_one_unit(_amounts(distinct, ""), "", "", None)
    bad = _bad(distinct, values)
    faults = {(i, k): _fault(cell, values, place(i, k)) for i, k, cell in _find(cells, bad)}
    times = [[math.nan if cell in bad else values[cell] for cell in row] for row in cells]
    return Parsed(times, notes, faults)


def to_amounts(
    cells: Iterable[Cell], separator: str, options: Options, beside: Iterable[Cell] = ()
) -> tuple[dict[Cell, Amount], list[Note]]:
    """Of each cell that is a number. The cells `beside` only help to tell the decimal mark."""
    texts = [cell for cell in (*cells, *beside) if isinstance(cell, str)]
    thousands, notes = thousands_mark(texts, separator, options.decimal)
    return _amounts(cells, thousands), notes


def line_in_one_unit(
    amounts: dict[Cell, Amount], heading: str, usual: str, calendar: Calendar | None
) -> tuple[dict[Cell, float], str, list[Note]]:
    """The value of each cell under one heading, and the unit of them all."""
    (values,), unit, notes = in_one_unit([list(amounts.values())], [heading], usual, calendar)
    return dict(zip(amounts, values, strict=True)), unit, _with_clock_note(notes, amounts)


def to_times(
    rows: Sequence[Sequence[Cell]], lines: Sequence[Line], separator: str, options: Options
) -> Converted:
    """Refuses any cell that is no time. `lines` are the columns. A speed becomes the time of one piece."""
    distinct = dict.fromkeys(cell for row in rows for cell in row)
    amounts, notes = to_amounts(distinct, separator, options)
    blanks = set(filter(is_blank, distinct)) if options.takes_blanks else set()
    amounts.update(dict.fromkeys(blanks, (0.0, "")))
    values = {cell: value for cell, (value, _) in amounts.items()}
    for i, k, cell in _find(rows, _bad(distinct, values)):
        words = [cell for cell in distinct if str(cell)[:1].isalpha() and not is_blank(cell)]
        if len(words) > max(5, len(distinct) // 2):  # no slip of the pen
            raise unrecognised()
        at = lines[k].at
        fault = _fault(cell, values, at(i) if at else lines[k].place)
        raise InputError(fault.code, **fault.fields)
    columns = [[amounts[cell] for cell in column] for column in zip(*rows, strict=True)]
    for k in (k for k, line in enumerate(lines) if line.stated.speed):
        columns[k] = [(1 / speed if speed else 0, unit) for speed, unit in columns[k]]
    times = in_one_unit(columns, [line.stated.unit for line in lines], options.short_unit, options.calendar)
    notes += _with_clock_note(times.notes, amounts)
    if blanks:
        count = sum(cell in blanks for row in rows for cell in row)
        notes.append(Note("file_skips" if options.skip_zeros else "file_blanks_zero", count=count))
    return times._replace(notes=notes)


def _amounts(cells: Iterable[Cell], thousands: str) -> dict[Cell, Amount]:
    parsed = {cell: parse_cell(cell, thousands) if isinstance(cell, str) else (cell, "") for cell in cells}
    return {cell: amount for cell, amount in parsed.items() if amount}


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


def _with_clock_note(notes: list[Note], cells: Iterable[Cell]) -> list[Note]:
    """Where cells are written as on a clock, that says more than that they have a unit."""
    clocks = [cell for cell in cells if isinstance(cell, str) and ":" in cell]
    if not clocks:
        return notes
    short = [text for text in clocks if text.count(":") == 1]
    note = Note("file_clock_short", text=short[0]) if short else Note("file_clock")
    return [*(other for other in notes if other.code != "file_units_dropped"), note]
