"""What if the shop changed?"""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from pages.charts.gantt_marks import Panel
from pages.documents.result_tables import change_table
from pages.state.workspace import OWN, Workspace
from pages.texts import Texts, method_name, percent
from pages.texts.wording import instance_name, makespan_change
from pages.views.parts import answer, gantt_chart, table
from pages.views.waiting import BEST, solved, start_method
from pages.views.widgets import choose, kept, select, switch
from planifier import InputError, Instance, Result, Schedule
from planifier.errors import Note
from planifier.formats import parse_time
from planifier.instance import clean_name
from planifier.what_if.changes import (
    Cancel,
    Change,
    Redate,
    Retime,
    Rush,
    Speed,
    apply_changes,
    keep_sequence,
    without,
)

Form = dict[str, Any]  # the values of the controls for the change being tried


def shop_changes(ws: Workspace, t: Texts, start: Result) -> None:
    work, lead = ws.work, st.container()
    changed = apply_changes(ws.instance, work.changes)
    left, right = st.columns([3, 2], gap="medium")
    with left, st.container(border=True):
        kind, form, trial = switch("kind", list(_FORMS)), work.form, None
        try:
            if change := _FORMS[kind](t, changed, form):
                changed, trial = apply_changes(ws.instance, [*work.changes, change]), change
        except InputError as error:
            st.error(t(error.note), icon=":material/error:")
        st.button(
            t("shop.keep"),
            "keep",
            icon=":material/add:",
            disabled=not trial,
            on_click=_keep,
            args=(ws, trial),
        )
    with right, st.container(border=True):
        _stack(ws, t, trial, changed)

    cases = [(Note("shop.before", method=method_name(start.method)), start.schedule)]
    sentences = [Note("shop.intro", method=method_name(start.method), makespan=start.makespan)]
    with st.container():
        if work.changes or trial:
            same = keep_sequence(start.schedule, changed)
            cases.append((Note("shop.same_sequence"), same))
            sentences = [Note("shop.kept", change=makespan_change(start.makespan, same.indicators.makespan))]
            sentences += _rush_positions(ws.instance, same)
            # The best plan has to stay the best; another method is followed as it is.
            method = "best" if start.method == OWN or start_method(ws) == BEST else start.method
            if again := solved("again", changed, method):
                cases.append((Note("shop.solved_again", method=method_name(method)), again.schedule))
                change_note = makespan_change(start.makespan, again.makespan)
                sentences.append(Note("shop.again", method=method_name(method), change=change_note))
    with lead:
        answer(*sentences)
    gantt_chart([Panel(*case) for case in cases], "scenario")
    table(change_table(cases))


def _retime(t: Texts, shop: Instance, form: Form) -> Change | None:
    with st.container(horizontal=True):
        job = choose(t("table.job"), _named(shop.jobs), "retimed_job", shop.jobs[0], home=form)
        machine = choose(
            t("table.machine"), _named(shop.machines), "retimed_machine", shop.machines[0], home=form
        )
        now = shop.times[shop.jobs.index(job), shop.machines.index(machine)]
        typed = st.text_input(t("shop.new_time", time=now), live=True, **kept("new_time", "", home=form))
    if not typed.strip():
        return None
    return Retime(job, machine, parse_time(typed, Note("at_operation", job=job, machine=machine)))


def _speed(t: Texts, shop: Instance, form: Form) -> Change | None:
    machine = choose(t("table.machine"), _named(shop.machines), "sped_machine", shop.machines[0], home=form)
    share = st.slider(t("shop.speed"), -100, 90, format="%+d %%", **kept("speed", 0, home=form))
    return Speed(machine, share) if share else None


def _rush(t: Texts, shop: Instance, form: Form) -> Change | None:
    free = next(
        name
        for k in range(1, shop.n + 2)
        if (name := t.plain("shop.rush_default", number=k)) not in shop.jobs
    )
    with st.container(horizontal=True):
        name = st.text_input(t("shop.rush_name"), width=160, **kept("rush_name", free, home=form))
        example = t.plain("shop.rush_example", times=" ".join(map(t.number, shop.times[0, :20])))
        typed = st.text_input(
            t("shop.rush_times", count=shop.m), placeholder=example, **kept("rush_times", "", home=form)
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
    return Rush(clean_name(name), tuple(map(parse_time, cells, places)))


def _cancel(t: Texts, shop: Instance, form: Form) -> Change | None:
    box = kept("cancelled", None, shop.jobs, form)
    job = select(t("shop.cancel"), _named(shop.jobs), box, placeholder=t.plain("shop.pick"))
    return Cancel(job) if job else None


_FORMS = {"retime": _retime, "speed": _speed, "rush": _rush, "cancel": _cancel}


def _stack(ws: Workspace, t: Texts, trial: Change | None, changed: Instance) -> None:
    work = ws.work
    st.markdown(f"**{t('shop.changes')}**")
    lines: list[tuple[str, Callable[[], None]]]
    lines = [(t(_describe(change)), partial(_remove, ws, k)) for k, change in enumerate(work.changes)]
    if trial:
        lines.append((t("shop.trying", change=_describe(trial)), work.form.clear))
    for k, (words, remove) in enumerate(lines):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(words, width="stretch")
            st.button(
                t("shop.remove"),
                f"remove_{k}_of_{len(lines)}",
                icon=":material/close:",
                type="tertiary",
                on_click=remove,
            )
    if problem := ws.problems.pop("stack", None):
        st.error(t(problem))
    if lines:
        name = t.plain("shop.adopted", name=instance_name(ws.instance))
        adopted = changed.replace(name=name)
        st.button(t("shop.adopt"), "adopt", help=t("shop.adopt_help"), on_click=ws.load, args=(adopted,))
    else:
        st.caption(t("shop.no_changes"))


def _keep(ws: Workspace, change: Change) -> None:
    if ws.work.form:  # empty on the second click of a double click
        ws.work.form.clear()
        ws.work.changes.append(change)


def _remove(ws: Workspace, index: int) -> None:
    if index < len(ws.work.changes):
        remaining = without(ws.work.changes, index)
        try:
            apply_changes(ws.instance, remaining)
            ws.work.changes = remaining
        except InputError as error:
            ws.problems["stack"] = Note("shop.needed", why=error.note)


def _describe(change: Change) -> Note:
    match change:
        case Retime(job, machine, time):
            return Note("shop.is_retime", job=job, machine=machine, time=time)
        case Speed(machine, share):
            return Note(
                "shop.is_faster" if share > 0 else "shop.is_slower",
                machine=machine,
                share=percent(abs(share), 0),
            )
        case Rush(job, times):
            return Note("shop.is_rush", job=job, total=sum(times))
        case Redate(job, due):
            return Note("shop.is_undated", job=job) if due is None else Note("shop.is_due", job=job, due=due)
        case Cancel(job):
            return Note("shop.is_cancel", job=job)


def _rush_positions(original: Instance, schedule: Schedule) -> list[Note]:
    known = set(original.jobs)
    names = enumerate(schedule.job_names, 1)
    return [
        Note("shop.rush_position", job=job, position=k, jobs=schedule.instance.n)
        for k, job in names
        if job not in known
    ]


def _named(names: Sequence[str]) -> dict[str, str]:
    return {name: name for name in names}
