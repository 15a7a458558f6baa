"""What the searches have in common: a measure of work that is not the clock, and narrow integers."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from planifier.search.best_so_far import Run

# A search reports to its `Run`, and pauses every few milliseconds by yielding the effort just spent.
Search = Iterator[int]

_CALL_NANOSECONDS = 500
_BYTES_PER_NANOSECOND = 25
_TURN = 3_000_000  # effort: long enough for a search to keep its arrays in the cache


def effort(calls: int, passed: int) -> int:
    """About the nanoseconds that so many numpy calls take to pass over so many bytes.

    Time is shared out by this estimate, so that a run takes the same steps on a slow or busy machine.
    """
    return _CALL_NANOSECONDS * calls + passed // _BYTES_PER_NANOSECOND


def take_turn(search: Search, run: Run) -> int:
    """Let a search work for a few milliseconds, and give the effort that it spent."""
    spent = 0
    while spent < _TURN and not run.proven and not run.over():
        spent += next(search, _TURN)
    return spent


def smallest_type(largest: int) -> type[np.integer[Any]]:
    """A type that holds 0 to `largest`. Half the bytes make numpy about twice as fast."""
    return np.uint16 if largest < 2**16 else np.int32 if largest < 2**31 else np.int64
