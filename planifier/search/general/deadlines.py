"""Iterated greedy on the largest lateness, which Taillard's shortcut prices as fast as the makespan."""

from functools import partial

import numpy as np

from planifier.arrays import Order, Times
from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.makespan.dated import DatedInserter
from planifier.search.makespan.greedy import greedy
from planifier.shop.problem import Problem
from planifier.shop.running import finish_times


def fits(problem: Problem) -> bool:
    return problem.shop.flows_freely and problem.shop.n > problem.shop.m


def hasten(problem: Problem, run: Run) -> Search:
    """Make all the late jobs of the best sequence end sooner, and no other job late.

    That takes idle time out of the jobs ahead of them, however far ahead.
    """
    shop = problem.shop
    deadlines = np.maximum(_ends(problem, run.order), shop.due.clip(0, shop.horizon))
    return _meet(deadlines, problem, run)


def _ends(problem: Problem, order: Order) -> Times:
    """By job."""
    return finish_times(problem.shop, order)[order.argsort(), -1].astype(np.int64)


def _meet(deadlines: Times, problem: Problem, run: Run) -> Search:
    """Lower the most by which any job passes its deadline. What that finds is priced again for the run."""
    delivery = deadlines.max() - deadlines

    def pass_on(inner: Run) -> None:
        run.offer(inner.order, problem.value(inner.order))

    inner = Run(int(run.rng.integers(2**32)), on_change=pass_on)
    inner.offer(run.order, (_ends(problem, run.order) + delivery).max())
    inserter = partial(DatedInserter, release=problem.shop.release, delivery=delivery)
    return greedy(problem.shop.times, inner, inserter)
