"""Small pieces that every page draws."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any
from urllib.parse import urlsplit

import streamlit as st
from plotly.io.json import to_json_plotly

from pages.charts.gantt import MAX_BARS, gantt, needs_overview
from pages.charts.gantt_layout import JobKey, Panel, job_key
from pages.charts.style import Figure, toolbar
from pages.documents.job_key import key_html
from pages.documents.tables import Table, answer_html, table_html
from pages.state.document import Document
from pages.state.internals import plotly_script
from pages.state.session import texts, workspace
from pages.tasks.calls import in_worker
from pages.texts.wording import abbreviations
from pages.views.common.browser import script
from pages.views.common.widgets import kept, select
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
_FEW_CELLS = 120
_WINDOW_JOBS = 12  # few enough to read the names on the bars


def answer(*sentences: Note) -> None:
    st.html(answer_html(texts(), sentences))


def heading(key: str, help_key: str | None = None, **fields: object) -> None:
    t = texts()
    st.header(t(key, **fields), anchor=False)
    if help_key:
        st.caption(t(help_key, **fields))


def glossary(methods: Iterable[str]) -> None:
    if notes := abbreviations(methods):
        st.caption(" · ".join(map(texts(), notes)))


def table(content: Table) -> None:
    st.html(table_html(texts(), content))


def long_table(content: Table, key: str) -> None:
    """One that often lies off the screen, where the browser leaves it for later."""
    if len(content.rows) * len(content.header) <= _FEW_CELLS:
        table(content)
    else:
        script("table", {"html": table_html(texts(), content)}, key)


def show_faults(document: Document) -> None:
    """The cells of the editor that cannot be read."""
    if faults := list(document.faults.values()):
        t, more = texts(), len(faults) - _FAULTS_NAMED
        notes = faults[:_FAULTS_NAMED] + [Note("editor.more_faults", count=more)] * (more > 0)
        st.error("  \n".join(map(t, notes)), icon=":material/error:")


def chart(
    figure: Figure, key: str, on_click: Callable[[dict[str, Any]], None] | None = None, zoom: bool = False
) -> None:
    """`on_click` gets the point that was clicked."""
    t = texts()
    data = {
        "figure": to_json_plotly(figure),
        "toolbar": toolbar(t, file_name(f"-{key}"), zoom),
        "enlarge": t.plain("chart_view.enlarge"),
        "clickable": bool(on_click),
        "library": plotly_script(),
    }
    script("chart", data, key, figure["layout"]["height"], **({"point": on_click} if on_click else {}))


def window(name: str, count: int, width: int, label: str = "parts.window") -> range:
    """A stretch of at most `width` out of `count` things, chosen with a slider if they do not all fit."""
    if count <= width:
        return range(count)
    starts = range(1, count - width + 2)
    home = workspace().view.choices
    first = st.slider(texts()(label, width=width), 1, starts[-1], **kept(name, 1, starts, home))
    return range(first - 1, first - 1 + width)


def gantt_chart(
    panels: Sequence[Panel], key: str, listed: JobKey | None = None, **look: Any
) -> dict[str, Any]:
    """The Gantt chart with its key, and for a long sequence a close-up and a search. Gives the view.

    `listed` is its key, if the page shows that already.
    """
    t, shops, home = texts(), [panel.schedule.instance for panel in panels], workspace().view.choices
    jobs, positions, legend = min(shop.n for shop in shops), None, listed or job_key(panels)
    with st.container(horizontal=True, vertical_alignment="center"):
        if jobs > _WINDOW_JOBS:
            found = kept(f"{key}_lit", None, legend.labels, home)
            names = {
                name: name if label in name else f"{label} · {name}" for name, label in legend.labels.items()
            }
            shape = {"placeholder": t.plain("parts.find"), "label_visibility": "collapsed", "width": 340}
            look["lit"] = select(t("parts.find"), names, found, **shape)
        long = jobs > 2 * _WINDOW_JOBS or needs_overview(panels)
        close = long and st.toggle(t("parts.close_up"), **kept(f"{key}_close", False, home=home))
    with st.container():
        if close:
            width = min(_WINDOW_JOBS, MAX_BARS // sum(shop.m for shop in shops))
            shown = window(f"{key}_window", max(shop.n for shop in shops), width)
            positions = slice(min(shown.start, jobs - 1), shown.stop)
        elif needs_overview(panels):
            st.caption(t("parts.overview"))
        if look.get("critical") and panels[0].schedule.critical_path() is None:
            st.caption(t("rules.no_slack"))
    look.setdefault("objective", workspace().settings.objective)
    chart(gantt(t, panels, window=positions, key=legend, **look), key, zoom=True)
    is_abridged = any(name != label for name, label in legend.labels.items())
    if is_abridged and not listed and (close or not needs_overview(panels)):
        shown_jobs = (name for panel in panels for name in panel.schedule.job_names[positions or slice(None)])
        if entries := key_html(t, legend, shown_jobs):
            st.html(entries)
    return {name: look[name] for name in ("by_job", "critical", "lit") if name in look}


def download(label: str, build: Callable[[], bytes], ending: str, heavy: bool = False) -> None:
    """A file that is built only when it is asked for. `build` cannot see the session.

    A `heavy` one is built in a worker, where it holds up nobody's page, so it has to be picklable.
    """
    build = partial(in_worker, build) if heavy else build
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
