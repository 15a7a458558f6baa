"""Due dates, releases and stops that are given as dates: they are kept, and counted as working time."""

from collections.abc import Sequence
from datetime import datetime, time
from typing import Any

import numpy as np

from planifier.clock.moments import Moment, as_moment, check_year
from planifier.clock.units import Clock
from planifier.errors import InputError, Note
from planifier.limits import MAX_DECIMALS


def moments_in(values: Sequence[Any]) -> list[Moment | None]:
    """The date of each value that is one."""
    moments = [as_moment(value) for value in values]
    # numpy and pandas have no day without an hour: there, a column of midnights is one of days.
    stamps = [moment for moment, value in zip(moments, values, strict=True) if moment and _is_stamp(value)]
    if stamps and all(isinstance(each, datetime) and each.time() == time() for each in stamps):
        return [each.date() if isinstance(each, datetime) and each in stamps else each for each in moments]
    return moments


def working_time(moment: Moment, clock: Clock, place: Note, end: bool) -> float:
    if not clock.calendar:
        raise InputError("date_needs_calendar", place=place, value=str(moment))
    return round(clock.worked(check_year(moment, place), end), MAX_DECIMALS)


def _is_stamp(value: object) -> bool:
    return isinstance(value, np.datetime64) or hasattr(value, "to_pydatetime")
