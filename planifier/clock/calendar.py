"""When a shop works. All machines pause alike, so a calendar only maps working time to the clock."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import date, datetime, timedelta
from itertools import accumulate
from numbers import Integral
from typing import Any

from planifier.clock.hours import DAY, Period, read_hours, write_hours
from planifier.clock.moments import Moment, as_moment, check_year, exactly
from planifier.errors import InputError, Note, shown, wrong_type

USUAL_HOURS = "8:00-12:00, 13:00-17:00"
_DAYS = range(1, date.max.toordinal() - 2)  # as ordinals; day 1 is a Monday


class Calendar:
    """Working time counts from `start`.

    `hours` is a text for Monday to Friday, or a text by weekday, where 0 is Monday. A shift belongs to the
    day on which it starts, so a holiday cancels the night that begins on it.
    """

    def __init__(
        self, start: Moment | str, hours: str | Mapping[int, str] = USUAL_HOURS, holidays: Iterable[Any] = ()
    ) -> None:
        self.start = exactly(_moment("start", start))
        self.week = _week(hours)
        if isinstance(holidays, str) or not isinstance(holidays, Iterable):
            raise wrong_type("holidays", holidays, Note("a_list_of_dates"))
        self._free = sorted({_moment("holidays", day).toordinal() for day in holidays})
        self.holidays = tuple(map(date.fromordinal, self._free))

        lengths = [60 * sum(high - low for low, high in periods) for periods in self.week]
        counts = Counter(filter(None, lengths))
        self.day_seconds = max(counts, key=lambda length: (counts[length], length))  # of the usual day
        self._week_so_far = [0, *accumulate(lengths)]
        self._lost_so_far = [0, *accumulate(lengths[(day - 1) % 7] for day in self._free)]
        self._zero = self._until(self.start)

    @property
    def hours(self) -> dict[int, str]:
        """By working weekday."""
        return {weekday: write_hours(periods) for weekday, periods in enumerate(self.week) if periods}

    def worked(self, moment: datetime) -> int:
        """The working seconds from the start to a moment; negative before the start."""
        return self._until(moment) - self._zero

    def moment(self, seconds: int, end: bool = False) -> datetime | None:
        """When so many seconds have been worked, or None past the year 9999.

        At a pause, an `end` falls before it and a start after it.
        """
        last = int(end and seconds != 0)  # an end follows the last second that was worked
        target = self._zero + seconds - last
        day = bisect_right(_DAYS, target, key=self._before)
        if not _DAYS[0] <= day < _DAYS[-1]:
            return None
        rest = target - self._before(day)
        for low, high in self._periods(day):
            if rest < 60 * (high - low):
                break
            rest -= 60 * (high - low)
        return datetime.fromordinal(day) + timedelta(minutes=low, seconds=rest + last)

    def replace(self, **changes: Any) -> "Calendar":
        given: dict[str, Any] = {"start": self.start, "hours": self.hours, "holidays": self.holidays}
        return Calendar(**given | changes)

    def to_data(self) -> dict[str, Any]:
        """Ready for JSON."""
        return {
            "start": self.start.isoformat(),
            "hours": {str(weekday): text for weekday, text in self.hours.items()},
            "holidays": [day.isoformat() for day in self.holidays],
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Calendar":
        try:
            return cls(**{**data, "hours": {int(weekday): text for weekday, text in data["hours"].items()}})
        except InputError:
            raise
        except (TypeError, ValueError, LookupError, AttributeError):
            raise wrong_type("calendar", data, Note("a_calendar")) from None

    def _periods(self, day: int) -> tuple[Period, ...]:
        is_holiday = bisect_left(self._free, day) < bisect_right(self._free, day)
        return () if is_holiday else self.week[(day - 1) % 7]

    def _before(self, day: int) -> int:
        """The working seconds of all the shifts that belong to earlier days."""
        weeks, weekday = divmod(day - 1, 7)
        lost = self._lost_so_far[bisect_left(self._free, day)]
        return weeks * self._week_so_far[-1] + self._week_so_far[weekday] - lost

    def _until(self, moment: datetime) -> int:
        eve = moment.toordinal() - 1  # whose night shift may still be on
        total = self._before(eve)
        for day in eve, eve + 1:
            clock = round((moment - datetime.fromordinal(day)).total_seconds())
            total += sum(min(max(clock - 60 * low, 0), 60 * (high - low)) for low, high in self._periods(day))
        return total

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Calendar) and self._facts() == other._facts()

    def __hash__(self) -> int:
        return hash(self._facts())

    def _facts(self) -> tuple[object, ...]:
        return self.start, self.week, self.holidays

    def __repr__(self) -> str:
        return f"<Calendar from {self.start:%Y-%m-%d %H:%M}: {self._week_so_far[-1] / 3600:g} hours a week>"


def _moment(argument: str, value: object) -> Moment:
    moment = as_moment(value)
    if moment is None:
        raise wrong_type(argument, value, Note("a_date"))
    return check_year(moment, Note(f"at_{argument}"))


def _week(hours: object) -> tuple[tuple[Period, ...], ...]:
    by_day = dict.fromkeys(range(5), hours) if isinstance(hours, str) else hours
    if not isinstance(by_day, Mapping) or not all(isinstance(text, str | None) for text in by_day.values()):
        raise wrong_type("hours", hours, Note("some_hours"))
    for weekday in by_day:
        if not (isinstance(weekday, Integral) and 0 <= int(weekday) < 7):
            raise InputError("bad_weekday", value=shown(weekday))
    week = tuple(read_hours(by_day.get(weekday) or "") for weekday in range(7))
    if not any(week):
        raise InputError("no_hours")
    for today, tomorrow in zip(week, week[1:] + week[:1], strict=True):
        if today and tomorrow and today[-1][1] > DAY + tomorrow[0][0]:
            raise InputError("shifts_overlap", night=write_hours(today), morning=write_hours(tomorrow))
    return week
