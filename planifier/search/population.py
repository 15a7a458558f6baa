"""The sequences that iterated greedy (Ruiz and Stützle, 2007) moves in lock-step."""

import math

import numpy as np

from planifier.arrays import Order, Times
from planifier.search.best_so_far import Run

_FEWEST, _MOST = 2, 7  # a population is a power of two between these, as numpy copies such rows fastest


def size_for(operations: int, cells: int) -> int:
    """How many sequences of so many operations make about that many cells."""
    return 1 << min(max(round(math.log2(cells / operations)), _FEWEST), _MOST)


class Population:
    """`count` sequences, a multiple of four, which all start as the run's best."""

    def __init__(self, run: Run, count: int) -> None:
        self.orders = np.tile(run.order, (count, 1))
        self.makespans = np.full(count, run.value)
        self._run = run
        self._known = run.value
        self._quarter = count // 4

    def catch_up(self) -> None:
        """A better sequence that another search has found replaces the worst quarter."""
        if self._run.value < self._known:
            worst = self.makespans.argsort(kind="stable")[-self._quarter :]
            self.orders[worst] = self._run.order
            self.makespans[worst] = self._known = self._run.value

    def without(self, places: Order) -> Order:
        """What stays of each sequence once its row of places is taken out."""
        stays = np.ones(self.orders.shape, dtype=bool)
        stays[np.arange(len(places))[:, None], places] = False
        return self.orders[stays].reshape(len(places), -1)

    def accept(self, trials: Order, makespans: Times, temperature: float) -> None:
        """Each trial replaces its sequence if it is no worse, and otherwise by chance."""
        self._run.offer(trials[makespans.argmin()], makespans.min())
        self._known = min(self._known, int(makespans.min()))
        accepted = makespans - self.makespans <= self._run.rng.exponential(temperature, len(trials))
        self.orders[accepted] = trials[accepted]
        self.makespans[accepted] = makespans[accepted]

    def select(self) -> None:
        """The best quarter replaces the worst."""
        ranking = np.lexsort((self._run.rng.random(len(self.orders)), self.makespans))
        best, worst = ranking[: self._quarter], ranking[-self._quarter :]
        self.orders[worst] = self.orders[best]
        self.makespans[worst] = self.makespans[best]
