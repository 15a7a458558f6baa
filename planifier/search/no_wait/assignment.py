"""The cheapest successor for every city, loops allowed: a bound on any tour, and often close to one."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Times
from planifier.search.effort import effort
from planifier.search.no_wait.tour import BARRED
from planifier.search.pairing import pairing

_CALLS_PER_STEP = 9
_SOFTNESS, _STAGES = 0.001, 7  # as a share of the longest arc; halvings down to that


class Assignment(NamedTuple):
    """With the dual values that prove it best: no arc is shorter than its `leaving` plus its `entering`."""

    successors: Order
    predecessors: Order  # -1 for none
    leaving: Times
    entering: Times

    @property
    def length(self) -> int:
        return int((self.leaving + self.entering).sum())

    def copy(self) -> "Assignment":
        return Assignment(*(each.copy() for each in self))


def assign(lengths: Times) -> Generator[int, None, Assignment]:
    """Dual values from a soft assignment make the augmenting paths some twenty times shorter."""
    count = len(lengths)
    longest = int(lengths[lengths < BARRED].max()) + 1
    costs = (np.minimum(lengths, 2 * longest) / longest).astype(np.float32)
    soft = yield from pairing(costs, _SOFTNESS, _STAGES)
    entering = (longest * soft.entering.astype(np.float64)).astype(np.int64)
    leaving = (lengths - entering).min(axis=1)
    found = Assignment(np.full(count, -1), np.full(count, -1), leaving, entering)
    for city in range(count):
        steps = augment(lengths, found, city, np.zeros(count, dtype=np.int64), BARRED)
        yield cost(abs(steps), count)
    return found


def augment(lengths: Times, found: Assignment, city: int, closed: Times, ceiling: int) -> int:
    """Give one more city a successor, in place, by a shortest augmenting path (Jonker and Volgenant, 1987).

    `closed` is BARRED for the cities that keep their predecessor. Gives the steps taken: as a negative
    number, and with nothing changed, if the length would grow by `ceiling` or more.
    """
    successors, predecessors, leaving, entering = found
    offsets = closed - entering
    reach = lengths[city] + offsets - leaving[city]
    rows = [city]
    heads: list[int] = []
    depths = [0]
    while True:
        head = int(reach.argmin())
        depth, row = int(reach[head]), int(predecessors[head])
        if depth >= ceiling:
            return -len(rows)
        if row < 0:
            break
        rows.append(row)
        heads.append(head)
        depths.append(depth)
        reach[head] = offsets[head] = 2 * BARRED
        through = lengths[row] + offsets
        through += depth - leaving[row]
        np.minimum(reach, through, out=reach)

    # The path is traced back from the lengths, which is cheaper than noting a parent at every step.
    tails, reached = np.array(rows), np.array(depths)
    bases, count = reached - leaving[tails], len(rows)
    while count:
        count = int((bases[:count] + lengths[tails[:count], head]).argmin())
        tail = rows[count]
        displaced = int(successors[tail])
        predecessors[head], successors[tail] = tail, head
        head = displaced
    leaving[tails] += depth - reached
    entering[heads] -= depth - reached[1:]
    return len(rows)


def cost(steps: int, cities: int) -> int:
    return effort(calls=60 + _CALLS_PER_STEP * steps, passed=60 * steps * cities)
