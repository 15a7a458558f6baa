"""What a partial sequence leaves behind for the jobs after it: its front.

Fronts are the columns of one array, so that a search can take, repeat and join thousands of them without
knowing what the rows mean. A rule that is not in force has no rows.

    free        when each machine is free; of a pool (a machine with copies), its first copy to be
    copy_free   when each copy of each pool is free; pools are padded to one size with copies that never are
    starts      for each limited buffer, when the last jobs started on the machine behind it, as a ring
    placed      how many jobs there are, which turns the rings
    last        the last job's family, as the start of its row in the table of setups; 0 before any job.
                Where jobs skip, each machine has a last job, and a row, of its own
    copy_last   the same for each copy of each pool
"""

from itertools import accumulate, pairwise

import numpy as np

from planifier.arrays import Ticks, Times

Fronts = Ticks  # (row, front)


class Layout:
    """Which rows hold what."""

    def __init__(self, m: int, copies: Times | None, buffers: Times | None, lasts: int) -> None:
        copies = np.ones(m, dtype=np.int64) if copies is None else copies
        buffers = np.full(m - 1, -1) if buffers is None else buffers
        self.pools = np.flatnonzero(copies > 1)
        self.absent = np.arange(copies.max()) >= copies[self.pools, None]  # (pool, copy)
        self.unbuffered = np.flatnonzero(buffers == 0)
        self.buffered = np.flatnonzero(buffers > 0)
        self.places = buffers[self.buffered, None]
        pooled, rings = self.absent.size, int(self.places.sum())
        sizes = m, pooled, rings, min(rings, 1), lasts, pooled if lasts else 0
        parts = [slice(*ends) for ends in pairwise(accumulate(sizes, initial=0))]
        self.free, self.copy_free, self.starts, self.placed, self.last, self.copy_last = parts
        self.rings = self.starts.start + self.places.cumsum(axis=0) - self.places  # the first row of each
        self.rows = sum(sizes)

    def by_copy(self, rows: Fronts) -> Ticks:
        """A view of `copy_free` or `copy_last` as (pool, copy, front)."""
        return rows.reshape(*self.absent.shape, rows.shape[1])
