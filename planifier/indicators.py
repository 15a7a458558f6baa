"""The seven indicators of a schedule, and the efficacy of one schedule against another."""

from dataclasses import dataclass, fields

from planifier.instance import Instance, Times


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


def measure(instance: Instance, completions: Times) -> Indicators:
    """The indicators, given the tick at which each job leaves the last machine."""
    makespan, flow, work = int(completions.max()), int(completions.sum()), int(instance.ticks.sum())
    capacity = instance.m * makespan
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


def efficacy(method: Indicators, baseline: Indicators) -> dict[str, float | None]:
    """Per indicator, a percentage that is above 100 when `method` wins, or None if it divides by zero."""
    return {name: efficacy_of(name, method, baseline) for name in INDICATORS}


def efficacy_of(name: str, method: Indicators, baseline: Indicators) -> float | None:
    top, bottom = efficacy_terms(name, method, baseline)
    if top == bottom:
        return 100.0
    return 100 * top / bottom if bottom else None


def difference(before: Indicators, after: Indicators) -> dict[str, float]:
    """Per indicator, after minus before, without binary noise."""
    return {name: round(getattr(after, name) - getattr(before, name), 9) for name in INDICATORS}


def excess(value: float, reference: float) -> float:
    """How far a makespan lies above a reference, in percent. A zero reference means a shop without work."""
    return 100 * (value - reference) / reference if reference else 0.0
