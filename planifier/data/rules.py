"""The shop rules as a caller gives them, checked. A rule that says nothing becomes None."""

import math
from collections.abc import Mapping
from datetime import date
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from planifier.arrays import Floats
from planifier.clock.moments import exactly
from planifier.clock.units import Clock
from planifier.data.dates import moments_in, working_time
from planifier.data.jobs import is_blank, is_row, per_job
from planifier.data.names import clean_name
from planifier.errors import InputError, Note, shown, wrong_type
from planifier.limits import (
    MAX_COPIES,
    MAX_DATE,
    MAX_DECIMALS,
    MAX_JOBS,
    MAX_SETUPS,
    MAX_STOPS,
    MAX_TIME,
    check_time,
)

Names = tuple[str, ...]

# By the attribute of `Instance`.
ROUTE_RULES = ("skip_zeros", "copy_times", "overtaking")
RULES = (
    *("stops", "copies", "setups", "buffers", "no_wait"),
    *ROUTE_RULES,
    *("pauses", "machine_hours", "present", "done"),
)


def check_buffers(given: Any, machines: Names) -> tuple[int | None, ...] | None:
    """The places after each machine but the last."""
    if not is_row(given):
        given = [_places(given, Note("at_buffers"))] * (len(machines) - 1)
    values = list(given)
    if len(values) != len(machines) - 1:
        raise InputError("buffer_count", count=len(values), expected=len(machines) - 1)
    gaps = zip(values, machines, strict=False)
    places = tuple(_places(value, Note("at_buffer", machine=machine)) for value, machine in gaps)
    return places if set(places) - {None} else None


def _places(value: Any, place: Note) -> int | None:
    if is_blank(value) or (isinstance(value, Real) and value == math.inf):
        return None
    if not _is_whole(value, 0, MAX_JOBS):
        raise InputError("bad_buffer", place=place, value=shown(value), limit=MAX_JOBS)
    return int(value)


def check_copies(given: Any, machines: Names, unlike: Mapping[int, int]) -> tuple[int, ...] | None:
    """`unlike` has the count of each machine whose copies have names."""
    values = list(given) if is_row(given) else [given] * len(machines)
    if len(values) != len(machines):
        raise InputError("copy_count", count=len(values), expected=len(machines))
    for value, machine in zip(values, machines, strict=True):
        if not is_blank(value) and not _is_whole(value, 1, MAX_COPIES):
            raise InputError("bad_copies", machine=machine, value=shown(value), limit=MAX_COPIES)
    copies = tuple(unlike.get(at, 1 if is_blank(value) else int(value)) for at, value in enumerate(values))
    return copies if max(copies) > 1 else None


def check_switch(argument: str, given: Any) -> bool:
    if given is not None and not (isinstance(given, Integral | np.bool_) and given in (0, 1)):
        raise wrong_type(argument, given, Note("true_or_false"))
    return bool(given)


class Stop(NamedTuple):
    """Each end is a number or a date."""

    machine: int
    start: Any
    end: Any


def check_stops(given: Any, machines: Names, clock: Clock) -> tuple[Floats, list[Stop]]:
    """The stops as rows (machine index, from, to) of working time, and as they were given.

    A machine may also be given by name. A dated stop may hold no working time, as on a Sunday.
    """
    if given is not None and not is_row(given):
        raise wrong_type("stops", given, Note("a_list_of_stops"))
    rows, stops = [], []
    for number, stop in enumerate(() if given is None else given, 1):
        if number > MAX_STOPS:
            raise InputError("stop_count", limit=MAX_STOPS)
        parts = list(stop) if is_row(stop) else []
        if len(parts) != 3:
            raise InputError("stop_shape", number=number, value=shown(stop))
        machine = parts[0]
        if isinstance(machine, str) and machine in machines:
            machine = machines.index(machine)
        if not _is_whole(machine, 0, len(machines) - 1):
            raise InputError("stop_machine", number=number, value=shown(machine), last=len(machines) - 1)
        place = Note("at_stop", number=number, machine=machines[int(machine)])
        ends = [moment or value for moment, value in zip(moments_in(parts[1:]), parts[1:], strict=True)]
        stops.append(Stop(int(machine), *ends))
        rows.append((machine, *_span(stops[-1], clock, place)))
    return np.array(rows, dtype=np.float64).reshape(-1, 3), stops


def _span(stop: Stop, clock: Clock, place: Note) -> tuple[float, float]:
    def worked(value: Any, end: bool) -> float:
        if isinstance(value, date):
            return min(max(working_time(value, clock, place, end), 0), MAX_DATE)
        if not (isinstance(value, Real) and 0 <= value <= MAX_DATE):  # type: ignore[operator]
            raise InputError("stop_moment", place=place, value=shown(value), limit=MAX_DATE)
        return float(value)

    start, end = worked(stop.start, False), worked(stop.end, True)
    if isinstance(stop.start, date) and isinstance(stop.end, date):
        if exactly(stop.start) >= exactly(stop.end, end=True):
            raise InputError("stop_backwards", place=place, start=str(stop.start), end=str(stop.end))
    elif start > end or (round(start, MAX_DECIMALS) == round(end, MAX_DECIMALS) and not _is_dated(stop)):
        raise InputError("stop_backwards", place=place, start=start, end=end)
    return start, end


def _is_dated(stop: Stop) -> bool:
    return isinstance(stop.start, date) or isinstance(stop.end, date)


def check_families(given: Any, jobs: Names) -> Names | None:
    if given is None:
        return None
    values = per_job("families", given, jobs)
    for value, job in zip(values, jobs, strict=True):
        if is_blank(value) or not clean_name(value):
            raise InputError("family_blank", job=job)
    return tuple(map(clean_name, values))


def check_setups(given: Any, families: Names, machines: Names) -> Floats:
    """One table [before][after], or one for each machine; no table, for None. A diagonal may be blank."""
    if given is None:
        return np.zeros(0)
    size, shape = len(families), _shape(given)
    if not shape:
        raise wrong_type("setups", given, Note("a_table_of_setups"))
    if math.prod(shape) > MAX_SETUPS:
        raise InputError("setup_count", count=math.prod(shape), limit=MAX_SETUPS)
    misshapen = InputError("setup_shape", size=size, machines=len(machines))
    if shape not in ((size, size), (len(machines), size, size)):
        raise misshapen
    try:
        values = np.array(given, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        try:
            cells = np.array(given, dtype=object)
        except ValueError:
            raise misshapen from None
        values = np.array(np.frompyfunc(_number, 1, 1)(cells), dtype=np.float64)
    if values.shape != shape:
        raise misshapen
    values[np.isnan(values) & np.eye(size, dtype=bool)] = 0
    if (bad := ~((values >= 0) & (values <= MAX_TIME))).any():
        *machine, before, after = at = np.unravel_index(bad.argmax(), shape)
        pair = {"before": families[before], "after": families[after]}
        place = (
            Note("at_setup_on", machine=machines[machine[0]], **pair) if machine else Note("at_setup", **pair)
        )
        if np.isnan(values[at]):
            raise InputError("setup_blank", place=place)
        check_time(np.array(given, dtype=object)[at], place)
    return values


def _shape(table: Any) -> tuple[int, ...]:
    """Read from the first rows alone, so that a huge table is refused before it is copied."""
    shape: list[int] = []
    while is_row(table) and hasattr(table, "__len__") and len(shape) <= 3:
        if hasattr(table, "shape"):
            return (*shape, *table.shape)
        shape.append(len(table))
        table = next(iter(table), None)
    return tuple(shape)


def _number(cell: Any) -> float:
    """NaN for a blank, and a value out of range for what is no number."""
    try:
        return math.nan if is_blank(cell) else float(cell)
    except (TypeError, ValueError, OverflowError):
        return math.inf


def _is_whole(value: Any, least: int, most: int) -> bool:
    is_number: bool = isinstance(value, Real) and not isinstance(value, bool)
    return is_number and least <= value <= most and value == int(value)
