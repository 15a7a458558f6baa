"""A block of cells as a table: its title, its header and rows of equal length."""

from collections import Counter
from dataclasses import dataclass, field, replace

from planifier.errors import InputError, Note, some
from planifier.formats import labels
from planifier.formats.cells.grid import MAX_CELLS, Grid, Row, as_label, column_letter, too_much, unrecognised
from planifier.formats.heading_units import unit_in
from planifier.formats.options import Options
from planifier.formats.roles.blocks import Block
from planifier.formats.roles.header import split_header
from planifier.formats.roles.upper_row import are_units, sub_columns
from planifier.formats.spelling import FULL_NAME, Cell, is_blank
from planifier.limits import MAX_JOBS, check_size

MAX_LINES = MAX_JOBS + 100  # some may yet be set aside
Size = tuple[int, int]


@dataclass
class Table:
    grid: Grid
    header: list[str]  # "" where a column has no heading
    rows: list[Row]  # each as long as the header
    left: int
    head: list[int] = field(default_factory=list)  # the numbers of the header's rows
    banner: str = ""  # a heading over all the columns, such as a merged "Machines"
    caption: str = ""  # the text right above
    units: dict[int, str] = field(default_factory=dict)  # by column, from a row of units
    keyed: bool = False  # the first column is known to hold the names
    exact: bool = False  # nothing is guessed or set aside
    is_route: bool = False  # a row for each machine, whose times hold for every job
    counted: bool = False  # messages call the columns 1, 2, 3, as suits a benchmark's text
    size: Size | None = None  # the jobs and machines that the file declares
    notes: list[Note] = field(default_factory=list)

    def column(self, k: int) -> list[Cell]:
        return [row.cells[k] for row in self.rows]

    def kinds(self, k: int) -> str:
        return "".join(row.kinds[k : k + 1] or "." for row in self.rows)

    def letter(self, k: int) -> str:
        return column_letter(self.left + k)

    def find(self, name: str) -> int:
        """The column with that heading, or else with that letter."""
        for names in self.header, [self.letter(k) for k in range(len(self.header))]:
            if name in names:
                return names.index(name)
        raise InputError("file_no_line", line=Note("file_column", column=str(name)[:40]))

    def check_count(self, jobs: int) -> None:
        """A list with a header can be cut down, which the refusal then says."""
        if jobs > MAX_JOBS and any(self.header):
            raise InputError("file_many_jobs", count=jobs, limit=MAX_JOBS)
        check_size(jobs, 1)

    @property
    def is_export(self) -> bool:
        """Its corner says so, and none of its names says anything more."""
        return bool(self.header) and labels.is_exact_corner(self.header[0])

    @property
    def range(self) -> str:
        """As in C5:H9, with the header."""
        if not self.rows:
            return ""
        top = self.head[0] if self.head else self.rows[0].number
        return f"{self.letter(0)}{top}:{self.letter(len(self.header) - 1)}{self.rows[-1].number}"


def exact_table(grid: Grid) -> Table | None:
    """An export whose corner cell turns off every guess."""
    if len(grid.rows) < 2 or not labels.is_exact_corner(grid.rows[0].cells[0]):
        return None
    header, *body = grid.rows
    width = max(len(row.kinds) for row in grid.rows)
    check_size(len(body), 1 if width < MAX_LINES else width - 1)
    rows = [row._replace(cells=row.padded(width)) for row in body]
    headings = [as_label(cell) for cell in header.padded(width)]
    return Table(grid, headings, rows, 0, [header.number], keyed=True, exact=True)


def make_table(grid: Grid, block: Block, options: Options, size: Size | None = None) -> Table:
    # Refused before any cell is looked at. Only the long form and lists with a header have so many rows.
    height, width = len(block.body), block.width - block.body[0].start
    if width > MAX_LINES or (height > MAX_LINES and not (block.head or 3 <= width <= 30)):
        check_size(max(height, width - 1), 1)
    above, header, body, notes = split_header(block, typed=bool(grid.separator))
    head = [header] if header else []
    if header and above and above[-1].number + 1 == header.number:
        left = min(row.start for row in (header, *body))
        head = [above.pop(), header] if len(above[-1].kinds) > left + 1 else head
    if options.header is not None:
        rows = [*(above if options.cells else ()), *head, *body]
        head, body = rows[: options.header], rows[options.header :]
        above, notes = [] if options.cells else above, []
    if not body:
        raise InputError("file_no_table")
    if grid.separator in (" ", ",") and not options.cells:
        _check_lengths(grid, head[-1] if head else None, body)
    rows = [*body, *head[-1:]]
    left, right = min(row.start for row in rows), max(len(row.kinds) for row in rows)
    if len(body) * right > MAX_CELLS:
        raise too_much()
    if left or any(len(row.cells) != right for row in body):
        body = [Row(row.number, row.padded(right)[left:], row.kinds[left:]) for row in body]
    titles = [row.text for row in above if len(row.filled) == 1] or [""]
    grid = replace(grid, title=grid.title or titles[0])
    table = Table(grid, [""] * (right - left), body, block.left + left, [row.number for row in head])
    table.caption, table.size, table.notes = titles[-1], size, notes
    if head:
        *upper, table.header = ([as_label(cell) for cell in row.padded(right)[left:]] for row in head)
        if upper:
            _merge_upper_row(table, upper[0])
    return table


def _check_lengths(grid: Grid, header: Row | None, body: list[Row]) -> None:
    """Between spaces a missing cell cannot be placed, and between commas 12,5 shifts the whole row."""
    spaced = grid.separator == " "
    usual = len(header.cells) if header else Counter(len(row.cells) for row in body).most_common(1)[0][0]
    odd = [
        row
        for row in body
        if (spaced and len(row.cells) < usual) or ("n" in row.kinds[usual:] and (spaced or header))
        if not labels.is_summary(as_label(row.filled[0]))
    ]
    if odd and spaced and not header and len(odd) > max(2, len(body) // 4):
        raise unrecognised()
    if odd:
        code = "file_row_length" if spaced else "file_row_long"
        raise InputError(code, place=grid.row_place(odd[0].number), count=len(odd[0].kinds), expected=usual)


def _merge_upper_row(table: Table, upper: list[str]) -> None:
    lower = table.header
    # A heading merged downwards is stored in its upper cell.
    table.header = [below or above for above, below in zip(upper, lower, strict=True)]
    header = sub_columns(upper, lower)
    if header:
        table.header = header
        if not any(map(labels.is_setup, header)):
            table.notes.append(
                Note("file_sub_columns", labels=some([s for s in header if s not in upper + lower]))
            )
    elif are_units(upper, lower):
        for k, (above, below) in enumerate(zip(upper, lower, strict=True)):
            if above and (k or is_blank(below) or labels.is_measure(below)):
                unit = unit_in(below)
                is_shown = unit in FULL_NAME and len(below) > 1
                table.header[k] = f"{above} ({unit})" if is_shown else above
                table.units[k] = unit or ("" if is_blank(below) or not k else below)
    else:
        table.banner = next(
            (above for above, below in zip(upper[1:], lower[1:], strict=True) if above and below), ""
        )
