"""What a sequence costs: the table of objectives. A new one is a function, a row and its texts."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.errors import InputError
from planifier.shop.model import NEVER, Shop


def finish(shop: Shop, jobs: Order, ends: Ticks) -> Ticks:
    return ends


def flow(shop: Shop, jobs: Order, ends: Ticks) -> Ticks:
    return ends if shop.arrival is None else ends - shop.arrival.take(jobs)


def lateness(shop: Shop, jobs: Order, ends: Ticks) -> Ticks:
    return ends - shop.due.take(jobs)


def tardiness(shop: Shop, jobs: Order, ends: Ticks) -> Ticks:
    return np.maximum(lateness(shop, jobs, ends), 0)


def is_late(shop: Shop, jobs: Order, ends: Ticks) -> Ticks:
    return ends > shop.due.take(jobs)


class Objective(NamedTuple):
    """The sum or the largest of the jobs' costs. A cost must never fall as its job ends later."""

    cost: Callable[[Shop, Order, Ticks], Ticks]  # of jobs that leave the last machine at these times
    combine: np.ufunc = np.add
    weighted: bool = False
    needs_due: bool = False  # its best value may then be 0 or less
    is_count: bool = False  # its value is a number of jobs, not a time
    tie_break: str = "makespan"  # the objective that decides between equal values
    neh_rule: str = "edd"  # the rule in whose sequence NEH takes the jobs
    rules: tuple[str, ...] = ()  # the dispatching rules that aim at it

    @property
    def is_maximum(self) -> bool:
        return self.combine is np.maximum

    @property
    def empty(self) -> int:
        """The value of no jobs, which no sequence is below."""
        return -2 * NEVER if self.cost is lateness else 0


_DUE_RULES = ("edd", "slack", "cr")

OBJECTIVES = {
    "makespan": Objective(finish, np.maximum, tie_break="flow_time", neh_rule="lpt"),
    "flow_time": Objective(flow, neh_rule="wspt", rules=("spt",)),
    "weighted_flow_time": Objective(flow, weighted=True, neh_rule="wspt", rules=("spt", "wspt")),
    "tardiness": Objective(tardiness, needs_due=True, rules=("spt", *_DUE_RULES)),
    "weighted_tardiness": Objective(tardiness, weighted=True, needs_due=True, rules=("wspt", *_DUE_RULES)),
    "max_lateness": Objective(lateness, np.maximum, needs_due=True, rules=_DUE_RULES),
    "late_jobs": Objective(
        is_late, needs_due=True, is_count=True, tie_break="tardiness", rules=("spt", "edd", "moore")
    ),
}


def find_objective(key: str) -> Objective:
    if not isinstance(key, str) or key not in OBJECTIVES:
        raise InputError("unknown_objective", name=str(key)[:40], known=list(OBJECTIVES))
    return OBJECTIVES[key]
