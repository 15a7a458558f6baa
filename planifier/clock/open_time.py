"""The seconds in which any of some weeks of shifts is on, and the dates that they fall on."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from itertools import accumulate, product

from planifier.clock.hours import DAY, Period

Week = tuple[tuple[Period, ...], ...]  # the shifts that start on each weekday, from Monday

_DAYS = range(1, date.max.toordinal() - 2)  # as ordinals; day 1 is a Monday


class OpenTime:
    """Counts from day 1. A holiday cancels the shifts that start on it, and so some of the next morning."""

    def __init__(self, weeks: Iterable[Week], holidays: Sequence[int]) -> None:
        weeks, self._holidays = set(weeks), set(holidays)
        self._periods = {
            (weekday, today, eve): _within_day(weeks, weekday, today, eve)
            for weekday, today, eve in product(range(7), (True, False), (True, False))
        }
        usual = [_seconds(self._periods[weekday, True, True]) for weekday in range(7)]
        self.odd_days = sorted(self._holidays | {day + 1 for day in holidays})
        lost = (usual[(day - 1) % 7] - _seconds(self.periods(day)) for day in self.odd_days)
        self._week_so_far, self._lost_so_far = [0, *accumulate(usual)], [0, *accumulate(lost)]
        self.week_seconds = self._week_so_far[-1]

    def periods(self, day: int) -> list[Period]:
        """From that day's midnight to the next."""
        return self._periods[(day - 1) % 7, day not in self._holidays, day - 1 not in self._holidays]

    def before(self, day: int, clock: int = 0) -> int:
        """Until so many seconds into that day."""
        weeks, weekday = divmod(day - 1, 7)
        lost = self._lost_so_far[bisect_left(self.odd_days, day)]
        today = (
            sum(min(max(clock - 60 * low, 0), 60 * (high - low)) for low, high in self.periods(day))
            if clock
            else 0
        )
        return weeks * self.week_seconds + self._week_so_far[weekday] - lost + today

    def until(self, moment: datetime) -> int:
        day = moment.toordinal()
        return self.before(day, round((moment - datetime.fromordinal(day)).total_seconds()))

    def start_of(self, second: int) -> datetime | None:
        """When that second begins, or None past the year 9999."""
        day = bisect_right(_DAYS, second, key=self.before)
        if not _DAYS[0] <= day < _DAYS[-1]:
            return None
        rest = second - self.before(day)
        for low, high in self.periods(day):
            if rest < 60 * (high - low):
                break
            rest -= 60 * (high - low)
        return datetime.fromordinal(day) + timedelta(minutes=low, seconds=rest)


def _within_day(weeks: set[Week], weekday: int, today: bool, eve: bool) -> list[Period]:
    """With the shifts of that day, of the night before, or of both."""
    own = [(low, min(high, DAY)) for week in weeks for low, high in week[weekday] if today]
    night = [(max(low - DAY, 0), high - DAY) for week in weeks for low, high in week[weekday - 1] if eve]
    joined: list[Period] = []
    for low, high in sorted(period for period in own + night if period[0] < period[1]):
        if joined and low <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(joined[-1][1], high)
        else:
            joined.append((low, high))
    return joined


def _seconds(periods: list[Period]) -> int:
    return 60 * sum(high - low for low, high in periods)
