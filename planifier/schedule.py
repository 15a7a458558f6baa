"""A sequence turned into start and finish times, with its measures, critical path and slack."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from planifier.arrays import Floats, Times
from planifier.errors import InputError, shown, some
from planifier.indicators import measure
from planifier.instance import Instance, as_instance
from planifier.job_data import is_list
from planifier.measures import Measures, measures
from planifier.shop import objectives, running
from planifier.shop.free_flow import tails
from planifier.shop.model import NEVER
from planifier.shop.problem import Problem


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
        """Per machine, the makespan less its load."""
        return self.instance.units(self.finish_ticks.max() - self.instance.ticks.sum(axis=0))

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
        release = self.instance.shop.release
        return np.zeros(self.instance.n, dtype=np.int64) if release is None else release

    @property
    def job_names(self) -> list[str]:
        return [self.instance.jobs[job] for job in self.sequence]

    @cached_property
    def slack(self) -> Floats:
        """How much longer each operation could take, alone, without raising the makespan."""
        order = list(self.sequence)
        remaining = np.empty_like(self.finish_ticks)
        remaining[order] = tails(self.instance.ticks[order])
        return self.instance.units(self.finish_ticks.max() - self.start_ticks - remaining)

    def critical_path(self) -> list[tuple[int, int]]:
        """One chain of (job, machine) with no wait in it, to the makespan from time 0 or from a release."""
        order = list(self.sequence)
        finish, releases = self.finish_ticks[order], self._releases[order]
        k, i = self.instance.n - 1, self.instance.m - 1
        path = [(self.sequence[k], i)]
        while i or (k and finish[k - 1, 0] >= releases[k]):
            if k and (not i or finish[k - 1, i] >= finish[k, i - 1]):
                k -= 1
            else:
                i -= 1
            path.append((self.sequence[k], i))
        return path[::-1]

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
