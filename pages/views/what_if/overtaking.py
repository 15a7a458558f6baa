"""What would it save if each machine could take its jobs in an order of its own?"""

from functools import partial

import streamlit as st

from pages.charts.gantt_layout import Panel
from pages.documents.result_tables import change_table
from pages.state.adopting import adopt
from pages.state.workspace import Workspace
from pages.texts import Texts, method_name
from pages.texts.orders import own_orders
from pages.texts.wording import amount, ending, value_change, who_pays
from pages.views.common.parts import answer, gantt_chart, heading, table
from pages.views.common.plan import plan_timetable
from pages.views.common.waiting import solved
from planifier import Instance, Result
from planifier.analysis.comparison import reference
from planifier.errors import Note


def can_ask(shop: Instance) -> bool:
    return shop.m > 1 and shop.n > 1 and not (shop.overtaking or shop.buffers or shop.no_wait)


def overtaking(ws: Workspace, t: Texts, start: Result) -> None:
    """Against the best sequence, whichever plan is chosen: a better sequence is no credit to overtaking."""
    lead, best = st.container(), ws.found.best
    with st.container():
        found = solved("overtaking", ws.instance.replace(overtaking=True), "best", start=best.sequence)
    with lead:
        if not found:
            answer(Note("overtaking.question"))
        elif found.value >= best.value:
            code = "overtaking.never_helps" if found.optimal else "overtaking.no_help_found"
            answer(Note(code, value=amount(best.objective, best.value)))
        else:
            _saving(ws, t, best, found)


def _saving(ws: Workspace, t: Texts, best: Result, found: Result) -> None:
    objective, plan = best.objective, found.schedule
    answer(
        Note("overtaking.saves", change=value_change(objective, best.schedule, plan)),
        *ending(t, plan),
        *who_pays(best.schedule, plan),
        *own_orders(plan),
    )
    if reference(ws.instance, ws.found.results.values()).kind != "optimum":
        st.caption(t("overtaking.unproven"))
    st.button(
        t("overtaking.adopt"), "adopt", icon=":material/check:", on_click=partial(adopt, ws, t, plan, [])
    )
    cases = [
        Panel(Note("overtaking.one_sequence", method=method_name(best.method)), best.schedule),
        Panel(Note("overtaking.with"), plan),
    ]
    gantt_chart(cases, "overtaking")
    table(change_table(cases, objective))
    heading("shop.new_plan")
    plan_timetable(cases[1], "overtaking")
