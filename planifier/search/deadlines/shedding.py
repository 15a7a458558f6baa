"""A start for late jobs on a long shop: Moore's rule, with the busiest machines standing in for the shop.

Moore's own times the whole shop again for each job that it sets aside. Here a round sets aside about half
of those that must go, by an estimate of the time that each frees, so about ten rounds suffice.
"""

from collections.abc import Callable
from heapq import heappop, heappush

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Floats, Order, Times
from planifier.shop import running
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_LONG_SHOP = 100  # jobs
_POWER = 6  # of its load, by which a machine counts
_HOPE = 2  # a job is expected to free this many times its share, so that too few go rather than too many
_MOST_ROUNDS = 25


def applies(problem: Problem) -> bool:
    return problem.goal.is_count and problem.shop.n >= _LONG_SHOP and bool(problem.shop.times.any())


def shed(shop: Shop, give_up: Callable[[], bool]) -> Order:
    """The jobs that can be kept on time, and then the others. Both are by due date."""
    times = shop.times / shop.capacity
    loads = times.sum(axis=0)
    sizes = (times * (loads / loads.max()) ** _POWER).sum(axis=1)
    busiest = int(loads.argmax())
    releases = np.zeros(shop.n, np.int64) if shop.release is None else shop.release
    arrivals = releases + shop.times[:, :busiest].sum(axis=1)

    by_due = shop.due.argsort(kind="stable")
    kept = by_due[(releases + shop.totals <= shop.due)[by_due]]
    for _ in range(_MOST_ROUNDS):
        if not sizes[kept].any() or give_up():
            break
        finish = running.finish_times(shop, kept)
        lateness = finish[:, -1] - shop.due[kept]
        if lateness.max() <= 0:
            break
        freed = sizes[kept] * (_HOPE * (finish[:, -1].max() - releases.min()) / sizes[kept].sum())
        busy_until = np.maximum.accumulate(finish[:-1, busiest])  # a job may skip it
        waits = np.append(True, arrivals[kept[1:]] >= busy_until)
        kept = np.delete(kept, _largest_ahead(lateness, freed, waits))
    return np.concatenate([kept, by_due[~np.isin(by_due, kept)]])


def _largest_ahead(lateness: Times, freed: Floats, waits: NDArray[np.bool_]) -> list[int]:
    """For each job that would still be late, the position of the largest since the machine last waited."""
    leaving: list[int] = []
    ahead: list[tuple[float, int]] = []
    gained = 0.0
    for position, (late, size) in enumerate(zip(lateness.tolist(), freed.tolist(), strict=True)):
        if waits[position]:
            ahead, gained = [], 0.0
        heappush(ahead, (-size, position))
        if late > gained:
            _, largest = heappop(ahead)
            gained += freed[largest]
            leaving.append(largest)
    return leaving
