"""Instance: load, make or edit the shop."""

import streamlit as st

from pages.charts.shop import load_chart
from pages.state.settings import makespan_is_fixed
from pages.state.workspace import SAVED_PLAN
from pages.texts.wording import bottleneck, lateness
from pages.views.common.parts import answer, chart, heading, next_page
from pages.views.common.plan import carry_on_button
from pages.views.common.widgets import switch
from pages.views.instance import making, reading
from pages.views.instance.editor import editor
from pages.views.instance.meaning import meaning_panel, open_questions
from pages.views.instance.rules import shop_rules
from pages.views.shell import begin
from planifier import evaluate
from planifier.errors import Note

SOURCES = {
    "upload": reading.upload,
    "paste": reading.paste,
    "generate": making.generator,
    "examples": making.examples,
    "exercises": making.exercises,
}

ws, t = begin(solves=False)
document, shop = ws.document, ws.instance

if document.faults:
    lead = [Note("instance.faulty")]
elif document.questions:
    lead = [open_questions(document)]
elif shop.due:
    lead = [Note("instance.dated"), Note("instance.as_listed", late=lateness(evaluate(shop, range(shop.n))))]
elif makespan_is_fixed(shop):
    lead = [Note("instance.one_machine")]
else:
    lead = [Note("skips.what" if shop.shop.skips else "instance.what"), *[bottleneck(shop)] * (shop.m > 1)]
with st.container(horizontal=True, vertical_alignment="center"):
    answer(*lead)
    if ws.view.picks.get(SAVED_PLAN):
        carry_on_button()
    next_page("run")

# The first example stands beside the ways to replace it. The user's own table gets the page's width.
brought = bool(shop.name)
has_summary = reading.in_view(ws) is not None
source, beside = st.columns([5, 7], gap="medium") if has_summary or not brought else [st.container()] * 2
with source:
    heading("instance.bring")
    SOURCES[switch("way", list(SOURCES))](ws, t)
with beside if brought else source:
    reading.understood(ws, t)

# The panel stays open and in place while it is being answered: above the table if the table asked.
if document.questions:
    ws.choices["asked"] = "above" if document.draft else ws.choices.get("asked") or "below"
asked = ws.choices.get("asked")
with st.container():
    if asked == "above":
        meaning_panel(ws, t, expanded=True)
with st.container() if brought else beside:
    editor(ws, t)
    reading.cells(ws, t)

with st.container():
    if document.is_ready:
        shop_rules(ws, t)
if asked != "above":
    meaning_panel(ws, t, expanded=bool(asked))
if document.is_ready and shop.m > 1:
    heading("instance.load")
    chart(load_chart(t, shop), "load")
