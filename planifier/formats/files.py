"""Reads a file of any kind. The kind is told from the bytes, never from the name."""

import os
import warnings
from collections.abc import Iterable
from typing import IO, Any, Unpack

from planifier.errors import InputError, some
from planifier.formats.cells.workbook import open_workbook
from planifier.formats.fixed.rule_sheets import TITLES
from planifier.formats.from_text import read_text
from planifier.formats.from_workbook import read_workbook
from planifier.formats.options import Corrections, Options, check_options
from planifier.formats.shops.reading import Reading
from planifier.formats.shops.units import in_unit
from planifier.instance import Instance
from planifier.limits import MAX_FILE_BYTES

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | IO[str]


def read(
    source: Source,
    jobs_in: str | None = None,
    *,
    machines: Iterable[str] | None = None,
    blanks_as_zero: bool = False,
    extras: bool = False,
    **corrections: Unpack[Corrections],
) -> Instance:
    """The first instance of a path, of bytes or of an open file. Each note becomes a warning."""
    reading = read_all(
        source, jobs_in, machines=machines, blanks_as_zero=blanks_as_zero, extras=extras, **corrections
    )[0]
    for note in reading.notes:
        warnings.warn(str(note), stacklevel=2)
    return reading.instance


def read_all(
    source: Source,
    jobs_in: str | None = None,
    *,
    machines: Iterable[str] | None = None,
    blanks_as_zero: bool = False,
    extras: bool = False,
    **corrections: Unpack[Corrections],
) -> list[Reading]:
    """Every instance of a path, of bytes or of an open file, with how each was understood.

    `extras=True` brings in due dates and all else that is not times. `jobs_in` ("rows" or "columns")
    and the other keywords overrule what the reader would choose.
    """
    named = {"machines": machines, "blanks_as_zero": blanks_as_zero, "extras": extras}
    options = check_options(jobs_in, {**named, **corrections})
    readings, wanted = read_bytes(_load(source), options), options.machines
    if wanted and not any(set(wanted) <= set(reading.columns) for reading in readings):
        unknown = [label for label in wanted if label not in readings[0].columns]
        raise InputError("file_unknown_machines", labels=some(unknown))
    return [in_unit(reading, options.unit) for reading in readings]


def read_bytes(data: bytes, options: Options) -> list[Reading]:
    sheets = open_workbook(data)
    names = [name for name in sheets or () if name not in TITLES]
    if options.sheet is not None and options.sheet not in names:
        raise InputError("file_no_sheet", sheet=options.sheet[:40], known=some(names) or "-")
    return read_text(data, options) if sheets is None else read_workbook(sheets, options)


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
