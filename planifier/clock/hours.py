"""Times of day and working hours, as people write them."""

import re
from itertools import pairwise

from planifier.errors import InputError

Period = tuple[int, int]  # minutes from the midnight before its shift starts, so a night shift passes DAY
DAY = 24 * 60
HOUR = r"(\d{1,2})(?:[:.h](\d\d))?(?::(\d\d))?\s*(?:([ap])\.?\s?m\.?)?"

_NOON, _DAWN = 12 * 60, 6 * 60
_PERIOD = re.compile(rf"{HOUR}\s*(?:-|–|to|a)\s*{HOUR}", re.IGNORECASE)


def seconds_of(hour: str, minute: str | None, second: str | None, half: str | None) -> int:
    """From midnight, given the groups of `HOUR`."""
    hours, minutes, seconds = int(hour), int(minute or 0), int(second or 0)
    if half and hours <= 12:
        hours = hours % 12 + (12 if half.lower() == "p" else 0)
    if minutes > 59 or seconds > 59:
        raise ValueError("no such time")
    return 3600 * hours + 60 * minutes + seconds


def read_hours(text: str) -> tuple[Period, ...]:
    """One day's shifts, such as "8:00-12:00, 13-17" or "22:00-6:00"."""
    periods: list[Period] = []
    for part in re.split("[,;]", text):
        if part.strip():
            periods.append(_period(part.strip(), periods[-1] if periods else None))
    periods.sort()
    if any(first[1] > second[0] for first, second in pairwise(periods)):
        raise InputError("hours_overlap", value=text[:60])
    return tuple(periods)


def write_hours(periods: tuple[Period, ...]) -> str:
    """What `read_hours` reads as these periods. Where 5:00 would be in doubt, it is written 29:00."""
    text = ", ".join(f"{_hour(low % DAY)}-{_hour(high % DAY or DAY)}" for low, high in periods)
    try:
        if read_hours(text) == periods:
            return text
    except InputError:
        pass
    return ", ".join(f"{_hour(low)}-{_hour(high)}" for low, high in periods)


def _period(text: str, before: Period | None) -> Period:
    try:
        found = _PERIOD.fullmatch(text)
        if not found:
            raise ValueError(text)
        opens, closes = found.groups()[:4], found.groups()[4:]
        low, high = seconds_of(*opens) // 60, seconds_of(*closes) // 60
    except ValueError:
        raise InputError("bad_hours", value=text[:40]) from None
    if before and before[1] >= DAY and low < _DAWN:  # the rest of a night shift, after its break
        low += DAY
        high += DAY
    elif not closes[-1]:
        _ask_about_afternoon(text, low, high, before)
    if high <= low:
        high += DAY
    if not low < high <= min(low + DAY, 2 * DAY):
        raise InputError("bad_hours", value=text[:40])
    return low, high


def _ask_about_afternoon(text: str, low: int, high: int, before: Period | None) -> None:
    """On a twelve-hour clock, 9:00-5:00 and the second part of "8-12, 1-5" are by day."""
    if not 60 <= high < _NOON:
        return
    if high <= low <= _NOON + 59:
        night = f"{_hour(low)}-{_hour(high + DAY)}"
        raise InputError("hours_in_doubt", value=text, day=f"{_hour(low)}-{_hour(high + _NOON)}", night=night)
    if before and low < before[0] and before[1] <= min(low + _NOON, _NOON + 60):
        raise InputError("hours_out_of_order", value=text, day=f"{_hour(low + _NOON)}-{_hour(high + _NOON)}")


def _hour(minutes: int) -> str:
    return f"{minutes // 60}:{minutes % 60:02}"
