"""What a job may have besides its times: a due date, a release and a weight."""

import math
from collections.abc import Iterable, Mapping, Set
from typing import Any, NamedTuple

import numpy as np

from planifier.arrays import Floats
from planifier.errors import InputError, Note, shown, wrong_type
from planifier.limits import MAX_DATE, MAX_DECIMALS, MAX_WEIGHT


class JobField(NamedTuple):
    """`blank` is what a job without a value gets."""

    blank: float | None
    least: float
    most: float


# By the keyword of `Instance`. A due date may lie in the past, and so be negative.
JOB_FIELDS = {
    "due": JobField(None, -MAX_DATE, MAX_DATE),
    "release": JobField(0, 0, MAX_DATE),
    "weights": JobField(1, 10.0**-MAX_DECIMALS, MAX_WEIGHT),
}


def check_column(field: str, given: Any, jobs: tuple[str, ...]) -> Floats:
    """One checked value per job. A missing due date is NaN."""
    if given is None:
        return np.full(len(jobs), JOB_FIELDS[field].blank, dtype=np.float64)
    if not is_list(given) or isinstance(given, str | bytes | Mapping | Set):
        raise wrong_type(field, given, Note("a_value_per_job"))
    values = list(given)
    if len(values) != len(jobs):
        raise InputError("job_value_count", what=Note(f"all_{field}"), count=len(values), expected=len(jobs))
    checked = [check_value(field, value, job) for value, job in zip(values, jobs, strict=True)]
    return np.array(checked, dtype=np.float64)


def check_value(field: str, value: Any, job: str) -> float | None:
    """The value as that job's due date, release or weight, or a refusal that names the place."""
    blank, least, most = JOB_FIELDS[field]
    place = Note(f"at_{field}", job=job)
    if value is None or str(value).strip() in ("", "<NA>"):  # the latter is how pandas says it
        return blank
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    except (TypeError, ValueError):
        raise InputError("time_not_number", place=place, value=shown(value).strip('"')) from None
    if math.isnan(number):
        return blank
    if not least <= number <= most:
        raise InputError(f"{field}_out_of_range", place=place, value=number, limit=most)
    return number


def is_list(value: object) -> bool:
    """Whether a loop can go over it. A numpy scalar array claims so, and cannot."""
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0
