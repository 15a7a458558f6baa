"""The instance as the table editor holds it: text, which may be wrong for a moment."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from pages.clock.reading import is_date, settled, working_time
from pages.texts import Texts
from planifier import InputError, Instance
from planifier.data.jobs import JOB_FIELDS as _ALL
from planifier.data.jobs import check_value
from planifier.errors import Note, some
from planifier.formats import parse_time, parse_times
from planifier.limits import check_size

Place = tuple[int, int]  # row and column; column 0 holds the jobs' names
HEADER = -1  # the row of the machines' names
JOB_FIELDS = {key: _ALL[key] for key in ("due", "release", "weights")}
EXTRAS = (*JOB_FIELDS, "families")
_MOMENTS = ("due", "release")
_PLAIN = re.compile(r"[-−]?\d+([.,]\d+)?|")


@dataclass(frozen=True)
class Draft:
    """Each row is a job's name, its times, and then its `extras`, which are among `EXTRAS`."""

    machines: list[str]
    rows: list[list[str]]
    extras: tuple[str, ...] = ()

    @staticmethod
    def of(t: Texts, shop: Instance) -> "Draft":
        extras = {field: values for field in EXTRAS if (values := getattr(shop, field))}
        lines = [[*times, *more] for times, *more in zip(shop.times.tolist(), *extras.values(), strict=True)]
        words = {value: spelled(t, value) for value in {value for line in lines for value in line}}
        rows = [[job, *map(words.__getitem__, line)] for job, line in zip(shop.jobs, lines, strict=True)]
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

    def with_extra(self, field: str, cells: Sequence[str] | None = None) -> "Draft":
        if field in self.extras:
            return self
        extras = tuple(key for key in EXTRAS if key in (*self.extras, field))
        at = 1 + len(self.machines) + extras.index(field)
        filled = zip(self.rows, cells or [_blank(field)] * len(self.rows), strict=True)
        return Draft(self.machines, [[*row[:at], cell, *row[at:]] for row, cell in filled], extras)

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
    has_dates: bool  # which stay dates when the calendar changes


def understand(t: Texts, draft: Draft, before: Instance) -> Typed:
    """The draft as a changed copy of `before`, or each cell that stands in the way."""
    m, jobs = len(draft.machines), [row[0] or f"J{k}" for k, row in enumerate(draft.rows, 1)]
    titles = [*draft.machines, *(Note(f"column.{field}") for field in draft.extras)]

    def place(row: int, column: int) -> Note:
        return Note("editor.place", row=row + 1, job=jobs[row], machine=titles[column])

    def has_unit(field: str, cell: str) -> bool:
        return field in _MOMENTS and not (_PLAIN.fullmatch(cell) or is_date(cell))

    # A due date or release with a unit is read together with the times, so that all end in the same unit.
    extras = [list(zip(draft.extras, row[m + 1 :], strict=True)) for row in draft.rows]
    timed = [
        [*row[1 : m + 1], *(cell if has_unit(field, cell) else "0" for field, cell in more)]
        for row, more in zip(draft.rows, extras, strict=True)
    ]
    numbers, notes, bad = parse_times(timed, place)
    faults: dict[Place | None, Note] = {(row, column + 1): why for (row, column), why in bad.items()}
    dates = [cell for more in extras for field, cell in more if field in _MOMENTS and is_date(cell)]
    t = replace(t, calendar=t.calendar and settled(t.calendar, dates))
    columns: dict[str, Any] = {field: [] if field in draft.extras else None for field in EXTRAS}
    for row, more in enumerate(extras):
        for at, (field, cell) in enumerate(more, m):
            try:
                value = numbers[row][at] if has_unit(field, cell) else _extra(t, field, cell, place(row, at))
                columns[field].append(check_value(field, value, jobs[row]) if field in JOB_FIELDS else value)
            except InputError as error:
                faults[row, at + 1] = error.note
    if not (jobs and m):
        faults[None] = Note("editor.no_machines" if jobs else "editor.no_jobs")
    shop = None
    if not faults:
        try:
            sources = _sources(before.jobs, jobs), _sources(before.machines, draft.machines)
            times = [row[:m] for row in numbers]
            shop = before.rearranged(*sources, times=times, jobs=jobs, machines=draft.machines, **columns)
        except InputError as error:
            faults[None] = error.note
    return Typed(draft, shop, faults, [*notes, *draft.doubts(t)], bool(dates))


def read_moment(t: Texts, text: str, place: Note, end: bool) -> float:
    """A point in time, typed as a number or as a date."""
    if is_date(text):
        return working_time(t.calendar, text, place, end)
    return -parse_time(text[1:], place) if text.startswith(("-", "−")) else parse_time(text, place)


def spelled(t: Texts, value: float | str | None) -> str:
    """A value as the user would type it."""
    if value is None or isinstance(value, str):
        return value or ""
    return f"{value:.6f}".rstrip("0").rstrip(".").replace(".", t.marks[0])


def _extra(t: Texts, field: str, cell: str, place: Note) -> float | str:
    if field in _MOMENTS and is_date(cell):
        return working_time(t.calendar, cell, place, end=field == "due")
    return cell.replace(",", ".").replace("−", "-") if field in JOB_FIELDS else cell


def _sources(old: Sequence[str], new: Sequence[str]) -> list[int | None]:
    """Which old job or machine each new one is, so that it keeps its rules: by name, or else as renamed."""
    places = {name: k for k, name in enumerate(old)}
    if len(old) == len(new) and all(
        a == b or b not in places or a not in new for a, b in zip(old, new, strict=True)
    ):
        return list(range(len(old)))
    found = [places.pop(name, None) for name in new]
    renamed = iter(places.values()) if found.count(None) == len(places) else iter(())
    return [next(renamed, None) if at is None else at for at in found]


def _blank(field: str) -> str:
    blank = JOB_FIELDS[field].blank if field in JOB_FIELDS else "A"
    return "" if blank is None else str(blank)


def _new(prefix: str, names: Sequence[str], count: int) -> list[str]:
    """Unused names, enough to bring these up to `count`."""
    taken = set(names)
    free = (name for k in range(len(names) + 1, 2 * count + 2) if (name := f"{prefix}{k}") not in taken)
    return [next(free) for _ in range(len(names), count)]
