"""A schedule as a plotly figure, for notebooks. plotly is imported only when one is asked for."""

from html import escape
from typing import Any

import numpy as np

from planifier.arrays import Floats, Times
from planifier.instance import Instance
from planifier.limits import MAX_DECIMALS

_TICKS = 7
_LABELLED_JOBS = 60


def gantt(shop: Instance, sequence: tuple[int, ...], start: Floats, finish: Floats, copy: Times) -> Any:
    """A row per machine or copy, and a trace per job. The axis runs in working time."""
    import plotly.graph_objects as go

    capacity = shop.shop.capacity
    first_rows, names = capacity.cumsum() - capacity, [name for stage in shop.copy_names for name in stage]
    figure = go.Figure(
        layout={"barmode": "overlay", "height": 160 + 40 * len(names), "template": "plotly_white"}
    )
    for job in sequence:
        name = escape(shop.jobs[job], quote=False)
        at = job, shop.shop.visits[job]
        spans = zip(start[at], finish[at], strict=True)
        figure.add_bar(
            name=name,
            orientation="h",
            base=start[at],
            x=(finish[at] - start[at]).round(MAX_DECIMALS),
            y=(first_rows + copy)[at],
            text=name if shop.n <= _LABELLED_JOBS else None,
            textposition="inside",
            hovertext=[f"{name}: {_moment(shop, a)} – {_moment(shop, b, end=True)}" for a, b in spans],
            hoverinfo="text",
        )
    rows = [escape(name, quote=False) for name in names]
    figure.update_yaxes(tickvals=list(range(len(rows))), ticktext=rows, autorange="reversed")
    figure.update_xaxes(title=f"Time ({shop.unit})" if shop.unit else "Time")
    if shop.calendar:
        ticks = np.linspace(0, finish.max(), _TICKS).round()
        figure.update_xaxes(
            title="Working time", tickvals=ticks, ticktext=[_moment(shop, at) for at in ticks]
        )
    return figure


def _moment(shop: Instance, worked: float, end: bool = False) -> str:
    moment = shop.clock.moment(worked, end)
    return f"{moment:%Y-%m-%d %H:%M}" if moment else f"{worked:.12g}"
