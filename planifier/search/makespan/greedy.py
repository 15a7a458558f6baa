"""Iterated greedy (Ruiz and Stützle, 2007) on a population of sequences that move in lock-step."""

import math

import numpy as np
from numpy.random import Generator

from planifier.arrays import Floats, Order, Times
from planifier.run import Run
from planifier.search.effort import Search
from planifier.search.makespan.inserter import Inserter
from planifier.shop.free_flow import heads, tails

_CELLS = 2**16  # jobs x machines x sequences: enough to pay for a numpy call, and still in the cache
_CYCLE = 300  # steps
_FOCUS = 0.6  # the share of removals made where a critical path changes machine


def greedy(times: Times, run: Run) -> Search:
    """Take a few jobs out of each sequence and put them back at their best positions, again and again.

    A worse result is accepted by chance, less often as a cycle cools. Each cycle is longer than the last.
    """
    n, rng = len(times), run.rng
    count = 2 ** min(max(round(math.log2(_CELLS / times.size)), 2), 6)  # numpy copies such rows fastest
    inserter, totals = Inserter(times, count), times.sum(axis=1)
    orders, makespans = np.tile(run.order, (count, 1)), np.full(count, run.value)
    known, quarter = run.value, count // 4
    unit = max(times.mean() - times.min(), 1)
    cold = 0.03 * unit
    hot = max(0.6 * unit * min(1, 50 / n), cold)  # a long sequence is slow to settle from a high heat
    selection = max(8, 25_000 // n**2)  # short sequences soon become all alike, so they are left longer
    temperatures = np.full(_CYCLE // 3, cold)
    while True:
        for step, temperature in enumerate(temperatures):
            if run.value < known:  # another search found it
                worst = makespans.argsort(kind="stable")[-quarter:]
                orders[worst], makespans[worst] = run.order, run.value
            if step % 64 == 0:
                chances = _chances(times[orders[makespans.argmin()]])
            trials, values = yield from inserter.rebuild(*_take_out(orders, totals, chances, step, rng), rng)
            run.offer(trials[values.argmin()], values.min())
            known = min(known, int(values.min()), int(makespans.min()))
            accepted = values - makespans <= rng.exponential(temperature, count)
            orders[accepted], makespans[accepted] = trials[accepted], values[accepted]
            if step % selection == selection - 1:  # the best quarter replaces the worst
                ranking = np.lexsort((rng.random(count), makespans))
                best, worst = ranking[:quarter], ranking[-quarter:]
                orders[worst], makespans[worst] = orders[best], makespans[best]
        temperatures = np.geomspace(hot, cold, min(max(int(1.5 * len(temperatures)), _CYCLE), 100_000))


def _chances(work: Times) -> Floats:
    """The cumulative chance that each position is taken out.

    Reordering jobs that a critical path passes on one machine cannot shorten it, so its turns get more.
    """
    finish = heads(work)
    turns = np.minimum((finish + tails(work) - work == finish[-1, -1]).sum(axis=1) - 1, 3)
    return np.cumsum(_FOCUS * turns / max(turns.sum(), 1) + (1 - _FOCUS) / len(work))


def _take_out(
    orders: Order, totals: Times, chances: Floats, step: int, rng: Generator
) -> tuple[Order, Order]:
    """What stays of each sequence, and the jobs to put back. The steps go round eight ways to choose them."""
    count, n = orders.shape
    taken = min(4 if step & 4 else 2, n - 1)
    # One start makes a run of neighbours, and several make scattered jobs.
    starts = chances.searchsorted(rng.random((count, taken if step & 1 else 1)))
    starts = (starts - rng.integers(taken, size=(count, 1))).clip(0, n - taken)
    rows, places = np.arange(count)[:, None], np.sort(starts) + np.arange(taken)
    jobs = orders[rows, places]
    jobs = rng.permuted(jobs, axis=1) if step & 2 else jobs[rows, np.argsort(-totals[jobs], kind="stable")]
    stays = np.ones(orders.shape, dtype=bool)
    stays[rows, places] = False
    return orders[stays].reshape(count, -1), jobs
