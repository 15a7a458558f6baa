"""What a run found: the best plan and how sure it is, then Planifier, then the user's own sequence."""

from collections.abc import Mapping, Sequence

from pages.state.workspace import OWN
from pages.texts import method_name, percent
from pages.texts.wording import sequence_text
from planifier import Instance, Result
from planifier.comparison import ranking, reference
from planifier.errors import Note
from planifier.indicators import excess

_SEQUENCE_LENGTH = 70  # characters; a longer one is left to the tables


def verdict(instance: Instance, results: Mapping[str, Result]) -> list[Note]:
    ranked = [result for _, result in ranking(results.values())]
    best, sequence = ranked[0], sequence_text(instance, ranked[0].sequence)
    lead = Note(
        "verdict.best" if len(sequence) > _SEQUENCE_LENGTH else "verdict.best_is",
        sequence=sequence,
        value=best.makespan,
        method=method_name(best.method),
        sure=_how_sure(instance, ranked),
    )
    return [
        lead,
        *(_standing(results[key], ranked) for key in ("planifier", OWN) if key in results and ranked[1:]),
    ]


def _how_sure(instance: Instance, ranked: Sequence[Result]) -> Note:
    target, value = reference(instance, ranked), ranked[0].makespan
    if target.kind == "best_known" and value <= target.makespan:
        return Note("verdict.record")
    return Note(f"verdict.{target.kind}", value=target.makespan, gap=percent(excess(value, target.makespan)))


def _standing(result: Result, ranked: Sequence[Result]) -> Note:
    who, best = Note(f"verdict.{result.method}"), ranked[0].makespan
    if result.makespan > best:
        return Note(
            "verdict.behind", who=who, value=result.makespan, gap=percent(excess(result.makespan, best))
        )
    rivals = [other for other in ranked if other is not result]
    if tied := [method_name(other.method) for other in rivals if other.makespan == best]:
        methods = tied if len(tied) <= 3 else [*tied[:2], Note("and_more", count=len(tied) - 2)]
        return Note("verdict.ties", who=who, methods=methods)
    return Note("verdict.wins", who=who, method=method_name(rivals[0].method), second=rivals[0].makespan)
