"""The limits of the product, and the checks that name them."""

import math
from numbers import Integral, Real

from planifier.errors import InputError, Note, shown, wrong_type

MAX_JOBS = 1_000
MAX_MACHINES = 200
MAX_TIME = 1_000_000
MAX_DATE = 1_000_000_000  # of a due date or a release: as late as the largest jobs could keep a machine
MAX_WEIGHT = 1_000_000
MAX_COPIES = 20  # of one machine
MAX_COPY_TIMES = 1_000_000  # of all unlike copies
MAX_STOPS = 1_000
MAX_WORKERS = 64
MAX_PAUSED_WEEKS = 5_000  # by when the last pause ends, on a machine with hours of its own
MAX_SETUPS = 2_000_000  # entries in all the tables
MAX_QUANTITY = 10**15
MAX_OPERATIONS = 10_000  # that one job has left
YEARS = range(1970, 2501)
MAX_DECIMALS = 6
MAX_NAME_LENGTH = 200
MAX_FILE_BYTES = 10 * 2**20


def check_size(jobs: int, machines: int) -> None:
    for argument, count in ("jobs", jobs), ("machines", machines):
        if not isinstance(count, Integral):
            raise wrong_type(argument, count, Note("a_whole_number"))
    if not 1 <= jobs <= MAX_JOBS:
        raise InputError("job_count", count=jobs, limit=MAX_JOBS)
    if not 1 <= machines <= MAX_MACHINES:
        raise InputError("machine_count", count=machines, limit=MAX_MACHINES)


def check_time(value: object, place: Note) -> float:
    """The value as a processing time, or a refusal that names the place."""
    if value is None or (isinstance(value, str) and not value.strip()):
        raise InputError("time_blank", place=place)
    try:
        time = float(value)  # type: ignore[arg-type]
    except OverflowError:
        time = math.inf
    except (TypeError, ValueError):
        raise InputError("time_not_number", place=place, value=str(value)[:40]) from None
    if math.isnan(time):
        raise InputError("time_blank", place=place)
    if time < 0:
        raise InputError("time_negative", place=place, value=time)
    if time > MAX_TIME:
        raise InputError("time_too_large", place=place, value=time, limit=MAX_TIME)
    return time


def check_seed(seed: object) -> None:
    if not isinstance(seed, Integral) or int(seed) < 0:
        raise InputError("bad_seed", value=shown(seed))


def check_workers(workers: object) -> int:
    if isinstance(workers, bool) or not isinstance(workers, Integral) or not 1 <= int(workers) <= MAX_WORKERS:
        raise InputError("bad_workers", value=shown(workers), limit=MAX_WORKERS)
    return int(workers)


def check_time_limit(seconds: object) -> float | None:
    if seconds is None:
        return None
    try:
        limit = float(seconds) if isinstance(seconds, Real) else math.nan
    except OverflowError:
        limit = math.nan
    if not limit >= 0:
        raise InputError("bad_time_limit", value=shown(seconds))
    return limit
