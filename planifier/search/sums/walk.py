"""One step of annealing on many chains: the same moves are priced on all, and each takes its own."""

import math
from collections.abc import Iterator
from typing import Protocol

import numpy as np
from numpy.random import Generator

from planifier.arrays import Order
from planifier.search.best_so_far import Run
from planifier.search.effort import effort
from planifier.search.general.local import random_moves
from planifier.search.scanning import Scores
from planifier.search.sums.chains import Chains
from planifier.search.sums.model import scaled_dates_and_weights
from planifier.shop.problem import Problem

_MOVES = 64  # tried on every chain in a step. The first changes nothing
_DRAWS = 16  # steps whose moves are drawn together
_CHAINS = 16
_MANY_CELLS = 6_000  # jobs x (machines + 5) from which the chains are halved
_RAMP, _COUNT_HEAT = 8.0, 0.04  # for late jobs: temperatures in which one turns half late; a heat in jobs


class Timing(Protocol):
    unit: int
    mean_time: float

    def ends(self, orders: Order, places: Order) -> Scores: ...


class Walk:
    """The chains. `orders` is (position, chain), and a heat of 1 is a temperature of one mean time."""

    def __init__(
        self, problem: Problem, run: Run, order: Order, fixed: int, chains: Timing | None = None
    ) -> None:
        """All start from `order`, whose first `fixed` jobs stay, and are in no chain.

        A shop that does not flow freely brings its own `chains`.
        """
        shop = problem.shop
        n, m = shop.n - fixed, shop.m
        count = _CHAINS if n * (m + 5) < _MANY_CELLS else _CHAINS // 2
        self.orders = np.tile(order[fixed:, None], count)
        self.effort = effort(calls=120 + 2 * (n + m), passed=4 * n * (m + 5) * count * _MOVES)  # of a step
        self._problem, self._run, self._fixed = problem, run, order[:fixed]
        self._chains = chains or Chains(shop, count, _MOVES, self._fixed)
        self._moves = _moves(n, run.rng)
        self._mean_time = self._chains.mean_time
        self._due, self._weights = scaled_dates_and_weights(problem, self._chains.unit)
        self._grace = np.linspace(0, math.sqrt(n), count, endpoint=False, dtype=np.float32)
        self._least = math.inf

    def step(self, heat: float, leniency: float, select: bool) -> None:
        shifts, apart = next(self._moves)
        places = shifts.T + np.arange(len(self.orders))[:, None]
        ends = self._chains.ends(self.orders, places)
        due = self._due.take(self.orders)
        standing = self._offer(ends[:, 0] - due)

        due += self._grace * (leniency * heat * self._mean_time)
        ends -= due.take(places, axis=0)
        costs = self._soft_costs(ends, heat)
        if self._problem.goal.weighted:
            costs *= self._weights.take(self.orders).take(places, axis=0)
        values = np.einsum("kmc->mc", costs)
        gains = values[0] - values
        gains[1:] += self._run.rng.standard_exponential(gains[1:].shape, dtype=np.float32)
        self.orders = _after_moves(self.orders, gains, shifts, apart)
        if select:
            self.orders[:, standing.argmax()] = self.orders[:, standing.argmin()]

    def _offer(self, lateness: Scores) -> Scores:
        """Gives each chain's rough value. A new least one is priced again, in whole ticks."""
        goal = self._problem.goal
        costs = (lateness > 0).astype(np.float32) if goal.is_count else np.maximum(lateness, 0)
        if goal.weighted:
            costs *= self._weights.take(self.orders)
        values = costs.sum(axis=0)
        if values.min() < self._least:
            self._least, order = values.min(), np.append(self._fixed, self.orders[:, values.argmin()])
            self._run.offer(order, self._problem.value(order))
        return values

    def _soft_costs(self, lateness: Scores, heat: float) -> Scores:
        """In temperatures. The corner at the due date is rounded off, so that slack counts for something."""
        lateness *= 1 / (heat * self._mean_time)
        if self._problem.goal.is_count:
            costs = lateness.clip(-_RAMP, _RAMP, out=lateness)
            costs *= 1 / (2 * _RAMP * _COUNT_HEAT * math.sqrt(heat))
            return costs
        costs = lateness.clip(-1, 1)
        costs += 1
        costs *= costs
        costs *= 1 / 4
        return np.maximum(costs, lateness, out=costs)


def _moves(n: int, rng: Generator) -> Iterator[tuple[Order, Scores]]:
    """Each step's moves as `random_moves` gives them, and a 1 for each pair of them that do not overlap."""
    while True:
        shifts = random_moves(n, _DRAWS * _MOVES, rng).reshape(_DRAWS, _MOVES, n)
        shifts[:, 0] = 0
        touched = shifts != 0
        first = touched.argmax(axis=2)
        last = n - 1 - touched[..., ::-1].argmax(axis=2)
        after = first[:, :, None] > last[:, None]
        yield from zip(shifts, (after | after.mT).astype(np.float32), strict=True)


def _after_moves(orders: Order, gains: Scores, shifts: Order, apart: Scores) -> Order:
    """Each chain takes its best move, then its best that overlaps none taken, and so on while any gains.

    Moves that were priced alone may do worse together. The next step prices the outcome.
    """
    n, count = orders.shape
    places = np.tile(np.arange(n), (count, 1))
    for _ in range(max(5, n // 20)):
        best = gains.argmax(axis=0)  # the move that changes nothing, once no other is left
        places += shifts[best]
        gains *= apart[:, best]
    return orders[places.T, np.arange(count)]
