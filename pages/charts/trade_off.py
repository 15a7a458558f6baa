"""Makespan against another objective: the methods, and the front of best compromises."""

from collections.abc import Mapping

from pages.charts.style import ACCENT, BAD, EXACT, GREY, Figure, Trace, axis, figure, text
from pages.texts import Texts, method_name
from pages.texts.wording import value_title
from planifier import Result
from planifier.analysis.trade_off import TradeOff


def trade_off_chart(
    t: Texts, front: TradeOff, results: Mapping[str, Result], picked: tuple[float, float] | None
) -> Figure:
    """A point's `customdata` is its place on the front, or the key of its method."""
    across, up = value_title(t, "makespan"), value_title(t, front.objective)
    hover = f"{across}: %{{x:{EXACT}}}<br>{up}: %{{y:{EXACT}}}<extra></extra>"
    spots: dict[tuple[float, float], list[str]] = {}
    for key, result in results.items():  # methods that agree share a point and a label
        spots.setdefault((result.makespan, result.schedule.value(front.objective)), []).append(key)
    names = [[text(t, method_name(key)) for key in keys] for keys in spots.values()]
    point: Trace = {"type": "scatter", "cliponaxis": False, "unselected": {"marker": {"opacity": 1}}}
    traces = [
        point
        | {
            "name": t.plain("trade.front_exact" if front.exact else "trade.front_found"),
            "mode": "lines+markers",
            "x": [each.makespan for each in front.points],
            "y": [each.value for each in front.points],
            "customdata": [[str(k)] for k in range(len(front.points))],
            "line": {"color": ACCENT, "shape": "hv", "dash": "solid" if front.exact else "dash"},
            "marker": {"size": 12 if len(front.points) <= 25 else 7},
            "hovertemplate": hover,
        },
        point
        | {
            "name": t.plain("trade.methods"),
            "mode": "markers+text",
            "x": [makespan for makespan, _ in spots],
            "y": [value for _, value in spots],
            "customdata": [keys[:1] for keys in spots.values()],
            "text": [", ".join(each[:2]) + f" +{len(each) - 2}" * (len(each) > 2) for each in names],
            "hovertext": [", ".join(each) for each in names],
            "textposition": "top center",
            "marker": {"symbol": "diamond", "size": 9, "color": BAD},
            "hovertemplate": f"<b>%{{hovertext}}</b><br>{hover}",
        },
    ]
    if picked:
        ring = {"symbol": "circle-open", "size": 22, "color": GREY, "line": {"width": 3}}
        place = {"x": picked[:1], "y": picked[1:], "hoverinfo": "skip", "showlegend": False}
        traces.append(point | {"mode": "markers", "marker": ring, **place})
    return figure(t, traces, 400, showlegend=True, xaxis=axis(across, showgrid=True), yaxis=axis(up))
