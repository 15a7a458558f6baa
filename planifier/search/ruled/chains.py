"""Timing the same moves on many sequences under shop rules, a diagonal at a time as in `sums.chains`."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from planifier.arrays import Order, Ticks
from planifier.search.ruled.machines import KIND, Machines
from planifier.search.scanning import aligned
from planifier.shop.model import Shop

_STRETCH = 8  # diagonals that are fetched together: few enough to stay in the cache


class RuledChains:
    """Times are in `unit` ticks. They are exact if that is 1, and else only good to steer by."""

    kind = np.dtype(np.float32)

    @staticmethod
    def cost(shop: Shop) -> float:
        """Each copy, each stop of one machine and each stretch of hours adds passes over a diagonal."""
        stops = int(np.bincount(shop.stops.spans[:, 0]).max()) if shop.stops else 0
        closing = sum(bool(each) for _, each in shop.hours.stretches) if shop.hours else 0
        return 2.2 + 0.3 * int(shop.capacity.max()) + stops + 0.7 * closing + 2 * (shop.setups is not None)

    def __init__(self, shop: Shop, chains: int, firsts: Order) -> None:
        """Each move changes nothing before its position in `firsts`, which rise from 0."""
        n, m, moves = shop.n, shop.m, len(firsts)
        machines = self._machines = Machines(shop)
        self.unit = machines.unit
        fields, self._jobs = len(machines.jobs), slice(m, m + n)
        self._table = np.zeros((fields, m + 1, n + 2 * m, chains), dtype=KIND)
        self._row_starts = np.arange(m + 1)[:, None] * (n + 2 * m)
        self._places = np.zeros((n + 2 * m, moves), dtype=np.intp)
        skewed = sliding_window_view(self._places, m + 1, axis=0).transpose(0, 2, 1)[:, ::-1]
        self._ends = aligned((n + m, moves, chains), self.kind)
        room = aligned((fields * _STRETCH * (m + 1) * moves * chains,), KIND)
        self._stretches = []
        for start in range(0, n + m, _STRETCH):
            here = slice(start, start + _STRETCH)
            places = skewed[here, :, : firsts.searchsorted(here.stop)]
            shape = (fields, *places.shape, chains)
            self._stretches.append((places, room[: math.prod(shape)].reshape(shape), self._ends[here]))

    def ends(self, orders: Order, places: Order) -> Ticks:
        """As `Chains.ends`. A move that has not begun has the first move's times."""
        machines, chains = self._machines, orders.shape[1]
        self._table[:, :, self._jobs] = machines.jobs.take(orders, axis=2)
        np.add(places, self._jobs.start, out=self._places[self._jobs])
        items = self._table.reshape(len(self._table), -1, chains)
        state = np.tile(machines.first_state[:, :, None, None], chains)
        for skewed, jobs, ends in self._stretches:
            begun = np.arange(skewed.shape[2])
            state = state.take(begun * (begun < state.shape[2]), axis=2)
            items.take(skewed + self._row_starts, axis=1, out=jobs, mode="clip")
            machines.run(state.reshape(*state.shape[:2], -1), jobs.reshape(*jobs.shape[:3], -1))
            ends[:, : len(begun)], ends[:, len(begun) :] = jobs[0, :, -1], jobs[0, :, -1, :1]
        return self._ends[self._jobs]
