"""Every order of a small instance, evaluated a block at a time."""

from collections.abc import Iterator
from functools import cache
from itertools import permutations
from math import factorial
from typing import NamedTuple

import numpy as np

from planifier.instance import Order, Times
from planifier.timing import narrow

MAX_LISTED_JOBS = 10
_BLOCK_CELLS = 1_000_000  # orders x machines in a block: fits the cache, and keeps Stop prompt


class Block(NamedTuple):
    """All orders that start with `prefix`, in lexicographic order."""

    prefix: tuple[int, ...]
    rest: Order
    makespans: Times
    flow_times: Times

    def order(self, row: int) -> Order:
        return np.array([*self.prefix, *self.rest[_arrangements(len(self.rest))[row]]], dtype=np.intp)


def all_orders(times: Times) -> Iterator[Block]:
    """Orders that start alike share their finish times, so each prefix is evaluated once."""
    n, m = times.shape
    free = max(k for k in range(1, min(n, 8) + 1) if factorial(k) * m <= _BLOCK_CELLS)
    by_machine = np.ascontiguousarray(narrow(times).T)
    levels = [_arrangements(free)[:: factorial(free - 1 - k), k].copy() for k in range(free)]
    for prefix in permutations(range(n), n - free):
        rest = np.delete(np.arange(n), prefix) if prefix else np.arange(n)
        finish, flow = np.zeros((m, 1), dtype=by_machine.dtype), np.zeros(1, dtype=np.int64)
        for jobs in [*(np.array([job]) for job in prefix), *(rest[level] for level in levels)]:
            if (branches := len(jobs) // len(flow)) > 1:
                finish, flow = finish.repeat(branches, axis=1), flow.repeat(branches)
            for i in range(m):
                if i:
                    np.maximum(finish[i], finish[i - 1], out=finish[i])
                finish[i] += by_machine[i].take(jobs)
            flow += finish[-1]
        yield Block(prefix, rest, finish[-1].astype(np.int64), flow)


@cache
def _arrangements(count: int) -> Order:
    return np.array(list(permutations(range(count))), dtype=np.intp)
