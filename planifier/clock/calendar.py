"""When a shop works, and any machine that has hours of its own. A calendar maps working time to the clock."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from copy import copy
from datetime import date, datetime, timedelta
from numbers import Integral
from typing import Any, NamedTuple

from planifier.clock.hours import DAY, read_hours, write_hours
from planifier.clock.moments import Moment, as_moment, check_year, exactly
from planifier.clock.open_time import OpenTime, Week
from planifier.data.names import clean_name
from planifier.errors import InputError, Note, shown, some, wrong_type

USUAL_HOURS = "8:00-12:00, 13:00-17:00"

Hours = str | Mapping[int, str]


class OpenSpans(NamedTuple):
    """When a machine is open, in working seconds. From `settled` on, each `period` is like the first."""

    spans: list[tuple[int, int]]
    settled: int
    period: int


class Calendar:
    """Working time counts from `start`, and runs while any machine is open.

    `hours` is a text for Monday to Friday, or a text by weekday, where 0 is Monday. `machine_hours` has the
    same for each machine that keeps other hours. A shift belongs to the day on which it starts, so a holiday
    cancels the night that begins on it.
    """

    def __init__(
        self,
        start: Moment | str,
        hours: Hours = USUAL_HOURS,
        holidays: Iterable[Any] = (),
        *,
        machine_hours: Mapping[str, Hours] | None = None,
    ) -> None:
        self.start = exactly(_moment("start", start))
        self.week = _week(hours)
        if isinstance(holidays, str) or not isinstance(holidays, Iterable):
            raise wrong_type("holidays", holidays, Note("a_list_of_dates"))
        self._free = sorted({_moment("holidays", day).toordinal() for day in holidays})
        self.holidays = tuple(map(date.fromordinal, self._free))
        self._own_weeks = _own_weeks(machine_hours)

        lengths = [60 * sum(high - low for low, high in periods) for periods in self.week]
        counts = Counter(filter(None, lengths))
        self.day_seconds = max(counts, key=lambda length: (counts[length], length))  # of the usual day
        self._run_with({self.week, *self._own_weeks.values()})

    def _run_with(self, weeks: set[Week]) -> None:
        self._weeks, self._open = weeks, OpenTime(weeks, self._free)
        self._zero = self._open.until(self.start)
        self._spans: dict[Week, OpenSpans | None] = {}

    def for_machines(self, machines: Collection[str]) -> "Calendar":
        """For a shop of these machines. If each has hours of its own, the shop's count for nothing."""
        if unknown := [name for name in self._own_weeks if name not in machines]:
            raise InputError("hours_machine", names=some(unknown), known=some(list(machines)))
        weeks = {self._own_weeks.get(machine, self.week) for machine in machines}
        if weeks == self._weeks:
            return self
        bound = copy(self)
        bound._run_with(weeks)
        return bound

    @property
    def hours(self) -> dict[int, str]:
        """By working weekday."""
        return _written(self.week)

    @property
    def machine_hours(self) -> dict[str, dict[int, str]]:
        return {machine: _written(week) for machine, week in self._own_weeks.items()}

    def worked(self, moment: datetime) -> int:
        """The working seconds from the start to a moment; negative before the start."""
        return self._open.until(moment) - self._zero

    def moment(self, seconds: int, end: bool = False) -> datetime | None:
        """When so many seconds have been worked, or None past the year 9999.

        At a pause, an `end` falls before it and a start after it.
        """
        last = int(end and seconds != 0)  # an end follows the last second that was worked
        begins = self._open.start_of(self._zero + seconds - last)
        return begins and begins + timedelta(seconds=last)

    def open_spans(self, machine: str) -> OpenSpans | None:
        """None for a machine that is open whenever any is."""
        week = self._own_weeks.get(machine, self.week)
        if len(self._weeks) > 1 and week not in self._spans:
            self._spans[week] = self._spans_of(OpenTime([week], self._free))
        return self._spans.get(week)

    def _spans_of(self, own: OpenTime) -> OpenSpans | None:
        first = self.start.toordinal()
        regular = max([first, *own.odd_days]) + 1  # from this day on, all weeks are alike
        edges = (
            [self._open.before(day, 60 * minute) - self._zero for minute in period]
            for day in range(first, regular + 7)
            for period in own.periods(day)
        )
        spans = [(max(low, 0), high) for low, high in edges if high > 0]
        settled, period = self._open.before(regular) - self._zero, self._open.week_seconds
        is_always = sum(high - low for low, high in spans) == settled + period
        return None if is_always else OpenSpans(spans, settled, period)

    def replace(self, **changes: Any) -> "Calendar":
        given: dict[str, Any] = {"start": self.start, "hours": self.hours, "holidays": self.holidays}
        given["machine_hours"] = self.machine_hours
        return Calendar(**given | changes)

    def to_data(self) -> dict[str, Any]:
        """Ready for JSON."""

        def by_day(hours: dict[int, str]) -> dict[str, str]:
            return {str(weekday): text for weekday, text in hours.items()}

        own = {machine: by_day(hours) for machine, hours in self.machine_hours.items()}
        return {
            "start": self.start.isoformat(),
            "hours": by_day(self.hours),
            "holidays": [day.isoformat() for day in self.holidays],
            **({"machine_hours": own} if own else {}),
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Calendar":
        def by_day(hours: Mapping[str, str]) -> dict[int, str]:
            return {int(weekday): text for weekday, text in hours.items()}

        try:
            own = {machine: by_day(hours) for machine, hours in data.get("machine_hours", {}).items()}
            return cls(**{**data, "hours": by_day(data["hours"]), "machine_hours": own})
        except InputError:
            raise
        except (TypeError, ValueError, LookupError, AttributeError):
            raise wrong_type("calendar", data, Note("a_calendar")) from None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Calendar) and self._facts() == other._facts()

    def __hash__(self) -> int:
        return hash(self._facts())

    def _facts(self) -> tuple[object, ...]:
        return self.start, self.week, self.holidays, frozenset(self._own_weeks.items())

    def __repr__(self) -> str:
        return f"<Calendar from {self.start:%Y-%m-%d %H:%M}: {self._open.week_seconds / 3600:g} hours a week>"


def _moment(argument: str, value: object) -> Moment:
    moment = as_moment(value)
    if moment is None:
        raise wrong_type(argument, value, Note("a_date"))
    return check_year(moment, Note(f"at_{argument}"))


def _written(week: Week) -> dict[int, str]:
    return {weekday: write_hours(periods) for weekday, periods in enumerate(week) if periods}


def _own_weeks(given: object) -> dict[str, Week]:
    if given is not None and not isinstance(given, Mapping):
        raise wrong_type("machine_hours", given, Note("some_machine_hours"))
    weeks = {}
    for machine, hours in (given or {}).items():
        try:
            weeks[clean_name(machine)] = _week(hours)
        except InputError as error:
            raise InputError("of_machine", machine=clean_name(machine), why=error.note) from None
    return weeks


def _week(hours: object) -> Week:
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
