"""What if the shop changed?"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import streamlit as st

from pages.charts.gantt_layout import Panel
from pages.documents.result_tables import change_table, dates_table
from pages.state.adopting import adopt
from pages.state.session import told_by
from pages.state.workspace import Workspace
from pages.texts import Texts, method_name
from pages.texts.fields import At, Moment
from pages.texts.hours import dated_change
from pages.texts.wording import amount, end_day, ending, remarks, sentences, value_change, who_pays
from pages.views.common.parts import answer, gantt_chart, heading, table
from pages.views.common.plan import late_jobs, plan_timetable
from pages.views.common.waiting import solved
from pages.views.common.widgets import choose
from pages.views.what_if.scenario import change_form, stack
from planifier import Instance, Result, Schedule, evaluate
from planifier.errors import Note, some
from planifier.methods import METHODS
from planifier.what_if.changes import Change, Redate, apply_changes, keep_sequence, pinned_jobs
from planifier.what_if.promises import promised, promises


def shop_changes(ws: Workspace, t: Texts, start: Result) -> None:
    lead = st.container()
    left, right = st.columns([3, 2], gap="medium")
    with left, st.container(border=True):
        trial, changed = change_form(ws, t, start)
    box = right.container(border=True)
    with box:
        stack(ws, t, trial)

    with told_by(changed.clock) as told:
        _plans(ws, told, start, [*ws.document.changes, *trial], changed, lead, box)


def _plans(
    ws: Workspace, t: Texts, start: Result, changes: list[Change], changed: Instance, lead: Any, box: Any
) -> None:
    """The answer goes in `lead`, and the button to adopt it in `box`."""
    objective = start.objective
    cases = {"before": Panel(Note("shop.before", method=method_name(start.method)), start.schedule)}
    notes = [Note("shop.intro", method=method_name(start.method), value=amount(objective, start.value))]
    offers: dict[str, tuple[Panel, list[Change]]] = {}
    with st.container():
        if changes:
            plans, notes = _replanned(ws, t, start, changes, changed)
            cases |= plans
            offers = {key: (plans[key], []) for key in ("again", "kept") if key in plans}
    with lead:
        answer(*notes)
        if changes:
            offers |= _promises(ws, t, cases["kept"].schedule, changes)
    panels = list(cases.values())
    if changed.calendar == ws.instance.calendar:
        gantt_chart(panels, "scenario")
        table(change_table(panels, objective))
    else:  # today's plan runs on another clock
        table(dates_table(panels))
        gantt_chart(panels[1:], "scenario")
    if not offers:
        return
    heading("shop.new_plan")
    titles = {key: t.plain(plan.title) for key, (plan, _) in offers.items()}
    shown = choose(t("results.plan"), titles, "new_plan", next(iter(titles)), home=ws.view.choices, width=420)
    plan, more = offers[shown]
    if changed.due:
        late_jobs(plan.schedule)
    plan_timetable(plan, "scenario")
    if changed != ws.instance:
        take = partial(adopt, ws, t, plan.schedule, [*changes, *more])
        box.button(t("shop.adopt"), "adopt", help=t("shop.adopt_help", plan=plan.title), on_click=take)


def _replanned(
    ws: Workspace, t: Texts, start: Result, changes: list[Change], changed: Instance
) -> tuple[dict[str, Panel], list[Note]]:
    """The same sequence in the changed shop, and once it is there, the shop solved again."""
    objective, first = start.objective, pinned_jobs(changed, changes)
    same = keep_sequence(start.schedule, changed, objective, first)
    kept = "shop" if same.is_sequence else "overtaking"
    plans = {"kept": Panel(Note(f"{kept}.same_sequence"), same)}
    if ws.found.offer([same], objective):
        st.rerun()
    notes = [_outcome(t, f"{kept}.kept_pins" if first else f"{kept}.kept", start, same)]
    # The best plan has to stay the best; a method that the user chose is followed as it is.
    method = start.method if ws.view.picks.get("plan") == start.method and start.method in METHODS else "best"
    if again := solved("again", changed, method, first=first, start=same.plan):
        schedule = again.schedule
        if METHODS[method].is_search:
            schedule = ws.found.best_for(changes, changed, [again.plan, same.plan], objective)
        plans["again"] = Panel(Note("shop.solved_again", method=method_name(method)), schedule)
        cut_short = [] if METHODS[method].is_search else remarks({method: again}, {})
        notes.append(
            sentences(_outcome(t, "shop.again", start, schedule, method=method_name(method)), *cut_short)
        )
    if start.value > ws.found.best.value and changed.calendar == ws.instance.calendar:
        notes.append(Note("shop.not_best", value=amount(objective, ws.found.best.value)))
    return plans, notes


def _outcome(t: Texts, code: str, start: Result, after: Schedule, **fields: object) -> Note:
    if after.instance.calendar != start.schedule.instance.calendar:
        change = dated_change(start.schedule, after)
        return sentences(Note(code, change=change, **fields), *who_pays(start.schedule, after))
    change = value_change(start.objective, start.schedule, after)
    return sentences(Note(code, change=change, **fields), *ending(t, after), *who_pays(start.schedule, after))


def _promises(
    ws: Workspace, t: Texts, kept: Schedule, changes: list[Change]
) -> dict[str, tuple[Panel, list[Change]]]:
    """Each date that a new job can be given, with a button for the plan that keeps it."""
    offers, shop = {}, kept.instance
    first = pinned_jobs(shop, changes)
    for job in (job for job, name in enumerate(shop.jobs) if name not in ws.instance.jobs):
        for kind, words, position, date in _dates_for(kept, job, first):
            # A promise is a due date, or the next search would not know to keep it.
            undated = shop.due and shop.due[job] is None and kind != "planned"
            more: list[Change] = (
                [Redate(shop.jobs[job], shop.clock.moment(date, True) or end_day(shop, date))]
                if undated
                else []
            )
            plan = kept if kind == "planned" else promised(kept, job, position, first)
            schedule = evaluate(apply_changes(shop, more), plan)
            key, title = (
                f"{kind}_{job}",
                Note("shop.promised", job=shop.jobs[job], date=At(_told(shop, date))),
            )
            offers[key] = Panel(title, schedule), more
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(t(words), width="stretch")
                take = partial(adopt, ws, t, schedule, [*changes, *more])
                st.button(t("shop.adopt_plan"), f"adopt_{key}", icon=":material/check:", on_click=take)
    return offers


def _told(shop: Instance, finish: float) -> float:
    """A promise is worded as due dates are typed: as a day number, if the shop has a today."""
    return finish if shop.calendar else end_day(shop, finish)


def _dates_for(kept: Schedule, job: int, first: tuple[int, ...]) -> Iterator[tuple[str, Note, int, float]]:
    shop = kept.instance
    planned, earliest, harmless = promises(kept, job, first)
    facts = {"job": shop.jobs[job], "position": planned.position + 1, "jobs": shop.n}
    code = "shop.rush_pinned" if job in first else "shop.rush_position"
    yield "planned", Note(code, date=At(_told(shop, planned.date)), **facts), planned.position, planned.date
    if job in first:
        return
    if shop.due and not harmless.made_late:
        words = Note("shop.promise", date=Moment(_told(shop, harmless.date)))
        yield "harmless", words, harmless.position, harmless.date
    if earliest.date < (harmless if shop.due else planned).date:
        code = "shop.promise_sooner" if earliest.made_late else "shop.promise_soonest"
        words = Note(code, date=Moment(_told(shop, earliest.date)), jobs=some(earliest.made_late, 5))
        yield "earliest", words, earliest.position, earliest.date
