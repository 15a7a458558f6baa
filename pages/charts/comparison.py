"""Charts that compare methods on one instance."""

from collections.abc import Mapping, Sequence

import numpy as np

from pages.charts.style import (
    ACCENT,
    BAD,
    EXACT,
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
from pages.tasks.calls import Point
from pages.texts import Texts, method_name
from pages.texts.fields import percent
from pages.texts.measures import efficacies, measure_name
from pages.texts.wording import value_title
from planifier import Result
from planifier.analysis.distribution import Distribution
from planifier.errors import Note

_TWINS = {"makespan": "utilization", "flow_time": "mean_flow_time", "waiting_time": "mean_waiting_time"}


def efficacy_charts(t: Texts, results: Mapping[str, Result], subject: str) -> dict[str, Figure]:
    """Indicators whose efficacy is always the same share one chart."""
    shop, twins = results[subject].schedule.instance.shop, dict(_TWINS)
    if shop.hours or shop.copy_times is not None:  # plans then differ in open time, or in work
        del twins["makespan"]
    return {
        name: efficacy_bars(t, name, values, twin=twins.get(name))
        for name, values in efficacies(results, subject).items()
        if name not in twins.values()
    }


def efficacy_bars(
    t: Texts,
    indicator: str,
    values: Mapping[str, float | None],
    margins: Sequence[float] | None = None,
    twin: str | None = None,
) -> Figure:
    """A bar per baseline, drawn from the 100 % line. `margins` are the half-widths of intervals."""
    lengths = np.array([0.0 if value is None else value - 100 for value in values.values()])
    labels = [
        text(t, Note("chart.undefined") if value is None else percent(value)) for value in values.values()
    ]
    rows, reach = np.arange(len(values)), np.array(margins or [0.0] * len(values))
    bars: Trace = {"type": "bar", "orientation": "h", "base": 100, "x": lengths, "y": rows, "width": 0.62}
    bars |= {"marker": {"color": [GOOD if length > 0 else BAD for length in lengths]}, "hoverinfo": "skip"}
    ends: Trace = {
        "type": "scatter",
        "mode": "markers",
        "x": 100 + lengths,
        "y": rows,
        "marker": {"opacity": 0},
    }
    ends["hovertext"] = [
        f"{text(t, method_name(key))}: {label}" for key, label in zip(values, labels, strict=True)
    ]
    ends["hoverinfo"] = "text"
    if margins:
        ends["error_x"] = {"type": "data", "array": reach, "color": GREY, "thickness": 1.5, "width": 4}
        ends["hovertext"] = [
            f"{words} ± {t.number(r, 2)}" for words, r in zip(ends["hovertext"], reach, strict=True)
        ]
    low, high = min((lengths - reach).min(), 0), max((lengths + reach).max(), 0)
    pad = 0.06 * (high - low) or 1
    names = name_axis(t, [method_name(key) for key in values], range=downwards(len(values)))
    # The values stand in a column of their own, where no bar or interval can cover them.
    place = {"x": 1, "xref": "paper", "xanchor": "left", "showarrow": False}
    return figure(
        t,
        [bars, ends],
        92 + 26 * len(values),
        " · ".join(text(t, measure_name(name)) for name in (indicator, twin) if name),
        xaxis=axis(
            range=[100 + low - pad, 100 + high + pad],
            ticksuffix="\u00a0%",
            nticks=3,
            showgrid=True,
            tickangle=0,
        ),
        yaxis=names,
        shapes=[rule("x", 100)],
        annotations=[{"text": label, "y": row, **place} for row, label in enumerate(labels)],
        margin={"r": 66},
    )


def search_chart(t: Texts, histories: Mapping[str, Sequence[Point]], objective: str) -> Figure:
    """Each search's best value and lower bound against its own clock."""
    traces = []
    for number, (method, points) in enumerate(histories.items()):
        seconds, values, bounds = np.array([point[:3] for point in points]).T
        look, name = series(number), method_name(method)
        line: Trace = {"type": "scatter", "mode": "lines", "x": seconds}
        line["hovertemplate"] = f"%{{x:.2f}} s: %{{y:{EXACT}}}<extra></extra>"
        improved = np.diff(values, prepend=np.inf) < 0
        traces += [
            line
            | {
                "y": values,
                "name": text(t, name),
                "mode": "lines+markers",
                "line": look["line"] | {"shape": "hv"},
                "marker": look["marker"] | {"size": 7 * improved, "line": {"width": 0}},
            },
            line
            | {
                "y": bounds,
                "name": text(t, Note("chart.bound_of", method=name)),
                "line": look["line"] | {"shape": "hv", "dash": "dot"},
            },
        ]
    x, y = axis(t.plain("chart.seconds"), rangemode="tozero"), axis(value_title(t, objective))
    return figure(t, traces, 320, showlegend=True, xaxis=x, yaxis=y)


def distribution_chart(t: Texts, spread: Distribution, results: Mapping[str, Result]) -> Figure:
    """The histogram, with a row under it for each method, so that close values do not overlap."""
    centres, counts, width = spread.histogram()
    ranked = sorted(results.values(), key=lambda result: result.value)
    values, rows = [result.value for result in ranked], np.arange(len(ranked))
    bars = {"type": "bar", "x": centres, "y": counts, "width": width * 0.92, "marker": {"color": ACCENT}}
    bars["hovertemplate"] = f"%{{x:{EXACT}}}: %{{y:,}}<extra></extra>"
    low, high = min(values[0], centres[0] - width), max(values[-1], centres[-1] + width)
    marks = {
        "type": "scatter",
        "mode": "markers+text",
        "yaxis": "y2",
        "x": values,
        "y": rows,
        "marker": {"color": BAD, "symbol": "diamond", "size": 10},
        "text": [text(t, Note("chart.beats", share=percent(spread.beaten(each)))) for each in values],
        "textposition": ["middle right" if each <= (low + high) / 2 else "middle left" for each in values],
        "hovertemplate": f"%{{x:{EXACT}}}<extra></extra>",
    }
    share = 24 * len(ranked) / (24 * len(ranked) + 210)
    stems = [rule("x", value, color=BAD, dash="dot") | {"y0": share} for value in set(values)]
    names = [method_name(result.method) for result in ranked]
    pad = 0.02 * (high - low)
    return figure(
        t,
        [bars, marks],
        300 + 24 * len(ranked),
        xaxis=axis(value_title(t, ranked[0].objective), anchor="y2", range=[low - pad, high + pad]),
        yaxis=axis(t.plain("chart.orders"), domain=[share + 0.02, 1]),
        yaxis2=name_axis(t, names, domain=[0, share], range=downwards(len(ranked)), anchor="x"),
        shapes=stems,
    )
