"""Charts of a study."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from pages.charts.comparison import efficacy_bars
from pages.charts.style import ACCENT, Trace, axis, downwards, figure, name_axis, rule, series, text
from pages.texts import Texts, method_name
from planifier.study.analysis import Duel, Standing

_PERCENT = "\u00a0%"


def mean_efficacy_chart(t: Texts, indicator: str, duels: Mapping[str, Duel], level: float) -> go.Figure:
    means = {key: duel.mean for key, duel in duels.items()}
    return efficacy_bars(t, indicator, means, [_margin(duel, level) for duel in duels.values()])


def trend_chart(t: Texts, duels: Mapping[str, Duel], factor: str, level: float) -> go.Figure:
    """Mean makespan efficacy against the number of "jobs" or "machines"."""
    traces, sizes = [], set()
    for number, (key, duel) in enumerate(duels.items()):
        groups = duel.by(factor)
        sizes |= set(groups)
        margins = [_margin(group, level) for group in groups.values()]
        trace: Trace = {"type": "scatter", "mode": "lines+markers", "name": text(t, method_name(key))}
        trace |= {"x": list(groups), "y": [group.mean for group in groups.values()], **series(number)}
        trace["error_y"] = {"type": "data", "array": margins, "thickness": 1, "width": 3}
        traces.append(trace | {"hovertemplate": f"%{{x}}: %{{y:.1f}}{_PERCENT}"})
    wide = bool(sizes) and max(sizes) >= 10 * min(sizes)
    x = axis(
        t.plain(f"chart.{factor}"), tickmode="array", tickvals=sorted(sizes), type="log" if wide else "linear"
    )
    y = axis(t.plain("chart.makespan_efficacy"), ticksuffix=_PERCENT)
    return figure(t, traces, 420, showlegend=True, xaxis=x, yaxis=y, shapes=[rule("y", 100)])


def spread_chart(t: Texts, duels: Mapping[str, Duel]) -> go.Figure:
    look = {"orientation": "h", "marker": {"color": ACCENT, "size": 4}, "hoverinfo": "skip", "width": 0.55}
    traces = [{"type": "box", "x": duel.values, "y0": row, **look} for row, duel in enumerate(duels.values())]
    x = axis(t.plain("chart.makespan_efficacy"), ticksuffix=_PERCENT, showgrid=True)
    y = name_axis(t, [method_name(key) for key in duels], range=downwards(len(duels)))
    return figure(t, traces, 110 + 45 * len(duels), xaxis=x, yaxis=y, shapes=[rule("x", 100)])


def speed_chart(t: Texts, standings: Mapping[str, Standing], methods: Sequence[str]) -> go.Figure:
    """The order of `methods` sets the colours, to match the other charts."""
    traces = []
    for key, standing in standings.items():
        place = {"x": [1000 * standing.seconds], "y": [standing.excess], "name": text(t, method_name(key))}
        look = {"marker": series(methods.index(key))["marker"] | {"size": 13}, "cliponaxis": False}
        hover = f"%{{x:.3~r}} ms, %{{y:.1f}}{_PERCENT}"
        traces.append({"type": "scatter", "mode": "markers", "hovertemplate": hover, **place, **look})
    powers = np.log10([1000 * max(standing.seconds, 1e-6) for standing in standings.values()])
    span = [np.floor(powers.min()), np.ceil(powers.max()) + 0.1]
    x = axis(t.plain("chart.milliseconds"), type="log", dtick=1, range=span, showgrid=True)
    y = axis(t.plain("chart.excess"), ticksuffix=_PERCENT, rangemode="tozero")
    return figure(t, traces, 380, showlegend=True, xaxis=x, yaxis=y)


def _margin(duel: Duel, level: float) -> float:
    interval = duel.interval(level)
    return interval.high - interval.mean if interval else 0.0
