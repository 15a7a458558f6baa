"""The editable table of times."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages.state.editor.draft import Draft
from pages.state.editor.editing import edit
from pages.state.editor.revising import accept, shown_draft
from pages.state.session import dialect, texts
from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.texts.wording import instance_name
from pages.views.common.parts import download, show_faults
from pages.views.common.widgets import follow, refusals, show_problem
from pages.views.instance.grid import grid
from pages.views.instance.routes import offer_skips, routes
from planifier.formats import csv_bytes, instance_rows, instance_taillard, instance_xlsx

MAX_CELLS = 25_000


def editor(ws: Workspace, t: Texts) -> None:
    editable = (
        ws.instance.n * sum(map(len, (ws.instance.copy_times or {}).values()), ws.instance.m) <= MAX_CELLS
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            st.header(t.titled("instance.totals" if ws.instance.per_unit else "instance.times"), anchor=False)
        with st.popover(t("editor.rename"), icon=":material/edit:", type="tertiary"):
            _naming(ws, t)
    with st.container(gap="xsmall"):
        with st.container(gap="xsmall"):  # above the grid, where it is seen however many rows there are
            show_faults(ws.document)
            offer_skips(ws, t)
            show_problem("editor")
            if not editable:
                st.info(t("editor.too_large", limit=MAX_CELLS), icon=":material/info:")
            elif not ws.document.faults:
                st.caption(t("instance.times_help"))
        if editable:
            _grid(ws, t)
    with st.container(horizontal=True, gap="xsmall"):
        if editable:
            _additions(ws, t)
        if ws.past or ws.future:
            for name, steps, action in (("undo", ws.past, ws.undo), ("redo", ws.future, ws.redo)):
                st.button(
                    t(f"editor.{name}"), name, icon=f":material/{name}:", on_click=action, disabled=not steps
                )
        with st.popover(t("editor.download"), icon=":material/download:", disabled=not ws.document.is_ready):
            shop, kind = ws.instance, dialect()
            download("Excel", lambda: instance_xlsx(shop, t.language), ".xlsx")
            download("CSV", lambda: csv_bytes(instance_rows(shop, t.language), kind), ".csv")
            download(t("editor.taillard"), lambda: instance_taillard(shop), ".txt")
            if shop.rules or shop.calendar:
                st.caption(t("editor.rules_in_excel"))
    with st.container(gap="xsmall"):
        routes(ws, t)
    for note in ws.instance.notes:
        st.warning(t(note))


def _naming(ws: Workspace, t: Texts) -> None:
    hint = "" if ws.instance.name else t.plain(instance_name(ws.instance))
    box = follow("name", ws.instance.name, lambda name: ws.amend(instance=ws.instance.replace(name=name)))
    st.text_input(t("editor.name"), placeholder=hint, **box)


def _grid(ws: Workspace, t: Texts) -> None:
    draft, faults = shown_draft(ws.document, t), ws.document.faults
    header = [t.plain("table.job"), *draft.machines, *t.labels("column", draft.extras).values()]
    grid("editor", header, draft.rows, lambda action: edit(ws, texts(), action), len(draft.machines), faults)


def _additions(ws: Workspace, t: Texts) -> None:
    def button(name: str, change: Callable[[Draft], Draft], **more: Any) -> None:
        def clicked() -> None:
            with refusals("editor"):
                accept(ws, t, change(shown_draft(ws.document, t)))

        st.button(t(f"editor.{name}"), name, icon=":material/add:", on_click=clicked, **more)

    button("add_job", lambda draft: draft.resized(len(draft.rows) + 1, len(draft.machines)))
    button("add_machine", lambda draft: draft.resized(len(draft.rows), len(draft.machines) + 1))
    with st.popover(t("editor.more"), icon=":material/event:"):
        present = shown_draft(ws.document, t).extras
        for field in ("due", "release", "weights", *["operations_left"] * ("due" in present)):
            button(f"add_{field}", partial(Draft.with_extra, field=field), disabled=field in present)
            st.caption(t(f"column.{field}_help"))
