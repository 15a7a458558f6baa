"""Annealing on a few plans at once. A step times many neighbours of each, and goes to one of the best."""

from dataclasses import replace
from itertools import count

import numpy as np

from planifier.arrays import Floats, Order, Ticks
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.search.plans import moves
from planifier.search.plans.floor import Candidates, Floor, Timed
from planifier.search.plans.guide import Guide, criticality
from planifier.shop.model import Shop
from planifier.shop.plans import Plan, plan_finishes
from planifier.shop.problem import Problem

_WIDTH, _CELLS = 256, 2_000_000  # candidates in a step, and the most operations x copies in all of them
_OPERATIONS = 400  # in all the plans together, but there is one at least
_HEAT, _HEAT_OF_MAXIMUM, _COOLING = 0.3, 0.02, 0.1  # in mean operation times, and the part that is left
_HOT_OPERATIONS = 1_000  # a larger shop starts a sum cooler, as it has too few steps to mend the disorder
_CYCLE_PER_OPERATION, _FIRST_CYCLE, _GROWTH = 6_000_000, 1_200_000_000, 1.5  # effort, for a cooling
_CULLS = 20  # how often in a cooling the best plans replace the worst
_COMBINED = 0.1  # the share of candidates that repeat the last step's runners-up, alone and together
_BY_ARRIVAL = 0.1  # the share in which jobs that wait move up, which tends to first come, first served
_FIRMNESS = 0.3  # in mean operation times: the typical gain for which a job changes its copy
_OTHER_COPY = 0.1  # the share of moves that also send the job to a random copy
_TURN = 5  # steps after which the shop is mirrored, where that keeps the value


class Annealing:
    """Its plans are `finishes` and `copies`, as (machine, plan, job), on `floor`."""

    def __init__(self, problem: Problem, first: Order, run: Run) -> None:
        shop, self.problem, self.run = problem.shop, problem, run
        self.floor = self.forward = Floor(shop, first)
        self.backward = Floor(mirrored(shop), first) if _has_mirror(problem, first) else None
        self.guide = Guide(problem, self.floor)
        width = min(_WIDTH, max(_CELLS // (shop.n * max(shop.m, 4 * int(shop.capacity.max()))), 8))
        self.plans = max(min(_OPERATIONS // shop.times.size, width // 8), 1)
        self.width = width // self.plans
        self.known = run.value

    def search(self, starts: list[Plan]) -> Search:
        """`starts` has the best first. Any better plan that the run gets from elsewhere is taken up too."""
        length = min(_CYCLE_PER_OPERATION * self.problem.shop.times.size, _FIRST_CYCLE)
        while self.floor.free.any():
            chosen = [Plan(*self.run.order), *starts][: self.plans]
            self._take(chosen)
            yield effort(60 * self.problem.shop.m * len(chosen), 0)
            yield from self._cool(length)
            length = int(length * _GROWTH)

    def _take(self, plans: list[Plan]) -> None:
        self.floor, self.known = self.forward, self.run.value
        finishes = np.array([self.floor.units(plan_finishes(self.floor.shop, plan).T) for plan in plans])
        each = np.arange(self.plans) % len(plans)
        self.finishes = finishes[each].swapaxes(0, 1)
        self.copies = np.array([plan.copies for plan in plans], dtype=np.int8)[each].swapaxes(0, 1)
        self.again = np.zeros_like(self.finishes[:, :, None]).repeat(int(self.width * _COMBINED), axis=2)

    def _take_up(self, plan: Plan) -> None:
        """In the place of the worst."""
        plan, worst = self._facing(plan), self.guide.costs(self.finishes[-1]).argmax()
        self.finishes[:, worst] = self.floor.units(plan_finishes(self.floor.shop, plan).T)
        self.copies[:, worst], self.known = plan.copies, self.run.value

    def _facing(self, plan: Plan) -> Plan:
        """Turned round, if the floor is."""
        return plan if self.floor is self.forward else Plan(plan.orders[::-1, ::-1], plan.copies[::-1])

    def _cool(self, length: int) -> Search:
        spent, culls = 0, 2
        hottest = _HEAT * min(_HOT_OPERATIONS / self.problem.shop.times.size, 1)
        hottest = _HEAT_OF_MAXIMUM if self.guide.is_maximum else hottest
        for step in count(1):
            if spent > length:
                return
            if self.run.value < self.known:
                self._take_up(Plan(*self.run.order))
            for part in self._step(hottest * _COOLING ** (spent / length), step % _TURN == 0):
                spent += part
                yield part
            if spent * _CULLS > culls * length:
                culls += 1
                self._cull()

    def _step(self, heat: float, turn: bool) -> Search:
        starts = self.floor.starts(self.finishes, self.copies)
        critical = criticality(self.floor, starts, self.finishes, self.guide.slopes(self.finishes[-1]))
        if turn and self.backward:
            self.floor = self.backward if self.floor is self.forward else self.forward
            starts = (self.finishes[-1].max(axis=1, keepdims=True) - self.finishes)[::-1]
            critical, self.copies, self.again = critical[::-1], self.copies[::-1], -self.again[::-1]
        keys = self.floor.keys(starts)
        slack = self.guide.slack(self.finishes[-1])
        drawn = moves.draw(self.floor, keys, critical, slack, self.width, self.run.rng)
        yield effort(700, 8_000 * keys.size + 12 * drawn.shifts.nbytes)
        timed = yield from self.floor.time(self._candidates(keys, drawn))
        self._go_on(timed, drawn.shifts, heat)
        yield from self._offer(timed)

    def _candidates(self, keys: Ticks, drawn: moves.Moves) -> Candidates:
        """Of each plan's, the first is the plan itself and the next are `again`."""
        floor, rng = self.floor, self.run.rng
        shifts = drawn.shifts.reshape(len(keys), self.plans, self.width, -1)
        shifts[:, :, 0], shifts[:, :, 1 : 1 + self.again.shape[2]] = 0, self.again
        moved = shifts + keys[:, :, None]
        if hurried := int(self.width * _BY_ARRIVAL):
            haste = floor.rounded(4 * floor.mean * rng.random((self.plans, hurried, 1)) ** 2)
            moved[1:, :, -hurried:] -= haste * floor.free[1:, None, None]
        wishes = self.copies.repeat(self.width, axis=1)
        each = np.arange(wishes.shape[1])
        firmness = floor.rounded(_FIRMNESS * floor.mean * rng.exponential(size=len(each)) ** 2)
        if floor.choosing:
            wishes[:, each, drawn.jobs] = -1
            sent = np.flatnonzero(rng.random(len(each)) < _OTHER_COPY)
            machines = rng.choice(floor.choosing, len(sent))
            wishes[machines, sent, drawn.jobs[0, sent]] = rng.integers(floor.shop.capacity[machines])
            firmness[sent] = firmness[:: self.width] = floor.long
            wishes[:, :: self.width] = self.copies
        return Candidates(moved.reshape(drawn.shifts.shape), wishes, firmness)

    def _go_on(self, timed: Timed, shifts: Ticks, heat: float) -> None:
        """Draw each plan's next by Boltzmann's odds, and keep the moves that came close."""
        costs = self.guide.costs(timed.finishes[-1]).reshape(self.plans, self.width)
        drawn: Floats = costs - heat * self.run.rng.gumbel(size=costs.shape)
        firsts, best = np.arange(self.plans) * self.width, drawn.argmin(axis=1)
        self.finishes, self.copies = timed.finishes[:, firsts + best], timed.copies[:, firsts + best]
        if room := self.again.shape[2]:
            drawn[costs == costs[:, :1]] = drawn[:, : room + 1] = drawn[np.arange(self.plans), best] = np.inf
            close = shifts[:, firsts[:, None] + drawn.argsort(axis=1)[:, : room // 2 + 1]]
            together = close.cumsum(axis=2, dtype=close.dtype)
            long = self.floor.long
            self.again = np.concatenate([together, close[:, :, 1:]], axis=2)[:, :, :room].clip(-long, long)

    def _cull(self) -> None:
        ranks, some = self.guide.costs(self.finishes[-1]).argsort(), max(self.plans // 4, 1)
        for each in (self.finishes, self.copies):
            each[:, ranks[-some:]] = each[:, ranks[:some]]

    def _offer(self, timed: Timed) -> Search:
        problem, floor = self.problem, self.floor
        values = problem.score(np.arange(problem.shop.n), floor.ticks(timed.finishes[-1]))
        best = int(values.argmin())
        if values[best] < self.run.value:
            plan = self._facing(floor.plan(timed, best))
            if self.run.offer(plan, problem.plan_value(plan) if floor.lost else values[best]):
                self.known = self.run.value
            yield effort(20 * problem.shop.m + problem.shop.times.size // 4, 0)


def _has_mirror(problem: Problem, first: Order) -> bool:
    either_way = problem.shop.rules <= {"copies", "setups", "skips", "copy_times", "turns"}
    return problem.objective == "makespan" and either_way and not len(first)


def mirrored(shop: Shop) -> Shop:
    """The shop with time running backwards. A plan turned round has the same makespan there."""
    return replace(
        shop,
        times=shop.times[:, ::-1],
        copies=None if shop.copies is None else shop.copies[::-1],
        copy_times=None if shop.copy_times is None else shop.copy_times[::-1],
        turns=None if shop.turns is None else shop.turns[:, ::-1],
        setups=None if shop.setups is None else shop.setups[::-1].swapaxes(1, 2),
    )
