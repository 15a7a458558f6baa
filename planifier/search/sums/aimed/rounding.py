"""A shop's times in 16 bits, which numpy works on twice as fast. Rounded ones only steer."""

import numpy as np

from planifier.arrays import Ticks
from planifier.shop.model import Shop

_FINE = 8  # units in the median job's mean time


def is_fine(shop: Shop) -> bool:
    """Not where a few jobs are so long, or released so late, that the others would be rounded away."""
    unit = _least_unit(shop)
    survive = unit <= _exact_unit(shop) or np.median(shop.totals) >= _FINE * shop.m * unit
    return bool(survive and shop.times.any())


def in_16_bits(shop: Shop) -> tuple[float, Ticks, Ticks]:
    """The ticks in a unit; and in it the times, as (machine, job), and the releases. An empty job is last."""
    unit = max(_exact_unit(shop), _least_unit(shop))
    # Sequences keep close to the order of due dates, so the errors are made to cancel along it.
    by_date, times = shop.due.argsort(kind="stable"), np.zeros((shop.m, shop.n + 1), dtype=np.int16)
    times[:, by_date] = np.diff(np.rint(shop.times[by_date].T.cumsum(axis=1) / unit), prepend=0)
    return unit, times, np.rint(np.append(_releases(shop), 0) / unit).astype(np.int16)


def _releases(shop: Shop) -> Ticks:
    return np.zeros_like(shop.due) if shop.release is None else shop.release


def _exact_unit(shop: Shop) -> int:
    return int(np.gcd.reduce(np.append(shop.times, _releases(shop)))) or 1


def _least_unit(shop: Shop) -> float:
    longest_path = int(_releases(shop).max() + shop.times.max(axis=1).sum() + shop.times.max(axis=0).sum())
    return longest_path / (2**15 - 1 - shop.n - shop.m)  # each operation on it may be rounded up
