"""Fast paths for a shop whose only rule is releases, if any. Tests hold each equal to `running.step`.

There an operation starts when the one above it and the one to its left have ended, and nothing else matters.
"""

import numpy as np

from planifier.arrays import Order, Ticks, Times

_BATCH_CELLS = 2_000_000  # bounds the memory of evaluating many orders


def place(work: Ticks, fronts: Ticks, jobs: Order, arrival: Ticks | None) -> Ticks:
    """As `running.place`. `work` has a row per machine."""
    for free, times in zip(fronts, work, strict=True):
        if arrival is not None:
            np.maximum(free, arrival, out=free)
        free += times.take(jobs)
        arrival = free
    return fronts


def heads(times: Times, release: Times | None = None) -> Times:
    """The finish time of each operation when the rows run in the order given."""
    if release is None and times.shape[0] < times.shape[1]:  # it is symmetric, so loop over the shorter side
        return heads(times.T).T
    finish = np.empty(times.shape[::-1], dtype=np.int64)
    ready = np.zeros(len(times), dtype=np.int64) if release is None else release
    for i, (work, total) in enumerate(zip(times.T, times.T.cumsum(axis=1), strict=True)):
        # Finish = work so far + idle time so far, and idle time is a running maximum.
        ready = finish[i] = total + np.maximum.accumulate(ready - total + work)
    return finish.T


def tails(times: Times, delivery: Times | None = None) -> Times:
    """The least time from the start of each operation to the end of the schedule, or of its deliveries."""
    return heads(times[::-1, ::-1], None if delivery is None else delivery[::-1])[::-1, ::-1]


def makespan(times: Times, order: Order) -> int:
    return int(heads(times[order])[-1, -1])


def completions(times: Times, orders: Order, release: Times | None = None) -> Times:
    """When each position leaves the last machine, for many orders at once (one order per row)."""
    batch = max(1, _BATCH_CELLS // times.size)
    small = narrow(times, 0 if release is None else int(release.max()))
    parts = (orders[at : at + batch] for at in range(0, len(orders), batch))
    return np.vstack([_completions(small, part, release) for part in parts])


def _completions(times: Ticks, orders: Order, release: Times | None) -> Times:
    n, m = orders.shape[1], times.shape[1]
    # Operations on one anti-diagonal do not depend on each other, so each step fills a whole diagonal.
    by_position = times[orders.T].transpose(0, 2, 1)
    work = np.ascontiguousarray(by_position).reshape(n * m, -1)
    front = np.zeros((n + 1, len(orders)), dtype=work.dtype)  # row k + 1: position k's latest finish
    if release is not None:
        front[1:] = release[orders.T]
    for diagonal in range(n + m - 1):
        low = max(0, diagonal - m + 1)
        high = min(n, diagonal + 1)
        cells = work[diagonal + low * (m - 1) : diagonal + (high - 1) * (m - 1) + 1 : max(m - 1, 1)]
        np.add(np.maximum(front[low:high], front[low + 1 : high + 1]), cells, out=front[low + 1 : high + 1])
    return front[1:].T.astype(np.int64)


def insertion_makespans(placed: Times, job: Times) -> Times:
    """The makespan with `job` at each position among the rows of `placed` (Taillard, 1990)."""
    edge = np.zeros((1, len(job)), dtype=np.int64)
    before = np.vstack([edge, heads(placed)])
    after = np.vstack([tails(placed), edge])
    total = job.cumsum()
    finish = total + np.maximum.accumulate(before - total + job, axis=1)
    return (finish + after).max(axis=1)


def insertion_ends(times: Times, order: Order, job: int, release: Times | None) -> Times:
    """As `running.insertion_ends`. Only the jobs behind the new one are worked out again."""
    count, m = len(order), times.shape[1]
    ready = np.zeros(len(times), dtype=np.int64) if release is None else release
    work = narrow(times, int(ready.max()))
    before = np.zeros((count + 1, m), dtype=np.int64)
    before[1:] = heads(times[order], ready[order])
    total = times[job].cumsum()
    inserted = total + np.maximum.accumulate(np.maximum(before, ready[job]) - total + times[job], axis=1)
    ends = np.empty((count + 1, count + 1), dtype=work.dtype)
    ends[:-1], ends[-1] = before[1:, -1:], inserted[:, -1]

    # At step d, machine i runs job d - i of the order, for each position up to that job's at once.
    # A position joins one step before its first job, with the new job's finish. Until then it holds junk.
    steps = count + m - 1
    machines = np.arange(m)
    skewed = np.zeros((steps + 1, m, 1), dtype=work.dtype)
    skewed[np.arange(count)[:, None] + machines, machines, 0] = work[order]
    joining = np.zeros((steps + 1, m), dtype=work.dtype)
    joining[np.arange(count + 1)[:, None] + machines, machines] = inserted
    width = count + 2 * m  # spare columns on both sides take the joins that fall outside
    old, new = np.zeros((2, m + 1, width), dtype=work.dtype)  # row 0 holds the release
    for step in range(steps):
        first = width + m + step
        old.ravel()[first : first + m * (width - 1) : width - 1] = joining[step]
        live = slice(m, m + min(step + 1, count))
        if release is not None and step < count:
            old[0] = release[order[step]]
        finish = np.maximum(old[1:, live], old[:-1, live], out=new[1:, live])
        finish += skewed[step]
        done = step - m + 1
        if done >= 0:
            ends[done, : done + 1] = finish[-1, : done + 1]
        old, new = new, old
    return ends.astype(np.int64)


def narrow(times: Times, latest_start: int = 0) -> Ticks:
    """The times as 32-bit integers where no finish time can overflow them."""
    longest_path = latest_start + int(times.max()) * sum(times.shape)
    return times.astype(np.int32) if longest_path < 2**31 else times
