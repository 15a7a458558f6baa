"""What to minimise and how, and how that follows the instance."""

from dataclasses import dataclass, replace
from typing import Any

from planifier import Instance
from planifier.methods import PAPER_METHODS
from planifier.methods.choices import default_methods, methods_for, objectives_for
from planifier.methods.priorities import ATC_K

MAX_SEED = 2**32 - 1
TIME_LIMITS = (0.1, 120.0)
PATIENT = TIME_LIMITS[1]  # for a method that is worked by hand, whose steps must be whole


@dataclass(frozen=True)
class Settings:
    methods: tuple[str, ...] = PAPER_METHODS
    seed: int = 0
    time_limit: float = 2.0
    objective: str = "makespan"
    dispatch: bool = True  # it matters only where there are releases
    atc_k: float = ATC_K

    @property
    def terms(self) -> dict[str, Any]:
        """The keywords of `solve` that the priority rules heed."""
        return {"dispatch": self.dispatch, "atc_k": self.atc_k}

    def methods_on(self, instance: Instance) -> list[str]:
        return [key for key in methods_for(instance) if key in self.methods]

    def aimed(self, instance: Instance, objective: str) -> "Settings":
        """With another objective, and the methods that suit it."""
        return replace(self, objective=objective, methods=tuple(default_methods(instance, objective)))

    def carried(self, old: Instance, new: Instance) -> "Settings":
        """For another instance. The user's choices stay if they can; the rest follows the data."""
        objective = self.objective
        if objective == natural_objective(old) or objective not in objectives_for(new):
            objective = natural_objective(new)
        untouched = list(self.methods) == default_methods(old, self.objective)
        return self.aimed(new, objective) if untouched or objective != self.objective else self


def natural_objective(instance: Instance) -> str:
    """Who gives due dates wants to meet them, and on one machine every sequence has the same makespan."""
    if instance.shop.has_due_dates:
        return "tardiness"
    return "flow_time" if makespan_is_fixed(instance) else "makespan"


def makespan_is_fixed(instance: Instance) -> bool:
    return instance.m == 1 and not instance.shop.rules
