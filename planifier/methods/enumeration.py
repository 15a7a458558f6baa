"""Complete enumeration."""

from planifier.instance import Order, Times
from planifier.listing import MAX_LISTED_JOBS, all_orders
from planifier.run import Run
from planifier.search.beam import search


def enumeration(times: Times, run: Run) -> Order:
    """Of all orders, the one with the lowest makespan, then the lowest flow time."""
    if len(times) > MAX_LISTED_JOBS:
        return search(times, run)
    best: tuple[int, int] | None = None
    for block in all_orders(times):
        if best and run.over():
            break
        shortest = (block.makespans == block.makespans.min()).nonzero()[0]
        row = int(shortest[block.flow_times[shortest].argmin()])
        score = (int(block.makespans[row]), int(block.flow_times[row]))
        if best is None or score < best:
            best, order = score, block.order(row)
            run.offer(order, score[0])
    else:
        run.raise_bound(run.makespan)
    return order
