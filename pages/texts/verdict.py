"""What a run found: the best plan and how sure it is, then Planifier, then the user's own sequence."""

from collections.abc import Mapping, Sequence

from pages.texts import OWN, Texts, is_own, method_name
from pages.texts.fields import Span
from pages.texts.orders import own_orders
from pages.texts.proof import Proof
from pages.texts.wording import amount, ending, gap_size, lateness, sentences, sequence_text, valued
from planifier import Instance, Result
from planifier.analysis.comparison import ranking
from planifier.errors import Note

_OWN_NAMED = 2
_SEQUENCE_LENGTH = 90  # characters; a longer one is left to the tables


def verdict(t: Texts, instance: Instance, results: Mapping[str, Result]) -> list[Note]:
    return [*best_plan(t, instance, results), *standings(results)]


def best_plan(t: Texts, instance: Instance, results: Mapping[str, Result]) -> list[Note]:
    """With due dates, who is late comes first."""
    best = ranking(results.values())[0][1]
    sequence, value = sequence_text(instance, best.sequence), amount(best.objective, best.value)
    own = [] if best.schedule.is_sequence else own_orders(best.schedule)
    if best.objective != "makespan":
        value = Note("verdict.both", value=value, makespan=amount("makespan", best.makespan))
    lead = Note(
        "verdict.best" if len(sequence) > _SEQUENCE_LENGTH or own else "verdict.best_is",
        sequence=sequence,
        value=value,
        method=method_name(best.method),
        sure=Proof.of(instance, results.values()).sentence(best),
    )
    if instance.due:
        return [
            sentences(lateness(best.schedule), *ending(t, best.schedule)),
            sentences(lead, *own[:1]),
            *own[1:],
        ]
    return [sentences(lead, *ending(t, best.schedule), *own[:1]), *own[1:]]


def on_show(t: Texts, results: Mapping[str, Result], plan: str) -> list[Note]:
    """Where the chosen plan is not the best one, the verdict is not about the tables under it."""
    chosen = results[plan]
    if chosen.plan == ranking(results.values())[0][1].plan:
        return []
    shown = Note("verdict.on_show", method=method_name(plan), value=amount(chosen.objective, chosen.value))
    late = [lateness(chosen.schedule)] if chosen.schedule.instance.due else []
    return [sentences(shown, *late, *ending(t, chosen.schedule))]


def standings(results: Mapping[str, Result]) -> list[Note]:
    ranked = [result for _, result in ranking(results.values())]
    own = [result for result in ranked if is_own(result.method)][:_OWN_NAMED]
    return [_standing(each, ranked) for each in (results.get("planifier"), *own) if each and ranked[1:]]


def _standing(result: Result, ranked: Sequence[Result]) -> Note:
    kind = result.method if result.method in ("planifier", OWN) else "named"
    who, best = Note(f"verdict.{kind}", name=method_name(result.method)), ranked[0].value
    if result.value > best:
        objective = result.objective
        value = Span(result.value) if objective == "makespan" else amount(objective, result.value)
        gap = valued(objective, gap_size(objective, result.value, best))
        behind = Note("verdict.behind", who=who, value=value, gap=gap)
        off_target = result.method == "planifier" and result.objective != "makespan"
        return sentences(behind, *[Note("verdict.other_aim")] * off_target)
    rivals = [other for other in ranked if other is not result]
    if tied := [method_name(other.method) for other in rivals if other.value == best]:
        methods = tied if len(tied) <= 3 else [*tied[:2], Note("and_more", count=len(tied) - 2)]
        return Note("verdict.ties", who=who, methods=methods)
    return Note(
        "verdict.wins",
        who=who,
        method=method_name(rivals[0].method),
        second=valued(result.objective, rivals[0].value),
    )
