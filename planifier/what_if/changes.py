"""Changes to a shop. They name jobs and machines, so that any one of a stack can be taken out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from planifier.arrays import Floats
from planifier.clock.moments import Moment
from planifier.data.copy_times import numbered
from planifier.data.names import clean_name
from planifier.errors import InputError
from planifier.instance import Instance
from planifier.limits import MAX_COPIES, MAX_DECIMALS
from planifier.schedule import Schedule, check_first, evaluate
from planifier.what_if.hours import hours_of, lengthened, with_hours
from planifier.what_if.kept_plans import keep_plan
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
    """A new job arrives. None is no due date, a release at 0 and a weight of 1.

    It has the setups of its `family`, which is a job's name where setups are by job. A new family has none.
    """

    job: str
    times: tuple[float, ...]
    due: float | Moment | None = None
    release: float | Moment | None = None
    weight: float | None = None
    family: str | None = None


@dataclass(frozen=True)
class Redate:
    """A job is due at this time; never, if it is None."""

    job: str
    due: float | Moment | None


@dataclass(frozen=True)
class Cancel:
    job: str


@dataclass(frozen=True)
class StopMachine:
    """If work `resumes`, the job that it meets goes on afterwards. Else that job does not start before."""

    machine: str
    start: float | Moment
    end: float | Moment
    resumes: bool = False


@dataclass(frozen=True)
class MoreHours:
    """A machine works `extra` hours longer each day, and on these weekdays too, where 0 is Monday."""

    machine: str
    extra: float
    days: tuple[int, ...] = ()


@dataclass(frozen=True)
class AddCopy:
    """Its times are `percent` shorter than each job's least there so far; longer, if it is negative."""

    machine: str
    percent: float = 0


@dataclass(frozen=True)
class Pin:
    """These jobs go first."""

    jobs: tuple[str, ...]


@dataclass(frozen=True)
class LimitBuffers:
    """Every buffer holds `room` jobs, or just the one `after` a machine. None is unlimited."""

    room: int | None
    after: str | None = None


@dataclass(frozen=True)
class ForbidWaiting:
    pass


Change = (
    Retime
    | Speed
    | Rush
    | Redate
    | Cancel
    | StopMachine
    | MoreHours
    | AddCopy
    | Pin
    | LimitBuffers
    | ForbidWaiting
)


def apply_changes(instance: Instance, changes: Sequence[Change]) -> Instance:
    """A new instance with the changes made in turn. Pins are no part of it: see `pinned_jobs`."""
    changed = instance
    for change in changes:
        if isinstance(change, Rush) and clean_name(change.job) in ("", *instance.jobs, *changed.jobs):
            raise InputError("rush_name")
        changed = _apply(changed, change)
    return changed


def _apply(shop: Instance, change: Change) -> Instance:
    times = shop.times.copy()
    match change:
        case Retime(job, machine, time):
            times[_find(shop.jobs, job), _find(shop.machines, machine)] = time
            return shop.replace(times=times)
        case Speed(machine, percent):
            times[:, _find(shop.machines, machine)] *= (100 - percent) / 100
            return shop.replace(times=times)
        case Rush():
            return _with_job(shop, change)
        case Redate(job, due):
            return shop.replace(due=_set(shop.given("due") or [None] * shop.n, _find(shop.jobs, job), due))
        case Cancel(job):
            gone = _find(shop.jobs, job)
            return shop.only([row for row in range(shop.n) if row != gone])
        case StopMachine(machine, start, end, resumes):
            field, stop = "pauses" if resumes else "stops", (_find(shop.machines, machine), start, end)
            return shop.replace(**{field: [*(shop.given(field) or ()), stop]})
        case MoreHours(machine, extra, days):
            _find(shop.machines, machine)
            return with_hours(shop, machine, lengthened(hours_of(shop, machine), extra, days))
        case AddCopy(machine, percent):
            copies, at = shop.shop.capacity.tolist(), _find(shop.machines, machine)
            if percent or machine in (shop.copy_times or ()):
                return with_unlike_copies(
                    shop, at, (times[:, at] * (100 - percent) / 100).round(MAX_DECIMALS)
                )
            return shop.replace(copies=_set(copies, at, copies[at] + 1))
        case LimitBuffers(room, after):
            if after is None:
                return shop.replace(buffers=room)
            if (gap := _find(shop.machines, after)) == shop.m - 1:
                raise InputError("buffer_after_last", machine=after)
            return shop.replace(buffers=_set(shop.buffers or [None] * (shop.m - 1), gap, room))
        case ForbidWaiting():
            return shop.replace(no_wait=True)
        case Pin(jobs):
            for job in jobs:
                _find(shop.jobs, job)
            return shop


def with_unlike_copies(shop: Instance, at: int, *added: Floats) -> Instance:
    """With times of their own for a machine's copies, and one more copy for each row of times."""
    stages, machine = dict[str, Any](shop.copy_times or {}), shop.machines[at]
    own = stages.get(machine) or dict.fromkeys(numbered(int(shop.shop.capacity[at])), shop.times[:, at])
    names = [name for name in numbered(2 * MAX_COPIES)[len(own) :] if name not in own]
    return shop.replace(copy_times=stages | {machine: own | dict(zip(names, added, strict=False))})


def _with_job(shop: Instance, rush: Rush) -> Instance:
    if len(rush.times) != shop.m:
        raise InputError("rush_times", count=len(rush.times), expected=shop.m)
    own = {"due": rush.due, "release": rush.release, "weights": rush.weight, "families": rush.family}
    blanks = {"families": shop.jobs}  # without families, each job is its own
    columns: dict[str, Any] = {
        field: [*(shop.given(field) or blanks.get(field, [None] * shop.n)), value]
        for field, value in own.items()
        if value is not None
    }
    times, jobs = np.vstack([shop.times, rush.times]), [*shop.jobs, rush.job]
    return shop.rearranged([*range(shop.n), None], times=times, jobs=jobs, **columns)


def stops_of(shop: Instance) -> list[StopMachine]:
    """Its stops and its pauses, as they were given."""
    return [
        StopMachine(shop.machines[at], start, end, resumes=field == "pauses")
        for field in ("stops", "pauses")
        for at, start, end in shop.given(field) or ()
    ]


def pinned_jobs(changed: Instance, changes: Sequence[Change]) -> tuple[int, ...]:
    """`first` for the shop that these changes gave. Later pins go behind earlier ones."""
    index = {name: job for job, name in enumerate(changed.jobs)}
    names = (name for change in changes if isinstance(change, Pin) for name in change.jobs)
    return tuple(index[name] for name in dict.fromkeys(names) if name in index)


def without(changes: Sequence[Change], index: int) -> list[Change]:
    """The stack less one change. A rush job takes the later changes to that job with it."""
    gone, kept = changes[index], list(changes[:index])
    for change in changes[index + 1 :]:
        if isinstance(gone, Rush) and isinstance(change, Pin):
            others = tuple(job for job in change.jobs if job != gone.job)
            kept += [Pin(others)] if others else []
        elif not isinstance(gone, Rush) or getattr(change, "job", None) != gone.job:
            kept.append(change)
    return kept


def keep_sequence(
    before: Schedule, changed: Instance, objective: str = "makespan", first: Sequence[int] = ()
) -> Schedule:
    """The same sequence on the changed shop, with the jobs in `first` moved to the front.

    Cancelled jobs drop out, and new ones go to their best position behind those. Where jobs may still
    overtake, a plan is kept as a sequence is.
    """
    first = check_first(changed, first)
    # Under way, a sequence may no longer lead to the copies that it took.
    needs_orders = not before.is_sequence or (changed.present and changed.copies)
    if changed.overtaking and changed.m == before.instance.m and needs_orders:
        return keep_plan(before, changed, objective, first)
    index = {name: job for job, name in enumerate(changed.jobs) if job not in first}
    sequence = (*first, *(index.pop(name) for name in before.job_names if name in index))
    for job in index.values():
        values = values_by_position(changed, sequence, job, objective)[len(first) :]
        sequence = move(sequence, job, len(first) + int(values.argmin()))
    return evaluate(changed, sequence)


def _set(values: Sequence[object], at: int, value: object) -> list[object]:
    return [*values[:at], value, *values[at + 1 :]]


def _find(names: Sequence[str], name: str) -> int:
    if name not in names:
        raise InputError("change_unknown", name=name)
    return names.index(name)
