"""Iterated greedy (Ruiz and Stützle, 2007) on a population of sequences that move in lock-step."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from planifier.arrays import Floats, Order, Times
from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.makespan.inserter import Inserter
from planifier.search.population import Population, size_for


class _Style(NamedTuple):
    cells: int  # jobs x machines x sequences: enough to pay for a numpy call, and about what the cache holds
    focus: float  # the share of removals made where a critical path changes machine
    forced: float  # the share of steps in which the first job has to go somewhere new
    selection: int  # the least steps between two selections


# A short sequence soon settles and must be shaken. A long one is still on its way down when the time ends.
_SHAKING = _Style(2**17, 0.35, 0.8, 16)
_DESCENDING = _Style(2**16, 0.6, 0, 8)
_SHORT_JOBS = 70

_REFOCUS = 64  # steps between two looks at the critical path
_MOST_TURNS = 3  # changes of machine that count for one position

# Temperatures are shares of a typical time. Hotter leaves a local optimum sooner, and settles later.
_COLD, _HOT = 0.04, 0.6
_HOT_JOBS = 50  # above this the heat falls, as a long sequence is slow to settle
_CYCLE, _LONGEST_CYCLE, _CYCLE_GROWTH = 400, 100_000, 1.5  # steps

# Short sequences soon become all alike, so selection waits this many steps over the square of the jobs.
_SELECTION_STEPS = 25_000


def population_size(times: Times) -> int:
    return size_for(times.size, _style(times).cells)


def _style(times: Times) -> _Style:
    return _SHAKING if len(times) <= _SHORT_JOBS else _DESCENDING


def greedy(times: Times, run: Run, inserter: Inserter | None = None) -> Search:
    """Take a few jobs out of each sequence and put them back at their best positions, again and again.

    A worse result is accepted by chance, less often as a cycle cools. Each cycle is longer than the last.
    Another `inserter` makes it lower another longest path than the makespan.
    """
    n, rng, totals = len(times), run.rng, times.sum(axis=1)
    style, count = _style(times), population_size(times)
    inserter = inserter or Inserter(times, count)
    population = Population(run, count)
    unit = max(times.mean() - times.min(), 1)
    cold = _COLD * unit
    hot = max(_HOT * unit * min(1, _HOT_JOBS / n), cold)
    selection = max(style.selection, _SELECTION_STEPS // n**2)
    temperatures = np.full(_CYCLE // 4, cold)
    while True:
        for step, temperature in enumerate(temperatures):
            population.catch_up()
            if step % _REFOCUS == 0:
                paths = inserter.paths(population.orders[population.makespans.argmin()])
                chances = _chances(paths, style.focus)
            partial, jobs, gaps = _take_out(population, totals, chances, step, rng)
            # Left free, most jobs go back to where they were, and the step is wasted.
            barred = gaps if rng.random() < style.forced else None
            trials, makespans = yield from inserter.rebuild(partial, jobs, rng, barred)
            population.accept(trials, makespans, temperature)
            if (step + 1) % selection == 0:
                population.select()
        steps = min(max(int(_CYCLE_GROWTH * len(temperatures)), _CYCLE), _LONGEST_CYCLE)
        temperatures = np.geomspace(hot, cold, steps)


def _chances(paths: Times, focus: float) -> Floats:
    """The cumulative chance that each position is taken out.

    Reordering jobs that a critical path passes on one machine cannot shorten it, so its turns get more.
    """
    turns = ((paths == paths.max()).sum(axis=1) - 1).clip(0, _MOST_TURNS)
    return np.cumsum(focus * turns / max(turns.sum(), 1) + (1 - focus) / len(paths))


def _take_out(
    population: Population, totals: Times, chances: Floats, step: int, rng: Generator
) -> tuple[Order, Order, Order]:
    """What stays of each sequence, the jobs to put back, and the gap that the first of them left.

    The steps go round eight ways to choose them.
    """
    count, n = population.orders.shape
    scattered = step & 1
    shuffled = step & 2
    many = step & 4
    taken = min(3 if many else 2, n - 1)
    # One start makes a run of neighbours, and several make scattered jobs.
    starts = chances.searchsorted(rng.random((count, taken if scattered else 1)))
    starts = np.sort((starts - rng.integers(taken, size=(count, 1))).clip(0, n - taken))
    rows = np.arange(count)[:, None]
    places = starts + np.arange(taken)
    jobs = population.orders[rows, places]
    turns = np.argsort(rng.random(jobs.shape) if shuffled else -totals[jobs], kind="stable")
    return population.without(places), jobs[rows, turns], (places[rows, turns] - turns)[:, 0]
