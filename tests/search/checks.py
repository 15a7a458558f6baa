"""What the tests of the searches share."""

import numpy as np

from planifier.search.best_so_far import Run
from planifier.shop.problem import Problem
from tests import plain
from tests.strategies import shops

SHOPS = shops(min_jobs=2, min_machines=2)


def watched_run(shop, optimum=None):
    """A run that starts from the order of the input with no bound, and checks every report."""

    def check(run):
        assert sorted(run.order) == list(range(shop.n))
        assert run.value == plain.makespan(shop.ticks.tolist(), run.order)
        assert optimum is None or run.bound <= optimum

    run = Run(on_change=check)
    run.offer(np.arange(shop.n), plain.makespan(shop.ticks.tolist(), range(shop.n)))
    return run


def watched_problem(shop, objective, optimum=None):
    """The same for any objective: the problem, and a run that holds every report to a plain loop."""
    problem, exact = Problem(shop.shop, objective), plain.Exact(shop)

    def check(run):
        assert sorted(run.order) == list(range(shop.n))
        assert run.value == exact.value(run.order.tolist(), objective) * problem.scale
        assert optimum is None or run.bound <= optimum * problem.scale

    run = Run(on_change=check, problem=problem)
    run.offer(np.arange(shop.n), problem.value(np.arange(shop.n)))
    return problem, run


def finish(search):
    """Run a search through all its pauses, and give what it returns."""
    try:
        while True:
            next(search)
    except StopIteration as end:
        return end.value


def limited(search, most):
    """The search until it has spent that much effort."""
    for spent in search:
        yield spent
        most -= spent
        if most <= 0:
            return


def after(polls):
    """A Stop that is pressed at a fixed point of the work, however fast the machine is."""
    answers = iter([False] * polls)
    return lambda: next(answers, True)
