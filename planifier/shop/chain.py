"""Operations that follow each other: a job's along its route, or those of one copy in a plan."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Order, Ticks, Times
from planifier.shop.model import Shop

_FEW_FRONTS = 100  # below this, one slow numpy call over all machines beats a quick call for each


def in_turn(
    shop: Shop,
    machines: Order,
    jobs: Order,
    leads: Ticks,
    before: Ticks,
    work: Ticks,
    visits: NDArray[np.bool_] | None = None,
) -> Ticks:
    """The starts of operations that follow each other down the rows: a job's, or those of one copy.

    `before` is how long the rows above take. A start less that is a lead: when the first row would have
    begun, had nothing waited since. `leads` comes with the least that each operation allows, and is used up.
    """
    while True:
        if shop.no_wait:
            leads[:] = leads.max(axis=0)
        elif leads[0].size < _FEW_FRONTS:
            np.maximum.accumulate(leads, out=leads)
        else:
            for previous, lead in pairwise(leads):
                np.maximum(previous, lead, out=lead)
        starts = leads + before
        if shop.stops is None:
            return starts
        places, resumed = shop.stops.clashes(machines, jobs, starts, work)
        if visits is not None:
            real = visits[places]
            places, resumed = tuple(axis[real] for axis in places), resumed[real]
        if not len(resumed):
            return starts
        leads[places] = resumed - before[places]


def earliest_starts(
    shop: Shop, jobs: Order, ready: Ticks, work: Ticks, visits: NDArray[np.bool_] | None = None
) -> Ticks:
    """Take each job through machines that are ready at these times. `visits` tries other skips."""
    if visits is None and shop.skips:
        visits = shop.goes.take(jobs, axis=1)
    like, machines = shop.copy_times is None, np.arange(shop.m)
    before = shop.before.take(jobs, axis=1) if like else work.cumsum(axis=0, dtype=work.dtype) - work
    leads = (ready if visits is None else ready * visits) - before
    arrivals = first_arrivals(shop).take(jobs)
    if not shop.hours:
        np.maximum(leads[0], arrivals, out=leads[0])
        return in_turn(shop, machines, jobs, leads, before, work, visits)
    for at, opening in shop.hours.stretches:
        own = opening.own(arrivals) if opening else arrivals
        leads[at.start] = np.maximum(leads[at.start], own - before[at.start])
        leads[at] = in_turn(
            shop,
            machines[at],
            jobs,
            leads[at],
            before[at],
            work[at],
            visits if visits is None else visits[at],
        )
        own = leads[at.stop - 1] + work[at.stop - 1]
        arrivals = np.maximum(arrivals, opening.end(own) if opening else own)
    return leads


def first_arrivals(shop: Shop) -> Times:
    return np.zeros(shop.n, dtype=np.int64) if shop.release is None else shop.release


def in_shop_time(shop: Shop, jobs: Order, finish: Ticks) -> Ticks:
    """What takes no time does not wait for its machine to open."""
    if not shop.hours:
        return finish
    return np.maximum.accumulate(np.maximum(shop.hours.end(finish), first_arrivals(shop).take(jobs)))


def departures(shop: Shop, starts: Ticks, work: Ticks, finish: Ticks) -> Ticks:
    """For each machine but the last, when the job starts on the next."""
    if not shop.hours:
        return starts[1:]
    begun = np.where(work > 0, shop.hours.start(starts), finish)
    return shop.hours.own(np.roll(begun, -1, axis=0))[:-1]
