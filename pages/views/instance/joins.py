"""A file of several tables: what each is taken for, its key, and which orders of a long list to take."""

from collections import Counter

import streamlit as st

from pages.state.loading import correct, set_join
from pages.state.source import Source
from pages.state.workspace import Workspace
from pages.texts import Texts, code_span
from pages.views.common.widgets import choose, follow, kept, select
from pages.views.instance.sheet import attempt
from planifier.errors import Note
from planifier.formats import Join, options
from planifier.formats.cells.grid import as_label
from planifier.formats.options import KEY, NAMES, SUBJECTS, Options
from planifier.formats.roles.choosing import due_column
from planifier.formats.roles.corrections import role_name
from planifier.formats.roles.table import Table

_OF_JOBS = options.QUANTITY, options.DUE, options.RELEASE, options.WEIGHT, options.FAMILY
_ROLES = {
    options.TIMES: (KEY,),
    options.ORDERS: (KEY, NAMES, *_OF_JOBS),
    options.DETAILS: (KEY, *_OF_JOBS),
    options.MACHINES: (KEY, options.COPIES),
    options.CHANGEOVERS: (KEY,),
}
_MOST_COLUMNS, _MOST_VALUES = 60, 100


def joins_panel(ws: Workspace, t: Texts, source: Source, joins: list[Join]) -> None:
    key = f"joins_{source.id}_{source.joins_opened}"
    with st.expander(t("joins.title"), source.joins_opened, key=key, icon=":material/link:"):
        st.caption(t("joins.help"))
        for number, join in enumerate(joins):
            st.markdown(code_span(join.name))
            with st.grid(4, min_column_width=135, gap="small"):
                _controls(ws, t, number, join)


def _controls(ws: Workspace, t: Texts, number: int, join: Join) -> None:
    def control(name: str, label: Note, choices: dict[str, str], value: str) -> None:
        box = follow(f"join_{number}_{name}", value, lambda new: attempt(ws, set_join, join, name, new))
        select(t(label), choices, box)

    control("about", Note("joins.about"), t.labels("joins", SUBJECTS), join.about)
    for role in _ROLES.get(join.about, ()):
        label = Note(f"joins.{role}") if role in (KEY, NAMES) else role_name(role)
        chosen = join.columns.get(role, "")
        control(role, label, {"": t.plain("joins.none")} | _columns(join.table, chosen), chosen)


def _columns(table: Table, chosen: str = "") -> dict[str, str]:
    """A heading, or its letter too if it alone would not do."""
    counts, names = Counter(table.header), {}
    for k, label in enumerate(table.header):
        letter = table.letter(k)
        if k < _MOST_COLUMNS or letter == chosen:
            names[letter] = label if label and counts[label] == 1 else f"{label} ({letter})".strip()
    return names


def ask_which_orders(ws: Workspace, t: Texts, source: Source, table: Table, refusal: Note) -> None:
    limit, names = refusal.fields["limit"], _columns(table)
    counts = {letter: Counter(map(as_label, table.column(k))) for k, letter in enumerate(names)}
    filters = {letter: name for letter, name in names.items() if 1 < len(counts[letter]) <= _MOST_VALUES}
    has_due_dates = due_column(table, Options()) is not None
    with st.container(border=True, key="many_orders"):
        st.markdown(f"**{t('joins.many', **refusal.fields)}**")
        if has_due_dates:
            label = t("joins.earliest", limit=limit)
            st.button(
                label, "earliest", type="primary", on_click=lambda: attempt(ws, correct, earliest=limit)
            )
        if filters:
            _filter(ws, t, source, table, filters, counts)
        elif not has_due_dates:
            st.caption(t("joins.no_way"))


def _filter(
    ws: Workspace,
    t: Texts,
    source: Source,
    table: Table,
    filters: dict[str, str],
    counts: dict[str, Counter[str]],
) -> None:
    with st.grid(2, min_column_width=180, gap="small"):
        letter = choose(t("joins.column"), filters, "filter_column", next(iter(filters)))
        shown = {
            value: t.plain("joins.value", value=value or "–", count=count)
            for value, count in sorted(counts[letter].items())
        }
        box = kept(f"filter_values_{source.id}_{letter}_{len(shown)}", [], by="default")
        values = st.multiselect(
            t("joins.values"), shown, format_func=shown.__getitem__, placeholder=" ", **box
        )
    heading = filters[letter] if filters[letter] in table.header else letter
    where = source.corrections.get("where", {}) | {heading: values}
    st.button(
        t("joins.keep"), "keep_rows", disabled=not values, on_click=lambda: attempt(ws, correct, where=where)
    )
