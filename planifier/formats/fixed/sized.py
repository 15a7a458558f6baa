"""The field's benchmarks: a line with the size, over a matrix (Taillard) or pairs (OR-Library, VRF)."""

from dataclasses import replace
from functools import partial

from planifier.errors import InputError, Note
from planifier.formats.cells.grid import (
    Grid,
    Row,
    as_count,
    counts_up,
    is_permutation,
    unrecognised,
)
from planifier.formats.fixed.appended import runs, with_appended
from planifier.formats.fixed.sections import Section, find_sections
from planifier.formats.options import Options
from planifier.formats.roles.proposal import Proposal
from planifier.formats.roles.table import Table
from planifier.formats.shops.assemble import Parts, assemble
from planifier.formats.shops.reading import Reading, read_instances, showing
from planifier.formats.shops.routes import Job, read_routes
from planifier.formats.shops.tables import read_table
from planifier.formats.spelling import Cell
from planifier.limits import MAX_JOBS, check_size

Cells = list[list[Cell]]


def read_sized(grid: Grid, options: Options) -> list[Reading] | None:
    if not (sections := find_sections(grid)):
        return None
    return read_instances((partial(_read, section, options) for section in sections), grid, options)


def read_bare_pairs(grid: Grid, rows: list[Row], options: Options) -> Reading | None:
    """Pairs that have lost their size line."""
    cells = [row.filled for row in rows[: MAX_JOBS + 1]]
    if len(cells) < 2 or len(cells[0]) < 4 or len(cells) * len(cells[0]) < 12 or not _are_pairs(cells):
        return None
    check_size(len(rows), 1)
    if len(cells[0]) == 4 and len({row[0] for row in cells}) > 1:
        return None  # small times can look like two machines in either order
    return _pairs(grid, cells, options).noting(Note("file_pairs_guessed"))


def _read(section: Section, options: Options, grid: Grid) -> list[Reading]:
    a, b = section.size
    n, m = (b, a) if section.sides == ["machine", "job"] else (a, b)
    title = grid.title or ("" if section.sides else section.caption.rstrip(": ").removeprefix("instance "))
    grid, cells = replace(grid, title=title, is_program=True), [row.filled for row in section.rows]
    before, after = runs(section.before), runs(section.after)
    with showing(Proposal.blank(grid)):
        if sum(map(len, cells)) == 2 * n * m and _are_pairs(pairs := _rewrap(cells, 2 * m)):
            reading = _pairs(grid, pairs, options)
        elif after and _are_routes(routes := after[0].cells[:n], cells, section):
            steps = (zip(route, times, strict=True) for route, times in zip(routes, cells, strict=True))
            reading, after = (
                _pairs(grid, [[cell for step in job for cell in step] for job in steps], options),
                after[1:],
            )
        else:
            reading = _matrix(grid, section, cells, (n, m), options)
    with showing(reading.proposal or Proposal.blank(grid)):
        return [with_appended(reading, before + after, grid, options)]


def _are_routes(routes: Cells, times: Cells, section: Section) -> bool:
    """Taillard's job shop files list the routes after the times."""
    m = len(times[0])
    same_shape = len(routes) == len(times) > 1 and all(len(row) == m for row in times + routes)
    return same_shape and m > (1 if section.sides else 2) and all(map(is_permutation, routes))


def _matrix(grid: Grid, section: Section, cells: Cells, size: tuple[int, int], options: Options) -> Reading:
    n, m = size
    numbered = len(cells) in size and all(len(row) == n + m - len(cells) + 1 for row in cells)
    numbered = numbered and counts_up([row[0] for row in cells])
    wrapped = not numbered and (
        len(cells) not in size or any(len(row) != n + m - len(cells) for row in cells)
    )
    if wrapped and (sum(map(len, cells)) != n * m or (len(cells) in size and len(cells) > 1)):
        raise _mismatch(grid, section, size)
    after = section.after[:1]
    if wrapped and any(row.number == section.rows[-1].number + 1 and "t" not in row.kinds for row in after):
        raise unrecognised()  # the numbers go on, so their count came right by chance
    # Where the shape cannot tell, a seed and two bounds after the size show Taillard's layout.
    by_machine = section.is_taillard or len(section.line.filled) == 5
    way = "columns" if (by_machine if wrapped or n == m else len(cells) == m) else "rows"
    # Some programs write the machines first. That shows as fewer jobs than machines.
    settled = section.is_taillard or not (wrapped or n == m or (n < m and not section.sides))
    if wrapped:  # the lines are neither jobs nor machines
        jobs_in = options.jobs_in or way
        by_job = _rewrap(cells, m) if jobs_in == "rows" else list(zip(*_rewrap(cells, n), strict=True))
        notes = [] if settled or options.jobs_in else [Note(f"file_guessed_{way}")]
        proposal = replace(Proposal.blank(grid), jobs_in=jobs_in, likelier=None if settled else way)
        return replace(assemble(Parts(by_job), grid, options), jobs_in=jobs_in, proposal=proposal).noting(
            *notes
        )
    rows = [
        Row(row.number, own, row.kinds.replace(".", "")) for row, own in zip(section.rows, cells, strict=True)
    ]
    table = Table(
        grid, [""] * len(cells[0]), rows, section.rows[0].start, keyed=numbered, exact=True, counted=True
    )
    reading = read_table(table, options, way, settled)
    if not (section.sides or section.before) and len(section.line.filled) == len(cells[0]) == 2:
        reading = reading.noting(Note("file_size_line", row=section.line.number))
    return reading


def _mismatch(grid: Grid, section: Section, size: tuple[int, int]) -> InputError:
    check_size(max(size), min(size))
    widths = [len(row.filled) for row in section.rows[:MAX_JOBS]]
    usual = max(dict.fromkeys(widths), key=widths.count)
    if sum(width != usual for width in widths) > max(2, len(widths) // 4):
        return unrecognised()
    odd = next((row for row in section.rows if len(row.filled) != usual), None)
    if odd and usual in (*size, 2 * size[1]):
        place = grid.row_place(odd.number)
        return InputError("file_row_length", place=place, count=len(odd.filled), expected=usual)
    place, found = grid.row_place(section.line.number), {"rows": len(section.rows), "columns": usual}
    return InputError("file_size_mismatch", place=place, jobs=size[0], machines=size[1], **found)


def _rewrap(rows: Cells, width: int) -> Cells:
    cells = [cell for row in rows for cell in row]
    return [cells[k : k + width] for k in range(0, len(cells), width)]


def _are_pairs(rows: Cells) -> bool:
    even = all(len(row) == len(rows[0]) and len(row) % 2 == 0 for row in rows)
    return even and all(is_permutation(route) for route in {tuple(row[::2]) for row in rows})


def _pairs(grid: Grid, rows: Cells, options: Options) -> Reading:
    check_size(len(rows), len(rows[0]) // 2)
    numbers = {cell: as_count(cell) or 0 for cell in {cell for row in rows for cell in row[::2]}}
    shift = 1 - min(numbers.values())
    names = {cell: f"M{number + shift}" for cell, number in numbers.items()}
    jobs = [Job(f"J{j}", [names[cell] for cell in row[::2]], row[1::2]) for j, row in enumerate(rows, 1)]
    return read_routes(jobs, grid, options)
