"""What a faster machine is worth."""

import numpy as np

from planifier.arrays import Floats
from planifier.schedule import Schedule, evaluate
from planifier.shop.free_flow import heads, tails
from planifier.shop.problem import Problem
from planifier.what_if.changes import Speed, apply_changes


def savings(schedule: Schedule, percent: int, objective: str = "makespan") -> Floats:
    """Per machine, the value saved if its times alone were `percent` shorter, in the same sequence."""
    instance = schedule.instance
    if Problem(instance.shop, objective).is_plain:
        return _plain_savings(schedule, percent)
    faster = (apply_changes(instance, [Speed(machine, percent)]) for machine in instance.machines)
    values = [evaluate(each, schedule.sequence).value(objective) for each in faster]
    return (schedule.value(objective) - np.array(values, dtype=np.float64)).round(9)


def _plain_savings(schedule: Schedule, percent: int) -> Floats:
    """All machines in one pass, from heads and tails."""
    times = 100 * schedule.instance.ticks[list(schedule.sequence)]  # hundredths keep the cut exact
    finish = heads(times)
    # What happens before a machine and after it does not change, so only its own column is redone.
    arrivals = np.pad(finish[:, :-1], ((0, 0), (1, 0)))
    remaining = np.pad(tails(times)[:, 1:], ((0, 0), (0, 1)))
    work = times // 100 * (100 - percent)
    total = work.cumsum(axis=0)
    sooner = total + np.maximum.accumulate(arrivals - total + work, axis=0)
    return (finish[-1, -1] - (sooner + remaining).max(axis=0)) / (100 * schedule.instance.scale)


def best_machines(saved: Floats) -> list[int]:
    """Those that save the most; none, if nothing can be saved."""
    return np.flatnonzero((saved == saved.max()) & (saved > 0)).tolist()
