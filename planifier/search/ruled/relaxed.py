"""Good sequences for a like shop with fewer rules, as starts. A light rule changes them little."""

from dataclasses import replace

import numpy as np

from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.search.makespan.beam import beams as makespan_beams
from planifier.search.ruled import annealing
from planifier.search.sums import annealing as free_annealing
from planifier.search.sums import batches, race
from planifier.search.sums import passes as sums
from planifier.shop import running
from planifier.shop.bounds import lower_bound
from planifier.shop.model import NEVER, Shop
from planifier.shop.problem import Problem


def like(problem: Problem) -> Problem | None:
    """Copies and most setups go into the times, and pins into the dates. None if it has no tuned search."""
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
    nearer = Problem(_with_timed_rules(free, shop), problem.objective)
    if _is_annealed(nearer):
        return nearer
    easier = Problem(free, problem.objective)
    return easier if (easier.is_plain and shop.m > 1) or sums.applies(easier) else None


def _with_timed_rules(free: Shop, shop: Shop) -> Shop:
    """With the rules that annealing can time and that shape a sequence most: batches, and a lack of room."""
    nearer = replace(free, buffers=shop.buffers, no_wait=shop.no_wait)
    if not batches.matter(shop):
        return nearer
    return replace(nearer, times=shop.times // shop.capacity, families=shop.families, setups=shop.setups)


def _search(easier: Problem, run: Run) -> Search:
    if easier.is_plain:
        return makespan_beams(easier.shop.times, run)
    if _is_annealed(easier):
        return annealing.anneal(easier, run)
    return race.search(easier, run) if free_annealing.aims(easier) else sums.beams(easier, run)


def _is_annealed(easier: Problem) -> bool:
    shop = easier.shop
    if shop.flows_freely and (shop.n > free_annealing.LONG_SHOP or not free_annealing.is_quick(shop)):
        return free_annealing.applies(easier) and free_annealing.aims(easier)  # else the beam is sooner
    return annealing.applies(easier)


def starts(problem: Problem, easier: Problem, run: Run) -> Search:
    """Each better sequence for the easier problem is priced under the real rules. No bound carries over."""
    inner = Run(run.seed, problem=easier)
    inner.offer(run.order, easier.value(run.order))
    inner.raise_bound(lower_bound(easier))
    known = inner.value
    steps = _search(easier, inner)
    while not inner.proven:
        yield next(steps)  # these never end
        if inner.value < known:
            known = inner.value
            run.offer(inner.order, problem.value(inner.order))
            yield effort(calls=40 * problem.shop.n, passed=0)
