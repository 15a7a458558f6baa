"""The sections under a study's conclusions."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from pages.charts.study import mean_efficacy_chart, speed_chart, spread_chart, trend_chart
from pages.documents.study_tables import paper_table, regression_table, summary_table
from pages.state.workspace import Workspace
from pages.texts import Texts, method_name, percent, size
from pages.views.parts import chart, heading, table
from pages.views.waiting import start_run
from pages.views.widgets import choose
from planifier.indicators import INDICATORS
from planifier.methods import METHODS
from planifier.study.analysis import Duel, Table, duel, excesses, standings
from planifier.study.design import Trial
from planifier.study.plans import PRESETS, Plan


class Findings(NamedTuple):
    plan: Plan
    table: Table
    level: float

    def duels(self, indicator: str = "makespan") -> dict[str, Duel]:
        return {key: duel(self.table, self.plan.subject, key, indicator) for key in self.plan.baselines}


def figures(ws: Workspace, t: Texts, found: Findings) -> None:
    heading("study.per_indicator", "study.per_indicator_help", level=percent(100 * found.level, 0))
    with st.grid(4, min_column_width=280):
        for name in INDICATORS:
            chart(mean_efficacy_chart(t, name, found.duels(name), found.level), f"study-{name}")
    duels = found.duels()
    with st.grid(2, min_column_width=380, gap="medium"):
        for factor in ("jobs", "machines"):
            with st.container():
                heading(f"study.against_{factor}")
                chart(trend_chart(t, duels, factor, found.level), f"study-{factor}")
        with st.container():
            heading("study.spread", "study.spread_help")
            chart(spread_chart(t, duels), "study-spread")
        with st.container():
            heading("study.speed", "study.speed_help")
            chart(speed_chart(t, standings(found.table), [*duels, found.plan.subject]), "study-speed")


def statistics(ws: Workspace, t: Texts, found: Findings) -> None:
    duels = found.duels(
        choose(t("formula.indicator"), t.labels("indicator", INDICATORS), "studied", "makespan", width=260)
    )
    table(summary_table(duels, found.level))
    heading("study.regression", "study.regression_help", level=percent(100 * found.level, 0))
    fits, reasons = regression_table(duels, found.level)
    if fits.rows:
        table(fits)
    for reason in reasons:
        st.info(t(reason), icon=":material/info:")


def paper(ws: Workspace, t: Texts, found: Findings) -> None:
    comparison = paper_table(found.duels())
    if found.plan.subject != "planifier" or not comparison.rows:
        st.info(t("study.no_paper"), icon=":material/info:")
        return
    heading("study.paper", "study.paper_help")
    table(comparison)
    if found.plan.sizes != PRESETS["paper"].sizes:
        st.info(t("study.other_sizes"), icon=":material/info:")


def instances(ws: Workspace, t: Texts, found: Findings) -> None:
    subject = method_name(found.plan.subject)
    gaps = dict.fromkeys(found.table, -1.0) | excesses(found.table, found.plan.subject)
    trials = sorted(gaps, key=gaps.__getitem__, reverse=True)
    labels = {
        k: t.plain(
            "study.trial" if gaps[trial] >= 0 else "study.trial_plain",
            size=size(trial.jobs, trial.machines),
            run=trial.run,
            gap=percent(gaps[trial]),
        )
        for k, trial in enumerate(trials)
    }
    trial = trials[choose(t("study.pick", subject=subject), labels, "trial", 0)]
    opened = partial(_open, ws, t, found.plan, trial)
    st.button(t("study.open"), "open_trial", icon=":material/open_in_new:", type="primary", on_click=opened)


def _open(ws: Workspace, t: Texts, plan: Plan, trial: Trial) -> None:
    """With the study's seed and methods, so that the other pages show the study's own numbers."""
    shop = trial.instance()
    ws.load(shop.replace(name=shop.name or t.plain("study.trial_name", seed=str(trial.seed))))
    methods = tuple(key for key in METHODS if key in plan.methods)
    ws.settings = replace(ws.settings, methods=methods, seed=trial.seed, time_limit=plan.time_limit)
    start_run(ws)
    ws.next_page = "results"
