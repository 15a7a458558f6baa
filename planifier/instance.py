"""A flow shop: its processing times and names, checked once and then read-only."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from planifier.errors import InputError, Note, some
from planifier.limits import MAX_DECIMALS, MAX_NAME_LENGTH, MAX_TIME, check_size, check_time

Times = NDArray[np.int64]  # whole ticks, one row per job
Order = NDArray[np.intp]  # job indices
Floats = NDArray[np.float64]

# Control characters and lone surrogates cannot be saved in a workbook or as UTF-8.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")


class Instance:
    """Processing times with one row per job and one column per machine, in route order.

    `times` is in the user's units. Methods work on `ticks`, the same times as whole numbers
    (`times * scale`), so that ties are real ties. `notes` says what was rounded or renamed.
    """

    def __init__(
        self,
        times: Any,
        jobs: Iterable[object] | None = None,
        machines: Iterable[object] | None = None,
        name: str = "",
    ) -> None:
        rows = _rows(times)
        notes: list[Note] = []
        self.name = clean_name(name)
        self.jobs = _names(jobs, len(rows), "J", "job_name_count", notes)
        self.machines = _names(machines, len(rows[0]), "M", "machine_name_count", notes)
        self.ticks, self.scale = _to_ticks(_numbers(rows, self.jobs, self.machines), notes)
        self.times: Floats = self.ticks / self.scale
        self.ticks.flags.writeable = self.times.flags.writeable = False
        self.notes = tuple(notes)

    @property
    def n(self) -> int:
        return len(self.jobs)

    @property
    def m(self) -> int:
        return len(self.machines)

    @property
    def work(self) -> float:
        """The sum of all times."""
        return self.units(int(self.ticks.sum()))

    @property
    def loads(self) -> Floats:
        """The total work of each machine."""
        return self.units(self.ticks.sum(axis=0))

    @property
    def bottlenecks(self) -> list[int]:
        """The machines with the most work: more than one on a tie."""
        loads = self.ticks.sum(axis=0)
        return np.flatnonzero(loads == loads.max()).tolist()

    @overload
    def units(self, ticks: NDArray[Any]) -> Floats: ...
    @overload
    def units(self, ticks: int) -> float: ...
    def units(self, ticks: NDArray[Any] | int) -> Floats | float:
        """Ticks in the user's units. A single value stays an int in a shop of whole times."""
        if isinstance(ticks, np.ndarray):
            return ticks / self.scale
        return int(ticks) if self.scale == 1 else int(ticks) / self.scale

    def __eq__(self, other: object) -> bool:
        """The same times and the same job and machine names. The title does not count."""
        if not isinstance(other, Instance):
            return NotImplemented
        same_names = (self.jobs, self.machines) == (other.jobs, other.machines)
        return same_names and np.array_equal(self.times, other.times)

    def __hash__(self) -> int:
        return hash((self.jobs, self.machines, self.times.tobytes()))

    def __reduce__(self) -> tuple[Any, ...]:
        # Rebuilt, since an unpickled array would be writable.
        return Instance, (self.times, self.jobs, self.machines, self.name)

    def __repr__(self) -> str:
        return f"<Instance {self.name + ': ' if self.name else ''}{self.n} jobs x {self.m} machines>"


def clean_name(name: object) -> str:
    """A name as one line of printable text."""
    text = _UNPRINTABLE.sub(" ", "" if name is None else str(name))
    return " ".join(unicodedata.normalize("NFC", text).split())[:MAX_NAME_LENGTH].rstrip()


def _rows(times: Any) -> Any:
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


def _names(
    given: Iterable[object] | None, count: int, prefix: str, miscount: str, notes: list[Note]
) -> tuple[str, ...]:
    raw = [None] * count if given is None else list(given)
    if len(raw) != count:
        raise InputError(miscount, count=len(raw), expected=count)
    names = [clean_name(name) or f"{prefix}{k}" for k, name in enumerate(raw, 1)]
    if any(len(str(name).strip()) > MAX_NAME_LENGTH for name in raw):
        notes.append(Note("names_shortened", limit=MAX_NAME_LENGTH))
    taken, copies, renamed = set(names), dict.fromkeys(names, 0), []
    for k, name in enumerate(names):
        copies[name] += 1
        if copies[name] > 1:
            while (distinct := f"{name[: MAX_NAME_LENGTH - 8].rstrip()} ({copies[name]})") in taken:
                copies[name] += 1
            taken.add(distinct)
            renamed.append(distinct)
            names[k] = distinct
    if renamed:
        notes.append(Note("names_repeated", names=some(renamed)))
    return tuple(names)


def _numbers(rows: Any, jobs: tuple[str, ...], machines: tuple[str, ...]) -> Floats:
    try:
        values = np.array(rows, dtype=np.float64, order="C")
        if values.ndim == 2 and ((values >= 0) & (values <= MAX_TIME)).all():
            return values
    except (TypeError, ValueError, OverflowError):
        pass
    # Something is wrong: go cell by cell to say where.
    return np.array(
        [
            [
                check_time(value, Note("at_operation", job=job, machine=machines[i]))
                for i, value in enumerate(row)
            ]
            for job, row in zip(jobs, rows, strict=True)
        ]
    )


def _to_ticks(values: Floats, notes: list[Note]) -> tuple[Times, int]:
    scale = 10**MAX_DECIMALS
    ticks = np.rint(values * scale).astype(np.int64)
    # The tolerance forgives binary noise such as 0.1 + 0.2.
    if not np.allclose(ticks / scale, values, rtol=1e-14, atol=1e-12):
        notes.append(Note("times_rounded", decimals=MAX_DECIMALS))
    common = int(np.gcd.reduce(ticks, axis=None))
    spare = max(10**k for k in range(MAX_DECIMALS + 1) if common % 10**k == 0)
    return ticks // spare, scale // spare
