"""The best sequence that the time allows."""

from planifier.instance import Order, Times
from planifier.run import Run
from planifier.search.portfolio import search


def best(times: Times, run: Run) -> Order:
    """An anytime search that starts from NEH and stops at a proof."""
    return search(times, run)
