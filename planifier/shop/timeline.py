"""What happens around the operations of a schedule: copies, setups, blocking, and turns at times of 0."""

from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Times
from planifier.shop import running
from planifier.shop.chain import earliest_starts
from planifier.shop.model import Shop
from planifier.shop.plans import Plan, plan_finishes


class Timeline(NamedTuple):
    """Each is (job, machine)."""

    turn: Times  # of two jobs on one copy, the one with the lower turn comes first
    copy: Times
    work: Times  # less than from start to finish, if the machine closes meanwhile
    setup: Times  # likewise
    setup_start: Times  # when the job before it left that copy; 0 for the first
    setup_end: Times
    start: Times
    finish: Times
    leave: Times

    def in_order(self, order: Order) -> "Timeline":
        """As (position, machine)."""
        return Timeline(*(each[order] for each in self))


def timeline(shop: Shop, order: Order) -> Timeline:
    copy, finish, leave = np.zeros((3, len(order), shop.m), dtype=np.int64)
    if shop.flows_freely:
        finish[order] = running.finish_times(shop, order)
    else:
        front = running.start(shop)
        for job in order[:, None]:
            step = running.step(shop, front, job)
            finish[job], leave[job] = step.finish.T, running.free_times(shop, front).T
            if step.copies is not None:
                copy[job, shop.layout.pools] = step.copies[:, 0]
    turn = np.broadcast_to(order.argsort()[:, None], finish.shape)
    return _around(shop, turn, copy, finish, finish if shop.buffers is None else np.maximum(leave, finish))


def plan_timeline(shop: Shop, plan: Plan) -> Timeline:
    finish = plan_finishes(shop, plan)
    return _around(shop, plan.orders.argsort(axis=1).T, plan.copies.T, finish, finish)


def _around(shop: Shop, turn: Times, copy: Times, finish: Times, leave: Times) -> Timeline:
    machines, jobs = np.arange(shop.m), np.arange(shop.n)
    copy, work = copy * shop.visits, shop.times.copy()
    if shop.copy_times is not None:
        pools = shop.layout.pools
        work[:, pools] = shop.copy_times[np.arange(len(pools)), copy[:, pools], jobs[:, None]]
    lanes = np.where(shop.visits, copy, -1 - jobs[:, None])  # a job that skips follows nobody
    by_lane = (lanes * shop.n + turn).argsort(axis=0)
    previous = np.full_like(copy, -1)  # the job that had the same copy before
    same_lane = lanes[by_lane[1:], machines] == lanes[by_lane[:-1], machines]
    previous[by_lane[1:], machines] = np.where(same_lane, by_lane[:-1], -1)
    own_finish, own_leave = (shop.hours.own(each.T).T if shop.hours else each for each in (finish, leave))
    first_free = 0 if shop.state is None else shop.state.free[machines, copy]
    free = np.where(previous < 0, first_free, own_leave[previous, machines])
    ready = free + np.where(previous < 0, shop.first_setups(machines, copy, jobs[:, None]), 0)
    if shop.setups is not None:
        ready += np.where(previous < 0, 0, shop.setups_between(machines, previous, jobs[:, None]))
    free, ready = (np.maximum(each, 0) * shop.visits for each in (free, ready))
    setup_start, setup_end, start = free, ready, own_finish - work
    if shop.hours:
        setup_end = shop.hours.end(ready.T).T
        setup_start = np.minimum(shop.hours.start(free.T).T, setup_end)
        start = np.minimum(shop.hours.start(start.T).T, finish)
    return Timeline(turn, copy, work, ready - free, setup_start, setup_end, start, finish, leave)


def by_first_start(shop: Shop, line: Timeline) -> Order:
    """Of jobs that start together, first the one on the earlier machine, and then by their turns there."""
    first = np.arange(shop.n), shop.visits.argmax(axis=1)
    return np.lexsort((line.turn[first], first[1], line.start[first]))


def turns_at_zero(shop: Shop, order: Order) -> tuple[Times, Times]:
    """How much sooner each position would end if it alone skipped the machines where its time is 0.

    Also, as (position, machine), how long each such machine would have held it up.
    """
    front = running.start(shop)
    steps = [running.step(shop, front, job) for job in order[:, None]]
    ready, work = np.hstack([step.ready for step in steps]), np.hstack([step.work for step in steps])
    starts = earliest_starts(shop, order, ready, work, work > 0)
    held = np.maximum(ready - starts, 0)
    if shop.stops:
        places, resumed = shop.stops.clashes(np.arange(shop.m), order, starts, work)
        held[places] = np.maximum(held[places], resumed - starts[places])
    ends = np.array([step.finish[-1, 0] for step in steps], dtype=np.int64)
    return ends - starts[-1] - work[-1], held.T.astype(np.int64)
