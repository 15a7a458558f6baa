"""What if the shop changed?"""

from collections.abc import Callable, Iterator
from functools import partial

import streamlit as st

from pages.charts.gantt_marks import Panel
from pages.documents.result_tables import change_table
from pages.state.workspace import OWN, Workspace
from pages.texts import Texts, method_name
from pages.texts.wording import amount, instance_name, sentences, value_change, who_pays
from pages.views.change_forms import describe, forms_for
from pages.views.parts import answer, gantt_chart, table
from pages.views.waiting import BEST, solved, start_method
from pages.views.widgets import switch
from planifier import InputError, Instance, Result, Schedule
from planifier.errors import Note, some
from planifier.what_if.changes import (
    Change,
    apply_changes,
    keep_sequence,
    without,
)
from planifier.what_if.promises import promises


def shop_changes(ws: Workspace, t: Texts, start: Result) -> None:
    work, objective, lead = ws.work, start.objective, st.container()
    changed = apply_changes(ws.instance, work.changes)
    left, right = st.columns([3, 2], gap="medium")
    with left, st.container(border=True):
        forms, trial = forms_for(ws.instance), None
        kind = switch("kind", list(forms))
        try:
            if change := forms[kind](t, changed, work.form):
                changed, trial = _applied(ws, [*work.changes, change]), change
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
    notes = [Note("shop.intro", method=method_name(start.method), value=amount(objective, start.value))]
    with st.container():
        if work.changes or trial:
            same = keep_sequence(start.schedule, changed, objective)
            cases.append((Note("shop.same_sequence"), same))
            notes = [_outcome("shop.kept", start, same), *_rush_notes(ws.instance, same)]
            # The best plan has to stay the best; another method is followed as it is.
            method = "best" if start.method == OWN or start_method(ws) == BEST else start.method
            if again := solved("again", changed, method):
                cases.append((Note("shop.solved_again", method=method_name(method)), again.schedule))
                notes.append(_outcome("shop.again", start, again.schedule, method=method_name(method)))
    with lead:
        answer(*notes)
    gantt_chart([Panel(*case) for case in cases], "scenario")
    table(change_table(cases, objective))


def _outcome(code: str, start: Result, after: Schedule, **fields: object) -> Note:
    change = value_change(start.objective, start.schedule, after)
    return sentences(Note(code, change=change, **fields), *who_pays(start.schedule, after))


def _stack(ws: Workspace, t: Texts, trial: Change | None, changed: Instance) -> None:
    work = ws.work
    st.markdown(f"**{t('shop.changes')}**")
    lines: list[tuple[str, Callable[[], None]]]
    lines = [(t(describe(change)), partial(_remove, ws, k)) for k, change in enumerate(work.changes)]
    if trial:
        lines.append((t("shop.trying", change=describe(trial)), work.form.clear))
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


def _applied(ws: Workspace, changes: list[Change]) -> Instance:
    changed = apply_changes(ws.instance, changes)
    if ws.instance.due and not changed.due:  # the objective may need them, now or later
        raise InputError("shop.last_due")
    return changed


def _keep(ws: Workspace, change: Change) -> None:
    if ws.work.form:  # empty on the second click of a double click
        ws.work.form.clear()
        ws.work.changes.append(change)


def _remove(ws: Workspace, index: int) -> None:
    if index < len(ws.work.changes):
        remaining = without(ws.work.changes, index)
        try:
            _applied(ws, remaining)
            ws.work.changes = remaining
        except InputError as error:
            ws.problems["stack"] = Note("shop.needed", why=error.note)


def _rush_notes(original: Instance, schedule: Schedule) -> Iterator[Note]:
    """Where each new job went, and what date it can be promised for."""
    shop = schedule.instance
    for job in (job for job, name in enumerate(shop.jobs) if name not in original.jobs):
        planned, earliest, harmless = promises(schedule, job)
        facts = {
            "job": shop.jobs[job],
            "position": planned.position + 1,
            "jobs": shop.n,
            "date": planned.date,
        }
        notes = [Note("shop.rush_position", **facts)]
        if shop.due:
            notes.append(Note("shop.promise", date=harmless.date))
        if earliest.date < (harmless if shop.due else planned).date:
            code = "shop.promise_sooner" if earliest.made_late else "shop.promise_soonest"
            notes.append(Note(code, date=earliest.date, jobs=some(earliest.made_late, 5)))
        yield sentences(*notes)
