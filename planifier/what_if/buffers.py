"""The queues between machines, and what happens when they have limited room."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from planifier.arrays import Floats, Times
from planifier.instance import Instance
from planifier.schedule import Schedule, evaluate
from planifier.search.callbacks import Stop
from planifier.what_if.changes import LimitBuffers
from planifier.what_if.replanning import Done, Replanned, replan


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
    """The queue before each machine but the first, where all jobs wait from their release in any case.

    A job that blocks a machine is not in the queue yet.
    """
    result = []
    arrivals, starts = np.sort(schedule.leave_ticks.T), np.sort(schedule.start_ticks.T)
    for arrive, leave in zip(arrivals, starts[1:], strict=False):
        moments = np.unique(np.concatenate([[0], arrive, leave]))
        lengths = arrive.searchsorted(moments, "right") - leave.searchsorted(moments, "right")
        result.append(Queue(schedule.instance.units(moments), lengths))
    return result


def with_buffers(schedule: Schedule, room: int | None) -> Blocking:
    """The same sequence when every buffer holds `room` jobs, or any number for None."""
    limited = evaluate(schedule.instance.replace(buffers=room), schedule)
    return Blocking(limited, limited.blocked)


def value_with_buffers(schedule: Schedule, room: int | None, objective: str = "makespan") -> float:
    return evaluate(schedule.instance.replace(buffers=room), schedule).value(objective)


def room_needed(schedule: Schedule, objective: str = "makespan") -> int:
    """The smallest buffer size that costs the objective nothing against unlimited buffers."""
    unlimited = evaluate(schedule.instance.replace(buffers=None), schedule)
    rooms, value = (
        range(max((queue.peak for queue in queues(unlimited)), default=0)),
        unlimited.value(objective),
    )
    return bisect_left(rooms, True, key=lambda room: value_with_buffers(schedule, room, objective) == value)


def buffers_apply(instance: Instance) -> bool:
    """Whether the size of the buffers is a question: jobs may wait, and all keep one route and order."""
    routed = instance.copies or instance.copy_times or instance.shop.skips or instance.overtaking
    return instance.m > 1 and not instance.no_wait and not routed


def buffer_curve(
    schedule: Schedule,
    rooms: Sequence[int | None],
    objective: str = "makespan",
    seed: int = 0,
    time_limit: float | None = None,
    *,
    first: Sequence[int] = (),
    progress: Callable[[Done], object] | None = None,
    stop: Stop = None,
) -> Replanned:
    """A plan for each size of all buffers. More room never has a higher value, nor has the kept sequence."""
    variants = [[LimitBuffers(room)] for room in rooms]
    return replan(schedule, variants, objective, seed, time_limit, first, progress, stop)
