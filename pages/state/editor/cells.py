"""One typed cell or field, as a duration or as a point in time."""

from planifier import InputError, Instance
from planifier.clock.moments import Moment
from planifier.clock.units import Clock, convert
from planifier.clock.written import is_moment, is_time_of_day, read_moment
from planifier.errors import Note
from planifier.formats.spelling import is_blank, parse_cell
from planifier.limits import check_time

_UNITS = {"s": "seconds", "min": "minutes", "h": "hours", "days": "days"}


def read_duration(text: str, place: Note, clock: Clock) -> float:
    """In the shop's unit, whichever it was typed in."""
    return check_time(None if is_blank(text.strip()) else _amount(text, place, clock), place)


def read_time(text: str, place: Note, shop: Instance) -> float:
    """An operation's. Where zeros skip, so does a dash."""
    return 0 if shop.skip_zeros and is_skip(text) else read_duration(text, place, shop.clock)


def is_skip(text: str) -> bool:
    return is_blank(text.strip())


def is_date(text: str) -> bool:
    return is_moment(text) or is_time_of_day(text)


def read_point(
    text: str, place: Note, clock: Clock, day_first: bool | None, since: Moment | None = None
) -> float | Moment:
    """A date, or else so much working time from the start."""
    if not is_date(text):
        return _amount(text, place, clock)
    if not clock.calendar:
        raise InputError("clock.needed", place=place, value=text[:40])
    return read_moment(text, place, clock.calendar, day_first, since)


def _amount(text: str, place: Note, clock: Clock) -> float:
    parsed = parse_cell(text.strip(), "")
    if parsed is None:
        raise InputError("time_not_number", place=place, value=text[:40])
    value, unit = parsed
    if not unit:
        return value
    if not clock.unit:
        raise InputError("clock.needs_unit", place=place, value=text[:40])
    return convert(value, _UNITS[unit], clock.unit, clock.calendar)
