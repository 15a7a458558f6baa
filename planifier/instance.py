"""A flow shop: its processing times, names, dates and rules, checked once and then read-only."""

import inspect
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Floats, Order, Times
from planifier.clock.calendar import Calendar
from planifier.clock.moments import Moment
from planifier.clock.units import check_clock
from planifier.data import rules
from planifier.data.copy_times import as_kept, check_copy_times, full_names
from planifier.data.jobs import check_column, check_descriptions, is_list
from planifier.data.names import clean_name, distinct_names
from planifier.data.numbers import Numbers, shop_of
from planifier.data.rearranging import Sources, hours_moved, rearrange, unlike_copies
from planifier.data.state import check_done, check_present, check_spare
from planifier.data.times import check_rows, check_times, split_labels, to_ticks
from planifier.data.today import check_today, job_dates
from planifier.errors import InputError, Note, shown, some, wrong_type
from planifier.shop.model import NEVER

__all__ = ["FIELDS", "Floats", "Instance", "Order", "Times", "as_instance", "clean_name"]


class Instance:
    """Processing times with one row per job and one column per machine, in route order.

    `times` is in the user's units. Methods work on `ticks`, the same times as whole numbers
    (`times * scale`), so that ties are real ties; `shop` holds all the numbers in that form.
    `due`, `release` and `weights` are None or a tuple with a value per job. A job without a due date has
    None, and is never late. `notes` says what was rounded, renamed or odd.

    A rule that is off is None, or False. Else `buffers` has the places after each machine but the last,
    `copies` a count per machine, `stops` triples (machine, from, to) and `families` a name per job. `setups`
    is an array [before][after] or [machine][before][after], indexed like `family_names`. With
    `skip_zeros` a time of 0 is no visit. `copy_times` has, by machine and copy, a time or None for each job,
    and `times` then has the least. With `overtaking` each machine may take its jobs in an order of its own.

    With a `unit` and a `calendar`, due dates, releases and stops may be dates. They read as working time,
    and `given` has them as dates. `per_unit` says that each time is its job's quantity times a time per unit.

    With `today`, due dates and releases above 0 are day numbers. They too read as working time, and `given`
    has the numbers. `today_worked` says that today is itself the first day worked.

    `pauses` are stops after which work goes on where it was. A shop that is under way has in `done` the
    machines that each job has behind it, and in `present` what is on each copy. `spare_families` have setups,
    and no job at the moment.
    """

    def __init__(
        self,
        times: Any,
        jobs: Iterable[object] | None = None,
        machines: Iterable[object] | None = None,
        name: str = "",
        *,
        due: Iterable[float | Moment | None] | None = None,
        release: Iterable[float | Moment | None] | None = None,
        weights: Iterable[float | None] | None = None,
        buffers: int | Iterable[int | None] | None = None,
        no_wait: bool = False,
        copies: int | Iterable[int] | None = None,
        stops: Iterable[Sequence[Any]] | None = None,
        setups: Any = None,
        families: Iterable[object] | None = None,
        unit: str | None = None,
        calendar: Calendar | None = None,
        descriptions: Iterable[object] | None = None,
        quantities: Iterable[float | None] | None = None,
        per_unit: bool = False,
        skip_zeros: bool = False,
        copy_times: Mapping[Any, Mapping[str, Iterable[float | None]]] | None = None,
        overtaking: bool = False,
        operations_left: Iterable[int | None] | None = None,
        today: float | None = None,
        today_worked: bool = False,
        pauses: Iterable[Sequence[Any]] | None = None,
        present: Iterable[Sequence[Any]] | Mapping[Any, str] | None = None,
        done: Iterable[Iterable[int | str] | None] | None = None,
        spare_families: Iterable[object] | None = None,
    ) -> None:
        cells, job_labels, machine_labels = split_labels(times)
        rows = check_rows(cells)
        notes: list[Note] = []
        self.name = clean_name(name)
        jobs, machines = _names("jobs", jobs, job_labels), _names("machines", machines, machine_labels)
        self.jobs = distinct_names(jobs, len(rows), "J", "job_name_count", notes)
        self.machines = distinct_names(machines, len(rows[0]), "M", "machine_name_count", notes)

        self.skip_zeros = rules.check_switch("skip_zeros", skip_zeros)
        self.overtaking = rules.check_switch("overtaking", overtaking)
        stages = check_copy_times(copy_times, self.jobs, self.machines, self.skip_zeros)
        work = check_times(rows, self.jobs, self.machines, range(self.m) if self.skip_zeros else stages)
        for at, stage in stages.items():
            work[:, at] = stage.least
        self.done = check_done(done, self.jobs, self.machines, work)
        self.clock = check_clock(unit, calendar, self.machines)
        self.unit, self.calendar = self.clock
        self.today = check_today(today)
        self.today_worked = rules.check_switch("today_worked", today_worked) and today is not None
        dates, starts = job_dates(due, release, self.jobs, self.clock, self.today, self.today_worked)
        self._keep_details(operations_left, descriptions, quantities, per_unit)
        factors = check_column("weights", weights, self.jobs)
        self._keep_capacity(buffers, no_wait, copies, {at: len(each.names) for at, each in stages.items()})
        self.families = rules.check_families(families, self.jobs)
        self.spare_families = check_spare(spare_families, self.families or self.jobs)
        counts = self.copies or [1] * self.m
        self.present = check_present(present, self.jobs, self.machines, counts, self.family_names)
        stop_spans, given_stops = rules.check_stops(stops, self.machines, self.clock)
        pause_spans, given_pauses = rules.check_stops(pauses, self.machines, self.clock)
        changeovers = rules.check_setups(setups, self.family_names, self.machines)

        numbers = Numbers(
            work, dates.worked, starts.worked, factors, changeovers, stop_spans, pause_spans, stages
        )
        self.shop = shop_of(self, numbers, notes)
        self._keep_rounded(numbers, setups is not None)
        ready = to_ticks(starts.worked, self.scale)
        self.release = None if release is None else _in_units(ready, self.scale)
        self.weights = None if weights is None else _in_units(self.shop.weights, self.shop.weight_scale)
        if hopeless := [self.jobs[job] for job in np.flatnonzero(self.shop.due < ready)]:
            notes.append(Note("due_before_release", jobs=some(hopeless)))
        self.notes = tuple(notes)
        self._given = {
            "due": self.due and dates.as_given(self.due),
            "release": self.release and starts.as_given(self.release),
            "stops": tuple(map(self._given_stop, given_stops)) or None,
            "pauses": tuple(map(self._given_stop, given_pauses)) or None,
        }

    def _keep_details(self, operations_left: Any, descriptions: Any, quantities: Any, per_unit: Any) -> None:
        """What is said of each job, and changes no timetable."""
        left = [
            None if np.isnan(each) else int(each)
            for each in check_column("operations_left", operations_left, self.jobs)
        ]
        self.operations_left = tuple(left) if any(left) else None
        self.descriptions = check_descriptions(descriptions, self.jobs)
        counts = check_column("quantities", quantities, self.jobs).tolist()
        self.quantities = None if quantities is None else tuple(map(_plain_number, counts))
        self.per_unit = rules.check_switch("per_unit", per_unit) and quantities is not None

    def _keep_capacity(self, buffers: Any, no_wait: Any, copies: Any, unlike: Mapping[int, int]) -> None:
        self.buffers = rules.check_buffers(buffers, self.machines)
        self.no_wait = rules.check_switch("no_wait", no_wait)
        self.copies = rules.check_copies(copies, self.machines, unlike)
        if self.buffers and self.copies:
            raise InputError("buffers_with_copies", machine=self.machines[int(np.argmax(self.copies))])

    def _keep_rounded(self, numbers: Numbers, has_setups: bool) -> None:
        """The numbers in the user's units again, just as the shop's ticks have them."""
        self.scale, self.ticks = self.shop.scale, self.shop.times
        self.times = _read_only(self.ticks / self.scale)
        self.setups = _read_only(to_ticks(numbers.setups, self.scale) / self.scale) if has_setups else None
        self.copy_times = as_kept(numbers.stages, self.machines, self.scale)
        self.stops, self.pauses = self._binding(numbers.stops), self._binding(numbers.pauses)
        if self.present:
            self.present = tuple(each._replace(left=self._rounded(each.left)) for each in self.present)
        dated = tuple(None if tick == NEVER else self.units(tick) for tick in self.shop.due.tolist())
        self.due = dated if self.shop.has_due_dates else None

    def given(self, field: str) -> Any:
        """An argument as the instance keeps it: dates are still dates, and not working time."""
        return self._given[field] if field in self._given else getattr(self, field)

    def _rounded(self, time: float) -> float:
        return self.units(round(time * self.scale))

    def _binding(self, spans: Floats) -> tuple[tuple[int, float, float], ...] | None:
        rows = [(int(at), self._rounded(start), self._rounded(end)) for at, start, end in spans.tolist()]
        return tuple(row for row in rows if row[1] < row[2]) or None

    def _given_stop(self, stop: rules.Stop) -> tuple[Any, ...]:
        return stop.machine, *(
            end if isinstance(end, date) else self._rounded(float(end)) for end in stop[1:]
        )

    @property
    def machine_hours(self) -> dict[str, dict[int, str]] | None:
        return self.calendar.machine_hours or None if self.calendar else None

    @property
    def rules(self) -> tuple[str, ...]:
        """The keywords of the shop rules that are on."""
        return tuple(rule for rule in rules.RULES if _is_given(getattr(self, rule)))

    @property
    def family_names(self) -> tuple[str, ...]:
        """The rows of a table of setups: families as they first appear, or else the jobs; then spare ones."""
        return (*dict.fromkeys(self.families or self.jobs), *(self.spare_families or ()))

    @property
    def copy_names(self) -> list[list[str]]:
        """For each machine, what each copy is called: "Saw" alone, "Saw #2" among like ones, "Saw old"."""
        unlike, counts = self.copy_times or {}, zip(self.machines, self.shop.capacity.tolist(), strict=True)
        return [full_names(machine, unlike.get(machine), count) for machine, count in counts]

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
        """The machines with the most work for each copy: more than one on a tie."""
        loads = self.ticks.sum(axis=0) / self.shop.capacity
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
        """A copy with these arguments changed and all else kept, checked like a new instance.

        Unlike copies keep their proportions under new `times`.
        """
        arguments = self._arguments()
        if self.copy_times and "copy_times" not in changes:
            arguments["copy_times"] = unlike_copies(
                arguments, range(self.n), range(self.m), changes.get("times")
            )
        if self.machine_hours and "machines" in changes:
            arguments["calendar"] = hours_moved(arguments, range(self.m), changes["machines"])
        return self.from_data(arguments | changes)

    def only(self, jobs: Sequence[int]) -> "Instance":
        """A copy with just these jobs, each with all that belongs to it."""
        return self.rearranged(jobs)

    def rearranged(
        self, jobs: Sources, machines: Sources | None = None, /, inherit: bool = False, **changes: Any
    ) -> "Instance":
        """A copy whose jobs and machines are those with these old indices, or new ones for None.

        Dates and rules follow their job or machine, and `changes` then apply as in `replace`. What is new has
        times and setups of 0. Setups follow the names of families, also of those given in `changes`.
        With `inherit`, a new family starts with the setups of the one that its first job had.
        """
        machines = range(self.m) if machines is None else machines
        return self.from_data(rearrange(self._arguments(), list(jobs), list(machines), changes, inherit))

    def times_alone(self) -> "Instance":
        """The paper's shop with these times and names, as the classic methods see it."""
        return Instance(self.times, self.jobs, self.machines, self.name, unit=self.unit)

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
        values = {field: self.given(field) for field in ("name", "jobs", "machines", *FIELDS)}
        if self.scale == 1:  # 7, not 7.0
            values |= {
                "times": self.ticks,
                "setups": None if self.setups is None else self.setups.astype(int),
            }
        return {field: value for field, value in values.items() if _is_given(value)}

    def __eq__(self, other: object) -> bool:
        """The same in every field. The title does not count."""
        if not isinstance(other, Instance):
            return NotImplemented
        pairs = ((self.given(field), other.given(field)) for field in FIELDS if field != "name")
        return self is other or all(
            np.array_equal(a, b) if np.ndarray in (type(a), type(b)) else a == b for a, b in pairs
        )

    def __hash__(self) -> int:
        return hash((self.jobs, self.machines, self.times.tobytes()))

    def __reduce__(self) -> tuple[Any, ...]:
        # Rebuilt, since an unpickled array would be writable.
        return Instance.from_data, (self._arguments(),)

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


def _is_given(value: object) -> bool:
    return value is not None and value is not False


def _read_only(values: Floats) -> Floats:
    values.flags.writeable = False
    return values


def _plain_number(value: float) -> float:
    return int(value) if value.is_integer() else value


def _in_units(ticks: Times, scale: int) -> tuple[float, ...]:
    return tuple((ticks if scale == 1 else ticks / scale).tolist())


def _as_data(value: object) -> object:
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, dict):
        return {key: _as_data(item) for key, item in value.items()}
    if isinstance(value, Calendar):
        return value.to_data()
    return [_as_data(item) for item in value] if isinstance(value, tuple) else value
