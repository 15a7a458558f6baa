"""Gantt charts: schedules one above the other, on one time axis."""

from collections.abc import Sequence

import numpy as np

from pages.charts import gantt_marks as marks
from pages.charts import gantt_overlays as overlays
from pages.charts.gantt_layout import JobKey, Layout, Panel, job_key
from pages.charts.style import GREY, Figure, Trace, axis, figure, left_margin, text
from pages.charts.time_axis import time_axis
from pages.texts import Texts
from pages.texts.wording import valued
from planifier import Instance
from planifier.errors import Note

MAX_BARS = 5_000  # past this, browsers take seconds to draw them
_MAX_LABELS = 700
_TIMED_JOBS, _TIMED_BARS = 10, 60  # up to here, each panel has its times written on it
_HEADING_PIXELS = 34
_DUE_REACH = 1.25  # the axis stretches this far past the end for a due date


def needs_overview(panels: Sequence[Panel]) -> bool:
    return sum(panel.schedule.instance.ticks.size for panel in panels) > MAX_BARS


def gantt(
    t: Texts,
    panels: Sequence[Panel],
    by_job: bool = False,
    critical: bool = False,
    window: slice | None = None,
    lit: str | None = None,
    colours_of: Instance | None = None,
    objective: str = "makespan",
    key: JobKey | None = None,
    most_labels: int = _MAX_LABELS,
) -> Figure:
    """`window` limits it to some positions. Beside a `lit` one the others fade."""
    overview, key = window is None and needs_overview(panels), key or job_key(panels, colours_of)
    shops = [panel.schedule.instance for panel in panels]
    shown = [np.array(panel.schedule.sequence[window or slice(None)]) for panel in panels]
    counts = [
        len(jobs) if by_job else int(shop.shop.capacity.sum())
        for jobs, shop in zip(shown, shops, strict=True)
    ]
    timed = all(shop.n <= _TIMED_JOBS and shop.ticks.size <= _TIMED_BARS for shop in shops)
    pixels = 40.0 if timed else min(32.0, max(480 / max(counts), 14 if max(counts) <= 70 else 0))
    gap = _HEADING_PIXELS / pixels
    layouts = [
        Layout(panel, jobs, by_job, sum(counts[:k]) + k * gap, key, 0.6 if timed else 0.78)
        for k, (panel, jobs) in enumerate(zip(panels, shown, strict=True))
    ]
    high = max(each.finish.max() for each in layouts)
    low = min(each.start.min(initial=high, where=each.visits) for each in layouts)
    if window is None:
        due = [date for shop in shops if by_job for date in shop.due or () if date is not None]
        low, high = 0, max([high, *(date for date in due if date <= _DUE_REACH * high)])
    labelled = sum(each.rows.size for each in layouts) <= most_labels
    traces: list[Trace] = []
    for each in layouts:
        traces += overlays.stops(t, each)
        traces += [marks.overview(each, high)] if overview else overlays.pauses(t, each)
    traces += [] if overview else marks.bars(t, layouts, labelled, critical, lit)
    for each in layouts:
        traces += [*overlays.running(t, each), *overlays.closed(t, each, high)]
        traces += overlays.dates(t, each, high) if by_job else overlays.late_flags(t, each)
        traces += marks.critical_line(t, each) if critical else []
        traces += marks.written_times(t, each, high - low) if timed else []
    named = set()
    for trace in traces:  # one legend entry for each kind of mark
        trace["showlegend"] = "name" in trace and trace["name"] not in named
        named |= {trace["name"]} if "name" in trace else set()
    bottom = layouts[-1].top + counts[-1] - (0.35 if timed else 0.4)
    rows = _row_axis(t, layouts, int(np.ceil(13 / pixels)), [bottom, -0.5 - gap * 0.8])
    edge = {"xshift": -left_margin(rows)}  # on a phone, a heading needs the names' width too
    return figure(
        t,
        traces,
        (bottom + gap) * pixels + 84 + 24 * bool(named) + 32 * bool(t.calendar),
        barmode="overlay",
        showlegend=bool(named),
        uniformtext={"minsize": 11 if max(map(len, shown)) <= _TIMED_JOBS else 9, "mode": "hide"},
        xaxis=time_axis(t, low, low + ((high - low) or 1) * 1.015),
        yaxis=rows,
        shapes=[_makespan_line(each) for each in layouts],
        annotations=[_heading(t, each, objective) | edge for each in layouts],
    )


def _row_axis(t: Texts, layouts: Sequence[Layout], stride: int, span: list[float]) -> Trace:
    ticks = {each.top + k: name for each in layouts for k, name in list(enumerate(each.names))[::stride]}
    words = [text(t, name, 20) for name in ticks.values()]
    if layouts[0].by_job and any(len(name) > 20 for name in ticks.values()):  # cut names may look alike
        words = [
            f"<b>{text(t, layouts[0].key.labels[name])}</b> {text(t, name, 18)}" for name in ticks.values()
        ]
    return axis(tickmode="array", tickvals=list(ticks), ticktext=words, range=span, showgrid=False)


def _makespan_line(layout: Layout) -> Trace:
    end = layout.panel.schedule.indicators.makespan
    ends = {"x0": end, "x1": end, "y0": layout.top - 0.6, "y1": layout.top + len(layout.names) - 0.7}
    return {"type": "line", "line": {"color": GREY, "width": 2, "dash": "dot"}, **ends}


def _heading(t: Texts, layout: Layout, objective: str) -> Trace:
    schedule = layout.panel.schedule
    values = [
        Note(f"short.{key}", value=valued(key, schedule.value(key)))
        for key in dict.fromkeys([objective, "makespan"])
    ]
    words = [f"<b>{text(t, layout.panel.title)}</b>", *(text(t, value) for value in values)]
    words += [t.moment(schedule.indicators.makespan, end=True)] if t.calendar else []
    place = {"x": 0, "xref": "paper", "xanchor": "left", "y": layout.top - 0.5, "yanchor": "bottom"}
    return {"name": "heading", "text": " · ".join(words), "showarrow": False, "font": {"size": 14}, **place}
