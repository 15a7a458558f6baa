"""Branch and bound: depth first to bound the memory, a block of nodes at a time to suit numpy."""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Ticks, Times
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.search.makespan.pairs import long_job_bounds
from planifier.search.makespan.tree import Nodes, Tree

_STACK_BYTES = 80_000_000
_BLOCK_CHILDREN = 2**16
# One long job can hide from the bound by machines. The bound that sees it doubles the cost of a node,
# which pays only on a small shop whose tree has turned out large.
_STUBBORN_NODES, _SMALL_JOBS, _SMALL_MACHINES = 10_000, 16, 12
# On a large shop the bound first comes from its ends alone. A longer look raises it further, and later.
_MANY_JOBS, _MANY_MACHINES = 80, 11  # with fewer machines a first dive gets through the middle
_END_JOBS, _END_NODES = 16, 1_500
_FIRST_BLOCK = 32  # nodes; blocks start small, as the first dive often ends the search

# The ceiling's rise. When each tree is several times the one before, the earlier ones add little to the last.
_FIRST_RISES = 8  # that would close the gap
_LAST_RISES = 3  # with no more than these to go, the ceiling goes straight to the best makespan
_LEAST_GROWTH, _MOST_GROWTH, _TINY_TREE = 3, 10, 1_000


class _Waiting(NamedTuple):
    """The children of `nodes` that are still to be visited, by rising bound."""

    nodes: Nodes
    sides: Order  # the side on which each node grows
    children: Order  # flat indices into `nodes.free`
    bounds: Ticks

    def below(self, ceiling: int) -> int:
        return int(self.bounds.searchsorted(self.bounds.dtype.type(ceiling)))


def exact(times: Times, run: Run) -> Search:
    """Search below a rising ceiling, so that a run too short for a proof still gets a better bound."""
    n, m = times.shape
    tree = Tree(times, run.value)
    node_bytes = 9 * n + 24 * m  # its waiting children, and its three rows of state
    block = min(_BLOCK_CHILDREN // n, _STACK_BYTES // (n * node_bytes))
    if n >= _MANY_JOBS and m >= _MANY_MACHINES:
        yield from _bound_by_ends(tree, run, min(block, _FIRST_BLOCK))
    rise, before = max(1, (run.value - run.bound) // _FIRST_RISES), 0
    while not run.proven:
        ceiling = run.bound + rise if run.bound + _LAST_RISES * rise < run.value else run.value
        visited = yield from search_below(tree, run, ceiling, block)
        if visited < max(_LEAST_GROWTH * before, _TINY_TREE):
            rise *= 2
        elif visited > _MOST_GROWTH * before:
            rise = max(1, rise // 2)
        before = visited


def _bound_by_ends(tree: Tree, run: Run, block: int) -> Search:
    """Bisect for the highest ceiling that the first and last few jobs cannot stay under.

    Under any higher one the search would lose itself among the jobs between them, and prove nothing.
    """
    too_high = run.value + 1
    while too_high > run.bound + 1:
        ceiling = (run.bound + too_high) // 2
        yield from search_below(tree, run, ceiling, block, _END_JOBS, _END_NODES)
        if run.bound < ceiling:
            too_high = ceiling
        too_high = min(too_high, run.value + 1)


def search_below(
    tree: Tree, run: Run, ceiling: int, block: int, deepest: float = math.inf, most: float = math.inf
) -> Generator[int, None, int]:
    """Find the optimum if it is below `ceiling`, or else prove that it is not. Returns the nodes visited.

    It gives up, with no proof, once it has placed `deepest` jobs or visited `most` nodes.
    """
    stack: list[_Waiting] = []
    nodes, visited = tree.root(), 0
    while True:
        visited += len(nodes.free)
        waiting = yield from _branch(tree, nodes, min(ceiling, run.value))
        if len(stack) < tree.n - 1:
            stack.append(waiting)
        elif len(waiting.children):
            run.offer(tree.order(nodes, waiting.children[0] // len(nodes.jobs)), waiting.bounds[0])
        ceiling = min(ceiling, run.value)
        while stack and not stack[-1].below(ceiling):
            stack.pop()
        if not stack:
            run.raise_bound(ceiling)
            return visited
        if len(stack) >= deepest or visited >= most:
            return visited
        top = stack[-1]
        size = min(top.below(ceiling), block, _FIRST_BLOCK + visited // tree.n)
        stack[-1] = top._replace(children=top.children[size:], bounds=top.bounds[size:])
        nodes = _visit(tree, top, top.children[:size])
        if visited > _STUBBORN_NODES and tree.n <= _SMALL_JOBS and tree.m <= _SMALL_MACHINES:
            hopeful = long_job_bounds(tree, nodes) < ceiling
            hopeful[0] = True  # a block is never empty
            nodes = nodes.only(hopeful)
        yield effort(calls=80 + 6 * tree.m, passed=size * (100 * tree.m + 60 * len(nodes.jobs)))


def _branch(tree: Tree, nodes: Nodes, ceiling: int) -> Generator[int, None, _Waiting]:
    """Either side covers all of a node's sequences: take the one with less room under the ceiling."""
    front = yield from tree.children(nodes, 0)
    back = yield from tree.children(nodes, 1)
    both = np.concatenate([front, back])
    room = np.einsum("nj->n", ((ceiling - both) * (both < ceiling)).astype(np.float32))
    count = len(front)
    sides = (room[count:] < room[:count]).astype(np.intp)
    bounds = both.take(sides * count + np.arange(count), axis=0).ravel()
    children = np.flatnonzero(bounds < ceiling)
    children = children[bounds[children].argsort(kind="stable")]
    return _Waiting(nodes, sides, children, bounds[children])


def _visit(tree: Tree, waiting: _Waiting, children: Order) -> Nodes:
    parents, columns = np.divmod(children, len(waiting.nodes.jobs))
    sides = waiting.sides[parents]
    groups = [np.flatnonzero(sides == side) for side in (0, 1)]
    states = [
        tree.place(waiting.nodes, side, parents[at], columns[at]) for side, at in enumerate(groups) if len(at)
    ]
    at = np.concatenate(groups)
    return tree.descend(waiting.nodes, np.concatenate(states, axis=2), sides[at], parents[at], columns[at])
