"""Sentences about instances and results, as notes that any language and medium can word."""

from collections.abc import Iterable, Mapping, Sequence

from pages.texts import Fixed, Moment, Texts, catalogue, half_up, method_name, percent
from pages.texts.labels import short_labels
from planifier import Instance, Result, Schedule
from planifier.analysis.comparison import gap, reference
from planifier.errors import Note, some
from planifier.examples.built_in import best_known, worked_example
from planifier.shop.objectives import OBJECTIVES
from planifier.what_if.promises import made_late

_EXAMPLE = worked_example()
_LATE_NAMED = 4
_BRIEF = 200  # characters


def instance_name(instance: Instance) -> str | Note:
    return instance.name or Note("app.example" if instance == _EXAMPLE else "app.untitled")


def sequence_text(instance: Instance, sequence: Sequence[int], most: int | None = None) -> str:
    """Job names in order; past `most` of them, the two ends only."""
    names = [instance.jobs[job] for job in sequence]
    if most and len(names) > most:
        names = [*names[: most - most // 3], "…", *names[-(most // 3) :]]
    return " → ".join(names)


def brief_sequence(instance: Instance, sequence: Sequence[int]) -> str:
    """With the charts' short labels where the names would fill a page."""
    text, labels = sequence_text(instance, sequence), short_labels(instance.jobs)
    return text if len(text) <= _BRIEF else " → ".join(labels[instance.jobs[job]] for job in sequence)


def listed(parts: Sequence[object]) -> Note:
    """Facts side by side."""
    first, *others = parts or [""]
    return Note("app.beside", first=first, second=listed(others)) if others else Note("app.just", value=first)


def rounded(value: float) -> float:
    """Two decimals, or three significant digits for a small value."""
    return half_up(value, 2) if abs(value) >= 1 else float(f"{value:.3g}")


def bottleneck(instance: Instance) -> Note:
    names = [instance.machines[i] for i in instance.bottlenecks]
    return Note(
        "instance.bottleneck",
        count=len(names),
        names=some(names, 4),
        load=(instance.loads / instance.shop.capacity).max(),
    )


def abbreviations(methods: Iterable[str]) -> list[Note]:
    """What the short names among these methods stand for."""
    return [Note(f"spelled.{key}") for key in methods if f"spelled.{key}" in catalogue("en")]


def sentences(first: Note, *others: Note) -> Note:
    """Several as one paragraph."""
    return Note("app.then", first=first, second=sentences(*others)) if others else first


def amount(objective: str, value: float) -> Note:
    """Such as "a makespan of 50" or "2 late jobs"."""
    return Note(f"amount.{objective}", count=value)


def gap_size(objective: str, value: float, target: float) -> float | Fixed:
    """In percent, but not for lateness, where 104 against 12 would be a meaningless 767 %."""
    found = gap(value, target)
    return (
        found.amount if found.percent is None or OBJECTIVES[objective].needs_due else percent(found.percent)
    )


def copy_names(shop: Instance) -> list[list[str]]:
    """For each machine, its name, or those of its copies."""
    counts = zip(shop.machines, shop.shop.capacity.tolist(), strict=True)
    return [[f"{name} #{k + 1}" for k in range(count)] if count > 1 else [name] for name, count in counts]


def ending(t: Texts, schedule: Schedule) -> list[Note]:
    """When all is done by the clock, if there is one."""
    return [Note("clock.ends", when=Moment(schedule.indicators.makespan))] if t.calendar else []


def lateness(schedule: Schedule) -> Note:
    """Which jobs are late, and by how much."""
    shop, late, tardiness = schedule.instance, schedule.late, schedule.tardiness
    if not late:
        return Note("late.none")
    named = [Note("late.by", job=shop.jobs[job], time=tardiness[job]) for job in late[:_LATE_NAMED]]
    more = [Note("and_more", count=len(late) - _LATE_NAMED)] if late[_LATE_NAMED:] else []
    return Note("late.some", count=len(late), total=shop.n, jobs=[*named, *more])


def gap_notes(instance: Instance, results: Mapping[str, Result]) -> list[Note]:
    """What the gap is measured from, and the published record if there is one."""
    target = reference(instance, results.values())
    return [Note(f"gap.{target.kind}_help", value=target.value), *record_notes(instance, results)]


def record_notes(instance: Instance, results: Mapping[str, Result]) -> list[Note]:
    """The published record, or what "optimal" means where that needs saying."""
    if instance.copies:
        return [Note("rules.copies_optimal")]
    if not (record := best_known(instance)) or any(each.objective != "makespan" for each in results.values()):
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


def value_change(objective: str, before: Schedule, after: Schedule) -> Note:
    old, new = before.value(objective), after.value(objective)
    fields = {"what": Note(f"the.{objective}"), "before": old, "after": new}
    if new == old:
        return Note("change.same", **fields)
    way, share = "longer" if new > old else "shorter", gap_size(objective, new, old)
    if not isinstance(share, Fixed):
        return Note(f"change.{way}_plain", **fields)
    return Note(f"change.{way}", amount=round(abs(new - old), 9), share=percent(abs(share.value)), **fields)


def who_pays(before: Schedule, after: Schedule) -> list[Note]:
    """The jobs that a change makes late, and those that it saves."""
    groups = {"late.made": made_late(before, after), "late.saved": made_late(after, before)}
    return [Note(code, count=len(jobs), jobs=some(jobs, 5)) for code, jobs in groups.items() if jobs]
