"""Iterated greedy (Ruiz and Stützle, 2008) on a population that cools together and copies its best."""

import numpy as np

from planifier.search.best_so_far import Run
from planifier.search.effort import Search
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
    inserter, rows, quarter = Inserter(shop, count), np.arange(count)[:, None], count // 4
    orders, makespans, known = np.tile(run.order, (count, 1)), np.full(count, run.value), run.value
    unit = max(shop.times.mean() - shop.times.min(), 1)
    hot, steps = max(_HOT * min(1, _HOT_JOBS / n), _COLD), _CYCLE
    while True:
        for step, temperature in enumerate(unit * np.geomspace(hot, _COLD, steps)):
            if run.value < known:  # another search found it
                worst = makespans.argsort(kind="stable")[-quarter:]
                orders[worst], makespans[worst] = run.order, run.value
            known, taken = run.value, min(_TAKEN[step % len(_TAKEN)], n - 1)
            starts = rng.integers(n - taken + 1, size=(count, 1 if rng.random() < _TOGETHER else taken))
            places, stays = np.sort(starts) + np.arange(taken), np.ones(orders.shape, dtype=bool)
            stays[rows, places] = False
            jobs = orders[rows, places[:, rng.permutation(taken)]]
            trials, values = yield from inserter.rebuild(orders[stays].reshape(count, -1), jobs, rng)
            run.offer(trials[values.argmin()], values.min())
            known = min(known, int(values.min()))
            accepted = values - makespans <= rng.exponential(temperature, count)
            orders[accepted], makespans[accepted] = trials[accepted], values[accepted]
            if (step + 1) % max(_SELECTION, _SELECTION_STEPS // n**2) == 0:
                best, *_, worst = np.split(np.lexsort((rng.random(count), makespans)), 4)
                orders[worst], makespans[worst] = orders[best], makespans[best]
        steps = min(int(_CYCLE_GROWTH * steps), _LONGEST_CYCLE)
