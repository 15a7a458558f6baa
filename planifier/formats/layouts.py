"""Takes a file through the stages: tries the fixed formats, then reads each table of each sheet."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from planifier.errors import InputError, Note, some
from planifier.formats.cells.decoding import decode
from planifier.formats.cells.delimited import split_column, split_text
from planifier.formats.cells.grid import Grid
from planifier.formats.cells.workbook import open_workbook
from planifier.formats.fixed.json_file import read_json
from planifier.formats.fixed.tagged import read_lekin, read_scheptk
from planifier.formats.grids import read_grid
from planifier.formats.options import Options
from planifier.formats.roles.choice import main_table
from planifier.formats.roles.proposal import Proposal
from planifier.formats.shops.reading import Reading, Refusal, read_parts, showing

Sheets = dict[str, Callable[[], Grid]]


def read_bytes(data: bytes, options: Options) -> list[Reading]:
    if (sheets := open_workbook(data)) is not None:
        return _read_sheets(sheets, options)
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


def _read_sheets(sheets: Sheets, options: Options) -> list[Reading]:
    covers: list[Reading] = []  # they count only if the workbook has no more

    def read_sheet(load: Callable[[], Grid]) -> list[Reading]:
        grid = load()
        readings = read_grid(grid, options) if grid.rows or options.sheet else []
        if readings and _is_cover(readings[0]):
            covers.extend(readings)
            with showing(Proposal.blank(grid)):
                raise InputError("file_no_table")
        return readings

    chosen = _choose_sheet(sheets, options).items()
    try:
        readings = read_parts(
            (Note("file_sheet", sheet=name), partial(read_sheet, load)) for name, load in chosen
        )
    except InputError as error:
        if covers and error.code == "file_no_table":
            return covers
        raise
    readings.sort(key=lambda reading: any(note.code == "file_other_table" for note in reading.notes))
    tables = [
        reading.proposal.table if reading.proposal and reading.proposal.columns else None
        for reading in readings
    ]
    if len(sheets) > 1 and len(readings) > 1 and not (tables[0] and tables[0].exact):
        readings.insert(0, readings.pop(main_table(tables[:30])))
    return readings


def _is_cover(reading: Reading) -> bool:
    """One line of unlabelled numbers, such as a year."""
    guessed = reading.proposal and reading.proposal.likelier
    return bool(guessed) and min(reading.instance.n, reading.instance.m) == 1
