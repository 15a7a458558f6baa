"""Small pieces that every page draws."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import Any
from urllib.parse import urlsplit

import plotly.graph_objects as go
import streamlit as st

from pages.charts.gantt import MAX_BARS, gantt, needs_overview
from pages.charts.gantt_marks import Panel
from pages.charts.style import toolbar
from pages.documents.tables import Table, answer_html, table_html
from pages.state.session import texts, workspace
from pages.state.workspace import Work
from pages.texts.wording import abbreviations
from pages.views.widgets import kept
from planifier.errors import Note

PAGES = ("instance", "run", "results", "what_if", "steps", "study")  # each is a file name and an address

_MEDIA_TYPES = {
    "csv": "text/csv",
    "html": "text/html",
    "json": "application/json",
    "txt": "text/plain",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_FAULTS_NAMED = 2
_WINDOW_JOBS = 12  # few enough to read the names on the bars


def answer(*sentences: Note) -> None:
    st.html(answer_html(texts(), sentences))


def heading(key: str, help_key: str | None = None, **fields: object) -> None:
    t = texts()
    st.subheader(t(key, **fields), anchor=False)
    if help_key:
        st.caption(t(help_key, **fields))


def glossary(methods: Iterable[str]) -> None:
    if notes := abbreviations(methods):
        st.caption(" · ".join(map(texts(), notes)))


def table(content: Table) -> None:
    st.html(table_html(texts(), content))


def show_faults(work: Work) -> None:
    """The cells of the editor that cannot be read."""
    if faults := work.faults:
        t, more = texts(), len(faults) - _FAULTS_NAMED
        notes = faults[:_FAULTS_NAMED] + [Note("editor.more_faults", count=more)] * (more > 0)
        st.error("  \n".join(map(t, notes)), icon=":material/error:")


def chart(figure: go.Figure, key: str, on_click: Callable[[dict[str, Any]], None] | None = None) -> None:
    """`on_click` gets the point that was clicked."""

    def clicked() -> None:
        if on_click and (points := st.session_state[key].selection.points):
            on_click(points[0])

    options: dict[str, Any] = {"on_select": clicked, "selection_mode": "points"} if on_click else {}
    st.plotly_chart(figure, key=key, config=toolbar(texts(), file_name(f"-{key}")), **options)


def window(name: str, count: int, width: int, label: str = "parts.window") -> range:
    """A stretch of at most `width` out of `count` things, chosen with a slider if they do not all fit."""
    if count <= width:
        return range(count)
    starts = range(1, count - width + 2)
    home = workspace().work.choices
    first = st.slider(texts()(label, width=width), 1, starts[-1], **kept(name, 1, starts, home))
    return range(first - 1, first - 1 + width)


def gantt_chart(
    panels: Sequence[Panel], key: str, on_click: Callable[[dict[str, Any]], None] | None = None, **look: Any
) -> None:
    """The Gantt chart, and for a long sequence a close-up of any part of it."""
    t, shops = texts(), [panel.schedule.instance for panel in panels]
    jobs, positions = min(shop.n for shop in shops), None
    if jobs > 2 * _WINDOW_JOBS or needs_overview(panels):
        if st.toggle(t("parts.close_up"), **kept(f"{key}_close", False, home=workspace().work.choices)):
            width = min(_WINDOW_JOBS, MAX_BARS // sum(shop.m for shop in shops))
            shown = window(f"{key}_window", max(shop.n for shop in shops), width)
            positions = slice(min(shown.start, jobs - 1), shown.stop)
        elif needs_overview(panels):
            st.caption(t("parts.overview"))
    look.setdefault("objective", workspace().settings.objective)
    chart(gantt(t, panels, window=positions, **look), key, on_click)


def download(label: str, build: Callable[[], bytes], ending: str) -> None:
    """A file that is built only when it is asked for. `build` cannot see the session."""
    media_type = _MEDIA_TYPES[ending.rpartition(".")[2]]
    name = file_name(ending) if ending[0] in "-." else ending
    st.download_button(
        label, build, name, media_type, on_click="ignore", icon=":material/download:", key=ending
    )


def file_name(ending: str) -> str:
    letters = unicodedata.normalize("NFKD", workspace().instance.name).encode("ascii", "ignore").decode()
    return (re.sub(r"\W+", "-", letters)[:50].strip("-") or "planifier") + ending


def show_link(words: str, page: str, query: str) -> None:
    """A link to a page of this server, to copy."""
    t, url = texts(), urlsplit(st.context.url or "")
    root, _, last = url.path.rstrip("/").rpartition("/")
    path = root if last in PAGES else url.path.rstrip("/")
    st.markdown(t(words))
    st.code(url._replace(path=f"{path}/{page}", query=query).geturl(), language=None)
    if url.hostname in ("localhost", "127.0.0.1"):
        st.caption(t("share.local"))


def next_page(page: str) -> None:
    with st.container(key="next_page", width="content"):
        label = texts()(f"next.{page}")
        st.page_link(f"pages/{page}.py", label=label, icon=":material/arrow_forward:", icon_position="right")
