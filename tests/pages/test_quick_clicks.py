"""Actions that cross on their way to the server. A browser meets these by chance; here they are made to."""

import json
import threading

import pytest
from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx
from streamlit.runtime.state import SessionState

from pages.tasks.background import Step, Task
from tests.pages.app import App


@pytest.fixture
def hurried(monkeypatch):
    """Another click arrives just as the callbacks of each one begin."""
    call_back = SessionState._call_callbacks

    def interrupted(state, **more):
        context = get_script_run_ctx()
        context.script_requests.request_rerun(RerunData(page_script_hash=context.page_script_hash))
        call_back(state, **more)

    monkeypatch.setattr(SessionState, "_call_callbacks", interrupted)


def test_typed_cells_outlast_the_next_click(hurried):
    app = App()
    grid = next(node.proto.id for node in app.at.get("bidi_component") if node.proto.id.endswith("-editor"))
    cells = [{"kind": "type", "row": k, "column": 1, "text": f"9{k}", "number": k + 1} for k in range(2)]
    message = [{"event": "actions", "value": {"grid": "g", "actions": cells}}]
    states = app.at._tree.get_widget_states()
    states.widgets.add(id=_make_trigger_id(grid, "events"), json_trigger_value=json.dumps(message))
    app.at._run(states)
    assert app.ws.instance.ticks[:, 0].tolist() == [90, 91, 7, 1, 11]


def test_a_file_a_button_and_a_switch_outlast_the_next_click(hurried):
    app = App().upload("two.csv", b"Job,M1,M2\nA,4,6\nB,7,2").click("add_job").set("language", "es")
    assert app.ws.instance.ticks.tolist()[:2] == [[4, 6], [7, 2]]
    assert len(app.ws.instance.jobs) == 3 and app.ws.language == "es"


def test_a_choice_that_a_progress_bars_poll_brings_first_counts_when_its_own_click_arrives():
    app, over = App("run"), threading.Event()
    app.ws.work.begin(Task([Step("fifo", lambda **_: over.wait(60) and None, "instant")]))
    states = app.run().widget("language").set_value("es").root.get_widget_states()
    (bar,) = app.at._fragment_storage._fragments
    app.at._run(states, fragment_id=bar)
    after_poll = app.ws.language
    app.at._run(states)
    over.set()
    assert (after_poll, app.ws.language) == ("en", "es")
