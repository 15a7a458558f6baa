"""What was worked out for a document: the methods' results, and the one best plan."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from pages.state.settings import Settings
from pages.tasks.background import Task
from pages.texts import ADOPTED, EXPLORED, is_own
from planifier import Instance, Result, Schedule, evaluate
from planifier.analysis.comparison import ranking
from planifier.errors import Note
from planifier.methods.priorities import PRIORITIES
from planifier.sequences import SequenceOrOrders
from planifier.solver import given, solve
from planifier.what_if.changes import Change, keep_sequence

Offered = SequenceOrOrders | Schedule
Sequences = Callable[[Any], Iterable[Offered]]

_RETUNED_AT_ONCE = 3_000  # jobs times (machines + 10): a few hundredths of a second for each rule


class Answer(NamedTuple):
    """A page's own background work. `plans` gives the sequences in its outcome."""

    question: object
    task: Task
    plans: Sequences | None


@dataclass
class Found:
    """Every page hands its sequences to `offer`, so the first of `results` is the best that any knows."""

    instance: Instance
    results: dict[str, Result] = field(default_factory=dict)
    skipped: dict[str, Note] = field(default_factory=dict)
    run: Task | None = None
    awaited: frozenset[str] = frozenset()  # the methods of the run that are not collected yet
    prolonged: int = 0  # how often the search was told to go on
    ran_with: Settings | None = None
    unproven: bool = False  # the results come from a file, and their proof is still to be tried again
    answers: dict[str, Answer] = field(default_factory=dict)  # by slot
    terms: dict[str, Any] | None = None  # of its priority rules, noted when the user leaves it
    _offered: dict[str, Result] = field(default_factory=dict)  # the best of those, by objective
    _variants: dict[object, SequenceOrOrders] = field(default_factory=dict)  # the same for changed shops

    @property
    def objective(self) -> str | None:
        """What its results minimise, if it has or awaits any."""
        awaited = self.ran_with.objective if self.ran_with else None
        return next((result.objective for result in self.results.values()), awaited)

    @property
    def best(self) -> Result:
        return ranking(self.results.values())[0][1]

    @property
    def is_solved(self) -> bool:
        """Whether it has a plan that is more than a sequence that the user typed."""
        return any(not is_own(key) and key != EXPLORED for key in self.results)

    def add(self, result: Result) -> None:
        self.results[result.method] = self._rebound(result)
        self._rank_offered()

    def remove(self, key: str) -> None:
        if gone := self.results.pop(key, None):
            self.offer([gone.plan], gone.objective)

    def offer(self, plans: Iterable[Offered], objective: str) -> bool:
        """Try these plans, which may be of a changed shop. Says whether the best plan changed."""
        before = self.results.get(EXPLORED)
        for plan in plans:
            if isinstance(plan, Schedule):
                schedule = keep_sequence(plan, self.instance, objective)
            else:
                schedule = evaluate(self.instance, plan)
            known = self._offered.get(objective)
            if not known or schedule.value_ticks(objective) < known.schedule.value_ticks(objective):
                self._offered[objective] = given(self.instance, EXPLORED, schedule.plan, 0.0, objective)
        self._rank_offered()
        return self.results.get(EXPLORED) is not before

    def best_for(
        self, changes: Sequence[Change], shop: Instance, sequences: Iterable[SequenceOrOrders], objective: str
    ) -> Schedule:
        """The best of these sequences, and of those that any page had for the same changes to the shop."""
        known = self.known_for(changes, objective)
        schedules = [evaluate(shop, each) for each in dict.fromkeys([*sequences, *known])]
        best = min(schedules, key=lambda schedule: schedule.value_ticks(objective))
        self._variants[tuple(changes), objective] = best.plan
        return best

    def known_for(self, changes: Sequence[Change], objective: str) -> list[SequenceOrOrders]:
        known = self._variants.get((tuple(changes), objective))
        return [known] if known else []

    def begin(self, run: Task) -> None:
        if self.run:
            self.run.stop()
        self.run, self.awaited = run, frozenset(step.key for step in run.steps)

    def clear(self, settings: Settings) -> None:
        """Before a new run. The user's plans stay, and the best so far is not forgotten."""
        old = list(self.results.values())
        self.results, self.skipped = {}, {}
        self.ran_with, self.unproven, self.prolonged = settings, False, 0
        for each in old:
            if is_own(each.method) or each.method == ADOPTED:
                self.add(given(self.instance, each.method, each.plan, objective=settings.objective))
        self.offer([each.plan for each in old], settings.objective)

    def collect(self, objective: str) -> bool:
        """Take in what has finished so far. Says whether a page's own work changed the best plan."""
        for method, outcome in dict(self.run.outcomes if self.run else {}).items():
            if method in self.awaited and isinstance(outcome, Note):
                self.skipped[method] = outcome
            elif method in self.awaited:
                left = outcome.ended == "stopped" and self.run and self.run.abandoned
                self.add(replace(outcome, ended="abandoned") if left else outcome)
            self.awaited = self.awaited - {method}
        plans: list[Offered] = []
        for slot, answer in self.answers.items():
            if answer.plans and not answer.task.current:
                outcomes = (each for each in answer.task.outcomes.values() if not isinstance(each, Note))
                plans += [plan for outcome in outcomes for plan in answer.plans(outcome)]
                self.answers[slot] = answer._replace(plans=None)
        return self.offer(plans, objective)

    def retune(self, settings: Settings) -> bool:
        """Work the priority rules again on other terms. A large shop loses their results, and says False."""
        rules = [key for key in PRIORITIES if key in self.results or key in self.awaited]
        self.awaited = self.awaited.difference(rules)
        if self.instance.n * (self.instance.m + 10) > _RETUNED_AT_ONCE:
            for key in rules:
                self.remove(key)
            self._rank_offered()
            return not rules
        self.ran_with = self.ran_with and replace(self.ran_with, **settings.terms)
        for key in rules:
            self.add(solve(self.instance, key, objective=settings.objective, **settings.terms))
        return True

    def relabel(self, instance: Instance) -> None:
        """For the same numbers under other names, all that was worked out stays."""
        self.instance = instance
        self.results = {key: self._rebound(each) for key, each in self.results.items()}
        self._offered = {key: self._rebound(each) for key, each in self._offered.items()}
        self._variants = {}
        self._drop_answers()

    def stop(self) -> None:
        if self.run:
            self.run.stop()
        self._drop_answers()

    def _drop_answers(self) -> None:
        for answer in self.answers.values():
            answer.task.stop()
        self.answers.clear()

    def _rebound(self, result: Result) -> Result:
        if result.schedule.instance is self.instance:
            return result
        return replace(result, schedule=evaluate(self.instance, result.plan))

    def _rank_offered(self) -> None:
        """It is listed while it beats all the results."""
        others = [each for key, each in self.results.items() if key != EXPLORED]
        if EXPLORED in self.results:  # as when it comes from a file
            self._offered.setdefault(self.results[EXPLORED].objective, self.results[EXPLORED])
        offered = self._offered.get(others[0].objective) if others else None
        if offered and offered.value < min(each.value for each in others):
            self.results[EXPLORED] = offered
        else:
            self.results.pop(EXPLORED, None)
