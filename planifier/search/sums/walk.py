"""One step of annealing on many chains: the same moves are priced on all, and each takes its own."""

import math

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.best_so_far import Run
from planifier.search.effort import effort
from planifier.search.scanning import Scores
from planifier.search.sums import batches, moves
from planifier.search.sums.chains import Chains, Timing
from planifier.search.sums.heat import hottest, is_tight, sizes
from planifier.search.sums.leniency import by_chain, by_job
from planifier.search.sums.model import scaled_dates_and_weights
from planifier.search.sums.pricing import Pricing
from planifier.search.sums.screening import Screen
from planifier.shop.problem import Problem

_MOVES = 96  # tried on every chain in a step. The first changes nothing
_TAKEN, _JOBS_PER_TAKEN = 8, 20  # a chain may take so many of them, and more on a long sequence
_CHAINS = 16
_REST = 16  # steps between two exact prices under shop rules, where each costs as much as a step or two
_AMBITION = 0.01  # mean times for each job: how far below the best value of a maximum it aims
_FEW_CELLS, _MANY_CELLS = 750, 4_000  # jobs x (machines + 5) at which the chains are doubled, and halved
# A large job freezes long before a small one. So a move's temperature is the size of its job to this power.
_HEAT_BY_SIZE = 0.8

# Haste is 1 from so many jobs x (machines - 1), where the chains do not settle in the time that a user waits.
# What speeds them up also biases them, so a smaller shop gets less. These hold at full haste.
_HASTY_CELLS = 1_500
_LONG_FIRST = 0.7  # the power of its length by which a move's gain counts more: long ones are seldom good
_SLACK = 0.3  # mean times before its due date from which a job pays
_SCREENED = 0.4  # the haste from which moves are screened


class Walk:
    """The chains. `orders` is (position, chain), and a heat of 1 is the temperature `hottest`."""

    def __init__(self, problem: Problem, run: Run, timing: type[Timing] = Chains, kept: int = 0) -> None:
        """All start from the run's sequence. A shop that does not flow freely brings its own `timing`.

        With `kept`, only the jobs in that many first positions can be late.
        """
        shop = problem.shop
        n, m, cost = shop.n, shop.m, timing.cost(shop)
        cells = n * (m + 5) * cost
        count = _CHAINS if cells < _MANY_CELLS else _CHAINS // 2
        if cells < _FEW_CELLS:  # numpy's calls cost more than the work in them
            count *= 2
        size = n * (m - 1) * (cost if shop.setups is None else 1)  # the screen cannot see a setup
        self._tight = is_tight(shop)
        haste = 0 if problem.goal.is_count or self._tight else min(size / _HASTY_CELLS, 1)
        self.orders = np.tile(run.order[:, None], count)
        self.effort = effort(round(cost * (100 + 3 * (n + m))), round(cells * count * _MOVES))  # of a step
        self._problem, self._run, self._kept = problem, run, kept or n
        firsts = moves.firsts(n, _MOVES)
        self._chains = timing(shop, count, firsts)
        self._mean_time = hottest(problem) / self._chains.unit
        self._due, self._weights = scaled_dates_and_weights(problem, self._chains.unit)
        self._screen = Screen(shop.times, self._weights, self._mean_time) if haste >= _SCREENED else None
        self._moves = moves.steps(n, _MOVES, Screen.VARIANTS if self._screen else 1, haste, run.rng)
        self._pricing = Pricing(problem, self._chains.kind, self._mean_time, firsts, count, _SLACK * haste)
        self._grace, self._job_grace = by_chain(n, count, haste), by_job(problem, self._due)
        self._job_heat = sizes(shop) ** _HEAT_BY_SIZE
        self._priorities = np.arange(n, dtype=np.float32)[:, None] ** (_LONG_FIRST * haste)  # by length
        self._ends = np.zeros((n, count), dtype=np.float32)  # as the last step found them
        self._least, self._rest = math.inf, 0
        self._unpriced: Order | None = None

    def step(self, heat: float, leniency: float = 0, select: bool = False) -> None:
        orders, due = self.orders, self._due.take(self.orders)
        lenient = due + self._job_grace.take(orders) * (self._grace * (leniency * heat * self._mean_time))
        lenient += self._allowance()
        drawn = next(self._moves)
        tried = self._screen.choose(drawn, orders, self._ends, lenient) if self._screen else drawn.unvaried()
        tried, shifts = self._with_batches(tried)
        places = np.add(shifts.T, np.arange(len(orders))[:, None], order="C")
        ends = self._chains.ends(orders, places)
        ends[self._kept :] = 0
        self._ends[:] = ends[:, 0]
        standing = self._offer(self._ends - due)

        gains = self._pricing.gains(ends, places, lenient, self._weights.take(orders), heat)
        gains[1:] += self._luck(tried)[1:]
        gains *= self._priorities[tried.high - tried.low]
        self.orders = _after_moves(orders, gains.T.copy(), shifts, moves.apart(tried))
        if select:
            self.orders[:, standing.argmax()] = self.orders[:, standing.argmin()]

    def _luck(self, tried: moves.Moves) -> Scores:
        """What each (move, chain) may lose, in temperatures."""
        low, high, way = tried
        carried = np.where([way >= 0, way > 0], low, high)
        heats = self._job_heat.take(self.orders).take(carried, axis=0)
        return np.maximum(*heats) * self._run.rng.standard_exponential(heats.shape[1:], dtype=np.float32)

    def _allowance(self) -> float:
        """A maximum gives most moves no lead. So all jobs pay that are nearly as late as the best value."""
        shop, goal = self._problem.shop, self._problem.goal
        if not goal.is_maximum:
            return 0
        latest = self._run.value + (int(shop.due.min()) if goal.needs_due else 0)
        return latest / self._chains.unit - _AMBITION * shop.n * self._mean_time

    def _with_batches(self, tried: moves.Moves) -> tuple[moves.Moves, Ticks]:
        """As `batches.carried`, where a job gains by its neighbours."""
        shop, rng = self._problem.shop, self._run.rng
        if shop.setups is not None:
            return batches.carried(tried, shop.families.take(self.orders), rng)
        if self._tight:
            return batches.carried(tried, batches.at_random(shop.n, rng), rng)
        return tried, moves.shifts(shop.n, tried)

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
