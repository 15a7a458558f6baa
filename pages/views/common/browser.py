"""The scripts that run in the browser: charts, dragging, the editor, the tab's memory and careful clicks."""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from pages.state.internals import memory
from pages.state.saving import link, study_link, tab
from pages.state.session import resume
from pages.state.workspace import Workspace

ASSETS = Path(__file__).parents[1] / "assets"


def _source(name: str) -> str:
    """A script is one module, which may be written in parts: `drag.js`, `drag_list.js`, ..."""
    files = [ASSETS / f"{name}.js", *sorted(ASSETS.glob(f"{name}_*.js"))]
    return "\n".join(file.read_text("utf-8") for file in files)


_COMPONENTS = {
    name: st.components.v2.component(f"planifier_{name}", js=_source(name), isolate_styles=False)
    for name in ("chart", "clicks", "drag", "grid", "places", "sheet", "tab", "table")
}


def script(
    name: str, data: object, key: str = "", height: int | None = None, **listeners: Callable[[Any], None]
) -> None:
    """Hand data to a script. Each listener gets the messages that the script sends under its name."""
    key = key or name

    def deliver(event: str) -> None:
        # Streamlit drops a message that comes with a change of page. The tab and the grid repeat theirs.
        if key in memory() and (message := memory()[key].get(event)):
            listeners[event](message)

    callbacks: dict[str, Any] = {f"on_{event}_change": partial(deliver, event) for event in listeners}
    _COMPONENTS[name](key=key, data=data, height=height or "content", **callbacks)


def page_scripts(ws: Workspace) -> None:
    stale = [link.PARAMETER] * (ws.opened != (link.shared(ws.document), ws.settings))
    stale += ["lang"] * (st.query_params.get("lang") != ws.language)
    stale += [study_link.PARAMETER]  # by now the controls hold it
    facts = {"token": ws.token, "took": ws.resumed, "language": ws.language, "stale": stale}
    with st.container(key="scripts"):
        script("tab", facts | tab.snapshot(ws), kept=resume)
        script("clicks", {"drawn": time.time()})
