"""Iterated local search that prices a sample of moves at a time, on a few sequences in lock-step."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from planifier.arrays import Order, Ticks
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_CELLS = 600_000  # operations priced in a step: enough to pay for the numpy calls, few enough to pause soon
_LEAST_MACHINES = 10  # scoring a job costs about as much as this many operations, so fewer save nothing
_MOST_CHAINS = 16
_SWAPS = 0.3  # the share of moves that exchange two jobs; the others shift one
_COMBINED = 12  # improving moves, at most, that are tried together
_KICK = 3  # random moves that shake a sequence out of a local optimum
_RESTARTS = 0.3  # the share of kicks that start from the best sequence known, not from the chain's own

Price = Callable[[Order], Ticks]  # from orders as (chain, move, position) to values as (chain, move)


def improve(problem: Problem, run: Run) -> Search:
    """Walk from the run's best sequence, and start again whenever another search finds a better one."""

    known = run.value

    def price(orders: Order) -> Ticks:
        nonlocal known
        rows = orders.reshape(-1, problem.shop.n)
        values = problem.values(rows)
        run.offer(rows[values.argmin()], values.min())
        known = min(known, int(values.min()))
        return values.reshape(orders.shape[:2])

    chains = int(np.clip(_CELLS // (problem.shop.times.size * problem.shop.n**2 // 2), 1, _MOST_CHAINS))
    while True:
        known, steps = run.value, walk(problem.shop, chains, price, lambda chain: run.order, run.rng)
        while run.value == known:
            yield next(steps)


def walk(shop: Shop, chains: int, price: Price, best_for: Callable[[int], Order], rng: Generator) -> Search:
    """Each chain takes the best of its sampled moves if that is no worse, and is kicked when long stuck.

    `price` sees every sequence that is tried, so it is the one to keep what is good.
    """
    n, rows = shop.n, np.arange(chains)
    moves = int(np.clip(_CELLS // (chains * n * max(shop.m, _LEAST_MACHINES)), 2, n * n))
    orders = np.array([best_for(chain) for chain in range(chains)])
    values = price(orders[:, None])[:, 0]
    kept = orders.copy()
    kept_values = values.copy()
    stuck = np.zeros(chains, dtype=np.int64)
    while True:
        shifts = random_moves(n, chains * moves, rng).reshape(chains, moves, n)
        trials = _moved(orders, shifts)
        prices = price(trials)
        yield effort(calls=80 + 5 * (n + shop.m), passed=trials.size * (600 + 60 * shop.m))
        together = _combined(shifts, prices, values)
        if together.shape[1]:
            more = _moved(orders, together)
            trials = np.hstack([trials, more])
            prices = np.hstack([prices, price(more)])
            yield effort(calls=200 + 5 * (n + shop.m), passed=more.size * (600 + 60 * shop.m))
        best = prices.argmin(axis=1)
        found = prices[rows, best]
        stuck = np.where(found < values, 0, stuck + moves)
        taken = found <= values
        orders[taken], values[taken] = trials[rows, best][taken], found[taken]
        better = values <= kept_values
        kept[better], kept_values[better] = orders[better], values[better]
        kicked = np.flatnonzero(stuck >= n * n)
        if len(kicked):
            for chain in kicked.tolist():
                orders[chain] = best_for(chain) if rng.random() < _RESTARTS else kept[chain]
                for shift in random_moves(n, _KICK, rng):
                    orders[chain] = orders[chain, np.arange(n) + shift]
            values, stuck[kicked] = price(orders[:, None])[:, 0], 0


def random_moves(n: int, count: int, rng: Generator) -> Order:
    """For each move and position, how far away the job that lands there was. Most moves are short."""
    distances = (n ** rng.random(count)).astype(np.intp).clip(1, n - 1)
    low = rng.integers(n - distances)
    high = low + distances
    rows = np.arange(count)
    positions = np.arange(n)
    way = np.where(rng.random(count) < _SWAPS, 0, rng.choice([-1, 1], count))
    shifts = ((low[:, None] <= positions) & (positions <= high[:, None])) * way[:, None]
    shifts[rows, low] = np.where(way > 0, 1, distances)
    shifts[rows, high] = np.where(way < 0, -1, -distances)
    return shifts


def _moved(orders: Order, shifts: Order) -> Order:
    return orders.take(shifts + np.arange(orders.size).reshape(len(orders), 1, -1))


def _combined(shifts: Order, prices: Ticks, values: Ticks) -> Order:
    """For each chain: its best two improving moves that do not overlap, its best three, and so on."""
    together = np.zeros((len(shifts), _COMBINED, shifts.shape[2]), dtype=np.intp)
    most = 1
    for chain in np.flatnonzero((prices < values[:, None]).sum(axis=1) > 1):
        ranking, count = prices[chain].argsort(kind="stable")[: 3 * _COMBINED], 0
        for shift in shifts[chain, ranking[prices[chain, ranking] < values[chain]]]:
            if count < _COMBINED and not together[chain, -1, shift != 0].any():
                together[chain, count:] += shift
                count += 1
        most = max(most, count)
    return together[:, 1:most]
