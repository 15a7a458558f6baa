"""What a Gantt chart shows besides work: waits, setups, blocking, stops and dates."""

from collections.abc import Iterator, Sequence

import numpy as np

from pages.charts.gantt_layout import Layout
from pages.charts.gantt_marks import spans
from pages.charts.style import ALARM, BAD, CLEAR, GOOD, GREY, INK, JOB_COLOURS, Trace, text
from pages.texts import Texts
from pages.texts.fields import Moment
from pages.texts.wording import due_date
from planifier.arrays import Floats
from planifier.shop.chain import first_arrivals

# By kind: colour, hatching, and thickness beside a bar's.
_PAUSES = {
    "waiting": (GREY, "/", 0.4),
    "blocked": (BAD, "/", 0.75),
    "setup": ("#8F6BC7", "x", 0.55),
    "stop": (ALARM, "|", 1.15),
}
_CLOSED, _MOST_CLOSED = "rgba(128, 138, 145, 0.3)", 1_500  # spans; more would only blur the chart


def pauses(t: Texts, layout: Layout) -> Iterator[Trace]:
    """A job's waits when rows are jobs, and else what keeps a machine from working."""
    schedule, rules, jobs = layout.panel.schedule, layout.shop.rules, layout.jobs
    if layout.by_job:
        yield from _hatched(
            t, layout, "waiting", (layout.start - schedule.waits[jobs]).clip(0), layout.start, layout.rows
        )
        return
    if "setups" in rules:
        yield from _hatched(
            t, layout, "setup", schedule.setup_start[jobs], schedule.setup_end[jobs], layout.rows
        )
    if "buffers" in rules:
        yield from _hatched(
            t, layout, "blocked", layout.finish, layout.finish + schedule.blocked[jobs], layout.rows
        )


def stops(t: Texts, layout: Layout) -> Iterator[Trace]:
    if layout.shop.stops and not layout.by_job:
        first = layout.first_rows
        each = [
            (a, b, layout.top + row) for i, a, b in layout.shop.stops for row in range(first[i], first[i + 1])
        ]
        yield from _hatched(t, layout, "stop", *np.array(each, dtype=np.float64).T)


def closed(t: Texts, layout: Layout, end: float) -> Iterator[Trace]:
    """A veil over each machine while it is closed, and so over any operation that pauses."""
    shop, first = layout.shop, layout.first_rows
    if layout.by_job or not shop.shop.hours:
        return
    gaps = []
    for machine, opening in enumerate(shop.shop.hours.openings):
        if opening:
            edges = shop.units(opening.closed_until(round(end * shop.scale)))
            gaps += [
                (*gap, layout.top + row) for gap in edges for row in range(*first[machine : machine + 2])
            ]
    if 0 < len(gaps) <= _MOST_CLOSED:
        begins, ends, rows = np.array(gaps).T
        pattern = {"shape": "\\", "fillmode": "overlay", "fgcolor": GREY, "size": 5}  # or it passes for a job
        marker = {"color": _CLOSED, "pattern": pattern}
        look = {"name": t.plain("hours.closed"), "marker": marker, "hoverinfo": "skip"}
        yield spans(begins, ends, rows, 1.15 * layout.thickness) | look


def running(t: Texts, layout: Layout) -> Iterator[Trace]:
    """The jobs that were on the machines when the plan began."""
    shop, rows = layout.shop, {job: k for k, job in enumerate(layout.jobs.tolist())}
    on = [(each, rows[each.job]) for each in shop.present or () if each.job in rows]
    if not on:
        return
    ends = shop.units(first_arrivals(shop.shop)[layout.jobs[[k for _, k in on]]])
    lanes = [k if layout.by_job else layout.first_rows[each.machine] + each.copy for each, k in on]
    names, title = [layout.job_names[k] for _, k in on], t.plain("hours.running")
    pattern = {"shape": "/", "fillmode": "overlay", "solidity": 0.15}
    yield spans(0 * ends, ends, layout.top + np.array(lanes), layout.thickness) | {
        "name": title,
        "marker": {"color": [JOB_COLOURS[layout.colours[k]] for _, k in on], "pattern": pattern},
        "text": [
            text(t, shop.machines[each.machine] if layout.by_job else layout.key.labels[name], 12)
            for (each, _), name in zip(on, names, strict=True)
        ],
        "textposition": "inside",
        "textangle": 0,
        "textfont": {"color": INK},
        "hovertext": [
            f"{text(t, name, 90)} · {title}: {t.span(0, end)}" for name, end in zip(names, ends, strict=True)
        ],
        "hoverinfo": "text",
    }


def dates(t: Texts, layout: Layout, end: float) -> Iterator[Trace]:
    """On rows of jobs: each release and due date, and a line from a missed due date to the finish."""
    shop, rows = layout.shop, layout.rows[:, 0]
    if shop.release and any(shop.release):
        at = np.array(shop.release)[layout.jobs]
        look: Trace = {"symbol": "triangle-right", "color": GOOD}
        given = [Moment(shop.given("release")[job], end=False) for job in layout.jobs]
        yield _points(t, "column.release", at.clip(0), rows, look, given)
    if shop.due:
        due, finish = np.array(shop.due, dtype=np.float64)[layout.jobs], layout.finish[:, -1]
        late = finish > due
        if late.any():
            x = np.column_stack([due[late].clip(0), finish[late], np.full(late.sum(), np.nan)]).ravel()
            line = {"mode": "lines", "line": {"color": ALARM, "width": 3}, "hoverinfo": "skip"}
            y = rows[late].repeat(3) + layout.thickness / 2 + 0.03
            yield {"type": "scatter", "name": t.plain("chart.late"), "x": x, "y": y, **line}
        shown = (due >= 0) & (due <= end)
        look = {"symbol": "diamond", "color": "white", "line": {"color": INK, "width": 1.5}}
        yield _points(
            t,
            "column.due",
            due[shown],
            rows[shown],
            look,
            [due_date(shop, job) for job in layout.jobs[shown]],
        )


def late_flags(t: Texts, layout: Layout) -> Iterator[Trace]:
    """On rows of machines: a flag where each late job ends."""
    late = np.isin(layout.jobs, layout.panel.schedule.late)
    if late.any():
        y = layout.rows[late, layout.shop.shop.last_visits[layout.jobs[late]]] - layout.thickness / 2
        yield _points(
            t, "chart.ends_late", layout.finish[late, -1], y, {"symbol": "triangle-down", "color": ALARM}
        )


def _hatched(
    t: Texts, layout: Layout, kind: str, start: Floats, end: Floats, rows: Floats
) -> Iterator[Trace]:
    real = end > start + 1e-9
    if real.any():
        (colour, shape, share), name = _PAUSES[kind], t.plain(f"chart.{kind}")
        pattern = {"shape": shape, "fgcolor": colour, "bgcolor": CLEAR, "size": 6, "solidity": 0.45}
        edge = {"color": colour, "width": int(kind != "waiting")}
        yield spans(start[real], end[real], rows[real], share * layout.thickness) | {
            "name": name,
            "marker": {"color": colour, "pattern": pattern, "line": edge},
            "hovertext": [
                f"{name}: {t.span(a, b)}"
                for a, b in zip(start[real].tolist(), end[real].tolist(), strict=True)
            ],
            "hoverinfo": "text",
        }


def _points(t: Texts, key: str, x: Floats, y: Floats, marker: Trace, moments: Sequence[object] = ()) -> Trace:
    hover = {
        "hovertext": [f"{t.plain(key)}: {t.show(each)}" for each in moments or map(Moment, x.tolist())],
        "hoverinfo": "text",
    }
    look = {"mode": "markers", "marker": {"size": 10, **marker}, "cliponaxis": False}
    return {"type": "scatter", "name": t.plain(key), "x": x, "y": y, **look, **hover}
