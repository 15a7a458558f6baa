"""Where every format ends: what each row and column is taken for, why, and how surely."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from planifier.errors import InputError, Note
from planifier.formats.cells.grid import Grid
from planifier.formats.heading_units import Stated
from planifier.formats.options import JOB, MACHINE, NAMES
from planifier.formats.roles.table import Table
from planifier.formats.spelling import Cell, is_number


@dataclass(eq=False)
class Line:
    """A row or a column of a table, or a list with a value for each job."""

    label: str
    cells: Sequence[Cell] = field(repr=False)
    role: str = ""  # empty until the user, a rule or the way round settles it
    position: int = 0
    mark: str = ""  # the row's number or the column's letter
    unit: str = ""  # from a row or a column of units
    stated: Stated = field(default_factory=Stated)  # by that, by its label or by a title
    reason: str = ""  # the code of a note
    sure: bool = True
    given: bool = False  # by the user
    machine: "Line | None" = None  # of a setup
    stage: str = ""  # of a machine that is one of several alternatives
    table: Table | None = field(default=None, repr=False)  # if it is joined from another
    at: Callable[[int], Note] | None = field(default=None, repr=False)  # names a job's time in the file

    def picked(self, places: Sequence[int | None]) -> "Line":
        """With the cells at those places, and a blank for None."""
        cells, at = ["" if k is None else self.cells[k] for k in places], self.at
        return replace(self, cells=cells, at=(lambda j: at(places[j] or 0)) if at else None)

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


class Job(NamedTuple):
    name: str
    route: list[str]
    times: list[Cell]
    setups: Sequence[Cell] = ()


class Join(NamedTuple):
    """What one of several tables was taken for. `columns` has the letter of its key and of each role."""

    name: str
    about: str
    columns: dict[str, str]
    table: Table


@dataclass
class Proposal:
    """The times are in the table's rows and columns, or else in `operations`.

    Where no table was found, or the format has none, there are no lines: only `table.grid`.
    """

    table: Table = field(repr=False)
    rows: Side = field(default_factory=Side)
    columns: Side = field(default_factory=Side)
    jobs_in: str | None = None  # None where a cell names the machine of each time
    likelier: str | None = None  # "rows" or "columns", if the file does not settle where the jobs are
    notes: list[Note] = field(default_factory=list)
    offers: dict[str, Line] = field(default_factory=dict)  # what could be a machine, by a distinct label
    operations: list[Job] = field(default_factory=list, repr=False)
    stages: dict[str, str] = field(default_factory=dict)  # of the machines there that are alternatives
    counts: dict[str, Cell] = field(default_factory=dict)  # of the machines there
    first_rows: list[int] = field(default_factory=list, repr=False)  # of each job there
    beside: list[Line] = field(default_factory=list)  # due dates and the like that are no line of the table
    setups: Any = field(default=None, repr=False)  # between jobs
    unused: list[str | Note] = field(default_factory=list)  # other parts of the file
    joins: list[Join] = field(default_factory=list, repr=False)  # if it has several tables
    copies: Sequence[Cell] = ()  # of each machine, from a line that is no part of the table

    @staticmethod
    def blank(grid: Grid, operations: Sequence[Job] = ()) -> "Proposal":
        return Proposal(Table(grid, [], [], 0), operations=list(operations))

    @property
    def jobs(self) -> Side:
        return self.columns if self.jobs_in == "columns" else self.rows

    @property
    def machines(self) -> Side:
        return self.rows if self.jobs_in == "columns" else self.columns

    @property
    def lines(self) -> list[Line]:
        return [*self.columns, *self.rows]

    @property
    def job_names(self) -> list[str]:
        names = [job.name for job in self.operations] or [line.label for line in self.jobs.kept]
        if self.jobs_in == "rows" and self.columns and not self.columns.names:
            names = [""] * len(names)  # their column has been chosen as a machine
        return [name or f"J{j}" for j, name in enumerate(names, 1)]

    @property
    def size(self) -> tuple[int, int]:
        """The numbers of jobs and machines."""
        visited = {machine for job in self.operations for machine in job.route}
        return len(self.job_names), len(visited or self.machines.kept)


class Refusal(InputError):
    """A refusal of a file whose cells can be shown, with what was made of them so far."""

    def __init__(self, error: InputError, proposal: Proposal) -> None:
        super().__init__(error.code, **error.fields)
        self.proposal = proposal

    def __reduce__(self) -> tuple[object, ...]:
        return InputError, (self.code,), {"fields": self.fields}


@contextmanager
def showing(proposal: Proposal) -> Iterator[None]:
    """Gives the cells to any refusal inside that has none yet."""
    try:
        yield
    except Refusal:
        raise
    except InputError as error:
        raise Refusal(error, proposal) from None


def place_of(mark: str) -> Note:
    return Note("file_row", row=mark) if mark.isdigit() else Note("file_column", column=mark)


def rows_of(table: Table) -> Iterator[Line]:
    return (Line("", row.cells, position=i, mark=str(row.number)) for i, row in enumerate(table.rows))


def columns_of(table: Table) -> Side:
    return Side(
        Line(label, table.column(k), position=k, mark=table.letter(k), unit=table.units.get(k, ""))
        for k, label in enumerate(table.header)
    )
