"""Reads a file of any kind. The kind is told from the bytes, never from the name."""

import os
import warnings
from collections.abc import Container, Iterable, Mapping, Sequence
from pathlib import PurePath
from typing import IO, Any, Unpack

from planifier.errors import InputError, some
from planifier.formats.cells.workbook import open_workbook
from planifier.formats.fixed.rule_sheets import TITLES
from planifier.formats.from_files import sheets_of
from planifier.formats.from_text import read_text
from planifier.formats.from_workbook import read_workbook
from planifier.formats.joins.parts import MOST_PARTS
from planifier.formats.options import LEFT_OUT, TIMES, Corrections, Options, check_options
from planifier.formats.roles.proposal import Refusal
from planifier.formats.shops.reading import Reading
from planifier.formats.shops.units import in_unit
from planifier.instance import Instance
from planifier.limits import MAX_FILE_BYTES

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | IO[str]
Sources = Source | Sequence[Source] | Mapping[str, Source]  # several are read together


def read(
    source: Sources,
    jobs_in: str | None = None,
    *,
    machines: Iterable[str] | None = None,
    blanks_as_zero: bool = False,
    extras: bool = False,
    **corrections: Unpack[Corrections],
) -> Instance:
    """The first instance of a path, bytes, an open file or a list of those. Each note becomes a warning."""
    reading = read_all(
        source, jobs_in, machines=machines, blanks_as_zero=blanks_as_zero, extras=extras, **corrections
    )[0]
    for note in reading.notes:
        warnings.warn(str(note), stacklevel=2)
    return reading.instance


def read_all(
    source: Sources,
    jobs_in: str | None = None,
    *,
    machines: Iterable[str] | None = None,
    blanks_as_zero: bool = False,
    extras: bool = False,
    **corrections: Unpack[Corrections],
) -> list[Reading]:
    """Every instance of a path, bytes, an open file or a list of those, with how each was understood.

    `extras=True` brings in due dates and all else that is not times. `jobs_in` ("rows" or "columns")
    and the other keywords overrule what the reader would choose.
    """
    named = {"machines": machines, "blanks_as_zero": blanks_as_zero, "extras": extras}
    options = check_options(jobs_in, {**named, **corrections})
    readings, wanted = _read_files(_load_all(source), options), options.machines
    if wanted and not any(set(wanted) <= set(reading.columns) for reading in readings):
        unknown = [label for label in wanted if label not in readings[0].columns]
        raise InputError("file_unknown_machines", labels=some(unknown))
    return [in_unit(reading, options.unit) for reading in readings]


def belong_together(sources: Sources, times_in: Container[int] | None = None) -> bool:
    """Whether each of the files has a part in one shop. `times_in` numbers those that may hold its times."""
    try:
        files = _load_all(sources)
        proposal = _read_files(files, Options(extras=True, skip_zeros=True))[0].proposal
    except Refusal as refusal:
        proposal = refusal.proposal
    except InputError:
        return False
    used = [
        (join.about, join.table.grid.file)
        for join in (proposal.joins if proposal else ())
        if join.about != LEFT_OUT
    ]
    has_times = times_in is None or any(about == TIMES and file in times_in for about, file in used)
    return has_times and len({file for _, file in used}) == len(files)


def _read_files(files: list[tuple[str, bytes]], options: Options) -> list[Reading]:
    data = files[0][1]
    sheets = sheets_of(files, options) if files[1:] else open_workbook(data)
    names = [name for name in sheets or () if name not in TITLES]
    if options.sheet is not None and options.sheet not in names:
        raise InputError("file_no_sheet", sheet=options.sheet[:40], known=some(names) or "-")
    return read_text(data, options) if sheets is None else read_workbook(sheets, options)


def _load_all(sources: Any) -> list[tuple[str, bytes]]:
    """Each file's name, if it has one, and its bytes. The limit on size is for them all."""
    if isinstance(sources, Mapping) and sources:
        named = list(sources.items())
    else:
        listed = sources if isinstance(sources, list | tuple) and sources else [sources]
        named = [
            (each if isinstance(each, str | os.PathLike) else getattr(each, "name", ""), each)
            for each in listed
        ]
    if len(named) > MOST_PARTS:
        raise InputError("file_many_instances", limit=MOST_PARTS)
    files = []
    for name, source in named:
        files.append((PurePath(str(name)).stem, _load(source)))
        if sum(len(data) for _, data in files) > MAX_FILE_BYTES:
            raise InputError("file_too_large", megabytes=MAX_FILE_BYTES // 2**20)
    return files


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
    return data


def _contents(file: Any) -> bytes:
    try:
        data = file.read(MAX_FILE_BYTES + 1)
        if not data and hasattr(file, "getvalue"):  # just written, or an upload that was read before
            data = file.getvalue()
        return data.encode(errors="replace") if isinstance(data, str) else bytes(data)
    except (OSError, ValueError, TypeError):
        raise InputError("file_not_open") from None
