"""The sequences that breed. They are kept apart, or the best one's offspring would soon be all there is."""

from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.scanning import Scores
from planifier.search.sums.heat import sizes
from planifier.shop.problem import Problem
from planifier.shop.running import completions


class Pool(NamedTuple):
    """A row for each sequence. Two are alike if the same jobs are about as late, whatever the others do."""

    orders: Order
    values: Ticks
    marks: Scores  # by job: the root of its tardiness times its size

    @staticmethod
    def of(problem: Problem, orders: Order) -> "Pool":
        shop, ends = problem.shop, completions(problem.shop, orders)
        by_job = np.empty(orders.shape, dtype=np.float32)
        np.put_along_axis(by_job, orders, ends, axis=1)
        if problem.goal.needs_due:
            by_job -= shop.due.astype(np.float32)
        return Pool(orders, problem.total(orders, ends), np.sqrt(by_job.clip(0) * sizes(shop)))

    def joined(self, other: "Pool") -> "Pool":
        orders, marks = np.vstack([self.orders, other.orders]), np.vstack([self.marks, other.marks])
        return Pool(orders, np.append(self.values, other.values), marks)

    def distances(self, other: "Pool") -> Scores:
        """As (own sequence, other's sequence)."""
        return np.abs(self.marks[:, None] - other.marks).sum(axis=2)

    def fittest(self, size: int, radius: float) -> "Pool":
        """In order of value: the best, then the best beyond `radius` from those before it, and so on.

        Once none is that far, the farthest is taken.
        """
        ranking = self.values.argsort(kind="stable")
        distances = self.distances(self)[ranking][:, ranking]
        nearest, kept = np.full(len(ranking), np.inf), []
        for _ in range(size):
            beyond = nearest > radius
            kept.append(beyond.argmax() if beyond.any() else nearest.argmax())
            np.minimum(nearest, distances[kept[-1]], out=nearest)
            nearest[kept[-1]] = -1
        rows = ranking[np.sort(kept)]
        return Pool(self.orders[rows], self.values[rows], self.marks[rows])
