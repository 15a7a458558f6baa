"""Choosing the nodes that a beam keeps, and finding the way back from them."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Order, Ticks

_LONG, _STRIDE = 5_000, 13  # a prime, so that the sample does not keep to a few columns of a table


def least(values: NDArray[Any], count: int) -> Order:
    """Where the `count` least values are. Unlike `argpartition`, it breaks ties alike on every processor."""
    if len(values) <= count:
        return np.arange(len(values))
    last = _nth(values, count - 1)
    places = np.flatnonzero(values <= last)
    spare = len(places) - count
    if spare > 0:
        places = np.delete(places, np.flatnonzero(values[places] == last)[-spare:])
    return places


def _nth(values: NDArray[Any], n: int) -> Any:
    """`sorted(values)[n]`. Comparing is far quicker than partitioning, so a sample first brackets it."""
    if len(values) > _LONG:
        sample, at = np.sort(values[::_STRIDE]), n // _STRIDE
        margin = 3 * math.isqrt(at) + 3
        above = values >= sample[max(at - margin, 0)]
        near = values.compress(above & (values <= sample[min(at + margin, len(sample) - 1)]))
        within = n - len(values) + int(np.count_nonzero(above))
        if 0 <= within < len(near):
            values, n = near, within
    return np.partition(values, n)[n]


def traced(trail: list[tuple[Ticks, Ticks]], places: Order) -> Order:
    """The jobs that these nodes of the last level have placed. A level has each node's parent and job."""
    columns = []
    for parents, chosen in reversed(trail):
        columns.append(chosen[places])
        places = parents[places]
    return np.array(columns[::-1], dtype=np.intp).T
