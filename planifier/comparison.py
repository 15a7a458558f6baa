"""Several results on one instance: their ranking, and what to measure them against."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from planifier.bounds import lower_bound
from planifier.examples import best_known
from planifier.instance import Instance
from planifier.solver import Result


class Reference(NamedTuple):
    """The makespan that gaps are measured from. `kind` is "optimum", "best_known" or "bound"."""

    kind: str
    makespan: float


def reference(instance: Instance, results: Collection[Result]) -> Reference:
    """The optimum if these results prove it, else the published record, else the highest lower bound."""
    bound = max([instance.units(lower_bound(instance.ticks)), *(result.lower_bound for result in results)])
    if any(result.makespan <= bound for result in results):
        return Reference("optimum", bound)
    if record := best_known(instance):
        return Reference("best_known", record.makespan)
    return Reference("bound", bound)


def ranking(results: Iterable[Result]) -> list[tuple[int, Result]]:
    """(rank, result) by makespan, then flow time. Equal makespans share a rank."""
    ranked = sorted(results, key=lambda result: (result.makespan, result.schedule.indicators.flow_time))
    makespans = [result.makespan for result in ranked]
    return [(makespans.index(result.makespan) + 1, result) for result in ranked]
