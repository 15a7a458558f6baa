"""A finished study, with what is worked out from its records kept for the next look."""

from dataclasses import dataclass, field
from functools import cached_property

from planifier.measures.indicators import INDICATORS
from planifier.study.analysis import Duel, Standing, Table, duel, standings
from planifier.study.claims import Claim, judge
from planifier.study.plans import Plan
from planifier.study.published import PUBLISHED


@dataclass
class Findings:
    plan: Plan
    table: Table
    _duels: dict[str, dict[str, Duel]] = field(default_factory=dict, init=False, repr=False)

    @property
    def measures(self) -> list[str]:
        """The study's objective, and then the indicators."""
        return list(dict.fromkeys([self.plan.objective, *INDICATORS]))

    @property
    def tests_the_paper(self) -> bool:
        """Whether it sets Planifier against any of the paper's baselines, on the paper's problem."""
        plan = self.plan
        return (
            plan.subject == "planifier" and plan.is_plain and any(key in PUBLISHED for key in plan.baselines)
        )

    @cached_property
    def claims(self) -> dict[str, Claim]:
        return judge(self.table)

    @cached_property
    def standings(self) -> dict[str, Standing]:
        return standings(self.table)

    def duels(self, measure: str | None = None) -> dict[str, Duel]:
        """By baseline; on the study's objective, unless another measure is named."""
        plan, measure = self.plan, measure or self.plan.objective
        if measure not in self._duels:
            self._duels[measure] = {
                key: duel(self.table, plan.subject, key, measure) for key in plan.baselines
            }
        return self._duels[measure]
