"""Branch and bound on the loops of an assignment (Carpaneto and Toth, 1980), depth first."""

from typing import NamedTuple

import numpy as np

from planifier.arrays import Times
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.search.no_wait.assignment import Assignment, augment, cost
from planifier.search.no_wait.tour import BARRED, as_order, cycles, patched

_MOST_CELLS = 6_000_000  # waiting nodes x cities; a tree this deep does not end, so it is given up


class Node(NamedTuple):
    bound: int
    found: Assignment
    closed: Times  # BARRED for each city whose predecessor is fixed
    barred: tuple[int, ...]  # arcs, as places in the table of lengths


def exact(lengths: Times, root: Assignment, run: Run) -> Search:
    """Every node's loops are also patched into a tour, as in Zhang's truncated search (1993)."""
    count, allowed = len(lengths), lengths.copy()
    stack = [Node(root.length, root, np.zeros(count, dtype=np.int64), ())]
    while stack and len(stack) * count < _MOST_CELLS:
        run.raise_bound(min(run.value, *(waiting.bound for waiting in stack)))
        node = stack.pop()
        if node.bound >= run.value:
            continue
        successors = node.found.successors
        loops = cycles(successors)
        tour = patched(lengths, successors, loops)
        length = int(lengths[np.arange(count), tour].sum())
        if length < run.value:
            run.offer(as_order(cycles(tour)[0]), length)
        yield effort(calls=40 + 50 * len(loops) + count // 2, passed=400 * count * (count - len(loops[-1])))
        if len(loops) == 1:
            continue

        # A tour lacks some arc of each loop. Child k lacks the k-th of one loop, and has those before it.
        tails = min(([city for city in loop if not node.closed[successors[city]]] for loop in loops), key=len)
        closed, children = node.closed, []
        allowed.put(node.barred, BARRED)
        for tail in tails:
            head, found = int(successors[tail]), node.found.copy()
            found.predecessors[head], allowed[tail, head] = -1, BARRED
            steps = augment(allowed, found, tail, closed, run.value - node.bound)
            if steps > 0:
                children.append(Node(found.length, found, closed, (*node.barred, tail * count + head)))
            closed, allowed[tail, head] = closed.copy(), lengths[tail, head]
            closed[head] = BARRED
            yield cost(abs(steps), count)
        allowed.put(node.barred, lengths.take(node.barred))
        stack += sorted(children, key=lambda child: -child.bound)
    if not stack:
        run.raise_bound(run.value)
