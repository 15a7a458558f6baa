"""The terms on which books differ, beside the answers that rest on them. A plain table has none."""

from dataclasses import replace
from typing import Any

import streamlit as st

from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.texts.ties import terms_notes
from pages.views.common.running import start_run
from pages.views.common.widgets import follow, show_problem
from pages.views.instance.today import looks_numbered, today_fields, today_hints
from planifier.methods.priorities import PRIORITIES
from planifier.methods.terms import ATC_RANGE


def terms(ws: Workspace, t: Texts, methods: list[str]) -> None:
    """Those that bear on these methods. Results follow a change at once."""
    shop, settings, had_run = ws.instance, ws.settings, ws.found.is_solved and ws.page == "run"
    arrivals = shop.shop.arrival is not None and bool(PRIORITIES.keys() & methods)
    if not (arrivals or looks_numbered(shop) or "atc" in methods):
        return

    def change(**changes: Any) -> None:
        if not ws.retune(replace(ws.settings, **changes)) and had_run:
            start_run(ws)

    with st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if looks_numbered(shop):
                today_fields(ws, t, lambda: start_run(ws) if had_run else None, width=220)
            if "atc" in methods:
                low, high = ATC_RANGE
                box = follow("atc_k", settings.atc_k, lambda k: change(atc_k=min(max(float(k), low), high)))
                st.number_input(
                    t("terms.k_label"), step=0.5, format="%g", help=t("terms.k_help"), width=160, **box
                )
            if arrivals:
                st.toggle(
                    t("terms.dispatch"),
                    wrap=True,
                    **follow("dispatch", settings.dispatch, lambda on: change(dispatch=on)),
                )
        show_problem("today")
        if notes := [*terms_notes(shop, settings, methods), *today_hints(shop)]:
            st.caption(" ".join(map(t, notes)))
