"""The best plan that the time allows, where jobs may overtake."""

from functools import partial

import numpy as np

from planifier.arrays import Order
from planifier.methods.best import portfolio as among_sequences
from planifier.methods.best import start
from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.plans import portfolio
from planifier.search.team.leader import team
from planifier.shop.plans import Plan
from planifier.shop.problem import Problem

_GRACE = 0.03  # seconds that the first plans may take whatever the limit
_QUIET = 20  # after a report of progress, the next waits this many times as long as that took


def best_plan(problem: Problem, first: tuple[int, ...], run: Run) -> Plan:
    """Run until a proof or the end of the run. The jobs in `first` go ahead of all others.

    The search has a run of its own, so that the clock decides when its plans are reported and nothing else.
    """
    inner, due = Run(run.seed, run.seconds_left, run.stopped, problem=problem), 0.0
    inner.offer(run.order, run.value)
    inner.raise_bound(run.bound)
    inner.workers = run.workers
    search = partial(_plans, np.array(first[: problem.shop.n - 1], dtype=np.intp))  # the last needs no pin
    with team(search, problem, inner) as with_helpers:
        for _ in with_helpers(search(problem, inner)):
            if inner.proven or (run.seconds > _GRACE and run.over()):
                break
            if (now := run.seconds) >= due:
                _pass_on(inner, run)
                due = now + _QUIET * (run.seconds - now)
    _pass_on(inner, run)
    return Plan(*run.order)


def _pass_on(inner: Run, run: Run) -> None:
    run.offer(inner.order, inner.value)
    run.raise_bound(inner.bound)


def _plans(first: Order, problem: Problem, run: Run) -> Search:
    return portfolio.search(problem, first, run, _sequences)


def _sequences(problem: Problem, run: Run) -> Search:
    start(problem, run)
    yield 0
    yield from among_sequences(problem, run)
