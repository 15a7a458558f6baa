"""Run: choose methods, run them, and see the ranking."""

import streamlit as st

from pages.charts.comparison import search_chart
from pages.tasks.calls import search_histories
from pages.texts.verdict import verdict
from pages.texts.wording import remarks
from pages.views.common.parts import answer, chart, glossary, heading, next_page
from pages.views.common.running import ranking_table, run_button, say_if_older, search_longer, watch_run
from pages.views.run.settings import aim, johnson_offer, other_answers, presets, settings
from pages.views.run.terms import terms
from pages.views.shell import begin
from planifier.errors import Note

ws, t = begin()
found = ws.found


def search_progress() -> None:
    if found.run and (histories := search_histories(found.run)):
        heading("run.search", "run.search_help")
        chart(search_chart(t, histories, ws.settings.objective), "search")


with st.container(horizontal=True, vertical_alignment="center"):
    answer(
        *verdict(t, found.instance, found.results)
        if found.results
        else [Note("run.intro", what=Note(f"the.{ws.settings.objective}"))]
    )
    if found.results:
        next_page("results")

with st.container(horizontal=True, vertical_alignment="bottom"):
    aim(ws, t)
    presets(ws, t)
    run_button(ws)

with st.container():
    terms(ws, t, [*dict.fromkeys([*ws.settings.methods_on(ws.instance), *found.results])])
    running = watch_run(ws, search_progress)
    say_if_older(ws)
    search_longer(ws)

with st.container():
    if found.results:
        ranking_table(ws, t)
        glossary(found.results)
    st.caption(t("run.paper"))
    if notes := remarks(found.results, found.skipped):
        st.info("\n\n".join(map(t, notes)), icon=":material/info:")
    johnson_offer(ws, t)
    other_answers(ws, t)

with st.expander(
    t("run.methods"), expanded=not (found.ran_with or found.results), icon=":material/settings:"
):
    settings(ws, t)

if not running:
    search_progress()
