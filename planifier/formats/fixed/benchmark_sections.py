"""Finds the instances of a benchmark file, each a line with its size and the rows of times below."""

import re
from dataclasses import dataclass, field
from itertools import product

from planifier.formats import labels
from planifier.formats.cells.grid import MAX_INSTANCES, Grid, Row, as_count, as_label, is_permutation
from planifier.formats.spelling import rough_value
from planifier.limits import MAX_TIME

_LONGEST_PREFACE = 500


@dataclass
class Section:
    line: Row
    size: tuple[int, int]  # as written
    caption: str  # the text above the line
    rows: list[Row]
    before: list[Row] = field(default_factory=list)  # between the size and the times
    after: list[Row] = field(default_factory=list)  # up to the next instance, with any captions

    @property
    def sides(self) -> list[str]:
        """What the two numbers count, if the caption says."""
        sides = labels.mentions(self.caption)
        return sides if len(sides) == 2 else []

    @property
    def is_taillard(self) -> bool:
        return "seed" in labels.words(self.caption) and self.sides == ["job", "machine"]

    def is_matrix(self, rows: list[Row]) -> bool:
        a, b = self.size
        return (len(rows), {len(row.filled) for row in rows}) in ((a, {b}), (b, {a}), (a, {2 * b}))

    def holds(self, count: int) -> bool:
        """Whether so many cells make the matrix: plain, in pairs, or with its rows numbered."""
        a, b = self.size
        return count in (a * b, 2 * a * b) or (len(self.rows) in (a, b) and count == a * b + len(self.rows))


def find_sections(grid: Grid) -> list[Section]:
    """None at all unless the first numbers of the grid are a size."""
    rows, sections, k = grid.rows, list[Section](), 0
    strays = 0
    while k < len(rows) and len(sections) <= MAX_INSTANCES:
        if "n" not in rows[k].kinds or not _is_times(rows[k]):
            named = rows[k].kinds.count("n") > 1 and rows[k].kinds.count("t") == 1
            if not sections and (named or k > _LONGEST_PREFACE):
                return []  # a table with names
            for section in sections[-1:]:
                section.after.append(rows[k])
            k += 1
            continue
        is_appended = bool(sections) and (strays > 10 * MAX_INSTANCES or _is_about_jobs(rows[k - 1]))
        found = None if is_appended else _section(rows, k)
        if found and _is_credible(grid, found, bool(sections)):
            sections.append(found)
            k = rows.index(found.rows[-1], k) + 1
        elif sections:
            end = max(_end_of_run(rows, k), rows.index(found.rows[-1], k) + 1 if found else 0)
            sections[-1].after += rows[k:end]
            k, strays = end, strays + 1
        else:
            return []
    return sections


def _is_about_jobs(caption: Row) -> bool:
    """The numbers below "Due dates:", "SSD" or "M2" are no size, whatever they look like."""
    text = "" if "n" in caption.kinds else caption.text
    return (
        bool(labels.fact(text)) or labels.is_setup(text) or bool(re.fullmatch(r"(?i)ssd|reldue|m\d+", text))
    )


def _is_times(row: Row) -> bool:
    """A typing slip such as 1O must be reported, and not end the matrix."""
    start = row.start
    return row.kinds[start] == "n" or (str(row.cells[start])[0].isdigit() and row.kinds.endswith("n"))


def _end_of_run(rows: list[Row], k: int) -> int:
    k += 1
    while k < len(rows) and rows[k].number == rows[k - 1].number + 1 and _is_times(rows[k]):
        k += 1
    return k


def _caption(rows: list[Row], k: int) -> str:
    texts = []
    for row in reversed(rows[max(k - 3, 0) : k]):
        if _is_times(row):
            break
        texts.append(row.text)
    # OR-Library names each instance, and then describes it.
    names = (text for text in texts if text.startswith("instance "))
    return next(names, next((text for text in texts if labels.words(text)), ""))


def _section(rows: list[Row], k: int) -> Section | None:
    line, cells, caption = rows[k], rows[k].filled, _caption(rows, k)
    if len(cells) == 1 and k + 1 < len(rows) and len(rows[k + 1].filled) == 1:
        k, cells = k + 1, cells + rows[k + 1].filled
    elif len(cells) == 1:
        return _under_a_lone_count(rows, k, caption)
    a, b = (as_count(cell) for cell in [*cells, ""][:2])
    if not a or not b or len(cells) > 6:
        return None
    section, k = Section(line, (a, b), caption, []), k + 1
    for row in rows[k : k + 1]:
        is_caption = "n" not in row.kinds and (len(row.filled) == 1 or labels.is_time(row.text))
        is_bound = row.kinds == "tn" and labels.setting(as_label(row.cells[0])) == "other"
        if is_bound:
            section.before = [row]
        if is_caption or is_bound:
            k += 1
    count = last_width = 0
    while k < len(rows) and _is_times(rows[k]):
        row = rows[k]
        width = len(row.kinds) - row.kinds.count(".")
        # Once there are enough times, another width or an empty line ends the matrix.
        if section.holds(count):
            half_of_pairs = last_width == 2 * b and len(section.rows) < a
            if width != last_width or (row.number > rows[k - 1].number + 1 and not half_of_pairs):
                break
        elif section.rows and _opens_next(rows, k, last_width):
            break
        section.rows.append(row)
        count, last_width, k = count + width, width, k + 1
    if section.rows and not section.is_matrix(section.rows):
        _trim(section)
    return section if section.rows else None


def _under_a_lone_count(rows: list[Row], k: int, caption: str) -> Section | None:
    """Only the jobs are counted, so the matrix gives the machines."""
    n = as_count(rows[k].filled[0])
    if not n or k + 1 == len(rows) or not _is_times(rows[k + 1]):
        return None
    width = len(rows[k + 1].filled)
    run = rows[k + 1 : _end_of_run(rows, k + 1)]
    matrix = run[:n] if len(run) == n + 1 and len(run[-1].filled) == n != width else run
    if any(len(row.filled) != width for row in matrix) or n not in (len(matrix), width):
        return None
    return Section(rows[k], (n, width if n == len(matrix) else len(matrix)), caption, matrix)


def _trim(section: Section) -> None:
    """Finds the matrix among more rows: after a line or two, or before due dates, routes or setups."""
    rows, (n, m) = section.rows, section.size
    widths = [len(row.filled) for row in rows]
    is_bound = section.is_matrix(rows[1:]) and _are_bounds(rows[0], rows[1:], m) and widths[0] != n
    if is_bound or (section.is_matrix(rows[1:]) and widths[0] == m > 2 and _are_small(rows[0], rows[1:])):
        section.before, section.rows = section.before + rows[:1], rows[1:]
        return
    if set(widths) == {len(section.line.filled)} and not section.is_taillard:
        return  # rather a plain table
    for height, start in product((n, m), range(3)):
        before, matrix, after = rows[:start], rows[start : start + height], rows[start + height :]
        if section.is_matrix(matrix) and _stand_apart(before, matrix, n) and _stand_apart(after, matrix, n):
            section.before, section.rows = section.before + before, matrix
            return


def _are_bounds(row: Row, matrix: list[Row], m: int) -> bool:
    """No makespan is below the mean load of a machine."""
    return len(matrix) > 2 and min(_numbers(row)) * m >= sum(sum(_numbers(times)) for times in matrix)


def _are_small(row: Row, matrix: list[Row]) -> bool:
    """Counts of machines or flags, far below the times."""
    times = [time for own in matrix for time in _numbers(own)]
    is_few = all(as_count(cell) is not None for cell in row.filled) and max(_numbers(row)) <= 10
    return is_few and 3 * sum(_numbers(row)) / len(row.filled) <= sorted(times)[len(times) // 2]


def _numbers(row: Row) -> list[float]:
    return [rough_value(cell) or 0 for cell in row.filled]


def _stand_apart(rows: list[Row], matrix: list[Row], n: int) -> bool:
    """Whether the rows differ from the times, and so are not just more of them under a wrong size."""
    width = len(matrix[0].filled)
    if all(len(row.filled) != width for row in rows[:2]):
        return True
    if len(rows) == 1 and width == n:  # due dates are later than any time is long
        totals = [sum(_numbers(row)) for row in (*rows, *matrix)]
        return totals[0] > 1.5 * max(totals[1:])
    are_setups = width == n and len(rows) == n * len(matrix) > 1
    return are_setups or (len(rows) == n > 1 and all(is_permutation(row.filled) for row in rows))


def _opens_next(rows: list[Row], k: int, width: int) -> bool:
    """Whether a size after an empty line cuts a faulty instance short."""
    return rows[k].kinds == "nn" and width > 2 and rows[k].number > rows[k - 1].number + 1


def _is_credible(grid: Grid, section: Section, follows: bool) -> bool:
    """Whether the line is a size, and not the first job of a plain table."""
    line, (a, b) = section.line.filled, section.size
    widths = [len(row.kinds) - row.kinds.count(".") for row in section.rows]
    fits, familiar = section.holds(sum(widths)), not {a, b, 2 * b}.isdisjoint(widths)
    is_announced = grid.has_size or (section.sides and set(widths) != {len(line)})
    if section.is_taillard or (is_announced and fits):
        return True
    if labels.member(section.caption) == "machine":
        return False  # a header, such as M1 M2
    if len(line) > 2:
        seeded = (as_count(line[2]) or 0) > MAX_TIME
        return familiar and (seeded or (fits and len(set(widths)) == 1 and len(line) != widths[0]))
    if set(widths) == {len(line)}:
        # As wide as its matrix, so only an exact count speaks for it. Spreadsheets seldom have such a line.
        typed = grid.separator == " " or bool(section.sides) or (len(widths) > 5 and not section.caption)
        return len(line) == 2 and typed and sorted([len(widths), 2]) == sorted([a, b])
    if fits:
        return len(section.line.cells) <= 2 or (len(set(widths)) == 1 and section.line.kinds.endswith("nn"))
    # A wrong count is reported as such, unless the line may be a job with blank cells.
    typed = grid.separator == " " or (bool(grid.separator) and not section.caption and familiar)
    return typed and len(section.line.cells) <= 2 and max(widths) > 2 and (familiar or not follows)
