"""Crossing cooled chains, and mending each child by a brief cooling: a memetic search (Moscato, 1989).

A sequence needs a beginning that keeps the busiest machine fed, and an end that gives up the right jobs.
A cooling seldom gets both in one chain, and a cold chain can change neither.
"""

import numpy as np
from numpy.random import Generator

from planifier.arrays import Order, Ticks
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.search.sums.walk import Walk
from planifier.shop.problem import Problem
from planifier.shop.running import finish_times

_MENDING, _LAST_HEAT = 60, 0.01  # the steps that mend a child
_JOBS_BY_HEAT, _HOTTEST = 10, 0.2  # their first heat is this over the jobs: a long sequence recovers slowly
_CROSSINGS, _TRADES = 16, 6  # tried for each child, which is the best of them
_TRADERS = 0.5  # the share of children that have one parent
_NEAR = 12  # positions from a saved job's new place to the job that is given up for it


def breed(walk: Walk, problem: Problem, run: Run, patience: float) -> Search:
    """Until so many generations pass without a gain. The chains are left in order, the best first."""
    n, size = walk.orders.shape
    pool, values = _fittest(problem, walk.orders.T, size)
    heats = np.geomspace(min(_JOBS_BY_HEAT / n, _HOTTEST), _LAST_HEAT, _MENDING).tolist()
    known, stale = run.value, 0
    while stale < patience:
        walk.orders = _children(problem, pool, run.rng).T.copy()
        yield effort(calls=200 + 10 * (n + problem.shop.m), passed=_CROSSINGS * pool.size * 1_500)
        for heat in heats:
            walk.step(heat)
            yield walk.effort
        news = [run.order] if run.value < known else []  # met on the way, or by another search
        known, before = run.value, values[0]
        pool, values = _fittest(problem, np.vstack([walk.orders.T, *news, pool]), size)
        stale = 0 if values[0] < before else stale + 1
    walk.orders = pool.T.copy()


def _fittest(problem: Problem, orders: Order, size: int) -> tuple[Order, Ticks]:
    """The best, with their values. Those that tie with an earlier one are mostly its like, and come last."""
    values = problem.values(orders)
    repeats = np.ones(len(orders), dtype=bool)
    repeats[np.unique(values, return_index=True)[1]] = False
    kept = np.lexsort((values, repeats))[:size]
    return orders[kept], values[kept]


def _children(problem: Problem, pool: Order, rng: Generator) -> Order:
    size = len(pool)
    children = _best_of_each(problem, crossed(pool, _CROSSINGS, rng), size)
    if problem.goal.is_maximum:  # no job can be given up
        return children
    traders = rng.permutation(size)[: int(_TRADERS * size)]
    parents = pool[traders // 2].repeat(_TRADES, axis=0)  # from the better half
    children[traders] = _best_of_each(problem, traded(problem, parents, rng), len(traders))
    return children


def _best_of_each(problem: Problem, orders: Order, groups: int) -> Order:
    best = problem.values(orders).reshape(groups, -1).argmin(axis=1)
    return orders[best + np.arange(groups) * (len(orders) // groups)]


def crossed(pool: Order, each: int, rng: Generator) -> Order:
    """So many children of each sequence: its beginning or its end, with the other jobs as a mate has them."""
    size, n = pool.shape
    parents = np.arange(size).repeat(each)
    mates = (parents + rng.integers(1, size, len(parents))) % size
    places = pool.argsort(axis=1)
    own, theirs = places[parents], places[mates]
    cuts = rng.integers(n // 10, n - n // 10, (len(parents), 1))
    beginnings = np.where(own < cuts, own - n, theirs)
    endings = np.where(own >= cuts, own + n, theirs)
    return np.where(rng.random(cuts.shape) < 0.5, beginnings, endings).argsort(axis=1)


def traded(problem: Problem, orders: Order, rng: Generator) -> Order:
    """In each sequence a late job goes to where it is due, and one from about there goes further back.

    The sequences are alike, so the first one's times serve for all.
    """
    shop, (count, n) = problem.shop, orders.shape
    ends = finish_times(shop, orders[0])[:, -1]
    chances = np.maximum(ends - shop.due[orders[0]].astype(float), 0) + 1e-3
    saved = rng.choice(orders[0], count, p=chances / chances.sum())
    due_at = ends.searchsorted(shop.due[saved])
    given_up_at = (due_at + rng.integers(-_NEAR, _NEAR, count)).clip(0, n - 1)

    rows, places = np.arange(count), orders.argsort(axis=1).astype(float)
    back = np.where(rng.random(count) < 0.5, places[rows, saved], rng.integers(given_up_at, n))
    places[rows, orders[rows, given_up_at]] = back + 0.25
    places[rows, saved] = due_at - rng.integers(4, size=count) - 0.5
    return places.argsort(axis=1)
