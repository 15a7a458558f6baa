"""NEH: build the sequence by best insertion (Nawaz, Enscore and Ham, 1983)."""

from typing import NamedTuple

import numpy as np

from planifier.instance import Order, Times
from planifier.methods.sorting import lpt
from planifier.run import Run
from planifier.search.insertion import insertions


class Insertion(NamedTuple):
    """A step: the partial makespan with `job` at each position, and the order once it is placed."""

    job: int
    makespans: Times
    position: int
    order: Order


def neh(times: Times, run: Run) -> Order:
    """By falling total time, put each job at the first position of lowest makespan."""
    for makespans, position, order in insertions(times, lpt(times, run)):
        if run.recording and len(order) > 1:
            run.record(Insertion(order[position], makespans.astype(np.int64), position, np.array(order)))
    return np.array(order)
