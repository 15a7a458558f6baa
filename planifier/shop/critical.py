"""Slack and the critical path. They exist where a schedule is the longest path through a fixed network.

That holds with releases, setups and buffers. A stop, a choice of copy or a ban on waiting can make a longer
operation move others by a jump, or even forward.
"""

import numpy as np

from planifier.arrays import Order, Times
from planifier.shop.free_flow import tails
from planifier.shop.model import Shop
from planifier.shop.timeline import Timeline


def has_network(shop: Shop) -> bool:
    return shop.rules <= {"release", "setups", "buffers"}


def slack(shop: Shop, order: Order, line: Timeline) -> Times:
    """As (position, machine): how much longer each operation could take without raising the makespan."""
    times, makespan = shop.times[order], line.finish.max()
    if shop.flows_freely:
        return makespan - line.start - tails(times)
    n, setups = len(order), line.setup_end - line.setup_start
    gaps = np.flatnonzero(shop.buffers >= 0) if shop.buffers is not None else np.arange(0)
    places = gaps if shop.buffers is None else shop.buffers[gaps]
    onward = times[:, ::-1].cumsum(axis=1)[:, ::-1]
    # The longest paths to the end: from the finish of an operation, and from the start of its setup.
    from_finish, from_setup = np.zeros((2, n + 1, shop.m), dtype=np.int64)
    for k in range(n - 1, -1, -1):
        least = times[k] + from_setup[k + 1]
        freed = from_setup[np.minimum(k + places + 1, n), gaps]  # a start frees the machine before it
        least[gaps + 1] = np.maximum(least[gaps + 1], freed)
        from_start = onward[k] + np.maximum.accumulate((least - onward[k])[::-1])[::-1]
        from_finish[k] = np.maximum(np.append(from_start[1:], 0), from_setup[k + 1])
        from_setup[k] = setups[k] + from_start
    return makespan - line.finish - from_finish[:-1]


def path(shop: Shop, line: Timeline) -> list[tuple[int, int]]:
    """One chain of (position, machine) to the makespan from time 0 or a release, with only setups between."""
    k, i = len(line.start) - 1, shop.m - 1
    chain = [(k, i)]
    while True:
        if k and line.setup_end[k, i] == line.start[k, i]:
            k -= 1
            if shop.buffers is not None and line.leave[k, i] > line.finish[k, i]:
                k, i = k - int(shop.buffers[i]), i + 1  # only the start of that one counts, not its time
                continue
        elif i:
            i -= 1
        else:
            return chain[::-1]
        chain.append((k, i))
