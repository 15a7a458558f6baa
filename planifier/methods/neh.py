"""NEH: build the sequence by best insertion (Nawaz, Enscore and Ham, 1983)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Ticks, Times
from planifier.methods.dispatching import edd, wspt
from planifier.methods.patience import when_to_give_up
from planifier.methods.sorting import lpt
from planifier.search.best_so_far import Run
from planifier.search.makespan import insertion
from planifier.search.ruled import inserter
from planifier.shop.problem import Problem

FIRST_RULES = {"lpt": lpt, "wspt": wspt, "edd": edd}


class Insertion(NamedTuple):
    """A step: the objective's value in ticks with `job` at each position, and the order once it is placed."""

    job: int
    values: Ticks
    position: int
    order: Order


def neh(times: Times, run: Run) -> Order:
    """Put each job at the first position of least value. For makespan they come by falling total time.

    If it is cut short, the jobs that are not placed yet go last, in the order in which they would have come.
    """
    problem = run.problem(times)
    jobs = FIRST_RULES[problem.goal.neh_rule](times, run)
    give_up = when_to_give_up("neh", problem, run)
    for values, position, order in insertions(problem, jobs):
        if run.recording and len(order) > 1:
            run.record(Insertion(order[position], values, position, np.array(order)))
        if len(order) < len(jobs) and give_up():
            break
    return np.concatenate([order, jobs[len(order) :]])


def insertions(problem: Problem, jobs: Order) -> Iterator[tuple[Ticks, int, list[int]]]:
    """For each job: the value at each position, the position taken, and the order so far (the same list)."""
    if problem.is_plain:
        yield from insertion.insertions(problem.shop.times, jobs)
        return
    price = problem.insertion_values
    if inserter.applies(problem):
        price = inserter.Inserter(problem.shop, 1).makespans
    order: list[int] = []
    for job in jobs.tolist():
        values = price(np.array(order, dtype=np.intp), job)
        at = int(values.argmin())
        order.insert(at, job)
        yield values, at, order
