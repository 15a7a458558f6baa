"""Reads the tables of one sheet or text, and reports whatever lies around them."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from planifier.errors import InputError, Note, some
from planifier.formats import labels
from planifier.formats.cells.grid import Grid, as_count, row_span, unrecognised
from planifier.formats.fixed.benchmark_extras import add_appended, runs
from planifier.formats.fixed.benchmark_sections import find_sections
from planifier.formats.fixed.benchmark_times import propose_bare_pairs, propose_section
from planifier.formats.fixed.corner import with_today
from planifier.formats.joins.joining import read_joined
from planifier.formats.many_instances import pick, read_instances
from planifier.formats.options import Options
from planifier.formats.roles.blocks import Block, block_in_range, find_blocks
from planifier.formats.roles.main_table import main_table, signs_of_times
from planifier.formats.roles.proposal import Proposal, showing
from planifier.formats.roles.propose import propose
from planifier.formats.roles.settings import split_size_line, without_settings
from planifier.formats.roles.table import Size, Table, exact_table, make_table
from planifier.formats.shops.assemble import read_proposal
from planifier.formats.shops.reading import Reading

_MOST_TABLES = 30


def read_grid(grid: Grid, options: Options) -> list[Reading]:
    grid = split_size_line(with_today(grid) if options.extras else grid)
    with showing(Proposal.blank(grid)):
        return [reading.noting(*grid.notes) for reading in _read_any(grid, options)]


def _read_any(grid: Grid, options: Options) -> list[Reading]:
    table = None if options.reshapes else exact_table(grid)
    if options.cells:
        table = make_table(grid, block_in_range(grid, options.cells), options)
    if table:
        return [read_proposal(propose(table, options), options)]
    sections = [] if options.reshapes else find_sections(grid)
    if sections:
        return read_instances((partial(propose_section, each, options) for each in sections), grid, options)
    return _read_tables(grid, options)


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
    joined = read_joined([grid], options) if found[1:] and not grid.sheet else None
    if joined and joined.reading and joined.is_used:
        return [joined.reading]
    tables = [_table_or_none(grid, block) if len(found) > 1 else None for block in found]
    grid = replace(grid, tables=tuple(table.range if table else "" for table in tables))
    k = pick(len(found), options) or main_table(tables) + 1
    main = found[k - 1]
    others: list[Any] = [block.span for block in blocks if block is not main]
    proposal = _propose_block(replace(grid, number=k), main, options, size)
    # Under a bare matrix, captions such as "Due dates:" mean what they do in a benchmark.
    if options.extras and not proposal.table.head and main is blocks[0]:
        below = runs([row for row in rows if row.number > main.body[-1].number])
        if any(labels.fact(run.caption) or labels.is_setup(run.caption) for run in below):
            add_appended(proposal, below, options)
            return [read_proposal(proposal, options)]
    readings = [read_proposal(proposal, options).without(*some(others))]
    if options.table or options.roles or options.header is not None:
        return readings
    # Tables of the same width are likely to be more exercises. Others need some sign of holding times.
    for number, (block, table) in enumerate(zip(found, tables, strict=True), 1):
        alike = (block.left, block.width) == (main.left, main.width)
        if block is not main and table and (alike or number < k or signs_of_times(table) > 0):
            with suppress(InputError):  # the first reading has named it as left out
                proposal = _propose_block(replace(grid, number=number), block, options, None)
                note = Note("file_further_table" if alike else "file_other_table", part=block.span)
                readings.append(read_proposal(proposal, options).noting(note))
    return sorted(readings, key=is_of_another_shape)


def is_of_another_shape(reading: Reading) -> bool:
    return any(note.code == "file_other_table" for note in reading.notes)


def _table_or_none(grid: Grid, block: Block) -> Table | None:
    try:
        return make_table(grid, block, Options())
    except InputError:
        return None


def _propose_block(grid: Grid, block: Block, options: Options, size: Size | None) -> Proposal:
    with showing(Proposal.blank(grid)):
        table = make_table(grid, block, options, size)
        unguided = not any(table.header) and options.header is None and not options.roles
        pairs = propose_bare_pairs(grid, table.rows) if unguided and not options.jobs_in else None
    proposal, first = pairs or propose(table, options), table.rows[0]
    if unguided and list(map(as_count, first.cells)) == [len(table.rows) - 1, 2]:
        proposal.notes.append(Note("file_size_like", row=first.number))
    if size and sorted(size) != sorted(proposal.size):
        proposal.notes.append(Note("file_size_differs", jobs=size[0], machines=size[1]))
    if block.tail:
        proposal.unused.append(row_span(block.tail))
    return proposal
