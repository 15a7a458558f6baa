"""Good sequences for a like shop without the rules, as starts. A light rule changes them little."""

from dataclasses import replace

import numpy as np

from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.search.makespan.beam import beams as makespan_beams
from planifier.search.sums import passes as sums
from planifier.shop import running
from planifier.shop.bounds import lower_bound
from planifier.shop.model import NEVER, Shop
from planifier.shop.problem import Problem


def like(problem: Problem) -> Problem | None:
    """Setups and copies go into the times, and pinned jobs into the dates. None if it has no tuned search."""
    shop = problem.shop
    setups = 0 if shop.setups is None else shop.setups.mean(axis=(1, 2)).astype(np.int64)
    free = Shop.plain((shop.times + setups) // shop.capacity)
    if problem.goal.needs_due and (shop.due == NEVER).all():
        return None
    if problem.objective != "makespan":
        now = int(running.free_times(shop, running.start(shop))[0, 0])
        due = np.where(shop.due == NEVER, NEVER, shop.due - now)
        release = None if shop.release is None else np.maximum(shop.release - now, 0)
        free = replace(free, due=due, weights=shop.weights, release=release)
    easier = Problem(free, problem.objective)
    return easier if (easier.is_plain and shop.m > 1) or sums.applies(easier) else None


def starts(problem: Problem, easier: Problem, run: Run) -> Search:
    """Each better sequence for the easier problem is priced under the real rules. No bound carries over."""
    inner = Run(run.seed, problem=easier)
    inner.offer(run.order, easier.value(run.order))
    inner.raise_bound(lower_bound(easier))
    known = inner.value
    steps = makespan_beams(easier.shop.times, inner) if easier.is_plain else sums.beams(easier, inner)
    while not inner.proven:
        yield next(steps)  # beams never end
        if inner.value < known:
            known = inner.value
            run.offer(inner.order, problem.value(inner.order))
            yield effort(calls=40 * problem.shop.n, passed=0)
