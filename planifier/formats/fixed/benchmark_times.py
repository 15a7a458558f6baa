"""The field's benchmarks: a line with the size, over a matrix (Taillard) or pairs (OR-Library, VRF)."""

from dataclasses import replace

from planifier.errors import InputError, Note
from planifier.formats.cells.grid import Grid, Row, as_count, counts_up, is_permutation, unrecognised
from planifier.formats.fixed.benchmark_extras import add_appended, runs
from planifier.formats.fixed.benchmark_sections import Section
from planifier.formats.options import Options
from planifier.formats.roles.proposal import Job, Proposal, showing
from planifier.formats.roles.propose import propose
from planifier.formats.roles.table import Table
from planifier.formats.spelling import Cell
from planifier.limits import MAX_JOBS, check_size

Cells = list[list[Cell]]


def propose_section(section: Section, options: Options, grid: Grid) -> Proposal:
    a, b = section.size
    n, m = (b, a) if section.sides == ["machine", "job"] else (a, b)
    title = grid.title or ("" if section.sides else section.caption.rstrip(": ").removeprefix("instance "))
    grid = replace(grid, title=title, is_program=True)
    cells, after = [row.filled for row in section.rows], runs(section.after)
    pairs = _rewrap(cells, 2 * m) if sum(map(len, cells)) == 2 * n * m else []
    routes = after[0].cells[:n] if after else []
    with showing(Proposal.blank(grid)):
        if pairs and _are_pairs(pairs):
            proposal = _routed(grid, [row[::2] for row in pairs], [row[1::2] for row in pairs])
        elif _are_routes(routes, cells, section):
            proposal, after = _routed(grid, routes, cells), after[1:]
        else:
            proposal = _matrix(grid, section, cells, (n, m), options)
    add_appended(proposal, runs(section.before) + after, options)
    return proposal


def propose_bare_pairs(grid: Grid, rows: list[Row]) -> Proposal | None:
    """Pairs that have lost their size line."""
    cells = [row.filled for row in rows[: MAX_JOBS + 1]]
    if len(cells) < 2 or len(cells[0]) < 4 or len(cells) * len(cells[0]) < 12 or not _are_pairs(cells):
        return None
    check_size(len(rows), 1)
    if len(cells[0]) == 4 and len({row[0] for row in cells}) > 1:
        return None  # small times can look like two machines in either order
    proposal = _routed(grid, [row[::2] for row in cells], [row[1::2] for row in cells])
    proposal.notes.append(Note("file_pairs_guessed"))
    return proposal


def _are_routes(routes: Cells, times: Cells, section: Section) -> bool:
    """Taillard's job shop files list the routes after the times."""
    m = len(times[0])
    same_shape = len(routes) == len(times) > 1 and all(len(row) == m for row in times + routes)
    return same_shape and m > (1 if section.sides else 2) and all(map(is_permutation, routes))


def _matrix(grid: Grid, section: Section, cells: Cells, size: tuple[int, int], options: Options) -> Proposal:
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
        by_job = (
            _rewrap(cells, m) if jobs_in == "rows" else list(map(list, zip(*_rewrap(cells, n), strict=True)))
        )
        proposal = _routed(grid, [list(map(float, range(m)))] * n, by_job)
        proposal.jobs_in, proposal.likelier = jobs_in, None if settled else way
        if not settled and not options.jobs_in:
            proposal.notes.append(Note(f"file_guessed_{way}"))
        return proposal
    rows = [
        Row(row.number, own, row.kinds.replace(".", "")) for row, own in zip(section.rows, cells, strict=True)
    ]
    table = Table(
        grid, [""] * len(cells[0]), rows, section.rows[0].start, keyed=numbered, exact=True, counted=True
    )
    proposal = propose(table, options, way, settled)
    if not (section.sides or section.before) and len(section.line.filled) == len(cells[0]) == 2:
        proposal.notes.append(Note("file_size_line", row=section.line.number))
    return proposal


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


def _routed(grid: Grid, routes: Cells, times: Cells) -> Proposal:
    """The machines are numbered, from 0 or from 1."""
    check_size(len(times), len(times[0]))
    numbers = {cell: as_count(cell) or 0 for cell in set().union(*routes)}
    shift = 1 - min(numbers.values())
    names = {cell: f"M{number + shift}" for cell, number in numbers.items()}
    jobs = [Job(f"J{j + 1}", [names[cell] for cell in route], times[j]) for j, route in enumerate(routes)]
    return Proposal.blank(grid, jobs)
