"""From a file's reading to a document: what it leaves to be settled, and what carries over."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pages.state.document import Document
from pages.state.editor.draft import EXTRAS, Draft
from pages.state.editor.following import follow
from pages.state.editor.revising import settled
from pages.state.source import Source
from pages.state.workspace import Workspace
from pages.texts import Texts
from planifier import Instance, Reading
from planifier.clock.units import convert
from planifier.data.rearranging import Sources, cells_at
from planifier.data.rules import ROUTE_RULES
from planifier.data.state import done_mask
from planifier.errors import Note


def open_reading(ws: Workspace, source: Source, reading: Reading, name: str) -> None:
    """A file with dates takes the calendar that the user has already given. Nothing else is assumed."""
    before, shop = ws.document, reading.instance.replace(name=name)
    again = before.origin == source.id
    over = source.over if source.over and set(source.over.instance.machines) & set(shop.machines) else None
    kin = before if again else over  # about the same shop, so that its answers hold
    document, notes = Document(shop), []
    if source.over:
        document, lost = _over(over, shop) if over else (document, _all_lost(source.over, shop))
        notes = [Note("lost.all", things=lost)] if lost else []
    if kin and not document.instance.unit:
        document = replace(document, instance=document.instance.replace(unit=kin.instance.unit))
    if again and before.instance.today is not None:
        days = {"today": before.instance.today, "today_worked": before.instance.today_worked}
        document = replace(document, instance=document.instance.replace(**days))
    if not document.instance.calendar and (kin or reading.dates):
        calendar = before.instance.calendar
        document = replace(
            document, week=calendar or before.week, start_said=bool(calendar) or before.start_said
        )
    if _lets_overtake(document.instance, reading, kin):
        document = replace(document, instance=document.instance.replace(overtaking=True))
    draft = None
    for field, cells in reading.dates.items():
        draft = (draft or Draft.of(Texts(ws.language), document.instance)).with_extra(field, cells)
    answered = reading.says_per_unit is not None or "per_unit" in source.corrections
    answered = answered or (again and bool(before.instance.quantities) and not before.per_unit_open)
    document = replace(
        document,
        draft=draft,
        per_unit_open=bool(shop.quantities) and not (answered or shop.per_unit),
        with_setups=any(note.code == "file_setups_added" for note in reading.notes),
        day_first=kin.day_first if kin else None,
        origin=source.id,
        edited=False,
    )
    document, _ = settled(document)
    ws.open(document)
    has_facts = document.questions or shop.quantities or document.instance.calendar
    ws.choices["asked"] = "above" if has_facts else None
    ws.tell(*notes, *[Note("source.edits_gone")] * (again and before.edited), undo=True)


def _lets_overtake(shop: Instance, reading: Reading, kin: Document | None) -> bool:
    """Where jobs skip machines or share copies, they pass each other, unless someone has said otherwise."""
    if reading.says_overtaking or shop.buffers or shop.no_wait:
        return False
    if kin and (kin.instance.overtaking or _has_ways_past(kin.instance)):
        return kin.instance.overtaking and _has_ways_past(shop)
    return _has_ways_past(shop)


def _has_ways_past(shop: Instance) -> bool:
    return bool(shop.shop.skips or shop.copies)


def _over(old: Document, table: Instance) -> tuple[Document, list[Note]]:
    """A table in place of the old one. A job or machine of the same name keeps all that it leaves out."""
    before = old.instance
    jobs, machines = _by_name(before.jobs, table.jobs), _by_name(before.machines, table.machines)
    fields = {field: table.given(field) for field in ("name", "jobs", "machines", "times", "per_unit")}
    fields |= {field: table.given(field) for field in ROUTE_RULES if table.given(field)}
    if table.today is not None:
        fields |= {"today": table.today, "today_worked": table.today_worked}
    if table.copies:
        fields["copies"] = table.copies
    if table.skip_zeros or table.copies:  # the old rules that cannot stand beside them are reported as lost
        fields |= {"buffers": None, "no_wait": False}
    known = any(job is not None for job in jobs)
    fields |= {field: table.given(field) for field in EXTRAS if table.given(field) or not known}
    if before.setups is not None and not known and not table.families:
        fields["setups"] = None
    if table.unit and before.unit and table.unit != before.unit:  # the rules are in the old one
        ratio = convert(1, table.unit, before.unit, before.calendar)
        for field in "times", "due", "release":
            if fields.get(field) is not None:
                fields[field] = np.array(fields[field], dtype=float) * ratio
        for machine, copies in (table.copy_times or {}).items():
            scaled = {name: np.array(row, dtype=float) * ratio for name, row in copies.items()}
            fields["copy_times"] = {**fields["copy_times"], machine: scaled}
    if before.done:  # what has started is not planned again
        started = cells_at(done_mask(before.done, before.times.shape), jobs, machines)  # type: ignore[arg-type]
        fields["times"] = np.where(started, 0, fields["times"])
        for machine, copies in fields.get("copy_times", {}).items():
            rows = started[:, table.machines.index(machine)]
            own = {name: np.where(rows, 0, np.array(row, dtype=float)) for name, row in copies.items()}
            fields["copy_times"] = {**fields["copy_times"], machine: own}
    shop = before.rearranged(jobs, machines, unit=before.unit or table.unit, **fields)
    return follow(replace(old, draft=None, empty_columns=(), either_way={}), shop, jobs, machines)


def _all_lost(old: Document, table: Instance) -> list[Note]:
    return follow(old, table, [None] * table.n, [None] * table.m)[1]


def _by_name(old: Sequence[str], new: Sequence[str]) -> Sources:
    places = {name: k for k, name in enumerate(old)}
    return [places.get(name) for name in new]
