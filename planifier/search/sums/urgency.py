"""Starts for the tardiness of a long shop, by apparent tardiness cost (Vepsalainen and Morton, 1987).

A search has too few steps there to find out which jobs to give up, and a plain sort gives up none. The
`atc` method is the textbook's rule, which times every operation and tries one setting.
"""

from itertools import product

import numpy as np

from planifier.arrays import Order
from planifier.shop.problem import Problem

_LONG_SHOP = 100  # jobs
# The rule is tried with each pair of these, as the best differs from shop to shop.
_FORESIGHTS = (6, 20, 60)  # mean jobs of slack that make a job e times less urgent
_LEADS = ((1, 1.0), (3, 1.0), (2, 1.1))  # a job's time in the shop over its work; the clock's over the load
_BUSIEST = 8  # the power of its load by which a machine counts
_WAITING = 100  # the urgency that a wait of one mean job costs: so much that the shop hardly idles


def applies(problem: Problem) -> bool:
    return problem.objective in ("tardiness", "weighted_tardiness") and problem.shop.n >= _LONG_SHOP


def by_urgency(problem: Problem) -> Order:
    """A row for each setting. The busiest machines stand in for the shop, as one machine."""
    shop = problem.shop
    times = shop.times / shop.capacity + 1e-3  # a job may take no time
    loads = times.sum(axis=0)
    work = np.average(times, axis=1, weights=(loads / loads.max()) ** _BUSIEST)
    settings = np.array([(far, *each) for far, each in product(_FORESIGHTS, _LEADS)])
    foresight, lead, pace = np.hsplit(settings, 3)
    mean = work.mean()  # the unit of time from here on
    work = work * pace / mean
    latest = ((shop.due - lead * shop.totals) / mean - work).astype(np.float32)
    releases = None if shop.release is None else (shop.release / mean).astype(np.float32)
    worth = np.log((shop.weights + 1e-9 if problem.goal.weighted else 1) / work).astype(np.float32)

    rows, clock = np.arange(len(worth)), np.zeros((len(worth), 1), dtype=np.float32)
    orders, patience = np.empty(worth.shape, dtype=np.intp), (1 / foresight).astype(np.float32)
    for jobs in orders.T:
        urgency = worth - (latest - clock).clip(0) * patience
        if releases is not None:
            urgency -= (releases - clock).clip(0) * _WAITING
        jobs[:] = urgency.argmax(axis=1)
        worth[rows, jobs] = -np.inf
        if releases is not None:
            np.maximum(clock[:, 0], releases[jobs], out=clock[:, 0])
        clock[:, 0] += work[rows, jobs]
    return orders
