"""Annealing on many chains in lock-step: what all ways of moving them have in common."""

import math
from abc import ABC, abstractmethod

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.best_so_far import Run
from planifier.search.scanning import Scores
from planifier.search.sums import moves
from planifier.search.sums.heat import hottest, sizes
from planifier.search.sums.leniency import by_chain, by_job
from planifier.search.sums.model import scaled_dates_and_weights
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_TAKEN, _JOBS_PER_TAKEN = 8, 20  # a chain may take so many moves in a step, and more on a long sequence
_REST = 16  # steps between two exact prices under shop rules, where each costs as much as a step or two
_AMBITION = 0.01  # mean times for each job: how far below the best value of a maximum it aims
# A large job freezes long before a small one. So a move's temperature is the size of its job to this power.
_HEAT_BY_SIZE = 0.8
# These hold at full haste.
_LONG_FIRST = 0.7  # the power of its length by which a move's gain counts more: long ones are seldom good
_SLACK = 0.3  # mean times before its due date from which a job pays


def cell_count(shop: Shop) -> int:
    """The size of a shop by what a step costs."""
    return shop.n * (shop.m + 5)


class Walk(ABC):
    """The chains. `orders` is (position, chain), and a heat of 1 is the temperature `hottest`."""

    effort: int  # of a step
    stride = 1  # a step gets about as far as so many with shared moves

    def __init__(self, problem: Problem, run: Run, chains: int, unit: float, haste: float) -> None:
        """All start from the run's sequence. Times are in `unit` ticks, and `haste` is 0 to 1."""
        n = problem.shop.n
        self.orders = np.tile(run.order[:, None], chains)
        self._problem, self._run, self._unit = problem, run, unit
        self._mean_time, self._slack = hottest(problem) / unit, _SLACK * haste
        self._due, self._weights = scaled_dates_and_weights(problem, unit)
        self._grace, self._job_grace = by_chain(n, chains, haste), by_job(problem, self._due)
        self._job_heat = sizes(problem.shop) ** _HEAT_BY_SIZE
        self._priorities = np.arange(n, dtype=np.float32) ** (_LONG_FIRST * haste)  # by length
        self._most_taken = max(_TAKEN, n // _JOBS_PER_TAKEN)
        self._least, self._rest = math.inf, 0
        self._unpriced: Order | None = None

    def step(self, heat: float, leniency: float = 0, select: bool = False) -> None:
        due = self._due.take(self.orders)
        grace = self._job_grace.take(self.orders) * (self._grace * (leniency * heat * self._mean_time))
        moved, ends = self._moved(due + grace + self._allowance(), heat)
        standing = self._offer(np.subtract(ends, due, dtype=np.float32))
        self.orders = moved
        if select:
            self.orders[:, standing.argmax()] = self.orders[:, standing.argmin()]

    @abstractmethod
    def _moved(self, due: Scores, heat: float) -> tuple[Order, Ticks]:
        """The orders after a step towards these due dates, and the ends before it, as (position, chain)."""

    def _choices(self, gains: Scores, tried: moves.Moves, starts: Order | int = 0) -> Order:
        """Each chain takes its best move, then its best that overlaps none taken, and so on while any gains.

        `gains` is (chain, move). Moves that were priced alone may do worse together, as the next step sees.
        Where each chain has moves of its own, they are numbered from its entry in `starts`.
        """
        apart = moves.apart(tried).reshape(-1, gains.shape[1])
        taken = np.empty((self._most_taken, len(gains)), dtype=np.intp)
        for best in taken:
            np.add(gains.argmax(axis=1), starts, out=best)  # the move that changes nothing, once none is left
            gains *= apart.take(best, axis=0)
        return taken

    def _allowance(self) -> float:
        """A maximum gives most moves no lead. So all jobs pay that are nearly as late as the best value."""
        shop, goal = self._problem.shop, self._problem.goal
        if not goal.is_maximum:
            return 0
        latest = self._run.value + (int(shop.due.min()) if goal.needs_due else 0)
        return latest / self._unit - _AMBITION * shop.n * self._mean_time

    def _offer(self, lateness: Scores) -> Scores:
        """Gives each chain's rough value. A new least one is priced again, in whole ticks."""
        goal = self._problem.goal
        costs = (lateness > 0).astype(np.float32) if goal.is_count else np.maximum(lateness, 0)
        if goal.weighted:
            costs *= self._weights.take(self.orders)
        values = lateness.max(axis=0) if goal.is_maximum else costs.sum(axis=0)
        if values.min() < self._least:
            self._least, self._unpriced = values.min(), self.orders[:, values.argmin()].copy()
        self._rest -= 1
        if self._unpriced is not None and self._rest <= 0:
            self._run.offer(self._unpriced, self._problem.value(self._unpriced))
            self._unpriced, self._rest = None, 0 if self._problem.shop.flows_freely else _REST
        return values


def after_moves(orders: Order, shifts: Ticks, taken: Order) -> Order:
    """`taken` has a column for each chain: rows of `shifts` that do not overlap."""
    n, chains = orders.shape
    moved = shifts.take(taken, axis=0).sum(axis=0, dtype=shifts.dtype)
    return orders.take(np.arange(orders.size).reshape(n, chains) + moved.T * np.intp(chains))
