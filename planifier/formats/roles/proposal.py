"""What each row and column of a table is taken for, why, and how surely."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from planifier.errors import Note
from planifier.formats.cells.grid import Grid
from planifier.formats.options import JOB, MACHINE, NAMES
from planifier.formats.roles.table import Table
from planifier.formats.spelling import Cell, is_number


@dataclass(eq=False)
class Line:
    """A row or a column of a table."""

    position: int
    label: str
    cells: Sequence[Cell] = field(repr=False)
    mark: str  # the row's number or the column's letter
    unit: str = ""  # from a row or a column of units
    role: str = ""  # empty until the user, a rule or the way round settles it
    reason: str = ""  # the code of a note
    sure: bool = True
    given: bool = False  # by the user
    is_calendar: bool = False  # it holds dates or times of day
    machine: "Line | None" = None  # of a setup

    @property
    def has_numbers(self) -> bool:
        return any(map(is_number, self.cells))

    @property
    def place(self) -> Note:
        return place_of(self.mark)

    @property
    def name(self) -> str | Note:
        return self.label or self.place


class Side(list[Line]):
    """All the rows or all the columns. They are alike, since either may hold the jobs."""

    def having(self, *roles: str) -> list[Line]:
        return [line for line in self if line.role in roles]

    @property
    def kept(self) -> list[Line]:
        return self.having("", JOB, MACHINE)

    @property
    def names(self) -> Line | None:
        """The line that names those of the other side."""
        return next(iter(self.having(NAMES)), None)


@dataclass
class Proposal:
    """Where no table was found, or the format has none, there are no lines: only `table.grid`."""

    table: Table = field(repr=False)
    rows: Side = field(default_factory=Side)
    columns: Side = field(default_factory=Side)
    jobs_in: str | None = None  # None where a cell names the machine of each time
    likelier: str | None = None  # "rows" or "columns", if the file does not settle where the jobs are
    notes: list[Note] = field(default_factory=list)
    offers: dict[str, Line] = field(default_factory=dict)  # what could be a machine, by a distinct label

    @staticmethod
    def blank(grid: Grid) -> "Proposal":
        return Proposal(Table(grid, [], [], 0))

    @property
    def jobs(self) -> Side:
        return self.columns if self.jobs_in == "columns" else self.rows

    @property
    def machines(self) -> Side:
        return self.rows if self.jobs_in == "columns" else self.columns

    @property
    def lines(self) -> list[Line]:
        return [*self.columns, *self.rows]


def place_of(mark: str) -> Note:
    return Note("file_row", row=mark) if mark.isdigit() else Note("file_column", column=mark)


def columns_of(table: Table) -> Side:
    return Side(
        Line(k, label, table.column(k), table.letter(k), table.units.get(k, ""))
        for k, label in enumerate(table.header)
    )
