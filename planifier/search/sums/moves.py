"""The random shifts and swaps that the chains try together, in the order of where they begin."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from planifier.arrays import Floats, Order, Ticks
from planifier.search.scanning import Scores

_DRAWS = 32  # steps whose moves are drawn together
_SWAPS = 0.45  # the share of moves that exchange two jobs; the others shift one
_LEAN = 1.25  # above 1, more moves begin near the front, where idle time costs most
_REACH = 0.7  # below 1, more moves are long
# Half the shifts take a job later. In haste fewer do at the front, where most moves cost nothing and would
# let each job drift to its due date, and more at the end.
_LATER_IN_HASTE = np.array([-0.35, 0.2])
_JITTER = 4  # positions by which a variant's ends may differ from those of its move
_ASIDE = (3, 11)  # positions by which a variant in a cluster may lie aside, at the front and at the end
_LONGER = 0.5  # the share by which it may be longer or shorter


class Moves(NamedTuple):
    """A step's moves, of which the first stands for changing nothing. The ends may have a row per variant."""

    low: Order
    high: Order
    way: Order  # 1 if the job at `low` goes to `high`, -1 if that at `high` goes to `low`, 0 if both do

    def unvaried(self) -> "Moves":
        return Moves(self.low[0], self.high[0], self.way)


def firsts(n: int, count: int) -> Order:
    """The earliest position that each of a step's moves may change."""
    return (_edges(n, count)[:-1].astype(np.intp) - _JITTER).clip(0)


def steps(n: int, count: int, variants: int, haste: float, rng: Generator) -> Iterator[Moves]:
    """For each step, the ends of each (variant, move), and each move's way. `haste` is 0 to 1."""
    while True:
        low, high, way = _drawn(n, count, haste, _REACH, rng)
        jitter = rng.integers(-_JITTER, _JITTER + 1, (2, _DRAWS, variants, count))
        jitter[:, :, 0] = 0
        lows, highs = low + jitter[0], high + jitter[1]
        valid = (lows >= 0) & (lows < highs) & (highs < n)
        yield from map(Moves, np.where(valid, lows, low), np.where(valid, highs, high), way[:, 0])


def clusters(n: int, count: int, variants: int, rng: Generator, usual: float = math.inf) -> Iterator[Moves]:
    """As `steps` in full haste, but the variants lie further apart and keep about their move's length.

    At least half the moves are shorter than `usual` positions.
    """
    reach = max(-math.log2(math.log(usual, n)), _REACH)  # so that n ** 0.5 ** reach is `usual`
    while True:
        low, high, way = _drawn(n, count, 1, reach, rng)
        aside, longer = 2 * rng.random((2, _DRAWS, variants, count), dtype=np.float32) - 1
        aside *= np.interp(low, [0, n], _ASIDE).astype(np.float32)
        lengths = (high - low).astype(np.float32) * (1 + _LONGER * longer) + 0.5
        lows = np.abs(low + 0.5 + aside).astype(np.intp).clip(0, n - 2)
        highs = lows + lengths.astype(np.intp)
        highs = np.minimum(highs, 2 * n - 1 - highs)  # both ends are mirrored back into the sequence
        yield from map(Moves, lows, np.maximum(highs, lows + 1), way[:, 0])


def _drawn(n: int, count: int, haste: float, reach: float, rng: Generator) -> Moves:
    """As (step, 1, move)."""
    edges = _edges(n, count)
    where, far, swapping, direction = rng.random((4, _DRAWS, 1, count))
    low = (edges[:-1] + where * np.diff(edges)).astype(np.intp).clip(0, n - 2)
    high = (low + (n - low) ** far**reach).astype(np.intp).clip(1, n - 1)
    later = direction < np.interp(low, [0, n], 0.5 + haste * _LATER_IN_HASTE)
    return Moves(low, high, np.select([swapping < _SWAPS, later], [0, 1], -1))


def movers(moves: Moves, n: int) -> Order:
    """The positions of the job that goes earlier, and of the one that goes later. A shift lacks one: n."""
    low, high, way = moves
    return np.array([np.where(way > 0, n, high), np.where(way < 0, n, low)])


def shifts(n: int, moves: Moves) -> Ticks:
    """How far away the job that lands at each (move, position) was."""
    low, high, way = moves
    from_on, rows = _from_on(n), np.arange(len(low))
    away = from_on.take(low, axis=0) - from_on.take(high, axis=0)
    away *= way.astype(np.int16)[:, None]
    away[rows, low] = np.where(way > 0, 1, high - low)
    away[rows, high] = np.where(way < 0, -1, low - high)
    away[0] = 0
    return away


def apart(moves: Moves) -> Scores:
    """A 1 for each pair of moves that do not overlap, along the last axis. The first overlaps all."""
    after = moves.low.astype(np.int16)[..., None] > moves.high.astype(np.int16)[..., None, :]
    pairs = (after | after.mT).astype(np.float32)
    pairs[..., 0, :] = pairs[..., 0] = 0
    return pairs


@lru_cache(maxsize=1)
def _from_on(n: int) -> Ticks:
    return np.triu(np.ones((n, n), dtype=np.int16))


def _edges(n: int, count: int) -> Floats:
    """Each move begins about between two neighbours of these."""
    return (n - 1) * np.append(0, np.linspace(0, 1, count)) ** _LEAN
