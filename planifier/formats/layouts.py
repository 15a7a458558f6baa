"""Takes a file through the stages: tries the fixed formats, then reads each table of each sheet."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

from planifier.errors import InputError, Note, some
from planifier.formats.cells.decoding import decode
from planifier.formats.cells.delimited import split_column, split_text
from planifier.formats.cells.grid import Grid
from planifier.formats.cells.workbook import open_workbook
from planifier.formats.fixed.calendar_sheet import TITLE as CALENDAR_TITLE
from planifier.formats.fixed.calendar_sheet import read_calendar
from planifier.formats.fixed.json_file import read_json
from planifier.formats.fixed.rule_sheets import TITLES, with_rule_sheet
from planifier.formats.fixed.tagged import read_lekin, read_scheptk
from planifier.formats.grids import is_of_another_shape, read_grid
from planifier.formats.labels import INSTANCE_SHEET
from planifier.formats.options import Options
from planifier.formats.roles.choice import main_table
from planifier.formats.roles.proposal import Proposal
from planifier.formats.shops.job_shop import refuse_route_sheet
from planifier.formats.shops.reading import Reading, Refusal, failure, read_parts

Sheets = dict[str, Callable[[], Grid]]
SheetReader = Callable[[], tuple[Grid, list[Reading]]]


def read_bytes(data: bytes, options: Options) -> list[Reading]:
    if (sheets := open_workbook(data)) is not None:
        return _read_workbook(sheets, options)
    _choose_sheet({}, options)
    text, encoding, notes = decode(data, options.encoding)
    return [reading.noting(*notes) for reading in _read_text(text, encoding, options)]


def _read_text(text: str, encoding: str, options: Options) -> list[Reading]:
    def cells() -> Grid:
        grid = split_text(text, options.separator, options.decimal)
        return replace(grid if options.separator else split_column(grid), encoding=encoding)

    try:
        readings = None if options.separator else read_json(text, Grid([], encoding=encoding), options)
        if not (readings or options.separator or options.reshapes or options.roles):
            readings = read_scheptk(text, options) or read_lekin(text, options)
    except InputError as error:
        if not isinstance(error, Refusal):  # its cells can still be shown, and chosen by hand
            with suppress(InputError):
                error = Refusal(error, Proposal.blank(cells()))
        raise error from None
    return readings or read_grid(cells(), options)


def _choose_sheet(sheets: Sheets, options: Options) -> Sheets:
    if options.sheet is None:
        return sheets
    if options.sheet not in sheets:
        raise InputError("file_no_sheet", sheet=options.sheet[:40], known=some(list(sheets)) or "-")
    return {options.sheet: sheets[options.sheet]}


def _read_workbook(sheets: Sheets, options: Options) -> list[Reading]:
    """The sheets of shop rules belong to the table on the first sheet."""
    rules = {name: sheets[name] for name in sheets if name in TITLES}
    tables = {name: load for name, load in sheets.items() if name not in rules}
    first, notes = next(iter(tables), None), list[Note]()
    calendar = options.calendar
    for name in [name for name in rules if name in CALENDAR_TITLE.values() and options.extras]:
        load = rules.pop(name)
        try:
            calendar = calendar or read_calendar(load())
        except InputError as error:
            notes.append(failure(Note("file_sheet", sheet=name), error))
    chosen = {
        name: partial(_read_sheet, load, replace(options, calendar=calendar) if name == first else options)
        for name, load in _choose_sheet(tables, options).items()
    }
    reading, *others = _read_sheets(chosen)
    if options.sheet not in (None, first):
        return [reading, *others]
    for name, load in rules.items():
        sheet = Note("file_sheet", sheet=name)
        try:
            reading = with_rule_sheet(reading, load()) if options.extras else reading.without(sheet)
        except InputError as error:
            notes.append(failure(sheet, error))
    return [reading.noting(*notes), *others]


def _read_sheet(load: Callable[[], Grid], options: Options) -> tuple[Grid, list[Reading]]:
    grid = load()
    return grid, read_grid(grid, options) if grid.rows or options.sheet else []


def _read_sheets(sheets: Mapping[str, SheetReader]) -> list[Reading]:
    covers: list[Reading] = []  # they count only if the workbook has no more

    def read_sheet(read: SheetReader) -> list[Reading]:
        grid, readings = read()
        if readings and _is_cover(readings[0]):
            covers.extend(readings)
            raise Refusal(InputError("file_no_table"), Proposal.blank(grid))
        return readings

    try:
        readings = read_parts(
            (Note("file_sheet", sheet=name), partial(read_sheet, read)) for name, read in sheets.items()
        )
    except InputError as error:
        if covers and error.code == "file_no_table":
            return covers
        raise
    readings.sort(key=is_of_another_shape)
    if len(sheets) > 1 and next(iter(sheets)) not in INSTANCE_SHEET.values():  # an export has its times first
        tables = [
            each.proposal.table if each.proposal and each.proposal.columns else None for each in readings[:30]
        ]
        readings.insert(0, readings.pop(main_table(tables)))
        refuse_route_sheet(readings)
    return readings


def _is_cover(reading: Reading) -> bool:
    """One line of unlabelled numbers, such as a year."""
    guessed = reading.proposal and reading.proposal.likelier
    return bool(guessed) and min(reading.instance.n, reading.instance.m) == 1
