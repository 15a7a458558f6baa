"""Every order of a small instance, evaluated a block at a time."""

from collections.abc import Iterator
from functools import cache
from itertools import permutations
from math import factorial
from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.shop import running
from planifier.shop.problem import Problem

MAX_LISTED_JOBS = 10
_MOST_FREE = 8  # jobs that vary within a block
_BLOCK_CELLS = 1_000_000  # orders x rows of a front in a block: fits the cache, and keeps Stop prompt


class Block(NamedTuple):
    """All orders that start with `prefix`, in lexicographic order."""

    prefix: tuple[int, ...]
    rest: Order
    values: list[Ticks]  # for each problem, the value of each order

    def order(self, row: int) -> Order:
        return np.array([*self.prefix, *self.rest[_arrangements(len(self.rest))[row]]], dtype=np.intp)


def all_orders(*problems: Problem) -> Iterator[Block]:
    """The problems share one shop. Orders that start alike share their front, which is worked out once."""
    shop = problems[0].shop
    n, rows = shop.n, len(running.start(shop))
    free = max(k for k in range(1, min(n, _MOST_FREE) + 1) if k == 1 or factorial(k) * rows <= _BLOCK_CELLS)
    levels = [_arrangements(free)[:: factorial(free - 1 - k), k].copy() for k in range(free)]
    for prefix in permutations(range(n), n - free):
        rest = np.delete(np.arange(n), prefix) if prefix else np.arange(n)
        fronts = running.start(shop)
        values = [problem.start() for problem in problems]
        for jobs in [*(np.array([job]) for job in prefix), *(rest[level] for level in levels)]:
            branches = len(jobs) // fronts.shape[1]
            if branches > 1:
                fronts = fronts.repeat(branches, axis=1)
                values = [each.repeat(branches) for each in values]
            ends = running.place(shop, fronts, jobs)[-1]
            for problem, so_far in zip(problems, values, strict=True):
                problem.charge(so_far, jobs, ends)
        yield Block(prefix, rest, values)


@cache
def _arrangements(count: int) -> Order:
    return np.array(list(permutations(range(count))), dtype=np.intp)
