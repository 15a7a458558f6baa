"""Charts of a study."""

from collections.abc import Mapping

import numpy as np

from pages.charts.comparison import efficacy_bars
from pages.charts.style import (
    ACCENT,
    BAD,
    GOOD,
    GREY,
    Figure,
    Trace,
    axis,
    downwards,
    figure,
    name_axis,
    rule,
    series,
    text,
)
from pages.texts import Texts, method_name
from pages.texts.fields import percent
from planifier.errors import Note
from planifier.study.analysis import Duel
from planifier.study.findings import Findings
from planifier.study.published import PUBLISHED, PUBLISHED_LEVEL
from planifier.study.statistics import Interval

_PERCENT = "\u00a0%"
# Clear of the toolbar, which a touch screen always shows.
_LEGEND_BELOW: Trace = {
    "showlegend": True,
    "legend": {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom"},
}
_BAND = "rgba(230,159,0,0.3)"


def mean_efficacy_chart(t: Texts, indicator: str, duels: Mapping[str, Duel], level: float) -> Figure:
    means = {key: duel.mean for key, duel in duels.items()}
    return efficacy_bars(t, indicator, means, [_margin(duel, level) for duel in duels.values()])


def trend_chart(t: Texts, found: Findings, factor: str, level: float) -> Figure:
    """Mean efficacy against the number of "jobs" or "machines"."""
    traces, sizes = [], set()
    for number, (key, duel) in enumerate(found.duels().items()):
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
    y = _efficacy_axis(t, found.plan.objective)
    return figure(t, traces, 440, **_LEGEND_BELOW, xaxis=x, yaxis=y, shapes=[rule("y", 100)])


def spread_chart(t: Texts, found: Findings) -> Figure:
    duels = found.duels()
    look = {"orientation": "h", "marker": {"color": ACCENT, "size": 4}, "hoverinfo": "skip", "width": 0.55}
    traces = [{"type": "box", "x": duel.values, "y0": row, **look} for row, duel in enumerate(duels.values())]
    x = _efficacy_axis(t, found.plan.objective, showgrid=True)
    y = name_axis(t, [method_name(key) for key in duels], range=downwards(len(duels)))
    return figure(t, traces, 110 + 45 * len(duels), xaxis=x, yaxis=y, shapes=[rule("x", 100)])


def speed_chart(t: Texts, found: Findings) -> Figure:
    traces, standings = [], found.standings
    methods = [*found.plan.baselines, found.plan.subject]  # each baseline in the colour of its trend
    for key, standing in standings.items():
        place = {"x": [1000 * standing.seconds], "y": [standing.excess], "name": text(t, method_name(key))}
        look = {"marker": series(methods.index(key))["marker"] | {"size": 13}, "cliponaxis": False}
        hover = f"%{{x:.3~r}} ms, %{{y:.1f}}{_PERCENT}"
        traces.append({"type": "scatter", "mode": "markers", "hovertemplate": hover, **place, **look})
    powers = np.log10([1000 * max(standing.seconds, 1e-6) for standing in standings.values()])
    span = [np.floor(powers.min()), np.ceil(powers.max()) + 0.1]
    x = axis(t.plain("chart.milliseconds"), type="log", dtick=1, range=span, showgrid=True)
    y = axis(t.plain("study.excess"), ticksuffix=_PERCENT, rangemode="tozero")
    return figure(t, traces, 400, **_LEGEND_BELOW, xaxis=x, yaxis=y)


def fit_chart(t: Texts, baseline: str, duel: Duel) -> Figure:
    """The regression's plane, cut along the shops that have the study's mean ratio of machines to jobs.

    Least squares passes through the mean of the points, so this line has the intercept at size zero and the
    mean efficacy at the mean size.
    """
    mean, intercept = duel.interval(PUBLISHED_LEVEL), duel.intercept(PUBLISHED_LEVEL)
    assert mean and intercept
    sizes = np.array([trial.jobs + trial.machines for trial in duel.trials])
    middle, end = float(sizes.mean()), 1.04 * sizes.max()

    def trace(name: str, mode: str, x: object, y: object, **look: object) -> Trace:
        named = {"name": t.plain(f"intercept.{name}"), "hoverinfo": "skip"}
        return {"type": "scatter", "mode": mode, "x": x, "y": y, **named, **look}

    def estimate(name: str, at: float, interval: Interval, colour: str, symbol: str) -> Trace:
        bar = {"type": "data", "array": [interval.high - interval.mean], "color": colour, "thickness": 2.5}
        dot = {"color": colour, "symbol": symbol, "size": 13}
        words = t.plain(f"intercept.{name}", value=percent(interval.mean))
        return trace("line", "markers", [at], [interval.mean], marker=dot, error_y=bar) | {"name": words}

    low, high = PUBLISHED[baseline]
    last = intercept.mean + (mean.mean - intercept.mean) * end / middle
    band = {"fill": "toself", "fillcolor": _BAND, "line": {"width": 0 if low < high else 3, "color": _BAND}}
    traces = [
        trace("published", "lines", [-0.03 * end, end, end, -0.03 * end], [low, low, high, high], **band),
        trace("points", "markers", sizes, duel.values, marker={"color": GREY, "size": 5, "opacity": 0.5}),
        trace("line", "lines", [0, end], [intercept.mean, last], line={"color": ACCENT, "width": 2.5}),
        estimate("at_zero", 0, intercept, BAD, "diamond"),
        estimate("mean", middle, mean, GOOD, "circle"),
    ]
    x = axis(t.plain("intercept.size"), range=[-0.03 * end, end])
    y = axis(t.plain("intercept.axis", method=method_name(baseline)), ticksuffix=_PERCENT)
    return figure(
        t, traces, 480, **_LEGEND_BELOW, xaxis=x, yaxis=y, shapes=[rule("x", 0, dash="dot"), rule("y", 100)]
    )


def _efficacy_axis(t: Texts, objective: str, **more: object) -> Trace:
    return axis(t.plain("study.summary", what=Note(f"the.{objective}")), ticksuffix=_PERCENT, **more)


def _margin(duel: Duel, level: float) -> float:
    interval = duel.interval(level)
    return interval.high - interval.mean if interval else 0.0
