"""The terms of an exercise, and where a student's sequence may differ from ours and still be right."""

from pages.state.settings import Settings
from pages.texts import method_name
from pages.texts.wording import sequence_text, valued
from planifier import Instance, Result, evaluate
from planifier.analysis.ties import CHECKED, answers
from planifier.errors import Note
from planifier.methods.priorities import PRIORITIES

MAX_JOBS = 30  # homework
_SHOWN = 5
_EFFORT = 3_000  # a tenth of a second, as a page waits for it


def tie_notes(result: Result, settings: Settings) -> list[Note]:
    """The other sequences that the method allows, each with its value."""
    shop, objective = result.schedule.instance, result.objective
    if shop.n > MAX_JOBS or result.method not in CHECKED:
        return []
    found = answers(
        shop, result.method, _SHOWN + 1, settings.seed, _EFFORT, objective=objective, **settings.terms
    )
    named = [
        Note(
            "ties.other",
            sequence=sequence_text(shop, each, 12),
            value=valued(objective, evaluate(shop, each).value(objective)),
        )
        for each in found.sequences
        if each != result.sequence
    ]
    others = named + [Note("ties.more")] * (not found.complete)
    return (
        [Note("ties.some", method=method_name(result.method), count=len(others), others=others)]
        if named
        else []
    )


def terms_notes(shop: Instance, settings: Settings, methods: list[str]) -> list[Note]:
    """What the answers of these methods rest on, besides the table."""
    notes = today_notes(shop)
    if shop.shop.arrival is not None and PRIORITIES.keys() & methods:
        later = shop.shop.release is not None
        notes.append(
            Note("terms.ignored" if not settings.dispatch else "terms.dispatched" if later else "terms.came")
        )
    return notes + [Note("terms.k", k=settings.atc_k)] * ("atc" in methods)


def today_notes(shop: Instance) -> list[Note]:
    if shop.today is None:
        return []
    code = "today.is_worked" if shop.today_worked else "today.is_over"
    return [Note(code, today=shop.today, end=shop.today + 3 - shop.today_worked)]
