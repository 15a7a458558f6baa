"""The queues between machines, and what happens when they have limited room."""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from planifier.arrays import Floats, Times
from planifier.schedule import Schedule


class Queue(NamedTuple):
    """From `times[k]` on, `lengths[k]` jobs wait."""

    times: Floats
    lengths: Times

    @property
    def peak(self) -> int:
        return int(self.lengths.max())


class Blocking(NamedTuple):
    """A schedule under limited buffers, and how long each finished operation holds its machine."""

    schedule: Schedule
    blocked: Floats


def queues(schedule: Schedule) -> list[Queue]:
    """The queue before each machine but the first, where all jobs wait from their release in any case."""
    order = list(schedule.sequence)
    result = []
    for arrive, leave in zip(schedule.finish_ticks[order].T, schedule.start_ticks[order].T[1:], strict=False):
        moments = np.unique(np.concatenate([[0], arrive, leave]))
        lengths = arrive.searchsorted(moments, "right") - leave.searchsorted(moments, "right")
        result.append(Queue(schedule.instance.units(moments), lengths))
    return result


def with_buffers(schedule: Schedule, room: int) -> Blocking:
    """The same sequence when every buffer holds `room` jobs: a job blocks its machine until there is room."""
    instance, order = schedule.instance, list(schedule.sequence)
    times = instance.ticks[order]
    totals = times.cumsum(axis=1)
    leave = np.zeros((instance.n + 1, instance.m), dtype=np.int64)  # row k + 1 is position k
    release = np.zeros((instance.n, 1), dtype=np.int64)
    if instance.shop.release is not None:
        release[:, 0] = instance.shop.release[order]
    for k in range(instance.n):
        earliest = np.maximum(leave[k], release[k]) + times[k]
        if k > room:  # a place opens when the job `room + 1` ahead leaves the next machine
            np.maximum(earliest[:-1], leave[k - room, 1:], out=earliest[:-1])
        leave[k + 1] = totals[k] + np.maximum.accumulate(earliest - totals[k])
    finish = np.maximum(leave[:-1], np.hstack([release, leave[1:, :-1]])) + times
    by_job = np.argsort(order)
    blocked = instance.units((leave[1:] - finish)[by_job])
    return Blocking(Schedule(instance, schedule.sequence, finish[by_job]), blocked)


def value_with_buffers(schedule: Schedule, room: int, objective: str = "makespan") -> float:
    return with_buffers(schedule, room).schedule.value(objective)


makespan_with_buffers = value_with_buffers


def room_needed(schedule: Schedule, objective: str = "makespan") -> int:
    """The smallest buffer size that costs the objective nothing."""
    unlimited, rooms = schedule.value(objective), range(schedule.instance.n)
    return bisect_left(
        rooms, True, key=lambda room: value_with_buffers(schedule, room, objective) == unlimited
    )
