"""From the editor's text to an instance, or to what stands in the way."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any, NamedTuple

from pages.state.editor.cells import is_date, is_skip, read_duration, read_point
from pages.state.editor.draft import EXTRAS, Draft, Place
from pages.state.editor.stages import MARKS, RUNNING, machine_fields, stages
from planifier import InputError, Instance
from planifier.clock.moments import write_moment
from planifier.clock.written import day_order, is_either_way
from planifier.data.jobs import JOB_FIELDS, check_value
from planifier.data.names import clean_name
from planifier.errors import Note

_MOMENTS = ("due", "release")
# Refusals that an answer lifts, so that the cell itself may be right.
_NEEDS = {"clock.needs_unit": "unit", "clock.needed": "calendar", "date_either_way": "day_first"}


class Understood(NamedTuple):
    """With faults or needs there is no instance."""

    instance: Instance | None
    faults: dict[Place | None, Note]  # None: the table as a whole
    needs: frozenset[str]
    day_first: bool | None  # as its dates tell, or else as it was said
    either_way: dict[str, str]  # how the dates were written that `day_first` decided


def understand(draft: Draft, before: Instance, day_first: bool | None = None) -> Understood:
    """The draft as a changed copy of `before`."""
    jobs = [name or f"J{k}" for k, name in enumerate(draft.jobs, 1)]
    dated = [draft.column_of(field) for field in _MOMENTS if field in draft.extras]
    dates = [row[column] for row in draft.rows for column in dated if is_date(row[column])]
    told = day_order(dates)
    day_first = day_first if told is None else told
    needs = {"day_first"} if day_first is None and any(map(is_either_way, dates)) else set()
    faults: dict[Place | None, Note] = {}

    def column(at: int, title: str | Note, read: Callable[[str, Note, str], Any]) -> list[Any]:
        known: dict[str, Any] = {}
        for row, line in enumerate(draft.rows):
            if line[at] in known:
                continue
            place = Note("editor.place", row=row + 1, job=jobs[row], machine=title)
            try:
                known[line[at]] = read(line[at], place, jobs[row])
            except InputError as error:
                if error.code in _NEEDS:
                    needs.add(_NEEDS[error.code])
                else:
                    faults[row, at] = error.note
        return [known.get(line[at]) for line in draft.rows]

    def duration(text: str, place: Note, job: str) -> float | None:
        if text in MARKS:
            return 0
        return None if is_skip(text) else read_duration(text, place, before.clock)

    times = [column(at, machine, duration) for at, machine in enumerate(draft.machines, 1)]
    for row, at in [] if before.skip_zeros else _without_time(draft):
        place = Note("editor.place", row=row + 1, job=jobs[row], machine=draft.machines[at - 1])
        faults[row, at] = Note("skips.blank", place=place)
    extras: dict[str, Any] = dict.fromkeys(EXTRAS)
    for field in draft.extras:
        read = partial(_extra, field, before, day_first)
        extras[field] = column(draft.column_of(field), Note(f"column.{field}"), read)
    if not (jobs and times):
        faults[None] = Note("editor.no_machines" if jobs else "editor.no_jobs")
    shop, written = None, {}
    if not (faults or needs):
        try:
            machines = machine_fields(before, draft.machines, draft.machine_sources, times)
            shop = _changed(before, draft, {"jobs": jobs, **machines, **extras})
            written = _either_way(draft, extras)
        except InputError as error:
            faults[None] = error.note
    in_order = sorted(faults, key=lambda place: place or (-1, -1))
    return Understood(
        shop, {place: faults[place] for place in in_order}, frozenset(needs), day_first, written
    )


def _without_time(draft: Draft) -> list[Place]:
    """The first cell of each operation that no copy has a time for."""
    groups = [[1 + column for column in columns] for columns in stages(draft.machine_sources)]
    lines = enumerate(draft.rows)
    return [
        (row, group[0]) for row, line in lines for group in groups if all(is_skip(line[at]) for at in group)
    ]


def _extra(field: str, shop: Instance, day_first: bool | None, text: str, place: Note, job: str) -> Any:
    if field not in JOB_FIELDS:
        return text
    if field not in _MOMENTS or not text:
        return check_value(field, text.replace(",", ".").replace("−", "-"), job)
    value = read_point(text, place, shop.clock, day_first)
    return value if isinstance(value, date) else check_value(field, value, job)


def _either_way(draft: Draft, extras: dict[str, Any]) -> dict[str, str]:
    return {
        write_moment(moment): row[draft.column_of(field)]
        for field in _MOMENTS
        if field in draft.extras
        for row, moment in zip(draft.rows, extras[field], strict=True)
        if is_either_way(row[draft.column_of(field)])
    }


def _changed(before: Instance, draft: Draft, fields: dict[str, Any]) -> Instance:
    jobs, machines = draft.job_sources, draft.stage_sources
    if fields["families"]:
        named = zip(fields["families"], fields["jobs"], strict=True)
        fields["families"] = [clean_name(family) or clean_name(job) for family, job in named]
    groups = stages(draft.machine_sources)

    def having(row: list[str], *marks: str) -> list[int]:
        return [at for at, columns in enumerate(groups) if any(row[1 + each] in marks for each in columns)]

    is_marked = before.done or any(mark in row for row in draft.rows for mark in MARKS)
    done = [having(row, *MARKS) for row in draft.rows] if is_marked else None
    shop = before.rearranged(jobs, machines, inherit=True, done=done, **fields)
    # A job whose mark was typed over has left its machine.
    present = tuple(
        each
        if each.job is None or each.machine in having(draft.rows[each.job], RUNNING)
        else each._replace(left=0, job=None)
        for each in shop.present or ()
    )
    if present == (shop.present or ()):
        return shop
    return shop.replace(present=[each for each in present if each.left or each.family])
