"""What a method answers, and what a search reports on its way."""

import math
from dataclasses import dataclass
from fractions import Fraction

from planifier.errors import some
from planifier.schedule import Schedule
from planifier.sequences import SequenceOrOrders
from planifier.shop.problem import Problem


@dataclass(frozen=True)
class Progress:
    """The state of a long method, just after it found a better sequence or a higher bound.

    `value` and `lower_bound` are about the objective, and `makespan` is always the makespan.
    """

    seconds: float
    makespan: float
    lower_bound: float
    sequence: tuple[int, ...]
    objective: str = "makespan"
    value: float = math.nan

    def __post_init__(self) -> None:
        if self.objective == "makespan":
            object.__setattr__(self, "value", self.makespan)


@dataclass(frozen=True, repr=False)
class Result:
    """A method's answer. `ended` is "finished", "time_limit" or "stopped".

    `value`, `lower_bound` and `optimal` are about the objective, and `makespan` is always the makespan.
    The bound and the proof are among the sequences, or with overtaking the plans, that begin with `first`.
    `found_after` is how many seconds into its run a search found this sequence.
    """

    method: str
    schedule: Schedule
    seconds: float
    lower_bound: float
    ended: str = "finished"
    steps: tuple[object, ...] = ()
    objective: str = "makespan"
    first: tuple[int, ...] = ()
    found_after: float = 0.0

    @property
    def sequence(self) -> tuple[int, ...]:
        return self.schedule.sequence

    @property
    def plan(self) -> SequenceOrOrders:
        return self.schedule.plan

    @property
    def makespan(self) -> float:
        return self.schedule.indicators.makespan

    @property
    def value(self) -> float:
        return self.schedule.value(self.objective)

    @property
    def optimal(self) -> bool:
        """True only when it is proven that no sequence, nor with overtaking any plan, has a smaller value."""
        return self.value <= self.lower_bound

    def __repr__(self) -> str:
        schedule, shop = self.schedule, self.schedule.instance
        unit = f" {shop.unit}" if shop.unit and self.objective != "late_jobs" else ""
        facts = [f"{self.objective} {self.value:.12g}{unit} (lower bound {self.lower_bound:.12g})"]
        if shop.due:
            facts.append(f"{len(schedule.late)} of {shop.n} jobs late")
        if end := shop.clock.moment(self.makespan, end=True):
            facts.append(f"all done {end:%Y-%m-%d %H:%M}")
        return (
            f"<Result of {self.method}: {', '.join(facts)}; {', '.join(map(str, some(schedule.job_names)))}>"
        )


def bound_in_units(problem: Problem, bound: int, value: int) -> float:
    """A bound in the user's units. Rounding must not lift it to a value that it has not reached."""
    units = problem.units(bound)
    return math.nextafter(units, -math.inf) if bound < value and units == problem.units(value) else units


def bound_in_ticks(problem: Problem, bound: float) -> int:
    """A bound in ticks again. From just below the float, so that its rounding cannot raise it."""
    return math.ceil(Fraction(math.nextafter(bound, -math.inf)) * problem.scale)
