"""How a sequence runs. `place` is the one statement of it, and the rest of this file is built on `place`.

A front is all that a partial sequence leaves behind for the jobs after it. Fronts are the columns of one
array, so that a search can take, repeat and join thousands of them without knowing what the rows mean.
Row i is when machine i is free. A rule that needs more memory adds rows, in this file only.
"""

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Order, Ticks, Times
from planifier.shop import free_flow
from planifier.shop.model import Shop

Fronts = Ticks  # (row, front)


def start(shop: Shop, count: int = 1) -> Fronts:
    """Fronts with no job placed."""
    return np.zeros((shop.m, count), dtype=shop.kind)


def place(shop: Shop, fronts: Fronts, jobs: Order) -> Ticks:
    """Put one job behind each front, in place, each operation as early as the rules allow.

    Gives the finishes as (machine, front). They may be a view that the next call overwrites.
    """
    arrival = shop.released(jobs)
    for free, work in zip(fronts, shop.work, strict=True):
        if arrival is not None:
            np.maximum(free, arrival, out=free)
        free += work.take(jobs)
        arrival = free
    return fronts


def free_times(shop: Shop, fronts: Fronts) -> Ticks:
    """As (machine, front): no later job can start there any sooner."""
    return fronts[: shop.m]


def no_later(shop: Shop, fronts: Fronts, others: Fronts) -> NDArray[np.bool_]:
    """Where it is certain that any jobs end no later behind a front than behind the other."""
    return np.logical_and.reduce(fronts <= others)


def finish_times(shop: Shop, order: Order) -> Times:
    """The finish of each operation of one order, as (position, machine). It may hold just some jobs."""
    if shop.flows_freely:
        return free_flow.heads(shop.times[order], shop.released(order))
    front, finish = start(shop), np.empty((len(order), shop.m), dtype=np.int64)
    for position in range(len(order)):
        finish[position] = place(shop, front, order[position : position + 1])[:, 0]
    return finish


def completions(shop: Shop, orders: Order) -> Times:
    """When each job leaves the last machine, for many orders at once, as (order, position)."""
    if shop.flows_freely:
        return free_flow.completions(shop.times, orders, shop.release)
    fronts, ends = start(shop, len(orders)), np.empty(orders.shape[::-1], dtype=np.int64)
    for position, jobs in enumerate(np.ascontiguousarray(orders.T)):
        ends[position] = place(shop, fronts, jobs)[-1]
    return ends.T


def insertion_ends(shop: Shop, order: Order, job: int) -> Times:
    """When each job ends with `job` at each position of `order`.

    Column p is for position p. Row k is for `order[k]`, and the last row for `job`.
    """
    if shop.flows_freely:
        return free_flow.insertion_ends(shop.times, order, job, shop.release)
    rows = np.array([np.insert(np.arange(len(order)), at, len(order)) for at in range(len(order) + 1)])
    ends = completions(shop, np.append(order, job)[rows])
    return np.take_along_axis(ends, rows.argsort(axis=1), axis=1).T
