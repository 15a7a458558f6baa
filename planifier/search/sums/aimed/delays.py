"""How a move's delay travels from its low end to its high end, without timing the jobs between.

The job that goes earlier is timed where it lands. The delay that it leaves on a machine shrinks by that
machine's idle time, and passes to the next machine as far as it exceeds the least wait there. Then the job
that goes later is timed. A shift counts as a swap with the empty job, which is at position n.
"""

from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.sums.moves import Moves, movers

_NO_LIMIT = 2**14  # a wait that leaves room in 16 bits for a delay


class Delays(NamedTuple):
    """As (variant, move, chain)."""

    ends: Ticks  # of both `movers`
    between: Ticks  # of the jobs between them
    shared: Ticks  # behind the move: the sum of each machine's delay times its share
    overrun: Ticks  # behind the move: the most by which a machine's delay exceeds its slack
    unlike: Ticks  # the sum of the differences between the two jobs' times


def passed(moves: Moves) -> tuple[Order, Order]:
    """Where the jobs between the movers begin and stop."""
    return moves.low + (moves.way >= 0), moves.high + (moves.way > 0)


def delays(moves: Moves, times: Ticks, releases: Ticks, fronts: Ticks, shares: Ticks, slack: Ticks) -> Delays:
    """The arrays are (machine, position, chain), with n + 1 positions."""
    carried, (first, stop), after = movers(moves, times.shape[1] - 1), passed(moves), moves.high + 1
    worked = _worked(times)
    idle, latest = fronts - worked, fronts + slack
    waits, windows = _least_waits(times, releases, fronts, first, stop)
    ends, work, spare = np.zeros((3, *carried.shape, times.shape[2]), dtype=times.dtype)
    (early, late), (one, other) = ends, spare  # fresh arrays would cost more than the sums in them
    shared, unlike, delay = np.zeros((3, *one.shape), dtype=times.dtype)
    overrun = np.full_like(one, -times.max())

    def at(rows: Ticks, places: Order, out: Ticks = one) -> Ticks:
        return rows.take(places, 0, out, "clip")

    at(releases, carried, ends)
    for i, front in enumerate(fronts):
        at(times[i], carried, work)
        np.subtract(work[0], work[1], out=one)
        unlike += np.abs(one, out=one)

        np.maximum(early, at(front, moves.low), out=early)
        early += work[0]

        at(waits[i], windows, spare)
        delay -= np.minimum(one, other, out=one)
        np.subtract(early, at(worked[i], first), out=other)
        other -= at(idle[i], stop)
        np.maximum(delay, other, out=delay)

        np.add(at(front, stop), delay, out=one)
        np.maximum(late, one, out=late)
        late += work[1]

        shared += np.multiply(at(shares[i], after), late, out=one)
        np.subtract(late, at(latest[i], after), out=one)
        np.maximum(overrun, one, out=overrun)
    shared -= at(np.einsum("ikc,ikc->kc", shares, fronts), after)  # both sums wrap around alike
    return Delays(ends, delay, shared, overrun, unlike)


def _worked(times: Ticks) -> Ticks:
    """Each machine's work before each position."""
    worked = np.zeros_like(times)
    by_fours = worked[:, 1:].view(np.uint64)  # four chains at once, as no sum overflows its 16 bits
    np.cumsum(times[:, :-1].view(np.uint64), axis=1, out=by_fours)
    return worked


def _least_waits(
    times: Ticks, releases: Ticks, fronts: Ticks, first: Order, stop: Order
) -> tuple[Ticks, Order]:
    """Each machine's least wait in every window of 1, 2, 4... jobs, and the two that cover each range."""
    m, n, chains = times[:, :-1].shape
    levels = np.log2((stop - first).clip(1)).astype(np.intp)
    empty = levels.max() + 1  # the level of a range without jobs
    waits = np.full((m, empty + 1, n, chains), _NO_LIMIT, dtype=times.dtype)
    waits[:, 0] = fronts[:, 1:] - times[:, :-1]
    waits[0, 0] -= releases[:-1]
    waits[1:, 0] -= fronts[:-1, 1:]
    for level in range(1, empty):
        below, half = waits[:, level - 1], 2 ** (level - 1)
        np.minimum(below[:, :-half], below[:, half:], out=waits[:, level, :-half])
    windows = levels * n + np.array([first, stop - (1 << levels)])
    return waits.reshape(m, -1, chains), np.where(first < stop, windows, empty * n)
