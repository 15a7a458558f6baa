"""What many moves would cost each chain, for a small part of the work of timing them."""

from itertools import count

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.scanning import Scores, scan
from planifier.search.sums.aimed.delays import delays, passed
from planifier.search.sums.aimed.paths import Paths
from planifier.search.sums.moves import Moves, movers
from planifier.search.sums.pricing import Corners

_TIE = 0.15  # mean times, as in `Paths.prices`
_RISE = 0.6  # mean times on either side of its due date over which a job's slope rises to its weight
_REPRICE = 2  # steps for which prices and slack are kept
# Prices promise gains that another path then denies, and the worst overrun of any slack is too careful.
_CAUTION = 0.4  # the share of the second
_UNLIKE = 0.18  # the cost of a unit of difference between two jobs' times, for what both miss
_LONGEST_DELAY = 8  # times the longest operation. One beyond may wrap around, and waste a trial


class Estimates:
    def __init__(self, times: Ticks, releases: Ticks, chains: int, mean_time: float) -> None:
        """`times` is (machine, job), with the empty job last."""
        m, n = len(times), times.shape[1] - 1
        self._times, self._releases, self._mean_time = times, releases, mean_time
        self._paths, self._steps = Paths(n, m, chains), count()
        # A cut's price is dealt out to the machines in so many whole parts, so that 16 bits hold the sums.
        self._parts = int(np.clip(2**15 // (_LONGEST_DELAY * int(times.max())), 1, 64))

    def costs(
        self, moves: Moves, jobs: Order, due: Scores, weights: Scores, corners: Corners
    ) -> tuple[Scores, Ticks]:
        """Of each (variant, move, chain); and the chains' own ends. The arrays are (position, chain)."""
        times, releases = self._times.take(jobs, axis=1), self._releases.take(jobs)
        fronts = self._paths.fronts(times[:, :-1], releases[:-1])
        ends = np.concatenate([fronts[-1, 1:], fronts[-1, :1]])  # the empty job's is 0
        if next(self._steps) % _REPRICE == 0:
            self._reprice(times[:, :-1], fronts, due[:-1], weights[:-1])

        carried, (first, stop) = movers(moves, len(jobs) - 1), passed(moves)
        found = delays(moves, times, releases, fronts, self._shares, self._slack)
        own = corners.doubled(found.ends - corners.begins.take(carried, axis=0)).astype(np.float32)
        own -= corners.doubled(ends - corners.begins).astype(np.float32).take(carried, axis=0)
        own *= (weights / 2).take(carried, axis=0)
        costs = own[0] + own[1] + found.unlike * np.float32(_UNLIKE / len(times))
        costs += found.between * (self._prices.take(first, axis=0) - self._prices.take(stop, axis=0))
        behind = found.shared * np.float32((1 - _CAUTION) / self._parts)
        behind += found.overrun * np.float32(_CAUTION)
        costs += behind * self._prices.take(moves.high + 1, axis=0)
        return costs, ends[:-1]

    def _reprice(self, times: Ticks, fronts: Ticks, due: Scores, weights: Scores) -> None:
        """For each cut: what a delay on all machines costs, each machine's parts of that, and its slack."""
        ends = fronts[-1, 1:]
        slopes = weights * ((ends - due) / (2 * _RISE * self._mean_time) + 0.5).clip(0, 1)
        prices = self._paths.prices(slopes, _TIE * self._mean_time)
        scan(np.add, prices)  # running sums are rounded, so that no part is lost
        self._prices = prices[-1]
        self._shares = np.rint(prices * (self._parts / (self._prices + 1e-6))).astype(times.dtype)
        self._shares[1:] -= self._shares[:-1].copy()
        deadlines = np.maximum(due.clip(0, ends.max()).astype(times.dtype), ends)
        self._slack = self._paths.latest(times, deadlines) - fronts
