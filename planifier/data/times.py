"""A caller's table of times: its labels, its shape, its cells, and their conversion to whole numbers."""

import math
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from planifier.arrays import Floats, Times
from planifier.data.jobs import is_blank
from planifier.errors import InputError, Note
from planifier.limits import MAX_DECIMALS, MAX_TIME, check_size, check_time

_FINEST = 10**MAX_DECIMALS


def split_labels(table: Any) -> tuple[Any, list[object] | None, list[object] | None]:
    """The cells, job names and machine names of a data frame. Any other table has only cells."""
    if not (hasattr(table, "columns") and hasattr(table, "iloc")):
        return table, None, None
    jobs = _labels(table.index)
    if jobs is None and table.shape[1] > 1 and all(map(_is_word, table.iloc[:, 0])):
        jobs, table = list(table.iloc[:, 0]), table.iloc[:, 1:]
    return table, jobs, _labels(table.columns)


def _labels(axis: Any) -> list[object] | None:
    """None for the count from 0 that a frame has when nobody named anything."""
    labels = list(axis)
    return None if list(map(str, labels)) == list(map(str, range(len(labels)))) else labels


def _is_word(cell: object) -> bool:
    if not isinstance(cell, str):
        return False
    try:
        float(cell)
    except ValueError:
        return True
    return False


def check_rows(times: Any) -> Any:
    """The table, if its rows are of one length and its size is within the limits."""
    if hasattr(times, "__array__"):  # also a data frame, which would iterate over its labels
        times = np.asarray(times)
    try:
        check_size(len(times), 1)
        if any(isinstance(row, str | bytes | dict | set) for row in times) or isinstance(times, dict | set):
            raise TypeError
        lengths = [len(row) for row in times]
    except TypeError:
        raise InputError("not_a_table") from None
    check_size(len(lengths), lengths[0])
    for row, length in enumerate(lengths, 1):
        if length != lengths[0]:
            raise InputError("ragged_row", row=row, count=length, expected=lengths[0])
    return times


def check_times(
    rows: Any, jobs: tuple[str, ...], machines: tuple[str, ...], blanks: Collection[int] = ()
) -> Floats:
    """At the machines in `blanks`, a blank is 0."""
    try:
        values = np.array(rows, dtype=np.float64, order="C")
        if values.ndim == 2:
            values[np.isnan(values) & np.isin(np.arange(len(machines)), list(blanks))] = 0
            if ((values >= 0) & (values <= MAX_TIME)).all():
                return values
    except (TypeError, ValueError, OverflowError):
        pass

    # Something is wrong: go cell by cell to say where.
    def checked(value: object, job: str, i: int) -> float:
        if i in blanks and is_blank(value):
            return 0.0
        return check_time(value, Note("at_operation", job=job, machine=machines[i]))

    lines = zip(jobs, rows, strict=True)
    return np.array([[checked(value, job, i) for i, value in enumerate(row)] for job, row in lines])


def common_scale(parts: Sequence[Floats], notes: list[Note], rounded: str, seconds: int = 1) -> int:
    """The least power of ten that makes all the values whole. Rounding adds the note `rounded`.

    Given the `seconds` in a unit, a tick may be a number of those instead: a third of an hour is then exact.
    """
    values = np.concatenate([part.ravel() for part in parts])
    values = values[~np.isnan(values)]
    ticks = to_ticks(values, _FINEST)
    common = int(np.gcd.reduce(ticks))
    scale = _FINEST // max(10**k for k in range(MAX_DECIMALS + 1) if common % 10**k == 0)
    if scale > 100 and seconds > 1:
        whole = to_ticks(values, seconds)
        if np.allclose(whole / seconds, values, rtol=1e-14, atol=0.51 / _FINEST):
            finer = seconds // math.gcd(int(np.gcd.reduce(whole)), seconds)
            return finer if _FINEST % finer else scale
    # The tolerance forgives binary noise such as 0.1 + 0.2.
    if not np.allclose(ticks / _FINEST, values, rtol=1e-14, atol=1e-12):
        notes.append(Note(rounded, decimals=MAX_DECIMALS))
    return scale


def to_ticks(values: Floats, scale: int) -> Times:
    """The values times a scale from `common_scale`, read-only."""
    ticks = np.rint(values * scale).astype(np.int64)
    ticks.flags.writeable = False
    return ticks
