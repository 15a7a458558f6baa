"""It is now: orders from a file or a paste, and what they would add, change and leave out."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from pages.documents.result_tables import times_table
from pages.state.arrivals import OrdersFile, Unanswered, read_orders, with_known_families
from pages.state.internals import memory
from pages.state.loading import WAY_ROUND_NOTES
from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.texts.under_way import few
from pages.views.common.parts import table
from pages.views.common.widgets import choose, follow, kept, select
from planifier import Instance
from planifier.errors import Note
from planifier.new_orders import Merged, with_orders

_LISTED, _SHOWN = 12, 30  # changes in a sentence, and rows in the table
# The page has settled these, or shows their outcome.
_SETTLED = {*WAY_ROUND_NOTES, "file_dates", "file_quantity", "file_multiplied", "file_units_dropped"}


def orders_file(ws: Workspace, t: Texts, values: dict[str, Any]) -> OrdersFile | None:
    """Whichever came last, a file or a paste. Answers about one do not hold for the next."""
    key = f"orders_file_{values.setdefault('uploader', len(ws.past))}"

    def take(data: Any, **said: Any) -> None:
        values.update(file=OrdersFile(data) if data else None, answers={}, **said)

    def uploaded() -> None:
        files = {file.name: file.getvalue() for file in memory()[key] or ()}
        take(files if len(files) > 1 else next(iter(files.values()), None), pasted="", names=list(files))

    def pasted(cells: str) -> None:
        take(cells.encode(errors="replace") if cells.strip() else None, pasted=cells, names=[])

    files = st.file_uploader(t("carry.file"), accept_multiple_files=True, key=key, on_change=uploaded)
    if values.get("names") and not files:  # the uploader forgets its files when the page is left
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(t("carry.from_file", names=values["names"]), width="stretch")
            st.button(t("shop.remove"), "drop_orders", type="tertiary", on_click=pasted, args=("",))
    st.text_area(t("carry.paste"), height=68, **follow("orders_pasted", values.get("pasted", ""), pasted))
    return values.get("file")


def merged_orders(
    ws: Workspace, t: Texts, file: OrdersFile, shop: Instance, worked: float, answers: dict[str, Any]
) -> Instance:
    """Raises `Unanswered` while a question is open."""

    def ask(key: str, question: Note, options: Mapping[str, Note | str]) -> str:
        box = kept(f"orders_{key}", None, options, answers)
        label = t(question) if box["value"] else f":orange[**{t(question)}**]"
        labels = {option: t.show(words) for option, words in options.items()}
        if (chosen := select(label, labels, box, placeholder=t.plain("shop.pick"))) is None:
            raise Unanswered
        return chosen

    reading = read_orders(file, ws.instance, shop, worked, ws.document.day_first, ask)
    if notes := [note for note in reading.notes if note.code not in _SETTLED]:
        st.info("\n\n".join(map(t, notes)), icon=":material/info:")
    orders, finished = reading.instance, ws.document.finished
    # Before any answer: as if every finished order were wanted again, so that there is always a shop.
    everything = with_orders(shop, orders, finished=finished, again=orders.jobs)
    summary = st.container(gap="xsmall")
    drop_gone, again = _decisions(t, everything.gone, everything.finished, answers)
    merged = with_orders(shop, orders, finished=finished, again=again, drop_gone=drop_gone)
    instance = with_known_families(shop, merged.instance, ask)
    with summary:
        _say(t, merged._replace(instance=instance))
    return instance


def _decisions(
    t: Texts, gone: list[str], returning: list[str], answers: dict[str, Any]
) -> tuple[bool, list[str]]:
    drop_gone, again = False, []
    if gone:
        label = t("carry.gone", count=len(gone), jobs=few(gone))
        drop_gone = (
            choose(label, t.labels("carry", ("stay", "go")), "orders_gone", "stay", home=answers) == "go"
        )
    if returning:
        box = kept("orders_again", [], home=answers, by="default")
        box["default"] = [name for name in box["default"] if name in returning]
        label = t("carry.returning", count=len(returning), jobs=few(returning))
        again = st.multiselect(label, returning, placeholder=t.plain("carry.none_again"), **box)
    return drop_gone, again


def _say(t: Texts, merged: Merged) -> None:
    shop = merged.instance
    new = Note("carry.new", count=len(merged.new), jobs=few(merged.new))
    changes = [
        Note("carry.change", job=job, what=[Note(f"carry.of_{field}") for field in fields])
        for job, fields in merged.changed.items()
    ]
    more = [Note("and_more", count=len(changes) - _LISTED)] * (len(changes) > _LISTED)
    changed = Note("carry.changed", count=len(changes), jobs=changes[:_LISTED] + more)
    notes = [new if merged.new else Note("carry.no_new"), changed if changes else Note("carry.no_changed")]
    rows = [shop.jobs.index(name) for name in (*merged.new, *merged.changed)]
    if shop.done and any(shop.done[row] for row in rows):
        notes.append(Note("carry.started_stays"))
    st.success("  \n".join(map(t, notes)), icon=":material/check:")
    if rows:
        with st.expander(t("carry.as_read")):
            table(times_table(shop.only(rows[:_SHOWN])))
