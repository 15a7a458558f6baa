"""One step in which the same moves are timed on all chains, and each takes its own."""

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.best_so_far import Run
from planifier.search.effort import effort
from planifier.search.scanning import Scores
from planifier.search.sums import batches, moves
from planifier.search.sums.chains import Chains, Timing
from planifier.search.sums.heat import is_tight
from planifier.search.sums.pricing import Pricing
from planifier.search.sums.screening import Screen
from planifier.search.sums.walk import Walk, after_moves, cell_count
from planifier.shop.problem import Problem

_MOVES = 96  # tried on every chain in a step. The first changes nothing
_CHAINS = 16
_FEW_CELLS, _MANY_CELLS = 750, 4_000  # jobs x (machines + 5) at which the chains are doubled, and halved
# Haste is 1 from so many jobs x (machines - 1), where the chains do not settle in the time that a user waits.
# What speeds them up also biases them, so a smaller shop gets less.
_HASTY_CELLS = 1_500
_SCREENED = 0.4  # the haste from which moves are screened


class SharedWalk(Walk):
    def __init__(self, problem: Problem, run: Run, timing: type[Timing] = Chains, kept: int = 0) -> None:
        """A shop that does not flow freely brings its own `timing`.

        With `kept`, only the jobs in that many first positions can be late.
        """
        shop = problem.shop
        n, m, cost = shop.n, shop.m, timing.cost(shop)
        cells = cell_count(shop) * cost
        count = _CHAINS if cells < _MANY_CELLS else _CHAINS // 2
        if cells < _FEW_CELLS:  # numpy's calls cost more than the work in them
            count *= 2
        size = n * (m - 1) * (cost if shop.setups is None else 1)  # the screen cannot see a setup
        self._tight, self._kept = is_tight(shop), kept or n
        haste = 0 if problem.goal.is_count or self._tight else min(size / _HASTY_CELLS, 1)
        firsts = moves.firsts(n, _MOVES)
        self._chains = timing(shop, count, firsts)
        super().__init__(problem, run, count, self._chains.unit, haste)
        self.effort = effort(round(cost * (100 + 3 * (n + m))), round(cells * count * _MOVES))
        self._screen = Screen(shop.times, self._weights, self._mean_time) if haste >= _SCREENED else None
        self._moves = moves.steps(n, _MOVES, Screen.VARIANTS if self._screen else 1, haste, run.rng)
        self._pricing = Pricing(problem, self._chains.kind, self._mean_time, firsts, count, self._slack)
        self._ends = np.zeros((n, count), dtype=np.float32)  # as the last step found them

    def _moved(self, due: Scores, heat: float) -> tuple[Order, Ticks]:
        orders, drawn = self.orders, next(self._moves)
        tried = self._screen.choose(drawn, orders, self._ends, due) if self._screen else drawn.unvaried()
        tried, shifts = self._with_batches(tried)
        places = np.add(shifts.T, np.arange(len(orders))[:, None], order="C")
        ends = self._chains.ends(orders, places)
        ends[self._kept :] = 0
        self._ends[:] = ends[:, 0]

        gains = self._pricing.gains(ends, places, due, self._weights.take(orders), heat)
        gains[1:] += self._luck(tried)[1:]
        gains *= self._priorities[tried.high - tried.low, None]
        return after_moves(orders, shifts, self._choices(gains.T.copy(), tried)), ends[:, 0]

    def _luck(self, tried: moves.Moves) -> Scores:
        """What each (move, chain) may lose, in temperatures."""
        low, high, way = tried
        carried = np.where([way >= 0, way > 0], low, high)
        heats = self._job_heat.take(self.orders).take(carried, axis=0)
        return np.maximum(*heats) * self._run.rng.standard_exponential(heats.shape[1:], dtype=np.float32)

    def _with_batches(self, tried: moves.Moves) -> tuple[moves.Moves, Ticks]:
        """As `batches.carried`, where a job gains by its neighbours."""
        shop, rng = self._problem.shop, self._run.rng
        if shop.setups is not None:
            return batches.carried(tried, shop.families.take(self.orders), rng)
        if self._tight:
            return batches.carried(tried, batches.at_random(shop.n, rng), rng)
        return tried, moves.shifts(shop.n, tried)
