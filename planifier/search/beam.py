"""Beam search from both ends of the sequence (Libralesso, Focke, Secardin and Jost, 2022)."""

import numpy as np

from planifier.instance import Order, Times
from planifier.run import Run
from planifier.timing import insertion_makespans, makespan


def search(times: Times, run: Run) -> Order:
    """NEH, then ever wider beams, until a proof or the end of the run."""
    jobs = np.argsort(-times.sum(axis=1), kind="stable")
    run.offer(jobs, makespan(times, jobs))
    order = jobs[:1]
    for job in jobs[1:]:
        if run.over():
            break
        order = np.insert(order, insertion_makespans(times[order], times[job]).argmin(), job)
    order = np.concatenate([order, jobs[len(order) :]])
    run.offer(order, makespan(times, order))
    width = 4
    while not run.proven and not run.over():
        _beam(times, width, run)
        width = min(4 * width, 5_000_000 // times.size)
    return run.order


def _beam(times: Times, width: int, run: Run) -> None:
    n, m = times.shape
    work = np.stack([times.T, times.T[::-1]], axis=1)
    ends, rest = np.zeros((m, 2, 1), dtype=np.int64), work.sum(axis=2, keepdims=True)
    orders, placed = np.arange(n)[None], np.zeros(1, dtype=np.intp)
    floor = run.makespan
    for level in range(n):
        if run.over():
            return
        rows = np.arange(len(orders))
        free = orders[rows[:, None], placed[:, None] + np.arange(n - level)]
        after = rest + ends[::-1, ::-1]
        finish, bounds = np.zeros((2, 2, *free.shape), dtype=np.int64)
        for i in range(m):
            np.maximum(finish, ends[i, :, :, None], out=finish)
            np.maximum(bounds, finish + after[i, :, :, None], out=bounds)
            finish += work[i][:, free]
        alive = (bounds < run.makespan).sum(axis=2)
        sides = (alive[1] < alive[0]).astype(np.intp)
        values = bounds[sides, rows].ravel()
        kept = np.flatnonzero(values < run.makespan)
        kept = kept[values[kept].argsort(kind="stable")]
        if len(kept) > width:
            floor, kept = min(floor, int(values[kept[width]])), kept[:width]
        if not len(kept):
            break
        parent, at = np.divmod(kept, n - level)
        job, side, rows = free[parent, at], sides[parent], np.arange(len(kept))
        ends, rest = ends[:, :, parent], rest[:, :, parent] - work[:, :, job]
        ready = np.zeros(len(kept), dtype=np.int64)
        for i in range(m):
            ready = ends[i, side, rows] = np.maximum(ready, ends[i, side, rows]) + work[i, side, job]
        orders, placed = orders[parent], placed[parent]
        target = placed + side * (n - level - 1)
        orders[rows, placed + at] = orders[rows, target]
        orders[rows, target] = job
        placed += 1 - side
    else:
        run.offer(orders[0], makespan(times, orders[0]))
    run.raise_bound(min(floor, run.makespan))
