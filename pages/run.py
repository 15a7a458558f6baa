"""Run: choose methods, run them, and see the ranking."""

import streamlit as st

from pages.charts.comparison import search_chart
from pages.documents.result_tables import comparison_table
from pages.tasks.calls import search_histories
from pages.texts.verdict import verdict
from pages.texts.wording import gap_notes, remarks
from pages.views.parts import answer, chart, glossary, heading, next_page, table
from pages.views.settings import presets, settings
from pages.views.shell import begin
from pages.views.waiting import run_button, say_if_older, watch_run
from planifier.errors import Note

ws, t = begin()
work = ws.work


def search_progress() -> None:
    if work.run and (histories := search_histories(work.run)):
        heading("run.search", "run.search_help")
        chart(search_chart(t, histories), "search")


with st.container(horizontal=True, vertical_alignment="center"):
    answer(*verdict(work.instance, work.results) if work.results else [Note("run.intro")])
    if work.results:
        next_page("results")

with st.container(horizontal=True, vertical_alignment="center"):
    run_button(ws)
    presets(ws, t)
    st.caption(t("run.paper"), width=420)

with st.container():
    running = watch_run(ws, search_progress)
    say_if_older(ws)

with st.container():
    if work.results:
        table(comparison_table(work.instance, work.results))
        st.caption(" ".join(map(t, gap_notes(work.instance, work.results))))
        glossary(work.results)
    if notes := remarks(work.results, work.skipped):
        st.info("\n\n".join(map(t, notes)), icon=":material/info:")

with st.expander(t("run.methods"), expanded=not work.results, icon=":material/settings:"):
    settings(ws, t)

if not running:
    search_progress()
