"""What if one machine were faster?"""

import streamlit as st

from pages.charts.shop import machine_bars, slack_chart
from pages.state.workspace import Workspace
from pages.texts import Texts, percent
from pages.views.parts import answer, chart, heading
from pages.views.widgets import kept
from planifier import Result
from planifier.errors import Note, some
from planifier.what_if.investment import best_machines, savings


def investment(ws: Workspace, t: Texts, start: Result) -> None:
    shop, lead = ws.instance, st.container()
    share = st.slider(t("invest.share"), 1, 90, format="%d %%", width=420, **kept("invest", 10))
    saved = savings(start.schedule, share, start.objective)
    best = best_machines(saved)
    with lead:
        names = some([shop.machines[i] for i in best], 4)
        facts = {
            "share": percent(share, 0),
            "saved": saved.max(),
            "value": start.value,
            "what": Note(f"the.{start.objective}"),
        }
        answer(Note("invest.answer" if best else "invest.nothing", count=len(best), names=names, **facts))
    with st.grid(2, min_column_width=380, gap="medium"):
        with st.container():
            heading("invest.saved", "invest.saved_help")
            chart(
                machine_bars(t, shop.machines, saved, t.plain("invest.saved"), best, Note("invest.best")),
                "savings",
            )
        with st.container():
            heading("invest.slack_map", "invest.slack_help")
            chart(slack_chart(t, start.schedule), "slack")
