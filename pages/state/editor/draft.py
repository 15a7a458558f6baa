"""The instance as the table editor holds it: text, which may be wrong for a moment."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeVar

from pages.state.editor.stages import marks_of, stages, time_columns
from pages.texts import Texts
from planifier import Instance
from planifier.clock.moments import write_moment
from planifier.data.rearranging import Sources
from planifier.limits import check_size

T = TypeVar("T")
Place = tuple[int, int]  # row and column; column 0 holds the jobs' names
Block = Sequence[Sequence[str]]
HEADER = -1  # the row of the machines' names
SKIP = "–"  # in place of a time: the job does not go there
# The columns that may follow the times, each with what a new job has there.
EXTRAS = {
    "due": "",
    "release": "0",
    "weights": "1",
    "families": "A",
    "operations_left": "",
    "quantities": "1",
    "descriptions": "",
}


@dataclass(frozen=True)
class Draft:
    """Each row is a job's name, its times, and then its `extras`.

    The sources say which job or machine of the instance each row or column is, whatever it is called and
    wherever it stands. A new one has None. Columns with one source are that machine's unlike copies.
    """

    machines: list[str]
    rows: list[list[str]]
    extras: tuple[str, ...]
    job_sources: list[int | None]
    machine_sources: list[int | None]

    @staticmethod
    def of(t: Texts, shop: Instance) -> "Draft":
        extras = {field: values for field in EXTRAS if (values := shop.given(field))}
        titles, sources, times = zip(*time_columns(shop), strict=True)
        dashed = ([SKIP if time is None else time for time in column] for column in times)
        lines = list(zip(*dashed, *extras.values(), strict=True))
        words = {value: spelled(t, value) for value in {value for line in lines for value in line}}
        rows = [[job, *map(words.__getitem__, line)] for job, line in zip(shop.jobs, lines, strict=True)]
        return Draft(list(titles), rows, tuple(extras), [*range(shop.n)], list(sources))

    @property
    def jobs(self) -> list[str]:
        return [row[0] for row in self.rows]

    @property
    def stage_sources(self) -> list[int | None]:
        """As `machine_sources`, with each machine once."""
        return [self.machine_sources[columns[0]] for columns in stages(self.machine_sources)]

    @property
    def width(self) -> int:
        return 1 + len(self.machines) + len(self.extras)

    def column_of(self, field: str) -> int:
        return 1 + len(self.machines) + self.extras.index(field)

    def written(self, top: int, left: int, block: Block) -> "Draft":
        """With a block of cells laid over it. The table grows where the block sticks out."""
        wider = max(left + max(map(len, block)) - self.width, 0)
        grown = self.resized(max(top + len(block), len(self.rows)), len(self.machines) + wider)
        header, *rows = lines = [["", *grown.machines], *map(list, grown.rows)]
        for line, cells in zip(lines[top - HEADER :], block, strict=False):
            line[left : left + len(cells)] = [cell.strip() for cell in cells]
        return replace(grown, machines=header[1 : 1 + len(grown.machines)], rows=rows)

    def marked(self, shop: Instance) -> "Draft":
        """With the work that has started shown as such, whatever was pasted over it."""
        marks, m = marks_of(shop), len(self.machines)
        rows = [list(row) for row in self.rows]
        for row, job in zip(rows if marks else (), self.job_sources, strict=False):
            cells = zip(self.machine_sources, row[1:], strict=False)
            row[1 : 1 + m] = [marks.get((job, at), cell) for at, cell in cells]  # type: ignore[arg-type]
        return replace(self, rows=rows)

    def resized(self, jobs: int, machines: int) -> "Draft":
        """Cut down or filled up at the ends."""
        return self.arranged(_first(len(self.rows), jobs), _first(len(self.machines), machines))

    def arranged(self, rows: Sources | None = None, machines: Sources | None = None) -> "Draft":
        """With the rows and machines that have these places now, and a new one for each None."""
        m = len(self.machines)
        rows = range(len(self.rows)) if rows is None else rows
        machines = range(m) if machines is None else machines
        check_size(max(len(rows), 1), max(len(machines), 1))
        blank = ["", *["0"] * m, *(EXTRAS[field] for field in self.extras)]
        lines = zip(_named("J", self.jobs, rows), _picked(self.rows, rows, blank), strict=True)
        return Draft(
            _named("M", self.machines, machines),
            [[name, *_picked(line[1:], machines, "0"), *line[1 + m :]] for name, line in lines],
            self.extras,
            _picked(self.job_sources, rows, None),
            _picked(self.machine_sources, machines, None),
        )

    def without_column(self, column: int) -> "Draft":
        if column <= len(self.machines):
            return self.arranged(machines=[i for i in range(len(self.machines)) if i != column - 1])
        extras = tuple(field for field in self.extras if self.column_of(field) != column)
        return replace(self, rows=[row[:column] + row[column + 1 :] for row in self.rows], extras=extras)

    def with_extra(self, field: str, cells: Sequence[str] | None = None) -> "Draft":
        """With that column, which holds these cells if any are given."""
        draft = self
        if field not in self.extras:
            draft = replace(self, extras=tuple(key for key in EXTRAS if key in (*self.extras, field)))
            at = draft.column_of(field)
            draft = replace(draft, rows=[[*row[:at], EXTRAS[field], *row[at:]] for row in self.rows])
        return draft.written(0, draft.column_of(field), [[cell] for cell in cells]) if cells else draft


def spelled(t: Texts, value: float | str | date | None) -> str:
    """A value as the user would type it."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, date):
        return write_moment(value)
    return f"{value:.6f}".rstrip("0").rstrip(".").replace(".", t.marks[0])


def _first(present: int, wanted: int) -> Sources:
    return [k if k < present else None for k in range(wanted)]


def _picked(values: Sequence[T], places: Sources, new: T) -> list[T]:
    return [new if at is None else values[at] for at in places]


def _named(prefix: str, names: Sequence[str], places: Sources) -> list[str]:
    """The names at these places, and an unused one for each new line."""
    taken = set(names)
    candidates = (f"{prefix}{k}" for k in range(len(names) + 1, 2 * len(names) + len(places) + 2))
    free = (name for name in candidates if name not in taken)
    return [next(free) if at is None else names[at] for at in places]
