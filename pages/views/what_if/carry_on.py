"""It is now: carry on from what is done, with the orders that have come in."""

from datetime import date
from functools import partial

import streamlit as st

from pages.charts.gantt_layout import Panel
from pages.documents.result_tables import change_table
from pages.state.adopting import carry_over
from pages.state.arrivals import Unanswered
from pages.state.session import told_by
from pages.state.workspace import SAVED_PLAN, Workspace
from pages.tasks.calls import solve_step
from pages.texts import Texts, method_name
from pages.texts.under_way import few
from pages.texts.wording import amount, ending, lateness, sentences, value_change, who_pays
from pages.views.common.parts import answer, gantt_chart, table
from pages.views.common.plan import BEST, late_jobs
from pages.views.common.waiting import later
from pages.views.common.widgets import kept, select
from pages.views.what_if.change_forms import Form
from pages.views.what_if.new_orders import merged_orders, orders_file
from pages.views.what_if.standing import corrections, moment_now, show_standings
from planifier import InputError, Instance, Result, Schedule, Standing, evaluate
from planifier.carrying_on import standings, under_way, unfinished, without_finished, worked_by
from planifier.errors import Note
from planifier.what_if.changes import keep_sequence
from planifier.what_if.promises import made_late


def carry_on(ws: Workspace, t: Texts, start: Result) -> None:
    lead = st.container()  # the outcome goes below the form, which must not move while it is filled in
    left, right = (column.container(border=True) for column in st.columns(2, gap="medium"))
    form = Form(t, ws.instance, (), ws.view.forms.setdefault("carry_on", {}), ws.document.day_first)
    orders = ws.view.choices.setdefault("orders", {})  # a file is too large for the tab to keep
    place, rest, worked = left, None, 0.0
    try:
        with right:
            st.markdown(f"**{t('carry.orders')}**")
            file = orders_file(ws, t, orders)
        with left:
            st.markdown(f"**{t('carry.floor')}**")
            followed, source = _followed(ws, form, start)
            with lead:
                answer(Note("carry.intro", plan=source))
            if (now := moment_now(form)) is not None and followed:
                rest, worked = _by_then(form, followed, now), worked_by(ws.instance, now)
        if not (followed and rest):
            return
        place = right
        with right, told_by(rest.clock) as told:
            answers = orders.setdefault("answers", {})
            shop = merged_orders(ws, told, file, rest, worked, answers) if file else without_finished(rest)
    except (InputError, Unanswered) as obstacle:
        if isinstance(obstacle, InputError):
            place.error(t(obstacle.note), icon=":material/error:")
        answer(Note("carry.blocked"))
        return
    finished = [rest.jobs[job] for job in sorted(set(range(rest.n)) - set(unfinished(rest)))]
    with told_by(shop.clock) as told:
        _replan(ws, told, followed, shop, finished)


def _followed(ws: Workspace, form: Form, start: Result) -> tuple[Schedule | None, Note]:
    """The plan that the shop has worked by. If the user has made one of their own, they say which."""
    t, plan, title = form.t, start.schedule, method_name(start.method)
    # Opening a workspace may find a better plan than the one that was handed out.
    if (saved := ws.view.picks.get(SAVED_PLAN)) and ws.view.picks.get("plan", BEST) == BEST:
        plan, title = evaluate(ws.instance, saved), Note("carry.saved")
    if ws.document.order in (None, plan.plan):
        return plan, title
    plans = {"shown": (plan, title), "own": (evaluate(ws.instance, ws.document.order), Note("order.after"))}
    labels = {key: t.plain(words) for key, (_, words) in plans.items()}
    box = kept("followed", None, plans, form.values)
    chosen = select(t("carry.followed"), labels, box, placeholder=t.plain("shop.pick"))
    return plans[chosen] if chosen else (None, Note("carry.either_plan"))


def _by_then(form: Form, followed: Schedule, now: float | date) -> Instance:
    planned = standings(followed, now)
    shown = st.container(gap="xsmall")
    actual: dict[int, Standing] = {}
    try:
        actual = corrections(form, followed, planned)
    finally:  # a mistyped correction leaves the plan's word on show
        with shown:
            show_standings(form.t, followed, [actual.get(*each) for each in enumerate(planned)], actual)
    return under_way(followed, now, actual)


def _replan(ws: Workspace, t: Texts, followed: Schedule, shop: Instance, finished: list[str]) -> None:
    settings = ws.settings.carried(ws.instance, shop)
    objective = settings.objective
    old = keep_sequence(followed, shop, objective)
    question = shop, "best", settings.seed, settings.time_limit, objective
    # Its plan is not offered to the old shop, whose plan has to stay the one that was followed.
    with st.container():
        again = later("carry_on", (question, old.plan), solve_step(*question, start=old.plan))
    if not again:
        return
    best = min(old, evaluate(shop, again.plan), key=lambda plan: plan.value_ticks(objective))
    panels = [
        Panel(Note("carry.old_plan"), old),
        *[Panel(Note("carry.new_plan"), best)] * (best is not old),
    ]
    with st.container(key="outcome"):
        answer(*_outcome(t, followed, old, best, objective))
        with st.container(horizontal=True):
            take = partial(carry_over, ws, ws.work, settings, finished)
            label = t("carry.apply" if best is not old else "carry.apply_same")
            st.button(label, "carry_on", type="primary", icon=":material/check:", on_click=take, args=(best,))
            if best is not old:
                st.button(t("carry.apply_old"), "carry_on_old", on_click=take, args=(old,))
    gantt_chart(panels[::-1], "carried", objective=objective)
    table(change_table(panels, objective))
    if shop.due:
        late_jobs(best)


def _outcome(t: Texts, followed: Schedule, old: Schedule, best: Schedule, objective: str) -> list[Note]:
    shop, value = best.instance, amount(objective, best.value(objective))
    notes = [sentences(Note("carry.outcome", count=shop.n, value=value), *ending(t, best))]
    if shop.due:
        late, known = [shop.jobs[job] for job in best.late], followed.instance.jobs
        groups = {
            "carry.newly_late": made_late(followed, best),
            "carry.rescued": made_late(best, followed),
            "carry.new_late": [name for name in late if name not in known],
        }
        news = [Note(code, jobs=few(jobs)) for code, jobs in groups.items() if jobs]
        notes.append(sentences(lateness(best), *(news or [Note("carry.same_late")] * bool(late))))
    if best is old:
        return [*notes, Note("carry.old_is_best")]
    cost = Note("carry.old_costs", change=value_change(objective, best, old))
    return [*notes, sentences(cost, *who_pays(best, old))]
