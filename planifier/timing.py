"""The flow-shop recurrence on whole ticks: the arithmetic under every method and schedule."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from planifier.instance import Order, Times

_BATCH_CELLS = 2_000_000  # bounds the memory of evaluating many orders


def heads(times: Times) -> Times:
    """The finish time of each operation when the rows run in the order given."""
    if times.shape[0] < times.shape[1]:  # the recurrence is symmetric, so loop over the shorter side
        return heads(times.T).T
    finish = np.empty(times.shape[::-1], dtype=np.int64)
    ready = np.zeros(len(times), dtype=np.int64)
    for i, (work, total) in enumerate(zip(times.T, times.T.cumsum(axis=1), strict=True)):
        # Finish = work so far + idle time so far, and idle time is a running maximum.
        ready = finish[i] = total + np.maximum.accumulate(ready - total + work)
    return finish.T


def tails(times: Times) -> Times:
    """The least time from the start of each operation to the end of the schedule."""
    return heads(times[::-1, ::-1])[::-1, ::-1]


def makespan(times: Times, order: Order) -> int:
    return int(heads(times[order])[-1, -1])


def completions(times: Times, orders: Order) -> Times:
    """When each position leaves the last machine, for many orders at once (one order per row)."""
    batch = max(1, _BATCH_CELLS // times.size)
    small = narrow(times)
    return np.vstack([_completions(small, orders[at : at + batch]) for at in range(0, len(orders), batch)])


def _completions(times: NDArray[Any], orders: Order) -> Times:
    n, m = times.shape
    # Operations on one anti-diagonal do not depend on each other, so each step fills a whole diagonal.
    by_position = times[orders.T].transpose(0, 2, 1)
    work = np.ascontiguousarray(by_position).reshape(n * m, -1)
    front = np.zeros((n + 1, len(orders)), dtype=work.dtype)  # row k + 1: position k's latest finish
    for diagonal in range(n + m - 1):
        low, high = max(0, diagonal - m + 1), min(n, diagonal + 1)
        cells = work[diagonal + low * (m - 1) : diagonal + (high - 1) * (m - 1) + 1 : max(m - 1, 1)]
        np.add(np.maximum(front[low:high], front[low + 1 : high + 1]), cells, out=front[low + 1 : high + 1])
    return front[1:].T.astype(np.int64)


def insertion_makespans(placed: Times, job: Times) -> Times:
    """The makespan with `job` at each position among the rows of `placed` (Taillard, 1990)."""
    edge = np.zeros((1, len(job)), dtype=np.int64)
    before, after = np.vstack([edge, heads(placed)]), np.vstack([tails(placed), edge])
    total = job.cumsum()
    finish = total + np.maximum.accumulate(before - total + job, axis=1)
    return (finish + after).max(axis=1)


def narrow(times: Times) -> NDArray[Any]:
    """The times as 32-bit integers where no finish time can overflow them."""
    longest_path = int(times.max()) * sum(times.shape)
    return times.astype(np.int32) if longest_path < 2**31 else times
