"""Reads each sheet of a workbook, and puts the likeliest table of times first."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from planifier.errors import InputError, Note
from planifier.formats.cells.grid import Grid, is_permutation
from planifier.formats.fixed import calendar_sheet
from planifier.formats.fixed.rule_sheets import TITLES, with_rule_sheet
from planifier.formats.from_grid import is_of_another_shape, read_grid
from planifier.formats.labels import INSTANCE_SHEET
from planifier.formats.many_instances import failure, read_parts
from planifier.formats.options import Options
from planifier.formats.roles.main_table import main_table
from planifier.formats.roles.proposal import Proposal, Refusal
from planifier.formats.shops.reading import Reading

Sheets = dict[str, Callable[[], Grid]]


def read_workbook(sheets: Sheets, options: Options) -> list[Reading]:
    """The sheets of shop rules and the calendar belong to the table on the first sheet."""
    rules = [name for name in sheets if name in TITLES]
    tables = {name: options for name in sheets if name not in rules}
    first, notes = next(iter(tables), ""), []
    if options.sheet not in (None, first):
        return _read_sheets(sheets, {str(options.sheet): options})
    for name in calendar_sheet.TITLE.values():
        if name in rules and first and options.extras:
            rules.remove(name)
            try:
                calendar = options.calendar or calendar_sheet.read_calendar(sheets[name]())
                tables[first] = replace(options, calendar=calendar)
            except InputError as error:
                notes.append(failure(Note("file_sheet", sheet=name), error))
    reading, *others = _read_sheets(sheets, {first: tables[first]} if options.sheet else tables)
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
