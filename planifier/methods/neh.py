"""NEH: build the sequence by best insertion (Nawaz, Enscore and Ham, 1983)."""

from typing import NamedTuple

import numpy as np

from planifier.instance import Order, Times
from planifier.methods.sorting import lpt
from planifier.run import Run
from planifier.timing import insertion_makespans


class Insertion(NamedTuple):
    """A step: the partial makespan with `job` at each position, and the order once it is placed."""

    job: int
    makespans: Times
    position: int
    order: Order


def neh(times: Times, run: Run) -> Order:
    """By falling total time, put each job at the first position of lowest makespan."""
    first, *others = lpt(times, run).tolist()
    order = np.array([first])
    for job in others:
        makespans = insertion_makespans(times[order], times[job])
        position = int(makespans.argmin())
        order = np.insert(order, position, job)
        run.record(Insertion(job, makespans, position, order))
    return order
