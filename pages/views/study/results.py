"""The sections under a study's conclusions."""

from functools import partial

import streamlit as st

from pages.charts.study import fit_chart, mean_efficacy_chart, speed_chart, spread_chart, trend_chart
from pages.documents.study_claims import (
    STUDY_STYLE,
    agreement,
    fitted_baselines,
    intercept_story,
    paper_table,
    scorecard_html,
    tight_html,
)
from pages.documents.study_tables import regression_table, summary_table
from pages.state.settings import Settings
from pages.state.workspace import Workspace
from pages.texts import Texts, method_name, size
from pages.texts.claims import tally
from pages.texts.fields import percent
from pages.texts.measures import measure_name
from pages.views.common.parts import answer, chart, heading, table
from pages.views.common.running import start_run
from pages.views.common.widgets import choose
from planifier.methods import METHODS
from planifier.study.analysis import excesses
from planifier.study.design import Trial, methods_at
from planifier.study.findings import Findings
from planifier.study.plans import PRESETS, Plan


def paper(ws: Workspace, t: Texts, found: Findings, level: float) -> None:
    """Always at the paper's own level of confidence."""
    st.header(t(tally(found.claims)), anchor=False)
    st.caption(t("claims.help"))
    if found.plan.sizes != PRESETS["paper"].sizes:
        st.info(t("study.other_sizes"), icon=":material/info:")
    st.html(f"{scorecard_html(t, found)}<style>{STUDY_STYLE}</style>")
    duels = found.duels()
    heading("study.paper", "study.paper_help")
    if met := agreement(duels):
        answer(*met)
    st.html(tight_html(t, paper_table(duels)))
    heading("intercept.title", "intercept.reading")
    if not (fitted := fitted_baselines(duels)):
        st.info(t("intercept.none"), icon=":material/info:")
        return
    key = choose(t("study.baseline"), t.labels("method", fitted), "fitted", fitted[0], width=200)
    answer(intercept_story(duels, key))
    chart(fit_chart(t, key, duels[key]), "study-fit")
    st.caption(t("intercept.picture"))


def figures(ws: Workspace, t: Texts, found: Findings, level: float) -> None:
    table(summary_table(found, level))
    heading("study.per_indicator", "study.per_indicator_help", level=percent(100 * level, 0))
    with st.grid(4, min_column_width=280):
        for name in found.measures:
            chart(mean_efficacy_chart(t, name, found.duels(name), level), f"study-{name}")
    with st.grid(2, min_column_width=380, gap="medium"):
        for factor in ("jobs", "machines"):
            with st.container():
                heading(f"study.against_{factor}")
                chart(trend_chart(t, found, factor, level), f"study-{factor}")
        for name, draw in (("spread", spread_chart), ("speed", speed_chart)):
            with st.container():
                heading(f"study.{name}", f"study.{name}_help")
                chart(draw(t, found), f"study-{name}")


def statistics(ws: Workspace, t: Texts, found: Findings, level: float) -> None:
    names = {name: t.plain(measure_name(name)) for name in found.measures}
    measure = choose(t("formula.indicator"), names, "studied", found.plan.objective, width=260)
    table(summary_table(found, level, measure))
    heading("study.regression", "study.regression_help", level=percent(100 * level, 0))
    fits, reasons = regression_table(found.duels(measure), level)
    if fits.rows:
        table(fits)
    for reason in reasons:
        st.info(t(reason), icon=":material/info:")


def instances(ws: Workspace, t: Texts, found: Findings, level: float) -> None:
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
    """With the study's seed, objective and methods, so that the other pages show the study's own numbers."""
    shop = trial.instance()
    ws.load(shop.replace(name=shop.name or t.plain("study.trial_name", seed=str(trial.seed))))
    used = methods_at((trial.jobs, trial.machines), plan.methods, plan.enumerate_up_to)
    methods = tuple(key for key in METHODS if key in used)
    # A study's rules do not dispatch.
    ws.settings = Settings(methods, trial.seed, plan.time_limit, plan.objective, dispatch=not shop.release)
    start_run(ws)
    ws.next_page = "results"
