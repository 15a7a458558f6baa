"""Exercises that count in day numbers: "today is day 205, and the job is due on day 212"."""

from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np

from planifier.arrays import Floats
from planifier.clock.moments import Moment
from planifier.errors import InputError, shown
from planifier.limits import MAX_DATE, MAX_DECIMALS


def check_today(given: Any) -> float | None:
    if given is None:
        return None
    if isinstance(given, bool) or not isinstance(given, Real) or given < 0 or not given <= MAX_DATE:
        raise InputError("bad_today", value=shown(given), limit=MAX_DATE)
    return _tidy(float(given))


def due_offsets(today: float | None, worked: bool, dates: Sequence[Moment | None]) -> Floats:
    """How far each due date's number lies above its working time. A day that is worked ends at time 1."""
    return np.array([0 if today is None or date else today - worked for date in dates], dtype=np.float64)


def release_offsets(today: float | None, numbers: Floats, dates: Sequence[Moment | None]) -> Floats:
    """The same for releases. One of 0 or less is no day, but says how long the job has waited."""
    return np.where(numbers > 0, due_offsets(today, False, dates), 0)


def as_given(
    worked: Sequence[float | None], offsets: Floats, dates: Sequence[Moment | None]
) -> tuple[float | Moment | None, ...]:
    """Working times as the dates or day numbers that they were."""
    return tuple(
        date or (_tidy(time + offset) if offset and time is not None else time)
        for time, offset, date in zip(worked, offsets.tolist(), dates, strict=True)
    )


def _tidy(number: float) -> float:
    number = round(number, MAX_DECIMALS)
    return int(number) if number.is_integer() else number
