"""An objective's value against one choice, and the queues over time."""

from collections.abc import Sequence

import numpy as np

from pages.charts.style import ACCENT, BAD, EXACT, GOOD, Figure, Trace, axis, figure, name_axis, rule, text
from pages.charts.time_axis import time_axis
from pages.texts import Texts
from pages.texts.wording import value_title
from planifier.errors import Note
from planifier.instance import Floats
from planifier.what_if.buffers import Queue


def value_curve(
    t: Texts,
    places: Sequence[int],
    values: Floats,
    title: str,
    current: int,
    mark: str,
    floor: float | None = None,
    objective: str = "makespan",
) -> Figure:
    """An objective's value at each position, k or buffer size. `current` is ringed and named `mark`."""
    few, x = len(places) <= 15, np.array(places)
    hover = f"{title} %{{x}}: %{{y:{EXACT}}}<extra></extra>"
    line: Trace = {"type": "scatter", "x": x, "y": values, "line": {"color": ACCENT}, "showlegend": False}
    line |= {"mode": "lines+markers+text" if few else "lines", "hovertemplate": hover, "cliponaxis": False}
    if few:
        # A long flat stretch needs only one label.
        worded = (np.diff(values, prepend=np.inf) != 0) | (len(places) <= 6)
        labels = [t.number(value) if shown else "" for value, shown in zip(values, worded, strict=True)]
        line |= {"text": labels, "textposition": "top center"}
        line["marker"] = {"size": 18, "color": "rgba(21,146,166,0.25)", "line": {"width": 0}}

    def marked(chosen: np.ndarray, name: str, marker: Trace) -> Trace:
        place = {"x": x[chosen], "y": values[chosen], "hoverinfo": "skip", "cliponaxis": False}
        return {"type": "scatter", "mode": "markers", "name": name, "marker": marker, **place}

    lowest = values == (values.min() if floor is None else floor)
    traces = [
        line,
        marked(lowest, t.plain("chart.lowest"), {"symbol": "diamond", "size": 10, "color": GOOD}),
        marked(x == current, mark, {"symbol": "circle-open", "size": 18, "color": BAD, "line": {"width": 3}}),
    ]
    low, high = values.min() if floor is None else floor, values.max()
    pad = 0.25 * (high - low) or 1
    across = axis(title, **({"tickmode": "array", "tickvals": x} if few else {}))
    up = axis(value_title(t, objective), range=[low - pad / 2, high + pad])
    shapes = [] if floor is None else [rule("y", floor, dash="dot") | {"layer": "below"}]
    return figure(t, traces, 280, showlegend=True, xaxis=across, yaxis=up, shapes=shapes)


def with_second_line(t: Texts, curve: Figure, values: Floats, first: str, second: str) -> Figure:
    """A value curve with a lower line under it, and a name for each."""
    (upper, *marks), layout = curve["data"], curve["layout"]
    worded = np.diff(values, prepend=np.inf) != 0
    line = {
        "type": "scatter",
        "mode": "lines+markers+text",
        "name": second,
        "x": upper["x"],
        "y": values,
    }
    line |= {
        "line": {"color": BAD, "dash": "dash"},
        "marker": {"symbol": "square"},
        "textposition": "bottom center",
    }
    line["text"] = [t.number(value) if shown else "" for value, shown in zip(values, worded, strict=True)]
    low, high = layout["yaxis"]["range"]
    up = layout["yaxis"] | {"range": [min(low, values.min() - 0.15 * (high - values.min())), high]}
    data = [
        upper | {"name": first, "showlegend": True},
        *marks,
        line | {"hoverinfo": "y", "cliponaxis": False},
    ]
    return {"data": data, "layout": layout | {"height": 330, "yaxis": up}}


def queue_chart(t: Texts, names: Sequence[str], queues: Sequence[Queue], makespan: float) -> Figure:
    """A strip per buffer, all on one scale, each with its peak."""
    peak, traces = max(1, *(queue.peak for queue in queues)), []
    floors = np.arange(len(queues))[::-1]
    for floor, name, queue in zip(floors.tolist(), names, queues, strict=True):
        times, lengths = np.append(queue.times, makespan), np.append(queue.lengths, 0)
        traces += [
            {
                "type": "scatter",
                "mode": "lines",
                "x": [0, makespan],
                "y": [floor, floor],
                "line": {"width": 0},
                "hoverinfo": "skip",
            },
            {
                "type": "scatter",
                "mode": "lines",
                "x": times,
                "y": floor + 0.8 * lengths / peak,
                "line": {"shape": "hv", "color": ACCENT, "width": 1.5},
                "fill": "tonexty",
                "fillcolor": "rgba(21,146,166,0.35)",
                "customdata": lengths,
                "meta": text(t, name, 60),
                "text": [t.moment(time) for time in times.tolist()],
                "hovertemplate": f"%{{meta}}<br>%{{text}}<br>"
                f"{t.plain('chart.waiting')}: %{{customdata}}<extra></extra>",
            },
        ]
    place = {"x": 1, "xref": "paper", "xanchor": "left", "yanchor": "bottom", "showarrow": False}
    peaks = [
        {"text": text(t, Note("chart.peak", count=queue.peak)), "y": floor, **place}
        for floor, queue in zip(floors.tolist(), queues, strict=True)
    ]
    return figure(
        t,
        traces,
        90 + max(30, min(60, 190 // len(queues))) * len(queues),
        xaxis=time_axis(t, 0, makespan or 1),
        yaxis=name_axis(t, names[::-1], range=[-0.2, len(queues)]),
        annotations=peaks,
        margin={"r": 64},
    )
