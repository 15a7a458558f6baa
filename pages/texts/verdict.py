"""What a run found: the best plan and how sure it is, then Planifier, then the user's own sequence."""

from collections.abc import Mapping, Sequence

from pages.texts import OWN, Texts, is_own, method_name
from pages.texts.wording import amount, ending, gap_size, lateness, sentences, sequence_text
from planifier import Instance, Result
from planifier.analysis.comparison import ranking, reference
from planifier.errors import Note

_OWN_NAMED = 2
_SEQUENCE_LENGTH = 90  # characters; a longer one is left to the tables


def verdict(t: Texts, instance: Instance, results: Mapping[str, Result]) -> list[Note]:
    ranked = [result for _, result in ranking(results.values())]
    best, sequence = ranked[0], sequence_text(instance, ranked[0].sequence)
    value = amount(best.objective, best.value)
    if best.objective != "makespan":
        value = Note("verdict.both", value=value, makespan=amount("makespan", best.makespan))
    lead = Note(
        "verdict.best" if len(sequence) > _SEQUENCE_LENGTH else "verdict.best_is",
        sequence=sequence,
        value=value,
        method=method_name(best.method),
        sure=_how_sure(instance, ranked),
    )
    late = [lateness(best.schedule)] if instance.shop.has_due_dates else []
    own = [result for result in ranked if is_own(result.method)][:_OWN_NAMED]
    compared = [each for each in (results.get("planifier"), *own) if each and ranked[1:]]
    return [
        sentences(lead, *ending(t, best.schedule)),
        *late,
        *(_standing(result, ranked) for result in compared),
    ]


def _how_sure(instance: Instance, ranked: Sequence[Result]) -> Note:
    target, best = reference(instance, ranked), ranked[0]
    if target.kind == "best_known" and best.value <= target.value:
        return Note("verdict.record")
    gap = gap_size(best.objective, best.value, target.value)
    return Note(f"verdict.{target.kind}", value=target.value, gap=gap)


def _standing(result: Result, ranked: Sequence[Result]) -> Note:
    kind = result.method if result.method in ("planifier", OWN) else "named"
    who, best = Note(f"verdict.{kind}", name=method_name(result.method)), ranked[0].value
    if result.value > best:
        value = result.value if result.objective == "makespan" else amount(result.objective, result.value)
        behind = Note(
            "verdict.behind", who=who, value=value, gap=gap_size(result.objective, result.value, best)
        )
        off_target = result.method == "planifier" and result.objective != "makespan"
        return sentences(behind, *[Note("verdict.other_aim")] * off_target)
    rivals = [other for other in ranked if other is not result]
    if tied := [method_name(other.method) for other in rivals if other.value == best]:
        methods = tied if len(tied) <= 3 else [*tied[:2], Note("and_more", count=len(tied) - 2)]
        return Note("verdict.ties", who=who, methods=methods)
    return Note("verdict.wins", who=who, method=method_name(rivals[0].method), second=rivals[0].value)
