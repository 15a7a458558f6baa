"""It is now: the moment, where the plan has each job by then, and the user's corrections."""

from datetime import date, datetime, timedelta
from typing import Any

import streamlit as st

from pages.documents.result_tables import job_cell
from pages.documents.tables import Table
from pages.state.editor.cells import read_duration, read_point
from pages.state.editor.draft import spelled
from pages.texts import Texts
from pages.texts.fields import Span
from pages.texts.under_way import few
from pages.views.common.parts import table
from pages.views.common.widgets import choose, kept
from pages.views.what_if.change_forms import Form
from planifier import Instance, Schedule, Standing
from planifier.clock.moments import write_moment
from planifier.errors import Note

_FINISHED = "finished"


def moment_now(form: Form) -> float | date | None:
    t, morning = form.t, _next_morning(form.shop)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        example = write_moment(morning) if morning else t.number(form.shop.times[0].sum())
        label = t("carry.now" if morning else "carry.now_number")
        typed = form.text(label, "now", placeholder=example, width=260)
        if morning:
            fill = {"now": example}
            st.button(t.moment(morning), "next_morning", on_click=form.values.update, args=(fill,))
    return read_point(typed, Note("at_now"), form.shop.clock, form.day_first) if typed else None


def _next_morning(shop: Instance) -> datetime | None:
    """When work starts on the day after the plan's first."""
    if not (first := shop.clock.moment(0)):
        return None
    return shop.clock.moment(shop.clock.worked(first.date() + timedelta(days=1)))


def corrections(form: Form, schedule: Schedule, planned: list[Standing]) -> dict[int, Standing]:
    t, shop = form.t, form.shop
    box = kept("exceptions", [], home=form.values, by="default")
    box["default"] = [name for name in box["default"] if name in shop.jobs]
    names = st.multiselect(
        t("carry.exceptions"), schedule.job_names, placeholder=t.plain("shop.pick"), select_all=False, **box
    )
    jobs = [shop.jobs.index(name) for name in names]
    return {job: _corrected(form, job, planned[job]) for job in jobs}


def _corrected(form: Form, job: int, planned: Standing) -> Standing:
    t, shop, places = form.t, form.shop, _places(form.shop, job)
    name = shop.jobs[job]
    labels = {key: t.plain(words) for key, (words, _) in places.items()}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = choose(t("app.just", value=name), labels, f"stands_{job}", _key(planned), home=form.values)
        machine, left = places[key][1]
        if machine is None or left is None:
            return Standing(machine)
        usual = planned.left if key == _key(planned) and planned.left else left
        label = t.titled("carry.left")
        typed = form.text(label, f"left_{job}", placeholder=spelled(t, usual), width=150)
    place = Note("at_operation", job=name, machine=shop.machines[machine])
    return Standing(machine, read_duration(typed, place, shop.clock) if typed else usual)


def _places(shop: Instance, job: int) -> dict[str, tuple[Note, Standing]]:
    """All that the job can be doing, in the order of its route. A running one has all its time left."""
    stands = [Standing(each.machine, each.left) for each in shop.present or () if each.job == job]
    for at in range(shop.m):
        stands += (
            [Standing(at), Standing(at, float(shop.times[job, at]))] if shop.shop.visits[job, at] else []
        )
    return {_key(each): (_words(shop, job, each), each) for each in [*stands, Standing(None)]}


def _key(stands: Standing) -> str:
    return _FINISHED if stands.machine is None else f"{stands.machine}_{stands.left is not None}"


def _words(shop: Instance, job: int, stands: Standing) -> Note:
    if stands.machine is None:
        return Note("carry.is_finished")
    if stands.left is not None:
        return Note("carry.is_running", machine=shop.machines[stands.machine])
    if _is_untouched(shop, job, stands):
        return Note("carry.is_untouched")
    return Note("carry.is_waiting", machine=shop.machines[stands.machine])


def _is_untouched(shop: Instance, job: int, stands: Standing) -> bool:
    begun = (shop.done and shop.done[job]) or shop.shop.visits[job, : stands.machine].any()
    return stands.machine is not None and stands.left is None and not begun


def show_standings(t: Texts, schedule: Schedule, stands: list[Standing], corrected: dict[int, Any]) -> None:
    shop = schedule.instance
    groups = {
        "carry.finished": [job for job in schedule.sequence if stands[job].machine is None],
        "carry.untouched": [job for job in schedule.sequence if _is_untouched(shop, job, stands[job])],
    }
    listed = {job for jobs in groups.values() for job in jobs}
    begun = [job for job in schedule.sequence if job not in listed]
    rows = [
        [job_cell(shop, job), _words(shop, job, stands[job]), left and Span(left)]
        for job, left in ((job, stands[job].left) for job in begun)
    ]
    if rows:
        marks = {k: "marked" for k, job in enumerate(begun) if job in corrected}
        table(Table([*map(Note, ("table.job", "carry.where", "carry.left"))], rows, "ll", marks))
    for words, jobs in groups.items():
        if jobs:
            st.caption(t(words, count=len(jobs), jobs=few([shop.jobs[job] for job in jobs])))
