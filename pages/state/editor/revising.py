"""Making a changed table, rule or answer the next step of the history."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pages.state.document import Document
from pages.state.editor.draft import Draft
from pages.state.editor.following import follow
from pages.state.editor.understanding import understand
from pages.state.workspace import Work, Workspace
from pages.texts import Texts
from planifier import InputError, Instance
from planifier.data.names import clean_name
from planifier.data.rules import RULES
from planifier.errors import Note, some
from planifier.examples.built_in import best_known

_NUMBERS = ("times", "due", "release", "weights", "operations_left", "today_worked", *RULES)


def shown_draft(document: Document, t: Texts) -> Draft:
    draft = document.draft or Draft.of(t, document.instance)
    for field in () if document.draft else document.empty_columns:
        draft = draft.with_extra(field)
    return draft


def accept(ws: Workspace, t: Texts, draft: Draft) -> None:
    """Make the draft the instance if it is a valid one; keep it on screen either way."""
    if draft != shown_draft(ws.document, t):
        revise(ws, t, replace(ws.document, draft=draft, edited=True), _thousands(t, draft))


def amend(ws: Workspace, t: Texts, **fields: Any) -> None:
    """Change arguments of the instance that leave its rows and columns where they are."""
    shop = ws.instance.replace(**fields)
    if shop != ws.instance:
        document, lost = follow(ws.document, shop, range(shop.n), range(shop.m))
        revise(ws, t, replace(document, edited=True), _discarded(lost))


def set_skips(ws: Workspace, t: Texts, skips: bool) -> None:
    """What zeros, blanks and dashes mean. Jobs that skip may overtake too, until the user says otherwise."""
    document, shop = ws.document, ws.instance
    if skips and (shop.buffers or shop.no_wait):
        rule = Note("the_buffers" if shop.buffers else "the_no_wait")
        raise InputError("rules_clash", first=rule, second=Note("the_skip_zeros"))
    overtaking = skips or (shop.overtaking and bool(shop.copies))
    changed = shop.replace(skip_zeros=skips, overtaking=overtaking)
    document, lost = follow(document, changed, range(shop.n), range(shop.m))
    revise(ws, t, replace(document, edited=True), _discarded(lost))


def rename_family(ws: Workspace, t: Texts, at: int, name: str) -> None:
    """In every job that has it."""
    shop, old = ws.instance, ws.instance.family_names[at]
    if not clean_name(name) or clean_name(name) in set(shop.family_names) - {old}:
        raise InputError("rules.family_name", name=name)
    if old in (shop.spare_families or ()):  # no job has it
        new = {old: clean_name(name)}
        present = [
            each._replace(family=new.get(each.family or "", each.family)) for each in shop.present or ()
        ]
        amend(
            ws, t, spare_families=[new.get(each, each) for each in shop.spare_families or ()], present=present
        )
        return
    families = [name if family == old else family for family in shop.families or ()]
    accept(ws, t, shown_draft(ws.document, t).with_extra("families", families))


def revise(ws: Workspace, t: Texts, document: Document, notes: Sequence[Note] = ()) -> None:
    """Results go with the old numbers. What was discarded is said, with Undo beside it."""
    document, more = settled(document)
    shop = document.instance
    if best_known(ws.instance) and not best_known(shop):  # it is no longer the instance of that name
        document = replace(document, instance=shop.replace(name=t.plain("editor.edited", name=shop.name)))
    same = _same_numbers(ws.instance, shop)
    ws.switch(ws.work._replace(document=document) if same else Work.on(document))
    ws.tell(*notes, *more, undo=True)


def settled(document: Document) -> tuple[Document, list[Note]]:
    """With all in the instance that can now be there, and what there is to say about that."""
    if document.week and document.start_said and document.instance.unit:
        week, machines = document.week, document.instance.machines  # it may come from another shop
        own = {machine: hours for machine, hours in week.machine_hours.items() if machine in machines}
        shop = document.instance.replace(calendar=week.replace(machine_hours=own))
        document = replace(document, instance=shop, week=None, start_said=False)
    if not (draft := document.draft):
        return document, []
    read = understand(draft, document.instance, document.day_first)
    if not read.instance:
        return document, []
    shop, notes = _by_quantity(document, read.instance, draft)
    document, lost = follow(document, shop, draft.job_sources, draft.stage_sources)
    document = replace(
        document,
        draft=None,
        empty_columns=tuple(field for field in draft.extras if not shop.given(field)),
        per_unit_open=document.per_unit_open and bool(shop.quantities),
        day_first=read.day_first if document.day_first is None else document.day_first,
        either_way={**document.either_way, **read.either_way},
    )
    return document, notes + _discarded(lost)


def _discarded(lost: list[Note]) -> list[Note]:
    return [Note("lost.all", things=lost)] if lost else []


def _by_quantity(document: Document, shop: Instance, draft: Draft) -> tuple[Instance, list[Note]]:
    """Times that are per unit follow a new quantity, unless they were changed with it."""
    before = document.instance
    if not (before.per_unit and before.quantities and shop.per_unit and shop.quantities):
        return shop, []
    times, scaled, kept = shop.times.copy(), [], []
    columns = [(i, at) for i, at in enumerate(draft.stage_sources) if at is not None]
    for row, job in enumerate(draft.job_sources):
        if job is None or shop.quantities[row] == before.quantities[job]:
            continue
        if not all(np.isclose(times[row, i], before.times[job, at]) for i, at in columns):
            continue
        if before.quantities[job] and not document.with_setups:
            times[row] *= shop.quantities[row] / before.quantities[job]
            scaled.append(shop.jobs[row])
        else:
            kept.append(shop.jobs[row])
    told = {"editor.scaled": scaled, "editor.not_scaled": kept}
    notes = [Note(code, jobs=some(jobs, 3)) for code, jobs in told.items() if jobs]
    return (shop.replace(times=times) if scaled else shop), notes


def _thousands(t: Texts, draft: Draft) -> list[Note]:
    """Cells such as 1,500 in English, which are read as decimals but may mean thousands."""
    mark = "[.]" if t.marks[0] == "," else ","
    foreign = re.compile(rf"[1-9]\d{{0,2}}{mark}\d{{3}}")
    cells = list(filter(foreign.fullmatch, _numeric_cells(draft)))
    return [Note("editor.thousands", cells=some(cells, 4))] if cells else []


def _numeric_cells(draft: Draft) -> Iterator[str]:
    words = {draft.column_of(field) for field in ("families", "descriptions") if field in draft.extras}
    return (row[at] for row in draft.rows for at in range(1, draft.width) if at not in words)


def _same_numbers(old: Instance, new: Instance) -> bool:
    def same(a: Any, b: Any) -> bool:
        return np.array_equal(a, b) if np.ndarray in (type(a), type(b)) else a == b

    same_families = new.setups is None or same(old.shop.families, new.shop.families)
    same_hours = not new.machine_hours or old.calendar == new.calendar
    return (
        same_families
        and same_hours
        and all(same(getattr(old, name), getattr(new, name)) for name in _NUMBERS)
    )
