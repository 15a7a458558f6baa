"""What if: start from the chosen plan and change something."""

import streamlit as st

from pages.tasks.calls import is_tiny
from pages.texts.under_way import can_carry_on
from pages.views.common.parts import glossary
from pages.views.common.plan import choose_plan
from pages.views.common.running import watch_run
from pages.views.common.waiting import solved
from pages.views.common.widgets import switch
from pages.views.shell import begin
from pages.views.what_if.buffers import buffers
from pages.views.what_if.carry_on import carry_on
from pages.views.what_if.investment import investment
from pages.views.what_if.overtaking import can_ask, overtaking
from pages.views.what_if.own_order import own_order
from pages.views.what_if.shop_changes import shop_changes
from planifier.methods.choices import methods_for

ws, t = begin()
found = ws.found
questions = {"order": own_order, "shop": shop_changes, "invest": investment, "buffers": buffers}
if can_ask(ws.instance):
    questions["overtaking"] = overtaking
if can_carry_on(ws.instance):
    questions["carry"] = carry_on

with st.container(horizontal=True, vertical_alignment="bottom"):
    question = switch("question", list(questions))
    chosen = choose_plan(t("what_if.start"), [*methods_for(ws.instance), *found.results])

glossary(filter(None, [chosen]))
with st.container():
    running = watch_run(ws)
    # Listing breaks a tie as the Run page does, so both pages start from the same plan.
    search = "enumeration" if is_tiny(ws.instance) else "best"
    missing = [] if found.is_solved or running else [search]
    for method in dict.fromkeys(missing + [key for key in [chosen] if key and key not in found.results]):
        if result := solved(f"start_{method}", ws.instance, method):
            found.add(result)
if found.is_solved and (not chosen or chosen in found.results):
    questions[question](ws, t, found.results[chosen] if chosen else found.best)
