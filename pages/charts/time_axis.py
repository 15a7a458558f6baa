"""The time axis: plain numbers, or the clock where the shop has a calendar."""

import math
from datetime import date, datetime, timedelta

from pages.charts.style import Trace, axis
from pages.texts import Texts

_TICKS = 7  # at most; a phone has room for no more
_MOST_DAYS = 400  # that are looked at
_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720)  # minutes between ticks within a day


def time_axis(t: Texts, low: float, high: float) -> Trace:
    """Under a calendar it runs in working time, so nights and weekends take no room."""
    calendar, look = t.calendar, {"range": [low, high], "showgrid": True}
    first, last = t.clock.span(low, high)
    if not (calendar and first and last):
        return axis(t.titled("table.time") if t.clock.unit else t.plain("chart.time"), **look)
    minutes, day = (high - low) * t.clock.seconds / 60, calendar.day_seconds / 60
    step = next((each for each in _STEPS if minutes / each <= _TICKS and each < day), None)
    stride = 1 if step else max(math.ceil(minutes / day / _TICKS), 1)
    days = range(first.toordinal(), last.toordinal() + 1, max((last - first).days // _MOST_DAYS, 1))
    mornings = [*dict.fromkeys(t.clock.worked(date.fromordinal(each)) for each in days)]  # of working days
    candidates = mornings[:: stride if days.step == 1 else math.ceil(len(mornings) / _TICKS)]
    if step:
        offsets = [timedelta(minutes=k) for k in range(step, 24 * 60, step)]
        candidates += [t.clock.worked(datetime.fromordinal(each) + at) for each in days for at in offsets]
    ticks, room = list[float](), (high - low) / _TICKS / 2
    for worked in candidates:
        if low <= worked <= high and all(abs(worked - other) >= room for other in ticks):
            ticks.append(worked)
    ticks.sort()
    labels = [_label(t.moment(worked)) for worked in ticks]
    return axis(t.plain("chart.clock"), tickmode="array", tickvals=ticks, ticktext=labels, **look)


def _label(moment: str) -> str:
    """On three short lines, which a phone has room for."""
    weekday, *day, hour = moment.split()
    return f"{' '.join(day)}<br>{weekday}<br>{hour}"
