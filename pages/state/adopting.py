"""Making a scenario the user's shop, with its plan."""

from collections.abc import Sequence
from dataclasses import replace

from pages.state.workspace import Work, Workspace
from pages.texts import ADOPTED, Texts
from pages.texts.wording import instance_name
from planifier import Schedule
from planifier.errors import Note
from planifier.solver import given
from planifier.what_if.changes import Change, Pin, pinned_jobs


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
