"""Complete enumeration."""

from planifier.arrays import Order, Times
from planifier.methods.best import search, start
from planifier.search.best_so_far import Run
from planifier.shop.all_orders import MAX_LISTED_JOBS, all_orders

_PROOF_SHARE = 0.8  # of the effort; the rest looks for the good sequence that lets bounds cut


def enumeration(times: Times, run: Run) -> Order:
    """Of all orders, the one of least value. Ties go to the objective's tie-break: flow time, for makespan.

    With too many orders to list, bounds rule most of them out, and ties are not compared.
    """
    problem = run.problem(times)
    if len(times) > MAX_LISTED_JOBS:
        return search(problem, run, _PROOF_SHARE)
    start(problem, run)  # a listing that is cut short has seen only orders that begin alike
    best: tuple[int, int] | None = None
    for block in all_orders(problem, problem.tie_break):
        if best and run.over():
            return run.order
        values, seconds = block.values
        tied = (values == values.min()).nonzero()[0]
        row = int(tied[seconds[tied].argmin()])
        score = (int(values[row]), int(seconds[row]))
        if best is None or score < best:
            best, order = score, block.order(row)
            run.offer(order, score[0])
    run.raise_bound(run.value)
    return order
