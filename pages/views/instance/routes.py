"""Around the table: whether jobs skip machines, and whether they may overtake. A full table shows neither."""

import streamlit as st

from pages.state.editor.revising import amend, set_skips
from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.texts.under_way import has_zeros
from pages.views.common.widgets import follow, refusals


def offer_skips(ws: Workspace, t: Texts) -> None:
    """Asked once: from then on, a blank or a dash is a skip."""
    if any(fault.code == "skips.blank" for fault in ws.document.faults.values()):
        st.button(
            t("skips.yes"), "skip_blanks", icon=":material/redo:", on_click=_set_skips, args=(ws, t, True)
        )


def routes(ws: Workspace, t: Texts) -> None:
    shop = ws.instance
    if shop.done:
        st.caption(t("carry.marks"))
    if not ws.document.faults and has_zeros(shop):
        labels = t.labels("zeros", ("waits", "skips"))
        meaning = "skips" if shop.skip_zeros else "waits"
        box = follow("zeros", meaning, lambda new: _set_skips(ws, t, new == "skips"), by="default")
        label = t("zeros.dash" if shop.skip_zeros else "zeros.zero")
        st.segmented_control(label, list(labels), format_func=labels.__getitem__, required=True, **box)
    if shop.overtaking or shop.shop.skips or shop.copies:

        def allow(on: bool) -> None:
            with refusals("editor"):
                amend(ws, t, overtaking=on)

        st.toggle(t("overtaking.allow"), **follow("overtaking", shop.overtaking, allow))
        st.caption(t("overtaking.is_on" if shop.overtaking else "overtaking.is_off"))


def _set_skips(ws: Workspace, t: Texts, skips: bool) -> None:
    with refusals("editor"):
        set_skips(ws, t, skips)
