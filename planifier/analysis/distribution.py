"""How an objective's value is spread over the orders of an instance."""

from typing import NamedTuple

import numpy as np

from planifier.arrays import Floats, Times
from planifier.instance import Instance
from planifier.shop.all_orders import MAX_LISTED_JOBS, all_orders
from planifier.shop.problem import Problem

_SAMPLE_OPERATIONS = 10_000_000  # fewer orders on a large shop, so that a sample stays quick
_SAMPLE_SIZES = (200, 5_000)
_EXACT_TICKS = 2**53  # a weighted sum can pass this, and is then binned on a coarser grain


class Distribution(NamedTuple):
    """The distinct values, rising, and how many orders give each."""

    values: Floats
    counts: Times
    is_sample: bool
    scale: int
    best: tuple[int, ...] = ()  # an order with the least value

    @property
    def orders(self) -> int:
        return int(self.counts.sum())

    def beaten(self, value: float) -> float:
        """The percentage of orders that are worse, cut to one decimal so that it never overstates."""
        return 1000 * int(self.counts[self.values > value].sum()) // self.orders / 10

    def histogram(self, bins: int = 60) -> tuple[Floats, Times, float]:
        """Centres, counts and width of bins that each hold the same number of possible values."""
        scale = min(self.scale, _EXACT_TICKS / max(float(np.abs(self.values).max()), 1))
        ticks = np.rint(self.values * scale).astype(np.int64)
        offsets = ticks - ticks[0]
        grain = int(np.gcd.reduce(offsets)) or 1
        width = grain * (int(offsets[-1]) // grain // bins + 1)
        counts = np.bincount(offsets // width, weights=self.counts).astype(np.int64)
        centres = ticks[0] + width * np.arange(len(counts)) + (width - grain) / 2
        return centres / scale, counts, width / scale


def distribution(instance: Instance, seed: int = 0, objective: str = "makespan") -> Distribution:
    """Over every order up to 10 jobs, and over a random sample above that."""
    problem, is_sample = Problem(instance.shop, objective), instance.n > MAX_LISTED_JOBS
    if is_sample:
        size = int(np.clip(_SAMPLE_OPERATIONS // instance.ticks.size, *_SAMPLE_SIZES))
        orders = np.random.default_rng(seed).permuted(np.tile(np.arange(instance.n), (size, 1)), axis=1)
        ticks = problem.values(orders)
        best = orders[ticks.argmin()]
    else:
        blocks = list(all_orders(problem))
        ticks = np.concatenate([block.values[0] for block in blocks])
        least = min(blocks, key=lambda block: block.values[0].min())
        best = least.order(int(least.values[0].argmin()))
    if problem.kind is object:  # millions of Python's integers are too slow to sort
        values, counts = np.unique(problem.all_units(ticks), return_counts=True)
    else:
        ticks, counts = np.unique(ticks, return_counts=True)
        values = problem.all_units(ticks)
    return Distribution(values, counts, is_sample, problem.scale, tuple(best.tolist()))
