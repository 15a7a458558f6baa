"""The random shifts and swaps that the chains try together, in the order of where they begin."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from planifier.arrays import Floats, Order, Ticks
from planifier.search.scanning import Scores

_DRAWS = 32  # steps whose moves are drawn together
_SWAPS = 0.35  # the share of moves that exchange two jobs; the others shift one
_LEAN = 1.5  # above 1, more moves begin near the front, where idle time costs most
_REACH = 0.6  # below 1, more moves are long


def firsts(n: int, count: int) -> Order:
    """The earliest position that each of a step's moves may change."""
    return _edges(n, count)[:-1].astype(np.intp)


def steps(n: int, count: int, rng: Generator) -> Iterator[tuple[Ticks, Scores]]:
    """For each step, how far away the job that lands at each (move, position) was.

    With it comes a 1 for each pair of moves that do not overlap. The first move changes nothing.
    """
    edges = _edges(n, count)
    from_on = np.triu(np.ones((n, n), dtype=np.int16))
    draws, moves = np.ogrid[:_DRAWS, :count]
    while True:
        where, far, kind = rng.random((3, _DRAWS, count))
        low = (edges[:-1] + where * np.diff(edges)).astype(np.int16).clip(0, n - 2)
        high = (low + (n - low) ** far**_REACH).astype(np.int16).clip(1, n - 1)
        way = np.select([kind < _SWAPS, kind < (1 + _SWAPS) / 2], [0, 1], -1).astype(np.int16)
        shifts = from_on.take(low, axis=0) - from_on.take(high, axis=0)
        shifts *= way[..., None]
        shifts[draws, moves, low] = np.where(way > 0, 1, high - low)
        shifts[draws, moves, high] = np.where(way < 0, -1, low - high)
        shifts[:, 0], high[:, 0] = 0, n
        after = low[:, :, None] > high[:, None]
        yield from zip(shifts, (after | after.mT).astype(np.float32), strict=True)


def _edges(n: int, count: int) -> Floats:
    """Each move begins between two neighbours of these."""
    return (n - 1) * np.append(0, np.linspace(0, 1, count)) ** _LEAN
