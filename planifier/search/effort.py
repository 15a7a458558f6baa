"""What the searches have in common: a measure of work that is not the clock, and narrow integers."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planifier.instance import Times

Ticks = NDArray[Any]  # whole ticks in the type that `smallest_type` chose

# A search reports to its `Run`, and pauses every few milliseconds by yielding the effort just spent.
Search = Iterator[int]


def effort(calls: int, passed: int) -> int:
    """About the nanoseconds that so many numpy calls take to pass over so many bytes.

    Time is shared out by this estimate, so that a run takes the same steps on a slow or busy machine.
    """
    return 500 * calls + passed // 25


def smallest_type(largest: int) -> type[np.integer[Any]]:
    """A type that holds 0 to `largest`. Half the bytes make numpy about twice as fast."""
    return np.uint16 if largest < 2**16 else np.int32 if largest < 2**31 else np.int64


def longest_path(times: Times) -> int:
    """No makespan is above this: each operation on a path is its first of that job or of that machine."""
    return int(times.max(axis=1).sum() + times.max(axis=0).sum())
