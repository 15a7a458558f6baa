"""The one look of all charts. Colours are mid-tones that read on light and on dark."""

import re
from collections.abc import Sequence
from html import escape, unescape
from typing import Any

from pages.texts import Texts

Trace = dict[str, Any]
# Its "data" and "layout". Plotly's own class would take a third of a page's time; the tests validate with it.
Figure = dict[str, Any]

# Paul Tol's "light" scheme: safe for colour-blind readers, and made to carry dark labels.
# Its second green is a lavender here, as the two were hard to tell apart.
JOB_COLOURS = (
    "#77AADD",
    "#EE8866",
    "#EEDD88",
    "#44BB99",
    "#FFAABB",
    "#99DDFF",
    "#AAAA00",
    "#BBBBBB",
    "#CBAAEE",
)
# Lines differ by marker too. After Okabe and Ito's colour-blind-safe set.
LINE_COLOURS = ("#2B8CCB", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9", "#8A979D")
MARKERS = ("circle", "square", "diamond", "triangle-up", "x", "star", "triangle-down", "cross", "hexagon")
GOOD, BAD, ACCENT, GREY, INK = "#2B8CCB", "#E0701A", "#1592A6", "#8A979D", "#14222A"
ALARM = "#E5484D"
CLEAR = "rgba(0,0,0,0)"
SHADES = [[0, "#EDF7F8"], [1, "#2BA3B5"]]  # all light enough for dark numbers
DEEP_SHADES = [[0, "#EDF7F8"], [0.4, "#4FB4C2"], [1, "#0A5F70"]]
EXACT = ".12~g"  # a number format that shows every real decimal and no binary noise

_TAG, _NARROW, _TITLE_PIXELS = re.compile("<.*?>"), " .,:iíjlftr", 26

_TOOLBAR_WORDS = {
    "Download plot as a PNG": "png",
    "Download plot as a png": "png",
    "Zoom": "zoom",
    "Pan": "pan",
    "Reset axes": "reset",
    "Double-click to zoom back out": "zoom_back",
    "Taking snapshot - this may take a few seconds": "saving",
    "Snapshot succeeded": "saved",
}


def text(t: Texts, value: object, most: int | None = None) -> str:
    """A name, note or number as chart text. Plotly reads tags, so this is where they are escaped."""
    plain = t.show(value)
    if most and len(plain) > most:  # the end of a name is often what tells it from its neighbours
        plain = f"{plain[: most - most // 3 - 1].rstrip()}…{plain[-(most // 3) :].lstrip()}"
    return escape(plain, quote=False)


def axis(title: str = "", **more: Any) -> Trace:
    titled = {"title": {"text": title, "standoff": 14}} if title else {}
    return {"automargin": True, "zeroline": False, "exponentformat": "none", "ticks": "", **titled, **more}


def name_axis(t: Texts, names: Sequence[object], most: int = 30, title: str = "", **more: Any) -> Trace:
    """Names at 0, 1, 2, ..., at most `most` of them. On a numeric axis, `10` or `2024-01` is only a label."""
    places = range(0, len(names), -(-len(names) // most))
    labels = [text(t, names[place], 22) for place in places]
    return axis(title, tickmode="array", tickvals=list(places), ticktext=labels, showgrid=False, **more)


def downwards(count: float) -> list[float]:
    """The range of an axis of rows, the first at the top."""
    return [count - 0.5, -0.5]


def rule(along: str, at: float, **line: Any) -> Trace:
    """A reference line across the chart, at a value of the axis "x" or "y"."""
    across = "y" if along == "x" else "x"
    ends = {f"{along}0": at, f"{along}1": at, f"{across}0": 0, f"{across}1": 1, f"{across}ref": "paper"}
    return {"type": "line", "line": {"color": GREY, "width": 1.5, **line}, **ends}


def series(number: int) -> Trace:
    """The colour and marker of one line among several."""
    colour = LINE_COLOURS[number % len(LINE_COLOURS)]
    return {
        "line": {"color": colour},
        "marker": {"color": colour, "symbol": MARKERS[number % len(MARKERS)], "size": 8},
    }


def figure(t: Texts, traces: Sequence[Trace], height: float, title: str = "", **layout: Any) -> Figure:
    top = 36 if title else 50 if layout.get("showlegend") else 26  # a legend lies under the toolbar
    base = {
        "height": round(height),
        "margin": _margins(layout) | {"r": 12, "t": top} | layout.pop("margin", {}),
        "title": {"text": title, "x": 0, "xref": "container", "font": {"size": 15}, "pad": {"l": 4}},
        "font": {"size": 13},
        "template": {},  # a page makes one from its theme, and a document has its own
        "separators": t.marks,
        "showlegend": False,
        "dragmode": False,  # on a phone, a drag should scroll the page; the toolbar turns zoom on
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "hoverlabel": {"align": "left"},
    }
    return {"data": list(traces), "layout": base | layout}


def _margins(layout: Trace) -> dict[str, float]:
    """About the room that the axes take. Plotly widens a margin that is too narrow, but then draws twice."""
    across, down = layout.get("xaxis", {}), layout.get("yaxis", {})
    lines = max((1 + label.count("<br>") for label in across.get("ticktext", ())), default=1)
    return {
        "l": left_margin(down) if down else 8,
        "b": 21 + 16 * lines + _TITLE_PIXELS * ("title" in across) if across else 8,
    }


def left_margin(down: Trace) -> int:
    labels = (unescape(_TAG.sub("", label)) for label in down.get("ticktext", ["0,000"]))
    widths = (sum(9 if c.isupper() else 3.6 if c in _NARROW else 6.3 for c in label) for label in labels)
    return round(23 + max(widths, default=0) + _TITLE_PIXELS * ("title" in down))


def toolbar(t: Texts, file_name: str, zoom: bool = True) -> Trace:
    words = {english: t.plain(f"toolbar.{key}") for english, key in _TOOLBAR_WORDS.items()}
    return {
        "displaylogo": False,
        "modeBarButtons": [["toImage", *["zoom2d", "pan2d", "resetScale2d"] * zoom]],
        "toImageButtonOptions": {"format": "png", "filename": file_name, "scale": 2},
        "locale": t.language,
        "locales": {t.language: {"dictionary": words}},
    }
