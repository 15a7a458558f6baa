"""How sure a plan is. "Optimal" is said here alone, and always with what it holds among."""

from collections.abc import Collection
from typing import NamedTuple

from pages.texts.fields import Fixed
from pages.texts.wording import gap_size, sentences, valued
from planifier import Instance, Result
from planifier.analysis.comparison import reference
from planifier.errors import Note
from planifier.examples.built_in import best_known

_NARROWED = ("proof.tag", "proof.yes", "gap.optimum", "gap.optimum_help", "verdict.optimum", "verdict.bound")


class Proof(NamedTuple):
    """`kind` and `value` are those of the `reference`. `scope` names the rules that narrow a proof."""

    kind: str
    value: float
    objective: str
    scope: tuple[str, ...]
    record: Note | None
    among_plans: bool

    @staticmethod
    def of(instance: Instance, results: Collection[Result]) -> "Proof":
        objective, known = next(iter(results)).objective, best_known(instance)
        narrowing = () if instance.overtaking else ("copies", "skips", "stops")
        scope: list[str] = [rule for rule in narrowing if rule in instance.shop.rules]
        if instance.done:  # the solver passes over finished work as it does over a skip
            scope = ["done" if rule == "skips" else rule for rule in scope]
        scope += ["pins"] * all(result.first for result in results)
        record = None
        if known and objective == "makespan":
            code = "gap.record_proven" if known.proven else "gap.record"
            record = Note(code, name=known.name, value=known.makespan)
        return Proof(*reference(instance, results), objective, tuple(scope), record, instance.overtaking)

    def tag(self, result: Result) -> Note | None:
        """A word or two for a result that is proven."""
        return self._note("proof.tag") if (self.kind, self.value) == ("optimum", result.value) else None

    def cell(self, result: Result) -> Note:
        """Under the heading "Proven optimal"."""
        return self._note("proof.yes") if self.tag(result) else Note("table.no")

    def gap(self, result: Result) -> float | Fixed:
        return gap_size(self.objective, result.value, self.value)

    @property
    def gap_title(self) -> Note:
        return self._note(f"gap.{self.kind}")

    @property
    def gap_notes(self) -> list[Note]:
        """What the gap is measured from, and the published record if there is one."""
        measured = self._note(f"gap.{self.kind}_help", value=valued(self.objective, self.value))
        return [measured, *self._caveats, *filter(None, [self.record])]

    def sentence(self, best: Result) -> Note:
        if self.kind == "best_known" and best.value <= self.value:
            return Note("verdict.record")
        gap = self.gap(best)
        facts = {"value": valued(self.objective, self.value), "gap": valued(self.objective, gap)}
        return sentences(self._note(f"verdict.{self.kind}", **facts), *self._caveats)

    @property
    def _caveats(self) -> list[Note]:
        return [Note(f"proof.{rule}") for rule in self.scope]

    def _note(self, code: str, **fields: object) -> Note:
        if self.among_plans and not self.scope and code == "verdict.optimum":
            return Note("verdict.optimum_of_plans")
        narrowed = self.scope and code in _NARROWED
        return Note(f"{code}_scoped" if narrowed else code, **fields)
