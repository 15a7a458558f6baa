"""What date can be promised for a new job, and who pays for it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from planifier.arrays import Times
from planifier.schedule import Schedule, evaluate
from planifier.shop import running
from planifier.what_if.kept_plans import insertions, positions
from planifier.what_if.orders import move


class Promise(NamedTuple):
    """A job at `position`, from 0, is done at `date`. `made_late` would be on time without it."""

    position: int
    date: float
    made_late: list[str]


class Promises(NamedTuple):
    """The job where it stands; as early as it can be; and as early as it can be with nobody made late."""

    planned: Promise
    earliest: Promise
    harmless: Promise


def promises(schedule: Schedule, job: int, first: Sequence[int] = ()) -> Promises:
    """The dates that can be promised for one job, behind `first`, while the others keep their orders."""
    instance, pinned = schedule.instance, len(set(first) - {job})
    others = np.array([other for other in schedule.sequence if other != job], dtype=np.intp)
    rows = np.append(others, job)
    if schedule.is_sequence:
        tried = list(range(pinned, instance.n))
        ends = running.insertion_ends(instance.shop, others, job)[:, pinned:]
    else:
        tried = positions(instance, pinned)
        ends = np.column_stack(
            [each.finish_ticks[rows, -1] for each in insertions(schedule, job, first, tried)]
        )
    due = instance.shop.due[others]
    on_time = ends[:-1, -1] <= due  # last of all, it holds nobody up

    def promise(position: int, ends: Times) -> Promise:
        names = [instance.jobs[other] for other in others[on_time & (ends[:-1] > due)]]
        return Promise(position, instance.units(int(ends[-1])), names)

    victims = (on_time[:, None] & (ends[:-1] > due[:, None])).sum(axis=0)
    earliest, harmless = np.lexsort((victims, ends[-1]))[0], np.lexsort((ends[-1], victims))[0]
    return Promises(
        promise(schedule.sequence.index(job), schedule.finish_ticks[rows, -1]),
        promise(tried[earliest], ends[:, earliest]),
        promise(tried[harmless], ends[:, harmless]),
    )


def promised(schedule: Schedule, job: int, position: int, first: Sequence[int] = ()) -> Schedule:
    """The schedule that keeps the earliest or the harmless promise, given its position."""
    if schedule.is_sequence:
        return evaluate(schedule.instance, move(schedule.sequence, job, position))
    return next(insertions(schedule, job, first, [position]))


def made_late(before: Schedule, after: Schedule) -> list[str]:
    """The jobs of both schedules that are late only in the second. Swap the two for those that are saved."""
    on_time = set(before.instance.jobs) - {before.instance.jobs[job] for job in before.late}
    late = [after.instance.jobs[job] for job in after.late]
    return [name for name in late if name in on_time]
