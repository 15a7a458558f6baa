"""Annealing for sums where machines close, jobs skip or the shop is under way.

Unlike `sums.chains` it goes machine by machine, so that one look-up takes all jobs into the next one's time.
"""

from itertools import count

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.scanning import Scores
from planifier.search.sums.annealing import cool, cooling_steps
from planifier.search.sums.walk import Walk
from planifier.search.team.pace import Pace
from planifier.shop import running
from planifier.shop.chain import first_arrivals
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_MOST_OPERATIONS = 3_000  # above which a step is too slow
_DEARER = 6  # a step, beside one in a shop that flows freely
_STEPS_PER_JOB, _EFFORT = 15, 600_000_000  # the first cooling takes the lesser
_SELECTIONS = 48  # in a cooling
_MOST_UNITS = 2**15  # in a table of times, which has to fit the cache
_REACH = 2  # times the makespan of the first sequence. A sequence that ends later is bad anyway


def applies(problem: Problem) -> bool:
    shop, telling = problem.shop, {"hours", "skips", "state"}
    known = shop.rules & telling and shop.rules <= telling | {"turns", "release", "setups", "ahead"}
    return (
        bool(known and shop.times.any())
        and problem.goal.combine is np.add
        and shop.times.size <= _MOST_OPERATIONS
    )


def anneal(problem: Problem, run: Run) -> Search:
    """Cool again and again from the best sequence so far, each time more slowly."""
    timing = RuledChains(problem.shop, run.order)
    for turn in count():
        walk = Walk(problem, run, timing)
        walk.effort *= _DEARER
        yield from cool(walk, cooling_steps(walk, _STEPS_PER_JOB, _EFFORT, turn), _SELECTIONS, Pace(run))


class RuledChains:
    """Times are in `unit` ticks. They are exact if that is 1, and else only good to steer by."""

    kind = np.dtype(np.float32)

    def __init__(self, shop: Shop, order: Order) -> None:
        self._shop, front = shop, running.start(shop)[:, 0]
        reach = _REACH * int(running.finish_times(shop, order).max()) + 1
        self.unit = -(-reach // _MOST_UNITS)
        self._work, self._free = self._scaled(shop.work), self._scaled(front[shop.layout.free])
        self._release = self._scaled(first_arrivals(shop))
        self._setups = None if shop.setups is None else self._scaled(shop.setup_tables)
        self._lasts = np.resize(front[shop.layout.last], shop.m) if shop.setups is not None else None
        stretches = shop.hours.stretches if shop.hours else [(slice(0, shop.m), None)]
        moments = np.arange(0, reach + self.unit, self.unit)
        self._stretches = [
            (
                range(at.start, at.stop),
                each and (self._scaled(each.own(moments)), self._scaled(each.end(moments))),
            )
            for at, each in stretches
        ]
        openings = shop.hours.openings if shop.hours else [None]
        slowness = np.mean([each.period / each.own_period if each else 1 for each in openings])
        self.mean_time = float(shop.times.mean() * slowness) / self.unit

    def _scaled(self, ticks: Ticks) -> Ticks:
        return np.rint(ticks / self.unit).astype(np.int32)

    def ends(self, orders: Order, places: Order) -> Scores:
        def by_move(values: Ticks) -> Ticks:
            return values.take(orders).take(places, axis=0).reshape(len(orders), -1)

        shop, clock = self._shop, by_move(self._release)
        families = rows = None
        if shop.setups is not None:
            families, rows = by_move(shop.families), by_move(shop.setup_rows)
        for machines, tables in self._stretches:
            own = tables[0].take(clock, mode="clip") if tables else clock
            for machine in machines:
                goes = None if shop.goes[machine].all() else by_move(shop.goes[machine].astype(np.int32))
                setups = (
                    None
                    if families is None or rows is None
                    else self._setups_of(machine, families, rows, goes)
                )
                _run(own, by_move(self._work[machine]), int(self._free[machine]), goes, setups)
            if tables:
                np.maximum(clock, tables[1].take(own, mode="clip"), out=clock)
        return clock.reshape(*places.shape, -1).astype(np.float32)

    def _setups_of(self, machine: int, families: Order, rows: Order, goes: Ticks | None) -> Ticks:
        assert self._setups is not None and self._lasts is not None
        before = np.empty_like(rows)
        before[0], before[1:] = self._lasts[machine], rows[:-1]
        if goes is not None:
            for position in range(1, len(rows)):
                np.copyto(before[position], before[position - 1], where=goes[position - 1] == 0)
        return self._setups[machine % len(self._setups)].take(before + families)


def _run(clock: Ticks, work: Ticks, first_free: int, goes: Ticks | None, setups: Ticks | None) -> None:
    """Turn the arrivals at one machine into the finishes, in place. Rows are positions."""
    free = np.full(clock.shape[1], first_free, dtype=np.int32)
    for position, row in enumerate(clock):
        ready = free if setups is None else free + setups[position]
        np.maximum(row, ready if goes is None else ready * goes[position], out=row)
        row += work[position]
        free = row if goes is None else np.where(goes[position], row, free)
