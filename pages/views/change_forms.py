"""The controls for each kind of change to the shop. Each gives its change, or None while it is blank."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from pages.texts import Texts, percent
from pages.views.widgets import choose, kept, select
from planifier import InputError, Instance
from planifier.errors import Note
from planifier.formats import parse_time
from planifier.job_data import check_value
from planifier.names import clean_name
from planifier.what_if.changes import (
    AddCopy,
    Cancel,
    Change,
    ForbidWaiting,
    LimitBuffers,
    Pin,
    Redate,
    Retime,
    Rush,
    Speed,
    StopMachine,
)

Form = dict[str, Any]  # the values of the controls for the change being tried


def retime(t: Texts, shop: Instance, form: Form) -> Change | None:
    with st.container(horizontal=True):
        job = _job(t, shop, form, "retimed_job")
        machine = _machine(t, shop, form, "retimed_machine")
        now = shop.times[shop.jobs.index(job), shop.machines.index(machine)]
        typed = st.text_input(t("shop.new_time", time=now), live=True, **kept("new_time", "", home=form))
    if not typed.strip():
        return None
    return Retime(job, machine, parse_time(typed, Note("at_operation", job=job, machine=machine)))


def speed(t: Texts, shop: Instance, form: Form) -> Change | None:
    machine = _machine(t, shop, form, "sped_machine")
    share = st.slider(t("shop.speed"), -100, 90, format="%+d %%", **kept("speed", 0, home=form))
    return Speed(machine, share) if share else None


def rush(t: Texts, shop: Instance, form: Form) -> Change | None:
    names = (t.plain("shop.rush_default", number=k) for k in range(1, shop.n + 2))
    free = next(name for name in names if name not in shop.jobs)
    with st.container(horizontal=True):
        name = st.text_input(t("shop.rush_name"), width=160, **kept("rush_name", free, home=form))
        example = t.plain("shop.rush_example", times=" ".join(map(t.number, shop.times[0, :20])))
        typed = st.text_input(
            t("shop.rush_times", count=shop.m), placeholder=example, **kept("rush_times", "", home=form)
        )
        due = (
            st.text_input(t("shop.rush_due"), width=160, **kept("rush_due", "", home=form))
            if shop.due
            else ""
        )
    # A comma is a decimal mark, unless that would leave too few times.
    cells = [cell.strip(",") for cell in re.findall(r"[^\s;]+", typed) if cell.strip(",")]
    if len(cells) == 1 < shop.m:
        cells = cells[0].split(",")
    if not cells:
        return None
    if len(cells) != shop.m:
        raise InputError("rush_times", count=len(cells), expected=shop.m)
    places = (Note("at_operation", job=name, machine=machine) for machine in shop.machines)
    return Rush(clean_name(name), tuple(map(parse_time, cells, places)), _due(due, name))


def redate(t: Texts, shop: Instance, form: Form) -> Change | None:
    with st.container(horizontal=True):
        job = _job(t, shop, form, "redated_job")
        now = shop.due[shop.jobs.index(job)] if shop.due else None
        label = t("shop.new_due", due=Note("shop.no_due") if now is None else now)
        typed = st.text_input(label, live=True, **kept("new_due", "", home=form))
    return Redate(job, _due(typed, job)) if typed.strip() else None


def cancel(t: Texts, shop: Instance, form: Form) -> Change | None:
    box = kept("cancelled", None, shop.jobs, form)
    job = select(t("shop.cancel"), _named(shop.jobs), box, placeholder=t.plain("shop.pick"))
    return Cancel(job) if job else None


def forms_for(shop: Instance) -> dict[str, Callable[[Texts, Instance, Form], Change | None]]:
    return {
        form.__name__: form
        for form in (retime, speed, rush, redate, cancel)
        if shop.due or form is not redate
    }


def describe(change: Change) -> Note:
    match change:
        case Retime(job, machine, time):
            return Note("shop.is_retime", job=job, machine=machine, time=time)
        case Speed(machine, share):
            code = "shop.is_faster" if share > 0 else "shop.is_slower"
            return Note(code, machine=machine, share=percent(abs(share), 0))
        case Rush(job, times, due):
            return Note(
                "shop.is_rush" if due is None else "shop.is_rush_due", job=job, total=sum(times), due=due
            )
        case Redate(job, due):
            return Note("shop.is_undated" if due is None else "shop.is_due", job=job, due=due)
        case Cancel(job):
            return Note("shop.is_cancel", job=job)
        case StopMachine(machine, start, end):
            return Note("shop.is_stop", machine=machine, start=start, end=end)
        case AddCopy(machine):
            return Note("shop.is_copy", machine=machine)
        case Pin(jobs):
            return Note("shop.is_pin", jobs=list(jobs))
        case LimitBuffers():
            return Note("shop.is_buffers")
        case ForbidWaiting():
            return Note("shop.is_no_wait")


def _job(t: Texts, shop: Instance, form: Form, name: str) -> str:
    return choose(t("table.job"), _named(shop.jobs), name, shop.jobs[0], home=form)


def _machine(t: Texts, shop: Instance, form: Form, name: str) -> str:
    return choose(t("table.machine"), _named(shop.machines), name, shop.machines[0], home=form)


def _due(typed: str, job: str) -> float | None:
    return check_value("due", typed.replace(",", ".").replace("−", "-"), job)


def _named(names: Sequence[str]) -> dict[str, str]:
    return {name: name for name in names}
