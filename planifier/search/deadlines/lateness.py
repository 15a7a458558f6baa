"""The makespan's iterated greedy, on the maximum lateness. The makespan is that with all jobs due at 0."""

import numpy as np

from planifier.arrays import Times
from planifier.search.best_so_far import Run
from planifier.search.deadlines.inserter import DatedInserter
from planifier.search.deadlines.sharing import together
from planifier.search.effort import Search
from planifier.search.makespan.greedy import greedy, population_size
from planifier.search.sums import annealing
from planifier.shop.problem import Problem

_CLOSE = 0.08  # of the largest load
_FEW_MACHINES = 30  # up to which aimed moves help however long the shop is


def applies(problem: Problem) -> bool:
    return problem.objective in ("max_lateness", "makespan") and problem.shop.flows_freely


def dates_are_close(problem: Problem) -> bool:
    """Whether they differ so little that a sequence with a short plain makespan is a good start."""
    shop = problem.shop
    spread = np.ptp(_due(problem)) + (0 if shop.release is None else np.ptp(shop.release))
    return shop.m > 1 and bool(spread <= _CLOSE * shop.times.sum(axis=0).max())


def lower_lateness(problem: Problem, run: Run) -> Search:
    steps = _greedy(problem, run)
    return together(steps, annealing.anneal(problem, run), run) if _annealing_helps(problem) else steps


def _annealing_helps(problem: Problem) -> bool:
    shop = problem.shop
    if dates_are_close(problem) or not shop.times.any():  # then only the last few jobs can be the latest
        return False
    if annealing.aims(problem) and shop.release is None and shop.m <= _FEW_MACHINES:
        return True
    return annealing.is_quick(shop) and (problem.goal.needs_due or annealing.is_uneven(shop))


def _greedy(problem: Problem, run: Run) -> Search:
    shop = problem.shop
    inserter = DatedInserter(shop, _due(problem), population_size(shop.times), shop.n)
    steps = greedy(shop.times, run, inserter)
    while True:
        inserter.aim_at(run.value - 1)
        yield next(steps)


def _due(problem: Problem) -> Times:
    shop = problem.shop
    due = shop.due if problem.goal.needs_due else np.zeros_like(shop.due)
    return np.minimum(due, due.min() + shop.horizon)  # a job that is due after that is never the latest
