"""Branch and bound from the front of the sequence, a level at a time while the level fits in memory."""

from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.shop import running
from planifier.shop.bounds import Bounds
from planifier.shop.problem import Problem

MAX_JOBS = 62  # a node's set of jobs is the bits of one integer; no larger tree ends anyway
_STACK_BYTES = 120_000_000
_MOST_CHILDREN = 60_000  # more lets more nodes dominate each other, but delays a pause
_FIRST_CHILDREN = 2_000  # blocks start small, as the first dive often finds the sequence that ends the search
_BOUND_CELLS = 60_000  # nodes x unplaced jobs x machines bounded between two pauses
_RIVALS = (1, 2, 4)  # how far back among the nodes with the same jobs to look for one that dominates


class Nodes(NamedTuple):
    """Partial sequences with the same number of jobs placed. Nodes are the last axis."""

    orders: Ticks  # (position, node): the placed jobs, then the others
    sets: Ticks  # the placed jobs, as bits
    fronts: running.Fronts
    values: Ticks
    bounds: Ticks

    def take(self, places: Order) -> "Nodes":
        return Nodes(*(each.take(places, axis=-1) for each in self))


def exact(problem: Problem, run: Run) -> Search:
    """Raises the run's bound to the least of all waiting nodes, until none is below the best value."""
    shop, bounds = problem.shop, Bounds(problem)
    jobs, front = np.arange(shop.n, dtype=np.int8)[:, None], running.start(shop)
    most = min(_MOST_CHILDREN, _STACK_BYTES // (shop.n * (shop.n + front.nbytes + 24)))
    stack = [(0, Nodes(jobs, np.zeros(1, dtype=np.int64), front, problem.start(), problem.start()))]
    visited = 0
    while stack:
        placed, nodes = stack.pop()  # by rising bound
        hopeful = int(np.count_nonzero(nodes.bounds < run.value))
        size = min(hopeful, max(min(most, _FIRST_CHILDREN + visited // 2) // (shop.n - placed), 1))
        if size < hopeful:
            stack.append((placed, Nodes(*(each[..., size:hopeful] for each in nodes))))
        if size:
            nodes = _children(problem, nodes.take(np.arange(size)), placed)
            count, placed = len(nodes.sets), placed + 1
            visited += count
            if placed == shop.n:
                run.offer(nodes.orders[:, nodes.values.argmin()].astype(np.intp), nodes.values.min())
            else:
                nodes = _undominated(problem, nodes)
                yield effort(calls=60 + 4 * shop.m, passed=count * (5_000 + 300 * shop.m))
                yield from _bound(bounds, nodes, placed)
                alive = np.flatnonzero(nodes.bounds < run.value)
                if len(alive):
                    stack.append((placed, nodes.take(alive[nodes.bounds[alive].argsort(kind="stable")])))
        run.raise_bound(min([run.value, *(int(waiting.bounds[0]) for _, waiting in stack)]))


def _children(problem: Problem, parents: Nodes, placed: int) -> Nodes:
    left, count = problem.shop.n - placed, len(parents.sets)
    nodes = Nodes(*(each.repeat(left, axis=-1) for each in parents))
    chosen = np.tile(np.arange(placed, placed + left), count), np.arange(count * left)
    jobs = nodes.orders[chosen].astype(np.intp)
    nodes.orders[chosen], nodes.orders[placed] = nodes.orders[placed], jobs
    problem.charge(nodes.values, jobs, running.place(problem.shop, nodes.fronts, jobs)[-1])
    return nodes._replace(sets=nodes.sets | 1 << jobs.astype(np.int64))


def _undominated(problem: Problem, nodes: Nodes) -> Nodes:
    """Drop a node if another has placed the same jobs at no more cost, and frees the machines no later."""
    ranking = np.lexsort((nodes.fronts[-1], nodes.values, nodes.sets))
    sets, fronts = nodes.sets[ranking], nodes.fronts.take(ranking, axis=1)
    leaders = sets.searchsorted(sets)
    beaten = running.no_later(problem.shop, fronts.take(leaders, axis=1), fronts)
    beaten[leaders] = False
    for back in _RIVALS:
        sooner = running.no_later(problem.shop, fronts[:, :-back], fronts[:, back:])
        beaten[back:] |= sooner & (sets[:-back] == sets[back:])
    return nodes.take(ranking[~beaten])


def _bound(bounds: Bounds, nodes: Nodes, placed: int) -> Search:
    """Raise each node's bound, in place, from its parent's to its own."""
    cells = (len(nodes.orders) - placed) * (len(bounds.machines) + bounds.shop.m // 8)
    step = max(_BOUND_CELLS // cells, 1)
    for at in range(0, len(nodes.sets), step):
        part = slice(at, at + step)
        jobs = nodes.orders[placed:, part].T.astype(np.intp, order="C")
        own = bounds.behind(nodes.fronts[:, part], nodes.values[part], jobs)
        nodes.bounds[part] = np.maximum(nodes.bounds[part], own)
        yield effort(calls=80 + 6 * bounds.shop.m, passed=len(jobs) * cells * 1_000)
