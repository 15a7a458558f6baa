"""Crossing cooled chains, and mending each child by a brief cooling: a memetic search (Moscato, 1989).

A sequence needs a beginning that keeps the busiest machine fed, and an end that gives up the right jobs.
A cooling seldom gets both in one chain, and a cold chain can change neither.
"""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from planifier.arrays import Order
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.search.sums.pool import Pool
from planifier.search.sums.walk import Walk
from planifier.shop.problem import Problem
from planifier.shop.running import finish_times

_JOBS_BY_STEPS, _FEWEST_STEPS, _MOST_STEPS = 7_500, 35, 60  # a child is mended in the first over the jobs
_JOBS_BY_HEAT, _COOLEST, _HOTTEST = 8.5, 0.04, 0.2  # likewise for the heat of the first step
_LAST_HEAT = 0.011
_LENIENCY = 1.2  # at first, as in a cooling. It is gone after two thirds of the steps
_SURVIVORS = 0.75  # for each chain
_RADIUS, _CLOSING = 0.7, 0.85  # they stay this share of the chains' mean distance apart, less each generation
_FAVOUR = 1.5  # above 1, better sequences have more children
_CROSSINGS, _TRADES = 16, 6  # tried for each child
_NOVELTY = 0.7  # how much a crossing's rank by distance from the pool counts, beside its rank by value
_TRADERS = 0.5  # the share of children that have one parent
_NEAR = 12  # positions from a saved job's new place to the job that is given up for it


def breed(walk: Walk, problem: Problem, run: Run, patience: float) -> Search:
    """Until so many generations pass without a gain. The chains are left as the survivors, the best first."""
    n, count = walk.orders.shape
    size, mending = round(_SURVIVORS * count), _mending(n, walk.stride)
    chains = Pool.of(problem, walk.orders.T)
    radius = _RADIUS * chains.distances(chains).mean()
    pool = chains.fittest(count, 0)
    known, stale = run.value, 0
    while stale < patience:
        walk.orders = _children(problem, pool, count, run.rng).T.copy()
        yield effort(calls=400 + 10 * (n + problem.shop.m), passed=_CROSSINGS * walk.orders.size * 1_500)
        for heat, leniency in mending:
            walk.step(heat, leniency)
            yield walk.effort
        news = [run.order] if run.value < known else []  # met on the way, or by another search
        before = pool.values[0]
        radius *= _CLOSING
        children = Pool.of(problem, np.vstack([walk.orders.T, *news]))
        pool = children.joined(pool).fittest(size, radius)
        run.offer(pool.orders[0], pool.values[0])  # rounded times can hide a gain from the chains
        known = run.value
        stale = 0 if pool.values[0] < before else stale + 1
    walk.orders = np.resize(pool.orders, (count, n)).T.copy()


def _mending(n: int, stride: int) -> list[list[float]]:
    """The heat and the leniency of each step. A long sequence recovers slowly, and its steps are dear."""
    steps = np.clip(_JOBS_BY_STEPS / n, _FEWEST_STEPS, _MOST_STEPS)
    first_heat = np.clip(_JOBS_BY_HEAT / n, _COOLEST, _HOTTEST)
    done = np.linspace(0, 1, round(steps / stride))
    heats = first_heat * (_LAST_HEAT / first_heat) ** done
    return np.column_stack([heats, _LENIENCY * (1 - 1.5 * done).clip(0)]).tolist()


def _children(problem: Problem, pool: Pool, count: int, rng: Generator) -> Order:
    traders = 0 if problem.goal.is_maximum else int(_TRADERS * count)  # there no job can be given up
    parents = _parents(pool, count - traders, rng).repeat(_CROSSINGS)
    tried = Pool.of(problem, crossed(pool.orders, parents, rng))
    novelty = tried.distances(pool).min(axis=1)
    children = _best(tried.orders, _ranks(tried.values) - _NOVELTY * _ranks(novelty))
    if traders:
        trades = traded(problem, pool.orders[_parents(pool, traders, rng).repeat(_TRADES)], rng)
        children = np.vstack([children, _best(trades, problem.values(trades).reshape(-1, _TRADES))])
    return rng.permutation(children)  # each chain has a leniency of its own


def _parents(pool: Pool, count: int, rng: Generator) -> Order:
    """Rising places in the pool, spread over all of it."""
    shares = (np.arange(count) + rng.random()) / count
    return (len(pool.orders) * shares**_FAVOUR).astype(np.intp)


def _ranks(keys: NDArray[np.number]) -> Order:
    """Among the crossings for each child."""
    return keys.reshape(-1, _CROSSINGS).argsort(axis=1).argsort(axis=1)


def _best(orders: Order, keys: NDArray[np.number]) -> Order:
    """`keys` has a row for each child."""
    children, tries = keys.shape
    return orders[keys.argmin(axis=1) + np.arange(children) * tries]


def crossed(pool: Order, parents: Order, rng: Generator) -> Order:
    """A child of each parent: its beginning or its end, with the other jobs as a mate has them."""
    size, n = pool.shape
    mates = (parents + rng.integers(1, size, len(parents))) % size
    places = pool.argsort(axis=1)
    own, theirs = places[parents], places[mates]
    cuts = rng.integers(n // 10, n - n // 10, (len(parents), 1))
    beginnings = np.where(own < cuts, own - n, theirs)
    endings = np.where(own >= cuts, own + n, theirs)
    return np.where(rng.random(cuts.shape) < 0.5, beginnings, endings).argsort(axis=1)


def traded(problem: Problem, orders: Order, rng: Generator) -> Order:
    """In each sequence a late job goes to where it is due, and one from about there goes further back.

    The first one's times stand in for all, which is rough where they differ.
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
