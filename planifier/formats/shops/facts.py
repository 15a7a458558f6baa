"""Adds to an instance what a file says of each job besides its times."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from planifier.clock.written import is_time_of_day
from planifier.errors import Note
from planifier.formats import labels
from planifier.formats.cells.grid import Grid, as_label
from planifier.formats.options import DESCRIPTION, DUE, FAMILY, RELEASE, WEIGHT, Options
from planifier.formats.shops import dates
from planifier.formats.shops.reading import Reading
from planifier.formats.shops.times import line_in_one_unit, to_amounts
from planifier.formats.shops.units import conversion_notes, converted
from planifier.formats.spelling import SHORT_NAME, Cell, is_blank


class Fact(NamedTuple):
    cells: Sequence[Cell]  # one for each job
    name: str | Note = ""  # of its row or column
    unit: str = ""  # that its heading names
    is_calendar: bool = False
    may_be_serials: bool = False
    given: bool = False  # its role, by the user


Facts = dict[str, Fact]  # by role


def with_facts(
    reading: Reading, facts: Facts, grid: Grid, options: Options, times: Sequence[Cell] = ()
) -> Reading:
    """`times` are cells that show the decimal mark."""
    fields: dict[str, Any] = {}
    if FAMILY in facts:  # a job with none is its own
        named = zip(facts[FAMILY].cells, reading.instance.jobs, strict=True)
        fields["families"] = [as_label(cell) or job for cell, job in named]
    if DESCRIPTION in facts:
        fields["descriptions"] = list(map(as_label, facts[DESCRIPTION].cells))
    if WEIGHT in facts:
        amounts, notes = to_amounts(facts[WEIGHT].cells, grid.custom, options, times)
        values = {cell: value for cell, (value, _) in amounts.items()}
        fields["weights"] = _filled(facts[WEIGHT].cells, values)
        reading = reading.noting(*notes)
    timed = {}
    for role in filter(facts.__contains__, (DUE, RELEASE)):
        timed[role], notes = _with_serials(facts[role], reading, grid, options)
        reading = reading.noting(*notes)
    return _with_dates(reading, timed, fields, grid, options, times)


def _with_dates(
    reading: Reading,
    facts: Facts,
    fields: dict[str, Any],
    grid: Grid,
    options: Options,
    times: Sequence[Cell],
) -> Reading:
    shop = reading.instance
    texts = {role: _texts(fact) for role, fact in facts.items() if fact.is_calendar}
    moments: dict[str, list[Any]] = {}
    if shop.calendar:
        moments, notes = dates.read_dates(dict(texts), shop.jobs, shop.calendar, options.day_first)
        reading = reading.noting(*notes)
    elif texts:
        names = [facts[role].name for role in texts]
        reading = replace(reading, dates=reading.dates | texts, left_out=(*reading.left_out, *names))
        reading = reading.noting(Note("file_dates", labels=names))
        facts = {role: fact for role, fact in facts.items() if role not in texts}
    unit = SHORT_NAME.get(shop.unit or "", "")
    for role, fact in facts.items():
        found = moments.get(role) or [None] * len(fact.cells)
        cells = ["" if moment else cell for moment, cell in zip(found, fact.cells, strict=True)]
        numbers, unit, notes = _durations(role, fact._replace(cells=cells), unit, grid, options, times)
        fields[role] = [moment or number for moment, number in zip(found, numbers, strict=True)]
        reading = reading.noting(*notes)
    return with_fields(reading, fields)


def with_fields(reading: Reading, fields: dict[str, Any]) -> Reading:
    if not fields:
        return reading
    instance = reading.instance.replace(**fields)
    return replace(reading, instance=instance).noting(*instance.notes)


def _with_serials(fact: Fact, reading: Reading, grid: Grid, options: Options) -> tuple[Fact, list[Note]]:
    """A date that has lost its format in Excel is a count of days, such as 46497."""
    if options.serial_dates:
        shown = dates.as_serials(fact.cells, grid.epoch)
    elif options.serial_dates is None and fact.may_be_serials and not fact.unit:
        shown = dates.likely_serials(fact.cells, grid.epoch)
    else:
        shown = {}
    if not shown:
        return fact, []
    number, day = next(iter(shown.items()))
    example = {"label": fact.name, "number": as_label(number), "date": day}
    if options.serial_dates or fact.is_calendar or dates.are_beyond_the_work(list(shown), reading.instance):
        cells = [shown.get(cell, cell) for cell in fact.cells]
        return fact._replace(cells=cells, is_calendar=True), [Note("file_serials", **example)]
    return fact, [Note("file_maybe_serials", **example)]


def _durations(
    role: str, fact: Fact, unit: str, grid: Grid, options: Options, times: Sequence[Cell]
) -> tuple[list[Any], str, list[Note]]:
    """In `unit`. Where the times have none, the first line that has one sets it for the next."""
    amounts, notes = to_amounts(fact.cells, grid.custom, options, times)
    usual = unit if options.unit else ""
    values, own, unit_notes = line_in_one_unit(amounts, fact.unit, usual, options.calendar)
    notes += [note for note in unit_notes if note.code != "file_units_dropped" or not unit]
    if amounts and all(is_time_of_day(str(cell)) for cell in amounts):
        notes.append(Note("file_dates_as_durations", label=fact.name, text=str(next(iter(amounts)))))
    if unit and own and own != unit:
        values = {cell: converted(value, own, unit, options.calendar) for cell, value in values.items()}
        notes += conversion_notes(Note(f"all_{role}"), own, unit, options.calendar)
    return _filled(fact.cells, values), unit or own, notes


def _texts(fact: Fact) -> tuple[str, ...]:
    return tuple("" if _is_none(cell) else as_label(cell) for cell in fact.cells)


def _filled(cells: Sequence[Cell], values: dict[Cell, float]) -> list[Any]:
    """Any other text is passed on, for the instance to refuse with its place."""
    return [values.get(cell, None if _is_none(cell) else cell) for cell in cells]


def _is_none(cell: Cell) -> bool:
    return is_blank(cell) or labels.opens_with(as_label(cell), "none")
