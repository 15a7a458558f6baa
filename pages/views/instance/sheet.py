"""The cells of the last file with their roles, and the switches that read it another way."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from pages.documents.sheet import fault_row, sheet_html
from pages.state.loading import correct, give_roles, read_source
from pages.state.source import Source
from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.views.common.browser import script
from pages.views.common.widgets import follow, refusals, select
from planifier.formats import Proposal
from planifier.formats.fixed.rule_sheets import TITLES

_MOST_ROWS, _MOST_COLUMNS = 60, 30  # in view at once
_SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", " ": "space", "|": "bar"}
_ENCODINGS = ("utf-8", "utf-16", *(f"windows-{page}" for page in (1252, 1250, 1251, 1253, 1254)), "cp850")
_ENCODINGS += ("macintosh", "gb18030", "shift_jis")


def attempt(ws: Workspace, action: Callable[..., None], *arguments: Any, **changes: Any) -> None:
    """An action on the current source, whose refusal shows beside it."""
    if ws.source:
        with refusals("source"):
            action(ws, ws.source, *arguments, **changes)


def sheet_view(ws: Workspace, t: Texts, source: Source, proposal: Proposal) -> None:
    key = f"sheet_view_{source.id}_{source.opened}"
    with st.expander(t("sheet_view.title"), source.opened, key=key, icon=":material/table_view:"):
        st.caption(t("sheet_view.help" if proposal.columns else "sheet_view.no_table"))
        _cells(ws, t, source, proposal)
        if proposal.jobs_in and not source.turned:
            ways = {True: "columns", False: "rows"}
            swap = follow(
                "swap", proposal.jobs_in == "columns", lambda on: attempt(ws, correct, jobs_in=ways[on])
            )
            st.toggle(t("sheet_view.swap"), **swap)
        with st.grid(5, min_column_width=125, gap="small"):
            _switches(ws, t, source, proposal)
        if source.corrections:
            again = replace(source, corrections={}, readings=())
            st.button(
                t("sheet_view.again"),
                "read_again",
                on_click=attempt,
                args=(ws, lambda *_: read_source(ws, again)),
            )


def _cells(ws: Workspace, t: Texts, source: Source, proposal: Proposal) -> None:
    table, rows = proposal.table, proposal.table.grid.rows
    top = fault_row(source.refusal) or min([*table.head, *(row.number for row in table.rows[:1])], default=0)
    down = _window(ws, t, "rows", len(rows), _MOST_ROWS, sum(row.number < top for row in rows))
    shown = rows[down.start : down.stop]
    left, right = min(row.start for row in shown), max(len(row.kinds) for row in shown)
    across = _window(ws, t, "columns", right - left, _MOST_COLUMNS, table.left - left)
    html = sheet_html(t, proposal, shown, range(left + across.start, left + across.stop), source.refusal)

    def picked(message: dict[str, Any]) -> None:
        if ws.source and message.get("source") == ws.source.id:
            attempt(ws, give_roles, {str(message.get("mark")): str(message.get("role"))})

    script("sheet", {"html": html, "source": source.id}, role=picked)


def _window(ws: Workspace, t: Texts, side: str, count: int, most: int, wanted: int) -> range:
    """A stretch that starts just before line `wanted`, until the user slides it."""
    if count <= most or not ws.source:
        return range(count)
    last = count - most + 1
    start = max(1, min(wanted - 1, last))
    label = t(f"sheet_view.first_of_{side}", most=most, count=count)
    first = st.slider(label, 1, last, start, key=f"sheet_{side}_{ws.source.id}_{start}_{last}")
    return range(first - 1, first - 1 + most)


def _switches(ws: Workspace, t: Texts, source: Source, proposal: Proposal) -> None:
    table, grid = proposal.table, proposal.table.grid

    def switch(name: str, options: Mapping[Any, str], value: object) -> None:
        arguments = follow(f"read_{name}", value, lambda new: attempt(ws, correct, **{name: new}))
        select(t(f"sheet_view.{name}"), options, arguments)

    sheets = [name for name in grid.sheets if name not in TITLES]
    if len(sheets) > 1:
        switch("sheet", {name: name for name in sheets}, grid.sheet)
    # Those that can be read are offered above.
    offered = [
        each for each in source.readings if each.proposal and each.proposal.table.grid.sheet == grid.sheet
    ]
    if len(grid.tables) > max(len(offered), 1):
        switch(
            "table", {k: f"{k}. {cells}".strip(". ") for k, cells in enumerate(grid.tables, 1)}, grid.number
        )
    cells = source.corrections.get("cells", table.range)
    box = follow("read_cells", cells, lambda new: attempt(ws, correct, cells=new.strip().upper() or None))
    st.text_input(t("sheet_view.cells"), placeholder="C5:H9", max_chars=30, **box)
    if proposal.columns:
        switch("header", {rows: t.plain(f"sheet_view.header_{rows}") for rows in range(3)}, len(table.head))
    marks = {"": "automatic", ".": "point", ",": "comma"}
    decimal = follow(
        "read_decimal",
        source.corrections.get("decimal", ""),
        lambda new: attempt(ws, correct, decimal=new or None),
    )
    select(
        t("sheet_view.decimal"),
        {mark: t.plain(f"sheet_view.{name}") for mark, name in marks.items()},
        decimal,
    )
    if grid.encoding and grid.separator:
        names = {mark: t.plain(f"sheet_view.{name}") for mark, name in _SEPARATORS.items()}
        switch("separator", {grid.separator: grid.separator} | names, grid.separator)
    if grid.encoding:
        switch("encoding", {name: name for name in (*_ENCODINGS, grid.encoding)}, grid.encoding)
