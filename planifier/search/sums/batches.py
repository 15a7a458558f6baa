"""Moving batches: neighbours that belong together. One by one, they could move only at a setup or a wait."""

import numpy as np
from numpy.random import Generator

from planifier.arrays import Order, Ticks
from planifier.search.sums import moves
from planifier.shop.model import Shop

_BATCH, _SETUPS = 4, 0.08  # they matter from so many jobs a family, and mean times a setup
_SHARE = 0.5  # of the moves
_WHOLE = 0.9  # the chance that an end of such a move lies between two batches
_TWO = 0.2  # the share of them that carry two batches
_CUTS = 0.3  # the chance that a random batch begins at a position


def matter(shop: Shop) -> bool:
    """Whether the shop has setups between a few families that are worth saving."""
    heavy = shop.setups is not None and shop.setups.mean() >= _SETUPS * shop.times.mean()
    return bool(heavy) and _BATCH * len(np.unique(shop.families)) <= shop.n


def at_random(n: int, rng: Generator) -> Order:
    """Families for one chain, each a few neighbours. Cutting where jobs fit worst does no better."""
    return (rng.random((n, 1)) < _CUTS).cumsum(axis=0)


def carried(tried: moves.Moves, families: Order, rng: Generator) -> tuple[moves.Moves, Ticks]:
    """Turn some moves into a batch's, between about the same ends. Gives all moves, and `moves.shifts`.

    `families` is (position, chain). Each move fits the batches of one chain, and the others are like it.
    """
    n, count = len(families), len(tried.low)
    cuts_from, cuts_before = _nearest_cuts(families)
    chain = rng.integers(families.shape[1], size=count)
    chances = np.array([_WHOLE, _WHOLE, 0.5, _TWO, _SHARE])[:, None]
    whole_low, whole_high, forward, two, chosen = rng.random((len(chances), count)) < chances

    def across_a_batch(cuts: Order) -> Order:
        return np.where(forward, cuts_from[np.minimum(cuts + 1, n), chain], cuts_before[cuts, chain])

    start = np.where(whole_low, cuts_from[tried.low, chain], tried.low)
    stop = np.where(whole_high, cuts_from[tried.high + 1, chain], tried.high + 1)
    middle = across_a_batch(np.where(forward, start, stop))
    middle = np.where(two, across_a_batch(middle), middle)
    chosen &= (start < middle) & (middle < stop)
    chosen[0] = False
    shifts = moves.shifts(n, tried)
    shifts[chosen] = _exchanges(n, start[chosen, None], middle[chosen, None], stop[chosen, None])
    low, high = np.where(chosen, [start, stop - 1], [tried.low, tried.high])
    return moves.Moves(low, high, tried.way), shifts


def _nearest_cuts(families: Order) -> tuple[Order, Order]:
    """For each position and the end: the first start of a batch from there on, and the last before it."""
    n, positions = len(families), np.arange(len(families) + 1)[:, None]
    is_cut = np.ones((n + 1, families.shape[1]), dtype=bool)
    is_cut[1:-1] = families[1:] != families[:-1]
    up_to = np.maximum.accumulate(positions * is_cut)
    from_on = np.minimum.accumulate(np.where(is_cut, positions, n)[::-1])[::-1]
    return from_on, np.vstack([up_to[0], up_to[:-1]])


def _exchanges(n: int, start: Order, middle: Order, stop: Order) -> Order:
    """The shifts by which the jobs from `start` to `middle` change places with those from there to `stop`."""
    positions = np.arange(n)
    inside = (start <= positions) & (positions < stop)
    return np.where(positions < start + stop - middle, middle - start, middle - stop) * inside
