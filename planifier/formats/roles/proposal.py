"""What each row and column of a table is taken for, why, and how surely."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from planifier.errors import Note
from planifier.formats.roles.table import Table
from planifier.formats.spelling import Cell, is_number

NAMES, JOB, MACHINE, LEFT_OUT = "names", "job", "machine", "left_out"
MACHINE_NAMES, TIME, STEP = "machine_names", "time", "step"  # where a cell names the machine of each time


@dataclass(eq=False)
class Line:
    """A row or a column of a table."""

    position: int
    label: str
    cells: Sequence[Cell] = field(repr=False)
    mark: str  # the row's number or the column's letter
    role: str = ""  # empty until a rule or the way round settles it
    reason: str = ""  # the code of a note
    sure: bool = True

    @property
    def has_numbers(self) -> bool:
        return any(map(is_number, self.cells))

    @property
    def name(self) -> str | Note:
        if self.label:
            return self.label
        return (
            Note("file_row", row=self.mark) if self.mark.isdigit() else Note("file_column", column=self.mark)
        )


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
    table: Table
    rows: Side
    columns: Side
    jobs_in: str | None = None  # None where a cell names the machine of each time
    notes: list[Note] = field(default_factory=list)
    offers: dict[str, Line] = field(default_factory=dict)  # what could be a machine, by a distinct label

    @property
    def jobs(self) -> Side:
        return self.columns if self.jobs_in == "columns" else self.rows

    @property
    def machines(self) -> Side:
        return self.rows if self.jobs_in == "columns" else self.columns


def columns_of(table: Table) -> Side:
    return Side(Line(k, label, table.column(k), table.letter(k)) for k, label in enumerate(table.header))
