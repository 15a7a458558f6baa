"""What each move gains each chain. A job's cost rises a little before its due date, so that slack counts."""

import math
from itertools import pairwise

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.scanning import Scores, aligned
from planifier.shop.problem import Problem

_PART = 50  # positions that are priced together, for the moves that have begun by then
_CORNER = 0.4  # temperatures on either side of its due date in which a job pays half the price of time
_RAMP, _COUNT_HEAT = 8.0, 0.04  # for late jobs: temperatures in which one turns half late; a heat in jobs
_FULL_SLACK = 0.12  # the heat below which slack counts less


class Pricing:
    def __init__(
        self, problem: Problem, kind: np.dtype, mean_time: float, firsts: Order, chains: int, slack: float
    ) -> None:
        """`kind` and `firsts` are those of `Chains`. `slack` widens each corner by so many mean times."""
        self._goal, self._mean_time, self._slack, n = problem.goal, mean_time, slack, problem.shop.n
        # Fresh arrays of this size would cost more than the sums in them.
        room = (2, _PART * len(firsts) * chains)
        ticks, floats = aligned(room, kind), aligned(room, np.dtype(np.float32))
        self._parts = []
        for start, stop in pairwise(np.linspace(0, n, math.ceil(n / _PART) + 1).astype(int)):
            part = (stop - start, firsts.searchsorted(stop), chains)
            arrays = [each[: math.prod(part)].reshape(part) for each in (*ticks, *floats)]
            self._parts.append((np.s_[start:stop, : part[1]], arrays))

    def gains(self, ends: Ticks, places: Order, due: Scores, weights: Scores, heat: float) -> Scores:
        """Of each (move, chain) over the first move, in temperatures.

        `ends` and `places` are those of `Chains.ends`. `due` and `weights` are (position, chain).
        """
        goal, kind = self._goal, ends.dtype.type
        slack = self._slack * math.sqrt(min(heat / _FULL_SLACK, 1))
        half = self._mean_time * (_RAMP * heat if goal.is_count else _CORNER * heat + slack)
        top = np.iinfo(np.int16).max if kind is np.int16 else np.inf
        zero, width, top = np.array([0, min(2 * half + 1, top), top], dtype=kind)  # a cast would be slow
        begins = (due - half).clip(0, top).astype(kind)
        gains = np.zeros(ends.shape[1:], dtype=np.float32)
        for part, (over, spare, costs, moved_weights) in self._parts:
            moved = np.ascontiguousarray(places[part])
            np.subtract(ends[part], begins.take(moved, axis=0, out=over, mode="clip"), out=over)
            if goal.is_count:
                costs[:] = over.clip(zero, width, out=over)
            else:  # the sum of two corners, which 16 bits hold only without a sign
                over.clip(width, top, out=spare)
                over.clip(zero, top, out=over)
                over += spare
                costs[:] = over.view(np.uint16) if kind is np.int16 else over
            if goal.weighted:
                weights.take(moved, axis=0, out=moved_weights, mode="clip")
                sums = np.einsum("kmc,kmc->mc", costs, moved_weights)
            else:
                sums = np.einsum("kmc->mc", costs)
            gains[: len(sums)] += sums[0] - sums
        if goal.is_count:
            return gains / (float(width) * _COUNT_HEAT * math.sqrt(heat))
        return gains / (2 * heat * self._mean_time)
