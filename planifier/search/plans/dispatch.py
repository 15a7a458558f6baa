"""Plans from a sequence of priorities: a free machine takes the first job in it that is waiting."""

from collections.abc import Generator
from heapq import heappop, heappush

import numpy as np

from planifier.arrays import Order
from planifier.search.effort import effort
from planifier.shop.chain import first_arrivals
from planifier.shop.model import CANNOT, NEVER, Shop
from planifier.shop.plans import Plan

_WASTE = 1.0  # how much of the time that a slower copy wastes counts against it, besides the later end


def dispatched(shop: Shop, sequence: Order, pinned: int, patience: int) -> Generator[int, None, Plan]:
    """The first `pinned` jobs go ahead in any case. A job that comes within `patience` counts as waiting.

    Stops are left out, as these times only decide the orders. Jobs are numbered by their place in `sequence`.
    """
    orders, copies = np.zeros((2, shop.m, shop.n), dtype=np.intp)
    arrivals = first_arrivals(shop)[sequence]
    for machine, visits in enumerate(shop.visits[sequence].T):
        opening = shop.hours.openings[machine] if shop.hours else None
        own = (opening.own(arrivals) if opening else arrivals).tolist()
        order, taken = _stage(shop, machine, sequence, own, pinned, patience)
        arrivals = np.maximum(arrivals, opening.end(np.array(own)) if opening else own)
        orders[machine] = np.append(sequence[order], sequence[~visits])
        copies[machine, sequence[order]] = taken
        yield effort(40 + len(order) * (1 + int(shop.capacity[machine])), 0)
    return Plan(orders, copies)


def grouped(shop: Shop, sequence: Order, pinned: int, reach: int) -> Order:
    """Jobs move up to save setups: by `reach` places to save a mean one."""
    assert shop.setups is not None
    table = shop.setups.mean(axis=0)
    table *= reach / max(table.mean(), 1e-9)
    order, families = sequence[: max(pinned, 1)].tolist(), shop.families[sequence]
    delays = np.where(np.arange(shop.n) < len(order), np.inf, np.arange(shop.n))
    while len(order) < shop.n:
        place = (delays + table[shop.families[order[-1]]].take(families)).argmin()
        order.append(int(sequence[place]))
        delays[place] = np.inf
    return np.array(order)


def _stage(
    shop: Shop, machine: int, sequence: Order, arrivals: list[int], pinned: int, patience: int
) -> tuple[list[int], list[int]]:
    """The order, and the copy at each position. The arrivals become the finishes."""
    table = shop.times_on(machine)[:, sequence]
    times, free = table.tolist(), [0] * len(table)
    dislikes = np.where(table == CANNOT, NEVER, ((1 + _WASTE) * table).astype(np.int64)).tolist()
    setups = None if shop.setups is None else shop.setups[machine % len(shop.setups)]
    families, last = shop.families[sequence].tolist(), [-1] * len(table)
    if shop.state:
        free, last = (each[machine, : len(table)].tolist() for each in shop.state)
    visitors = np.flatnonzero(shop.visits[sequence, machine])
    waiting = visitors[visitors < pinned].tolist()
    coming = sorted(visitors[len(waiting) :].tolist(), key=arrivals.__getitem__, reverse=True)
    order, taken = [], []
    while waiting or coming:
        now = min(free) if waiting else max(min(free), arrivals[coming[-1]])
        while coming and arrivals[coming[-1]] <= now + patience:
            heappush(waiting, coming.pop())
        job = heappop(waiting)
        arrival, least, best, start = arrivals[job], 2 * NEVER, 0, 0
        for copy, ready in enumerate(free):
            if setups is not None and last[copy] >= 0:
                ready += setups.item(last[copy], families[job])
            if ready < arrival:
                ready = arrival
            score = ready + dislikes[copy][job]
            if score < least or (score == least and free[copy] > free[best]):
                least, best, start = score, copy, ready
        arrivals[job] = free[best] = start + times[best][job]
        last[best] = families[job]
        order.append(job)
        taken.append(best)
    return order, taken
