"""What a job may have besides its times: a due date, a release, a weight, a quantity and a description."""

import math
from collections.abc import Iterable, Mapping, Set
from typing import Any, NamedTuple

import numpy as np

from planifier.arrays import Floats
from planifier.clock.moments import Moment
from planifier.clock.units import Clock
from planifier.data.dates import moments_in, working_time
from planifier.data.names import clean_name
from planifier.errors import InputError, Note, shown, wrong_type
from planifier.limits import MAX_DATE, MAX_DECIMALS, MAX_OPERATIONS, MAX_QUANTITY, MAX_WEIGHT


class JobField(NamedTuple):
    """`blank` is what a job without a value gets."""

    blank: float | None
    least: float
    most: float
    whole: bool = False


# By the keyword of `Instance`. A due date or a release may lie in the past, and so be negative.
JOB_FIELDS = {
    "due": JobField(None, -MAX_DATE, MAX_DATE),
    "release": JobField(0, -MAX_DATE, MAX_DATE),
    "weights": JobField(1, 10.0**-MAX_DECIMALS, MAX_WEIGHT),
    "quantities": JobField(1, 0, MAX_QUANTITY),
    "operations_left": JobField(None, 1, MAX_OPERATIONS, whole=True),
}


def check_column(field: str, given: Any, jobs: tuple[str, ...]) -> Floats:
    """One checked value per job. A missing due date is NaN."""
    if given is None:
        return np.full(len(jobs), JOB_FIELDS[field].blank, dtype=np.float64)
    values = per_job(field, given, jobs)
    checked = [check_value(field, value, job) for value, job in zip(values, jobs, strict=True)]
    return np.array(checked, dtype=np.float64)


def check_dated(
    field: str, given: Any, jobs: tuple[str, ...], clock: Clock
) -> tuple[Floats, list[Moment | None]]:
    """Due dates or releases as working time, and the date of each that was given as one."""
    values = [None] * len(jobs) if given is None else per_job(field, given, jobs)
    moments = moments_in(values)
    for j, moment in enumerate(moments):
        if moment:
            values[j] = working_time(moment, clock, Note(f"at_{field}", job=jobs[j]), end=field == "due")
    return check_column(field, values, jobs), moments


def check_descriptions(given: Any, jobs: tuple[str, ...]) -> tuple[str, ...] | None:
    values = [] if given is None else per_job("descriptions", given, jobs)
    texts = tuple("" if is_blank(value) else clean_name(value) for value in values)
    return texts if any(texts) else None


def per_job(field: str, given: Any, jobs: tuple[str, ...]) -> list[Any]:
    if not is_row(given):
        raise wrong_type(field, given, Note("a_value_per_job"))
    values = list(given)
    if len(values) != len(jobs):
        raise InputError("job_value_count", what=Note(f"all_{field}"), count=len(values), expected=len(jobs))
    return values


def check_value(field: str, value: Any, job: str) -> float | None:
    """The value as that job's due date, release or weight, or a refusal that names the place."""
    blank, least, most, whole = JOB_FIELDS[field]
    place = Note(f"at_{field}", job=job)
    if is_blank(value):
        return blank
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    except (TypeError, ValueError):
        raise InputError("time_not_number", place=place, value=shown(value).strip('"')) from None
    if math.isnan(number):
        return blank
    if not least <= number <= most or (whole and not number.is_integer()):
        raise InputError(f"{field}_out_of_range", place=place, value=number, limit=most)
    return number


def is_blank(value: object) -> bool:
    """Also as pandas says it."""
    if isinstance(value, float):
        return math.isnan(value)
    return value is None or str(value).strip() in ("", "<NA>", "NaT")


def is_row(value: object) -> bool:
    return is_list(value) and not isinstance(value, str | bytes | Mapping | Set)


def is_list(value: object) -> bool:
    """Whether a loop can go over it. A numpy scalar array claims so, and cannot."""
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0
