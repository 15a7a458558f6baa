"""A lower bound from pairs of machines, for shops where no single machine decides the makespan."""

import numpy as np

from planifier.instance import Order, Times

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
    a, b, delay = work[first], work[second], before[second] - done[first]
    orders = np.lexsort((np.where(a < b, a + delay, -b - delay), a >= b))
    a, b, delay = (np.take_along_axis(each, orders, axis=1) for each in (a, b, delay))
    spans = (a.cumsum(axis=1) + delay + b[:, ::-1].cumsum(axis=1)[:, ::-1]).max(axis=1)
    bounds = before.min(axis=1)[first] + spans + after.min(axis=1)[second]
    return int(bounds.max()), orders[bounds.argmax()]
