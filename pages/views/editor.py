"""The editable table of times."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count

import pandas as pd
import streamlit as st

from pages.state.draft import Draft
from pages.state.workspace import Work, Workspace
from pages.texts import Texts
from pages.views.parts import download
from pages.views.widgets import choose, follow, refusals, show_problem
from planifier.examples import best_known
from planifier.formats import instance_csv, instance_taillard, instance_xlsx

MAX_CELLS = 25_000
_versions = count()


@dataclass
class _Editor:
    """Streamlit keeps edits as changes to the table that it was first given, so `base` must hold still."""

    base: Draft
    draft: Draft
    language: str
    key: str = field(default_factory=lambda: f"editor_{next(_versions)}")


def editor(ws: Workspace, t: Texts) -> None:
    if ws.instance.ticks.size > MAX_CELLS:
        st.info(t("editor.too_large", limit=MAX_CELLS), icon=":material/info:")
    else:
        _grid(ws, t)
    with st.container(horizontal=True):
        if ws.instance.ticks.size <= MAX_CELLS:
            _reshape(ws, t)
        with st.popover(t("editor.download"), icon=":material/download:"):
            shop = ws.instance
            download("Excel", lambda: instance_xlsx(shop, t.language), ".xlsx")
            download("CSV", lambda: instance_csv(shop, t.language), ".csv")
            download(t("editor.taillard"), lambda: instance_taillard(shop), ".txt")
        if ws.previous:
            st.button(
                t("editor.undo"),
                icon=":material/undo:",
                help=t("editor.undo_help"),
                on_click=ws.undo,
                key="undo",
            )


def _grid(ws: Workspace, t: Texts) -> None:
    state: _Editor | None = ws.work.choices.get("editor")
    if state is None or state.key not in st.session_state or state.language != t.language:
        # A new editor. A draft with a bad cell in it is the user's work, and comes along.
        draft = state.draft if state and "editor" in ws.problems else Draft.of(t, ws.instance)
        state = ws.work.choices["editor"] = _Editor(draft, draft, t.language)
    base = state.base
    columns = {"0": st.column_config.TextColumn(t.plain("table.job"), pinned=True)}
    for i, name in enumerate(base.machines, 1):  # text, since a number column would turn 23,4 into 234
        columns[str(i)] = st.column_config.TextColumn(name, default="0", alignment="right")
    st.data_editor(
        pd.DataFrame(base.rows, columns=list(columns), dtype=object),
        column_config=columns,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        key=state.key,
        on_change=lambda: _accept(ws, t, state, base.edited(st.session_state[state.key])),
    )
    show_problem("editor", "instance.kept")
    for note in (*ws.instance.notes, *state.draft.doubts(t)):
        st.warning(t(note))


def _reshape(ws: Workspace, t: Texts) -> None:
    state: _Editor = ws.work.choices["editor"]
    draft, home = state.draft, ws.work.choices

    def action(label: str, change: Callable[[], Draft], enabled: bool = True) -> None:
        st.button(
            t(f"editor.{label}"), key=label, disabled=not enabled, on_click=lambda: _restart(ws, t, change())
        )

    with st.popover(t("editor.jobs"), icon=":material/table_rows:"):
        action("add_job", draft.with_job)
        if jobs := {k: f"{k + 1}. {row[0]}" for k, row in enumerate(draft.rows)}:
            row = choose(t("table.job"), jobs, "edited_job", 0, home=home)
            action("remove_job", lambda: draft.without_job(row), len(jobs) > 1)
        st.caption(t("editor.rename_job"))
    with st.popover(t("editor.machines"), icon=":material/view_column:"):
        action("add_machine", draft.with_machine)
        machines = {i: f"{i + 1}. {name}" for i, name in enumerate(draft.machines)}
        i = choose(t("table.machine"), machines, "edited_machine", 0, home=home)
        rename = follow(
            "machine_name", draft.machines[i], lambda name: _restart(ws, t, draft.renamed(i, name))
        )
        st.text_input(t("editor.rename"), **rename)
        action("remove_machine", lambda: draft.without_machine(i), len(machines) > 1)


def _restart(ws: Workspace, t: Texts, draft: Draft) -> None:
    """A change from outside the grid, which needs a new editor to show it."""
    _accept(ws, t, _Editor(draft, draft, t.language), draft)


def _accept(ws: Workspace, t: Texts, state: _Editor, draft: Draft) -> None:
    """Make the draft the instance if it is a valid one; keep it on screen either way."""
    state.draft, old = draft, ws.work
    with refusals("editor"):
        shop = draft.instance(old.instance.name)
        if best_known(old.instance) and not best_known(shop):  # it is no longer the instance of that name
            shop = draft.instance(t.plain("editor.edited", name=old.instance.name))
        if shop != old.instance:
            picks = {key: value for key, value in old.choices.items() if key.startswith("edited_")}
            old.choices.pop("editor", None)  # a load in the same click may have dropped it
            ws.switch(Work(shop, choices=picks))
    ws.work.choices["editor"] = state
