"""The user's own plans among the results."""

from dataclasses import replace

import streamlit as st

from pages.state.workspace import Workspace
from pages.texts import OWN, Texts, is_own, method_name
from pages.views.common.widgets import follow
from planifier.data.names import clean_name
from planifier.errors import Note
from planifier.sequences import SequenceOrOrders
from planifier.solver import given

MAX_OWN = 8


def comparison_buttons(ws: Workspace, t: Texts, order: SequenceOrOrders) -> None:
    """Each sequence that is added stays beside the others, and can then be named."""
    own = {key: result for key, result in ws.found.results.items() if is_own(key)}
    added = next((key for key, result in own.items() if result.plan == order), None)
    full = len(own) >= MAX_OWN
    st.button(
        t("order.added" if added else "order.add"),
        "add_own",
        icon=":material/check:" if added else ":material/playlist_add:",
        type="primary",
        disabled=bool(added) or full,
        on_click=_add,
        args=(ws, t, order),
    )
    if added:
        name = follow("own_name", added.partition(":")[2], lambda name: _rename(ws, added, name))
        st.text_input(
            t("order.name"),
            placeholder=t.plain("order.name"),
            label_visibility="collapsed",
            width=200,
            max_chars=40,
            **name,
        )
        st.page_link(
            "pages/run.py", label=t("order.see"), icon=":material/arrow_forward:", icon_position="right"
        )
        st.button(t("order.remove"), "remove_own", type="tertiary", on_click=ws.found.remove, args=(added,))
    elif full:
        st.caption(t("order.full", limit=MAX_OWN))


def _add(ws: Workspace, t: Texts, shown: SequenceOrOrders) -> None:
    # Typing and clicking can arrive together, so the sequence may be newer than `shown`.
    results, order = ws.found.results, ws.document.order or shown
    if "order" not in ws.problems and not any(
        is_own(key) and each.plan == order for key, each in results.items()
    ):
        keys = [OWN, *(f"{OWN}:{t.plain('method.own')} {k}" for k in range(2, MAX_OWN + 2))]
        key = next(key for key in keys if key not in results)
        ws.found.add(given(ws.instance, key, order, objective=ws.settings.objective))


def _rename(ws: Workspace, old: str, name: str) -> None:
    key, results = f"{OWN}:{clean_name(name)}" if clean_name(name) else OWN, ws.found.results
    if key in results:
        ws.tell(Note("order.name_taken", name=method_name(key)))
    elif old in results:
        results[key] = replace(results.pop(old), method=key)
