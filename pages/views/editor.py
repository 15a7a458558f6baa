"""The editable table of times."""

from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import Any

import streamlit as st

from pages.state.draft import Draft
from pages.state.editing import accept, edit, shown_draft
from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.views.browser import script
from pages.views.parts import download, show_faults
from pages.views.widgets import refusals, show_problem
from planifier.formats import instance_csv, instance_taillard, instance_xlsx
from planifier.job_data import JOB_FIELDS

MAX_CELLS = 25_000
_FAULTS_MARKED = 500


def editor(ws: Workspace, t: Texts) -> None:
    editable = ws.instance.ticks.size <= MAX_CELLS
    with st.container(gap="xsmall"):
        with st.container(gap="xsmall"):  # above the grid, where it is seen however many rows there are
            show_faults(ws.work)
            show_problem("editor")
            if not editable:
                st.info(t("editor.too_large", limit=MAX_CELLS), icon=":material/info:")
            elif not ws.work.faults:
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
        with st.popover(t("editor.download"), icon=":material/download:", disabled=bool(ws.work.faults)):
            shop = ws.instance
            download("Excel", lambda: instance_xlsx(shop, t.language), ".xlsx")
            download("CSV", lambda: instance_csv(shop, t.language), ".csv")
            download(t("editor.taillard"), lambda: instance_taillard(shop), ".txt")
    for note in (*ws.instance.notes, *(ws.work.typed.notes if ws.work.typed else ())):
        st.warning(t(note))


def _grid(ws: Workspace, t: Texts) -> None:
    draft, faults = shown_draft(ws, t), ws.work.typed.faults if ws.work.typed else {}
    data = {
        "header": [t.plain("table.job"), *draft.machines, *t.labels("column", draft.extras).values()],
        "rows": draft.rows,
        "machines": len(draft.machines),
        "faults": [(*at, t.plain(why)) for at, why in islice(faults.items(), _FAULTS_MARKED) if at],
        "done": ws.edits_done,
        "words": t.labels("editor", ("table", "remove_rows", "remove_column")),
    }
    script("grid", data, actions=partial(_carry_out, ws, t))


def _carry_out(ws: Workspace, t: Texts, message: dict[str, Any]) -> None:
    """The grid repeats its actions until they are confirmed, so some may be done already."""
    grid, last = ws.edits_done
    for action in message["actions"]:
        if message["grid"] != grid or action["number"] > last:
            ws.edits_done = message["grid"], action["number"]
            with refusals("editor"):
                edit(ws, t, action)


def _additions(ws: Workspace, t: Texts) -> None:
    def button(name: str, change: Callable[[Draft], Draft], **more: Any) -> None:
        def clicked() -> None:
            with refusals("editor"):
                accept(ws, t, change(shown_draft(ws, t)))

        st.button(t(f"editor.{name}"), name, icon=":material/add:", on_click=clicked, **more)

    button("add_job", lambda draft: draft.resized(len(draft.rows) + 1, len(draft.machines)))
    button("add_machine", lambda draft: draft.resized(len(draft.rows), len(draft.machines) + 1))
    with st.popover(t("editor.more"), icon=":material/event:"):
        present = shown_draft(ws, t).extras
        for field in JOB_FIELDS:
            button(f"add_{field}", partial(Draft.with_extra, field=field), disabled=field in present)
            st.caption(t(f"column.{field}_help"))
