"""Dates as a caller gives them. A `date` is a day without an hour, and a `datetime` has one."""

import re
from datetime import date, datetime, time, timedelta

import numpy as np

from planifier.errors import InputError, Note
from planifier.limits import YEARS

Moment = date | datetime

_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d(\.\d+)?)?)?")


def as_moment(value: object) -> Moment | None:
    """Python's, numpy's or pandas' date, or one in ISO text, to the second. None for anything else."""
    if isinstance(value, np.datetime64):
        value = value.item() if np.datetime_data(value.dtype)[0] == "D" else value.astype("M8[s]").item()
    if isinstance(value, str) and (found := _ISO.fullmatch(value)):
        try:
            value = datetime.fromisoformat(value) if found[1] else date.fromisoformat(value)
        except ValueError:
            return None
    if not isinstance(value, date) or value != value:  # pandas' missing date differs from itself
        return None
    if not isinstance(value, datetime):
        return value
    if value.tzinfo:
        raise InputError("date_with_zone", value=str(value))
    return datetime(*value.timetuple()[:6])


def exactly(moment: Moment, end: bool = False) -> datetime:
    """A day without an hour stands for its `end`, or else for its start."""
    return moment if isinstance(moment, datetime) else datetime.combine(moment, time()) + timedelta(days=end)


def check_year(moment: Moment, place: Note) -> Moment:
    if moment.year not in YEARS:
        first, last = str(YEARS[0]), str(YEARS[-1])
        raise InputError("date_out_of_range", place=place, value=write_moment(moment), first=first, last=last)
    return moment


def write_moment(moment: Moment) -> str:
    """With the year first, which reads one way only."""
    if not isinstance(moment, datetime):
        return moment.isoformat()
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")
