"""Other hours for one machine. Working time then runs differently, so such shops are compared by dates."""

from collections import Counter
from collections.abc import Collection, Mapping
from datetime import date, datetime
from typing import Any

import numpy as np

from planifier.clock.hours import DAY, Period, read_hours, write_hours
from planifier.errors import InputError
from planifier.instance import Instance
from planifier.schedule import Schedule
from planifier.shop.problem import Problem


def hours_of(shop: Instance, machine: str) -> dict[int, str]:
    if not shop.calendar:
        raise InputError("hours_need_calendar")
    return shop.calendar.machine_hours.get(machine, shop.calendar.hours)


def with_hours(shop: Instance, machine: str, hours: Mapping[int, str]) -> Instance:
    """Moments that were numbers become the dates that they stood for, or they would move."""
    assert shop.calendar
    calendar = shop.calendar.replace(machine_hours=shop.calendar.machine_hours | {machine: hours})
    own = {name: week for name, week in calendar.machine_hours.items() if week != calendar.hours}
    return shop.replace(calendar=calendar.replace(machine_hours=own), **_as_dates(shop))


def lengthened(hours: Mapping[int, str], extra: float, days: Collection[int] = ()) -> dict[int, str]:
    """With these weekdays worked like the usual one, and each day longer as far as the next allows."""
    if not 0 <= extra <= 24 or not set(days) <= set(range(7)):
        raise InputError("bad_more_hours")
    usual = Counter(hours.values()).most_common(1)[0][0]
    week = {day: read_hours(text) for day, text in (dict.fromkeys(days, usual) | dict(hours)).items()}

    def longer(day: int) -> tuple[Period, ...]:
        *earlier, (low, high) = week[day]
        next_start = DAY + min(week[day][0][0], week.get((day + 1) % 7, week[day])[0][0])
        return *earlier, (low, max(min(high + round(60 * extra), next_start), high))

    return {day: write_hours(longer(day)) for day in sorted(week)}


def _as_dates(shop: Instance) -> dict[str, Any]:
    def dated(given: Any, time: float | None, end: bool) -> Any:
        is_settled = isinstance(given, date) or not time  # a date, a blank or the start
        return given if is_settled else shop.clock.moment(time or 0, end) or given

    fields: dict[str, Any] = {}
    for field in "due", "release":
        if times := getattr(shop, field):
            fields[field] = [
                dated(*pair, field == "due") for pair in zip(shop.given(field), times, strict=True)
            ]
    for field in "stops", "pauses":
        spans = shop.given(field) or ()
        fields[field] = [(at, dated(start, start, False), dated(end, end, True)) for at, start, end in spans]
    return fields


def all_done(schedule: Schedule) -> datetime | None:
    return schedule.instance.clock.moment(schedule.indicators.makespan, end=True)


def value_in(today: Instance, schedule: Schedule, objective: str) -> float:
    """The value of a plan for the same jobs, with its dates counted in today's working time."""
    shop, problem = schedule.instance, Problem(today.shop, objective)
    if shop.calendar == today.calendar or problem.goal.is_count:
        return schedule.value(objective)
    moments = [shop.clock.moment(end, end=True) for end in schedule.finish[:, -1]]
    if None in moments:
        return schedule.value(objective)
    ends = np.array([today.clock.worked(moment) for moment in moments if moment])
    costs = problem.goal.cost(today.shop, np.arange(today.n), ends * today.scale)
    weighed = costs * today.shop.weights if problem.goal.weighted else costs
    return round(float(problem.goal.combine.reduce(weighed)) / problem.scale, 6)
