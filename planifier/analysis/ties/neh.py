"""The ties of NEH: in the order in which the jobs come, and between positions."""

from collections.abc import Iterator

import numpy as np

from planifier.analysis.ties.case import Case, Fault, Jobs
from planifier.analysis.ties.positions import left_behind
from planifier.arrays import Ticks
from planifier.errors import Note
from planifier.methods.priorities import PRIORITIES, Terms

_STEPS_IN_AN_INSERTION = 4


def answers(case: Case) -> Iterator[Jobs]:
    def longer(order: Jobs) -> Iterator[Jobs]:
        for job in _coming(case, order):
            values = _values(case, order, job)
            yield from (_with(order, job, at) for at in np.flatnonzero(values == values.min()).tolist())

    return (each for each in case.reach(Jobs(), longer) if len(each) == case.instance.n)


def fault(case: Case, sequence: Jobs) -> Fault | None:
    """An insertion never moves the jobs that are in, so the sequence tells where each job was put."""
    turns = {job: turn for turn, job in enumerate(sequence)}

    def place(order: Jobs, job: int) -> int:
        return sum(turns[other] < turns[job] for other in order)

    def longer(order: Jobs) -> Iterator[Jobs]:
        for job in _coming(case, order):
            values, at = _values(case, order, job), place(order, job)
            if values[at] == values.min():
                yield _with(order, job, at)

    furthest = Jobs()
    for order in case.reach(Jobs(), longer):
        if order == sequence:
            return None
        furthest = max(furthest, order, key=len)
    job = _coming(case, furthest)[0]
    values, at = _values(case, furthest, job), place(furthest, job)
    reason = Note(
        "tie_neh",
        job=case.instance.jobs[job],
        count=len(furthest) + 1,
        order=case.written(_with(furthest, job, at)),
        theirs=case.problem.units(values[at]),
        best=case.written(_with(furthest, job, int(values.argmin()))),
        ours=case.problem.units(values.min()),
    )
    return Fault(reason)


def _coming(case: Case, order: Jobs) -> list[int]:
    """The jobs that may be inserted next."""
    left, rule = left_behind(case, order), PRIORITIES[case.problem.goal.neh_rule]
    return left[rule.keys(case.problem.shop, Terms(), left, 0).least()].tolist() if len(left) else []


def _values(case: Case, order: Jobs, job: int) -> Ticks:
    case.spend(_STEPS_IN_AN_INSERTION * (1 if case.problem.shop.flows_freely else 1 + len(order) / 4))
    return (
        case.problem.insertion_values(np.array(order, dtype=np.intp), job) if order else np.zeros(1, np.int64)
    )


def _with(order: Jobs, job: int, at: int) -> Jobs:
    return (*order[:at], job, *order[at:])
