"""A shop laid out for timing many plans at once, stage by stage.

A candidate gives each operation a key, which is a moment. A stage takes its jobs in the order of their keys,
but a job that comes after its key is ranked by its arrival. So the starts of a plan, as keys, give that plan
again, and where a change delays a job, others do not wait for it.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from planifier.arrays import Floats, Order, Ticks, Times
from planifier.search.plans.hours import Hours
from planifier.search.plans.stages import Stage
from planifier.shop.chain import first_arrivals
from planifier.shop.model import CANNOT, Shop
from planifier.shop.plans import Plan

# Those that it knows.
RULES = frozenset({"release", "stops", "copies", "setups", "skips", "copy_times", "hours", "state", "turns"})
_TABULATED = 2**19  # moments, for all the machines' own hours together
_HEADROOM = 4  # bits above the horizon: for a sign, keys that were moved, and what bars a copy


class Candidates(NamedTuple):
    keys: Ticks  # (machine, candidate, job)
    wishes: Ticks  # like `keys`: the copy that each job would take, where that matters; -1 for any
    firmness: Ticks  # by candidate: how much sooner a job must end on another copy to go there


class Timed(NamedTuple):
    """As (machine, candidate, job or position)."""

    finishes: Ticks
    copies: Ticks  # only where they matter
    orders: Ticks  # those who skip come last


class Floor:
    """Times are in units of its own: ticks with low bits to spare, so that one sort ranks keys and jobs."""

    def __init__(self, shop: Shop, first: Order) -> None:
        self.shop, self.first = shop, first
        self.bits = max(shop.n, int(shop.capacity.max())).bit_length()
        self.grain = 1 << self.bits  # keys are multiples of this, and times of twice this
        needed = shop.horizon.bit_length() + _HEADROOM + self.bits + 1
        self.kind = np.int32 if needed <= 32 else np.int64
        self.lost = max(needed - 64, 0)  # low bits of a tick, in the very largest shops
        self.long = 1 << (np.iinfo(self.kind).bits - _HEADROOM)  # longer than any plan
        tables = () if shop.setups is None else shop.setups
        self._setups = [self.units(np.pad(table, ((0, 1), (0, 0)))) for table in tables]
        openings = {each for each in shop.hours.openings if each} if shop.hours else set()
        self._hours = {
            each: Hours(each, _TABULATED // len(openings), self.ticks, self.units) for each in openings
        }
        self.stages = [self._stage(machine) for machine in range(shop.m)]
        self.release = self.units(first_arrivals(shop))
        self.work = self.units(shop.times.T)
        self.visits = shop.visits.T.copy()
        self.before = self.work.cumsum(axis=0, dtype=self.kind) - self.work
        self.mean = max(float(self.work.sum(dtype=float)) / max(int(self.visits.sum()), 1), 2.0 * self.grain)
        self.choosing = [machine for machine, stage in enumerate(self.stages) if stage.chooses]
        self.pins = [first[visits[first]] for visits in self.visits]
        self.free = self.visits & ~np.isin(np.arange(shop.n), first)  # the operations that a key can move

    def units(self, ticks: Times) -> Ticks:
        return (-(-ticks >> self.lost) << (self.bits + 1)).astype(self.kind, order="C")

    def ticks(self, units: Ticks) -> Times:
        return (units >> (self.bits + 1)).astype(np.int64) << self.lost

    def rounded(self, units: Floats) -> Ticks:
        whole: Ticks = np.clip(units, -self.long, self.long).astype(self.kind)
        return whole & (-2 * self.grain)

    def _stage(self, machine: int) -> Stage:
        shop, stops, times = self.shop, None, self.shop.times_on(machine)
        setups = self._setups[machine % len(self._setups)] if self._setups else None
        if shop.stops and machine in shop.stops.machines:
            spans = self.units(shop.stops.spans[shop.stops.spans[:, 0] == machine, 1:].T)
            stops = np.pad(spans, ((0, 0), (0, 1)), constant_values=np.iinfo(self.kind).max)
        visits = shop.visits[:, machine]
        barred = ((times == CANNOT) & visits).astype(self.kind) * (4 * self.long)
        times, pinned = self.units(np.maximum(times, 0)), int(visits[self.first].sum())
        free, last = np.zeros(len(times), dtype=np.int64), np.full(len(times), -1)
        if shop.state:
            free, last = (each[machine, : len(times)] for each in shop.state)
        last = last % (1 if setups is None else len(setups))
        opening = shop.hours.openings[machine] if shop.hours else None
        state = self.units(free), last, self._hours[opening] if opening else None
        return Stage(times, barred, np.flatnonzero(visits), shop.families, setups, stops, pinned, *state)

    def time(self, candidates: Candidates) -> Generator[int, None, Timed]:
        """Pauses after each stage, with its effort."""
        keys, wishes, firmness = candidates
        _, width, n = keys.shape
        timed = Timed(np.empty(keys.shape, self.kind), wishes.copy(), np.empty(keys.shape, self.kind))
        rows, numbers = np.arange(width) * n, np.tile(np.arange(n, dtype=self.kind), (width, 1))
        ready = self.release
        for machine, stage in enumerate(self.stages):
            order, finishes = timed.orders[machine], timed.finishes[machine]
            finishes[:] = ready
            np.maximum(finishes, keys[machine], out=order)
            order |= numbers
            order.sort()
            order &= self.grain - 1
            if len(self.pins[machine]):
                self._pin(machine, order)
            if len(stage.visitors):
                jobs = order[:, : len(stage.visitors)].T.astype(np.intp, order="C")
                places, flat = jobs + rows, finishes.ravel()
                arrivals = flat.take(places, mode="wrap")
                if stage.chooses:
                    wished = wishes[machine].take(places, mode="wrap")
                    ends, copies = stage.choosing(jobs, stage.own(arrivals), wished, firmness)
                    timed.copies[machine].ravel()[places] = copies.astype(np.int8)
                else:
                    ends = stage.in_turn(jobs, stage.own(arrivals))
                flat[places] = stage.left(ends, arrivals)
            ready = finishes
            yield stage.effort(width)
        return timed

    def _pin(self, machine: int, orders: Ticks) -> None:
        pins, count = self.pins[machine], len(self.stages[machine].visitors)
        orders[:, len(pins) : count] = orders[:, : count - len(pins)]
        orders[:, : len(pins)] = pins
        orders[:, count:] = np.flatnonzero(~self.visits[machine])

    def keys(self, starts: Ticks) -> Ticks:
        """For starts as (machine, plan, job). What takes no time goes first, and what is not free last."""
        keys = starts + (self.work > 0)[:, None] * self.kind(self.grain)
        return np.where(self.free[:, None], keys, self.kind(7 * self.long))

    def starts(self, finishes: Ticks, copies: Ticks) -> Ticks:
        """Of finishes as (machine, plan, job)."""
        starts = finishes - self.work[:, None]
        for machine in self.choosing:
            times = self.stages[machine].times
            starts[machine] = finishes[machine] - times[copies[machine], np.arange(self.shop.n)]
        for begun, ended, stage in zip(starts, finishes, self.stages, strict=True):
            if stage.hours:
                own = np.maximum(stage.own(ended) - (ended - begun), 0)
                np.minimum(stage.hours.start(own), ended, out=begun)
        return starts

    def plan(self, timed: Timed, candidate: int) -> Plan:
        finishes, chosen, orders = (each[:, candidate] for each in timed)
        copies = np.zeros(orders.shape, dtype=np.intp)
        for machine in self.shop.layout.pools.tolist():
            stage = self.stages[machine]
            jobs = orders[machine, : len(stage.visitors)]
            if stage.chooses:
                copies[machine, jobs] = chosen[machine, jobs]
            else:
                copies[machine, jobs] = _first_free(
                    stage.free.tolist(), stage.own(finishes[machine, jobs]).tolist()
                )
        return Plan(orders.astype(np.intp), copies)


def _first_free(free: list[int], finishes: list[int]) -> list[int]:
    copies = []
    for finish in finishes:
        copies.append(free.index(min(free)))
        free[copies[-1]] = finish
    return copies
