"""What the numbers of a shop mean."""

from collections.abc import Collection, Mapping
from datetime import datetime
from typing import NamedTuple

from planifier.clock.calendar import Calendar
from planifier.clock.moments import Moment, exactly
from planifier.errors import InputError, Note, shown, wrong_type

UNITS = ("seconds", "minutes", "hours", "days")
_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400}


class Clock(NamedTuple):
    """A unit, and perhaps a calendar. With one, a day is the usual working day."""

    unit: str | None = None
    calendar: Calendar | None = None

    @property
    def seconds(self) -> int:
        """In one unit."""
        if self.unit == "days" and self.calendar:
            return self.calendar.day_seconds
        return _SECONDS[self.unit] if self.unit else 1

    def moment(self, worked: float, end: bool = False) -> datetime | None:
        """When so much has been worked. At a pause, an `end` falls before it and a start after it."""
        return self.calendar.moment(round(float(worked) * self.seconds), end) if self.calendar else None

    def span(self, start: float, end: float) -> tuple[datetime | None, datetime | None]:
        """When some work starts and ends. What takes no time does not wait for a pause to pass."""
        last = self.moment(end, end=True)
        first = self.moment(start)
        return (min(first, last) if first and last else first), last

    def worked(self, moment: Moment, end: bool = False) -> float:
        """The working time until a moment. A day without an hour stands for its `end`, or else its start."""
        assert self.calendar
        return self.calendar.worked(exactly(moment, end)) / self.seconds


def convert(value: float, old: str, new: str, calendar: Calendar | None = None) -> float:
    """A duration in another unit."""
    return value * Clock(old, calendar).seconds / Clock(new, calendar).seconds


def check_clock(unit: object, calendar: object, machines: Collection[str] = ()) -> Clock:
    if unit is not None and not (isinstance(unit, str) and unit in UNITS):
        raise InputError("unknown_unit", name=shown(unit), known=list(UNITS))
    if isinstance(calendar, Mapping):
        calendar = Calendar.from_data(calendar)
    if calendar is not None and not isinstance(calendar, Calendar):
        raise wrong_type("calendar", calendar, Note("a_calendar"))
    if calendar and not unit:
        raise InputError("calendar_needs_unit")
    return Clock(unit, calendar.for_machines(machines) if calendar and machines else calendar)
