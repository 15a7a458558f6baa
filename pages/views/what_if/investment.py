"""Where would money help most: a faster machine, another copy, or more room?"""

from datetime import datetime
from functools import partial

import streamlit as st

from pages.charts.shop import machine_bars, savings_chart, slack_chart
from pages.documents.result_tables import dates_table
from pages.state.workspace import Workspace
from pages.tasks.calls import quick_step, replanning_step
from pages.texts import Texts
from pages.texts.fields import percent
from pages.texts.hours import dated_change
from pages.texts.rules import describe
from pages.texts.wording import value_title, valued
from pages.views.common.parts import answer, chart, heading, table
from pages.views.common.waiting import later
from pages.views.common.widgets import kept
from planifier import Result, Schedule
from planifier.errors import Note, some
from planifier.what_if.changes import MoreHours, Speed, apply_changes, keep_sequence
from planifier.what_if.hours import all_done, value_in
from planifier.what_if.investment import (
    Investment,
    Investments,
    best_machines,
    rank_investments,
    saving,
    savings,
)

MAX_RANKED = 500_000  # jobs × machines²: every option's shop is worked through several times
_OPTIONS_SHOWN = 16


def investment(ws: Workspace, t: Texts, start: Result) -> None:
    shop, lead, ranked = ws.instance, st.container(), None
    share = st.slider(t("invest.share"), 1, 90, format="%d %%", width=420, **kept("invest", 10))
    with st.container():
        if shop.n * shop.m**2 <= MAX_RANKED:
            rank = partial(rank_investments, ws.found.best.schedule, share, start.objective)
            step = replanning_step(shop, rank, ws.settings)
            ranked = later("ranking", (share, ws.settings), step, lambda found: [found.today.sequence])
        else:
            st.info(t("invest.too_large"), icon=":material/info:")
    with st.grid(2, min_column_width=380, gap="medium"):
        with st.container():
            notes = _solved(ws, t, start, ranked) if ranked else _kept(t, start, share)
        with st.container():
            heading("invest.slack_map", "invest.slack_help")
            if (slack := start.schedule.slack) is None:
                st.info(t("rules.no_slack"), icon=":material/info:")
            else:
                chart(slack_chart(t, start.schedule, slack), "slack")
    if ranked and shop.calendar:
        notes += _by_dates(ws, ranked)
    with lead:
        answer(*notes)


def _by_dates(ws: Workspace, found: Investments) -> list[Note]:
    """Every option by its late orders and then its end, which other hours do not distort."""
    plans = [(each.option, _best_plan(ws, each)) for each in found.ranked]
    plans.sort(key=lambda pair: (len(pair[1].late), all_done(pair[1]) or datetime.max))
    longer = [pair for pair in plans if isinstance(pair[0], MoreHours)][:1]
    today, shown = ws.found.best.schedule, dict([*plans[:_OPTIONS_SHOWN], *longer])
    heading("hours.by_dates", "hours.by_dates_help")
    table(
        dates_table(
            [(Note("hours.today"), today), *((describe(option), plan) for option, plan in shown.items())]
        )
    )
    return [
        Note("hours.best", option=describe(option), change=dated_change(today, plan))
        for option, plan in longer
    ]


def _best_plan(ws: Workspace, found: Investment) -> Schedule:
    """Any page may since have found a better plan, for today's shop or for this option."""
    shop, best = apply_changes(ws.instance, [found.option]), ws.found.best
    return ws.found.best_for([found.option], shop, [found.plan.sequence, best.plan], best.objective)


def _against_best(ws: Workspace, start: Result, found: Investment) -> Investment:
    objective, best, plan = start.objective, ws.found.best, _best_plan(ws, found)
    same = keep_sequence(start.schedule, plan.instance, objective)
    value, kept = (value_in(ws.instance, each, objective) for each in (plan, same))
    better = found.plan._replace(value=value, sequence=plan.plan, kept=kept)
    return Investment(found.option, saving(start.value, kept), saving(best.value, value), better)


def _solved(ws: Workspace, t: Texts, start: Result, found: Investments) -> list[Note]:
    heading("invest.saved", "invest.solved_help")
    fastest = next(each for each in found.ranked if isinstance(each.option, Speed))
    options = [
        _against_best(ws, start, each) for each in dict.fromkeys([*found.ranked[:_OPTIONS_SHOWN], fastest])
    ]
    options.sort(key=lambda each: (-each.solved, -each.kept))
    title, value = value_title(t, start.objective, "invest.saved"), partial(valued, start.objective)
    chart(savings_chart(t, [describe(each.option) for each in options], options, title), "savings")

    def told(code: str, each: Investment, **facts: object) -> Note:
        return Note(
            code, option=describe(each.option), saved=value(each.solved), kept=value(each.kept), **facts
        )

    what, today, best = Note(f"the.{start.objective}"), value(ws.found.best.value), options[0]
    notes = [Note("invest.none_helps", what=what, value=today)]
    if best.solved:
        notes = [told("invest.best_option", best, what=what, before=today, after=value(best.plan.value))]
    if tied := [describe(each.option) for each in options[1:4] if each.solved == best.solved > 0]:
        notes.append(Note("invest.as_good", options=tied))
    faster = next(each for each in options if isinstance(each.option, Speed))
    if 0 < faster.solved < best.solved:
        notes.append(told("invest.best_speed", faster))
    if ws.found.best.value < start.value:
        notes.append(Note("invest.free", what=what, before=value(start.value), after=today))
    if not (found.today.optimal and all(each.plan.optimal for each in options)):
        st.caption(t("invest.unproven" if found.ended == "finished" else "invest.cut_short"))
    return notes


def _kept(t: Texts, start: Result, share: int) -> list[Note]:
    """What is known at once, until the searches are over."""
    shop, objective = start.schedule.instance, start.objective
    heading("invest.saved", "invest.saved_help")
    step = quick_step(shop, partial(savings, start.schedule, share, objective))
    saved = later("savings", (start.plan, share, objective), step)
    if saved is None:
        return [Note("work.working")]
    best, title = best_machines(saved), value_title(t, objective, "invest.saved")
    chart(machine_bars(t, shop.machines, saved, title, best, Note("invest.best")), "savings")
    facts = {"share": percent(share, 0), "what": Note(f"the.{objective}")}
    values = {"saved": valued(objective, saved.max()), "value": valued(objective, start.value)}
    names = some([shop.machines[i] for i in best], 4)
    return [
        Note("invest.answer" if best else "invest.nothing", count=len(best), names=names, **facts, **values)
    ]
