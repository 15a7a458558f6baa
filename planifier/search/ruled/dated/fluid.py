"""What time is worth at each moment, if the shop were one machine that may interrupt its jobs.

That is a transport problem: each job's work is dealt out to stretches of time, and none holds more than its
length. The prices are its dual values, by Sinkhorn's (1967) method. Unlike a count of the late jobs behind,
they also know of the jobs that only just meet their dates, and of the waits for a release.
"""

from collections.abc import Generator

import numpy as np

from planifier.search.effort import effort
from planifier.search.scanning import Scores

_ROUNDS = 100
_SOFTEST, _HARDEST = 0.5, 0.015  # in the first round and the last, as a share of the highest price
_LEAST_EXPONENT = -30  # below this an exponential is as good as 0, and slow
_LONGEST_STEP = 2  # of a price, in softnesses


def prices(costs: Scores, sizes: Scores, length: float, least: float) -> Generator[int, None, Scores]:
    """Of a unit of time in each stretch, and at least `least`. `costs` is (stretch, job).

    The last stretch holds whatever the others do not.
    """
    rates, found = costs / sizes, np.zeros(len(costs), dtype=np.float32)
    for share in np.geomspace(_SOFTEST, _HARDEST, _ROUNDS).tolist():
        softness = share * (found.max() + least)
        exponents = (rates + found[:, None]) * (-1 / softness)
        exponents -= exponents.max(axis=0)
        parts = np.exp(np.maximum(exponents, _LEAST_EXPONENT, out=exponents), out=exponents)
        loads = np.einsum("tj,j->t", parts, sizes / parts.sum(axis=0))
        found += softness * np.log(loads / length).clip(-_LONGEST_STEP, _LONGEST_STEP)
        found -= found[-1]
        np.maximum(found, 0, out=found)
        yield effort(calls=30, passed=30 * rates.nbytes)
    return found + least
