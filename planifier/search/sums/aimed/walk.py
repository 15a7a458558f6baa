"""One step: each chain estimates many moves, times the most promising, and takes those that pass."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Order, Ticks
from planifier.search.best_so_far import Run
from planifier.search.effort import effort
from planifier.search.scanning import Scores
from planifier.search.sums import moves
from planifier.search.sums.aimed.estimates import Estimates
from planifier.search.sums.aimed.rounding import in_16_bits
from planifier.search.sums.aimed.trials import Trials
from planifier.search.sums.pricing import Corners, half_corner
from planifier.search.sums.walk import Walk, after_moves, cell_count
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_CHAINS = 16
_MANY_CELLS = 7_000  # jobs x (machines + 5) from which half the chains, with twice the moves, get further
_MOVES, _VARIANTS = 76, 28  # estimated in a step. Only variants compete, or the moves that do least would win
_TRIED = 25  # of the best variants, by each chain
_HOPE = 0.8  # the share of its luck that a move may count on to be tried
_USUAL_MOVE, _SHORT_MOVE = 0.25, 5  # the share of a job's window; and the least, in positions


class AimedWalk(Walk):
    """For tardiness, weighted or not, and maximum lateness, in a shop that flows freely."""

    stride = 2

    def __init__(self, problem: Problem, run: Run) -> None:
        n, m = problem.shop.n, problem.shop.m
        unit, times, releases = in_16_bits(problem.shop)
        more = 1 if cell_count(problem.shop) < _MANY_CELLS else 2
        chains, self._tried = _CHAINS // more, _TRIED * more
        super().__init__(problem, run, chains, unit, haste=1)
        self.effort = effort(calls=600 + 4 * n + 30 * m, passed=4_000 * n * m)
        self._estimates = Estimates(times, releases, chains, self._mean_time)
        self._trials = Trials(times, releases, chains, chains * (1 + self._tried))
        self._moves = moves.clusters(n, _MOVES * more, _VARIANTS, run.rng, _usual_move(problem.shop))

    def _moved(self, due: Scores, heat: float) -> tuple[Order, Ticks]:
        n, temperature = len(self.orders), heat * self._mean_time
        jobs, due = _and_empty(self.orders, n), _and_empty(due)
        weights = _and_empty(self._weights.take(self.orders))
        corners = Corners.of(due, self._mean_time * half_corner(heat, self._slack), np.dtype(np.int16))
        drawn = next(self._moves)
        costs, ends = self._estimates.costs(drawn, jobs, due, weights, corners)
        tried, luck = self._promising(drawn, costs, temperature)

        lanes, shifts, gains = self._timed(tried, jobs, weights, corners)
        gains = (gains / temperature + luck) * self._priorities.take(tried.high - tried.low)
        taken = lanes.take(self._choices(gains, tried, np.arange(len(gains)) * gains.shape[1]))
        return after_moves(self.orders, shifts, taken), ends

    def _promising(self, drawn: moves.Moves, costs: Scores, temperature: float) -> tuple[moves.Moves, Scores]:
        """As (chain, move), and what each may lose, in temperatures. Each chain's first changes nothing."""
        least, (variants, count, chains) = costs.min(axis=0), costs.shape
        numbers = np.arange(variants, dtype=np.uint8)[:, None, None]
        best = ((costs == least) * numbers).max(axis=0)  # several times quicker than `argmin`
        chosen = best * np.intp(count) + np.arange(count)[:, None]
        low, high = drawn.low.take(chosen), drawn.high.take(chosen)
        carried = moves.movers(moves.Moves(low, high, drawn.way[:, None]), len(self.orders))
        heats = _and_empty(self._job_heat.take(self.orders)).take(carried * chains + np.arange(chains))
        luck = np.maximum(*heats) * self._run.rng.standard_exponential(low.shape, dtype=np.float32)

        hope, priorities = _HOPE * luck - least / temperature, self._priorities.take(high - low)
        hope = np.where(hope > 0, hope * priorities, hope / priorities)
        kept = (-hope).argpartition(self._tried, axis=0)[self._tried :: -1].T  # the first is overwritten
        at = kept * chains + np.arange(chains)[:, None]
        tried = moves.Moves(low.take(at), high.take(at), drawn.way.take(kept))
        tried.low[:, 0] = tried.high[:, 0] = 0
        return tried, luck.take(at)

    def _timed(
        self, tried: moves.Moves, jobs: Order, weights: Scores, corners: Corners
    ) -> tuple[Order, Ticks, Scores]:
        """The lane of each (chain, move), the shifts of each lane, and each move's gain."""
        chains, count = tried.low.shape
        firsts = np.where(tried.high > 0, tried.low, -1)  # each chain's own lane comes first
        rising = firsts.astype(np.int16).argsort(axis=None, kind="stable")
        in_lanes = moves.Moves(*(each.take(rising) for each in tried))
        shifts = moves.shifts(len(self.orders), in_lanes)
        shifts[:chains] = 0
        gains = self._trials.gains(shifts, in_lanes.low, rising // count, jobs, weights, corners)
        lanes = np.empty_like(tried.low)
        lanes.put(rising, np.arange(lanes.size))
        return lanes, shifts, gains.take(lanes)


def _usual_move(shop: Shop) -> float:
    """In positions. A job that is due soon after its release can seldom go far."""
    if shop.release is None:
        return math.inf
    span = max(shop.release.max(), shop.times.sum(axis=0).max())
    window = shop.n * np.median(shop.due - shop.release) / span
    return max(_USUAL_MOVE * window, _SHORT_MOVE)


def _and_empty(rows: NDArray[Any], value: int = 0) -> NDArray[Any]:
    """With a row for the empty job."""
    return np.concatenate([rows, np.full_like(rows[:1], value)])
