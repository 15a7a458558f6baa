"""The ties of Pour: between equal times on a machine, between equal sums, and between trials."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, groupby, permutations

import numpy as np

from planifier.analysis.ties.case import Case, Fault, Jobs
from planifier.analysis.ties.positions import Options, left_behind, sequences
from planifier.errors import Note
from planifier.methods.pour import trials_of


def answers(case: Case) -> Iterator[Jobs]:
    def options(placed: Jobs) -> Options:
        usual = _usual(case, placed)
        winners = [
            job for job in sorted(usual, key=usual.__getitem__) if _rival(case, placed, job, usual) is None
        ]
        return Options(winners, lambda job: _lost(case, job, usual))

    return sequences(case, options)


def fault(case: Case, sequence: Jobs) -> Fault | None:
    for position, job in enumerate(sequence):
        usual = _usual(case, sequence[:position])
        if _rival(case, sequence[:position], job, usual) is not None:
            return Fault(_lost(case, job, usual), position)
    return None


def _lost(case: Case, job: int, usual: dict[int, int]) -> Note:
    names, units, best = case.instance.jobs, case.instance.units, min(usual, key=usual.__getitem__)
    return Note(
        "tie_pour", job=names[job], theirs=units(usual[job]), best=names[best], ours=units(usual[best])
    )


def _usual(case: Case, placed: Jobs) -> dict[int, int]:
    """Each candidate's makespan when ties keep the table's order."""
    left = left_behind(case, placed)
    case.spend(len(left))
    makespans = trials_of(case.times, np.array(placed, dtype=np.intp), left, np.arange(len(left)))[2]
    return dict(zip(left.tolist(), makespans.tolist(), strict=True))


def _rival(case: Case, placed: Jobs, job: int, usual: dict[int, int]) -> int | None:
    """A candidate whose every trial is shorter than every trial of this job."""
    least, shortest = usual[job], min(usual.values())
    for span in _makespans(case, placed, job) if least > shortest else ():
        if (least := min(least, span)) <= shortest:
            break
    rivals = (other for other in sorted(usual, key=usual.__getitem__) if usual[other] < least)
    return next(
        (other for other in rivals if all(span < least for span in _makespans(case, placed, other))), None
    )


def _makespans(case: Case, placed: Jobs, job: int) -> Iterator[int]:
    """Of the candidate's trial, however its ties are broken."""
    others = left_behind(case, (*placed, job))
    sums = {(0,) * len(others)}
    for times in case.times[others].T.tolist():
        before, sums = sums, set()
        for line in _rising(times):
            case.spend(len(before) / 8)
            totals = dict(zip(line, accumulate(times[at] for at in line), strict=True))
            sums |= {tuple(value + totals[at] for at, value in enumerate(each)) for each in before}
    seen = set()
    for line in chain.from_iterable(map(_rising, sums)):
        case.spend(1 / 4)
        if line not in seen:
            seen.add(line)
            yield case.makespan([*placed, job, *others[list(line)]])


def _rising(values: Sequence[int]) -> Iterator[Jobs]:
    """Every order of the places in which the values do not fall."""
    ranked = sorted(range(len(values)), key=values.__getitem__)
    return _joined([tuple(group) for _, group in groupby(ranked, values.__getitem__)])


def _joined(groups: list[Jobs]) -> Iterator[Jobs]:
    """Lazily, which `itertools.product` is not: one group of 12 has too many orders to hold."""
    if not groups:
        yield ()
        return
    heads: Iterable[Jobs] = permutations(groups[0])
    yield from (head + rest for head in heads for rest in _joined(groups[1:]))
