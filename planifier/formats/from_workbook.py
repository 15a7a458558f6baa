"""Reads each sheet of a workbook, and puts the likeliest table of times first."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import islice

from planifier.errors import InputError, Note
from planifier.formats.cells.grid import MAX_INSTANCES, Grid, is_permutation
from planifier.formats.fixed import calendar_sheet
from planifier.formats.fixed.rule_sheets import TITLES, with_rule_sheet
from planifier.formats.from_grid import is_of_another_shape, read_grid
from planifier.formats.joins.joining import Joined, read_joined
from planifier.formats.joins.parts import MOST_PARTS
from planifier.formats.labels import INSTANCE_SHEET, RESULT_SHEETS
from planifier.formats.many_instances import failure, read_parts
from planifier.formats.options import Options
from planifier.formats.roles.main_table import main_table
from planifier.formats.roles.proposal import Proposal, Refusal
from planifier.formats.shops.reading import Reading

Sheets = dict[str, Callable[[], Grid]]


def read_workbook(sheets: Sheets, options: Options) -> list[Reading]:
    """The sheets of shop rules and the calendar belong to the table on the first sheet."""
    rules = [name for name in sheets if name in TITLES]
    results = RESULT_SHEETS if next(iter(sheets), "") in INSTANCE_SHEET.values() else set()
    tables = {name: options for name in sheets if name not in rules and name not in results}
    sheets = {name: cache(load) for name, load in sheets.items()}
    first, notes = next(iter(tables), ""), []
    if options.sheet not in (None, first):
        return _read_together(sheets, tables | {str(options.sheet): options}, options)
    for name in calendar_sheet.TITLE.values():
        if name in rules and first and options.extras:
            rules.remove(name)
            try:
                calendar = options.calendar or calendar_sheet.read_calendar(sheets[name]())
                tables[first] = replace(options, calendar=calendar)
            except InputError as error:
                notes.append(failure(Note("file_sheet", sheet=name), error))
    reading, *others = _read_together(sheets, tables, tables.get(first, options))
    for name in rules:
        sheet = Note("file_sheet", sheet=name)
        if not options.extras:
            reading = reading.without(sheet)
            continue
        try:
            shop = with_rule_sheet(reading.instance, reading.chosen, sheets[name]())
            reading = replace(reading, instance=shop, says_overtaking=True).noting(*shop.notes)
        except InputError as error:
            notes.append(failure(sheet, error))
    return [reading.noting(*notes), *others]


def _read_together(sheets: Sheets, tables: dict[str, Options], options: Options) -> list[Reading]:
    """The shop of the tables that are joined, and then those of the others."""
    joined = read_joined(_grids(sheets, tables), options) if len(tables) > 1 else Joined(None, [], set())
    chosen = {name: each for name, each in tables.items() if options.sheet in (None, name)}
    if not joined.reading:
        readings = _read_sheets(sheets, chosen)
        for proposal in filter(None, (reading.proposal for reading in readings[:MOST_PARTS])):
            proposal.joins = joined.around(proposal.table)
        return readings
    plain = replace(
        options, roles={}, jobs_in=None, cells=None, header=None, table=None, where={}, earliest=None
    )
    settled = {join.table.grid.sheet for join in joined.joins if join.name in joined.settled}
    reading, others = joined.reading, []
    for name in islice((name for name in chosen if name not in settled), MAX_INSTANCES):
        try:
            others += _read_sheets(sheets, {name: plain}) if sheets[name]().rows else []
        except InputError as error:
            sheet = Note("file_sheet", sheet=name)
            is_empty = error.code == "file_no_table"
            reading = reading.without(sheet) if is_empty else reading.noting(failure(sheet, error))
    others = [other for other in others if not _is_cover(other)]
    _refuse_route_sheet(reading, *others)
    return [reading, *others]


def _grids(sheets: Sheets, names: Iterable[str]) -> Iterator[Grid]:
    for name in islice(names, MOST_PARTS):
        with suppress(InputError):  # it is named when it is read on its own
            yield sheets[name]()


def _read_sheets(sheets: Sheets, chosen: dict[str, Options]) -> list[Reading]:
    covers: list[Reading] = []  # they count only if the workbook has no more

    def read_sheet(name: str) -> list[Reading]:
        grid, options = sheets[name](), chosen[name]
        readings = read_grid(grid, options) if grid.rows or options.sheet else []
        if readings and _is_cover(readings[0]):
            covers.extend(readings)
            raise Refusal(InputError("file_no_table"), Proposal.blank(grid))
        return readings

    try:
        readings = read_parts((Note("file_sheet", sheet=name), partial(read_sheet, name)) for name in chosen)
    except InputError as error:
        if covers and error.code == "file_no_table":
            return covers
        raise
    readings.sort(key=is_of_another_shape)
    if len(chosen) > 1 and next(iter(chosen)) not in INSTANCE_SHEET.values():  # an export has its times first
        proposals = [reading.proposal for reading in readings[:30]]
        best = main_table([each.table if each and each.columns else None for each in proposals])
        readings.insert(0, readings.pop(best))
        _refuse_route_sheet(*readings)
    return readings


def _is_cover(reading: Reading) -> bool:
    """One line of unlabelled numbers, such as a year."""
    guessed = reading.proposal and reading.proposal.likelier
    return bool(guessed) and min(reading.instance.n, reading.instance.m) == 1


def _refuse_route_sheet(main: Reading, *others: Reading) -> None:
    """A job shop's routes may have a sheet of their own, which has been read as if it held times."""
    times = main.instance.times
    if not main.proposal or times.shape[1] < 2 or times.size < 6:
        return
    for shop in (other.instance for other in others if other.instance.times.shape == times.shape):
        rows = shop.times.tolist()
        if all(map(is_permutation, rows)) and len(set(map(tuple, rows))) > 1:
            error = InputError("file_route_table", part=Note("file_sheet", sheet=shop.name))
            raise Refusal(error, main.proposal)
