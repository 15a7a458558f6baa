"""Where a student's sequence may differ from ours and still be right."""

from collections.abc import Sequence

from pages.texts import method_name
from pages.texts.wording import sequence_text, valued
from planifier import InputError, Instance, Result, evaluate, solve
from planifier.analysis.ties import TIED_RULES, allows, alternatives
from planifier.errors import Note
from planifier.methods.choices import methods_for

MAX_JOBS = 30  # homework
_SHOWN = 5
_SECONDS = 2.0  # far more than a sorting rule takes


def tie_notes(result: Result) -> list[Note]:
    """The other sequences that a recorded rule allows, each with its value."""
    shop = result.schedule.instance
    others = alternatives(result, _SHOWN + 1) if shop.n <= MAX_JOBS else []
    if not others:
        return []
    named = [
        Note(
            "ties.other",
            sequence=sequence_text(shop, each, 12),
            value=valued(result.objective, evaluate(shop, each).value(result.objective)),
        )
        for each in others[:_SHOWN]
    ]
    more = [Note("ties.more")] * (len(others) > _SHOWN)
    return [Note("ties.some", method=method_name(result.method), count=len(others), others=[*named, *more])]


def right_answers(shop: Instance, sequence: Sequence[int]) -> list[Note]:
    """The rules whose answer this sequence is, perhaps by another way of breaking a tie."""
    notes, exact = [], []
    for rule in (rule for rule in TIED_RULES if shop.n <= MAX_JOBS and rule in methods_for(shop)):
        try:
            result = solve(shop, rule, time_limit=_SECONDS, record=True)
        except InputError:
            continue
        if result.sequence == tuple(sequence):
            exact.append(method_name(rule))
        elif allows(result, sequence):
            notes.append(
                Note("ties.right", method=method_name(rule), ours=sequence_text(shop, result.sequence, 12))
            )
    return [Note("ties.same", methods=exact)] * bool(exact) + notes[:2]
