"""Adds to an instance what a file says of each job besides its times."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from planifier.errors import Note
from planifier.formats import labels
from planifier.formats.cells.grid import Grid, as_label
from planifier.formats.options import DUE, FAMILY, RELEASE, WEIGHT, Options
from planifier.formats.shops.reading import Reading
from planifier.formats.shops.times import to_numbers
from planifier.formats.spelling import MINUTES, Cell, is_blank

FIELDS = {DUE: "due", RELEASE: "release", WEIGHT: "weights", FAMILY: "families"}  # of `Instance`, by role


class Fact(NamedTuple):
    cells: Sequence[Cell]  # one for each job
    unit: str = ""  # that its heading names
    is_calendar: bool = False


Facts = dict[str, Fact]  # by role


def with_facts(
    reading: Reading, facts: Facts, grid: Grid, options: Options, unit: str = "", times: Sequence[Cell] = ()
) -> Reading:
    """Dates are converted to `unit`, if theirs is known. `times` are cells that show the decimal mark."""
    fields: dict[str, Any] = {}
    notes: list[Note] = []
    for role, (cells, heading_unit, is_calendar) in facts.items():
        if is_calendar:
            texts = tuple("" if is_blank(cell) else as_label(cell) for cell in cells)
            reading = replace(reading, dates=reading.dates | {role: texts})
            continue
        if role == FAMILY:  # a job with none is its own
            fields["families"] = [
                as_label(cell) or job for cell, job in zip(cells, reading.instance.jobs, strict=True)
            ]
            continue
        values, own_unit, doubts = to_numbers(cells, grid.custom, options, times)
        own_unit, factor = own_unit or heading_unit, 1.0
        notes += [note for note in doubts if note.code != "file_units_dropped" or not unit]
        if role != WEIGHT and unit and own_unit and unit != own_unit:
            factor = MINUTES[own_unit] / MINUTES[unit]
            notes.append(Note("file_dates_converted", what=Note(f"all_{role}"), old=own_unit, new=unit))
        # Any other text is passed on, for the instance to refuse with its place.
        fields[FIELDS[role]] = [
            values[cell] * factor if cell in values else None if _is_none(cell) else cell for cell in cells
        ]
    return with_fields(reading, fields).noting(
        *dict.fromkeys(note for note in notes if note not in reading.notes)
    )


def with_fields(reading: Reading, fields: dict[str, Any]) -> Reading:
    if not fields:
        return reading
    instance = reading.instance.replace(**fields)
    return replace(reading, instance=instance).noting(
        *(note for note in instance.notes if note not in reading.notes)
    )


def _is_none(cell: Cell) -> bool:
    return is_blank(cell) or labels.opens_with(as_label(cell), "none")
