"""Making a scenario, or what is left of a plan, the user's shop, with its plan."""

from collections.abc import Sequence
from dataclasses import replace

from pages.state.document import Document
from pages.state.settings import Settings
from pages.state.workspace import Work, Workspace
from pages.texts import ADOPTED, Texts
from pages.texts.rules import describe
from pages.texts.wording import instance_name
from planifier import Schedule
from planifier.errors import Note
from planifier.solver import given
from planifier.what_if.changes import Change, Pin, pinned_jobs

_FINISHED_KEPT = 5_000  # names; the oldest are forgotten


def adopt(ws: Workspace, t: Texts, plan: Schedule, changes: Sequence[Change]) -> None:
    """`plan` is of the shop after these changes. Pins are no part of a shop, so they stay a scenario."""
    old, settings = ws.work, ws.settings
    if plan.instance == ws.instance:  # the second click of a double click
        return
    name, ending = t.show(instance_name(ws.instance)), t.plain("shop.adopted", name="")
    shop = plan.instance.replace(name=name if name.endswith(ending) else name + ending)
    first = pinned_jobs(shop, changes)
    pins = (Pin(tuple(shop.jobs[job] for job in first)),) if first else ()
    work = Work.on(replace(old.document, instance=shop, order=None, changes=pins, origin=None))
    work.found.add(given(shop, ADOPTED, plan.plan, objective=settings.objective))
    work.found.offer(old.found.known_for(changes, settings.objective), settings.objective)
    work.view.picks["plan"] = ADOPTED
    ws.switch(work, settings)
    ws.tell(Note("shop.is_adopted"), undo=True)


def carry_over(ws: Workspace, old: Work, settings: Settings, finished: Sequence[str], plan: Schedule) -> None:
    """`plan` is of what is left of `old`. A scenario was about the old start, and stays behind."""
    if ws.found is not old.found:  # the second click of a double click
        return
    before, shop = ws.document, plan.instance
    over = [name for name in dict.fromkeys([*before.finished, *finished]) if name not in shop.jobs]
    document = Document(
        shop,
        with_setups=before.with_setups,
        day_first=before.day_first,
        finished=tuple(over[-_FINISHED_KEPT:]),
    )
    work = Work.on(document)
    work.found.add(given(shop, ADOPTED, plan.plan, objective=settings.objective))
    work.view.picks["plan"] = ADOPTED
    ws.switch(work, settings)
    lost = Note("lost.all", things=[Note("lost.changes", changes=[*map(describe, before.changes)])])
    ws.tell(Note("carry.applied"), *[lost] * bool(before.changes), undo=True)
    ws.choices.pop("question", None)
    ws.choices["asked"] = "above" if shop.calendar else None  # the new start shows, as after a file
    ws.next_page = ws.page = "results"  # a notice would not outlast a change of page
