"""A bound on the makespan that counts what keeps a machine from working: its hours, stops and setups."""

import numpy as np

from planifier.arrays import Times
from planifier.shop import running
from planifier.shop.model import Shop

_ROUNDS = 20  # of pushing the ends past further stops; each round's result is a bound already


def busy_bound(shop: Shop) -> int:
    """Taillard's machine bound. A setup may be done during a stop, so only the longer of the two counts."""
    free = running.free_times(shop, running.start(shop)).astype(np.int64)
    visits, released = shop.visits.T, np.zeros(shop.n, np.int64) if shop.release is None else shop.release
    if not shop.skips:
        released = np.maximum(free[0], released)
    reached = np.where(visits, released + shop.before, shop.horizon)
    heads = np.maximum(free, reached.min(axis=1, keepdims=True))
    heads = shop.hours.own(heads) if shop.hours else heads
    ends = worked = heads - (-shop.times.sum(axis=0) // shop.capacity)[:, None]
    if shop.stops:
        stopped = shop.stops.ahead(heads, shop.horizon)
        for _ in range(_ROUNDS):
            ends = worked + stopped - shop.stops.ahead(ends, shop.horizon)
    ends = np.maximum(ends, worked + (_least_setups(shop) * (shop.capacity == 1))[:, None])
    ends = shop.hours.end(ends) if shop.hours else ends
    tails = np.where(visits, shop.totals - shop.before - shop.work, shop.horizon).min(axis=1)
    return int((ends[:, 0] + tails).max(initial=0, where=visits.any(axis=1)))


def _least_setups(shop: Shop) -> Times:
    """For each table: every family but the first is entered from another, and each later job from any."""
    if shop.setups is None or shop.skips:
        return np.zeros(1, dtype=np.int64)
    families, counts = np.unique(shop.families, return_counts=True)
    tables = shop.setups[:, families][:, :, families]
    entries = np.where(np.eye(len(families), dtype=bool), tables.max(), tables).min(axis=1)
    return entries.sum(axis=1) - entries.max(axis=1) + ((counts - 1) * tables.min(axis=1)).sum(axis=1)
