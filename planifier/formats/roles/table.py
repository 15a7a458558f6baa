"""A block of cells as a table: its title, its header and rows of equal length."""

from collections import Counter
from dataclasses import dataclass, field, replace

from planifier.errors import InputError, Note
from planifier.formats import labels
from planifier.formats.cells.grid import MAX_CELLS, Grid, Row, as_label, column_letter, too_much
from planifier.formats.roles.blocks import Block
from planifier.formats.roles.header import split_header
from planifier.formats.spelling import Cell, is_blank
from planifier.limits import MAX_JOBS, check_size

MAX_LINES = MAX_JOBS + 100  # some may yet be set aside
Size = tuple[int, int]


@dataclass
class Table:
    grid: Grid
    header: list[str]  # "" where a column has no heading
    rows: list[Row]  # each as long as the header
    left: int
    banner: str = ""  # a heading over all the columns, such as a merged "Machines"
    keyed: bool = False  # the first column is known to hold the names
    exact: bool = False  # nothing is guessed or set aside
    size: Size | None = None  # the jobs and machines that the file declares
    notes: list[Note] = field(default_factory=list)

    def column(self, k: int) -> list[Cell]:
        return [row.cells[k] for row in self.rows]

    def kinds(self, k: int) -> str:
        return "".join(row.kinds[k : k + 1] or "." for row in self.rows)

    def letter(self, k: int) -> str:
        return column_letter(self.left + k)


def exact_table(grid: Grid) -> Table | None:
    """An export whose corner cell turns off every guess."""
    if len(grid.rows) < 2 or grid.rows[0].cells[0] not in labels.EXACT_CORNER.values():
        return None
    header, *body = grid.rows
    width = max(len(row.kinds) for row in grid.rows)
    check_size(len(body), width - 1)
    rows = [row._replace(cells=row.padded(width)) for row in body]
    return Table(grid, [as_label(cell) for cell in header.padded(width)], rows, 0, keyed=True, exact=True)


def make_table(grid: Grid, block: Block, size: Size | None) -> Table:
    # Refused before any cell is looked at. Only the long form, of three columns or more, has so many rows.
    height, width = len(block.body), block.width - block.body[0].start
    if width > MAX_LINES or (height > MAX_LINES and not 3 <= width <= 30):
        check_size(max(height, width - 1), 1)
    head, header, body, notes = split_header(block, typed=bool(grid.separator))
    if grid.separator in (" ", ","):
        _check_lengths(grid, header, body)
    rows = [*body, header] if header else body
    left, right = min(row.start for row in rows), max(len(row.kinds) for row in rows)
    if len(body) * right > MAX_CELLS:
        raise too_much()
    if left or any(len(row.cells) != right for row in body):
        body = [Row(row.number, row.padded(right)[left:], row.kinds[left:]) for row in body]
    table = Table(grid, [""] * (right - left), body, block.left + left, size=size, notes=notes)
    if header:
        table.header = [as_label(cell) for cell in header.padded(right)[left:]]
        if head and head[-1].number + 1 == header.number and len(head[-1].kinds) > left + 1:
            _merge_upper_row(table, [as_label(cell) for cell in head.pop().padded(right)[left:]])
    title = grid.title or next((row.text for row in head if len(row.filled) == 1), "")
    table.grid = replace(grid, title=title)
    return table


def _check_lengths(grid: Grid, header: Row | None, body: list[Row]) -> None:
    """Between spaces a missing cell cannot be placed, and between commas 12,5 shifts the whole row."""
    spaced = grid.separator == " "
    usual = len(header.cells) if header else Counter(len(row.cells) for row in body).most_common(1)[0][0]
    for row in body:
        short = spaced and len(row.cells) < usual
        long = "n" in row.kinds[usual:] and (spaced or bool(header))
        if (short or long) and not labels.is_summary(as_label(row.filled[0])):
            code = "file_row_length" if spaced else "file_row_long"
            raise InputError(code, place=grid.row_place(row.number), count=len(row.kinds), expected=usual)


def _is_unit(label: str) -> bool:
    return labels.is_time(label) or is_blank(label) or (label[0] in "([" and label[-1] in ")]")


def _merge_upper_row(table: Table, upper: list[str]) -> None:
    """The upper of two header rows has the names if the lower has only units. Otherwise it is a banner."""
    pairs = list(zip(upper, table.header, strict=True))
    both = [(above, below) for above, below in pairs[1:] if above and below]
    # A heading merged downwards is stored in its upper cell.
    table.header = [below or above for above, below in pairs]
    if len(both) > 1 and all(_is_unit(below) for _, below in both):
        for k, (above, below) in enumerate(pairs):
            if above and (k or is_blank(below)):
                table.header[k] = f"{above} ({labels.unit(below)})" if labels.unit(below) else above
    elif both:
        table.banner = both[0][0]
