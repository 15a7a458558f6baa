"""How a sequence should begin where jobs differ in size.

The busiest machine waits for the first job, and again for each job that is too large for the queue before it.
Every late job pays for all of that wait. It takes a long ramp of ever larger jobs to avoid it, which single
moves hardly find and the makespan's beam does.
"""

from collections.abc import Generator

import numpy as np

from planifier.arrays import Order
from planifier.search.best_so_far import Run
from planifier.search.effort import limited
from planifier.search.makespan.beam import beams
from planifier.shop.bounds import taillard_bound
from planifier.shop.free_flow import makespan
from planifier.shop.model import Shop

_POOL = 0.7  # the share of the jobs, most urgent first, that may be in the ramp
_LENGTH = 0.3  # of the ramp, as a share of the jobs
_EFFORT_PER_JOB, _MOST_EFFORT = 500_000, 200_000_000


def matters(shop: Shop) -> bool:
    return shop.release is None and bool(shop.times.sum(axis=0).argmax())


def ramp_first(shop: Shop, run: Run) -> Generator[int, None, Order]:
    """A ramp, and then the other jobs by when they are due at the busiest machine."""
    busiest = shop.times.sum(axis=0).argmax()
    order = (shop.due - shop.times[:, busiest + 1 :].sum(axis=1)).argsort(kind="stable")
    times = shop.times[order[: round(_POOL * shop.n)]]
    inner, places = Run(int(run.rng.integers(2**32))), np.arange(len(times))
    inner.offer(places, makespan(times, places))
    inner.raise_bound(taillard_bound(times))
    for spent in limited(beams(times, inner), min(_EFFORT_PER_JOB * shop.n, _MOST_EFFORT)):
        yield spent
        if inner.proven:
            break
    ramp = inner.order[: int(_LENGTH * shop.n)]
    return np.append(order[ramp], np.delete(order, ramp))
