"""Iterated greedy (Ruiz and Stützle, 2008) on a population that cools together and copies its best."""

import numpy as np

from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.population import Population
from planifier.search.ruled.inserter import Inserter
from planifier.shop.model import Shop

_CELLS, _FEWEST, _MOST = 2**17, 4, 128  # operations in the population; its size
_TAKEN = (2, 4)  # jobs taken out, step by step in turn
_TOGETHER = 0.5  # the share of steps that take out neighbours
_SELECTION = 8  # steps after which the best quarter replaces the worst
_SELECTION_STEPS = 20_000  # over the square of the jobs, if more: short sequences soon become all alike
_HOT, _COLD = 0.3, 0.04  # temperatures, as shares of a mean time
_HOT_JOBS = 50  # above this the heat falls, as a long sequence is slow to settle
_CYCLE, _CYCLE_GROWTH, _LONGEST_CYCLE = 150, 1.5, 20_000  # steps


def greedy(shop: Shop, run: Run) -> Search:
    n, rng = shop.n, run.rng
    count = int(np.clip(2 ** int(np.log2(_CELLS / shop.times.size)), _FEWEST, _MOST))
    inserter, population = Inserter(shop, count), Population(run, count)
    rows = np.arange(count)[:, None]
    unit = max(shop.times.mean() - shop.times.min(), 1)
    hot = max(_HOT * min(1, _HOT_JOBS / n), _COLD)
    steps = _CYCLE
    while True:
        for step, temperature in enumerate(unit * np.geomspace(hot, _COLD, steps)):
            population.catch_up()
            taken = min(_TAKEN[step % len(_TAKEN)], n - 1)
            starts = rng.integers(n - taken + 1, size=(count, 1 if rng.random() < _TOGETHER else taken))
            places = np.sort(starts) + np.arange(taken)
            partial = population.without(places)
            jobs = population.orders[rows, places[:, rng.permutation(taken)]]
            trials, makespans = yield from inserter.rebuild(partial, jobs, rng)
            population.accept(trials, makespans, temperature)
            if (step + 1) % max(_SELECTION, _SELECTION_STEPS // n**2) == 0:
                population.select()
        steps = min(int(_CYCLE_GROWTH * steps), _LONGEST_CYCLE)
