"""Exercises that count in day numbers: "today is day 205, and the job is due on day 212"."""

from collections.abc import Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from planifier.arrays import Floats
from planifier.clock.moments import Moment
from planifier.clock.units import Clock
from planifier.data.jobs import check_dated
from planifier.errors import InputError, shown
from planifier.limits import MAX_DATE, MAX_DECIMALS


def check_today(given: Any) -> float | None:
    if given is None:
        return None
    if isinstance(given, bool) or not isinstance(given, Real) or given < 0 or not given <= MAX_DATE:
        raise InputError("bad_today", value=shown(given), limit=MAX_DATE)
    return _tidy(float(given))


class JobDates(NamedTuple):
    """The due dates, or the releases."""

    worked: Floats  # as working time
    offsets: Floats  # how far each one's day number lies above that
    dates: Sequence[Moment | None]

    def as_given(self, worked: Sequence[float | None]) -> tuple[float | Moment | None, ...]:
        """Working times as the dates or day numbers that they were."""
        return tuple(
            date or (_tidy(time + offset) if offset and time is not None else time)
            for time, offset, date in zip(worked, self.offsets.tolist(), self.dates, strict=True)
        )


def job_dates(
    due: Any, release: Any, jobs: tuple[str, ...], clock: Clock, today: float | None, is_worked: bool
) -> tuple[JobDates, JobDates]:
    """A day that is worked ends at time 1. A release of 0 or less is no day, but time already waited."""

    def counted(numbers: Floats, dates: Sequence[Moment | None], zero: Any) -> JobDates:
        offsets = np.where([date is None for date in dates], zero, 0).astype(np.float64)
        return JobDates(numbers if today is None else (numbers - offsets).round(MAX_DECIMALS), offsets, dates)

    ends = counted(*check_dated("due", due, jobs, clock), 0 if today is None else today - is_worked)
    numbers, dates = check_dated("release", release, jobs, clock)
    return ends, counted(numbers, dates, np.where(numbers > 0, today or 0, 0))


def _tidy(number: float) -> float:
    number = round(number, MAX_DECIMALS)
    return int(number) if number.is_integer() else number
