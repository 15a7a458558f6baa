"""Unlike copies as a caller gives them: for a machine, each copy's name and its time for each job."""

import math
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from planifier.arrays import Floats, Times
from planifier.data.jobs import is_blank, is_row
from planifier.data.names import clean_name
from planifier.data.times import to_ticks
from planifier.errors import InputError, Note, shown, wrong_type
from planifier.limits import MAX_COPIES, MAX_COPY_TIMES, MAX_DECIMALS, MAX_TIME, check_time
from planifier.shop.model import CANNOT

Names = tuple[str, ...]
CopyTimes = dict[str, dict[str, tuple[float | None, ...]]]  # by machine, copy and job


class Stage(NamedTuple):
    names: Names
    times: Floats  # (copy, job); NaN where that copy cannot do the job

    @property
    def least(self) -> Floats:
        return np.nan_to_num(np.fmin.reduce(self.times))


def check_copy_times(given: Any, jobs: Names, machines: Names, skip_zeros: bool) -> dict[int, Stage]:
    """By machine index, in route order. Where zeros skip, a job does not go to a copy with a time of 0."""
    if given is None:
        return {}
    if not isinstance(given, Mapping) or not all(isinstance(each, Mapping) for each in given.values()):
        raise wrong_type("copy_times", given, Note("some_copy_times"))
    if (count := len(jobs) * sum(map(len, given.values()))) > MAX_COPY_TIMES:
        raise InputError("copy_time_count", count=count, limit=MAX_COPY_TIMES)
    stages: dict[int, Stage] = {}
    for key, copies in given.items():
        at = _machine(key, machines)
        names = tuple(map(clean_name, copies))
        if not 1 <= len(names) <= MAX_COPIES:
            raise InputError("bad_copies", machine=machines[at], value=len(names), limit=MAX_COPIES)
        if at in stages or "" in names or len(set(names)) < len(names):
            raise InputError("copy_names", machine=machines[at])
        rows = zip(names, copies.values(), strict=True)
        times = np.array([_times(row, jobs, f"{machines[at]} {name}") for name, row in rows])
        if skip_zeros:
            times[times.round(MAX_DECIMALS) == 0] = math.nan
        stages[at] = Stage(names, times)
    return dict(sorted(stages.items()))


def _machine(key: Any, machines: Names) -> int:
    if isinstance(key, str) and clean_name(key) in machines:
        return machines.index(clean_name(key))
    if isinstance(key, Integral) and not isinstance(key, bool) and 0 <= int(key) < len(machines):
        return int(key)
    raise InputError("copy_machine", value=shown(key), last=len(machines) - 1)


def _times(row: Any, jobs: Names, copy: str) -> Floats:
    cells = list(row) if is_row(row) else []
    if len(cells) != len(jobs):
        raise InputError("copy_time_row", machine=copy, count=len(cells), expected=len(jobs))
    try:
        values = np.array(cells, dtype=np.float64)
        if values.ndim == 1 and not ((values < 0) | (values > MAX_TIME)).any():
            return values
    except (TypeError, ValueError, OverflowError):
        pass
    places = (Note("at_operation", job=job, machine=copy) for job in jobs)
    pairs = zip(cells, places, strict=True)
    return np.array([math.nan if is_blank(cell) else check_time(cell, place) for cell, place in pairs])


def pool_ticks(
    stages: Mapping[int, Stage], ticks: Times, counts: tuple[int, ...] | None, scale: int
) -> Times | None:
    """`Shop.copy_times`. None if each pool's copies are alike after all."""
    if not (stages and counts):
        return None
    copies = np.array(counts)
    pools = np.flatnonzero(copies > 1)
    like = np.where(
        np.arange(copies.max())[:, None] < copies[pools, None, None], ticks.T[pools, None], CANNOT
    )
    own = like.copy()
    for pool, machine in enumerate(pools.tolist()):
        if stage := stages.get(machine):
            blank = np.isnan(stage.times)
            barred = blank & ~blank.all(axis=0)  # a job that no copy has a time for has 0 on each
            own[pool, : len(blank)] = np.where(barred, CANNOT, to_ticks(np.nan_to_num(stage.times), scale))
    return None if np.array_equal(own, like) else own


def as_kept(stages: Mapping[int, Stage], machines: Names, scale: int) -> CopyTimes | None:
    def row(times: Floats) -> tuple[float | None, ...]:
        ticks = to_ticks(np.nan_to_num(times), scale)
        values = (ticks if scale == 1 else ticks / scale).astype(object)
        values[np.isnan(times)] = None
        return tuple(values)

    kept = {
        machines[at]: dict(zip(names, map(row, times), strict=True)) for at, (names, times) in stages.items()
    }
    return kept or None


def retimed(copies: Mapping[str, Any], least: Any) -> dict[str, Floats]:
    """A stage's times, each job's in proportion to its new least time. A job that had none has it on all."""
    old = Stage(tuple(copies), np.array(list(copies.values()), dtype=np.float64))
    new = np.asarray(least, dtype=np.float64)
    with np.errstate(all="ignore"):
        scaled = np.where(old.least > 0, (old.times * new / old.least).round(MAX_DECIMALS), new)
    return dict(zip(old.names, np.where(new == old.least, old.times, scaled), strict=True))


def full_names(machine: str, own: Iterable[str] | None, count: int) -> list[str]:
    """The copies' names as they stand without their machine's beside them."""
    if own is None:
        own = numbered(count) if count > 1 else [machine]
    return [name if name.startswith(machine) else f"{machine} {name}" for name in own]


def numbered(count: int) -> list[str]:
    return [f"#{number}" for number in range(1, count + 1)]
