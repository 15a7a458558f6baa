"""Loading a file or pasted cells, and saying how they were understood."""

from dataclasses import replace
from pathlib import PurePath
from typing import Any

import streamlit as st

from pages.state import saved
from pages.state.sources import read_source
from pages.state.workspace import Source, Workspace
from pages.texts import Texts, size
from pages.views.parts import download
from pages.views.widgets import follow, refusals, select
from planifier import Reading
from planifier.errors import Note
from planifier.examples import worked_example
from planifier.formats import instance_csv, instance_xlsx


def upload(ws: Workspace, t: Texts) -> None:
    st.file_uploader(t("source.file"), key="upload", on_change=_uploaded, args=(ws,))
    if _current(ws):
        return
    st.caption(t("source.file_help"))
    with st.container(horizontal=True):
        name = t.plain("source.template")
        download(
            t("source.template_excel"), lambda: instance_xlsx(worked_example(), t.language), f"{name}.xlsx"
        )
        download(t("source.template_csv"), lambda: instance_csv(worked_example(), t.language), f"{name}.csv")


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
    """What the last file gave, with the switches to read it another way."""
    source, reading = ws.source, _current(ws)
    if reading:
        _summary(t, reading)
    # A blank cell refuses the file, or just one sheet of it.
    reasons = [
        ws.problems.get("source"),
        *(note.fields.get("reason") for note in (reading.notes if reading else ())),
    ]
    if source and any(isinstance(reason, Note) and reason.code == "time_blank" for reason in reasons):
        st.button(
            t("source.blanks"), on_click=_read, args=(ws, replace(source, blanks_as_zero=True)), key="blanks"
        )
    if source and reading:
        _switches(ws, t, source, reading)


def _summary(t: Texts, reading: Reading) -> None:
    summary = t("source.understood", size=size(reading.instance.n, reading.instance.m))
    if reading.jobs_in:
        summary += t(f"source.jobs_in_{reading.jobs_in}")
    if reading.left_out:
        summary += t("source.left_out", parts=reading.left_out)
    st.success(summary, icon=":material/check:")
    if notes := [t(note) for note in reading.notes if note.code != "file_left_out"]:
        st.warning("\n\n".join(notes))


def _current(ws: Workspace) -> Reading | None:
    """How the instance was read, for as long as it is unedited."""
    reading = ws.source.readings[ws.source.number] if ws.source and ws.source.readings else None
    return reading if reading and reading.instance == ws.instance else None


def _switches(ws: Workspace, t: Texts, source: Source, reading: Reading) -> None:
    def reread(**change: Any) -> None:
        _read(ws, replace(source, **change))

    if len(source.readings) > 1:
        labels = [
            t.plain(
                "source.numbered",
                number=k,
                name=each.instance.name,
                size=size(each.instance.n, each.instance.m),
            )
            for k, each in enumerate(source.readings, 1)
        ]
        which = follow(
            "which", source.number, lambda number: reread(number=number, machines=None, jobs_in=None)
        )
        select(t("source.which", count=len(labels)), dict(enumerate(labels)), which)
    if reading.jobs_in:
        swap = follow(
            "swap",
            reading.jobs_in == "columns",
            lambda on: reread(jobs_in="columns" if on else "rows", machines=None),
        )
        st.toggle(t("source.swap"), **swap)
    if len(reading.columns) > 1:
        with st.expander(t("source.choose_machines")):
            chosen = follow(
                "columns",
                list(reading.chosen),
                lambda labels: reread(machines=tuple(labels) or None),
                by="default",
            )
            options: dict[str, Any] = {
                "placeholder": " ",
                "select_all": False,
                "label_visibility": "collapsed",
            }
            st.multiselect(t("source.choose_machines"), reading.columns, wrap=True, **options, **chosen)


def _uploaded(ws: Workspace) -> None:
    file = st.session_state.upload
    if file is None:
        ws.problems.pop("source", None)
    elif saved.is_workspace(data := file.getvalue()):
        ws.source = None
        with refusals("source"):
            work, settings = saved.reopen(data)
            work.unproven = True
            ws.switch(work, settings)
            ws.news.append(Note("saved.opened", count=len(work.results)))
    else:
        _read(ws, Source(data, PurePath(file.name).stem))


def _read(ws: Workspace, source: Source) -> None:
    with refusals("source"):
        read_source(ws, source)
