"""The dashboard under Streamlit's AppTest."""

import html
import json
import re
from pathlib import Path

import plotly.graph_objects as go
from streamlit.testing.v1 import AppTest

from pages.state.document import Document
from pages.state.editor.editing import edit
from pages.state.settings import Settings
from pages.state.workspace import Work, Workspace
from pages.texts import Texts

SCRIPT = str(Path(__file__).parents[2] / "streamlit_app.py")


def work_on(instance, results=None, **said):
    work = Work.on(Document(instance, **said))
    work.found.results.update(results or {})
    return work


class App:
    def __init__(self, page="instance", instance=None, language="en", query=None, **settings):
        self.at = AppTest.from_file(SCRIPT, default_timeout=60)
        if query is None:
            self.at.session_state["workspace"] = Workspace(language, settings=Settings(**settings))
            if instance is not None:
                self.ws.work = work_on(instance)
        else:
            self.at.query_params.update(query)
        self.run()
        if page != "instance":
            self.go(page)

    @property
    def ws(self):
        return self.at.session_state["workspace"]

    def run(self):
        self.at.run()
        assert not self.at.exception
        return self

    def go(self, page):
        self.at.switch_page(f"pages/{page}.py")
        return self.run()

    def click(self, key):
        self.at.button(key).click()
        return self.run()

    def widget(self, name):
        return next(
            node for node in self.at.main if getattr(node, "key", None) == f"{name}_{self.ws.language}"
        )

    def set(self, name, value):
        self.widget(name).set_value(value)
        return self.run()

    def edit(self, kind, row, column, **more):
        """An action of the grid, which itself runs in a browser only."""
        edit(
            self.ws,
            Texts(self.ws.language, self.ws.instance.clock),
            {"kind": kind, "row": row, "column": column, **more},
        )
        return self.run()

    def upload(self, name, data):
        self.at.file_uploader("upload").set_value((name, data, "application/octet-stream"))
        return self.run()

    def finish(self):
        """Wait for all background work, and for any that its answers start."""
        while tasks := [task for task in self._tasks() if task and task.current]:
            for task in tasks:
                task.wait(60)
            self.run()
        return self.run()

    def _tasks(self):
        found, study = self.ws.found, self.ws.study
        return [found.run, study and study.task, *(answer.task for answer in found.answers.values())]

    def sent_to(self, script):
        nodes = [node.proto for node in self.at.get("bidi_component")]
        return [json.loads(each.json) for each in nodes if each.component_name == f"planifier_{script}"]

    @property
    def text(self):
        """All that the page says, with a | between the cells of tables."""
        bodies = [node.proto.body for node in self.at.get("html") if not node.proto.body.startswith("<style")]
        bodies += [each["html"] for each in self.sent_to("table")]
        marked = re.sub(r"</(td|th|p)>|<small", r" | \g<0>", " ".join(bodies))
        kinds = ("markdown", "caption", "header", "error", "warning", "info", "success")
        others = [re.sub(r"` | `", "", node.value) for kind in kinds for node in getattr(self.at, kind)]
        return " ".join(" ".join([html.unescape(re.sub("<[^>]+>", "", marked)), *others]).split())

    @property
    def charts(self):
        """Each chart, after plotly's validation, which the pages skip for speed."""
        specs = [json.loads(each["figure"]) for each in self.sent_to("chart")]
        return [go.Figure(spec["data"], spec["layout"]) for spec in specs]
