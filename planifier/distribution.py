"""How the makespan is spread over the orders of an instance."""

from typing import NamedTuple

import numpy as np

from planifier.instance import Floats, Instance, Times
from planifier.listing import MAX_LISTED_JOBS, all_orders
from planifier.timing import completions

_SAMPLE_OPERATIONS = 10_000_000  # fewer orders on a large shop, so that a sample stays quick
_SAMPLE_SIZES = (200, 5_000)


class Distribution(NamedTuple):
    """The distinct makespans, rising, and how many orders give each."""

    makespans: Floats
    counts: Times
    is_sample: bool
    scale: int

    @property
    def orders(self) -> int:
        return int(self.counts.sum())

    def beaten(self, makespan: float) -> float:
        """The percentage of orders that take longer, cut to one decimal so that it never overstates."""
        return 1000 * int(self.counts[self.makespans > makespan].sum()) // self.orders / 10

    def histogram(self, bins: int = 60) -> tuple[Floats, Times, float]:
        """Centres, counts and width of bins that each hold the same number of possible values."""
        ticks = np.rint(self.makespans * self.scale).astype(np.int64)
        offsets = ticks - ticks[0]
        grain = int(np.gcd.reduce(offsets)) or 1
        width = grain * (int(offsets[-1]) // grain // bins + 1)
        counts = np.bincount(offsets // width, weights=self.counts).astype(np.int64)
        centres = ticks[0] + width * np.arange(len(counts)) + (width - grain) / 2
        return centres / self.scale, counts, width / self.scale


def distribution(instance: Instance, seed: int = 0) -> Distribution:
    """Over every order up to 10 jobs, and over a random sample above that."""
    is_sample = instance.n > MAX_LISTED_JOBS
    if is_sample:
        size = int(np.clip(_SAMPLE_OPERATIONS // instance.ticks.size, *_SAMPLE_SIZES))
        orders = np.random.default_rng(seed).permuted(np.tile(np.arange(instance.n), (size, 1)), axis=1)
        ticks = completions(instance.ticks, orders)[:, -1]
    else:
        ticks = np.concatenate([block.makespans for block in all_orders(instance.ticks)])
    values, counts = np.unique(ticks, return_counts=True)
    return Distribution(instance.units(values), counts, is_sample, instance.scale)
