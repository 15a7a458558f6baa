"""Several results on one instance: their ranking, what to measure them against, and by how much they differ.

Where `objective` may be left out, it is that of the first result.
"""

from collections.abc import Collection, Iterable
from itertools import takewhile
from typing import NamedTuple

from planifier.examples.built_in import best_known
from planifier.instance import Instance
from planifier.measures.indicators import excess
from planifier.shop.objectives import find_objective
from planifier.shop.problem import Problem
from planifier.solver import Result, pinned_bound


class Reference(NamedTuple):
    """The value that gaps are measured from. `kind` is "optimum", "best_known" or "bound"."""

    kind: str
    value: float


class Gap(NamedTuple):
    """How far a value lies above a reference. A percentage needs a reference above 0, or no gap at all."""

    amount: float
    percent: float | None


def reference(
    instance: Instance,
    results: Collection[Result],
    objective: str | None = None,
    first: tuple[int, ...] | None = None,
) -> Reference:
    """The optimum if these results prove it, else the published record, else the highest lower bound.

    It is among the sequences that begin with `first`: by default, the pins that all the results share.
    """
    problem = Problem(instance.shop, objective or _objective(results))
    if first is None:
        shared = takewhile(
            lambda jobs: len(set(jobs)) == 1, zip(*(each.first for each in results), strict=False)
        )
        first = tuple(jobs[0] for jobs in shared)
    # A bound that was found under more pins, or others, says nothing here.
    valid = (each for each in results if each.first == first[: len(each.first)])
    bounds = [result.lower_bound for result in valid if result.objective == problem.objective]
    bound = max(bounds) if bounds else problem.units(pinned_bound(problem, first))
    allowed = (result for result in results if result.schedule.keeps(first))
    if any(result.schedule.value(problem.objective) <= bound for result in allowed):
        return Reference("optimum", bound)
    if problem.is_plain and not first and (record := best_known(instance)):
        return Reference("best_known", record.makespan)
    return Reference("bound", bound)


def ranking(results: Iterable[Result], objective: str | None = None) -> list[tuple[int, Result]]:
    """(rank, result) by value, then by the objective's tie-break. Equal values share a rank."""
    results = list(results)
    key = objective or _objective(results)
    keys = key, find_objective(key).tie_break
    ranked = sorted(results, key=lambda result: [result.schedule.value_ticks(each) for each in keys])
    values = [result.schedule.value_ticks(key) for result in ranked]
    return [(values.index(value) + 1, result) for value, result in zip(values, ranked, strict=True)]


def gap(value: float, reference: float) -> Gap:
    has_percent = reference > 0 or value == reference
    return Gap(round(value - reference, 9), excess(value, reference) if has_percent else None)


def value_efficacy(objective: str, value: float, baseline: float) -> float:
    """A percentage that is above 100 when `value` beats `baseline`, and always defined.

    For makespan and flow times it is the paper's ratio. A due-date objective may be 0 or negative, so there
    it is 100 plus the share that was saved of the range that spans both values and 0. That is the same
    ratio for a loss, and 200 for a plan that removes all of the baseline's tardiness.
    """
    if value == baseline:
        return 100.0
    if value > 0 and not find_objective(objective).needs_due:
        return 100 * baseline / value
    return 100 + 100 * (baseline - value) / (max(value, baseline, 0) - min(value, baseline, 0))


def shortfall(objective: str, value: float, best: float) -> float:
    """How far a value is behind the best, in percent, in a form that can be averaged over instances."""
    if find_objective(objective).needs_due:
        return 100 - value_efficacy(objective, value, best)
    return excess(value, best)


def _objective(results: Iterable[Result]) -> str:
    return next((result.objective for result in results), "makespan")
