"""The ties of CDS: within each two-machine problem, and between the problems."""

from collections.abc import Iterator
from functools import partial

from planifier.analysis.ties.case import Case, Fault, Jobs
from planifier.analysis.ties.positions import Next, departure, johnson_options, sequences
from planifier.errors import Note
from planifier.methods.johnson import cds_problems, johnson_rule


def answers(case: Case) -> Iterator[Jobs]:
    """An order wins if each other problem has one that is no shorter."""
    spans = [{order: case.makespan(order) for order in sequences(case, each)} for each in _problems(case)]
    ceiling = min(max(each.values()) for each in spans)
    return (order for each in spans for order, span in each.items() if span <= ceiling)


def fault(case: Case, sequence: Jobs) -> Fault | None:
    problems, units = _problems(case), case.instance.units
    faults = [departure(each, sequence) for each in problems]
    usual = [
        case.makespan(johnson_rule(a, b).tolist()) for a, b in zip(*cds_problems(case.times), strict=True)
    ]
    if None not in faults:
        winners = {k: each for k, each in enumerate(faults) if each and usual[k] == min(usual)}
        k = max(winners, key=lambda k: winners[k].position or 0)
        return winners[k]._replace(reason=Note("tie_cds_order", k=k + 1, reason=winners[k].reason))
    span = case.makespan(sequence)
    for k in sorted(range(len(usual)), key=usual.__getitem__):
        if (
            usual[k] < span
            and faults[k]
            and all(case.makespan(each) < span for each in sequences(case, problems[k]))
        ):
            numbers = {"theirs": units(span), "ours": units(usual[k])}
            return Fault(Note("tie_cds_k", k=faults.index(None) + 1, best=k + 1, **numbers))
    return None


def _problems(case: Case) -> list[Next]:
    return [partial(johnson_options, case, a, b) for a, b in zip(*cds_problems(case.times), strict=True)]
