"""Loading a file or pasted cells, and saying how they were understood."""

import streamlit as st

from pages.state.internals import memory
from pages.state.loading import WAY_ROUND_NOTES, choose_reading, number_of, read_source
from pages.state.saving import saved
from pages.state.source import Source
from pages.state.uploads import source_of
from pages.state.workspace import Workspace
from pages.texts import Texts, size
from pages.views.common.parts import download
from pages.views.common.widgets import follow, refusals, select, show_problem
from pages.views.instance.doubts import ask_about_blanks, ask_about_lines, ask_way_round
from pages.views.instance.joins import ask_which_orders, joins_panel
from pages.views.instance.sheet import attempt, sheet_view
from planifier import Reading
from planifier.errors import Note
from planifier.examples.built_in import worked_example
from planifier.formats import instance_csv, instance_xlsx
from planifier.formats.template import orders_template

_EXTRAS = ("due", "release", "weights", "families", "setups", "quantities", "copies")
# Notes that only say what was done, and leave nothing to check.
_FACTS = {"left_out", "set_aside", "setups_added", "setup_tables", "route_followed", "clock", "blanks_zero"}
_FACTS |= {
    "skips",
    "alternatives",
    "divided",
    "some_rows",
    "joined",
    "joined_too",
    "join_unused",
    "join_route",
}
# Notes on what the panel of units and dates shows, or asks.
_SETTLED = {"dates", "quantity", "multiplied", "units_dropped"}


def upload(ws: Workspace, t: Texts) -> None:
    st.file_uploader(
        t("source.file"), accept_multiple_files=True, key=_uploader(ws), on_change=_uploaded, args=(ws,)
    )
    if in_view(ws):
        return
    st.caption(t("source.file_help"))
    with st.container(horizontal=True):
        name = t.plain("source.template")
        download(
            t("source.template_excel"), lambda: instance_xlsx(worked_example(), t.language), f"{name}.xlsx"
        )
        download(t("source.template_csv"), lambda: instance_csv(worked_example(), t.language), f"{name}.csv")
        file = t.plain("source.template_orders_name") + ".xlsx"
        download(t("source.template_orders"), lambda: orders_template(t.language), file)


def paste(ws: Workspace, t: Texts) -> None:
    def read(cells: str | None = None) -> None:
        if cells is not None:
            ws.choices["pasted"] = cells
        if cells is None or cells.strip():
            data = ws.choices.get("pasted", "").encode(errors="replace")
            _read(ws, Source(data, t.plain("source.pasted")))
        else:
            ws.problems.pop("source", None)

    box = follow("pasted", ws.choices.get("pasted", ""), read)
    st.text_area(t("source.cells"), placeholder=t.plain("source.cells_example"), height=150, **box)
    st.button(t("source.read"), on_click=read, key="read_pasted", icon=":material/content_paste:")


def understood(ws: Workspace, t: Texts) -> None:
    """What the last file gave, and the question that it leaves."""
    source = in_view(ws)
    if not (
        source and source.refusal and (source.blank or source.is_crowded)
    ):  # that refusal is put as a question
        show_problem("source", "instance.kept")
    if not source:
        return
    if reading := source.reading:
        _say(ws, t, source, reading)
    if source.blank:
        if source.over:  # it was pasted in the editor, which need not refuse it as well
            ws.problems.pop("editor", None)
        ask_about_blanks(ws, t, source.blank)
    if source.is_crowded and source.proposal and source.refusal:
        ask_which_orders(ws, t, source, source.proposal.table, source.refusal)
    if source.proposal and source.proposal.joins:
        joins_panel(ws, t, source, source.proposal.joins)
    if len(source.readings) > 1:
        labels = {
            k: t.plain("source.numbered", number=k + 1, name=each.instance.name, size=_size(each))
            for k, each in enumerate(source.readings)
        }
        which = follow("which", number_of(source), lambda k: attempt(ws, choose_reading, k or 0))
        select(t("source.which", count=len(labels)), labels, which, placeholder=" ")


def cells(ws: Workspace, t: Texts) -> None:
    source = in_view(ws)
    if source and source.proposal and source.proposal.table.grid.rows:
        sheet_view(ws, t, source, source.proposal)


def _say(ws: Workspace, t: Texts, source: Source, reading: Reading) -> None:
    """Each note once: with the summary if it is a fact, and else as the question or a warning."""
    notes = [
        note for note in reading.notes if note.code not in WAY_ROUND_NOTES and _kind(note) not in _SETTLED
    ]
    unsure = {line.reason for line in source.proposal.lines if not line.sure} if source.proposal else set()
    facts = [note for note in notes if _kind(note) in _FACTS and _reason(note) not in unsure]
    doubts = [note for note in notes if note not in facts]
    summary = t("source.understood", size=_size(reading))
    if reading.jobs_in and not source.turned:
        summary += t(f"source.jobs_in_{reading.jobs_in}")
    if extras := [
        Note(f"source.{field}")
        for field in _EXTRAS
        if getattr(reading.instance, field) is not None or field in reading.dates
    ]:
        summary += t("source.with", extras=extras)
    st.success("\n\n".join([summary, *map(t, facts)]), icon=":material/check:")
    if source.turned:
        ask_way_round(ws, t, reading, source.turned)
    elif asked := [note for note in doubts for line in source.doubted[:1] if _reason(note) == line.reason]:
        ask_about_lines(ws, t, source, asked[0])
        doubts.remove(asked[0])
    if doubts:
        st.warning("\n\n".join(map(t, doubts)))


def _kind(note: Note) -> str:
    return note.code.removeprefix("file_")


def _reason(note: Note) -> str:
    reason = note.fields.get("reason")
    return reason.code if isinstance(reason, Note) else note.code


def _size(reading: Reading) -> Note:
    return size(reading.instance.n, reading.instance.m)


def in_view(ws: Workspace) -> Source | None:
    """The last file, for as long as the document comes from it or its refusal stands."""
    source = ws.source
    if source and source.reading:
        return source if source.id == ws.document.origin else None
    return source if source and ws.problems.get("source") == source.refusal else None


def _uploader(ws: Workspace) -> str:
    """Its key. Only another widget forgets the file."""
    return f"upload_{ws.erased}" if ws.erased else "upload"


def _uploaded(ws: Workspace) -> None:
    listed, seen = memory()[_uploader(ws)] or [], ws.choices.get("uploads", ())
    ws.choices["uploads"] = [file.file_id for file in listed]
    new = {file.name: file.getvalue() for file in listed if file.file_id not in seen}
    if data := next(filter(saved.is_workspace, new.values()), None):
        ws.source = None
        with refusals("source"):
            work, settings = saved.reopen(data)
            work.found.unproven = True
            ws.switch(work, settings)
            ws.choices["asked"] = "above" if work.document.questions else None
            ws.tell(Note("saved.opened", count=len(work.found.results)))
    elif source := source_of(new, {file.name for file in listed}, in_view(ws)):
        _read(ws, source)
    elif not (ws.source and ws.source.files.keys() & {file.name for file in listed}):
        ws.problems.pop("source", None)


def _read(ws: Workspace, source: Source) -> None:
    with refusals("source"):
        read_source(ws, source)
