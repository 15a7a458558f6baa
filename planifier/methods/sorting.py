"""Methods that sort the jobs by one index. Every sort is stable: ties keep the order of arrival."""

from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Times
from planifier.search.best_so_far import Run


class Sorted(NamedTuple):
    """A step: the jobs' indices, in ticks, and the order that they give."""

    values: Times
    order: Order
    weights: Times | None = None  # Palmer: the factor of each machine
    signs: Times | None = None  # Gupta: the index is signs / values


def fifo(times: Times, run: Run) -> Order:
    """The order of the input."""
    order = np.arange(len(times))
    run.record(Sorted(times.sum(axis=1), order))
    return order


def spt(times: Times, run: Run) -> Order:
    """Shortest total time first."""
    totals = times.sum(axis=1)
    order = np.argsort(totals, kind="stable")
    run.record(Sorted(totals, order))
    return order


def lpt(times: Times, run: Run) -> Order:
    """Longest total time first."""
    totals = times.sum(axis=1)
    order = np.argsort(-totals, kind="stable")
    run.record(Sorted(totals, order))
    return order


def palmer(times: Times, run: Run) -> Order:
    """By falling slope: jobs that get longer towards the end of the route lead (Palmer, 1965)."""
    m = times.shape[1]
    weights = 2 * np.arange(1, m + 1) - m - 1
    slopes = times @ weights
    order = np.argsort(-slopes, kind="stable")
    run.record(Sorted(slopes, order, weights=weights))
    return order


def gupta(times: Times, run: Run) -> Order:
    """By falling e / (least sum of two neighbouring times); e = 1 if first < last, else -1 (Gupta, 1971)."""
    signs = np.where(times[:, 0] < times[:, -1], 1, -1)
    least = (times[:, :-1] + times[:, 1:]).min(axis=1) if times.shape[1] > 1 else times[:, 0]
    # The same order as the fraction gives, but exact, and defined for a sum of zero.
    order = np.lexsort((signs * least, -signs))
    run.record(Sorted(least, order, signs=signs))
    return order
