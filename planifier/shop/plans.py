"""How a plan runs: each copy of each machine takes its jobs in an order of its own.

A sequence is the plan whose orders all agree. Both are timed by `running.in_turn`.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Times
from planifier.shop import running
from planifier.shop.chain import first_arrivals, in_turn
from planifier.shop.model import Shop, State
from planifier.shop.own_time import OwnTimes
from planifier.shop.stops import Stops


class Plan(NamedTuple):
    orders: Order  # (machine, position): all jobs, in any order that agrees with each copy's own
    copies: Order  # (machine, job). Where a job skips, neither its copy nor its position counts


def plan_of(shop: Shop, order: Order) -> Plan:
    copies = np.zeros((shop.m, shop.n), dtype=np.intp)
    if shop.copies is not None:
        front = running.start(shop)
        for job in order[:, None]:
            taken = running.step(shop, front, job).copies
            assert taken is not None
            copies[shop.layout.pools[:, None], job] = taken
    return Plan(np.tile(order, (shop.m, 1)), copies)


def plan_finishes(shop: Shop, plan: Plan) -> Times:
    """As (job, machine), each operation as early as the orders allow."""
    finishes = [first_arrivals(shop)]
    for machine, (order, copies) in enumerate(zip(*plan, strict=True)):
        finishes.append(stage_finishes(shop, machine, order, copies, finishes[-1]))
    return np.column_stack(finishes[1:])


def stage_finishes(shop: Shop, machine: int, order: Order, copies: Order, arrivals: Times) -> Times:
    """By job, like `arrivals`. A job that skips the machine leaves as it comes."""
    opening = shop.hours.openings[machine] if shop.hours else None
    own = opening.own(arrivals) if opening else arrivals.copy()
    for copy, jobs in enumerate(copy_orders(shop, machine, order, copies)):
        if len(jobs):
            work = shop.times_on(machine)[copy, jobs]
            before = work.cumsum() - work
            if shop.setups is not None:
                before[1:] += shop.setups_between(machine, jobs[:-1], jobs[1:]).cumsum()
            leads = own[jobs] - before
            if shop.state:
                ready = shop.state.free[machine, copy] + shop.first_setups(machine, copy, jobs[:1])
                leads[:1] = np.maximum(leads[:1], ready)
            own[jobs] = in_turn(shop, np.full(len(jobs), machine), jobs, leads, before, work) + work
    return np.maximum(opening.end(own), arrivals) if opening else own


def copy_orders(shop: Shop, machine: int, order: Order, copies: Order) -> list[Order]:
    """The jobs that each copy of a machine runs."""
    visitors = order[shop.visits[order, machine]]
    return [visitors[copies[visitors] == copy] for copy in range(shop.capacity[machine])]


def chosen_copies(shop: Shop, machine: int, order: Order, arrivals: Times) -> Order:
    """By job: the copies that a sequence would take at this machine, were it the whole shop."""
    count = int(shop.capacity[machine])
    if count == 1:
        return np.zeros(shop.n, dtype=np.intp)
    times, opening = shop.times[:, [machine]], shop.hours.openings[machine] if shop.hours else None
    spans = shop.stops.spans[shop.stops.spans[:, 0] == machine] * [0, 1, 1] if shop.stops else ()
    stage = replace(
        shop,
        times=times,
        release=arrivals,
        stops=Stops(np.array(spans), times) if len(spans) else None,
        copies=np.array([count]),
        setups=None if shop.setups is None else shop.setups[[machine % len(shop.setups)]],
        copy_times=None if shop.copy_times is None else shop.times_on(machine)[None],
        turns=None if shop.turns is None else shop.turns[:, [machine]],
        hours=OwnTimes([opening]) if opening else None,
        state=shop.state and State(*(each[[machine], :count] for each in shop.state)),
    )
    return plan_of(stage, order).copies[0]


def with_pins(plan: Plan, first: Order) -> Plan:
    """The same plan with these jobs ahead of all others, on the copies that they have."""
    others = plan.orders[~np.isin(plan.orders, first)].reshape(len(plan.orders), -1)
    return plan._replace(orders=np.hstack([np.tile(first, (len(others), 1)), others]))
