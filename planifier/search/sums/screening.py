"""Choosing, among the variants of each move, the one that most chains may take.

Most long moves fail: they make a job late, or put it where only one like the job that left would fit.
Both show in the jobs that a move carries, at a small part of the cost of timing it.
"""

import numpy as np

from planifier.arrays import Order, Times
from planifier.search.scanning import Scores
from planifier.search.sums.moves import Moves, movers

_UNLIKE = 0.7  # the cost of a unit of difference between two jobs' times, beside one of tardiness
_TOLERANCE = 0.15  # mean times of cost at which a chain's vote counts a quarter


class Screen:
    """A shift counts as a swap with a job that has no times and no weight."""

    VARIANTS = 5  # of each move

    def __init__(self, times: Times, weights: Scores, mean_time: float) -> None:
        n, m = times.shape
        work = np.pad(times / times.mean(), ((0, 1), (0, 0))).astype(np.float32)
        self._unlike = np.zeros((n + 1, n + 1), dtype=np.float32)
        for column in work.T * (_UNLIKE / _TOLERANCE / m):
            self._unlike += np.abs(column[:, None] - column)
        self._weights = np.append(weights, np.float32(0)) / (_TOLERANCE * mean_time)

    def choose(self, variants: Moves, orders: Order, ends: Scores, due: Scores) -> Moves:
        """`orders`, `ends` and `due` are (position, chain). Rough ends will do."""
        low, high, way = variants
        n = len(orders)
        jobs = np.vstack([orders, np.full_like(orders[0], n)])
        carried = movers(variants, n)[::-1]  # the one that goes later first
        dates = due.take(carried, axis=0, mode="clip")
        between = np.maximum(ends.take(high, axis=0), dates)
        between -= np.maximum(ends.take(low, axis=0), dates, out=dates)
        between *= self._weights.take(jobs).take(carried, axis=0)
        pairs = (jobs * (n + 1)).take(carried[0], axis=0) + jobs.take(carried[1], axis=0)
        costs = between[0] - between[1] + self._unlike.take(pairs)
        votes = 1 / (1 + np.maximum(costs, 0, out=costs))
        best = np.einsum("vmc,vmc->vm", votes, votes).argmax(axis=0)
        columns = np.arange(len(best))
        return Moves(low[best, columns], high[best, columns], way)
