"""Later due dates for hot chains. A hot sequence idles, and would give up jobs that a cold one can save."""

import math

import numpy as np

from planifier.search.scanning import Scores
from planifier.search.sums.heat import is_tight, sizes
from planifier.shop.problem import Problem

_MORE_IN_HASTE = 2.2  # times the usual amount, on top of it
_EARLY = 0.75  # the share that the earliest date gets more, and the latest less
_SMALL = 0.5  # the power of its size by which a job gets less
_FOR_A_COUNT = 1.7  # the factor of every job where late jobs are counted, as one tick costs a whole job


def by_chain(n: int, chains: int, haste: float) -> Scores:
    """In temperatures. Each gets another amount, so that they differ in which jobs they give up."""
    most = math.sqrt(n) * (1 + _MORE_IN_HASTE * haste)
    return np.linspace(0, most, chains, endpoint=False, dtype=np.float32)


def by_job(problem: Problem, due: Scores) -> Scores:
    """A factor of about 1. Early dates get most, so that the busiest machine is fed before they are met."""
    if problem.goal.is_count:
        return np.full_like(due, _FOR_A_COUNT)
    if is_tight(problem.shop):
        return np.ones_like(due)
    later_by = np.sign(due[:, None] - due).mean(axis=1)
    return (1 - _EARLY * later_by) / sizes(problem.shop) ** _SMALL
