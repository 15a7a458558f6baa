"""Where would money help most: a faster machine, another copy, or more room?"""

from functools import partial

import streamlit as st

from pages.charts.shop import machine_bars, savings_chart, slack_chart
from pages.state.workspace import Workspace
from pages.tasks.calls import quick_step, replanning_step
from pages.texts import Texts, percent
from pages.texts.rules import describe
from pages.views.common.parts import answer, chart, heading
from pages.views.common.waiting import later
from pages.views.common.widgets import kept
from planifier import Result
from planifier.errors import Note, some
from planifier.what_if.changes import Speed
from planifier.what_if.investment import Investments, best_machines, rank_investments, savings

MAX_RANKED = 500_000  # jobs × machines²: every option's shop is worked through several times
_OPTIONS_SHOWN = 16


def investment(ws: Workspace, t: Texts, start: Result) -> None:
    shop, lead = ws.instance, st.container()
    share = st.slider(t("invest.share"), 1, 90, format="%d %%", width=420, **kept("invest", 10))
    question, ranked = (start.schedule, share, start.objective), None
    asked = (start.sequence, *question[1:], ws.settings)
    with st.container():
        if shop.n * shop.m**2 <= MAX_RANKED:
            ranked = later(
                "ranking", asked, replanning_step(shop, partial(rank_investments, *question), ws.settings)
            )
        else:
            st.info(t("invest.too_large"), icon=":material/info:")
    with st.grid(2, min_column_width=380, gap="medium"):
        with st.container():
            notes = _solved(t, start, ranked) if ranked else _kept(t, start, share, asked)
        with st.container():
            heading("invest.slack_map", "invest.slack_help")
            if (slack := start.schedule.slack) is None:
                st.info(t("rules.no_slack"), icon=":material/info:")
            else:
                chart(slack_chart(t, start.schedule, slack), "slack")
    with lead:
        answer(*notes)


def _solved(t: Texts, start: Result, found: Investments) -> list[Note]:
    heading("invest.saved", "invest.solved_help")
    shown = found.ranked[:_OPTIONS_SHOWN]
    chart(savings_chart(t, [describe(each.option) for each in shown], shown), "savings")
    what, today, best = Note(f"the.{start.objective}"), found.today.value, found.ranked[0]
    notes = [Note("invest.none_helps", what=what, value=today)]
    if best.solved:
        facts = {"what": what, "before": today, "after": best.plan.value, "saved": best.solved}
        notes = [Note("invest.best_option", option=describe(best.option), kept=best.kept, **facts)]
    if tied := [describe(each.option) for each in found.ranked[1:4] if each.solved == best.solved > 0]:
        notes.append(Note("invest.as_good", options=tied))
    faster = next(each for each in found.ranked if isinstance(each.option, Speed))
    if 0 < faster.solved < best.solved:
        notes.append(
            Note("invest.best_speed", option=describe(faster.option), saved=faster.solved, kept=faster.kept)
        )
    if today < start.value:
        notes.append(Note("invest.free", what=what, before=start.value, after=today))
    if not (found.today.optimal and all(each.plan.optimal for each in shown)):
        st.caption(t("invest.unproven" if found.ended == "finished" else "invest.cut_short"))
    return notes


def _kept(t: Texts, start: Result, share: int, asked: object) -> list[Note]:
    """What is known at once, until the searches are over."""
    shop = start.schedule.instance
    heading("invest.saved", "invest.saved_help")
    saved = later(
        "savings", asked, quick_step(shop, partial(savings, start.schedule, share, start.objective))
    )
    if saved is None:
        return [Note("work.working")]
    best = best_machines(saved)
    chart(
        machine_bars(t, shop.machines, saved, t.plain("invest.saved"), best, Note("invest.best")), "savings"
    )
    facts = {"share": percent(share, 0), "saved": saved.max(), "what": Note(f"the.{start.objective}")}
    names = some([shop.machines[i] for i in best], 4)
    return [
        Note(
            "invest.answer" if best else "invest.nothing",
            count=len(best),
            names=names,
            value=start.value,
            **facts,
        )
    ]
