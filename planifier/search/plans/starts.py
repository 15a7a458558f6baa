"""Plans to start from. The searches among sequences are far better than annealing at the overall order."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from planifier.arrays import Order
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.search.plans.dispatch import dispatched, grouped
from planifier.search.sums import batches
from planifier.shop.bounds import lower_bound
from planifier.shop.model import CANNOT, NEVER, Shop
from planifier.shop.pins import behind
from planifier.shop.plans import Plan, plan_of
from planifier.shop.problem import Problem

SequenceSearch = Callable[[Problem, Run], Search]

_PATIENCES = (0.0, 0.3, 1.0, 3.0)  # in mean times: how long a machine waits for a more urgent job
_GROUPINGS = ((12, 1.0), (4, 1.0), (12, 5.0), (40, 5.0))  # with setups: reaches, each with a patience
_HEAVY_SETUPS = 0.6  # of the mean time
_KEPT = 16  # plans
_MANY_OPERATIONS = 20_000  # above which only the first patience is tried, and no search settles batches
# A better sequence is dispatched when the effort has grown by this part since the last, and by this much.
_PAUSE, _PAUSE_PER_OPERATION = 0.3, 5_000
_SLOW_COPIES = 0.3  # how far from its least time towards its mean a job is expected to come out
_LONGER = 0.3  # the part of the time that a job gains by those faster machines that its due date loses


class Starts:
    def __init__(self, problem: Problem, first: Order, run: Run) -> None:
        self.problem, self.first, self.run = problem, first, run
        self.rest = np.delete(np.arange(problem.shop.n), first)
        self.plans: list[Plan] = []  # the best first
        self._values: list[int] = []
        self._waiting: dict[bool, Order] = {}  # by whether it is of the shop's own search

    @cached_property
    def minds_setups(self) -> bool:
        """Whether a start must save setups. Under a sum, light ones are better left to annealing."""
        shop, setups = self.problem.shop, self.problem.shop.setups
        if setups is None or self.problem.objective == "makespan":
            return setups is not None
        return bool(setups.mean() * shop.visits.sum() > _HEAVY_SETUPS * shop.times.sum())

    @cached_property
    def is_batched(self) -> bool:
        """Whether the sequences that it starts from are to hold the batches, which plans seldom rearrange."""
        return batches.matter(self.problem.shop) and self.problem.shop.times.size <= _MANY_OPERATIONS

    def at_once(self) -> Order:
        """Offer a plan that takes no time to make, and give its sequence."""
        shop = self.problem.shop
        keys = shop.due if self.problem.goal.needs_due else shop.totals
        order = np.append(self.first, self.rest[keys[self.rest].argsort(kind="stable")])
        copies = np.zeros((shop.m, shop.n), dtype=np.intp)
        for machine in shop.layout.pools.tolist():
            times = shop.times_on(machine)[:, order]
            others = np.arange(len(times))[:, None] != np.arange(shop.n) % len(times)
            copies[machine, order] = np.where(times == CANNOT, NEVER, 2 * times + others).argmin(axis=0)
        self._keep(Plan(np.tile(order, (shop.m, 1)), copies))
        return order

    def dispatch(self, order: Order) -> Search:
        shop = self.problem.shop
        if shop.copies is None:
            self._keep(plan_of(shop, order))
            yield effort(60 * shop.m, 0)
        tries = [(0, patience) for patience in _PATIENCES]
        if self.minds_setups and not self.is_batched:
            tries = [*_GROUPINGS, *tries[:2]]
        for reach, patience in tries[: 1 if shop.times.size > _MANY_OPERATIONS else None]:
            ranks = grouped(shop, order, len(self.first), reach) if reach else order
            plan = yield from dispatched(shop, ranks, len(self.first), int(patience * shop.times.mean()))
            self._keep(plan)
            yield effort(60 * int(shop.capacity.sum()) + 8 * shop.n * bool(reach), 0)

    def catch_up(self) -> Search:
        """Dispatch the best sequences, if they are new."""
        while self._waiting:
            yield from self.dispatch(self._waiting.popitem()[1])

    def of_sequences(self, search: SequenceSearch) -> Search:
        """Search the shop's own sequences. It ends at their proof."""
        shop = self.problem.shop
        others = Problem(replace(behind(shop, self.first)[0], overtaking=False), self.problem.objective)
        yield from self._follow(others, search, True)

    def of_like_shop(self, search: SequenceSearch) -> Search:
        """Search the sequences of a like shop with fewer rules, for which there are faster searches."""
        yield from self._follow(self._like(), search, False)

    def _follow(self, others: Problem, search: SequenceSearch, real: bool) -> Search:
        run, shop = self.run, self.problem.shop
        inner = Run(run.seed, run.seconds_left, run.stopped, problem=others)
        inner.raise_bound(lower_bound(others))
        steps, spent, due, known = search(others, inner), 0, 0.0, inner.value
        while not inner.proven:
            spent += (step := next(steps))
            order = np.append(self.first, self.rest[inner.order])
            if real and inner.value < run.value:
                run.offer(plan_of(shop, order), inner.value)
                step += effort(60 * shop.n * (shop.copies is not None), 0)
            yield step
            if inner.value < known:
                known, self._waiting[real] = inner.value, order
            if self._waiting and (spent >= due or inner.proven):
                due = spent * (1 + _PAUSE) + _PAUSE_PER_OPERATION * shop.times.size
                yield from self.catch_up()

    def _like(self) -> Problem:
        """Copies and hours go into the times, and the pinned jobs into the dates.

        So do setups, unless they make batches. Those keep their length, as each copy needs one for a batch.
        """
        shop, rest = self.problem.shop, self.rest
        times = shop.times.astype(float)
        for machine in shop.layout.pools.tolist():
            table = shop.times_on(machine)
            mean = table.clip(0).sum(axis=0) / (table != CANNOT).sum(axis=0).clip(1)
            times[:, machine] += _SLOW_COPIES * (mean - times[:, machine])
        if shop.setups is not None and not self.is_batched:
            times += shop.setups.mean(axis=(1, 2)) * shop.visits
        times /= shop.capacity
        if shop.hours:
            times *= [each.period / each.own_period if each else 1 for each in shop.hours.openings]
        longer = (_LONGER * (shop.totals - times.sum(axis=1)).clip(0)).astype(np.int64)
        now = int(times[self.first].sum(axis=0).max())
        like = Shop.plain(np.rint(times[rest]).astype(np.int64))
        if self.is_batched:
            like = replace(like, families=shop.families[rest], setups=shop.setups)
        undated = self.problem.goal.needs_due and (shop.due[rest] == NEVER).all()
        if self.problem.objective == "makespan" or undated:
            return Problem(like)
        due = np.where(shop.due == NEVER, NEVER, shop.due - now - longer)[rest]
        release = None if shop.release is None else np.maximum(shop.release[rest] - now, 0)
        like = replace(like, due=due, weights=shop.weights[rest], release=release)
        return Problem(like, self.problem.objective)

    def _keep(self, plan: Plan) -> None:
        value = self.problem.plan_value(plan)
        self.run.offer(plan, value)
        if value not in self._values:
            place = sum(other < value for other in self._values)
            self.plans.insert(place, plan)
            self._values.insert(place, value)
            del self.plans[_KEPT:], self._values[_KEPT:]
