"""The instance as the table editor holds it: text, which may be wrong for a moment."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from pages.texts import Texts
from planifier import InputError, Instance
from planifier.errors import Note, some
from planifier.formats import parse_times
from planifier.job_data import JOB_FIELDS, check_value
from planifier.limits import check_size

Place = tuple[int, int]  # row and column; column 0 holds the jobs' names
HEADER = -1  # the row of the machines' names
_PLAIN = re.compile(r"[-−]?\d+([.,]\d+)?|")


@dataclass(frozen=True)
class Draft:
    """Each row is a job's name, its times, and then its `extras`, which are keys of `JOB_FIELDS`."""

    machines: list[str]
    rows: list[list[str]]
    extras: tuple[str, ...] = ()

    @staticmethod
    def of(t: Texts, shop: Instance) -> "Draft":
        extras = {field: values for field in JOB_FIELDS if (values := getattr(shop, field))}
        numbers = [
            [*times, *more] for times, *more in zip(shop.times.tolist(), *extras.values(), strict=True)
        ]
        spelled = {
            value: "" if value is None else f"{value:.6f}".rstrip("0").rstrip(".").replace(".", t.marks[0])
            for value in {value for row in numbers for value in row}
        }
        rows = [[job, *map(spelled.__getitem__, row)] for job, row in zip(shop.jobs, numbers, strict=True)]
        return Draft(list(shop.machines), rows, tuple(extras))

    @property
    def width(self) -> int:
        return 1 + len(self.machines) + len(self.extras)

    def written(self, top: int, left: int, block: Sequence[Sequence[str]]) -> "Draft":
        """With a block of cells laid over it. The table grows where the block sticks out."""
        jobs, wider = top + len(block), max(left + max(map(len, block)) - self.width, 0)
        grown = self.resized(max(jobs, len(self.rows)), len(self.machines) + wider)
        lines = [["", *grown.machines], *map(list, grown.rows)]
        for line, cells in zip(lines[top - HEADER :], block, strict=False):
            line[left : left + len(cells)] = [cell.strip() for cell in cells]
        return Draft(lines[0][1 : 1 + len(grown.machines)], lines[1:], self.extras)

    def resized(self, jobs: int, machines: int) -> "Draft":
        """Cut down or filled up at the ends."""
        check_size(max(jobs, 1), max(machines, 1))
        m = len(self.machines)
        blank = ["0"] * m + [_blank(field) for field in self.extras]
        rows = [*self.rows[:jobs], *([name, *blank] for name in _new("J", [r[0] for r in self.rows], jobs))]
        rows = [[*row[: 1 + min(m, machines)], *["0"] * (machines - m), *row[1 + m :]] for row in rows]
        return Draft([*self.machines[:machines], *_new("M", self.machines, machines)], rows, self.extras)

    def without_rows(self, top: int, bottom: int) -> "Draft":
        return replace(self, rows=self.rows[:top] + self.rows[bottom + 1 :])

    def without_column(self, column: int) -> "Draft":
        machines = [name for k, name in enumerate(self.machines, 1) if k != column]
        extras = tuple(field for k, field in enumerate(self.extras, 1 + len(self.machines)) if k != column)
        return Draft(machines, [row[:column] + row[column + 1 :] for row in self.rows], extras)

    def with_extra(self, field: str) -> "Draft":
        if field in self.extras:
            return self
        extras = tuple(key for key in JOB_FIELDS if key in (*self.extras, field))
        at = 1 + len(self.machines) + extras.index(field)
        return Draft(self.machines, [[*row[:at], _blank(field), *row[at:]] for row in self.rows], extras)

    def doubts(self, t: Texts) -> list[Note]:
        """Cells such as 1,500 in English, which were read as decimals but may mean thousands."""
        foreign = re.compile(rf"[1-9]\d{{0,2}}{'[.]' if t.marks[0] == ',' else ','}\d{{3}}")
        cells = [cell for row in self.rows for cell in row[1:] if foreign.fullmatch(cell.strip())]
        return [Note("editor.thousands", cells=some(cells, 4))] if cells else []


class Typed(NamedTuple):
    """A draft, and what it was understood as. With faults there is no instance."""

    draft: Draft
    instance: Instance | None
    faults: dict[Place | None, Note]  # None: the table as a whole
    notes: list[Note]


def understand(t: Texts, draft: Draft, before: Instance) -> Typed:
    """The draft as a changed copy of `before`, or each cell that stands in the way."""
    m = len(draft.machines)
    titles = [*draft.machines, *(Note(f"column.{field}") for field in draft.extras)]

    def place(row: int, column: int) -> Note:
        job = draft.rows[row][0] or f"J{row + 1}"
        return Note("editor.place", row=row + 1, job=job, machine=titles[column])

    # An extra may be blank or negative, unlike a time. One with a unit is read together with the times.
    timed = [
        [*row[1 : m + 1], *("0" if _PLAIN.fullmatch(cell) else cell for cell in row[m + 1 :])]
        for row in draft.rows
    ]
    numbers, notes, bad = parse_times(timed, place)
    faults: dict[Place | None, Note] = {(row, column + 1): why for (row, column), why in bad.items()}
    extras: dict[str, Any] = dict.fromkeys(JOB_FIELDS)
    for column, field in enumerate(draft.extras, m + 1):
        extras[field] = []
        for k, row in enumerate(draft.rows):
            plain = row[column].replace(",", ".").replace("−", "-")
            value = plain if _PLAIN.fullmatch(plain) else numbers[k][column - 1]
            try:
                extras[field].append(check_value(field, value, row[0] or f"J{k + 1}"))
            except InputError as error:
                faults[k, column] = error.note
    if not (draft.rows and m):
        faults[None] = Note("editor.no_machines" if draft.rows else "editor.no_jobs")
    shop, jobs = None, [row[0] for row in draft.rows]
    if not faults:
        try:
            times = [row[:m] for row in numbers]
            shop = before.replace(times=times, jobs=jobs, machines=draft.machines, **extras)
        except InputError as error:
            faults[None] = error.note
    return Typed(draft, shop, faults, [*notes, *draft.doubts(t)])


def _blank(field: str) -> str:
    blank = JOB_FIELDS[field].blank
    return "" if blank is None else str(blank)


def _new(prefix: str, names: Sequence[str], count: int) -> list[str]:
    """Unused names, enough to bring these up to `count`."""
    taken = set(names)
    free = (name for k in range(len(names) + 1, 2 * count + 2) if (name := f"{prefix}{k}") not in taken)
    return [next(free) for _ in range(len(names), count)]
