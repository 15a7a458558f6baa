"""A flow shop: its processing times, names and dates, checked once and then read-only."""

import inspect
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Floats, Order, Times
from planifier.errors import InputError, Note, shown, some, wrong_type
from planifier.job_data import JOB_FIELDS, check_column, is_list
from planifier.names import clean_name, distinct_names
from planifier.shop.model import NEVER, Shop
from planifier.table import check_rows, check_times, common_scale, split_labels, to_ticks

__all__ = ["FIELDS", "Floats", "Instance", "Order", "Times", "as_instance", "clean_name"]


class Instance:
    """Processing times with one row per job and one column per machine, in route order.

    `times` is in the user's units. Methods work on `ticks`, the same times as whole numbers
    (`times * scale`), so that ties are real ties; `shop` holds all the numbers in that form.
    `due`, `release` and `weights` are None or a tuple with a value per job. A job without a due date has
    None, and is never late. `notes` says what was rounded, renamed or odd.
    """

    def __init__(
        self,
        times: Any,
        jobs: Iterable[object] | None = None,
        machines: Iterable[object] | None = None,
        name: str = "",
        *,
        due: Iterable[float | None] | None = None,
        release: Iterable[float | None] | None = None,
        weights: Iterable[float | None] | None = None,
    ) -> None:
        cells, job_labels, machine_labels = split_labels(times)
        rows = check_rows(cells)
        notes: list[Note] = []
        self.name = clean_name(name)
        jobs, machines = _names("jobs", jobs, job_labels), _names("machines", machines, machine_labels)
        self.jobs = distinct_names(jobs, len(rows), "J", "job_name_count", notes)
        self.machines = distinct_names(machines, len(rows[0]), "M", "machine_name_count", notes)

        work = check_times(rows, self.jobs, self.machines)
        dates, starts = check_column("due", due, self.jobs), check_column("release", release, self.jobs)
        factors, undated = check_column("weights", weights, self.jobs), np.isnan(dates)
        self.scale = common_scale([work, dates, starts], notes, "times_rounded")
        weight_scale = common_scale([factors], notes, "weights_rounded")

        self.ticks, ready = to_ticks(work, self.scale), to_ticks(starts, self.scale)
        self.shop = Shop(
            self.ticks,
            due=np.where(undated, NEVER, to_ticks(np.nan_to_num(dates), self.scale)),
            weights=to_ticks(factors, weight_scale),
            scale=self.scale,
            weight_scale=weight_scale,
            release=ready if ready.any() else None,
        )
        self.times: Floats = self.ticks / self.scale
        self.times.flags.writeable = self.shop.due.flags.writeable = False
        dated = [None if date == NEVER else self.units(date) for date in self.shop.due.tolist()]
        self.due = None if undated.all() else tuple(dated)
        self.release = None if release is None else _in_units(ready, self.scale)
        self.weights = None if weights is None else _in_units(self.shop.weights, weight_scale)
        if hopeless := [self.jobs[job] for job in np.flatnonzero(self.shop.due < ready)]:
            notes.append(Note("due_before_release", jobs=some(hopeless)))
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

    def replace(self, **changes: Any) -> "Instance":
        """A copy with these arguments changed and all else kept, checked like a new instance."""
        return self.from_data(self._arguments() | changes)

    def only(self, jobs: Sequence[int]) -> "Instance":
        """A copy with just these jobs, each with all that belongs to it."""
        columns = {field: getattr(self, field) for field in ("jobs", *JOB_FIELDS)}
        kept = {field: [values[job] for job in jobs] for field, values in columns.items() if values}
        return self.replace(times=self.times[list(jobs)], **kept)

    def times_alone(self) -> "Instance":
        """The paper's shop with these times and names, as the classic methods see it."""
        return Instance(self.times, self.jobs, self.machines, self.name)

    def to_data(self) -> dict[str, Any]:
        """The arguments that make this instance again, ready for JSON. Absent ones are left out."""
        return {field: _as_data(value) for field, value in self._arguments().items()}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Instance":
        """The instance that `to_data` described. An unknown field is refused, never dropped."""
        if not isinstance(data, Mapping):
            raise wrong_type("data", data, Note("a_dictionary"))
        if unknown := [shown(field) for field in data if field not in FIELDS]:
            raise InputError("unknown_field", names=some(unknown), known=list(FIELDS))
        return cls(**(dict[str, Any](times=None) | dict(data)))

    def _arguments(self) -> dict[str, Any]:
        values = {field: getattr(self, field) for field in ("name", "jobs", "machines", *FIELDS)}
        if self.scale == 1:
            values["times"] = self.ticks  # 7, not 7.0
        return {field: value for field, value in values.items() if value is not None}

    def __eq__(self, other: object) -> bool:
        """The same in every field. The title does not count."""
        if not isinstance(other, Instance):
            return NotImplemented
        return self is other or self.to_data() | {"name": ""} == other.to_data() | {"name": ""}

    def __hash__(self) -> int:
        return hash((self.jobs, self.machines, self.times.tobytes()))

    def __reduce__(self) -> tuple[Any, ...]:
        # Rebuilt, since an unpickled array would be writable.
        return Instance.from_data, (self.to_data(),)

    def __repr__(self) -> str:
        return f"<Instance {self.name + ': ' if self.name else ''}{self.n} jobs x {self.m} machines>"


# Each argument is kept as the attribute of its name, so a new one is copied, saved and compared as it is.
FIELDS = tuple(inspect.signature(Instance).parameters)


def as_instance(given: object) -> Instance:
    """An instance, the instance of a reading or a schedule, or a table of times made into one."""
    instance = getattr(given, "instance", given)
    if isinstance(instance, Instance):
        return instance
    if not is_list(given) or isinstance(given, str | bytes | Mapping):
        raise wrong_type("instance", given, Note("an_instance"))
    return Instance(given)


def _names(
    argument: str, given: Iterable[object] | None, labels: list[object] | None
) -> Iterable[object] | None:
    if given is not None and not is_list(given):
        raise wrong_type(argument, given, Note("a_list_of_names"))
    return labels if given is None else given


def _in_units(ticks: Times, scale: int) -> tuple[float, ...]:
    return tuple((ticks if scale == 1 else ticks / scale).tolist())


def _as_data(value: object) -> object:
    if isinstance(value, np.ndarray):
        return value.tolist()
    return [_as_data(item) for item in value] if isinstance(value, tuple) else value
