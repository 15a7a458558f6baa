"""The time axis: plain numbers, or the clock where the shop has a calendar."""

import math
from datetime import datetime, time, timedelta

from pages.charts.style import Trace, axis
from pages.texts import Texts

_TICKS = 7  # at most; a phone has room for no more
_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720)  # minutes between ticks within a day


def time_axis(t: Texts, low: float, high: float) -> Trace:
    """Under a calendar it runs in working time, so nights and weekends take no room."""
    calendar, look = t.calendar, {"range": [low, high], "showgrid": True}
    first, last = (calendar.moment(low), calendar.moment(high, end=True)) if calendar else (None, None)
    if not (calendar and first and last):
        return axis(t.plain("chart.time"), **look)
    minutes = (high - low) * calendar.unit_seconds / 60
    step = next((each for each in _STEPS if minutes / each <= _TICKS and 60 * each < calendar.day), None)
    midnight, days = datetime.combine(first.date(), time()), (last.date() - first.date()).days + 1
    stride = 1 if step else math.ceil(60 * minutes / calendar.day / _TICKS * 1.4) or 1
    clock = [midnight + timedelta(days=k) for k in range(0, days, max(stride, days // 400))]
    if step:
        clock += [day + timedelta(minutes=k) for day in clock for k in range(step, 24 * 60, step)]
    ticks, room = list[float](), (high - low) / _TICKS / 2
    for worked in dict.fromkeys(map(calendar.worked, clock)):  # each day's start comes first
        if low <= worked <= high and all(abs(worked - other) >= room for other in ticks):
            ticks.append(worked)
    ticks.sort()
    labels = ["<br>".join(t.moment(worked).rsplit(" ", 1)) for worked in ticks]
    return axis(t.plain("chart.clock"), tickmode="array", tickvals=ticks, ticktext=labels, **look)
