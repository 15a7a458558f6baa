"""What date can be promised for a new job, and who pays for it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from planifier.schedule import Schedule
from planifier.shop import running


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
    """The dates that can be promised for one job, behind `first`, while the others keep their sequence."""
    instance = schedule.instance
    others = np.array([other for other in schedule.sequence if other != job], dtype=np.intp)
    ends = running.insertion_ends(instance.shop, others, job)
    dates, late = ends[-1], ends[:-1] > instance.shop.due[others, None]
    harmed = late & ~late[:, -1:]  # last of all, it holds nobody up

    def at(position: int) -> Promise:
        names = [instance.jobs[other] for other in others[harmed[:, position]]]
        return Promise(position, instance.units(int(dates[position])), names)

    pinned = len(set(first) - {job})
    victims, allowed = harmed.sum(axis=0)[pinned:], dates[pinned:]
    earliest, harmless = (
        pinned + np.lexsort((victims, allowed))[0],
        pinned + np.lexsort((allowed, victims))[0],
    )
    return Promises(at(schedule.sequence.index(job)), at(int(earliest)), at(int(harmless)))


def made_late(before: Schedule, after: Schedule) -> list[str]:
    """The jobs of both schedules that are late only in the second. Swap the two for those that are saved."""
    on_time = set(before.instance.jobs) - {before.instance.jobs[job] for job in before.late}
    late = [after.instance.jobs[job] for job in after.late]
    return [name for name in late if name in on_time]
