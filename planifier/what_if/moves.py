"""Moving a job, or one operation, in a plan; and what each place would give."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Times
from planifier.schedule import Schedule, evaluate, planned
from planifier.shop import objectives, running
from planifier.shop.chain import first_arrivals
from planifier.shop.model import CANNOT
from planifier.shop.plans import Plan, stage_finishes
from planifier.shop.problem import Problem
from planifier.what_if.kept_plans import insertions
from planifier.what_if.orders import move, values_by_position

# Each keeps the pricing of a job's places to a fraction of a second, by leaving out the farthest places.
_OPERATIONS_TIMED = 20_000_000
_STAGES_TIMED = 3_000


class Place(NamedTuple):
    """A position from 0: in the sequence, or with a `machine` among the jobs of one of its copies."""

    position: int
    machine: int | None = None
    copy: int = 0


class Outcome(NamedTuple):
    value: float
    late: int


def able_copies(schedule: Schedule, job: int, machine: int) -> list[int]:
    shop = schedule.instance.shop
    able = (shop.times_on(machine)[:, job] != CANNOT) & shop.visits[job, machine]
    return np.flatnonzero(able).tolist()


def moved(schedule: Schedule, job: int, place: Place) -> Schedule:
    """With the job at that place, while the others keep their orders."""
    if place.machine is not None:
        return planned(schedule.instance, _with_operation(schedule, schedule.stages, job, place))
    if place.position == schedule.sequence.index(job):
        return schedule
    if schedule.is_sequence:
        return evaluate(schedule.instance, move(schedule.sequence, job, place.position))
    return next(insertions(schedule, job, (), [place.position]))


def outcomes(schedule: Schedule, job: int, machine: int | None, objective: str) -> dict[Place, Outcome]:
    """What `moved` would give at each place of the job, or of its operation on one machine."""
    shop = schedule.instance.shop
    problem = Problem(shop, objective)
    if machine is not None:
        ends = dict(_operation_ends(schedule, job, machine))
    elif not schedule.is_sequence:
        ends = _plan_ends(schedule, job)
    elif problem.is_plain and not shop.has_due_dates:
        values = values_by_position(schedule.instance, schedule.sequence, job).tolist()
        return {Place(position): Outcome(value, 0) for position, value in enumerate(values)}
    else:
        ends = _sequence_ends(schedule, job)
    jobs = np.arange(shop.n)
    return {
        place: Outcome(
            problem.units(int(problem.score(jobs, end))), int(objectives.is_late(shop, jobs, end).sum())
        )
        for place, end in ends.items()
    }


def _around(position: int, count: int, most: int) -> range:
    most = max(most, 3)
    first = max(min(position - most // 2, count - most), 0)
    return range(first, min(first + most, count))


def _sequence_ends(schedule: Schedule, job: int) -> dict[Place, Times]:
    shop, sequence = schedule.instance.shop, schedule.sequence
    positions = _around(sequence.index(job), shop.n, _OPERATIONS_TIMED // shop.times.size)
    orders = np.array([move(sequence, job, position) for position in positions])
    ends = np.empty(orders.shape, dtype=np.int64)
    np.put_along_axis(ends, orders, running.completions(shop, orders), axis=1)
    return dict(zip(map(Place, positions), ends, strict=True))


def _plan_ends(schedule: Schedule, job: int) -> dict[Place, Times]:
    shop, now = schedule.instance.shop, schedule.sequence.index(job)
    positions = _around(now, shop.n, _STAGES_TIMED // (3 * int(shop.capacity.sum())))
    plans = dict(zip(positions, insertions(schedule, job, (), positions), strict=True)) | {now: schedule}
    return {Place(position): plan.finish_ticks[:, -1] for position, plan in plans.items()}


def _operation_ends(schedule: Schedule, job: int, machine: int) -> Iterator[tuple[Place, Times]]:
    """The machines before this one run as they did."""
    shop, stages, copies = schedule.instance.shop, schedule.stages, able_copies(schedule, job, machine)
    arrivals = schedule.finish_ticks[:, machine - 1] if machine else first_arrivals(shop)
    starts = schedule.start_ticks[:, machine]
    for copy in copies:
        others = [other for other in schedule.orders[machine][copy] if other != job]
        now = int(np.count_nonzero(starts[others] < starts[job]))
        for position in _around(now, len(others) + 1, _STAGES_TIMED // (len(copies) * (shop.m - machine))):
            place, ends = Place(position, machine, copy), arrivals
            plan = _with_operation(schedule, stages, job, place)
            for later in range(machine, shop.m):
                ends = stage_finishes(shop, later, plan.orders[later], plan.copies[later], ends)
            yield place, ends


def _with_operation(schedule: Schedule, stages: Plan, job: int, place: Place) -> Plan:
    assert place.machine is not None
    plan = Plan(stages.orders.copy(), stages.copies.copy())
    lane: Order = np.array(move(schedule.orders[place.machine][place.copy], job, place.position))
    order = plan.orders[place.machine]
    order[:] = np.append(lane, order[~np.isin(order, lane)])
    plan.copies[place.machine, job] = place.copy
    return plan
