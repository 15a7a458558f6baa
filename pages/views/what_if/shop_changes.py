"""What if the shop changed?"""

from collections.abc import Callable, Iterator
from functools import partial

import streamlit as st

from pages.charts.gantt_layout import Panel
from pages.documents.result_tables import change_table
from pages.state.workspace import Workspace, with_scenario
from pages.texts import Moment, Texts, is_own, method_name
from pages.texts.rules import describe
from pages.texts.wording import amount, ending, instance_name, sentences, value_change, who_pays
from pages.views.common.parts import answer, gantt_chart, heading, table
from pages.views.common.plan import plan_timetable
from pages.views.common.running import BEST, start_method
from pages.views.common.waiting import solved
from pages.views.common.widgets import choose, switch
from pages.views.what_if.change_forms import Form, forms_for
from planifier import InputError, Instance, Result, Schedule, evaluate
from planifier.errors import Note, some
from planifier.what_if.changes import Change, Pin, apply_changes, keep_sequence, pinned_jobs, without
from planifier.what_if.promises import promises


def shop_changes(ws: Workspace, t: Texts, start: Result) -> None:
    work, objective, lead = ws.work, start.objective, st.container()
    left, right = st.columns([3, 2], gap="medium")
    with left, st.container(border=True):
        kind = switch("kind", list(forms_for(ws.instance)))
        _turn_to(ws, t, start, kind)
        trial, changed = _try(ws, t, start, kind)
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

    cases = {"before": Panel(Note("shop.before", method=method_name(start.method)), start.schedule)}
    notes = [Note("shop.intro", method=method_name(start.method), value=amount(objective, start.value))]
    with st.container():
        if changes := [*work.changes, *trial]:
            first = pinned_jobs(changed, changes)
            same = keep_sequence(start.schedule, changed, objective, first)
            cases["kept"] = Panel(Note("shop.same_sequence"), same)
            notes = [_outcome(t, "shop.kept_pins" if first else "shop.kept", start, same)]
            notes += _rush_notes(ws.instance, same, first)
            # The best plan has to stay the best; another method is followed as it is.
            method = "best" if is_own(start.method) or start_method(ws) == BEST else start.method
            if again := solved("again", changed, method, first=first, start=same.sequence):
                cases["again"] = Panel(Note("shop.solved_again", method=method_name(method)), again.schedule)
                outcome = _outcome(t, "shop.again", start, again.schedule, method=method_name(method))
                notes.append(sentences(outcome, *_luck(start, again)))
    with lead:
        answer(*notes)
    gantt_chart(list(cases.values()), "scenario")
    table(change_table(list(cases.values()), objective))
    if plans := {key: t.plain(cases[key].title) for key in ("again", "kept") if key in cases}:
        heading("shop.new_plan")
        shown = choose(t("results.plan"), plans, "new_plan", next(iter(plans)), home=work.choices, width=260)
        plan_timetable(cases[shown], "scenario")


def _try(ws: Workspace, t: Texts, start: Result, kind: str) -> tuple[list[Change], Instance]:
    """Draw a form. Gives the changes that it holds, and the shop after all changes."""
    work = ws.work
    shop = apply_changes(ws.instance, work.changes)
    sequence = [name for name in start.schedule.job_names if name in shop.jobs]
    try:
        trial = forms_for(ws.instance)[kind](Form(t, shop, sequence, work.forms.setdefault(kind, {})))
        return trial, with_scenario(ws.instance, [*work.changes, *trial]) if trial else shop
    except InputError as error:
        st.error(t(error.note), icon=":material/error:")
        return [], shop


def _turn_to(ws: Workspace, t: Texts, start: Result, kind: str) -> None:
    """The change that was being tried joins the scenario. A half-typed one waits in its form."""
    before, place = ws.work.trying, st.empty()
    if before != kind and before in forms_for(ws.instance) and ws.work.forms.get(before):
        with place.container():  # only a form knows what it holds, and a tap may just have finished it
            trial, _ = _try(ws, t, start, before)
        place.empty()
        if trial:
            _keep(ws, trial)
            st.toast(t("shop.joined", change=[*map(describe, trial)]))
    ws.work.trying = kind


def _outcome(t: Texts, code: str, start: Result, after: Schedule, **fields: object) -> Note:
    change = value_change(start.objective, start.schedule, after)
    return sentences(Note(code, change=change, **fields), *ending(t, after), *who_pays(start.schedule, after))


def _luck(start: Result, again: Result) -> list[Note]:
    """Owns up where a gain comes from a better sequence, and not from the change."""
    shop = start.schedule.instance
    if again.schedule.instance.jobs != shop.jobs:
        return []
    value = evaluate(shop, again.sequence).value(start.objective)
    return [Note("shop.luck", value=value)] if value < start.value else []


def _rush_notes(original: Instance, schedule: Schedule, first: tuple[int, ...]) -> Iterator[Note]:
    """Where each new job went, and what date it can be promised for."""
    shop = schedule.instance
    for job in (job for job, name in enumerate(shop.jobs) if name not in original.jobs):
        planned, earliest, harmless = promises(schedule, job, first)
        facts = {"job": shop.jobs[job], "position": planned.position + 1, "jobs": shop.n}
        notes = [
            Note(
                "shop.rush_pinned" if job in first else "shop.rush_position",
                date=Moment(planned.date),
                **facts,
            )
        ]
        if shop.due and not harmless.made_late:
            notes.append(Note("shop.promise", date=Moment(harmless.date)))
        if earliest.date < (harmless if shop.due else planned).date:
            code = "shop.promise_sooner" if earliest.made_late else "shop.promise_soonest"
            notes.append(Note(code, date=Moment(earliest.date), jobs=some(earliest.made_late, 5)))
        yield sentences(*notes)


def _stack(ws: Workspace, t: Texts, trial: list[Change], changed: Instance) -> None:
    work = ws.work
    st.markdown(f"**{t('shop.changes')}**")
    lines: list[tuple[str, Callable[[], None]]]
    lines = [(t(describe(change)), partial(_remove, ws, k)) for k, change in enumerate(work.changes)]
    if trial:
        lines.append((t("shop.trying", change=[*map(describe, trial)]), partial(_drop_form, ws)))
    for k, (words, remove) in enumerate(lines):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(words, width="stretch")
            key = f"remove_{k}_of_{len(lines)}"  # another button, for the second click of a double click
            st.button(t("shop.remove"), key, icon=":material/close:", type="tertiary", on_click=remove)
    if problem := ws.problems.pop("stack", None):
        st.error(t(problem))
    if not lines:
        st.caption(t("shop.no_changes"))
    elif changed != ws.instance:
        name = t.plain("shop.adopted", name=instance_name(ws.instance))
        adopt = partial(_adopt, ws, changed, name, [*work.changes, *trial])
        st.button(t("shop.adopt"), "adopt", help=t("shop.adopt_help"), on_click=adopt)


def _adopt(ws: Workspace, changed: Instance, name: str, changes: list[Change]) -> None:
    ws.load(changed.replace(name=name))
    if first := pinned_jobs(changed, changes):  # pins are no part of a shop, so they stay a scenario
        ws.work.changes = [Pin(tuple(changed.jobs[job] for job in first))]


def _keep(ws: Workspace, trial: list[Change]) -> None:
    if ws.work.forms.get(ws.work.trying):  # empty on the second click of a double click
        _drop_form(ws)
        ws.work.changes = [*ws.work.changes, *trial]


def _drop_form(ws: Workspace) -> None:
    ws.work.forms.pop(ws.work.trying, None)


def _remove(ws: Workspace, index: int) -> None:
    if index < len(ws.work.changes):
        remaining = without(ws.work.changes, index)
        try:
            with_scenario(ws.instance, remaining)
            ws.work.changes = remaining
        except InputError as error:
            ws.problems["stack"] = Note("shop.needed", why=error.note)
