"""The frame of a report: one HTML file with its charts and scripts inside, to read offline or print."""

import math
from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from pages.charts.style import Figure, toolbar
from pages.documents.tables import TABLE_STYLE, Table, table_html
from pages.texts import Texts
from planifier.errors import Note

_STRIP_COLUMNS = 10
_STYLE = TABLE_STYLE + (Path(__file__).parent / "assets" / "report.css").read_text("utf-8")


def document(t: Texts, title: Note, body: Iterable[str], style: str = "") -> bytes:
    words, content = escape(t.plain(title)), "".join(body)
    scripts = f"<script>{get_plotlyjs()}</script>" if "<figure" in content else ""  # several megabytes
    return (
        f'<!doctype html><html lang="{t.language}"><head><meta charset="utf-8"><title>{words}</title>'
        f'<meta name="viewport" content="width=740"><link rel="icon" href="data:,">'
        f"<style>{_STYLE}{style}</style>{scripts}</head>"
        f"<body><main><h1>{words}</h1>{content}</main></body></html>"
    ).encode()


def heading_html(t: Texts, what: str | Note, level: int = 2, /, **fields: object) -> str:
    return f"<h{level}>{escape(t.plain(what, **fields))}</h{level}>"


def note_html(t: Texts, what: str | Note) -> str:
    return f'<p class="note">{escape(t.plain(what))}</p>'


def figure_html(t: Texts, figure: Figure) -> str:
    on_paper = go.Figure(figure).update_layout(template="plotly_white")
    return (
        f"<figure>{on_paper.to_html(toolbar(t, 'chart'), full_html=False, include_plotlyjs=False)}</figure>"
    )


def in_strips(t: Texts, table: Table, columns: int = _STRIP_COLUMNS) -> Iterator[str]:
    """A wide table as several that fit the paper, each with the leading columns."""
    lead = len(table.kinds)
    others = max(len(table.header) - lead, 1)
    width = math.ceil(others / math.ceil(others / columns))
    for at in range(lead, lead + others, width):
        header, *rows = ([*row[:lead], *row[at : at + width]] for row in (table.header, *table.rows))
        yield table_html(t, Table(header, rows, table.kinds, table.styles))
