"""The textbooks' measures of a schedule, beside the paper's seven indicators."""

from dataclasses import dataclass, fields

import numpy as np

from planifier.arrays import Times
from planifier.instance import Instance
from planifier.shop.problem import Problem


@dataclass(frozen=True)
class Measures:
    """In the user's units. Those about lateness are None in a shop without due dates."""

    jobs_in_system: float  # on average: flow time / makespan
    work_share: float  # work as a percentage of flow time, which some books call utilization
    weighted_flow_time: float
    late_jobs: int | None = None
    tardiness: float | None = None
    mean_tardiness: float | None = None  # over all jobs; the books' "average lateness"
    max_tardiness: float | None = None
    max_lateness: float | None = None
    weighted_tardiness: float | None = None


MEASURES = tuple(field.name for field in fields(Measures))


def measures(instance: Instance, completions: Times, work: int) -> Measures:
    """The measures, given the tick at which each job leaves the last machine, and the ticks worked."""

    def ticks(objective: str) -> int:
        return int(Problem(instance.shop, objective).score(np.arange(instance.n), completions))

    def value(objective: str) -> float:
        return Problem(instance.shop, objective).units(ticks(objective))

    makespan, flow = ticks("makespan"), ticks("flow_time")
    always = (
        flow / makespan if makespan else 0.0,
        100 * work / flow if flow else 100.0,
        value("weighted_flow_time"),
    )
    if not instance.shop.has_due_dates:
        return Measures(*always)
    return Measures(
        *always,
        late_jobs=ticks("late_jobs"),
        tardiness=value("tardiness"),
        mean_tardiness=ticks("tardiness") / (instance.n * instance.scale),
        max_tardiness=instance.units(max(ticks("max_lateness"), 0)),
        max_lateness=value("max_lateness"),
        weighted_tardiness=value("weighted_tardiness"),
    )
