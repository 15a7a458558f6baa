"""From working time to the clock, and back."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any

import numpy as np

UNITS = ("seconds", "minutes", "hours", "days")
DAY_MINUTES = 24 * 60
_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600}
_MAX_DAYS = 200_000  # working days either way; at one a week, this still ends before the year 9999


@dataclass(frozen=True)
class Calendar:
    """Time 0 is the first working moment from `start` on. A unit of "days" is one working day."""

    start: datetime
    unit: str = "minutes"
    periods: tuple[tuple[int, int], ...] = ((8 * 60, 12 * 60), (13 * 60, 17 * 60))  # minutes from midnight
    weekdays: tuple[int, ...] = (0, 1, 2, 3, 4)  # 0 is Monday
    holidays: tuple[date, ...] = ()
    day_first: bool | None = None  # how to read 03/04; None: ask

    def __post_init__(self) -> None:
        edges = [edge for period in self.periods for edge in period]
        in_order = edges == sorted(edges) and all(low < high for low, high in self.periods)
        days_fit = self.weekdays and set(self.weekdays) <= set(range(7))
        if not (edges and in_order and edges[0] >= 0 and edges[-1] <= DAY_MINUTES and days_fit):
            raise ValueError("no such working week")
        if self.unit not in UNITS or self.start.tzinfo or not 1970 <= self.start.year <= 2500:
            raise ValueError("no such start or unit")

    @cached_property
    def day(self) -> int:
        """Working seconds in a working day."""
        return 60 * sum(high - low for low, high in self.periods)

    @property
    def unit_seconds(self) -> int:
        return _SECONDS.get(self.unit, self.day)

    def moment(self, worked: float, end: bool = False) -> datetime | None:
        """When so much has been worked. At a pause, an `end` falls before it and a start after it."""
        before = bool(end and worked)
        days, rest = divmod(round(float(worked) * self.unit_seconds) + self._head_start - before, self.day)
        if not -_MAX_DAYS // 4 < days < _MAX_DAYS:
            return None
        for low, high in self.periods:
            if rest < 60 * (high - low):
                break
            rest -= 60 * (high - low)
        day: Any = np.busday_offset(self.start.date(), days, roll="forward", busdaycal=self._week).item()
        return datetime.combine(day, time()) + timedelta(minutes=low, seconds=rest + before)

    def worked(self, moment: datetime) -> float:
        """The working time from the start to a moment, in the unit; negative before the start."""
        first, last = sorted([self.start.date(), moment.date()])
        days = int(np.busday_count(first, last, busdaycal=self._week)) * (1 if moment >= self.start else -1)
        return round((days * self.day + self._into_day(moment) - self._head_start) / self.unit_seconds, 6)

    def __reduce__(self) -> tuple[Any, ...]:
        return Calendar.from_data, (self.to_data(),)  # numpy's own calendar cannot be pickled

    def to_data(self) -> dict[str, Any]:
        days = {"start": self.start.isoformat(), "holidays": [day.isoformat() for day in self.holidays]}
        return {name: getattr(self, name) for name in self.__dataclass_fields__} | days

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Calendar":
        return cls(
            datetime.fromisoformat(data["start"]),
            data["unit"],
            tuple((int(low), int(high)) for low, high in data["periods"]),
            tuple(map(int, data["weekdays"])),
            tuple(map(date.fromisoformat, data["holidays"])),
            None if data["day_first"] is None else bool(data["day_first"]),
        )

    @cached_property
    def _week(self) -> np.busdaycalendar:
        return np.busdaycalendar([day in self.weekdays for day in range(7)], self.holidays)

    @cached_property
    def _head_start(self) -> int:
        return self._into_day(self.start)

    def _into_day(self, moment: datetime) -> int:
        """The working seconds of its day that lie before a moment."""
        if not np.is_busday(moment.date(), busdaycal=self._week):
            return 0
        clock = 3600 * moment.hour + 60 * moment.minute + moment.second
        return sum(min(max(clock - 60 * low, 0), 60 * (high - low)) for low, high in self.periods)
