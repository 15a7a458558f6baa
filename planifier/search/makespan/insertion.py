"""NEH's insertions into one sequence.

After job x goes between a b and c d, the heads of x c d and the tails of x b a are stale. One sweep over a
table with a row per machine renews both:

    column    0    1  2  3    split   .  .  .
    job       H    x  c  d    T       x  b  a       (the right half has its machines reversed)

H is a stand-in whose times are the differences of b's heads, so it finishes on each machine just when b
does. T does the same for c's tails, but takes a whole `longest_path` more on its first machine. That puts it
behind everything to its left, so the halves cannot touch, and the delay is subtracted afterwards.
"""

from collections.abc import Iterator

import numpy as np

from planifier.arrays import Order, Ticks, Times
from planifier.shop.model import longest_path


def insertions(times: Times, jobs: Order) -> Iterator[tuple[Times, int, list[int]]]:
    """Put each job at the first position of lowest makespan.

    Yields the makespan at each position, the position taken, and the order so far (the same list).
    Heads and tails (Taillard, 1990) price every position at once. An insertion leaves the heads before it
    and the tails after it as they are, so only the others are worked out again.
    """
    n, m = times.shape
    longest = longest_path(times)
    kind = np.int32 if 4 * longest < 2**31 else np.int64  # a sweep's values stay within 3 x longest
    work = times.T.astype(kind)
    done = work.cumsum(axis=0, dtype=kind)
    before = done - work
    placed = np.zeros((m, n), dtype=kind)
    # Column k: the heads of the first k jobs, and the tails of the last k with the machines reversed.
    heads, tails = np.zeros((2, m, n + 1), dtype=kind)
    order: list[int] = []
    for k, job in enumerate(jobs.tolist()):
        paths = heads[:, : k + 1] - before[:, job, None]
        np.maximum.accumulate(paths, axis=0, out=paths)
        paths += done[:, job, None]
        paths += tails[::-1, k::-1]
        makespans = paths.max(axis=0)
        at = int(makespans.argmin())
        order.insert(at, job)
        yield makespans, at, order
        placed[:, at + 1 : k + 1] = placed[:, at:k]
        placed[:, at] = work[:, job]
        split = k - at + 2
        both = np.empty((m, k + 4), dtype=kind)
        both[:, 0], both[:, split] = heads[:, at], tails[:, k - at] + longest
        stand_ins = both[:, : split + 1 : split]
        stand_ins[1:] -= stand_ins[:-1]
        both[:, 1:split], both[:, split + 1 :] = placed[:, at : k + 1], placed[::-1, at::-1]
        finish = _finish(both)
        heads[:, at + 1 : k + 2] = finish[:, 1:split]
        np.subtract(finish[:, split + 1 :], finish[0, split - 1] + longest, out=tails[:, k - at + 1 : k + 2])


def _finish(work: Ticks) -> Ticks:
    """The same as `free_flow.heads`, in the type given and with only two numpy calls a row."""
    if work.shape[0] > work.shape[1]:
        return _finish(work.T).T
    total = work.cumsum(axis=1, dtype=work.dtype)
    idle = work - total
    idle[0] = 0
    idle[1:] += total[:-1]
    above = idle[0]
    for row in idle[1:]:
        above = np.maximum.accumulate(np.add(row, above, row), out=row)
    return np.add(idle, total, idle)
