"""The controls for each kind of change to the shop. Each gives its changes: none while it is blank."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from typing import Any, NamedTuple

import streamlit as st

from pages.state.editor.cells import read_point, read_time
from pages.texts import Texts
from pages.texts.fields import Span
from pages.texts.hours import week_text
from pages.texts.rules import places
from pages.texts.wording import due_date, end_day
from pages.views.common.widgets import choose, kept, select
from planifier import InputError, Instance
from planifier.data.names import clean_name
from planifier.errors import Note
from planifier.what_if import changes
from planifier.what_if.changes import Change
from planifier.what_if.hours import hours_of, lengthened

_TIME = re.compile(r"[^\s;]+(?: [^\W\d]+\b)?")  # "30 min" is one time
_ROOMS = (0, 1, 2, 3, 4, 5, 10)


class Form(NamedTuple):
    """What a change is tried on: the shop with the earlier changes, and its sequence by name."""

    t: Texts
    shop: Instance
    sequence: Sequence[str]
    values: dict[str, Any]  # of the controls
    day_first: bool | None

    def point(self, text: str, place: Note, since: object = None) -> float | date:
        return read_point(
            text, place, self.shop.clock, self.day_first, since if isinstance(since, date) else None
        )

    def text(self, label: str, name: str, default: str = "", **more: Any) -> str:
        return st.text_input(label, **more, **kept(name, default, home=self.values)).strip()

    def one_of(self, label: str, names: Sequence[str], name: str) -> str:
        return choose(self.t(label), dict(zip(names, names, strict=True)), name, names[0], home=self.values)

    def any_of(self, label: str, names: Sequence[str], name: str) -> str | None:
        box, hint = kept(name, None, names, self.values), self.t.plain("shop.pick")
        return select(self.t(label), dict(zip(names, names, strict=True)), box, placeholder=hint)


def retime(form: Form) -> list[Change]:
    shop = form.shop
    with st.container(horizontal=True):
        job = form.one_of("table.job", shop.jobs, "retimed_job")
        machine = form.one_of("table.machine", shop.machines, "retimed_machine")
        now = shop.times[shop.jobs.index(job), shop.machines.index(machine)]
        typed = form.text(form.t("shop.new_time", time=Span(now)), "new_time", live=True)
    if machine in (shop.copy_times or ()):
        st.caption(form.t("shop.retime_unlike", machine=machine))
    place = Note("at_operation", job=job, machine=machine)
    return [changes.Retime(job, machine, read_time(typed, place, shop))] if typed else []


def speed(form: Form) -> list[Change]:
    machine = form.one_of("table.machine", form.shop.machines, "sped_machine")
    share = st.slider(form.t("shop.speed"), -100, 90, format="%+d %%", **kept("speed", 0, home=form.values))
    return [changes.Speed(machine, share)] if share else []


def stop(form: Form) -> list[Change]:
    t, clock = form.t, form.shop.clock
    hour = 3600 / clock.seconds if clock.calendar else 60
    with st.container(horizontal=True):
        machine = form.one_of("table.machine", form.shop.machines, "stopped_machine")
        typed = {
            key: form.text(t(f"rules.{key}"), f"stop_{key}", placeholder=t.example(time))
            for key, time in (("from", hour), ("to", 2 * hour))
        }
    if not typed["to"]:
        return []
    resumes = not form.shop.no_wait and st.checkbox(
        t("hours.resumes"), **kept("resumes", False, home=form.values)
    )
    start = form.point(typed["from"] or "0", Note("rules.from"))
    return [
        changes.StopMachine(machine, start, form.point(typed["to"], Note("rules.to"), since=start), resumes)
    ]


def hours(form: Form) -> list[Change]:
    t, shop = form.t, form.shop
    with st.container(horizontal=True, vertical_alignment="bottom"):
        machine = form.one_of("table.machine", shop.machines, "longer_machine")
        week = hours_of(shop, machine)
        free = {day: t.plain(f"weekday.{day}") for day in range(7) if day not in week}
        box = kept("more_days", [], home=form.values, by="default")
        box["default"] = [day for day in box["default"] if day in free]
        shape: dict[str, Any] = {"format_func": free.__getitem__, "selection_mode": "multi", "wrap": True}
        days = sorted(st.pills(t("hours.also_on"), list(free), **shape, **box)) if free else []
    box = kept("more_hours", 0.0, home=form.values)
    extra = st.slider(t("hours.extra"), 0.0, 16.0, step=0.5, format="%g h", **box)
    st.caption(t("hours.then", machine=machine, hours=week_text(lengthened(week, extra, days))))
    return [changes.MoreHours(machine, extra, tuple(days))] if extra or days else []


def copy(form: Form) -> list[Change]:
    machine = form.any_of("shop.copy", form.shop.machines, "copied")
    box = kept("copy_speed", 0, home=form.values)
    share = st.slider(form.t("shop.copy_speed"), -100, 90, format="%+d %%", step=5, **box)
    return [changes.AddCopy(machine, share)] if machine else []


def pin(form: Form) -> list[Change]:
    t, jobs = form.t, form.shop.jobs
    with st.container(horizontal=True):
        box = kept("pinned", [], home=form.values, by="default")
        box["default"] = [job for job in box["default"] if job in jobs]
        chosen = st.multiselect(
            t("shop.pin"), jobs, placeholder=t.plain("shop.pick"), select_all=False, **box
        )
        started = st.number_input(
            t("shop.started"), step=1, width=220, **kept("started", 0, home=form.values)
        )
    if not 0 <= started <= len(form.sequence):
        raise InputError("shop.bad_started", count=len(form.sequence))
    first = tuple(dict.fromkeys([*form.sequence[:started], *chosen]))
    return [changes.Pin(first)] if first else []


def rush(form: Form) -> list[Change]:
    t, shop = form.t, form.shop
    names = (t.plain("shop.rush_default", number=k) for k in range(1, shop.n + 2))
    free = next(name for name in names if name not in shop.jobs)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = clean_name(form.text(t("shop.rush_name"), "rush_name", free, width=160))
        example = t.plain("shop.rush_example", times=" ".join(map(t.number, shop.times[0, :20])))
        typed = form.text(t.titled(Note("shop.rush_times", count=shop.m)), "rush_times", placeholder=example)
        due = form.text(t("shop.rush_due"), "rush_due", width=160) if shop.due else ""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        family = (
            form.one_of("shop.rush_family", shop.family_names, "rush_family")
            if "setups" in shop.rules
            else None
        )
        first = st.checkbox(t("shop.rush_first"), **kept("rush_first", False, home=form.values))
    if shop.copy_times:
        st.caption(t("shop.rush_unlike"))
    # A comma is a decimal mark, unless that would leave too few times.
    cells = [cell.strip(",") for cell in _TIME.findall(typed) if cell.strip(",")]
    if len(cells) == 1 < shop.m:
        cells = cells[0].split(",")
    if not cells:
        return []
    if len(cells) != shop.m:
        raise InputError("rush_times", count=len(cells), expected=shop.m)
    places = (Note("at_operation", job=name, machine=each) for each in shop.machines)
    times = tuple(read_time(cell, place, shop) for cell, place in zip(cells, places, strict=True))
    promised = form.point(due, Note("at_due", job=name)) if due else None
    return [changes.Rush(name, times, promised, family=family), *[changes.Pin((name,))] * first]


def redate(form: Form) -> list[Change]:
    t, shop = form.t, form.shop
    with st.container(horizontal=True):
        job = form.one_of("table.job", shop.jobs, "redated_job")
        now = shop.due[shop.jobs.index(job)] if shop.due else None
        label = t("shop.new_due", due=due_date(shop, shop.jobs.index(job)) or Note("shop.no_due"))
        typed = form.text(
            label,
            "new_due",
            placeholder=t.example((now or 60) if shop.calendar else end_day(shop, now or 60)),
        )
    return [changes.Redate(job, form.point(typed, Note("at_due", job=job)))] if typed else []


def cancel(form: Form) -> list[Change]:
    job = form.any_of("shop.cancel", form.shop.jobs, "cancelled")
    return [changes.Cancel(job)] if job else []


def room(form: Form) -> list[Change]:
    t = form.t
    options = {"no_wait": t.plain("shop.no_wait")} | {str(size): t.plain(places(size)) for size in _ROOMS}
    box = kept("waiting", None, options, form.values)
    if not (chosen := select(t("shop.room"), options, box, placeholder=t.plain("shop.pick"))):
        return []
    return [changes.ForbidWaiting() if chosen == "no_wait" else changes.LimitBuffers(int(chosen))]


def forms_for(shop: Instance) -> dict[str, Callable[[Form], list[Change]]]:
    may_limit = shop.m > 1 and not (shop.shop.skips or shop.copy_times or shop.overtaking)
    forms = [
        retime,
        speed,
        stop,
        *[hours] * bool(shop.calendar and not shop.no_wait),
        copy,
        pin,
        rush,
        *[redate] * bool(shop.due),
        cancel,
        *[room] * may_limit,
    ]
    return {form.__name__: form for form in forms}
