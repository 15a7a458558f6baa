"""A block of cells as a table: its title, its header, and the column that names its rows."""

from dataclasses import dataclass, field

from planifier.errors import InputError, Note
from planifier.formats import labels
from planifier.formats.blocks import Block
from planifier.formats.grid import (
    MAX_CELLS,
    Grid,
    Row,
    as_count,
    as_label,
    column_letter,
    counts_up,
    too_much,
)
from planifier.formats.spelling import Cell


@dataclass
class Table:
    grid: Grid
    header: list[str]  # "" where a column has no heading
    rows: list[Row]  # each as long as the header
    left: int
    title: str = ""
    banner: str = ""  # a heading over all the columns, such as a merged "Machines"
    notes: list[Note] = field(default_factory=list)

    def column(self, k: int) -> list[Cell]:
        return [row.cells[k] for row in self.rows]

    def kinds(self, k: int) -> str:
        return "".join(row.kinds[k : k + 1] or "." for row in self.rows)

    def letter(self, k: int) -> str:
        return column_letter(self.left + k)

    def place(self, i: int, k: int, name: str = "") -> Note:
        return self.grid.cell_place(self.rows[i].number, name, self.header[k] or self.letter(k))


def make_table(grid: Grid, block: Block) -> Table:
    head, body = list(block.head), block.body
    notes: list[Note] = []
    header = head.pop() if head and _is_header(head[-1], body) else None
    if len(body) > 1 and _opens_with_header(body, header, notes):
        head, header, body = [*head, *([header] if header else [])], body[0], body[1:]
    if header and _lacks_corner(grid, header, body):
        header = Row(header.number, ["", *header.cells], "." + header.kinds)
    if grid.separator in (" ", ","):
        _check_lengths(grid, header, body)
    rows = [*body, header] if header else body
    left, right = min(row.start for row in rows), max(len(row.kinds) for row in rows)
    if len(body) * right > 2 * MAX_CELLS:
        raise too_much()
    if left or any(len(row.cells) != right for row in body):
        body = [Row(row.number, row.padded(right)[left:], row.kinds[left:]) for row in body]
    headings = [as_label(cell) for cell in header.padded(right)[left:]] if header else [""] * (right - left)
    table = Table(grid, headings, body, block.left + left, notes=notes)
    if head and head[-1].number + 1 == (header or body[0]).number and len(head[-1].kinds) > left + 1:
        above = [as_label(cell) for cell in head[-1].padded(right)[left:]]
        if header and _is_upper_header(above, table):
            head.pop()
    titles = [row.text for row in head if len(row.filled) == 1]
    table.title = grid.title or (titles[0] if titles else "")
    return table


def _is_header(row: Row, body: list[Row]) -> bool:
    """A header has text over most of the numbers. A title does not."""
    numeric = {k for near in body[:3] for k, kind in enumerate(near.kinds) if kind == "n"}
    covered = sum(row.kinds[k : k + 1] == "t" for k in numeric)
    filled = row.kinds.count("t")
    return 2 * covered > len(numeric) or (filled > 1 and 2 * filled > len(numeric))


def _opens_with_header(body: list[Row], header: Row | None, notes: list[Note]) -> bool:
    """Whether the first row with numbers is a header, as in "Job 1 2 3"."""
    first, second = body[:2]
    numbers = [cell for cell, kind in zip(first.cells, first.kinds, strict=False) if kind == "n"]
    blank_corner = first.start > second.start and all(row.start < first.start for row in body[1:3])
    corner = as_label(first.cells[first.start])
    word_corner = first.kinds[first.start] == "t" and labels.is_id(corner) and corner not in ("i", "j", "N")
    word_corner = word_corner and second.filled[0] != corner
    if header:
        # Only under a merged heading, which leaves gaps in its row.
        gaps = any(kind == "n" and header.kinds[k : k + 1] != "t" for k, kind in enumerate(first.kinds))
        repeats = len(set(header.filled)) < len(header.filled)
        return (gaps or repeats) and (blank_corner or word_corner) and counts_up(numbers)
    named = second.kinds[second.start] == "t"
    if word_corner or (blank_corner and (named or counts_up(numbers))):
        return True
    over_numbers = [str(a) for a, kind in zip(first.cells, second.kinds, strict=False) if kind == "n"]
    if 2 * sum(cell[:1].isalpha() for cell in over_numbers) > len(over_numbers):
        return True
    if "t" in first.kinds or len(numbers) < 3 or not counts_up(numbers):
        return named and len(numbers) > 2 and counts_up(numbers)
    # Bare 1 2 3 may well be times, but hardly 0 1 2 or 1 2 3 4 5.
    is_header = (named or as_count(numbers[0]) == 0 or len(numbers) > 4) and not counts_up(
        first.filled + second.filled
    )
    notes.append(Note("file_counting_header" if is_header else "file_counting_row", row=first.number))
    return is_header


def _lacks_corner(grid: Grid, header: Row, body: list[Row]) -> bool:
    """Typed tables, and cells pasted without their first tab, start the header one cell early."""
    if not grid.separator or header.start or len(header.kinds) != len(body[0].kinds) - 1:
        return False
    if len(header.cells) > len(header.kinds) or labels.is_id(as_label(header.cells[0])):
        return False
    return body[0].kinds[0] == "t" or (len(body) > 1 and counts_up([row.cells[0] for row in body]))


def _check_lengths(grid: Grid, header: Row | None, body: list[Row]) -> None:
    """Between spaces a missing cell cannot be placed, and between commas 12,5 shifts the whole row."""
    lengths = [len(row.cells) for row in body]
    usual = len(header.cells) if header else max(dict.fromkeys(lengths[:300]), key=lengths[:300].count)
    for row in body:
        short = grid.separator == " " and len(row.cells) < usual
        long = "n" in row.kinds[usual:] and (grid.separator == " " or bool(header))
        if (short or long) and not labels.is_summary(as_label(row.filled[0])):
            code = "file_row_length" if grid.separator == " " else "file_row_long"
            raise InputError(code, place=grid.row_place(row.number), count=len(row.kinds), expected=usual)


def _is_upper_header(above: list[str], table: Table) -> bool:
    """Merges the upper row of a two-row header into the table, if that is what it is."""
    lower = table.header
    spanning = [label for label, below in zip(above[1:], lower[1:], strict=True) if label and below]
    if spanning and all(labels.is_time(label) for label in lower[1:] if label) and len(spanning) > 1:
        # The lower row holds only units.
        lower[1:] = [
            f"{a} ({b.strip('()[]')})" if labels.unit(b) and a else a or b
            for a, b in zip(above[1:], lower[1:], strict=True)
        ]
    elif spanning:
        table.banner = spanning[0]
    # A heading merged downwards is stored in its upper cell.
    table.header = [below or label for label, below in zip(above, lower, strict=True)]
    return bool(spanning) or table.header != lower


def name_column(table: Table) -> int | None:
    """The column that names the rows: text before the times, or else one headed as an identifier."""
    ids, texts = [], []
    for k, label in enumerate(table.header[:12]):
        kinds = table.kinds(k)
        cells = [as_label(cell) for cell, kind in zip(table.column(k), kinds, strict=True) if kind == "t"]
        named = [cell for cell in cells if not labels.is_summary(cell)]
        wordy = len(named) + sum(cell[0].isalpha() for cell in named[:1]) > kinds.count("n")
        if not kinds.strip("."):
            continue
        if labels.member(label) and (k or not wordy):
            break
        if wordy or (named and labels.is_id(label)):
            texts.append((len(set(cells)) > len(kinds) / 2, bool(labels.axis(label)), -k))
        elif labels.is_id(label) or (k == 0 and (_blank_corner(table) or _numbered(table))):
            ids.append((bool(labels.axis(label)), bool(label), -k))
        elif not labels.is_attribute(label):
            break
    if (
        texts
        and (max(texts)[0] or not ids)
        and (max(texts)[1] or not any(axis for axis, _, _ in ids) or max(texts)[0])
    ):
        return -max(texts)[2]
    return -max(ids)[2] if ids else _late_names(table)


def _blank_corner(table: Table) -> bool:
    return not table.header[0] and any(table.header)


def _numbered(table: Table) -> bool:
    """Whether the first column counts the rows, or stands before machines that are all numbered."""
    header = table.header
    if len(header) > 2 and labels.member(header[1]) and labels.words(header[1])[-1] in ("0", "1"):
        return not labels.leaning(header[0]) > 0 and not labels.is_attribute(header[0])
    cells = [cell for cell, kind in zip(table.column(0), table.kinds(0), strict=True) if kind == "n"]
    plain = not labels.is_serial(header[0]) and not labels.leaning(header[0]) > 0
    return len(header) > 1 and len(cells) > 2 and plain and counts_up(cells)


def _late_names(table: Table) -> int | None:
    """A column headed "Job" after the times."""
    return next((k for k, label in enumerate(table.header) if k and labels.axis(label) == "job"), None)
