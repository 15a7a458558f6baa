"""The paper's indicators and the textbooks' measures under one set of names, for tables."""

from collections.abc import Mapping

from pages.texts.fields import Fixed, Span, percent, rounded
from planifier import Instance, Result, Schedule
from planifier.analysis.comparison import value_efficacy
from planifier.errors import Note
from planifier.measures.indicators import INDICATORS, PERCENTAGES, efficacy_of
from planifier.measures.textbook import MEASURES
from planifier.shop.objectives import OBJECTIVES

IS_PERCENT = (*PERCENTAGES, "work_share")
_FLOW = ("makespan", "flow_time", "mean_flow_time", "jobs_in_system", "work_share")
_DUE = ("late_jobs", "tardiness", "mean_tardiness", "max_tardiness")


def measures_of(instance: Instance) -> tuple[str, ...]:
    """Those to show first: the textbooks' for due dates or one machine, and else the paper's."""
    if instance.shop.has_due_dates:
        return (*_DUE, *_FLOW)
    return _FLOW if instance.m == 1 else INDICATORS


def efficacies(results: Mapping[str, Result], subject: str) -> dict[str, dict[str, float | None]]:
    """For the objective and each indicator, the efficacy of `subject` against each other method."""
    ours = results[subject]

    def of(name: str, other: Result) -> float | None:
        if name in INDICATORS:
            return efficacy_of(name, ours.schedule.indicators, other.schedule.indicators)
        return value_efficacy(name, ours.value, other.value)

    return {
        name: {key: of(name, other) for key, other in results.items() if key != subject}
        for name in (ours.objective, *INDICATORS)
    }


def measure_name(name: str) -> Note:
    group = "indicator" if name in INDICATORS else "objective" if name in OBJECTIVES else "measure"
    return Note(f"{group}.{name}")


def exact_value(schedule: Schedule, name: str) -> float | None:
    if name not in (*INDICATORS, *MEASURES):  # an objective need not be a measure too
        return schedule.value(name)
    return getattr(schedule.indicators if name in INDICATORS else schedule.measures, name)


def shown_value(schedule: Schedule, name: str) -> float | Fixed | Span | None:
    """Sums are exact; means and percentages are rounded for reading."""
    if (value := exact_value(schedule, name)) is None:
        return None
    is_mean = name.startswith("mean") or name == "jobs_in_system"
    return measured(name, rounded(value) if is_mean else value)


def measured(name: str, value: float) -> float | Fixed | Span:
    if name in IS_PERCENT:
        return percent(value)
    return Span(value) if is_duration(name) else value


def is_duration(name: str) -> bool:
    return name not in (*IS_PERCENT, "late_jobs", "jobs_in_system")
