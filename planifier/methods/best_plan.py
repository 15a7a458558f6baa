"""The best plan that the time allows, where jobs may overtake."""

import numpy as np

from planifier.methods.best import portfolio as among_sequences
from planifier.methods.best import start
from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.plans import portfolio
from planifier.shop.plans import Plan
from planifier.shop.problem import Problem

_GRACE = 0.03  # seconds that the first plans may take whatever the limit


def best_plan(problem: Problem, first: tuple[int, ...], run: Run) -> Plan:
    """Run until a proof or the end of the run. The jobs in `first` go ahead of all others."""
    for _ in portfolio.search(problem, np.array(first, dtype=np.intp), run, _sequences):
        if run.proven or (run.seconds > _GRACE and run.over()):
            break
    return Plan(*run.order)


def _sequences(problem: Problem, run: Run) -> Search:
    start(problem, run)
    yield 0
    yield from among_sequences(problem, run)
