"""Choosing the nodes that a beam keeps."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Order


def least(values: NDArray[Any], count: int) -> Order:
    """Where the `count` least values are. Unlike `argpartition`, it breaks ties alike on every processor."""
    if len(values) <= count:
        return np.arange(len(values))
    last = np.partition(values, count - 1)[count - 1]
    places = np.flatnonzero(values <= last)
    if (spare := len(places) - count) > 0:
        places = np.delete(places, np.flatnonzero(values[places] == last)[-spare:])
    return places
