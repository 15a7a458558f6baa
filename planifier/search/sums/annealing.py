"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) for due dates, on chains in lock-step.

The beam prices a delay by the late jobs behind it. Where jobs differ much in size, a few large ones are late
so that all the others just make it, and time is worth far more than that count says. This needs no prices.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from planifier.arrays import Order
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.search.general.local import random_moves
from planifier.search.scanning import Scores
from planifier.search.sums.chains import Chains
from planifier.shop.problem import Problem

_MOVES = 64  # tried on every chain in a step. The first changes nothing
_DRAWS = 16  # steps whose moves are drawn together
_CHAINS = 16
_MANY_CELLS, _MOST_CELLS = 6_000, 13_000  # jobs x (machines + 5): from which chains are halved, and too slow
LONG_SHOP = 250  # jobs above which a cooling is brief, and the beam a closer rival
# This beats the beam where the deviation of the jobs' total times is above such a share of their mean.
_UNEVEN, _UNEVEN_IF_LONG = 0.22, 0.3

_STEPS_PER_JOB, _FIRST_EFFORT = 30, 600_000_000  # the first cooling takes the lesser
_GROWTH = 1.2  # of each cooling over the one before
_COOLING = 0.1  # the last heat of a cooling, as a share of its first
_FULL_HEAT_STEPS = 3  # per job. A shorter cooling starts cooler, as it could not mend more disorder
_SELECTIONS = 16  # times in a cooling that the best chain replaces the worst
# A hot sequence idles, and would give up jobs that a cold one can save. So hot chains get later due dates,
# each by another amount, up to this many temperatures times the root of the number of jobs.
_LENIENCY = 1.4
_RAMP, _COUNT_HEAT = 8.0, 0.04  # for late jobs: temperatures in which one turns half late; a heat in jobs


def applies(problem: Problem) -> bool:
    shop, goal = problem.shop, problem.goal
    sums_lateness = goal.needs_due and goal.combine is np.add
    sizes = shop.times.sum(axis=1)
    least = _UNEVEN if shop.n <= LONG_SHOP else _UNEVEN_IF_LONG
    uneven = bool(sizes.std() > least * sizes.mean())
    return shop.flows_freely and sums_lateness and uneven and shop.n * (shop.m + 5) <= _MOST_CELLS


def anneal(problem: Problem, run: Run) -> Search:
    """Cool again and again, each time more slowly, with the best sequence so far as one of the chains."""
    n, m = problem.shop.times.shape
    count = _CHAINS if n * (m + 5) < _MANY_CELLS else _CHAINS // 2
    step_effort = effort(calls=120 + 2 * (n + m), passed=4 * n * (m + 5) * count * _MOVES)
    steps = min(_STEPS_PER_JOB * n, _FIRST_EFFORT // step_effort)
    walk = Walk(problem, run, count)
    while True:
        walk.orders[:, 0] = run.order
        first_heat = min(steps / (_FULL_HEAT_STEPS * n), 1)
        for step in range(1, steps + 1):
            done = step / steps
            walk.step(first_heat * _COOLING**done, _LENIENCY * (1 - done), step % (steps // _SELECTIONS) == 0)
            yield step_effort
        steps = math.ceil(steps * _GROWTH)


class Walk:
    """The chains. `orders` is (position, chain), and a heat of 1 is a temperature of one mean time."""

    def __init__(self, problem: Problem, run: Run, count: int) -> None:
        shop = problem.shop
        self.orders = np.tile(run.order[:, None], count)
        self._problem, self._run = problem, run
        self._chains = Chains(shop, count, _MOVES)
        self._moves = _moves(shop.n, run.rng)
        self._mean_time = float(shop.times.mean()) / self._chains.unit
        due = shop.due.clip(
            -1, 2 * shop.horizon
        )  # no job ends outside these, and floats keep their precision
        self._due = (due / self._chains.unit).astype(np.float32)
        self._weights = (shop.weights / shop.weights.mean()).astype(np.float32)
        self._grace = np.linspace(0, math.sqrt(shop.n), count, endpoint=False, dtype=np.float32)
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
            self._least, order = values.min(), self.orders[:, values.argmin()]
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
