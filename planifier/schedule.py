"""A sequence turned into start and finish times, with its measures, critical path and slack."""

from collections import Counter
from collections.abc import Iterable, Mapping, Set
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from planifier.arrays import Floats, Order, Times
from planifier.data.jobs import is_list
from planifier.errors import InputError, Note, shown, some, wrong_type
from planifier.instance import Instance, as_instance
from planifier.measures.indicators import measure
from planifier.measures.textbook import Measures, measures
from planifier.notebook import gantt
from planifier.shop import critical, objectives, running
from planifier.shop.model import NEVER
from planifier.shop.problem import Problem
from planifier.shop.timeline import Timeline, timeline, turns_at_zero

if TYPE_CHECKING:
    import pandas


class ZeroDelay(NamedTuple):
    """A job waits its turn at machines where its time is 0. Skipping them, it would end `delay` sooner."""

    job: int
    machines: list[int]
    delay: float


class Schedule:
    """When each operation runs. Arrays are laid out like `instance.times`: row j is job j."""

    def __init__(self, instance: Instance, sequence: tuple[int, ...], finish_ticks: Times) -> None:
        self.instance = instance
        self.sequence = sequence
        self.finish_ticks = finish_ticks
        self.indicators = measure(instance, finish_ticks[:, -1])

    @property
    def start_ticks(self) -> Times:
        return self.finish_ticks - self.instance.ticks

    @property
    def start(self) -> Floats:
        return self.instance.units(self.start_ticks)

    @property
    def finish(self) -> Floats:
        return self.instance.units(self.finish_ticks)

    @property
    def waits(self) -> Floats:
        """How long each job waits before each machine; before the first, from its release."""
        arrivals = np.diff(self.finish_ticks, axis=1, prepend=self._releases[:, None])
        return self.instance.units(arrivals - self.instance.ticks)

    @property
    def copy(self) -> Times:
        """Which copy of its machine each operation runs on, from 0."""
        return self._by_job(self._timeline.copy)

    @property
    def setup_start(self) -> Floats:
        """When the setup before each operation starts: as soon as the job before it leaves that copy."""
        return self.instance.units(self._by_job(self._timeline.setup_start))

    @property
    def setup_end(self) -> Floats:
        """Equal to `setup_start` where there is no setup."""
        return self.instance.units(self._by_job(self._timeline.setup_end))

    @property
    def leave_ticks(self) -> Times:
        return self.finish_ticks if self.instance.shop.buffers is None else self._by_job(self._timeline.leave)

    @property
    def blocked(self) -> Floats:
        """How long each finished operation holds its machine for want of room. It counts as waiting."""
        return self.instance.units(self.leave_ticks - self.finish_ticks)

    @cached_property
    def zero_delays(self) -> list[ZeroDelay]:
        """The jobs that a time of 0 delays, as they come in the sequence."""
        if self.instance.ticks.all():
            return []
        delays, held = turns_at_zero(self.instance.shop, self._order)
        return [
            ZeroDelay(job, np.flatnonzero(machines).tolist(), self.instance.units(delay))
            for job, machines, delay in zip(self.sequence, held, delays.tolist(), strict=True)
            if delay
        ]

    @property
    def _order(self) -> Order:
        return np.array(self.sequence)

    @cached_property
    def _timeline(self) -> Timeline:
        return timeline(self.instance.shop, self._order)

    def _by_job(self, by_position: Times) -> Times:
        return by_position[self._order.argsort()]

    @property
    def flow_times(self) -> Floats:
        """Per job, the time from its release to its finish."""
        return self.instance.units(self.finish_ticks[:, -1] - self._releases)

    @property
    def lateness(self) -> Floats:
        """Per job, its finish less its due date: negative if it is early, NaN if it has no due date."""
        shop = self.instance.shop
        ticks = objectives.lateness(shop, np.arange(shop.n), self.finish_ticks[:, -1])
        return np.where(shop.due < NEVER, self.instance.units(ticks), np.nan)

    @property
    def tardiness(self) -> Floats:
        """Per job, its lateness if it is late, and else 0."""
        return np.fmax(self.lateness, 0)

    @property
    def late(self) -> list[int]:
        """The late jobs, the latest first; equally late ones in the order of the sequence."""
        tardiness = self.tardiness.tolist()
        return sorted((job for job in self.sequence if tardiness[job]), key=lambda job: -tardiness[job])

    @property
    def machine_idle(self) -> Floats:
        """Per machine, the makespan for each of its copies less its load."""
        available = self.finish_ticks.max() * self.instance.shop.capacity
        return self.instance.units(available - self.instance.ticks.sum(axis=0))

    @cached_property
    def measures(self) -> Measures:
        return measures(self.instance, self.finish_ticks[:, -1])

    def value(self, objective: str = "makespan") -> float:
        """The value of any objective, in the user's units."""
        return Problem(self.instance.shop, objective).units(self.value_ticks(objective))

    def value_ticks(self, objective: str) -> int:
        """The same as a whole number, for comparisons that must be exact."""
        shop = self.instance.shop
        return int(Problem(shop, objective).score(np.arange(shop.n), self.finish_ticks[:, -1]))

    @property
    def _releases(self) -> Times:
        arrival = self.instance.shop.arrival
        return np.zeros(self.instance.n, dtype=np.int64) if arrival is None else arrival

    @property
    def job_names(self) -> list[str]:
        return [self.instance.jobs[job] for job in self.sequence]

    @cached_property
    def slack(self) -> Floats | None:
        """How much longer each operation could take, alone, without raising the makespan.

        Like the critical path, it is None in a shop with stops, copies or no waiting.
        """
        shop = self.instance.shop
        if not critical.has_network(shop):
            return None
        return self.instance.units(self._by_job(critical.slack(shop, self._order, self._timeline)))

    def critical_path(self) -> list[tuple[int, int]] | None:
        """One chain of (job, machine) to the makespan from time 0 or a release, with no gap but setups."""
        shop = self.instance.shop
        if not critical.has_network(shop):
            return None
        return [(self.sequence[k], i) for k, i in critical.path(shop, self._timeline)]

    def to_frame(self) -> "pandas.DataFrame":
        """A row per operation, in the order of the sequence. With a calendar, its dates too."""
        import pandas

        shop, order = self.instance, self._order
        columns: dict[str, Any] = {
            "job": np.repeat(self.job_names, shop.m),
            "machine": np.tile(shop.machines, shop.n),
            "copy": self.copy[order].ravel(),
            "start": self.start[order].ravel(),
            "finish": self.finish[order].ravel(),
        }
        if shop.calendar:
            moments = np.array(list(map(shop.clock.span, columns["start"], columns["finish"])), dtype="M8[s]")
            columns |= {"starts_at": moments[:, 0], "ends_at": moments[:, 1]}
        return pandas.DataFrame(columns)

    def gantt(self) -> Any:
        """The Gantt chart, as a plotly figure."""
        return gantt(self.instance, self.sequence, self.start, self.copy)

    def __repr__(self) -> str:
        return f"<Schedule {list(self.sequence)}: makespan {self.indicators.makespan}>"


def evaluate(instance: Instance | Any, sequence: Iterable[int] | Any) -> Schedule:
    """The schedule that runs the jobs in this order, each operation as early as it can.

    The jobs are indices from 0 or names. A result or a schedule stands for its sequence.
    """
    instance = as_instance(instance)
    order = check_sequence(instance, getattr(sequence, "sequence", sequence))
    finish, rows = np.empty_like(instance.ticks), np.array(order)
    finish[rows] = running.finish_times(instance.shop, rows)
    return Schedule(instance, order, finish)


def pair_schedule(instance: Instance, first: int, second: int) -> Schedule:
    """Just two of the jobs, one after the other: a cell of Planifier's pair matrix."""
    return evaluate(instance.only([first, second]).times_alone(), (0, 1))


def check_first(instance: Instance, first: Iterable[int | str] | None) -> tuple[int, ...]:
    """The jobs to pin to the front, given as indices or names."""
    if first is None:
        return ()
    if not is_list(first) or isinstance(first, str | bytes | Mapping | Set):
        raise wrong_type("first", first, Note("a_list_of_jobs"))
    named = {name: job for job, name in enumerate(instance.jobs)}
    pinned: dict[int, None] = {}
    for position, given in enumerate(first, 1):
        job = named.get(given) if isinstance(given, str) else given
        if isinstance(job, bool) or not (isinstance(job, Integral) and 0 <= job < instance.n):
            raise InputError("first_index", position=position, value=shown(given), last=instance.n - 1)
        if job in pinned:
            raise InputError("first_repeats", job=instance.jobs[job])
        pinned[int(job)] = None
    return tuple(pinned)


def check_sequence(instance: Instance, sequence: Iterable[int]) -> tuple[int, ...]:
    """The sequence as a tuple, if it holds every job exactly once."""
    if not is_list(sequence):
        raise InputError("sequence_index", position=1, value=shown(sequence), last=instance.n - 1)
    named: dict[object, int] = {name: job for job, name in enumerate(instance.jobs)}
    order = [named.get(job, job) if isinstance(job, str) else job for job in sequence]
    for position, job in enumerate(order, 1):
        if not (isinstance(job, Integral) and 0 <= job < instance.n):
            raise InputError("sequence_index", position=position, value=shown(job), last=instance.n - 1)
    counts = Counter(order)
    repeated = [instance.jobs[job] for job, count in counts.items() if count > 1]
    missing = [name for job, name in enumerate(instance.jobs) if job not in counts]
    if repeated and missing:
        raise InputError("sequence_mixed_up", repeated=some(repeated), missing=some(missing))
    if repeated or missing:
        raise InputError(
            "sequence_repeats" if repeated else "sequence_misses", jobs=some(repeated or missing)
        )
    return tuple(map(int, order))
