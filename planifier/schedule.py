"""A sequence turned into start and finish times, with its critical path and slack."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from numbers import Integral

import numpy as np

from planifier.errors import InputError, some
from planifier.indicators import measure
from planifier.instance import Floats, Instance, Times
from planifier.timing import heads, tails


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
        """How long each job waits before each machine; before the first, from time 0."""
        return self.instance.units(np.diff(self.finish_ticks, axis=1, prepend=0) - self.instance.ticks)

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
        """One chain of (job, machine) from time 0 to the makespan with no wait in it."""
        finish = self.finish_ticks[list(self.sequence)]
        k, i = self.instance.n - 1, self.instance.m - 1
        path = [(self.sequence[k], i)]
        while k or i:
            if k and (not i or finish[k - 1, i] >= finish[k, i - 1]):
                k -= 1
            else:
                i -= 1
            path.append((self.sequence[k], i))
        return path[::-1]

    def __repr__(self) -> str:
        return f"<Schedule {list(self.sequence)}: makespan {self.indicators.makespan}>"


def evaluate(instance: Instance, sequence: Iterable[int]) -> Schedule:
    """The schedule that runs the jobs (indices from 0) in this order, each operation as early as it can."""
    order = check_sequence(instance, sequence)
    finish = np.empty_like(instance.ticks)
    finish[list(order)] = heads(instance.ticks[list(order)])
    return Schedule(instance, order, finish)


def pair_schedule(instance: Instance, first: int, second: int) -> Schedule:
    """Just two of the jobs, one after the other: a cell of Planifier's pair matrix."""
    return evaluate(instance.only([first, second]).times_alone(), (0, 1))


def check_sequence(instance: Instance, sequence: Iterable[int]) -> tuple[int, ...]:
    """The sequence as a tuple, if it holds every job exactly once."""
    if not isinstance(sequence, Iterable):
        raise InputError("sequence_index", position=1, value=str(sequence)[:40], last=instance.n - 1)
    order = list(sequence)
    for position, job in enumerate(order, 1):
        if not (isinstance(job, Integral) and 0 <= job < instance.n):
            raise InputError("sequence_index", position=position, value=str(job)[:40], last=instance.n - 1)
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
