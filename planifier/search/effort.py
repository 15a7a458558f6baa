"""What the searches have in common: a measure of work that is not the clock, and narrow integers."""

from collections.abc import Iterator
from typing import Any

import numpy as np

# A search reports to its `Run`, and pauses every few milliseconds by yielding the effort just spent.
Search = Iterator[int]

_CALL_NANOSECONDS = 500
_BYTES_PER_NANOSECOND = 25


def effort(calls: int, passed: int) -> int:
    """About the nanoseconds that so many numpy calls take to pass over so many bytes.

    Time is shared out by this estimate, so that a run takes the same steps on a slow or busy machine.
    """
    return _CALL_NANOSECONDS * calls + passed // _BYTES_PER_NANOSECOND


def smallest_type(largest: int) -> type[np.integer[Any]]:
    """A type that holds 0 to `largest`. Half the bytes make numpy about twice as fast."""
    return np.uint16 if largest < 2**16 else np.int32 if largest < 2**31 else np.int64
