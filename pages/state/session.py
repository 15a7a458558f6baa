"""The visitor's workspace, and how it follows them from one connection to the next."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any
from weakref import WeakValueDictionary, ref

import streamlit as st

from pages.state.internals import is_connected, memory, screen_polls, session_id, start_sweeping
from pages.state.saving import link, tab
from pages.state.workspace import Workspace
from pages.tasks.background import Step, Task
from pages.texts import LANGUAGES, Texts
from pages.texts.region import csv_dialect
from planifier import InputError
from planifier.clock.units import Clock

# By token, for as long as Streamlit keeps the session: a refreshed tab gets its running work back too.
_WORKSPACES: WeakValueDictionary[str, Workspace] = WeakValueDictionary()
_CLOCK: ContextVar[Clock | None] = ContextVar("clock", default=None)


def workspace() -> Workspace:
    if "workspace" not in memory():
        _enter(_open_workspace())
    return memory()["workspace"]


def texts() -> Texts:
    return Texts(workspace().language, _CLOCK.get() or workspace().instance.clock)


@contextmanager
def told_by(clock: Clock) -> Iterator[Texts]:
    """For a part of a page that is about a shop with other working hours."""
    token = _CLOCK.set(clock)
    try:
        yield texts()
    finally:
        _CLOCK.reset(token)


def dialect() -> str:
    """The kind of CSV that this visitor's spreadsheet opens."""
    return csv_dialect(st.context.locale, workspace().language)


def start_task(steps: Sequence[Step]) -> Task:
    """Background work that ends by itself once this visitor has left."""
    visitor = ref(workspace())  # weak, or the task would keep the workspace alive

    def is_present() -> bool:
        ws = visitor()
        return ws is not None and is_connected(ws.session)

    return Task(steps, is_present)


def resume(kept: dict[str, Any]) -> None:
    """Carry on with what the tab kept. A link that was just opened comes on top, where Undo reaches both."""
    fresh, old = workspace(), _WORKSPACES.get(kept["token"])
    if fresh.resumed == kept["token"]:  # it was offered twice
        return
    if old is None or (kept["arrival"] != "same_page" and is_connected(old.session)):  # a duplicated tab
        old = tab.restore(kept)
        old.language = fresh.language if "gone" in kept else old.language
    address = set(memory().query_params)
    asked = address if kept["arrival"] == "navigate" else set()
    if link.PARAMETER in asked or (link.PARAMETER in address and "gone" in kept):
        old.switch(fresh.work, fresh.settings)
        old.problems, old.opened = fresh.problems, fresh.opened
    else:
        fresh.found.stop()
    if "lang" in asked:
        old.language = fresh.language
    old.resumed = kept["token"]
    _enter(old)


def forget() -> None:
    """Start afresh, for the next person at this computer."""
    old = workspace()
    old.found.stop()
    if old.study:
        old.study.task.stop()
    _WORKSPACES.pop(old.token, None)
    _enter(Workspace(old.language, resumed=old.token, erased=old.erased + 1))


def _enter(ws: Workspace) -> None:
    start_sweeping()
    screen_polls()
    ws.session = session_id()
    memory()["workspace"] = _WORKSPACES[ws.token] = ws


def _open_workspace() -> Workspace:
    asked = st.query_params.get("lang") or (st.context.locale or "")[:2].lower()
    ws = Workspace(asked if asked in LANGUAGES else "en")
    if link.PARAMETER in st.query_params:
        try:
            ws.work, ws.settings = link.unpack_work(st.query_params[link.PARAMETER])
            ws.opened, ws.found.unproven = (ws.document, ws.settings), bool(ws.found.results)
        except InputError as error:
            ws.problems["link"] = error.note
    return ws
