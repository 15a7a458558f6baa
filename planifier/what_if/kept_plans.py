"""A plan in which jobs overtake, kept as far as it can be when the shop changes."""

from collections.abc import Iterator, Sequence

import numpy as np

from planifier.arrays import Order, Times
from planifier.data.rearranging import Sources
from planifier.instance import Instance
from planifier.schedule import Schedule, planned
from planifier.shop.chain import first_arrivals
from planifier.shop.model import CANNOT, Shop
from planifier.shop.plans import Plan, chosen_copies, stage_finishes, with_pins

_OPEN = -1  # in place of a copy: the job takes the one where it ends soonest
_STAGES_TRIED = 600  # positions x machines for one new job, each of which is timed on its own


def keep_plan(before: Schedule, changed: Instance, objective: str, first: Sequence[int]) -> Schedule:
    """Each copy keeps its order. A machine that has gained a copy shares out its jobs anew, if that helps."""
    old, rows = before.stages, {name: job for job, name in enumerate(changed.jobs)}
    now = np.array([rows.pop(name, _OPEN) for name in before.instance.jobs])
    new = np.array(list(rows.values()), dtype=np.intp)
    kept = now[old.orders][now[old.orders] != _OPEN].reshape(changed.m, -1)
    plan = Plan(np.hstack([kept, np.tile(new, (changed.m, 1))]), np.full((changed.m, changed.n), _OPEN))
    plan.copies[:, now[now != _OPEN]] = old.copies[:, now != _OPEN]
    plan = with_pins(plan, np.array(first, dtype=np.intp))
    options = [plan]
    if (grown := changed.shop.capacity > before.instance.shop.capacity).any():
        options.append(plan._replace(copies=np.where(grown[:, None], _OPEN, plan.copies)))

    def value(schedule: Schedule) -> int:
        return schedule.value_ticks(objective)

    best = min((planned(changed, _settled(changed.shop, each), first) for each in options), key=value)
    for job in (job for job in new.tolist() if job not in first):
        best = min(insertions(best, job, first, positions(changed, len(first))), key=value)
    return best


def carried_over(before: Schedule, changed: Instance, jobs: Sources, machines: Sources) -> Schedule:
    """On a shop whose rows and columns were these. New jobs go last, and a new machine follows suit."""
    old = before.stages
    known = [row for row, job in enumerate(jobs) if job is not None]
    sources = [job for job in jobs if job is not None]
    plan = Plan(np.empty((changed.m, changed.n), dtype=np.intp), np.full((changed.m, changed.n), _OPEN))
    order = np.array(before.sequence)
    for machine, source in enumerate(machines):
        if source is not None:
            order = old.orders[source]
            plan.copies[machine, known] = old.copies[source, sources]
        turns = np.full(changed.n, before.instance.n)
        turns[known] = order.argsort()[sources]
        plan.orders[machine] = turns.argsort(kind="stable")
    return planned(changed, _settled(changed.shop, plan))


def positions(shop: Instance, pinned: int) -> list[int]:
    """Those behind the pinned jobs that are worth trying for a job: all, or on a large shop a spread."""
    count = min(shop.n, max(_STAGES_TRIED // shop.m, 3))
    return np.unique(np.linspace(pinned, shop.n - 1, count).round()).astype(int).tolist()


def insertions(schedule: Schedule, job: int, first: Sequence[int], at: Sequence[int]) -> Iterator[Schedule]:
    """With the job let into the shop at each of these positions, while the others keep their orders.

    From then on it goes ahead of all work that has not begun. At the first position it is first everywhere.
    """
    instance, shop, own = schedule.instance, schedule.instance.shop, schedule.stages
    pins = [other for other in first if other != job]
    own = with_pins(own, np.array(pins, dtype=np.intp))
    orders = own.orders[own.orders != job].reshape(shop.m, -1)
    copies = np.where(np.arange(shop.n) == job, _OPEN, own.copies)
    last = planned(instance, _settled(shop, Plan(np.insert(orders, shop.n - 1, job, axis=1), copies)), pins)
    others, starts = [other for other in last.sequence if other != job], last.start_ticks
    for position in at:
        if position == len(others):
            yield last
            continue
        entry = starts[others[position], shop.visits[others[position]].argmax()]
        plan, arrivals = Plan(np.empty_like(own.orders), copies.copy()), first_arrivals(shop)
        for machine, order in enumerate(orders):
            begun = np.count_nonzero(starts[order[len(pins) :], machine] < max(entry, arrivals[job]))
            plan.orders[machine] = np.insert(order, len(pins) + begun * (position > len(pins)), job)
            arrivals = _settle_stage(shop, machine, plan, arrivals)
        yield planned(instance, plan, pins)


def _settled(shop: Shop, plan: Plan) -> Plan:
    plan, arrivals = plan._replace(copies=plan.copies.copy()), first_arrivals(shop)
    for machine in range(shop.m):
        arrivals = _settle_stage(shop, machine, plan, arrivals)
    return plan


def _settle_stage(shop: Shop, machine: int, plan: Plan, arrivals: Times) -> Times:
    """Give a copy, in place, to each job that has none that can do it. Gives the finishes."""
    order, copies, times = plan.orders[machine], plan.copies[machine], shop.times_on(machine)
    copies[copies >= len(times)] = _OPEN
    copies[times[copies, np.arange(shop.n)] == CANNOT] = _OPEN
    if len(times) == 1 or (copies == _OPEN).all():
        copies[:] = chosen_copies(shop, machine, order, arrivals)
    for job in order[copies[order] == _OPEN]:
        able = np.flatnonzero(times[:, job] != CANNOT)
        tries = (_with(copies, job, copy) for copy in able.tolist())
        ends = [stage_finishes(shop, machine, order, each, arrivals)[job] for each in tries]
        copies[job] = able[np.argmin(ends)]
    return stage_finishes(shop, machine, order, copies, arrivals)


def _with(copies: Order, job: int, copy: int) -> Order:
    return np.where(np.arange(len(copies)) == job, copy, copies)
