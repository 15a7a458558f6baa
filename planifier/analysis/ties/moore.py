"""The ties of Moore and Hodgson: between due dates, and between the longest jobs.

The jobs that were set aside are late wherever they go, so any order of them is right.
"""

from collections.abc import Iterator

import numpy as np

from planifier.analysis.ties.case import Case, Fault, Jobs, shared_start
from planifier.analysis.ties.positions import left_behind
from planifier.errors import Note
from planifier.shop import running

State = tuple[Jobs, frozenset[int]]  # the jobs that are kept, and those set aside


def answers(case: Case) -> Iterator[Jobs]:
    """With those set aside by due date only."""
    due = case.problem.shop.due
    return (
        (*kept, *sorted(aside, key=lambda job: (due[job], job)))
        for kept, aside in _ends(case, tuple(range(len(due))))
    )


def fault(case: Case, sequence: Jobs) -> Fault | None:
    outcomes = []
    for kept, aside in _ends(case, sequence):
        if sequence[: len(kept)] == kept:
            return None
        outcomes.append((kept, aside))
    kept, aside = max(outcomes, key=lambda outcome: shared_start(outcome[0], sequence))
    names, position = case.instance.jobs, shared_start(kept, sequence)
    code = "tie_moore_aside" if sequence[position] in aside else "tie_moore_order"
    facts = {"job": names[sequence[position]], "best": names[kept[position]], "kept": case.written(kept)}
    return Fault(Note(code, **facts), position)


def _ends(case: Case, likely: Jobs) -> Iterator[State]:
    """Ties are first tried as in `likely`, so that a right answer is found however many there are."""
    shop = case.problem.shop

    def first_late(kept: Jobs) -> int | None:
        if not kept:
            return None
        order = np.array(kept)
        case.spend(1 if shop.flows_freely else len(kept))
        late = np.flatnonzero(running.finish_times(shop, order)[:, -1] > shop.due[order])
        return int(late[0]) if len(late) else None

    def after(state: State) -> list[State]:
        kept, aside = state
        if (late := first_late(kept)) is not None:
            tried = np.array(kept[: late + 1])
            longest = tried[shop.totals[tried] == shop.totals[tried].max()].tolist()
            return [
                (tuple(job for job in kept if job != out), aside | {out})
                for out in sorted(longest, key=likely.index)[::-1]
            ]
        left = left_behind(case, (*kept, *aside))
        soonest = left[shop.due[left] == shop.due[left].min()].tolist() if len(left) else []
        return [((*kept, job), aside) for job in sorted(soonest, key=likely.index)]

    states = case.reach((Jobs(), frozenset[int]()), after)
    return (each for each in states if sum(map(len, each)) == shop.n and first_late(each[0]) is None)
