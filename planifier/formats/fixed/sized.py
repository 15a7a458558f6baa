"""The field's benchmarks: a line with the size, over a matrix (Taillard) or pairs (OR-Library, VRF)."""

from dataclasses import replace
from functools import partial

from planifier.errors import InputError, Note
from planifier.formats.cells.grid import Grid, Row, as_count, counts_up, row_span
from planifier.formats.fixed.sections import Section, find_sections
from planifier.formats.options import Options
from planifier.formats.shops.assemble import assemble
from planifier.formats.shops.reading import Reading, read_parts
from planifier.formats.shops.routes import Job, read_routes
from planifier.formats.spelling import Cell
from planifier.limits import MAX_JOBS, check_size

Cells = list[list[Cell]]


def read_sized(grid: Grid, options: Options) -> list[Reading] | None:
    if not (sections := find_sections(grid)):
        return None
    return read_parts(
        (Note("file_instance", number=k), partial(_read, grid, section, options))
        for k, section in enumerate(sections, 1)
    )


def read_bare_pairs(grid: Grid, rows: list[Row], options: Options) -> Reading | None:
    """Pairs that have lost their size line."""
    cells = [row.filled for row in rows[: MAX_JOBS + 1]]
    if len(cells) < 2 or len(cells[0]) < 4 or len(cells) * len(cells[0]) < 12 or not _are_pairs(cells):
        return None
    check_size(len(rows), 1)
    if len(cells[0]) == 4 and len({row[0] for row in cells}) > 1:
        return None  # small times can look like two machines in either order
    return _pairs(grid, cells, options).noting(Note("file_pairs_guessed"))


def _read(grid: Grid, section: Section, options: Options) -> list[Reading]:
    a, b = section.size
    n, m = (b, a) if section.sides == ["machine", "job"] else (a, b)
    title = grid.title or ("" if section.sides else section.caption.rstrip(": ").removeprefix("instance "))
    grid, cells = replace(grid, title=title), [row.filled for row in section.rows]
    rest = [row_span(section.rest)] if section.rest else []
    if sum(map(len, cells)) == 2 * n * m and _are_pairs(pairs := _rewrap(cells, 2 * m)):
        return [_pairs(grid, pairs, options).without(*rest)]
    # Taillard's job shop files list the routes after the times.
    routes = [row.filled for row in section.rest[:n]]
    same_shape = len(cells) == len(routes) == n and all(len(row) == m for row in cells + routes)
    if section.sides and m > 1 and same_shape and all(map(_is_route, routes)):
        steps = (zip(route, times, strict=True) for route, times in zip(routes, cells, strict=True))
        return [_pairs(grid, [[cell for step in job for cell in step] for job in steps], options)]
    return [_matrix(grid, section, cells, (n, m), options).without(*rest)]


def _matrix(grid: Grid, section: Section, cells: Cells, size: tuple[int, int], options: Options) -> Reading:
    n, m = size
    numbered = len(cells) in size and all(len(row) == n + m - len(cells) + 1 for row in cells)
    numbered = numbered and counts_up([row[0] for row in cells])
    cells = [row[1:] for row in cells] if numbered else cells
    wrapped = len(cells) not in size or any(len(row) != n + m - len(cells) for row in cells)
    if wrapped and (sum(map(len, cells)) != n * m or (len(cells) in size and len(cells) > 1)):
        raise _mismatch(grid, section, size)
    # Where the shape cannot tell, a seed and two bounds after the size show Taillard's layout.
    by_machine = section.is_taillard or len(section.line.filled) == 5
    if not wrapped and n != m:
        by_machine = len(cells) == m
    jobs_in = options.jobs_in or ("columns" if by_machine else "rows")
    cells = _rewrap(cells, m if jobs_in == "rows" else n) if wrapped else cells

    def place(j: int, i: int) -> Note:
        row, column = (j, i) if jobs_in == "rows" else (i, j)
        return grid.cell_place(section.rows[row].number, "", str(column + 1 + numbered))

    # Benchmarks are written by programs, for which a point is the decimal mark, as it is between commas.
    grid = replace(grid, separator=grid.separator.replace(" ", ","))
    by_job = cells if jobs_in == "rows" else list(zip(*cells, strict=True))
    reading = replace(assemble(by_job, grid, options, place=None if wrapped else place), jobs_in=jobs_in)
    # Some programs write the machines first. That shows as fewer jobs than machines.
    doubtful = wrapped or n == m or (n < m and not section.sides)
    if doubtful and not options.jobs_in and not section.is_taillard:
        reading = reading.noting(Note(f"file_guessed_{jobs_in}"))
    if not section.sides and len(section.line.filled) == len(section.rows[0].filled) == 2:
        reading = reading.noting(Note("file_size_line", row=section.line.number))
    return reading.without(Note("file_column", column="1")) if numbered else reading


def _mismatch(grid: Grid, section: Section, size: tuple[int, int]) -> InputError:
    check_size(max(size), min(size))
    widths = [len(row.filled) for row in section.rows[:MAX_JOBS]]
    usual = max(dict.fromkeys(widths), key=widths.count)
    odd = next((row for row in section.rows if len(row.filled) != usual), None)
    if odd and usual in (*size, 2 * size[1]):
        place = grid.row_place(odd.number)
        return InputError("file_row_length", place=place, count=len(odd.filled), expected=usual)
    place, found = grid.row_place(section.line.number), {"rows": len(section.rows), "columns": usual}
    return InputError("file_size_mismatch", place=place, jobs=size[0], machines=size[1], **found)


def _rewrap(rows: Cells, width: int) -> Cells:
    cells = [cell for row in rows for cell in row]
    return [cells[k : k + width] for k in range(0, len(cells), width)]


def _is_route(cells: list[Cell]) -> bool:
    return {as_count(cell) for cell in cells} in (set(range(len(cells))), set(range(1, len(cells) + 1)))


def _are_pairs(rows: Cells) -> bool:
    even = all(len(row) == len(rows[0]) and len(row) % 2 == 0 for row in rows)
    return even and all(_is_route(list(route)) for route in {tuple(row[::2]) for row in rows})


def _pairs(grid: Grid, rows: Cells, options: Options) -> Reading:
    check_size(len(rows), len(rows[0]) // 2)
    numbers = {cell: as_count(cell) or 0 for cell in {cell for row in rows for cell in row[::2]}}
    shift = 1 - min(numbers.values())
    names = {cell: f"M{number + shift}" for cell, number in numbers.items()}
    jobs = [Job(f"J{j}", [names[cell] for cell in row[::2]], row[1::2]) for j, row in enumerate(rows, 1)]
    return read_routes(jobs, grid, options)
