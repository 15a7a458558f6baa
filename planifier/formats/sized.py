"""The field's benchmarks: a line with the size, over a matrix (Taillard) or pairs (OR-Library, VRF)."""

from dataclasses import dataclass, field
from functools import partial

from planifier.errors import InputError, Note
from planifier.formats import labels
from planifier.formats.grid import Grid, Row, as_count, counts_up, row_span
from planifier.formats.reading import MAX_INSTANCES, Options, Reading, read_parts
from planifier.formats.routes import Job, read_routes
from planifier.formats.spelling import Cell, to_times
from planifier.instance import Instance
from planifier.limits import MAX_TIME, check_size


@dataclass
class Section:
    """One instance: its size as written, its rows of times, and rows after them that are no instance."""

    line: Row
    size: tuple[int, int]
    caption: str
    rows: list[Row]
    rest: list[Row] = field(default_factory=list)

    @property
    def is_taillard(self) -> bool:
        return "seed" in labels.words(self.caption) and labels.mentions(self.caption) == ["job", "machine"]

    @property
    def fits(self) -> bool:
        a, b = self.size
        count = sum(len(row.filled) for row in self.rows)
        return count in (a * b, 2 * a * b) or (len(self.rows) in (a, b) and count == a * b + len(self.rows))


def read_sized(grid: Grid, options: Options) -> list[Reading] | None:
    sections = _sections(grid)
    if not sections:
        return None
    return read_parts(
        (Note("file_instance", number=k), partial(_read, grid, section, options))
        for k, section in enumerate(sections, 1)
    )


def read_bare_pairs(grid: Grid, rows: list[Row], options: Options) -> Reading | None:
    """Pairs that have lost their size line."""
    cells = [row.filled for row in rows[:1_001]]
    if len(cells) < 2 or len(cells[0]) < 4 or len(cells) * len(cells[0]) < 12 or not _are_pairs(cells):
        return None
    check_size(len(rows), 1)
    if len(cells[0]) == 4 and len({row[0] for row in cells}) > 1:
        return None  # small times can look like two machines in either order
    return _pairs(grid, cells, "", options).noting(Note("file_pairs_guessed"))


def _is_times(row: Row) -> bool:
    """Mostly numbers: a typing slip must be reported, and not end the matrix."""
    return not row.kinds.lstrip(".").startswith("t") or (str(row.filled[0])[0].isdigit() and "n" in row.kinds)


def _sections(grid: Grid) -> list[Section]:
    rows, sections, k = grid.rows, list[Section](), 0
    while k < len(rows) and len(sections) <= MAX_INSTANCES:
        if "n" not in rows[k].kinds or not _is_times(rows[k]):
            if not sections and rows[k].kinds.count("n") > 1:
                return []  # a table with names
            k += 1
        elif (section := _section(rows, k)) and _is_credible(grid, section, bool(sections)):
            sections.append(section)
            while k < len(rows) and rows[k].number <= section.rows[-1].number:
                k += 1
        elif sections:
            end = _end_of_run(rows, k)
            sections[-1].rest += rows[k:end]
            k = end
        else:
            return []
    return sections


def _end_of_run(rows: list[Row], k: int) -> int:
    k += 1
    while k < len(rows) and rows[k].number == rows[k - 1].number + 1 and _is_times(rows[k]):
        k += 1
    return k


def _section(rows: list[Row], k: int) -> Section | None:
    line = rows[k]
    texts = (row.text for row in reversed(rows[max(k - 3, 0) : k]) if not _is_times(row))
    caption = (
        next((text for text in texts if labels.words(text)), "") if k and not _is_times(rows[k - 1]) else ""
    )
    cells = line.filled
    if len(cells) == 1 and k + 1 < len(rows) and len(rows[k + 1].filled) == 1:
        k, cells = k + 1, cells + rows[k + 1].filled
    a, b = (as_count(cell) for cell in [*cells, ""][:2])
    if not a or not b or len(cells) > 6:
        return None
    section, k = Section(line, (a, b), caption, []), k + 1
    if k < len(rows) and "n" not in rows[k].kinds and _is_subheading(rows[k]):
        k += 1
    count = 0
    while k < len(rows) and _is_times(rows[k]):
        row, width = rows[k], len(rows[k].filled)
        if section.rows and count >= a * b:
            # Once there are enough times, another width or an empty line ends the matrix.
            last = section.rows[-1]
            whole = count in (a * b, 2 * a * b, a * b + len(section.rows))
            short_pairs = len(last.filled) == 2 * b and len(section.rows) < a
            if whole and (width != len(last.filled) or (row.number > last.number + 1 and not short_pairs)):
                break
        section.rows.append(row)
        count, k = count + width, k + 1
    return section if section.rows else None


def _is_subheading(row: Row) -> bool:
    """Such as "processing times :", and not the header of a table."""
    return len(row.filled) == 1 or labels.is_time(row.text)


def _is_credible(grid: Grid, section: Section, follows: bool) -> bool:
    """Whether the line is a size, and not the first job of a plain table."""
    line, (a, b) = section.line.filled, section.size
    widths = {len(row.filled) for row in section.rows}
    if len(labels.mentions(section.caption)) == 2 and (section.is_taillard or section.fits):
        return True
    if len(line) > 2:
        seeded = (as_count(line[2]) or 0) > MAX_TIME
        return (seeded and bool(widths & {a, b, 2 * b})) or (
            section.fits and widths in ({a}, {b}, {2 * b}) and len(line) not in widths
        )
    if widths == {len(line)}:  # as wide as its matrix, so only an exact count speaks for it
        headed = len(section.caption.split()) > 1 and grid.separator != " "
        headed = headed or labels.member(section.caption) == "machine"
        return len(line) == 2 and not headed and sorted([len(section.rows), 2]) == sorted([a, b])
    if section.fits:
        return (
            not section.caption
            or len(section.line.cells) <= 2
            or (not section.line.start and len(widths) == 1 and labels.member(section.caption) != "machine")
        )
    # A wrong count is reported as such, unless the line may be a job with blank cells.
    unpadded = (
        len(section.line.cells) <= 2
        and bool(grid.separator)
        and (grid.separator == " " or not section.caption)
    )
    return unpadded and max(widths) > 2 and (not follows or bool(widths & {a, b, 2 * b}))


def _read(grid: Grid, section: Section, options: Options) -> list[Reading]:
    a, b = section.size
    sides = labels.mentions(section.caption)
    n, m = (b, a) if sides == ["machine", "job"] else (a, b)
    title = grid.title or ("" if len(sides) == 2 else section.caption.rstrip(": ").removeprefix("instance "))
    cells = [row.filled for row in section.rows]
    flat = [cell for row in cells for cell in row]
    rest = [row_span(section.rest)] if section.rest else []
    if len(flat) == 2 * n * m:
        check_size(n, m)
        if _are_pairs(pairs := _chunks(flat, 2 * m)):
            return [_pairs(grid, pairs, title, options).without(*rest)]
    routes = [row.filled for row in section.rest[:n]]
    if (
        m > 1
        and len(cells) == len(routes) == n
        and all(len(row) == m for row in cells + routes)
        and all(map(_is_route, routes))
    ):
        # Taillard's job shop files list the routes after the times.
        pairs = [
            [cell for pair in zip(*rows, strict=True) for cell in pair]
            for rows in zip(routes, cells, strict=True)
        ]
        return [_pairs(grid, pairs, title, options)]
    return [_matrix(grid, section, (n, m), title, options).without(*rest)]


def _matrix(grid: Grid, section: Section, size: tuple[int, int], title: str, options: Options) -> Reading:
    (n, m), rows = size, section.rows
    cells = [row.filled for row in rows]
    numbered = len(rows) in size and all(len(row) == n + m - len(rows) + 1 for row in cells)
    numbered = numbered and counts_up([row[0] for row in cells])
    cells = [row[1:] for row in cells] if numbered else cells
    shape = (len(cells), len(cells[0]))
    wrapped = sorted(shape) != sorted(size) or any(len(row) != shape[1] for row in cells)
    by_machine = section.is_taillard or len(section.line.filled) == 5
    if wrapped:
        if sum(map(len, cells)) != n * m or (len(rows) in size and len(rows) > 1):
            raise _mismatch(grid, section, size)
        by_machine = options.jobs_in == "columns" if options.jobs_in else by_machine
        cells = _chunks([cell for row in cells for cell in row], n if by_machine else m)
    elif n != m:
        by_machine = shape == (m, n)
    jobs_in = options.jobs_in or ("columns" if by_machine else "rows")
    check_size(*(len(cells), len(cells[0]))[:: 1 if jobs_in == "rows" else -1])

    def place(i: int, k: int) -> Note:
        if wrapped:
            return grid.at(
                Note(
                    "at_operation",
                    **dict(
                        zip(
                            ("job", "machine"), (i + 1, k + 1)[:: 1 if jobs_in == "rows" else -1], strict=True
                        )
                    ),
                )
            )
        return grid.cell_place(rows[i].number, "", str(k + 1 + numbered))

    times, notes = to_times(cells, place, grid.separator, options.blanks_as_zero)
    told = len(labels.mentions(section.caption)) == 2
    if not options.jobs_in and not section.is_taillard and (wrapped or n == m or (n < m and not told)):
        notes.append(Note(f"file_guessed_{jobs_in}"))
    if not told and len(section.line.filled) == len(rows[0].filled) == 2:
        notes.append(Note("file_size_line", row=section.line.number))
    instance = Instance(times if jobs_in == "rows" else list(zip(*times, strict=True)), name=title)
    reading = Reading(instance, (*notes, *instance.notes), jobs_in)
    return reading.without(Note("file_column", column="1")) if numbered else reading


def _mismatch(grid: Grid, section: Section, size: tuple[int, int]) -> InputError:
    check_size(max(size), min(size))
    widths = [len(row.filled) for row in section.rows[:1_100]]
    usual = max(dict.fromkeys(widths), key=widths.count)
    odd = next((row for row in section.rows if len(row.filled) != usual), None)
    if odd and usual in (*size, 2 * size[1]):
        return InputError(
            "file_row_length", place=grid.row_place(odd.number), count=len(odd.filled), expected=usual
        )
    place = grid.row_place(section.line.number)
    return InputError(
        "file_size_mismatch",
        place=place,
        jobs=size[0],
        machines=size[1],
        rows=len(section.rows),
        columns=usual,
    )


def _chunks(cells: list[Cell], width: int) -> list[list[Cell]]:
    return [cells[k : k + width] for k in range(0, len(cells), width)]


def _is_route(cells: list[Cell]) -> bool:
    return {as_count(cell) for cell in cells} in (set(range(len(cells))), set(range(1, len(cells) + 1)))


def _are_pairs(rows: list[list[Cell]]) -> bool:
    even = all(len(row) == len(rows[0]) and len(row) % 2 == 0 for row in rows)
    return even and all(_is_route(list(route)) for route in {tuple(row[::2]) for row in rows})


def _pairs(grid: Grid, rows: list[list[Cell]], title: str, options: Options) -> Reading:
    numbers = {cell: as_count(cell) or 0 for row in rows for cell in row[::2]}
    shift = 1 - min(numbers.values())
    names = {cell: f"M{number + shift}" for cell, number in numbers.items()}
    jobs = [Job(f"J{j}", [names[cell] for cell in row[::2]], row[1::2]) for j, row in enumerate(rows, 1)]
    return read_routes(jobs, options, title, grid.separator, grid.at)
