"""Reads the tables of one sheet or text, and reports whatever lies around them."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from planifier.errors import InputError, Note, some
from planifier.formats import labels
from planifier.formats.cells.grid import Grid, as_count, row_span, unrecognised
from planifier.formats.fixed.appended import runs, with_appended
from planifier.formats.fixed.sized import read_bare_pairs, read_sized
from planifier.formats.options import Options
from planifier.formats.roles.blocks import Block, block_in_range, find_blocks
from planifier.formats.roles.choice import main_table, signs_of_times
from planifier.formats.roles.proposal import Proposal
from planifier.formats.roles.settings import split_size_line, without_settings
from planifier.formats.roles.table import Size, Table, exact_table, make_table
from planifier.formats.shops.reading import Reading, pick, showing
from planifier.formats.shops.tables import read_table

_MOST_TABLES = 30


def read_grid(grid: Grid, options: Options) -> list[Reading]:
    grid = split_size_line(grid)
    with showing(Proposal.blank(grid)):
        if options.cells:
            readings = [read_table(make_table(grid, block_in_range(grid, options.cells), options), options)]
        elif options.header is None and (table := exact_table(grid)):
            readings = [read_table(table, options)]
        else:
            readings = (options.header is None and read_sized(grid, options)) or _read_tables(grid, options)
    return [reading.noting(*grid.notes) for reading in readings]


def _read_tables(grid: Grid, options: Options) -> list[Reading]:
    rows, size = without_settings(grid.rows)
    blocks = find_blocks(rows)
    if not blocks:
        raise InputError("file_no_table")
    found = [block for block in blocks if block.is_table][:_MOST_TABLES]
    if not found:
        found = [max(blocks, key=lambda block: block.numbers)]
        # A figure or two amid lines of prose are no table.
        if found[0].numbers < len(rows) - len(found[0].body) - 1:
            raise InputError("file_no_table") if len(blocks) < 4 else unrecognised()
    tables = [_table_or_none(grid, block) if len(found) > 1 else None for block in found]
    grid = replace(grid, tables=tuple(table.range if table else "" for table in tables))
    k = pick(len(found), options) or main_table(tables) + 1
    main = found[k - 1]
    others: list[Any] = [block.span for block in blocks if block is not main]
    reading = _read_block(replace(grid, number=k), main, options, size)
    # Under a bare matrix, captions such as "Due dates:" mean what they do in a benchmark.
    if options.extras and reading.proposal and not reading.proposal.table.head and main is blocks[0]:
        below = runs([row for row in rows if row.number > main.body[-1].number])
        if any(labels.fact(run.caption) or labels.is_setup(run.caption) for run in below):
            return [with_appended(reading, below, grid, options)]
    readings = [reading.without(*some(others))]
    if options.table or options.roles or options.header is not None:
        return readings
    # Tables of the same width are likely to be more exercises. Others need some sign of holding times.
    for number, (block, table) in enumerate(zip(found, tables, strict=True), 1):
        alike = (block.left, block.width) == (main.left, main.width)
        if block is not main and table and (alike or number < k or signs_of_times(table) > 0):
            with suppress(InputError):  # the first reading has named it as left out
                reading = _read_block(replace(grid, number=number), block, options, None)
                readings.append(
                    reading.noting(
                        Note("file_further_table" if alike else "file_other_table", part=block.span)
                    )
                )
    return sorted(readings, key=is_of_another_shape)


def is_of_another_shape(reading: Reading) -> bool:
    return any(note.code == "file_other_table" for note in reading.notes)


def _table_or_none(grid: Grid, block: Block) -> Table | None:
    try:
        return make_table(grid, block, Options())
    except InputError:
        return None


def _read_block(grid: Grid, block: Block, options: Options, size: Size | None) -> Reading:
    with showing(Proposal.blank(grid)):
        table = make_table(grid, block, options, size)
        unguided = not any(table.header) and options.header is None and not options.roles
        pairs = read_bare_pairs(grid, table.rows, options) if unguided and not options.jobs_in else None
    reading, first = pairs or read_table(table, options), table.rows[0]
    if unguided and list(map(as_count, first.cells)) == [len(table.rows) - 1, 2]:
        reading = reading.noting(Note("file_size_like", row=first.number))
    if size and sorted(size) != sorted(reading.instance.times.shape):
        reading = reading.noting(Note("file_size_differs", jobs=size[0], machines=size[1]))
    return reading.without(row_span(block.tail)) if block.tail else reading
