"""The best compromises between makespan and another objective, among sequences."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.errors import InputError
from planifier.instance import Instance
from planifier.limits import check_seed, check_time_limit
from planifier.schedule import check_sequence
from planifier.search.best_so_far import Run
from planifier.search.callbacks import Stop, check_stop
from planifier.search.general.local import walk
from planifier.shop import running
from planifier.shop.all_orders import all_orders
from planifier.shop.problem import Problem
from planifier.solver import solve

MAX_EXACT_JOBS = 9
_DEFAULT_SECONDS = 3.0
_END_SHARE = 0.2  # of the time, for the search of each objective alone
_LONGEST_END = 10.0  # seconds for each, so that a run without a limit also gets to the middle
_LEANINGS = np.linspace(0.05, 0.95, 6)  # how much each chain of the local search cares about makespan


class Point(NamedTuple):
    makespan: float
    value: float
    sequence: tuple[int, ...]


class TradeOff(NamedTuple):
    """Points by rising makespan and falling value. If `exact`, no sequence beats one on both counts;
    else none that was found does. `ended` is as in a `Result`."""

    objective: str
    points: list[Point]
    exact: bool
    ended: str


class _Front:
    """The sequences seen so far that no other matches on one count and beats on the other."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.span = problem, Problem(problem.shop)
        self.makespans, self.values = np.zeros(0, dtype=np.int64), np.zeros(0, dtype=problem.kind)
        self.orders = np.zeros((0, problem.shop.n), dtype=np.intp)

    def add(self, orders: Order) -> tuple[Ticks, Ticks]:
        """Price the rows and keep the good ones. Gives the makespan and the value of each."""
        ends = running.completions(self.problem.shop, orders)
        priced = self.span.score(orders, ends), self.problem.score(orders, ends)
        makespans, values = np.append(self.makespans, priced[0]), np.append(self.values, priced[1])
        kept = undominated(makespans, values)
        self.makespans, self.values = makespans[kept], values[kept]
        self.orders = np.vstack([self.orders, orders])[kept]
        return priced

    def points(self) -> list[Point]:
        rows = zip(self.makespans.tolist(), self.values.tolist(), self.orders.tolist(), strict=True)
        return [Point(self.span.units(a), self.problem.units(b), tuple(order)) for a, b, order in rows]


def undominated(makespans: Ticks, values: Ticks) -> Order:
    """The places of the best compromises, by rising makespan. Of equal points, the first."""
    ranking = np.lexsort((values, makespans))
    least = np.minimum.accumulate(values[ranking])
    return ranking[np.append(True, least[1:] < least[:-1])]


def trade_off(
    instance: Instance,
    objective: str = "flow_time",
    seed: int = 0,
    time_limit: float | None = None,
    *,
    known: Iterable[Sequence[int]] = (),
    stop: Stop = None,
) -> TradeOff:
    """Exact up to 9 jobs, and else the best found in `time_limit` seconds. No `known` sequence beats it."""
    problem, seconds = Problem(instance.shop, objective), check_time_limit(time_limit)
    if objective == "makespan":
        raise InputError("trade_off_objective")
    check_seed(seed)
    run, front = (
        Run(seed, _DEFAULT_SECONDS if seconds is None else seconds, check_stop(stop)),
        _Front(problem),
    )
    front.add(np.array([*(check_sequence(instance, each) for each in known), range(instance.n)]))
    if instance.n > MAX_EXACT_JOBS:
        _search(instance, front, run)
        return TradeOff(objective, front.points(), False, run.ended)
    for block in all_orders(front.span, problem):
        front.add(np.array([block.order(row) for row in undominated(*block.values)]))
        if run.stopped():
            break
    return TradeOff(objective, front.points(), run.ended == "finished", run.ended)


def _search(instance: Instance, front: _Front, run: Run) -> None:
    """Find the two ends, then walk towards several mixes of them. Every sequence tried may join the front."""
    seconds = min(_END_SHARE * run.time_limit, _LONGEST_END)
    instance = instance.replace(overtaking=False) if instance.overtaking else instance
    for objective in ("makespan", front.problem.objective):
        end = solve(instance, "best", run.seed, seconds, objective=objective, stop=run.over)
        front.add(np.array([end.sequence]))
    # A unit of each count is the distance between the ends.
    per_makespan = _LEANINGS[:, None] / max(int(front.makespans[-1] - front.makespans[0]), 1)
    per_value = (1 - _LEANINGS[:, None]) / max(float(front.values[0] - front.values[-1]), 1)

    def mixed(makespans: Ticks, values: Ticks) -> Ticks:
        return per_makespan * makespans + per_value * values.astype(np.float64)

    def price(orders: Order) -> Ticks:
        return mixed(*(each.reshape(orders.shape[:2]) for each in front.add(orders.reshape(-1, instance.n))))

    def best_for(chain: int) -> Order:
        return front.orders[mixed(front.makespans, front.values)[chain].argmin()]

    steps = walk(instance.shop, len(_LEANINGS), price, best_for, run.rng)
    while not run.over():
        next(steps)
