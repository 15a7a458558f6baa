"""The visitor's workspace, as Streamlit's session holds it."""

from collections.abc import Sequence

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from pages.state import link
from pages.state.workspace import Work, Workspace
from pages.tasks.background import Step, Task
from pages.texts import LANGUAGES, Texts
from planifier import InputError


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state.workspace = _open_workspace()
    return st.session_state.workspace


def texts() -> Texts:
    return Texts(workspace().language)


def start_task(steps: Sequence[Step]) -> Task:
    """Background work that ends by itself once this visitor has left."""
    context = get_script_run_ctx()
    if not (context and runtime.exists()):
        return Task(steps)
    server, session = runtime.get_instance(), context.session_id
    return Task(steps, lambda: server.is_active_session(session))


def _open_workspace() -> Workspace:
    asked = st.query_params.get("lang") or (st.context.locale or "")[:2].lower()
    ws = Workspace(asked if asked in LANGUAGES else "en")
    if link.PARAMETER in st.query_params:
        try:
            instance, ws.settings = link.unpack(st.query_params[link.PARAMETER])
            ws.work = Work(instance)
        except InputError as error:
            ws.problems["link"] = error.note
    return ws
