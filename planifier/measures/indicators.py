"""The seven indicators of a schedule, and the efficacy of one schedule against another."""

from dataclasses import dataclass, fields

import numpy as np

from planifier.arrays import Times
from planifier.errors import Note, wrong_type
from planifier.instance import Instance
from planifier.shop.problem import Problem


@dataclass(frozen=True)
class Indicators:
    """Times are in the user's units; `utilization` and `idle` are percentages."""

    makespan: float
    flow_time: float
    mean_flow_time: float
    utilization: float
    idle: float
    waiting_time: float
    mean_waiting_time: float


INDICATORS = tuple(field.name for field in fields(Indicators))
PERCENTAGES = ("utilization", "idle")
HIGHER_IS_BETTER = ("utilization",)
_MEASURED = ("makespan", "flow_time")  # the objectives that all seven follow from


def measure(instance: Instance, completions: Times, work: int) -> Indicators:
    """The indicators, given the tick at which each job leaves the last machine, and the ticks worked."""
    jobs = np.arange(instance.n)
    makespan, flow = (int(Problem(instance.shop, key).score(jobs, completions)) for key in _MEASURED)
    capacity = sum(instance.shop.open_time(makespan).tolist())
    return Indicators(
        makespan=instance.units(makespan),
        flow_time=instance.units(flow),
        mean_flow_time=flow / (instance.n * instance.scale),
        # A shop without any work is never idle either.
        utilization=100 * work / capacity if capacity else 100.0,
        idle=100 * (capacity - work) / capacity if capacity else 0.0,
        waiting_time=instance.units(flow - work),
        mean_waiting_time=(flow - work) / (instance.n * instance.scale),
    )


def efficacy_terms(name: str, method: Indicators, baseline: Indicators) -> tuple[float, float]:
    """The numerator and denominator of one indicator's efficacy."""
    ours, theirs = getattr(method, name), getattr(baseline, name)
    return (ours, theirs) if name in HIGHER_IS_BETTER else (theirs, ours)


def efficacy(method: object, baseline: object) -> dict[str, float | None]:
    """Per indicator, a percentage that is above 100 when `method` wins, or None if it divides by zero.

    Each of the two is a `Result`, a `Schedule`, a `Record` or their `Indicators`.
    """
    ours, theirs = _indicators("method", method), _indicators("baseline", baseline)
    return {name: efficacy_of(name, ours, theirs) for name in INDICATORS}


def _indicators(argument: str, given: object) -> Indicators:
    schedule = getattr(given, "schedule", given)
    indicators = getattr(schedule, "indicators", schedule)
    if not isinstance(indicators, Indicators):
        raise wrong_type(argument, given, Note("some_indicators"))
    return indicators


def efficacy_of(name: str, method: Indicators, baseline: Indicators) -> float | None:
    top, bottom = efficacy_terms(name, method, baseline)
    if top == bottom:
        return 100.0
    return 100 * top / bottom if bottom else None


def difference(before: Indicators, after: Indicators) -> dict[str, float]:
    """Per indicator, after minus before, without binary noise."""
    return {name: round(getattr(after, name) - getattr(before, name), 9) for name in INDICATORS}


def excess(value: float, reference: float) -> float:
    """How far a makespan or flow time lies above a reference, in percent. Zero means a shop without work."""
    return 100 * (value - reference) / reference if reference else 0.0
