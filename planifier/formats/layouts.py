"""Takes a file through the stages: tries the fixed formats, then reads each table of each sheet."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from planifier.errors import InputError, Note
from planifier.formats.cells.decoding import decode
from planifier.formats.cells.delimited import split_column, split_text
from planifier.formats.cells.grid import Grid, as_count, row_span
from planifier.formats.cells.workbook import open_workbook
from planifier.formats.fixed.json_file import read_json
from planifier.formats.fixed.sized import read_bare_pairs, read_sized
from planifier.formats.fixed.tagged import read_lekin, read_scheptk
from planifier.formats.options import Options
from planifier.formats.roles.blocks import Block, find_blocks
from planifier.formats.roles.long_form import propose_long
from planifier.formats.roles.settings import without_settings
from planifier.formats.roles.table import Size, exact_table, make_table
from planifier.formats.roles.wide import propose_wide
from planifier.formats.shops.reading import Reading, read_parts
from planifier.formats.shops.tables import read_proposal

_MOST_NAMED = 8
_MOST_STACKED = 30


def read_bytes(data: bytes, options: Options) -> list[Reading]:
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read_sheets(open_workbook(data), options)
    text, notes = decode(data)
    readings = read_json(text, options) or read_scheptk(text, options) or read_lekin(text, options)
    return [
        reading.noting(*notes) for reading in readings or read_grid(split_column(split_text(text)), options)
    ]


def read_grid(grid: Grid, options: Options) -> list[Reading]:
    if table := exact_table(grid):
        readings = [read_proposal(propose_wide(table, options), options)]
    else:
        readings = read_sized(grid, options) or _read_tables(grid, options)
    return [reading.noting(*grid.notes) for reading in readings]


def _read_sheets(sheets: list[tuple[str, Callable[[], Grid]]], options: Options) -> list[Reading]:
    covers: list[Reading] = []  # they count only if the workbook has no more

    def read_sheet(load: Callable[[], Grid]) -> list[Reading]:
        grid = load()
        readings = read_grid(grid, options) if grid.rows else []
        if readings and _is_cover(readings[0]):
            covers.extend(readings)
            raise InputError("file_no_table")
        return readings

    try:
        return read_parts(
            (Note("file_sheet", sheet=name), partial(read_sheet, load)) for name, load in sheets
        )
    except InputError as error:
        if covers and error.code == "file_no_table":
            return covers
        raise


def _is_cover(reading: Reading) -> bool:
    """One line of unlabelled numbers, such as a year."""
    guessed = any(note.code in ("file_guessed_rows", "file_guessed_columns") for note in reading.notes)
    return guessed and min(reading.instance.n, reading.instance.m) == 1


def _read_tables(grid: Grid, options: Options) -> list[Reading]:
    rows, size = without_settings(grid.rows)
    blocks = find_blocks(rows)
    if not blocks:
        raise InputError("file_no_table")
    main = next((block for block in blocks if block.is_table), None) or max(blocks, key=lambda b: b.numbers)
    # A figure or two amid lines of prose are no table.
    if not main.is_table and main.numbers < len(rows) - len(main.body) - 1:
        raise InputError("file_no_table")
    others = [block for block in blocks if block is not main]
    parts: list[Note] = [block.span for block in others[:_MOST_NAMED]]
    if len(others) > _MOST_NAMED:
        parts.append(Note("and_more", count=len(others) - _MOST_NAMED))
    readings = [_read_block(grid, main, options, size).without(*parts)]
    # Tables of the same width further down are likely to be more exercises.
    for block in others[:_MOST_STACKED]:
        if block.is_table and (block.left, block.width) == (main.left, main.width):
            with suppress(InputError):  # the first reading has named it as left out
                reading = _read_block(grid, block, options, None)
                readings.append(reading.noting(Note("file_further_table", part=block.span)))
    return readings


def _read_block(grid: Grid, block: Block, options: Options, size: Size | None) -> Reading:
    table = make_table(grid, block, size)
    proposal, bare, first = propose_long(table), not any(table.header), table.rows[0]
    pairs = (
        read_bare_pairs(grid, table.rows, options) if bare and not proposal and not options.jobs_in else None
    )
    reading = pairs or read_proposal(proposal or propose_wide(table, options), options)
    if bare and list(map(as_count, first.cells)) == [len(table.rows) - 1, 2]:
        reading = reading.noting(Note("file_size_like", row=first.number))
    if size and sorted(size) != sorted(reading.instance.times.shape):
        reading = reading.noting(Note("file_size_differs", jobs=size[0], machines=size[1]))
    return reading.without(row_span(block.tail)) if block.tail else reading
