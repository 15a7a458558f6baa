"""Iterated greedy on the maximum lateness of the jobs that are kept.

A count of late jobs is the same for most neighbours, and so gives a search no lead. Instead this gives up one
job fewer than the best sequence has late, and lowers the lateness of the others until it is 0.
"""

from collections.abc import Generator
from itertools import count

import numpy as np

from planifier.arrays import Order, Times
from planifier.search.best_so_far import Run
from planifier.search.deadlines import overrun
from planifier.search.deadlines.inserter import DatedInserter
from planifier.search.effort import Search, effort
from planifier.search.population import Population, size_for
from planifier.shop.problem import Problem
from planifier.shop.running import finish_times

_CELLS = 2**16  # jobs x machines x sequences, as for the makespan
_MOST_TAKEN = 4  # jobs that a step takes out
_HEAT, _TRADE_HEAT = 0.03, 0.2  # temperatures, in mean times. A trade needs mending before it gains
_TRADE, _SELECTION, _LOOK = 3, 4, 16  # steps between two trades, selections, and looks for the latest job
_LATEST_GOES = 0.1  # the share of trades that give up the latest job itself
# Selection soon leaves one choice of jobs to give up. So after this many steps for each job without a gain,
# a few trades are made whatever they cost, and for a while no sequence replaces another.
_PATIENCE, _KICK, _CALM = 1.0, 4, 0.5

_Trials = Generator[int, None, tuple[Order, Times]]


def applies(problem: Problem) -> bool:
    return problem.objective == "late_jobs" and problem.shop.flows_freely


def meet_deadlines(problem: Problem, run: Run) -> Search:
    """Ends only when every late job would be late even if it went first."""
    shop = problem.shop
    is_lost = shop.totals + (0 if shop.release is None else shop.release) > shop.due
    hopeful, lost = np.flatnonzero(~is_lost), np.flatnonzero(is_lost)
    while (target := run.value - 1) >= len(lost):
        attempt = _Attempt(problem, run, hopeful)
        for spent in overrun.beside(attempt.improve(), shop, attempt.best, shop.n - target):
            if attempt.best.value <= 0:
                order = np.append(attempt.best.order, lost)
                run.offer(order, problem.value(order))
            yield spent
            if run.value <= target:
                break


class _Attempt:
    """Sequences that keep their first jobs, one more than the run's best has on time, and drop the rest."""

    def __init__(self, problem: Problem, run: Run, hopeful: Order) -> None:
        shop = self._shop = problem.shop
        self._rng = run.rng
        self._kept = shop.n - run.value + 1
        is_late = finish_times(shop, run.order)[:, -1] > shop.due[run.order]
        self.best = Run(int(run.rng.integers(2**32)))  # its values are the kept jobs' maximum lateness
        self.best.offer(np.append(run.order[~is_late], np.intersect1d(run.order[is_late], hopeful)), 2**62)
        length = max(self._kept, shop.m // 4)  # the diagonals of a wide shop take room even for a few jobs
        size = size_for(length * shop.m, _CELLS)
        self._population = Population(self.best, size)
        self._inserter = DatedInserter(shop, shop.due.clip(0, shop.horizon), size, self._kept)
        self._rows = np.arange(size)

    def improve(self) -> Search:
        population, mean_time = self._population, float(self._shop.times.mean())
        can_trade = len(self.best.order) > self._kept
        yield effort(calls=10 * (self._shop.n + self._shop.m), passed=50 * self._shop.times.size)
        trials, values = yield from self._saving_one(population.orders.copy())
        population.accept(trials, values, 0)
        since, least, calm_until = 0, self.best.value, 0.0
        for step in count():
            population.catch_up()
            if step % _LOOK == 0:
                latest = self._place_of_latest()
            if can_trade and step - since > _PATIENCE * self._shop.n:
                for _ in range(_KICK):
                    population.accept(*(yield from self._trade(latest)), np.inf)
                since, least, calm_until = step, 2**62, step + _CALM * self._shop.n
            if can_trade and step % _TRADE == _TRADE - 1:
                population.accept(*(yield from self._trade(latest)), _TRADE_HEAT * mean_time)
            else:
                population.accept(*(yield from self._reorder()), _HEAT * mean_time)
            if population.makespans.min() < least:
                since, least = step, population.makespans.min()
            if step % _SELECTION == 0 and step >= calm_until:
                population.select()

    def _place_of_latest(self) -> int:
        population = self._population
        order = population.orders[population.makespans.argmin(), : self._kept]
        return int(np.argmax(finish_times(self._shop, order)[:, -1] - self._shop.due[order]))

    def _reorder(self) -> _Trials:
        """Take out a few neighbours or scattered jobs, and put each back. The first goes somewhere new."""
        orders, rng, rows = self._population.orders, self._rng, self._rows[:, None]
        taken = min(int(rng.integers(2, _MOST_TAKEN + 1)), self._kept)
        starts = rng.integers(self._kept - taken + 1, size=(len(rows), taken if rng.random() < 0.5 else 1))
        places = np.sort(starts) + np.arange(taken)
        jobs = orders[rows, places]
        turns = np.argsort(rng.random(jobs.shape) if rng.random() < 0.5 else -self._shop.totals[jobs])
        gaps = (places[rows, turns] - turns)[:, 0]
        partial = self._population.without(places)[:, : self._kept - taken]
        barred = gaps if taken < self._kept else None
        kept, values = yield from self._inserter.rebuild(partial, jobs[rows, turns], rng, barred)
        return np.hstack([kept, orders[:, self._kept :]]), values

    def _trade(self, latest: int) -> _Trials:
        """Give up a job from before the latest, mostly a large one, and save another."""
        orders, rng, rows = self._population.orders, self._rng, self._rows
        sizes = self._shop.totals[orders[:, : latest + 1]]
        places = (sizes * rng.random(sizes.shape)).argmax(axis=1)
        places[rng.random(len(rows)) < _LATEST_GOES] = latest
        others = self._population.without(places[:, None])
        trials, values = yield from self._saving_one(others)
        return np.column_stack([trials, orders[rows, places]]), values

    def _saving_one(self, orders: Order) -> _Trials:
        """Each row has one kept job too few. A random one of the jobs behind them joins them."""
        last, rows = self._kept - 1, self._rows
        places = self._rng.integers(last, orders.shape[1], size=len(rows))
        saved = orders[rows, places]
        orders[rows, places] = orders[:, last]
        orders[:, : last + 1], values = yield from self._inserter.rebuild(
            orders[:, :last], saved[:, None], self._rng
        )
        return orders, values
