"""Reads a file of any kind. The kind is told from the bytes, never from the name."""

import os
import warnings
from collections.abc import Iterable
from numbers import Integral
from typing import IO, Any

import numpy as np

from planifier.errors import InputError, some
from planifier.formats.layouts import read_bytes
from planifier.formats.options import Options
from planifier.formats.shops.reading import Reading
from planifier.instance import Instance
from planifier.limits import MAX_FILE_BYTES

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | IO[str]


def read(
    source: Source,
    jobs_in: str | None = None,
    *,
    machines: Iterable[str] | None = None,
    blanks_as_zero: bool = False,
) -> Instance:
    """The first instance of a path, of bytes or of an open file. Each note becomes a warning."""
    reading = read_all(source, jobs_in, machines=machines, blanks_as_zero=blanks_as_zero)[0]
    for note in reading.notes:
        warnings.warn(str(note), stacklevel=2)
    return reading.instance


def read_all(
    source: Source,
    jobs_in: str | None = None,
    *,
    machines: Iterable[str] | None = None,
    blanks_as_zero: bool = False,
) -> list[Reading]:
    """Every instance of a path, of bytes or of an open file, with how each was understood.

    `jobs_in` ("rows" or "columns") and `machines` (labels from `Reading.columns`, used in the file's
    order) overrule what the reader would choose.
    """
    if jobs_in is not None and not (isinstance(jobs_in, str) and jobs_in in ("rows", "columns")):
        raise InputError("file_bad_jobs_in", value=str(jobs_in)[:40])
    if not isinstance(blanks_as_zero, Integral | np.bool_):
        raise InputError("file_bad_switch", name="blanks_as_zero", value=str(blanks_as_zero)[:40])
    wanted = None if machines is None else _labels(machines)
    readings = read_bytes(_load(source), Options(jobs_in, wanted, blanks_as_zero))
    if wanted and not any(set(wanted) <= set(reading.columns) for reading in readings):
        raise InputError(
            "file_unknown_machines",
            labels=some([label for label in wanted if label not in readings[0].columns]),
        )
    return readings


def _labels(machines: Iterable[str]) -> tuple[str, ...]:
    listed = isinstance(machines, Iterable) and not isinstance(machines, str)
    wanted = tuple(machines) if listed else (machines,)
    if not wanted:
        raise InputError("file_no_machines")
    if not all(isinstance(label, str) for label in wanted):
        raise InputError("file_bad_machines", value=str(machines)[:40])
    return tuple(map(str, wanted))


def _load(source: Source) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        data = bytes(source)
    elif callable(getattr(source, "read", None)):
        data = _contents(source)
    elif not isinstance(source, str | os.PathLike):
        raise InputError("file_bad_source", kind=type(source).__name__)
    else:
        path = os.fsdecode(source)
        try:
            with open(path, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
        except (OSError, ValueError):
            raise InputError("file_unreadable", path=path[:200]) from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError("file_too_large", megabytes=MAX_FILE_BYTES // 2**20)
    return data


def _contents(file: Any) -> bytes:
    try:
        data = file.read(MAX_FILE_BYTES + 1)
        if not data and hasattr(file, "getvalue"):  # just written, or an upload that was read before
            data = file.getvalue()
        return data.encode(errors="replace") if isinstance(data, str) else bytes(data)
    except (OSError, ValueError, TypeError):
        raise InputError("file_not_open") from None
