"""Which copy of a machine a job takes in a sequence."""

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Order, Ticks, Times
from planifier.shop.chain import earliest_starts, first_arrivals, in_shop_time
from planifier.shop.fronts import Fronts
from planifier.shop.model import CANNOT, NEVER, Shop


def on_unlike_copies(
    shop: Shop, fronts: Fronts, jobs: Order, ready: Ticks, copy_ready: Ticks, work: Ticks
) -> tuple[Ticks, Order]:
    """The starts, and the copies where the jobs end soonest. `ready` and `work` become those copies' own.

    A choice hangs on those before it. So all are made at once, and again until none changes: few rounds do.
    """
    assert shop.copy_times is not None
    pools, times = shop.layout.pools, shop.copy_times.take(jobs, axis=2)
    arrivals = first_arrivals(shop).take(jobs)[None].repeat(shop.m, axis=0)

    def choice() -> Order:
        own = shop.hours.own(arrivals) if shop.hours else arrivals
        return _soonest_done(shop, fronts, jobs, np.maximum(copy_ready, own[pools, None]), times)

    copies = choice()
    while True:
        taken = np.arange(len(pools))[:, None], copies, np.arange(len(jobs))
        ready[pools], work[pools] = copy_ready[taken], times[taken]
        starts = earliest_starts(shop, jobs, ready, work)
        arrivals[1:] = in_shop_time(shop, jobs, starts + work)[:-1]
        better = choice()
        if (better == copies).all():
            return starts, copies
        copies = better


def _soonest_done(shop: Shop, fronts: Fronts, jobs: Order, starts: Ticks, times: Times) -> Order:
    while shop.stops:
        places, resumed = shop.stops.clashes(shop.layout.pools, jobs, starts, times)
        if not len(resumed):
            break
        starts[places] = resumed
    ends = np.where(times == CANNOT, NEVER, starts + times)
    return longest_free(shop, fronts, ends == ends.min(axis=1, keepdims=True))


def longest_free(shop: Shop, fronts: Fronts, fit: NDArray[np.bool_]) -> Order:
    """Of the copies that are equally fit, the one that has been free longest, and then the first."""
    free = shop.layout.by_copy(fronts[shop.layout.copy_free])
    return np.where(fit, free, shop.horizon + 1).argmin(axis=1)


def take_copies(shop: Shop, fronts: Fronts, jobs: Order, copies: Order) -> None:
    """The pools' own rows come with the finishes, and leave with their first copy to be free."""
    layout = shop.layout
    taken = np.arange(len(copies))[:, None], copies, np.arange(len(jobs))
    news = [(layout.copy_free, fronts[layout.pools])]
    if shop.setups is not None:
        news.append((layout.copy_last, shop.setup_rows.take(jobs)))
    for rows, new in news:
        by_copy = layout.by_copy(fronts[rows])
        if shop.skips:
            new = np.where(shop.goes[layout.pools[:, None], jobs], new, by_copy[taken])
        by_copy[taken] = new
    fronts[layout.pools] = layout.by_copy(fronts[layout.copy_free]).min(axis=1)
