"""One plan, to read and to take away."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from pages.charts.gantt_layout import Panel
from pages.documents.exports import timetable_csv
from pages.documents.plan import plan_document
from pages.documents.result_tables import late_table, orders_table, timetable
from pages.state.session import dialect, texts, workspace
from pages.texts.rules import zero_notes
from pages.texts.under_way import can_carry_on
from pages.texts.wording import lateness_help
from pages.views.common.parts import download, long_table, table, window
from pages.views.common.widgets import choose
from planifier import Schedule

BEST = "best_plan"
_TABLE_CELLS, _TABLE_JOBS = 1_500, 100
_SHORT_NAME = 16  # letters; in a narrow list a longer one gets a line of its own
_LIGHT_CELLS = 2_000  # a larger plan is written in a worker


def choose_plan(label: str, keys: Sequence[str]) -> str | None:
    """One choice for all pages. None is whichever plan is best."""
    names = texts().methods([BEST, *keys])
    chosen = choose(label, names, "plan", BEST, home=workspace().view.picks, width=230)
    return None if chosen == BEST else chosen


def carry_on_button() -> None:
    """The way from a plan to its next morning."""
    ws, t = workspace(), texts()

    def go() -> None:
        ws.choices["question"], ws.next_page = "carry", "what_if"

    if can_carry_on(ws.instance) and ws.found.results:
        st.button(
            t("carry.link"), "it_is_now", help=t("carry.link_help"), icon=":material/update:", on_click=go
        )


def late_jobs(schedule: Schedule) -> None:
    t = texts()
    if schedule.late:
        with st.container(key="late_jobs", gap="xsmall"):
            late = late_table(schedule)
            wordy = any(len(t.show(job)) > _SHORT_NAME for job, *_ in late.rows)
            with st.container(key="long_names" if wordy else None):
                table(late)
            for note in lateness_help(t):
                st.caption(t(note))


def plan_timetable(plan: Panel, name: str, **view: Any) -> None:
    """`view` is how its Gantt chart is shown, which the printed plan follows."""
    t, schedule, shop = texts(), plan.schedule, plan.schedule.instance
    large, objective = shop.ticks.size > _LIGHT_CELLS, workspace().settings.objective
    with st.container(horizontal=True):
        wall = partial(plan_document, t, plan, view.pop("objective", objective), **view)
        download(t("wall.take"), wall, f"-{name}-plan.html", heavy=large)
        download(
            t("results.csv"), partial(timetable_csv, t, schedule, dialect()), f"-{name}.csv", heavy=large
        )
    if not (schedule.is_sequence or large):
        table(orders_table(schedule))
    elif not schedule.is_sequence:
        st.caption(t("overtaking.in_downloads"))
    with st.container(key=f"timetable-{name}"):
        shown = window(f"timetable_{name}", shop.n, min(_TABLE_JOBS, _TABLE_CELLS // shop.m))
        long_table(timetable(t, schedule, shown), f"times-{name}")
    for note in zero_notes(schedule):
        st.info(t(note), icon=":material/info:")
