"""Streamlit's private names. When one of these fails after an upgrade, mend pages/state/internals.py."""

import ast
import asyncio
import inspect
import weakref
from pathlib import Path
from types import SimpleNamespace

from streamlit.runtime import Runtime
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.memory_session_storage import MemorySessionStorage
from streamlit.runtime.scriptrunner import ScriptRunContext
from streamlit.runtime.state import SessionState
from streamlit.runtime.websocket_session_manager import WebsocketSessionManager

from pages.state import internals
from tests.pages.app import App

PAGES = Path(internals.__file__).parents[1]


def test_the_private_names_are_where_we_expect_them():
    assert isinstance(internals.memory(), SessionState), "SafeSessionState._state has moved"
    assert {"session_id", "fragment_ids_this_run"} <= set(ScriptRunContext.__annotations__)
    assert hasattr(Runtime, "_get_async_objs") and hasattr(Runtime, "is_active_session")
    assert "self._session_mgr" in inspect.getsource(Runtime.__init__)
    assert "self._session_storage" in inspect.getsource(WebsocketSessionManager.__init__)
    assert "self._scriptrunner" in inspect.getsource(AppSession.__init__)
    assert hasattr(AppSession, "page_script_hash") and hasattr(AppSession, "request_rerun")
    scripts = Path(inspect.getfile(Runtime)).parents[1] / "static/static/js"
    assert b"window.Plotly=" in (scripts / internals.plotly_script()).read_bytes()


def test_no_other_module_reaches_into_streamlit():
    def reaches(path):
        nodes = ast.walk(ast.parse(path.read_text("utf-8")))
        return any(isinstance(node, ast.ImportFrom) and node.module.startswith("streamlit") for node in nodes)

    assert [path.name for path in PAGES.rglob("*.py") if reaches(path)] == ["internals.py"]


def test_an_expired_session_is_freed_with_no_visit(monkeypatch):
    class Session:
        id = "gone"

    async def wait_for_sweeps():
        loop, storage, session = asyncio.get_running_loop(), MemorySessionStorage(ttl_seconds=0.05), Session()
        session.callback, freed = session, asyncio.Event()
        storage.save(SimpleNamespace(session=session))
        weakref.finalize(session, freed.set)
        del session
        manager = SimpleNamespace(_session_storage=storage)
        internals._sweep(
            SimpleNamespace(_session_mgr=manager, _get_async_objs=lambda: SimpleNamespace(eventloop=loop))
        )
        return await asyncio.wait_for(freed.wait(), 60)

    monkeypatch.setattr(internals, "SWEEP_SECONDS", 0.01)
    assert asyncio.run(wait_for_sweeps())


def test_erasing_the_work_takes_the_files_name_with_it():
    app = App().upload("secret.csv", b"Job,M1,M2\nA,1,2\nB,3,1").click("forget")
    assert "secret" not in app.text and [box.value for box in app.at.file_uploader] == [[]]
