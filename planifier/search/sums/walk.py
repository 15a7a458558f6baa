"""One step of annealing on many chains: the same moves are priced on all, and each takes its own."""

import math
from typing import Protocol

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.best_so_far import Run
from planifier.search.effort import effort
from planifier.search.scanning import Scores, aligned
from planifier.search.sums import moves
from planifier.search.sums.chains import Chains
from planifier.search.sums.model import scaled_dates_and_weights
from planifier.shop.problem import Problem

_MOVES = 96  # tried on every chain in a step. The first changes nothing
_TAKEN, _JOBS_PER_TAKEN = 8, 20  # a chain may take so many of them, and more on a long sequence
_CHAINS = 16
_FEW_CELLS, _MANY_CELLS = 750, 4_000  # jobs x (machines + 5) at which the chains are doubled, and halved
_CORNER = 0.4  # temperatures on either side of its due date in which a job pays half the price of time
_RAMP, _COUNT_HEAT = 8.0, 0.04  # for late jobs: temperatures in which one turns half late; a heat in jobs


class Timing(Protocol):
    unit: int
    mean_time: float
    kind: np.dtype

    def ends(self, orders: Order, places: Order) -> Ticks: ...


class Walk:
    """The chains. `orders` is (position, chain), and a heat of 1 is a temperature of one mean time."""

    def __init__(self, problem: Problem, run: Run, chains: Timing | None = None) -> None:
        """All start from the run's sequence. A shop that does not flow freely brings its own `chains`."""
        shop = problem.shop
        n, m = shop.n, shop.m
        cells = n * (m + 5)
        count = _CHAINS if cells < _MANY_CELLS else _CHAINS // 2
        if cells < _FEW_CELLS and not chains:  # numpy's calls cost more than the work in them
            count *= 2
        self.orders = np.tile(run.order[:, None], count)
        self.effort = effort(calls=100 + 3 * (n + m), passed=cells * count * _MOVES)  # of a step
        self._problem, self._run = problem, run
        self._chains = chains or Chains(shop, count, moves.firsts(n, _MOVES))
        self._moves = moves.steps(n, _MOVES, run.rng)
        self._mean_time = self._chains.mean_time
        self._due, self._weights = scaled_dates_and_weights(problem, self._chains.unit)
        self._grace = np.linspace(0, math.sqrt(n), count, endpoint=False, dtype=np.float32)
        self._least = math.inf
        # Fresh arrays of this size would cost more than the sums in them.
        self._spare = aligned((n, _MOVES, count), self._chains.kind)
        self._costs, self._moved_weights = aligned((2, n, _MOVES, count), np.dtype(np.float32))

    def step(self, heat: float, leniency: float = 0, select: bool = False) -> None:
        shifts, apart = next(self._moves)
        places = np.add(shifts.T, np.arange(len(self.orders))[:, None], order="C")
        ends = self._chains.ends(self.orders, places)
        due = self._due.take(self.orders)
        standing = self._offer(ends[:, 0] - due)

        due += self._grace * (leniency * heat * self._mean_time)
        values = self._soft_values(ends, due, places, heat)
        gains = values[0] - values
        gains[1:] += self._run.rng.standard_exponential(gains[1:].shape, dtype=np.float32)
        self.orders = _after_moves(self.orders, gains.T.copy(), shifts, apart)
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

    def _soft_values(self, ends: Ticks, due: Scores, places: Order, heat: float) -> Scores:
        """Of each (move, chain), in temperatures and but for a constant. Overwrites `ends`.

        A job's cost begins to rise a little before its due date, so that slack counts for something.
        """
        goal, kind, temperature = self._problem.goal, ends.dtype.type, heat * self._mean_time
        half = (_RAMP if goal.is_count else _CORNER) * temperature
        top = np.iinfo(np.int16).max if kind is np.int16 else np.inf
        zero, width, top = np.array([0, min(2 * half + 1, top), top], dtype=kind)  # a cast would be slow
        begins = (due - half).clip(0, top).astype(kind)
        ends -= begins.take(places, axis=0, out=self._spare, mode="clip")
        if goal.is_count:
            self._costs[:] = ends.clip(zero, width, out=ends)
            scale = 1 / (float(width) * _COUNT_HEAT * math.sqrt(heat))
        else:  # the sum of two corners, which 16 bits hold only without a sign
            ends.clip(width, top, out=self._spare)
            ends.clip(zero, top, out=ends)
            ends += self._spare
            self._costs[:] = ends.view(np.uint16) if kind is np.int16 else ends
            scale = 1 / (2 * temperature)
        if not goal.weighted:
            return np.einsum("kmc->mc", self._costs) * scale
        self._weights.take(self.orders).take(places, axis=0, out=self._moved_weights, mode="clip")
        return np.einsum("kmc,kmc->mc", self._costs, self._moved_weights) * scale


def _after_moves(orders: Order, gains: Scores, shifts: Ticks, apart: Scores) -> Order:
    """Each chain takes its best move, then its best that overlaps none taken, and so on while any gains.

    `gains` is (chain, move). Moves that were priced alone may do worse together, as the next step will see.
    """
    n, count = orders.shape
    taken = np.empty((max(_TAKEN, n // _JOBS_PER_TAKEN), count), dtype=np.intp)
    for best in taken:
        gains.argmax(axis=1, out=best)  # the move that changes nothing, once no other is left
        gains *= apart.take(best, axis=0)
    moved = shifts.take(taken, axis=0).sum(axis=0, dtype=shifts.dtype)
    return orders.take(np.arange(orders.size).reshape(n, count) + moved.T * np.intp(count))
