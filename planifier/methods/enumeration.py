"""Complete enumeration."""

from planifier.instance import Order, Times
from planifier.listing import MAX_LISTED_JOBS, all_orders
from planifier.run import Run
from planifier.search.portfolio import search, start


def enumeration(times: Times, run: Run) -> Order:
    """Of all orders, the one with the lowest makespan, then the lowest flow time.

    With too many orders to list, bounds rule most of them out, and flow time is not compared.
    """
    if len(times) > MAX_LISTED_JOBS:
        return search(times, run, proof_share=0.8)
    start(times, run)  # a listing that is cut short has seen only orders that begin alike
    best: tuple[int, int] | None = None
    for block in all_orders(times):
        if best and run.over():
            return run.order
        shortest = (block.makespans == block.makespans.min()).nonzero()[0]
        row = int(shortest[block.flow_times[shortest].argmin()])
        score = (int(block.makespans[row]), int(block.flow_times[row]))
        if best is None or score < best:
            best, order = score, block.order(row)
            run.offer(order, score[0])
    run.raise_bound(run.makespan)
    return order
