"""Jobs that are pinned to the front. The others are a shop of its own, which starts behind them."""

from dataclasses import replace

import numpy as np

from planifier.arrays import Order
from planifier.shop import running
from planifier.shop.model import Ahead, Shop
from planifier.shop.stops import Stops


def behind(shop: Shop, first: Order) -> tuple[Shop, Order]:
    """The shop of the other jobs, and which jobs those are. At least one must be left."""
    rest = np.delete(np.arange(shop.n), first)
    if not len(first):
        return shop, rest
    front = running.start(shop)
    ends = np.array([running.step(shop, front, job).finish[-1, 0] for job in first[:, None]], dtype=np.int64)
    others = replace(
        shop,
        times=shop.times[rest],
        due=shop.due[rest],
        weights=shop.weights[rest],
        families=shop.families[rest],
        arrival=None if shop.arrival is None else shop.arrival[rest],
        release=shop.released(rest),
        stops=shop.stops and Stops(shop.stops.spans, shop.times[rest]),
        copy_times=None if shop.copy_times is None else shop.copy_times[..., rest],
        turns=None if shop.turns is None else shop.turns[rest],
        ahead=Ahead(shop, first, ends, front),
    )
    return others, rest
