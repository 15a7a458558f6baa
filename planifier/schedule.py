"""A sequence or a plan turned into start and finish times, with its measures, critical path and slack."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from planifier.arrays import Floats, Order, Times
from planifier.instance import Instance, as_instance
from planifier.measures.indicators import measure
from planifier.measures.textbook import Measures, measures
from planifier.notebook import gantt
from planifier.sequences import Orders, SequenceOrOrders, check_plan, is_plan
from planifier.sequences import check_first as check_first
from planifier.sequences import check_sequence as check_sequence
from planifier.shop import critical, objectives, running
from planifier.shop.model import NEVER
from planifier.shop.plans import Plan, copy_orders, with_pins
from planifier.shop.problem import Problem
from planifier.shop.timeline import Timeline, by_first_start, plan_timeline, timeline, turns_at_zero

if TYPE_CHECKING:
    import pandas


class ZeroDelay(NamedTuple):
    """A job waits its turn at machines where its time is 0. Skipping them, it would end `delay` sooner."""

    job: int
    machines: list[int]
    delay: float


class Schedule:
    """When each operation runs. Arrays are laid out like `instance.times`: row j is job j.

    A skipped operation starts and ends when its job left the one before, and has copy 0.
    """

    def __init__(
        self,
        instance: Instance,
        sequence: tuple[int, ...],
        finish_ticks: Times,
        line: Timeline | None = None,
        is_planned: bool = False,
    ) -> None:
        self.instance = instance
        self.sequence = sequence
        self.finish_ticks = finish_ticks
        self._line, self._is_planned = line, is_planned
        self.indicators = measure(instance, finish_ticks[:, -1], int(self.work_ticks.sum()))

    @property
    def work_ticks(self) -> Times:
        """How long each operation takes on the copy that runs it."""
        return self.instance.ticks if self.instance.shop.copy_times is None else self._timeline.work

    @property
    def times(self) -> Floats:
        return self.instance.units(self.work_ticks)

    @property
    def start_ticks(self) -> Times:
        return self._timeline.start if self.instance.shop.hours else self.finish_ticks - self.work_ticks

    @cached_property
    def orders(self) -> Orders:
        """For each machine and each of its copies, the jobs as they run there."""
        shop, stages = self.instance.shop, enumerate(zip(*self.stages, strict=True))
        return tuple(
            tuple(tuple(jobs.tolist()) for jobs in copy_orders(shop, i, *each)) for i, each in stages
        )

    @property
    def stages(self) -> Plan:
        """The same as arrays, each machine's jobs by their start."""
        line = self._timeline
        return Plan(np.lexsort((line.turn.T, line.start.T)), line.copy.T.astype(np.intp))

    @cached_property
    def is_sequence(self) -> bool:
        """Whether `sequence` says it all. If not, jobs overtake, or take copies that a sequence would not."""
        if not self._is_planned:
            return True
        return self.keeps(self.sequence) and np.array_equal(
            timeline(self.instance.shop, self._order).copy, self.copy
        )

    @property
    def plan(self) -> SequenceOrOrders:
        """What `evaluate` needs to make this schedule again: the sequence if that will do, else `orders`."""
        return self.sequence if self.is_sequence else self.orders

    def keeps(self, first: Sequence[int]) -> bool:
        """Whether these jobs go first, in this order, wherever they go."""
        if self.sequence[: len(first)] != tuple(first):
            return False
        if not (first and self._is_planned):
            return True
        shop, own = self.instance.shop, self.stages
        pinned = with_pins(own, np.array(first))
        return all(
            all(map(np.array_equal, copy_orders(shop, i, a, copies), copy_orders(shop, i, b, copies)))
            for i, (a, b, copies) in enumerate(zip(own.orders, pinned.orders, own.copies, strict=True))
        )

    @property
    def start(self) -> Floats:
        return self.instance.units(self.start_ticks)

    @property
    def finish(self) -> Floats:
        return self.instance.units(self.finish_ticks)

    @property
    def waits(self) -> Floats:
        """How long each job waits before each machine; before the first, from its release."""
        arrivals = np.column_stack([self._releases, self.finish_ticks[:, :-1]])
        return self.instance.units(self.start_ticks - arrivals)

    @property
    def copy(self) -> Times:
        """Which copy of its machine each operation runs on, from 0."""
        return self._timeline.copy.copy()

    @property
    def setup_start(self) -> Floats:
        """When the setup before each operation starts: as soon as the job before it leaves that copy."""
        return self.instance.units(self._timeline.setup_start)

    @property
    def setup_end(self) -> Floats:
        """Equal to `setup_start` where there is no setup."""
        return self.instance.units(self._timeline.setup_end)

    @property
    def setup_times(self) -> Floats:
        """How long each setup takes, not counting the hours in which its machine is closed."""
        return self.instance.units(self._timeline.setup)

    @property
    def leave_ticks(self) -> Times:
        return self.finish_ticks if self.instance.shop.buffers is None else self._timeline.leave

    @property
    def blocked(self) -> Floats:
        """How long each finished operation holds its machine for want of room. It counts as waiting."""
        return self.instance.units(self.leave_ticks - self.finish_ticks)

    @cached_property
    def zero_delays(self) -> list[ZeroDelay]:
        """The jobs that a time of 0 delays, as they come in the sequence."""
        shop = self.instance.shop
        if shop.times.all() or shop.skips or shop.hours or not self.is_sequence:
            return []
        delays, held = turns_at_zero(shop, self._order)
        return [
            ZeroDelay(job, np.flatnonzero(machines).tolist(), self.instance.units(delay))
            for job, machines, delay in zip(self.sequence, held, delays.tolist(), strict=True)
            if delay
        ]

    @property
    def _order(self) -> Order:
        return np.array(self.sequence)

    @property
    def _timeline(self) -> Timeline:
        self._line = self._line or timeline(self.instance.shop, self._order)
        return self._line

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
        """Per machine, the time that its copies are open until the makespan, less its load."""
        available = self.instance.shop.open_time(int(self.finish_ticks.max()))
        return self.instance.units(available - self.work_ticks.sum(axis=0))

    @cached_property
    def measures(self) -> Measures:
        return measures(self.instance, self.finish_ticks[:, -1], int(self.work_ticks.sum()))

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

        Like the critical path, it is None under any rule but setups and buffers, and where jobs overtake.
        """
        shop = self.instance.shop
        if not (critical.has_network(shop) and self.is_sequence):
            return None
        slack = critical.slack(shop, self._order, self._timeline.in_order(self._order))
        return self.instance.units(slack[self._order.argsort()])

    def critical_path(self) -> list[tuple[int, int]] | None:
        """One chain of (job, machine) to the makespan from time 0 or a release, with no gap but setups."""
        shop = self.instance.shop
        if not (critical.has_network(shop) and self.is_sequence):
            return None
        return [(self.sequence[k], i) for k, i in critical.path(shop, self._timeline.in_order(self._order))]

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
        return pandas.DataFrame(columns)[shop.shop.visits[order].ravel()].reset_index(drop=True)

    def gantt(self) -> Any:
        """The Gantt chart, as a plotly figure."""
        return gantt(self.instance, self.sequence, self.start, self.finish, self.copy)

    def __repr__(self) -> str:
        return f"<Schedule {list(self.sequence)}: makespan {self.indicators.makespan}>"


def evaluate(instance: Instance | Any, sequence: Iterable[int] | Any) -> Schedule:
    """The schedule of a sequence or a plan, each operation as early as it can be.

    The jobs are indices from 0 or names. A plan, which needs `overtaking`, has for each machine an order, or
    an order for each of its copies. A result or a schedule stands for its own sequence or plan.
    """
    instance = as_instance(instance)
    given = getattr(sequence, "plan", getattr(sequence, "sequence", sequence))
    if is_plan(given):
        return planned(instance, check_plan(instance, given))
    order = check_sequence(instance, given)
    finish, rows = np.empty_like(instance.ticks), np.array(order)
    if (
        instance.copies or instance.shop.hours
    ):  # copies and starts come on the way, and are dear to find again
        line = timeline(instance.shop, rows)
        return Schedule(instance, order, line.finish, line)
    finish[rows] = running.finish_times(instance.shop, rows)
    return Schedule(instance, order, finish)


def planned(instance: Instance, plan: Plan, first: Sequence[int] = ()) -> Schedule:
    """The schedule of a sound plan. Its sequence has the pinned jobs, and then the others by first start."""
    line = plan_timeline(instance.shop, plan)
    order = dict.fromkeys([*first, *by_first_start(instance.shop, line).tolist()])
    return Schedule(instance, tuple(order), line.finish, line, is_planned=True)


def pair_schedule(instance: Instance, first: int, second: int) -> Schedule:
    """Just two of the jobs, one after the other: a cell of Planifier's pair matrix."""
    return evaluate(instance.only([first, second]).times_alone(), (0, 1))
