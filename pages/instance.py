"""Instance: load, make or edit the shop."""

import streamlit as st

from pages.charts.shop import load_chart, times_chart
from pages.state.settings import makespan_is_fixed
from pages.texts.wording import bottleneck, lateness
from pages.views.common.parts import answer, chart, heading, next_page
from pages.views.common.widgets import show_problem, switch
from pages.views.instance import making, reading
from pages.views.instance.editor import editor
from pages.views.instance.meaning import calendar_panel, offer_dates
from pages.views.instance.rules import shop_rules
from pages.views.shell import begin
from planifier import evaluate
from planifier.errors import Note

SOURCES = {
    "upload": reading.upload,
    "paste": reading.paste,
    "generate": making.generator,
    "examples": making.examples,
}

ws, t = begin(solves=False)

shop = ws.instance
what = Note(
    "instance.dated" if shop.due else "instance.one_machine" if makespan_is_fixed(shop) else "instance.what"
)
facts = [bottleneck(shop)] if shop.m > 1 else []
if shop.due:
    facts = [Note("instance.as_listed", late=lateness(evaluate(shop, range(shop.n))))]

with st.container(horizontal=True, vertical_alignment="center"):
    answer(what, *[Note("instance.faulty")] if ws.work.faults else facts)
    next_page("run")

left, right = st.columns([5, 7], gap="medium")
with left:
    heading("instance.bring")
    SOURCES[switch("way", list(SOURCES))](ws, t)
    show_problem("source", "instance.kept")
    reading.understood(ws, t)
    offer_dates(ws, t)
with right:
    editor(ws, t)
    reading.cells(ws, t)

if not ws.work.faults:
    shop_rules(ws, t)
calendar_panel(ws, t)
if ws.work.faults:
    st.stop()

with st.grid(2, min_column_width=380, gap="medium"):
    with st.container():
        heading("instance.heat")
        chart(times_chart(t, ws.instance), "times")
    with st.container():
        heading("instance.load")
        chart(load_chart(t, ws.instance), "load")
