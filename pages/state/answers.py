"""What the numbers mean: the unit, per unit or in total, day or month first, and the calendar."""

from dataclasses import replace
from typing import Any

from pages.state.document import Document
from pages.state.editor.cells import is_date, is_skip, read_duration
from pages.state.editor.draft import SKIP, Draft, spelled
from pages.state.editor.following import follow
from pages.state.editor.revising import revise, shown_draft
from pages.state.editor.stages import MARKS
from pages.state.loading import correct
from pages.state.workspace import Workspace
from pages.texts import Texts
from planifier import InputError
from planifier.data.jobs import check_value
from planifier.errors import Note, some
from planifier.what_if.hours import with_hours


def set_unit(ws: Workspace, t: Texts, unit: str | None) -> None:
    """It names what the numbers are in, and changes none of them."""
    revise(ws, t, replace(ws.document, instance=ws.instance.replace(unit=unit)))


def set_calendar(ws: Workspace, t: Texts, **changes: Any) -> None:
    """Turn the calendar on, or change it. What was given as a date stays that date."""
    document, calendar = ws.document, ws.document.calendar.replace(**changes)
    if ws.instance.calendar:
        _about(ws, t, document, calendar=calendar)
    else:
        revise(ws, t, replace(document, week=calendar, start_said=document.start_said or "start" in changes))


def set_machine_hours(ws: Workspace, t: Texts, machine: str, hours: dict[int, str]) -> None:
    shop = with_hours(ws.instance, machine, hours)
    _about(ws, t, replace(ws.document, instance=shop))


def drop_calendar(ws: Workspace, t: Texts) -> None:
    """Dates become the working time that they stood for. A column whose dates were never read goes."""
    shop, draft = ws.instance, ws.document.draft
    notes = []
    for field in "due", "release":
        if (
            draft
            and field in draft.extras
            and any(is_date(row[draft.column_of(field)]) for row in draft.rows)
        ):
            draft = draft.without_column(draft.column_of(field))
            notes.append(Note("lost.all", things=[Note("lost.column", name=Note(f"column.{field}"))]))
    numbers = {field: getattr(shop, field) for field in ("due", "release", "stops", "pauses")}
    if any(shop.given(field) != values for field, values in numbers.items()):
        notes.append(Note("clock.now_numbers"))
    if shop.machine_hours:
        notes.append(Note("lost.all", things=[Note("lost.hours", names=some(list(shop.machine_hours), 3))]))
    document = replace(ws.document, draft=draft, week=None, start_said=False, either_way={})
    _about(ws, t, document, *notes, calendar=None, today=None, **numbers)


def set_day_first(ws: Workspace, t: Texts, day_first: bool) -> None:
    """Dates that could be read either way are read again."""
    document, draft = ws.document, shown_draft(ws.document, t)
    for field in {"due", "release"}.intersection(draft.extras):
        cells = [row[draft.column_of(field)] for row in draft.rows]
        draft = draft.with_extra(field, [document.either_way.get(cell, cell) for cell in cells])
    revise(ws, t, replace(document, draft=draft, day_first=day_first, either_way={}))


def set_per_unit(ws: Workspace, t: Texts, per_unit: bool) -> None:
    """Whether the times that the user gave are for one unit, so that the table holds them multiplied."""
    document = replace(ws.document, per_unit_open=False)
    if per_unit == ws.instance.per_unit:
        revise(ws, t, document)
    elif not document.with_setups:
        draft = _scaled(t, document, 1 if per_unit else -1)
        revise(ws, t, replace(document, instance=ws.instance.replace(per_unit=per_unit), draft=draft))
    elif ws.source and ws.source.id == document.origin:  # only the file tells setups from the rest
        correct(ws, ws.source, per_unit=per_unit)
    else:
        raise InputError("clock.needs_file")


def _about(ws: Workspace, t: Texts, document: Document, *notes: Note, **fields: Any) -> None:
    shop = document.instance.replace(**fields)
    document, lost = follow(document, shop, range(shop.n), range(shop.m))
    revise(ws, t, document, [*notes, *(Note("lost.all", things=[each]) for each in lost)])


def _scaled(t: Texts, document: Document, power: int) -> Draft:
    """A cell that cannot be read is refused here, since it would be left out of step with the others."""
    draft, rows = shown_draft(document, t), []
    for k, (job, *cells) in enumerate(draft.rows, 1):
        quantity = check_value("quantities", cells[draft.column_of("quantities") - 1].replace(",", "."), job)
        factor = quantity**power if quantity else 0
        places = [Note("editor.place", row=k, job=job, machine=machine) for machine in draft.machines]
        clock, pairs = document.instance.clock, zip(cells, places, strict=False)
        times = [
            None if is_skip(cell) or cell in MARKS else read_duration(cell, place, clock)
            for cell, place in pairs
        ]
        rows.append([SKIP if time is None else spelled(t, factor * time) for time in times])
    return draft.written(0, 1, rows).marked(document.instance)
