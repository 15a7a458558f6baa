"""What each move gains each chain. A job's cost rises a little before its due date, so that slack counts."""

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.scanning import Scores, aligned
from planifier.shop.problem import Problem

_PART = 50  # positions that are priced together, for the moves that have begun by then
_CORNER = 0.4  # temperatures on either side of its due date in which a job pays half the price of time
_RAMP, _COUNT_HEAT = 8.0, 0.04  # for late jobs: temperatures in which one turns half late; a heat in jobs
_FULL_SLACK = 0.12  # the heat below which slack counts less


def half_corner(heat: float, slack: float) -> float:
    """In mean times. `slack` widens it, though less in the cold."""
    return _CORNER * heat + slack * math.sqrt(min(heat / _FULL_SLACK, 1))


class Corners(NamedTuple):
    """Where each job's cost begins to rise. The limits have the times' own type, as a cast would be slow."""

    begins: Ticks
    zero: Any
    width: Any
    top: Any

    @staticmethod
    def of(due: Scores, half: float, kind: np.dtype) -> "Corners":
        top = np.iinfo(np.int16).max if kind == np.int16 else np.inf
        zero, width, top = np.array([0, min(2 * half + 1, top), top], dtype=kind)
        return Corners((due - half).clip(0, top).astype(kind), zero, width, top)

    def doubled(self, over: Ticks, spare: Ticks | None = None) -> Ticks:
        """Twice the cost of ending so long after `begins`, plus a constant. Overwrites `over`."""
        spare = over.clip(self.width, self.top, out=spare)
        over.clip(self.zero, self.top, out=over)
        over += spare
        return over.view(np.uint16) if over.dtype == np.int16 else over  # 16 bits hold it only without a sign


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
        goal = self._goal
        half = _RAMP * heat if goal.is_count else half_corner(heat, self._slack)
        corners = Corners.of(due, self._mean_time * half, ends.dtype)
        gains = np.zeros(ends.shape[1:], dtype=np.float32)
        for part, (over, spare, costs, moved_weights) in self._parts:
            moved = np.ascontiguousarray(places[part])
            np.subtract(ends[part], corners.begins.take(moved, axis=0, out=over, mode="clip"), out=over)
            if goal.is_count:
                costs[:] = over.clip(corners.zero, corners.width, out=over)
            else:
                costs[:] = corners.doubled(over, spare)
            if goal.weighted:
                weights.take(moved, axis=0, out=moved_weights, mode="clip")
                sums = np.einsum("kmc,kmc->mc", costs, moved_weights)
            else:
                sums = np.einsum("kmc->mc", costs)
            gains[: len(sums)] += sums[0] - sums
        if goal.is_count:
            return gains / (float(corners.width) * _COUNT_HEAT * math.sqrt(heat))
        return gains / (2 * heat * self._mean_time)
