"""A shop and an objective: all that a method needs to price sequences, many at a time."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from planifier.arrays import Floats, Order, Ticks
from planifier.errors import InputError
from planifier.shop import free_flow, running
from planifier.shop.model import Shop
from planifier.shop.objectives import OBJECTIVES, Objective, find_objective
from planifier.shop.plans import Plan, plan_finishes, plan_of

_EXACT_FLOATS = 2**53


@dataclass(frozen=True, eq=False)
class Problem:
    """Values are whole numbers, in ticks times the weights' ticks, and never overflow."""

    shop: Shop
    objective: str = "makespan"

    def __post_init__(self) -> None:
        if find_objective(self.objective).needs_due and not self.shop.has_due_dates:
            raise InputError("objective_needs_due", name=self.objective)

    @cached_property
    def goal(self) -> Objective:
        return OBJECTIVES[self.objective]

    @property
    def is_plain(self) -> bool:
        """Whether this is the paper's problem, which the times alone state."""
        return self.objective == "makespan" and not self.shop.rules

    @cached_property
    def tie_break(self) -> "Problem":
        return Problem(self.shop, self.goal.tie_break)

    @cached_property
    def kind(self) -> type[Any]:
        """A type for any value. Large weights on large times with decimals need Python's own integers."""
        shop = self.shop.whole
        arrived = 0 if shop.arrival is None else int(shop.arrival.min())
        longest = shop.horizon - min(int(shop.due.min()), arrived, 0)
        largest = longest * (int(shop.weights.sum()) if self.goal.weighted else shop.n)
        if largest < 2**31 and not self.goal.needs_due:
            return np.int32
        return np.int64 if largest < 2**62 else object

    def start(self, count: int = 1) -> Ticks:
        """The values of sequences with no job placed, but for those that are pinned ahead."""
        return np.full(count, self._pinned, dtype=self.kind)

    @cached_property
    def _pinned(self) -> int:
        if ahead := self.shop.ahead:
            return int(Problem(ahead.whole, self.objective).score(ahead.jobs, ahead.ends))
        return self.goal.empty

    def total(self, jobs: Order, ends: Ticks, axis: int = -1) -> Ticks:
        """As `score`, with the jobs that are pinned ahead counted in."""
        values = self.score(jobs, ends, axis)
        return self.goal.combine(values, self.start()) if self.shop.ahead else values

    def costs(self, jobs: Order, ends: Ticks) -> Ticks:
        """What each job costs if it leaves the last machine at that time."""
        costs = self.goal.cost(self.shop, jobs, ends).astype(self.kind, copy=False)
        return costs * self.shop.weights.take(jobs).astype(self.kind) if self.goal.weighted else costs

    def charge(self, values: Ticks, jobs: Order, ends: Ticks) -> None:
        """Count one more job in each value, in place."""
        self.goal.combine(values, self.costs(jobs, ends), out=values)

    def score(self, jobs: Order, ends: Ticks, axis: int = -1) -> Ticks:
        """The value of the jobs along an axis, given when they end."""
        return self.goal.combine.reduce(self.costs(jobs, ends), axis=axis)

    def values(self, orders: Order) -> Ticks:
        """The value of each row."""
        return self.total(orders, running.completions(self.shop, orders))

    def value(self, order: Order) -> int:
        shop = self.shop
        if shop.hours and len(order) == shop.n and shop.rules.isdisjoint({"copies", "buffers", "ahead"}):
            return self.plan_value(plan_of(shop, order))  # converts times once for each machine, not each job
        return int(self.total(order[None], running.finish_times(self.shop, order)[None, :, -1])[0])

    def plan_value(self, plan: Plan) -> int:
        return int(self.score(np.arange(self.shop.n), plan_finishes(self.shop, plan)[:, -1]))

    @property
    def needs_plans(self) -> bool:
        """Whether a plan that is no sequence is allowed, and might beat them all.

        In the paper's shop the first two machines can keep one order at no cost, and for the makespan so can
        the last two (Conway, Maxwell and Miller, 1967).
        """
        shop = self.shop
        agreeing = 1 if shop.rules else 3 if self.objective == "makespan" else 2
        return shop.overtaking and (shop.copies is not None or shop.m > agreeing)

    def insertion_values(self, order: Order, job: int) -> Ticks:
        """The value with `job` at each position of `order`."""
        if self.is_plain:
            return free_flow.insertion_makespans(self.shop.times[order], self.shop.times[job])
        return self.total(np.append(order, job)[:, None], running.insertion_ends(self.shop, order, job), 0)

    @property
    def scale(self) -> int:
        """What a value is divided by to be in the user's units."""
        ticks = 1 if self.goal.is_count else self.shop.scale
        return ticks * (self.shop.weight_scale if self.goal.weighted else 1)

    def units(self, value: int) -> float:
        """A value in the user's units. It stays an int where the data is whole."""
        return int(value) if self.scale == 1 else int(value) / self.scale

    def all_units(self, values: Ticks) -> Floats:
        """The same for many values, rounded exactly as `units` rounds each."""
        if np.abs(values).max() > _EXACT_FLOATS:
            values = values.astype(object)
        return (values / self.scale).astype(np.float64)
