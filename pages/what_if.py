"""What if: start from a method's sequence and change something."""

import streamlit as st

from pages.texts import is_own
from pages.views.common.parts import glossary
from pages.views.common.running import BEST, best_plan, watch_run
from pages.views.common.waiting import result_of
from pages.views.common.widgets import choose, switch
from pages.views.shell import begin
from pages.views.what_if.buffers import buffers
from pages.views.what_if.investment import investment
from pages.views.what_if.own_order import own_order
from pages.views.what_if.shop_changes import shop_changes
from planifier.methods.choices import methods_for

QUESTIONS = {"order": own_order, "shop": shop_changes, "invest": investment, "buffers": buffers}

ws, t = begin()

with st.container(horizontal=True, vertical_alignment="bottom"):
    question = switch("question", list(QUESTIONS))
    methods = t.methods([BEST, *methods_for(ws.instance), *filter(is_own, ws.work.results)])
    method = choose(t("what_if.start"), methods, "start", BEST, home=ws.work.picks, width=240)

glossary([method])
with st.container():
    if method == BEST:
        watch_run(ws)
    start = best_plan("start") if method == BEST else result_of("start", method)
if start:
    QUESTIONS[question](ws, t, start)
