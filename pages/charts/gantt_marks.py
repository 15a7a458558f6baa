"""What a Gantt chart draws for one schedule."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pages.charts.style import ALARM, BAD, CLEAR, EXACT, GOOD, GREY, INK, JOB_COLOURS, Trace, text
from pages.texts import Texts
from planifier import Schedule
from planifier.errors import Note
from planifier.instance import Floats, Order

_OVERVIEW_BINS, _OVERVIEW_ROWS = 900, 200


class Panel(NamedTuple):
    title: Note
    schedule: Schedule
    blocked: Floats | None = None


@dataclass(frozen=True)
class Layout:
    """The shown operations of one panel. Arrays have a row per shown job and a column per machine."""

    panel: Panel
    jobs: Order
    by_job: bool
    top: float
    colours: Order

    @cached_property
    def start(self) -> Floats:
        return self.panel.schedule.start[self.jobs]

    @cached_property
    def finish(self) -> Floats:
        return self.panel.schedule.finish[self.jobs]

    @cached_property
    def rows(self) -> Floats:
        grid = np.indices((len(self.jobs), self.panel.schedule.instance.m))
        return self.top + grid[0 if self.by_job else 1]

    @cached_property
    def names(self) -> Sequence[str]:
        shop = self.panel.schedule.instance
        return [shop.jobs[job] for job in self.jobs] if self.by_job else shop.machines


def bars(t: Texts, layout: Layout, labelled: bool, critical: bool, picked: str | None) -> Iterator[Trace]:
    """One trace per colour, which draws far faster than one per job or a colour scale."""
    schedule, jobs = layout.panel.schedule, layout.jobs
    shop, start, finish, rows = schedule.instance, layout.start, layout.finish, layout.rows
    details = np.empty((*start.shape, 5), dtype=object)
    details[..., 0] = jobs[:, None]
    details[..., 1] = np.array([text(t, shop.jobs[job], 60) for job in jobs], dtype=object)[:, None]
    details[..., 2] = [text(t, name, 60) for name in shop.machines]
    details[..., 3], details[..., 4] = shop.times[jobs], schedule.waits[jobs]
    labels = np.empty(start.shape, dtype=object)
    labels[:] = (
        [text(t, name, 12) for name in shop.machines]
        if layout.by_job
        else [[text(t, shop.jobs[j], 12)] for j in jobs]
    )
    outlined = np.array([[shop.jobs[job] == picked] * shop.m for job in jobs])
    strong = np.ones(shop.times.shape, dtype=bool)
    if critical and (path := schedule.critical_path()):
        strong[:] = False
        strong[tuple(np.transpose(path))] = True
    hover = (
        "<b>%{customdata[1]}</b> · %{customdata[2]}<br>"
        f"{t.plain('table.start')}: %{{base:{EXACT}}}<br>{t.plain('table.finish')}: %{{x:{EXACT}}}<br>"
        f"{t.plain('table.time')}: %{{customdata[3]:{EXACT}}}<br>"
        f"{t.plain('table.wait')}: %{{customdata[4]:{EXACT}}}<extra></extra>"
    )
    for colour in np.unique(layout.colours):
        own = layout.colours == colour
        has_picked = outlined[own].any()  # a style per bar is slow to draw, so only where it is needed
        edge = np.where(outlined[own], 3, 0.6 * labelled).ravel() if has_picked else 0.6 * labelled
        marker = {"color": JOB_COLOURS[colour], "line": {"color": INK, "width": edge}}
        if has_picked:
            marker["pattern"] = {
                "shape": np.where(outlined[own], ".", "").ravel().tolist(),
                "fillmode": "overlay",
                "solidity": 0.12,
            }
        if critical:
            marker["opacity"] = np.where(strong[jobs][own], 1, 0.35).ravel()
        trace = _spans(start[own], finish[own], rows[own], 0.78) | {"marker": marker, "hovertemplate": hover}
        trace |= {
            "customdata": details[own].reshape(-1, 5).tolist(),
            "unselected": {"marker": {"opacity": 1}},
        }
        if labelled:
            trace |= {"text": labels[own].ravel().tolist(), "textposition": "inside", "textangle": 0}
            trace |= {"insidetextanchor": "middle", "textfont": {"color": INK}}
        yield trace


def pauses(t: Texts, layout: Layout) -> Iterator[Trace]:
    """Hatched bars: a job's waits when rows are jobs, and a machine's blocked time."""
    if layout.by_job:
        waits = layout.panel.schedule.waits[layout.jobs]
        key, colour, start, end = "chart.waiting", GREY, layout.start - waits, layout.start
    elif layout.panel.blocked is not None:
        blocked = layout.panel.blocked[layout.jobs]
        key, colour, start, end = "chart.blocked", BAD, layout.finish, layout.finish + blocked
    else:
        return
    if (real := end > start).any():
        pattern = {"shape": "/", "fgcolor": colour, "bgcolor": CLEAR, "size": 6, "solidity": 0.45}
        yield _spans(start[real], end[real], layout.rows[real], 0.3 if layout.by_job else 0.6) | {
            "name": t.plain(key),
            "marker": {"color": colour, "pattern": pattern},
            "hovertemplate": f"{t.plain(key)}: %{{base:{EXACT}}} – %{{x:{EXACT}}}<extra></extra>",
        }


def _spans(start: Floats, end: Floats, rows: Floats, width: float) -> Trace:
    place = {"base": start.ravel(), "x": (end - start).ravel(), "y": rows.ravel()}
    return {"type": "bar", "orientation": "h", "width": width, **place}


def overview(layout: Layout, end: float) -> Trace:
    """What each row is doing at evenly spaced moments. Very short operations can fall between them."""
    start, finish = (layout.start, layout.finish) if layout.by_job else (layout.start.T, layout.finish.T)
    stride, width = -(-len(start) // _OVERVIEW_ROWS), (end or 1) / _OVERVIEW_BINS
    moments, cells = (np.arange(_OVERVIEW_BINS) + 0.5) * width, []
    for row in range(0, len(start), stride):
        latest = np.maximum(start[row].searchsorted(moments, "right") - 1, 0)
        busy = (start[row, latest] <= moments) & (moments < finish[row, latest])
        cells.append(np.where(busy, 1 + layout.colours[row if layout.by_job else latest], 0))
    scale = [[k / len(JOB_COLOURS), colour] for k, colour in enumerate((CLEAR, *JOB_COLOURS))]
    place = {"x0": width / 2, "dx": width, "y0": layout.top + (stride - 1) / 2, "dy": stride}
    look = {"colorscale": scale, "zmin": 0, "zmax": len(JOB_COLOURS), "showscale": False, "hoverinfo": "skip"}
    return {"type": "heatmap", "z": np.array(cells, dtype=np.uint8), **place, **look}


def critical_line(t: Texts, layout: Layout) -> Trace:
    row_of = {job: k for k, job in enumerate(layout.jobs.tolist())}
    path = [(row_of[job], i) for job, i in layout.panel.schedule.critical_path() or () if job in row_of]
    cells = tuple(np.transpose(path))
    return {
        "type": "scatter",
        "mode": "lines",
        "name": t.plain("chart.critical"),
        "x": np.column_stack([layout.start[cells], layout.finish[cells]]).ravel(),
        "y": layout.rows[cells].repeat(2) + 0.42,
        "line": {"color": ALARM, "width": 2.5},
        "hoverinfo": "skip",
    }


def makespan_line(layout: Layout) -> Trace:
    makespan = layout.panel.schedule.indicators.makespan
    ends = {
        "x0": makespan,
        "x1": makespan,
        "y0": layout.top - 0.6,
        "y1": layout.top + len(layout.names) - 0.4,
    }
    return {"type": "line", "line": {"color": GREY, "width": 2, "dash": "dot"}, **ends}


def dates(t: Texts, layout: Layout, end: float) -> Iterator[Trace]:
    """On rows of jobs: each release and due date, and a line from a missed due date to the finish."""
    shop, rows = layout.panel.schedule.instance, layout.rows[:, 0]
    if shop.release and any(shop.release):
        at = np.array(shop.release)[layout.jobs]
        yield _marks(t, "column.release", at, rows, {"symbol": "triangle-right", "color": GOOD})
    if shop.due:
        due, finish = np.array(shop.due, dtype=np.float64)[layout.jobs], layout.finish[:, -1]
        if (late := finish > due).any():
            x = np.column_stack([due[late].clip(0), finish[late], np.full(late.sum(), np.nan)]).ravel()
            line = {"mode": "lines", "line": {"color": ALARM, "width": 3}, "hoverinfo": "skip"}
            yield {
                "type": "scatter",
                "name": t.plain("chart.late"),
                "x": x,
                "y": rows[late].repeat(3) + 0.44,
                **line,
            }
        shown = (due >= 0) & (due <= end)
        look = {"symbol": "diamond", "color": "white", "line": {"color": INK, "width": 1.5}}
        yield _marks(t, "column.due", due[shown], rows[shown], look)


def late_flags(t: Texts, layout: Layout) -> Iterator[Trace]:
    """On rows of machines: a flag where each late job ends."""
    schedule = layout.panel.schedule
    if schedule.instance.due and (late := schedule.tardiness[layout.jobs] > 0).any():
        look = {"symbol": "triangle-up", "color": ALARM}
        yield _marks(t, "chart.ends_late", layout.finish[late, -1], layout.rows[late, -1] + 0.42, look)


def _marks(t: Texts, key: str, x: Floats, y: Floats, marker: Trace) -> Trace:
    hover = f"{t.plain(key)}: %{{x:{EXACT}}}<extra></extra>"
    look = {"mode": "markers", "marker": {"size": 10, **marker}, "hovertemplate": hover, "cliponaxis": False}
    return {"type": "scatter", "name": t.plain(key), "x": x, "y": y, **look}


def heading(t: Texts, layout: Layout, objective: str) -> Trace:
    schedule = layout.panel.schedule
    values = (
        Note(f"short.{key}", value=schedule.value(key)) for key in dict.fromkeys([objective, "makespan"])
    )
    words = " · ".join([f"<b>{text(t, layout.panel.title)}</b>", *(text(t, value) for value in values)])
    place = {"x": 0, "xref": "paper", "xanchor": "left", "y": layout.top - 0.5, "yanchor": "bottom"}
    return {"text": words, "showarrow": False, "font": {"size": 14}, **place}
