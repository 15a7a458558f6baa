"""Dates as people write them, in English and Spanish."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from planifier.clock.calendar import Calendar
from planifier.clock.hours import DAY, HOUR, seconds_of
from planifier.clock.moments import Moment, check_year, write_moment
from planifier.errors import InputError, Note


def _numbered(*languages: str) -> dict[str, int]:
    """Each name, whole or cut to three letters, with its place."""
    names = [(name, k) for language in languages for k, name in enumerate(language.split())]
    return {word: k for name, k in names for word in (name, name[:3])}


_WEEKDAYS = _numbered(
    "monday tuesday wednesday thursday friday saturday sunday",
    "lunes martes miercoles jueves viernes sabado domingo",
)
_MONTHS = {"sept": 8} | _numbered(
    "january february march april may june july august september october november december",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
_MONTH = rf"(?:{'|'.join(_MONTHS)})\.?"
_GAP = r"(?:\s+del?\s+|[-/\s]+|,\s*)"
# Without a year, only a slash makes a date: 3.4 is a number, and 3-4 could be anything.
_DIGITS = r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|\d\d?/\d\d?"
_WORDS = rf"(?:\d\d?{_GAP}{_MONTH}|{_MONTH}{_GAP}\d\d?(?![:\d]))(?:{_GAP}\d{{4}}|[-/]\d\d(?![:\d]))?"
# "mar 3" and "mar 3 2027" are in March; "mar 3:00" and "mar 3 abr" are on a Tuesday.
_MARCH = rf"mar\.?{_GAP}\d\d?(?![:/.\d])(?!{_GAP}{_MONTH})"
_MOMENT = re.compile(
    rf"(?:(?!{_MARCH})(?P<weekday>{'|'.join(_WEEKDAYS)})\b\.?,?\s*)?"
    rf"(?:(?P<digits>{_DIGITS})|(?P<words>{_WORDS}))?"
    rf"(?P<hour>(?:^|[\st,]+|(?<=\s)){HOUR})?"
)
_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-4]):[0-5]\d(:[0-5]\d)?|\d\d?(:[0-5]\d)?\s*[ap]\.?\s?m\.?")
_RECENT = timedelta(days=60)  # a date without a year may lie this far before the start
_LONGEST = 60  # characters


def is_moment(text: str) -> bool:
    """Whether it names a day: by its date, or by its weekday."""
    found = _match(text)
    if not found or (found["weekday"] and not _has_date(found) and found["hour"]):
        return bool(found and is_time_of_day(found["hour"]))  # "Tue 13" could be a day or an hour
    return bool(found["weekday"]) or _has_date(found)


def is_time_of_day(text: str) -> bool:
    return bool(_TIME_OF_DAY.fullmatch(text.strip().lower()))


def is_either_way(text: str) -> bool:
    """Whether it is another day with the day first than with the month first."""
    first, second = _first_numbers(text)
    return first != second and max(first, second) <= 12


def day_order(texts: Iterable[str]) -> bool | None:
    """Whether the day comes first, if the dates that read one way only, such as 25/12, agree."""
    ways = {first > 12 for first, second in map(_first_numbers, texts) if 12 < max(first, second) <= 31}
    return ways.pop() if len(ways) == 1 else None


def read_moment(
    text: str, place: Note, calendar: Calendar, day_first: bool | None = None, since: Moment | None = None
) -> Moment:
    """A missing year or day is counted on from `since`, or else from the calendar's start."""
    found = _match(text)
    if not found or not (is_moment(text) or is_time_of_day(text)):
        raise InputError("no_such_date", place=place, value=text[:40])
    if day_first is None and is_either_way(text):
        raise InputError("date_either_way", place=place, value=text[:40])
    origin = date.fromordinal((since or calendar.start).toordinal())
    try:
        day = _day(found, origin, day_first)
        seconds = seconds_of(*found.groups()[-4:]) if found["hour"] else 0
        if seconds > 60 * DAY:
            raise ValueError(text)
    except ValueError:
        raise InputError("no_such_date", place=place, value=text[:40]) from None
    check_year(day, place)
    if found["weekday"] and _WEEKDAYS[found["weekday"]] != day.weekday():
        raise InputError("wrong_weekday", place=place, value=text[:40], date=write_moment(day))
    if not found["hour"]:
        return day
    moment = datetime.combine(day, time()) + timedelta(seconds=seconds)
    if not is_moment(text) and _is_past_midnight(moment, since, calendar):
        moment += timedelta(days=1)
    return moment


def _is_past_midnight(moment: datetime, since: Moment | None, calendar: Calendar) -> bool:
    """Whether a bare time of day means the small hours that follow its day."""
    if isinstance(since, datetime):
        return moment < since
    shifts = calendar.week[moment.weekday()]
    minutes = 60 * moment.hour + moment.minute
    return bool(shifts) and moment < calendar.start and minutes + DAY <= shifts[-1][1]


def _match(text: str) -> re.Match[str] | None:
    if len(text) > _LONGEST:
        return None
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().strip().lower()
    return _MOMENT.fullmatch(plain)


def _has_date(found: re.Match[str]) -> bool:
    return bool(found["digits"] or found["words"])


def _first_numbers(text: str) -> tuple[int, int]:
    found = _match(text)
    numbers = _numbers(found["digits"]) if found and found["digits"] else [0, 0]
    return numbers[0], numbers[1]


def _numbers(text: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d+", text)]


def _day(found: re.Match[str], origin: date, day_first: bool | None) -> date:
    if found["words"]:
        name = next(word for word in re.findall("[a-z]+", found["words"]) if word in _MONTHS)
        day, *year = _numbers(found["words"])
        return _dated(origin, _MONTHS[name] + 1, day, *year)
    if found["digits"]:
        first, second, *third = _numbers(found["digits"])
        if first > 31 and third:
            return date(first, second, *third)
        if first > 12 or (second <= 12 and day_first):
            return _dated(origin, second, first, *third)
        return _dated(origin, first, second, *third)
    ahead = _WEEKDAYS[found["weekday"]] - origin.weekday() if found["weekday"] else 0
    return origin + timedelta(days=ahead % 7)


def _dated(origin: date, month: int, day: int, year: int | None = None) -> date:
    if year is None:
        earliest = origin - _RECENT
        year = earliest.year if (month, day) >= (earliest.month, earliest.day) else earliest.year + 1
    return date(year + 2000 if year < 100 else year, month, day)
