"""All that the pages use of Streamlit's private names. A test says so when one of them moves."""

import gc
from functools import cache
from pathlib import Path
from typing import Any

from streamlit import runtime
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state import SessionState, get_session_state

SWEEP_SECONDS = 30.0


def memory() -> SessionState:
    """`st.session_state` for callbacks. Any use of that one ends the run if a newer click is waiting,
    which would leave the callback half done."""
    return get_session_state()._state


def session_id() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def is_fragment_run() -> bool:
    context = get_script_run_ctx()
    return bool(context and context.fragment_ids_this_run)


def is_connected(session: str) -> bool:
    return not runtime.exists() or runtime.get_instance().is_active_session(session)


@cache
def plotly_script() -> str:
    """The file of Streamlit's that sets `window.Plotly`. Browsers keep it from one visit to the next."""
    return next(Path(runtime.__file__).parents[1].glob("static/static/js/PlotlyChart.*.js")).name


@cache
def screen_polls() -> None:
    """Let a progress bar's poll redraw the bar, and do nothing else.

    Streamlit takes its word for the page and for every widget's value, though it may have crossed a click.
    A poll from the page before undoes a change of page or breaks the new one, with "Bad delta path".
    """
    request_rerun = AppSession.request_rerun

    def screened(self: AppSession, client_state: Any) -> None:
        if client_state and client_state.is_auto_rerun:
            if self._scriptrunner or client_state.page_script_hash != self.page_script_hash:
                return  # the next one is on its way, if the page still has a bar
            client_state.ClearField("widget_states")
        request_rerun(self, client_state)

    AppSession.request_rerun = screened  # type: ignore[method-assign]


@cache
def start_sweeping() -> None:
    """Free each session when its time is up. Streamlit itself would wait for the next visitor."""
    if runtime.exists():
        server = runtime.get_instance()
        server._get_async_objs().eventloop.call_soon_threadsafe(_sweep, server)


def _sweep(server: Any) -> None:
    if server._session_mgr._session_storage._cache.expire():
        gc.collect()  # a session and its callbacks refer to each other
    server._get_async_objs().eventloop.call_later(SWEEP_SECONDS, _sweep, server)
