"""A shop without waiting as a tour (Wismer, 1972): each job starts a fixed time after the one before it.

City n is the empty shop, where the tour starts and ends. A tour is stored as each city's successor.
"""

from collections.abc import Generator, Iterator

import numpy as np

from planifier.arrays import Order, Ticks, Times
from planifier.search.effort import effort
from planifier.shop import running
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

BARRED = 2**60  # the length of an arc that may not be used: above any makespan, and far from overflow


def applies(problem: Problem) -> bool:
    rules = problem.shop.rules
    return problem.objective == "makespan" and "no_wait" in rules and rules <= {"no_wait", "setups", "ahead"}


def least_delays(shop: Shop) -> Iterator[Ticks]:
    """What each machine needs from the start of one job to that of the next."""
    for machine, (before, work) in enumerate(zip(shop.before, shop.work, strict=True)):
        needed = (before + work)[:, None] - before
        if shop.setups is not None:
            needed += shop.setups[machine % len(shop.setups)][shop.families][:, shop.families]
        yield needed


def distances(shop: Shop) -> Generator[int, None, Times]:
    """From the start of one job to that of the next; and from the last to the makespan."""
    n = shop.n
    delays = np.zeros((n, n), dtype=shop.kind)
    for needed in least_delays(shop):
        np.maximum(delays, needed, out=delays)
        yield effort(calls=5, passed=8 * needed.nbytes)
    lengths = np.empty((n + 1, n + 1), dtype=np.int64)
    lengths[:n, :n], lengths[:n, n] = delays, shop.totals
    lengths[n, :n] = running.place(shop, running.start(shop, n), np.arange(n))[0] - shop.work[0]
    np.fill_diagonal(lengths, BARRED)
    return lengths


def cycles(successors: Order) -> list[list[int]]:
    """The closed loops, shortest first."""
    after, found = successors.tolist(), []
    for city in range(len(after)):
        loop = []
        while after[city] >= 0:
            loop.append(city)
            after[city], city = -1, after[city]
        if loop:
            found.append(loop)
    return sorted(found, key=len)


def patched(lengths: Times, successors: Order, loops: list[list[int]]) -> Order:
    """One tour: each loop in turn joins another by the cheapest exchange of two successors (Karp, 1979)."""
    successors, cities = successors.copy(), np.arange(len(successors))
    groups = np.empty_like(cities)
    for group, loop in enumerate(loops):
        groups[loop] = group
    for group in range(len(loops) - 1):
        inside, outside = cities[groups == group], cities[groups != group]
        now = lengths[cities, successors]
        extra = lengths[inside][:, successors[outside]] + lengths[:, successors[inside]][outside].T
        a, b = divmod(int((extra - now[inside, None] - now[outside]).argmin()), len(outside))
        pair = [inside[a], outside[b]]
        successors[pair], groups[inside] = successors[pair[::-1]], groups[outside[b]]
    return successors


def as_order(tour: list[int]) -> Order:
    """The jobs of a list of all cities, from the empty shop on."""
    at = tour.index(len(tour) - 1)
    return np.array(tour[at + 1 :] + tour[:at], dtype=np.intp)
