"""Instance: load, make or edit the shop."""

import streamlit as st

from pages.common.charts.shop import load_chart, times_chart
from pages.common.session import show_problem, switch
from pages.common.shell import begin
from pages.common.views import making, reading
from pages.common.views.editor import editor
from pages.common.views.parts import answer, chart, heading, next_page
from pages.common.wording import bottleneck
from planifier.errors import Note

SOURCES = {
    "upload": reading.upload,
    "paste": reading.paste,
    "generate": making.generator,
    "examples": making.examples,
}

ws, t = begin()

with st.container(horizontal=True, vertical_alignment="center"):
    answer(Note("instance.what"), bottleneck(ws.instance))
    next_page("run")

left, right = st.columns([5, 7], gap="medium")
with left:
    heading("instance.bring")
    SOURCES[switch("way", list(SOURCES))](ws, t)
    show_problem("source", "instance.kept")
    reading.understood(ws, t)
with right:
    heading("instance.times", "instance.times_help")
    editor(ws, t)

with st.grid(2, min_column_width=380, gap="medium"):
    with st.container():
        heading("instance.heat")
        chart(times_chart(t, ws.instance), "times")
    with st.container():
        heading("instance.load")
        chart(load_chart(t, ws.instance), "load")
