"""Actions that cross on their way to the server. A browser meets these by chance; here they are made to."""

import json
import threading

import pytest
from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx
from streamlit.runtime.state import SessionState

import planifier as pf
from pages.state.saving import tab
from pages.state.workspace import Workspace
from pages.tasks.background import Step, Task
from tests.pages.app import App, work_on


@pytest.fixture
def hurried(monkeypatch):
    """Another click arrives just as the callbacks of each one begin."""
    call_back = SessionState._call_callbacks

    def interrupted(state, **more):
        context = get_script_run_ctx()
        context.script_requests.request_rerun(RerunData(page_script_hash=context.page_script_hash))
        call_back(state, **more)

    monkeypatch.setattr(SessionState, "_call_callbacks", interrupted)


def send(app, script, event, value):
    """A message from one of the browser's scripts."""
    sender = next(node.proto.id for node in app.at.get("bidi_component") if node.proto.id.endswith(script))
    states, message = app.at._tree.get_widget_states(), json.dumps([{"event": event, "value": value}])
    states.widgets.add(id=_make_trigger_id(sender, "events"), json_trigger_value=message)
    assert not app.at._run(states).exception


def test_typed_cells_outlast_the_next_click(hurried):
    app = App()
    cells = [{"kind": "type", "row": k, "column": 1, "text": f"9{k}", "number": k + 1} for k in range(2)]
    send(app, "editor", "actions", {"grid": "g", "actions": cells})
    assert app.ws.instance.ticks[:, 0].tolist() == [90, 91, 7, 1, 11]


def test_a_file_a_button_and_a_switch_outlast_the_next_click(hurried):
    app = App().upload("two.csv", b"Job,M1,M2\nA,4,6\nB,7,2").click("add_job").set("language", "es")
    assert app.ws.instance.ticks.tolist()[:2] == [[4, 6], [7, 2]]
    assert len(app.ws.instance.jobs) == 3 and app.ws.language == "es"


def test_the_tabs_work_comes_back_though_it_is_first_offered_with_a_change_of_page():
    app, shop = App(), pf.generate(7, 3)
    kept = tab.snapshot(Workspace(work=work_on(shop))) | {"token": "earlier", "arrival": "same_page"}
    app.at.switch_page("pages/results.py")
    send(app, "tab", "kept", kept)
    send(app, "tab", "kept", kept)
    assert app.ws.instance == shop


def test_a_choice_that_a_fragments_run_brings_first_counts_when_its_own_click_arrives():
    app, over = App("run"), threading.Event()
    app.ws.found.begin(Task([Step("fifo", lambda **_: over.wait(60) and None, "instant")]))
    states = app.run().widget("language").set_value("es").root.get_widget_states()
    (bar,) = app.at._fragment_storage._fragments
    app.at._run(states, fragment_id=bar)
    after_fragment = app.ws.language
    app.at._run(states)
    over.set()
    assert (after_fragment, app.ws.language) == ("en", "es")
