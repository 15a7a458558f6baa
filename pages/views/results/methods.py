"""How the methods did against each other, and against all sequences."""

from collections.abc import Mapping

import streamlit as st

from pages.charts.comparison import distribution_chart, efficacy_charts
from pages.state.workspace import Workspace
from pages.tasks.calls import distribution_step
from pages.texts import Texts, method_name
from pages.views.common.parts import chart, glossary, heading
from pages.views.common.waiting import later
from pages.views.common.widgets import choose
from planifier import Result
from planifier.analysis.distribution import Distribution
from planifier.errors import Note
from planifier.shop.objectives import OBJECTIVES


def subject_of(ws: Workspace, results: Mapping[str, Result], plan: str) -> str:
    """Whose efficacy is shown."""
    chosen = ws.view.picks.get("subject", "")
    return chosen if chosen in results else "planifier" if "planifier" in results else plan


def efficacy(ws: Workspace, t: Texts, results: Mapping[str, Result], subject: str) -> None:
    objective = ws.settings.objective
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container():
            heading("report.efficacy", "results.efficacy_help", method=method_name(subject))
            if OBJECTIVES[objective].needs_due:
                st.caption(t("results.efficacy_due", what=Note(f"the.{objective}")))
        choose(t("results.subject"), t.methods(results), "subject", subject, home=ws.view.picks, width=220)
    if len(results) > 1:
        with st.grid(4, min_column_width=270):
            for indicator, figure in efficacy_charts(t, results, subject).items():
                chart(figure, f"efficacy-{indicator}")
    else:
        st.info(t("results.alone"))
    glossary(results)


def among_all(ws: Workspace, t: Texts, results: Mapping[str, Result], subject: str) -> None:
    heading("results.distribution")
    question, step = (ws.settings.seed, ws.settings.objective), distribution_step(ws.instance, ws.settings)
    with st.container():
        if spread := later("distribution", question, step, lambda spread: [spread.best]):
            st.markdown(t(_place(spread, results[subject])))
            chart(distribution_chart(t, spread, results), "distribution")


def _place(spread: Distribution, result: Result) -> Note:
    sides = {"worse": spread.values > result.value, "better": spread.values < result.value}
    counts = {side: int(spread.counts[chosen].sum()) for side, chosen in sides.items()}
    return Note(
        "results.sample" if spread.is_sample else "results.all_orders",
        method=method_name(result.method),
        count=spread.orders,
        same=spread.orders - sum(counts.values()),
        **counts,
    )
