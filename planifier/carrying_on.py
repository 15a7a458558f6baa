"""What is left of a plan at some moment: a shop of its own, which starts then."""

from collections.abc import Mapping
from datetime import date
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from planifier.clock.moments import Moment, as_moment, exactly
from planifier.data.dates import working_time
from planifier.data.state import Present, done_mask
from planifier.errors import InputError, Note, shown, wrong_type
from planifier.instance import Instance
from planifier.limits import MAX_DATE, MAX_DECIMALS, check_time
from planifier.schedule import Schedule, evaluate
from planifier.shop.chain import first_arrivals
from planifier.shop.model import CANNOT


class Standing(NamedTuple):
    """Where a job is: running on `machine` with so much `left` to do, or waiting for it if that is None.

    A job that is finished has no machine.
    """

    machine: int | None
    left: float | None = None


def carry_on(
    schedule: Schedule | Any, now: float | Moment, actual: Mapping[Any, Standing] | None = None
) -> Instance:
    """The shop from `now` on, which is its time 0. What has started is no longer up for planning.

    All stands as planned, but for the jobs in `actual`, given by index or name. Finished jobs are gone.
    """
    return without_finished(under_way(schedule, now, actual))


def without_finished(shop: Instance) -> Instance:
    """Their families keep their setups, for the orders that are yet to come."""
    if not (jobs := unfinished(shop)):
        raise InputError("nothing_left")
    has_table = shop.families and shop.setups is not None
    return shop.rearranged(jobs, spare_families=shop.family_names) if has_table else shop.only(jobs)


def unfinished(shop: Instance) -> list[int]:
    running = {each.job for each in shop.present or ()}
    waiting = shop.shop.visits.any(axis=1) | (first_arrivals(shop.shop) > 0)
    return [job for job in range(shop.n) if waiting[job] or job in running]


def standings(schedule: Schedule, now: float | Moment) -> list[Standing]:
    """Where each job is by the plan."""
    shop, worked = schedule.instance, worked_by(schedule.instance, now)
    start, own_now, own_finish = schedule.start, _own(shop, worked), _own_finishes(schedule)
    ahead = shop.shop.visits & (schedule.finish > worked)
    found = [Standing(None)] * shop.n
    for job in np.flatnonzero(ahead.any(axis=1)).tolist():
        at = int(ahead[job].argmax())
        found[job] = Standing(
            at, _tidy(own_finish[job, at] - own_now[at]) if start[job, at] < worked else None
        )
    for each in shop.present or ():  # running since before this plan began
        if each.job is not None and (left := _tidy(each.left - own_now[each.machine])) > 0:
            found[each.job] = Standing(each.machine, left)
    return found


def under_way(
    schedule: Schedule | Any, now: float | Moment, actual: Mapping[Any, Standing] | None = None
) -> Instance:
    """As `carry_on`, with the finished jobs still listed."""
    schedule = getattr(schedule, "schedule", schedule)
    if not isinstance(schedule, Schedule):
        raise wrong_type("schedule", schedule, Note("a_schedule"))
    shop, planned = schedule.instance, standings(schedule, now)
    if shop.buffers or shop.no_wait:
        holding = Note("the_buffers" if shop.buffers else "the_no_wait")
        raise InputError("cannot_carry_on", rule=holding)
    stands = _corrected(shop, planned, {} if actual is None else actual)
    passed = np.array([shop.m if at is None else at + (left is not None) for at, left in stands])
    done = (np.arange(shop.m) < passed[:, None]) & shop.shop.visits | done_mask(shop.done, shop.times.shape)
    rest = shop.replace(
        times=np.where(done, 0, shop.times),
        done=[np.flatnonzero(row).tolist() for row in done],
        present=_present(schedule, worked_by(shop, now), stands, done),
        **_from_then(shop, now),
    )
    return rest if stands != planned or _keeps_its_copies(schedule, rest) else rest.replace(overtaking=True)


def _corrected(shop: Instance, planned: list[Standing], actual: Mapping[Any, Standing]) -> list[Standing]:
    if not (
        isinstance(actual, Mapping)
        and all(isinstance(each, tuple) and len(each) in (1, 2) for each in actual.values())
    ):
        raise wrong_type("actual", actual, Note("some_standings"))
    stands = list(planned)
    for job, (machine, left) in ((key, Standing(*value)) for key, value in actual.items()):
        row = shop.jobs.index(job) if job in shop.jobs else job
        at = shop.machines.index(machine) if machine in shop.machines else machine  # type: ignore[comparison-overlap]
        if row not in range(shop.n):
            raise InputError("present_job", value=shown(job), last=shop.n - 1)
        if at is not None and at not in range(shop.m):
            raise InputError("present_machine", value=shown(machine), last=shop.m - 1)
        if at is not None and left is not None:
            left = check_time(left, Note("at_operation", job=shop.jobs[row], machine=shop.machines[at]))
        was_on = any((each.machine, each.job) == (at, row) for each in shop.present or ())
        if at is not None and not (shop.shop.visits[row, at] or (was_on and left is not None)):
            raise InputError("not_ahead", job=shop.jobs[row], machine=shop.machines[at])
        stands[row] = Standing(at, None if at is None else left)
    return stands


def _present(schedule: Schedule, now: float, stands: list[Standing], done: np.ndarray) -> list[Present]:
    """Each copy as its last job left it, or with the job that it is running."""
    shop, own_now, own_finish = schedule.instance, _own(schedule.instance, now), _own_finishes(schedule)
    families, before = shop.families or shop.jobs, {each[:2]: each for each in shop.present or ()}
    present: list[Present] = []
    for machine, orders in enumerate(schedule.orders):
        copies = []
        for copy, jobs in enumerate(orders):
            was = before.get((machine, copy), Present(machine, copy))
            over = [job for job in jobs if done[job, machine] and stands[job].machine != machine]
            family, free = (families[over[-1]], own_finish[over[-1], machine]) if over else was[2:4]
            left = _tidy(free - own_now[machine])
            is_blocked = not over and was.job is None  # by something that is no job of ours
            copies.append(Present(machine, copy, family, left if is_blocked else min(left, 0)))
        running = [job for job, (at, left) in enumerate(stands) if at == machine and left is not None]
        for job in running:
            copy = _copy_for(schedule, job, machine, copies)
            copies[copy] = Present(machine, copy, families[job], stands[job].left or 0, job)
        present += copies
    has_setups = shop.setups is not None
    return [
        each if has_setups else each._replace(family=None)
        for each in present
        if each.left > 0
        or (has_setups and each.family)
        or (shop.shop.capacity[each.machine] > 1 and each.left)
    ]


def _copy_for(schedule: Schedule, job: int, machine: int, copies: list[Present]) -> int:
    """The one in the plan, or if another job is running there, any that can do it."""
    shop = schedule.instance
    was_on = [each.copy for each in shop.present or () if (each.machine, each.job) == (machine, job)]
    able = np.flatnonzero(shop.shop.times_on(machine)[:, job] != CANNOT).tolist()
    for copy in [*was_on, int(schedule.copy[job, machine]), *able]:
        if copies[copy].job is None:
            return copy
    other = next(shop.jobs[each.job] for each in copies if each.job is not None)
    raise InputError("running_twice", machine=shop.machines[machine], first=other, second=shop.jobs[job])


def _from_then(shop: Instance, now: float | Moment) -> dict[str, Any]:
    """Dates stay, and numbers count from the new start."""
    worked = worked_by(shop, now)

    def shifted(given: Any, time: float | None) -> Any:
        return given if time is None or isinstance(given, date) else _tidy(time - worked)

    fields: dict[str, Any] = {"today": None}
    for field in "due", "release":
        if getattr(shop, field):
            fields[field] = list(map(shifted, shop.given(field), getattr(shop, field)))
    for field in "stops", "pauses":
        fields[field] = [
            (machine, *(end if isinstance(end, date) else max(shifted(end, end), 0) for end in ends))
            for machine, *ends in shop.given(field) or ()
            if (shop.clock.worked(ends[1], end=True) if isinstance(ends[1], date) else ends[1]) > worked
        ]
    if shop.calendar:
        moment = as_moment(now)
        fields["calendar"] = shop.calendar.replace(
            start=exactly(moment) if moment else shop.clock.moment(worked)
        )
    return fields


def _keeps_its_copies(schedule: Schedule, rest: Instance) -> bool:
    """In a sequence, a job that has overtaken another may leave it a better setup on another copy."""
    if rest.overtaking or not rest.copies or rest.setups is None:
        return True
    return bool((evaluate(rest, schedule.sequence).copy == schedule.copy)[rest.shop.visits].all())


def worked_by(shop: Instance, now: Any) -> float:
    """The working time from the shop's start until then."""
    moment = as_moment(now)
    worked = working_time(moment, shop.clock, Note("at_now"), end=False) if moment else now
    if isinstance(worked, bool) or not (isinstance(worked, Real) and 0 <= worked <= MAX_DATE):  # type: ignore[operator]
        raise InputError("bad_now", value=shown(now))
    seconds = shop.clock.seconds  # a calendar starts on a whole second
    return _tidy(round(float(worked) * seconds) / seconds) if shop.calendar else float(worked)


def _own(shop: Instance, worked: float) -> np.ndarray:
    """Each machine's own time by then, which may fall between two ticks."""
    if not shop.shop.hours:
        return np.full(shop.m, worked)
    tick, part = divmod(worked * shop.scale, 1)
    below, above = (shop.shop.hours.own(np.full(shop.m, int(at))) for at in (tick, tick + 1))
    return (below + part * (above - below)) / shop.scale


def _own_finishes(schedule: Schedule) -> np.ndarray:
    hours = schedule.instance.shop.hours
    return schedule.instance.units(hours.own(schedule.finish_ticks.T).T) if hours else schedule.finish


def _tidy(time: float) -> float:
    return round(float(time), MAX_DECIMALS)
