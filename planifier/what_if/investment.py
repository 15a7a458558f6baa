"""What a faster machine is worth."""

import numpy as np

from planifier.instance import Floats
from planifier.schedule import Schedule
from planifier.timing import heads, tails


def savings(schedule: Schedule, percent: int) -> Floats:
    """Per machine, the makespan saved if its times alone were `percent` shorter, in the same sequence."""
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
