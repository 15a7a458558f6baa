"""Charts with a cell per operation, or a bar per machine."""

from collections.abc import Collection, Sequence

import numpy as np

from pages.charts.style import (
    ACCENT,
    BAD,
    DEEP_SHADES,
    EXACT,
    GREY,
    INK,
    JOB_COLOURS,
    SHADES,
    Figure,
    Trace,
    axis,
    downwards,
    figure,
    name_axis,
    text,
)
from pages.texts import Texts
from planifier import Instance, Schedule
from planifier.errors import Note
from planifier.instance import Floats
from planifier.what_if.investment import Investment

_MAX_NAMED_CELLS = 5_000
_MAX_MARKED_CELLS = 5_000


def heat_map(
    t: Texts,
    values: Floats,
    rows: Sequence[str],
    columns: Sequence[str],
    unit: str,
    marks: Sequence[Trace] = (),
    titles: tuple[str, str] = ("", ""),
    labels: Sequence[str] = (),
) -> Figure:
    """A shaded table. `marks` are drawn over it, with a legend if they have names. `labels` replace the
    names on both axes of a square one."""
    trace: Trace = {"type": "heatmap", "z": values, "colorscale": DEEP_SHADES, "hoverongaps": False}
    trace["colorbar"] = {
        "title": {"text": unit, "font": {"size": 13}},
        "thickness": 10,
        "exponentformat": "none",
    }
    trace |= {"xgap": int(len(columns) <= 30), "ygap": int(len(rows) <= 30)}
    where = ""
    if values.size <= _MAX_NAMED_CELLS:
        across = [text(t, name, 60) for name in columns]
        trace["customdata"] = [
            [f"{row} · {column}" for column in across] for row in (text(t, n, 60) for n in rows)
        ]
        where = "%{customdata}<br>"
    trace["hovertemplate"] = f"{where}{unit}: %{{z:{EXACT}}}<extra></extra>"
    if len(rows) <= 25 and len(columns) <= 20:
        trace["text"] = [["" if np.isnan(value) else t.number(value) for value in row] for row in values]
        trace |= {"texttemplate": "%{text}", "textfont": {"color": INK}, "colorscale": SHADES}
    legend = any("name" in mark for mark in marks)
    return figure(
        t,
        [trace, *marks],
        min(110 + 34 * len(rows), 560) + 50 * legend,
        showlegend=legend,
        legend={"orientation": "h", "x": 0, "y": 0, "yanchor": "top"},
        xaxis=name_axis(t, labels or columns, 20, titles[1], side="top", range=[-0.5, len(columns) - 0.5]),
        yaxis=name_axis(t, labels or rows, 30, titles[0], range=downwards(len(rows))),
    )


def frames(cells: np.ndarray, name: str, colour: str, width: float) -> Trace:
    """An outline around each true cell of a heat map."""
    row, column = np.nonzero(cells)
    corners = 0.44 * np.array([[-1, 1, 1, -1, -1, np.nan], [-1, -1, 1, 1, -1, np.nan]])
    x, y = (column[:, None] + corners[0]).ravel(), (row[:, None] + corners[1]).ravel()
    trace = {"type": "scatter", "mode": "lines", "x": x, "y": y, "name": name, "hoverinfo": "skip"}
    return trace | {"line": {"color": colour, "width": width}}


def slack_chart(t: Texts, schedule: Schedule, slack: Floats) -> Figure:
    slack = slack[list(schedule.sequence)]
    critical = slack == 0
    width = 2.5 if len(slack) <= 30 else 1
    marks = (
        [frames(critical, t.plain("invest.critical"), BAD, width)]
        if critical.sum() <= _MAX_MARKED_CELLS
        else []
    )
    return heat_map(t, slack, schedule.job_names, schedule.instance.machines, t.titled("invest.slack"), marks)


def machine_bars(
    t: Texts, names: Sequence[str], values: Floats, title: str, marked: Collection[int], mark: Note
) -> Figure:
    """A bar per machine. The marked ones stand out by colour and by a word."""
    readable = len(names) <= 30
    labels = [
        text(t, Note("chart.marked", value=value, mark=mark) if i in marked else value)
        if readable or i in marked
        else ""
        for i, value in enumerate(values.tolist())
    ]
    trace = {
        "type": "bar",
        "orientation": "h",
        "x": values,
        "y": np.arange(len(names)),
        "marker": {"color": [JOB_COLOURS[1] if i in marked else ACCENT for i in range(len(names))]},
        "text": labels,
        "textposition": [
            "inside" if readable and i in marked and values[i] else "outside" for i in range(len(names))
        ],
        "insidetextfont": {"color": INK},
        "textangle": 0,
        "constraintext": "none",
        "cliponaxis": False,
        "customdata": [text(t, name, 60) for name in names],
        "hovertemplate": f"%{{customdata}}: %{{x:{EXACT}}}<extra></extra>",
    }
    x = axis(title, range=[0, (1.25 if readable else 1.7) * values.max() or 1], showgrid=True)
    y = name_axis(t, names, range=downwards(len(names)))
    return figure(t, [trace], min(110 + 34 * len(names), 560), xaxis=x, yaxis=y)


def savings_chart(t: Texts, names: Sequence[Note], options: Sequence[Investment], title: str) -> Figure:
    """Two bars for each option: solving again, and keeping the sequence."""
    looks = {
        "invest.solved": ([each.solved for each in options], {"color": ACCENT}),
        "shop.same_sequence": (
            [each.kept for each in options],
            {"color": GREY, "pattern": {"shape": "/", "size": 5}},
        ),
    }
    bar: Trace = {"type": "bar", "orientation": "h", "y": np.arange(len(options)), "hoverinfo": "skip"}
    bar |= {"textposition": "outside", "constraintext": "none", "cliponaxis": False}
    traces = [
        bar
        | {
            "name": t.plain(key),
            "x": values,
            "marker": marker,
            "text": [t.number(value, 2) for value in values],
        }
        for key, (values, marker) in looks.items()
    ]
    longest = max(max(each.solved, each.kept) for each in options)
    x = axis(title, range=[0, 1.2 * longest or 1], showgrid=True)
    y = name_axis(t, names, range=downwards(len(names))) | {"ticktext": [text(t, name, 34) for name in names]}
    return figure(t, traces, 130 + 40 * len(options), showlegend=True, xaxis=x, yaxis=y, bargap=0.25)


def load_chart(t: Texts, shop: Instance) -> Figure:
    return machine_bars(
        t,
        shop.machines,
        (shop.loads / shop.shop.capacity).round(6),
        t.titled("chart.load_per_copy" if shop.copies else "chart.load"),
        shop.bottlenecks,
        Note("chart.bottleneck"),
    )
