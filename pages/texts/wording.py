"""Sentences about instances and results, as notes that any language and medium can word."""

from collections.abc import Iterable, Mapping, Sequence

from pages.texts import Fixed, catalogue, method_name, percent
from planifier import Indicators, Instance, Result
from planifier.comparison import reference
from planifier.errors import Note, some
from planifier.examples import best_known, worked_example
from planifier.indicators import PERCENTAGES, excess

_EXAMPLE = worked_example()


def instance_name(instance: Instance) -> str | Note:
    return instance.name or Note("app.example" if instance == _EXAMPLE else "app.untitled")


def sequence_text(instance: Instance, sequence: Sequence[int], most: int | None = None) -> str:
    """Job names in order; past `most` of them, the two ends only."""
    names = [instance.jobs[job] for job in sequence]
    if most and len(names) > most:
        names = [*names[: most - most // 3], "…", *names[-(most // 3) :]]
    return " → ".join(names)


def indicator_name(name: str) -> Note:
    return Note(f"indicator.{name}")


def indicator_value(indicators: Indicators, name: str) -> float | Fixed:
    """Sums are exact; means and percentages are rounded for reading."""
    value = getattr(indicators, name)
    return percent(value) if name in PERCENTAGES else rounded(value) if name.startswith("mean") else value


def rounded(value: float) -> float:
    """Two decimals, or three significant digits for a small value."""
    return round(value, 2) if abs(value) >= 1 else float(f"{value:.3g}")


def bottleneck(instance: Instance) -> Note:
    names = [instance.machines[i] for i in instance.bottlenecks]
    return Note("instance.bottleneck", count=len(names), names=some(names, 4), load=instance.loads.max())


def abbreviations(methods: Iterable[str]) -> list[Note]:
    """What the short names among these methods stand for."""
    return [Note(f"spelled.{key}") for key in methods if f"spelled.{key}" in catalogue("en")]


def gap_notes(instance: Instance, results: Mapping[str, Result]) -> list[Note]:
    """What the gap is measured from, and the published record if there is one."""
    target = reference(instance, results.values())
    return [Note(f"gap.{target.kind}_help", value=target.makespan), *record_notes(instance)]


def record_notes(instance: Instance) -> list[Note]:
    if not (record := best_known(instance)):
        return []
    return [
        Note("gap.record_proven" if record.proven else "gap.record", name=record.name, value=record.makespan)
    ]


def remarks(results: Mapping[str, Result], skipped: Mapping[str, Note]) -> list[Note]:
    """Why a method has no result, or an unproven one."""
    cut_short = [
        Note(f"run.{result.ended}", method=method_name(key), bound=result.lower_bound)
        for key, result in results.items()
        if result.ended != "finished" and not result.optimal
    ]
    return cut_short + [Note("run.skipped", method=method_name(key), why=why) for key, why in skipped.items()]


def makespan_change(before: float, after: float) -> Note:
    if after == before:
        return Note("change.same", after=after)
    amount, share = round(abs(after - before), 9), percent(abs(excess(after, before)))
    way = "change.from_zero" if not before else "change.longer" if after > before else "change.shorter"
    return Note(way, before=before, after=after, amount=amount, share=share)
