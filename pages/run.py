"""Run: choose methods, run them, and see the ranking."""

import streamlit as st

from pages.charts.comparison import search_chart
from pages.documents.result_tables import comparison_table
from pages.tasks.calls import search_histories
from pages.texts.measures import measures_of
from pages.texts.verdict import verdict
from pages.texts.wording import gap_notes, remarks
from pages.views.common.parts import answer, chart, glossary, heading, next_page, table
from pages.views.common.running import run_button, say_if_older, search_longer, watch_run
from pages.views.common.widgets import switch
from pages.views.run.settings import aim, johnson_offer, presets, settings
from pages.views.shell import begin
from planifier.errors import Note
from planifier.measures.indicators import INDICATORS

ws, t = begin()
work = ws.work


def search_progress() -> None:
    if work.run and (histories := search_histories(work.run)):
        heading("run.search", "run.search_help")
        chart(search_chart(t, histories, ws.settings.objective), "search")


with st.container(horizontal=True, vertical_alignment="center"):
    answer(
        *verdict(t, work.instance, work.results)
        if work.results
        else [Note("run.intro", what=Note(f"the.{ws.settings.objective}"))]
    )
    if work.results:
        next_page("results")

with st.container(horizontal=True, vertical_alignment="bottom"):
    aim(ws, t)
    presets(ws, t)
    run_button(ws)

with st.container():
    running = watch_run(ws, search_progress)
    say_if_older(ws)
    search_longer(ws)

with st.container():
    if work.results:
        names = measures_of(work.instance)
        if names != INDICATORS and switch("measures", ["textbook", "paper"]) == "paper":
            names = INDICATORS
        table(comparison_table(work.instance, work.results, names))
        st.caption(" ".join(map(t, gap_notes(work.instance, work.results))))
        if names != INDICATORS:
            st.caption(t("measures.help"))
        glossary(work.results)
    st.caption(t("run.paper"))
    if notes := remarks(work.results, work.skipped):
        st.info("\n\n".join(map(t, notes)), icon=":material/info:")
    johnson_offer(ws, t)

with st.expander(t("run.methods"), expanded=not work.results, icon=":material/settings:"):
    settings(ws, t)

if not running:
    search_progress()
