"""Chooses the reader for a grid of cells, and reports whatever lies around the table."""

from contextlib import suppress

from planifier.errors import InputError, Note
from planifier.formats import labels
from planifier.formats.blocks import Block, find_blocks
from planifier.formats.grid import Grid, Row, as_count, as_label, row_span
from planifier.formats.long_form import read_long, read_paired
from planifier.formats.reading import Options, Reading
from planifier.formats.sized import read_bare_pairs, read_sized
from planifier.formats.table import Table, make_table
from planifier.formats.wide import MAX_LINES, read_wide
from planifier.limits import check_size

Size = tuple[int, int]
_MOST_NAMED = 8
_MOST_STACKED = 30


def read_grid(grid: Grid, options: Options) -> list[Reading]:
    if len(grid.rows) > 1 and grid.rows[0].cells[0] in labels.EXACT_CORNER.values():
        return [read_wide(_exact_table(grid), options, exact=True)]
    return read_sized(grid, options) or _read_tables(grid, options)


def _exact_table(grid: Grid) -> Table:
    header, *body = grid.rows
    width = max(len(row.kinds) for row in grid.rows)
    check_size(len(body), width - 1)
    rows = [row._replace(cells=row.padded(width)) for row in body]
    return Table(grid, [as_label(cell) for cell in header.padded(width)], rows, 0, grid.title, keyed=True)


def _read_tables(grid: Grid, options: Options) -> list[Reading]:
    rows, size = _without_settings(grid.rows)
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
    # Refused before any cell is looked at. Only the long form, of three columns or more, has so many rows.
    height, width = len(block.body), block.width - block.body[0].start
    if width > MAX_LINES or (height > MAX_LINES and not 3 <= width <= 30):
        check_size(max(height, width - 1), 1)
    table = make_table(grid, block)
    reading = read_paired(table, options) or read_long(table, options)
    if not reading and not any(table.header) and not options.jobs_in:
        reading = read_bare_pairs(grid, table.rows, options)
    reading = reading or read_wide(table, options, size)
    first = table.rows[0]
    if (
        not any(table.header)
        and len(first.cells) == 2
        and [as_count(cell) for cell in first.cells] == [len(table.rows) - 1, 2]
    ):
        reading = reading.noting(Note("file_size_like", row=first.number))
    shape = (reading.instance.n, reading.instance.m)
    if size and sorted(size) != sorted(shape):
        reading = reading.noting(Note("file_size_differs", jobs=size[0], machines=size[1]))
    return reading.without(row_span(block.tail)) if block.tail else reading


def _without_settings(rows: list[Row]) -> tuple[list[Row], Size | None]:
    """Takes out lines such as "Jobs: 20" above the table, and returns the size that they give."""
    counts: dict[str, int] = {}
    kept = []
    for k, row in enumerate(rows[:20]):
        cells, kinds = row.filled, row.kinds.replace(".", "")
        after = rows[k + 1].kinds if k + 1 < len(rows) else ""
        if kinds in ("tn", "tntn") and all(labels.setting(as_label(label)) for label in cells[::2]):
            for label, value in zip(cells[::2], cells[1::2], strict=True):
                counts[labels.setting(as_label(label))] = as_count(value) or 0
        elif (
            k == 0
            and row.kinds == "nn"
            and after.startswith(("tnn", "ttt"))
            and cells not in (["1", "2"], ["0", "1"])
        ):
            counts.update(job=as_count(cells[0]) or 0, machine=as_count(cells[1]) or 0)
        elif "n" in kinds:
            break
        else:
            kept.append(row)
    else:
        k = min(len(rows), 20)
    size = (counts["job"], counts["machine"]) if counts.get("job") and counts.get("machine") else None
    return kept + rows[k:], size
