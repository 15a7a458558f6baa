"""Lower bounds from pairs of machines, for shops where no single machine decides the makespan."""

import numpy as np

from planifier.arrays import Order, Ticks, Times
from planifier.search.makespan.tree import Nodes, Tree

_BUSIEST = 10  # machines to pair up, besides the first and the last


def pair_bound(times: Times) -> tuple[int, Order]:
    """The best bound over pairs of machines, and the order that meets it for that pair.

    If the machines between the two could run any number of jobs at once, they would only delay each job,
    and Johnson's rule on the times plus that delay would be optimal. On two machines the bound is exact.
    """
    m = times.shape[1]
    machines = np.unique([0, m - 1, *np.argsort(-times.sum(axis=0), kind="stable")[:_BUSIEST]])
    first, second = machines[np.array(np.triu_indices(len(machines), 1))]
    work = times.T
    done = work.cumsum(axis=0)
    before, after = done - work, done[-1] - done
    a, b = work[first], work[second]
    delay = before[second] - done[first]
    orders = np.lexsort((np.where(a < b, a + delay, -b - delay), a >= b))
    a, b, delay = (np.take_along_axis(each, orders, axis=1) for each in (a, b, delay))
    spans = (a.cumsum(axis=1) + delay + b[:, ::-1].cumsum(axis=1)[:, ::-1]).max(axis=1)
    bounds = before.min(axis=1)[first] + spans + after.min(axis=1)[second]
    return int(bounds.max()), orders[bounds.argmax()]


def long_job_bounds(tree: Tree, nodes: Nodes) -> Ticks:
    """Each node's bound from the paths that cross from one machine to a later one along one unplaced job.

    Every other unplaced job adds its time on the first machine or on the second, so at least the smaller.
    """
    kind = np.int32 if tree.work.itemsize == 2 else np.int64
    work = tree.work[0].take(nodes.jobs, axis=1).astype(kind)
    first, second = np.triu_indices(tree.m)
    done = work.cumsum(axis=0, dtype=kind)
    least = np.minimum(work[first], work[second])
    crossing = done[second] - done[first] + work[first] - least
    bounds = nodes.state[0, first].astype(kind) + nodes.state[1, ::-1][second]
    longest = np.zeros_like(bounds)
    for job, free in enumerate(nodes.free.T.astype(kind)):
        bounds += least[:, job, None] * free
        np.maximum(longest, crossing[:, job, None] * free, out=longest)
    return (bounds + longest).max(axis=0)
