"""Gantt charts: schedules one above the other, on one time axis."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from pages.charts import gantt_marks as marks
from pages.charts.gantt_marks import Layout, Panel
from pages.charts.style import JOB_COLOURS, Trace, axis, figure, text
from pages.texts import Texts
from planifier import Instance

MAX_BARS = 5_000  # past this, browsers take seconds to draw them
_MAX_LABELS = 450
_HEADING_PIXELS = 34


def needs_overview(panels: Sequence[Panel]) -> bool:
    return sum(panel.schedule.instance.ticks.size for panel in panels) > MAX_BARS


def gantt(
    t: Texts,
    panels: Sequence[Panel],
    by_job: bool = False,
    critical: bool = False,
    window: slice | None = None,
    picked: str | None = None,
    colours_of: Instance | None = None,
    objective: str = "makespan",
) -> go.Figure:
    """`window` limits it to some positions; `picked` marks a job; `colours_of` is the shop they came from."""
    overview = window is None and needs_overview(panels)
    shown = [np.array(panel.schedule.sequence[window or slice(None)]) for panel in panels]
    counts = [len(jobs) if by_job else panels[0].schedule.instance.m for jobs in shown]
    pixels = min(32.0, max(480 / max(counts), 14 if max(counts) <= 70 else 0))
    gap = _HEADING_PIXELS / pixels
    # Colours go by name, so that a job keeps its own when another is cancelled or added.
    shops = [colours_of] if colours_of else [panel.schedule.instance for panel in panels]
    everyone = dict.fromkeys(name for shop in shops for name in shop.jobs)
    colour = {name: k % len(JOB_COLOURS) for k, name in enumerate(everyone)}
    layouts = [
        Layout(
            panel,
            jobs,
            by_job,
            sum(counts[:k]) + k * gap,
            np.array([colour[panel.schedule.instance.jobs[j]] for j in jobs]),
        )
        for k, (panel, jobs) in enumerate(zip(panels, shown, strict=True))
    ]
    low, high = min(each.start.min() for each in layouts), max(each.finish.max() for each in layouts)
    if (
        by_job and window is None
    ):  # jobs wait from their release, and a due date just past the end is worth showing
        near = [date for shop in shops for date in shop.due or () if date is not None and date <= 1.25 * high]
        low, high = 0, max([high, *near])
    labelled = sum(each.rows.size for each in layouts) <= _MAX_LABELS
    traces: list[Trace] = []
    for each in layouts:
        traces += (
            [marks.overview(each, high)]
            if overview
            else [*marks.pauses(t, each), *marks.bars(t, each, labelled, critical, picked)]
        )
        traces += marks.dates(t, each, high) if by_job else marks.late_flags(t, each)
        if critical:
            traces.append(marks.critical_line(t, each))
    ticks = [
        (each.top + k, name)
        for each in layouts
        for k, name in list(enumerate(each.names))[:: int(np.ceil(13 / pixels))]
    ]
    bottom = layouts[-1].top + counts[-1] - 0.4
    for k, trace in enumerate(traces):  # one legend entry for each kind of mark
        trace["showlegend"] = "name" in trace and all(
            other.get("name") != trace["name"] for other in traces[:k]
        )
    legend = any(trace["showlegend"] for trace in traces)
    return figure(
        t,
        traces,
        (bottom + gap) * pixels + 84 + 24 * legend,
        barmode="overlay",
        dragmode="zoom",
        showlegend=legend,
        uniformtext={"minsize": 9, "mode": "hide"},
        xaxis=axis(t.plain("chart.time"), range=[low, low + ((high - low) or 1) * 1.015], showgrid=True),
        yaxis=axis(
            tickmode="array",
            tickvals=[place for place, _ in ticks],
            ticktext=[text(t, name, 20) for _, name in ticks],
            range=[bottom, -0.5 - gap * 0.8],
            showgrid=False,
        ),
        shapes=[marks.makespan_line(each) for each in layouts],
        annotations=[marks.heading(t, each, objective) for each in layouts],
    )
