"""Dates and working hours as people type them."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import pairwise

from pages.clock.calendar import DAY_MINUTES, Calendar
from planifier import InputError
from planifier.errors import Note

_HOUR = r"(\d{1,2})(?:[:.h](\d\d))?(?::(\d\d))?\s*(?:([ap])\.?\s?m\.?)?"
# Without a year, only a slash makes a date: 3.4 is a number, and 3-4 could be anything.
_DATE = re.compile(rf"(\d{{1,4}}[-/.]\d\d?[-/.]\d{{1,4}}|\d\d?/\d\d?)(?:[\sT,]+{_HOUR})?", re.IGNORECASE)
_PERIOD = re.compile(rf"{_HOUR}\s*(?:-|–|to|a)\s*{_HOUR}", re.IGNORECASE)


def is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text.strip()))


def settled(calendar: Calendar, texts: Iterable[str]) -> Calendar:
    """With day and month told apart by the other dates, where one such as 25/12 can only be read one way."""
    pairs = [_numbers(found[1])[:2] for text in texts if (found := _DATE.fullmatch(text.strip()))]
    ways = {a > 12 for a, b in pairs if 12 < max(a, b) <= 31}
    return (
        replace(calendar, day_first=ways.pop()) if calendar.day_first is None and len(ways) == 1 else calendar
    )


def working_time(calendar: Calendar | None, text: str, place: Note, end: bool) -> float:
    """A date as working time. Without an hour it means the `end` of that day, or else its start."""
    if calendar is None:
        raise InputError("clock.needed", place=place, value=text[:40])
    day, clock = read_date(calendar, text, place)
    return calendar.worked(datetime.combine(day, time()) + (timedelta(days=end) if clock is None else clock))


def read_date(calendar: Calendar, text: str, place: Note) -> tuple[date, timedelta | None]:
    try:
        if not (found := _DATE.fullmatch(text.strip())):
            raise ValueError(text)
        a, b, *rest = _numbers(found[1])
        if a > 31:
            day = date(a, b, *rest[:1] or [0])
        else:
            if calendar.day_first is None and a != b and max(a, b) <= 12:
                raise InputError("clock.ambiguous", place=place, value=text[:40])
            day_first = a > 12 or (b <= 12 and calendar.day_first)
            day = _dated(calendar.start, *((b, a) if day_first else (a, b)), *rest)
        if not 1970 <= day.year <= 2500:
            raise ValueError(text)
        return day, timedelta(seconds=_seconds(*found.groups()[1:])) if found[2] else None
    except InputError:
        raise
    except ValueError:
        raise InputError("clock.no_date", place=place, value=text[:40]) from None


def read_periods(text: str) -> tuple[tuple[int, int], ...]:
    """Such as "8:00-12:00, 13-17". A night shift counts on the days of its two parts."""
    periods = []
    for part in filter(None, map(str.strip, re.split("[,;]", text))):
        try:
            if not (found := _PERIOD.fullmatch(part)):
                raise ValueError(part)
            low, high = (_seconds(*found.groups()[at : at + 4]) // 60 for at in (0, 4))
        except ValueError:
            raise InputError("clock.bad_period", value=part[:40]) from None
        periods += [(low, high)] if low < high else [(low, DAY_MINUTES), (0, high)]
    periods = sorted((low, high) for low, high in periods if low < high)
    if not periods:
        raise InputError("clock.bad_period", value=text[:40])
    if any(a[1] > b[0] for a, b in pairwise(periods)):
        raise InputError("clock.overlap", value=text[:60])
    return tuple(periods)


def write_periods(periods: Iterable[tuple[int, int]]) -> str:
    return ", ".join("–".join(f"{edge // 60}:{edge % 60:02}" for edge in period) for period in periods)


def _numbers(text: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d+", text)]


def _dated(start: datetime, month: int, day: int, year: int | None = None) -> date:
    """Without a year, the date nearest the start."""
    if year is not None:
        return date(year + 2000 * (year < 100), month, day)
    return date(start.year + round((start.month - month) / 12), month, day)


def _seconds(hour: str, minute: str | None, second: str | None, half: str | None) -> int:
    hours = int(hour) % 12 + 12 * (half.lower() == "p") if half and int(hour) <= 12 else int(hour)
    minutes, seconds = int(minute or 0), int(second or 0)
    total = 3600 * hours + 60 * minutes + seconds
    if max(minutes, seconds) > 59 or total > 60 * DAY_MINUTES:
        raise ValueError(hour)
    return total
