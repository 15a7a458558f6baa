"""Changes to a shop. They name jobs and machines, so that any one of a stack can be taken out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planifier.errors import InputError
from planifier.instance import Instance
from planifier.job_data import JOB_FIELDS
from planifier.names import clean_name
from planifier.schedule import Schedule, evaluate
from planifier.what_if.orders import move, values_by_position


@dataclass(frozen=True)
class Retime:
    """One operation takes this long."""

    job: str
    machine: str
    time: float


@dataclass(frozen=True)
class Speed:
    """A machine's times get `percent` shorter; longer, if it is negative."""

    machine: str
    percent: float


@dataclass(frozen=True)
class Rush:
    """A new job arrives. None is no due date, a release at 0 and a weight of 1."""

    job: str
    times: tuple[float, ...]
    due: float | None = None
    release: float | None = None
    weight: float | None = None


@dataclass(frozen=True)
class Redate:
    """A job is due at this time; never, if it is None."""

    job: str
    due: float | None


@dataclass(frozen=True)
class Cancel:
    job: str


Change = Retime | Speed | Rush | Redate | Cancel


def apply_changes(instance: Instance, changes: Sequence[Change]) -> Instance:
    """A new instance with the changes made in turn."""
    times, jobs = instance.times.copy(), list(instance.jobs)
    columns = {field: list(getattr(instance, field) or [None] * instance.n) for field in JOB_FIELDS}
    for change in changes:
        match change:
            case Retime(job, machine, time):
                times[_find(jobs, job), _find(instance.machines, machine)] = time
            case Speed(machine, percent):
                times[:, _find(instance.machines, machine)] *= (100 - percent) / 100
            case Rush(job, new_times, due, release, weight):
                if not clean_name(job) or clean_name(job) in (*instance.jobs, *jobs):
                    raise InputError("rush_name")
                if len(new_times) != instance.m:
                    raise InputError("rush_times", count=len(new_times), expected=instance.m)
                times, jobs = np.vstack([times, new_times]), [*jobs, clean_name(job)]
                for field, column in columns.items():
                    column.append({"due": due, "release": release, "weights": weight}.get(field))
            case Redate(job, due):
                columns["due"][_find(jobs, job)] = due
            case Cancel(job):
                row = _find(jobs, job)
                times = np.delete(times, row, axis=0)
                for column in (jobs, *columns.values()):
                    del column[row]
    filled = {field: column if set(column) - {None} else None for field, column in columns.items()}
    return instance.replace(times=times, jobs=jobs, **filled)


def without(changes: Sequence[Change], index: int) -> list[Change]:
    """The stack less one change. A rush job takes the later changes to that job with it."""
    gone, later = changes[index], changes[index + 1 :]
    if isinstance(gone, Rush):
        later = [change for change in later if isinstance(change, Speed) or change.job != gone.job]
    return [*changes[:index], *later]


def keep_sequence(before: Schedule, changed: Instance, objective: str = "makespan") -> Schedule:
    """The same order on the changed shop: cancelled jobs drop out, and new ones go to their best position."""
    index = {name: job for job, name in enumerate(changed.jobs)}
    sequence = tuple(index.pop(name) for name in before.job_names if name in index)
    for job in index.values():
        sequence = move(sequence, job, int(values_by_position(changed, sequence, job, objective).argmin()))
    return evaluate(changed, sequence)


def _find(names: Sequence[str], name: str) -> int:
    if name not in names:
        raise InputError("change_unknown", name=name)
    return names.index(name)
