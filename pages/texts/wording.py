"""Sentences about instances and results, as notes that any language and medium can word."""

from collections.abc import Iterable, Mapping, Sequence

from pages.texts import Texts, catalogue, method_name
from pages.texts.fields import Delay, Fixed, Moment, Span, percent, rounded
from pages.texts.labels import short_labels
from planifier import Instance, Result, Schedule
from planifier.analysis.comparison import gap
from planifier.errors import Note, some
from planifier.examples.built_in import worked_example
from planifier.methods import METHODS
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


def bottleneck(instance: Instance) -> Note:
    names = [instance.machines[i] for i in instance.bottlenecks]
    return Note(
        "instance.bottleneck",
        count=len(names),
        names=some(names, 4),
        load=Span((instance.loads / instance.shop.capacity).max()),
    )


def abbreviations(methods: Iterable[str]) -> list[Note]:
    """What the short names among these methods stand for."""
    return [Note(f"spelled.{key}") for key in methods if f"spelled.{key}" in catalogue("en")]


def sentences(first: Note, *others: Note) -> Note:
    """Several as one paragraph."""
    return Note("app.then", first=first, second=sentences(*others)) if others else first


def amount(objective: str, value: float) -> Note:
    """Such as "a makespan of 50" or "2 late jobs"."""
    return Note(f"amount.{objective}", count=valued(objective, value))


def valued(objective: str, value: float | Fixed) -> float | Fixed | Span:
    """An objective's value is a duration, unless it counts jobs. A percentage stays one."""
    return value if isinstance(value, Fixed) or OBJECTIVES[objective].is_count else Span(value)


def value_title(t: Texts, objective: str, title: str = "") -> str:
    """For an axis of such values."""
    title = title or f"objective.{objective}"
    return t.plain(title) if OBJECTIVES[objective].is_count else t.titled(title)


def due_date(shop: Instance, job: int) -> Moment | Note | None:
    """As it was given: a Saturday stays that Saturday, though work ends on Friday."""
    due = shop.given("due")[job] if shop.due else None
    if shop.due and shop.today is not None and isinstance(due, int | float):
        return Note("today.due", day=due, time=shop.due[job])
    return None if due is None else Moment(due)


def end_day(shop: Instance, finish: float) -> float:
    """In an exercise with a today, the day on which work ends at this time."""
    return round(finish + (shop.today or 0) - shop.today_worked, 6)


def gap_size(objective: str, value: float, target: float) -> float | Fixed:
    """In percent, but not for lateness, where 104 against 12 would be a meaningless 767 %."""
    found = gap(value, target)
    return (
        found.amount if found.percent is None or OBJECTIVES[objective].needs_due else percent(found.percent)
    )


def ending(t: Texts, schedule: Schedule) -> list[Note]:
    """When all is done by the clock, if there is one."""
    return [Note("clock.ends", when=Moment(schedule.indicators.makespan))] if t.calendar else []


def lateness(schedule: Schedule) -> Note:
    """Which jobs are late, and by how much."""
    shop, late, tardiness = schedule.instance, schedule.late, schedule.tardiness
    if not late:
        return Note("late.none")
    named = [Note("late.by", job=shop.jobs[job], time=Delay(tardiness[job])) for job in late[:_LATE_NAMED]]
    more = [Note("and_more", count=len(late) - _LATE_NAMED)] if late[_LATE_NAMED:] else []
    return Note("late.some", count=len(late), total=shop.n, jobs=[*named, *more])


def remarks(results: Mapping[str, Result], skipped: Mapping[str, Note]) -> list[Note]:
    """Why a method has no result, or an unfinished one."""
    notes = []
    for key, result in results.items():
        if result.ended != "finished" and not result.optimal:
            code = f"run.{result.ended}" if METHODS[key].is_search else "run.cut_short"
            notes.append(
                Note(code, method=method_name(key), bound=valued(result.objective, result.lower_bound))
            )
    return notes + [Note("run.skipped", method=method_name(key), why=why) for key, why in skipped.items()]


def value_change(objective: str, before: Schedule, after: Schedule) -> Note:
    old, new = before.value(objective), after.value(objective)
    fields = {
        "what": Note(f"the.{objective}"),
        "before": valued(objective, old),
        "after": valued(objective, new),
    }
    if new == old:
        return Note("change.same", **fields)
    way, share = "longer" if new > old else "shorter", gap_size(objective, new, old)
    if not isinstance(share, Fixed):
        return Note(f"change.{way}_plain", **fields)
    change = valued(objective, round(abs(new - old), 9))
    return Note(f"change.{way}", amount=change, share=percent(abs(share.value)), **fields)


def who_pays(before: Schedule, after: Schedule) -> list[Note]:
    """The jobs that a change makes late, and those that it saves."""
    groups = {"late.made": made_late(before, after), "late.saved": made_late(after, before)}
    return [Note(code, count=len(jobs), jobs=some(jobs, 5)) for code, jobs in groups.items() if jobs]


def job_details(shop: Instance, job: int) -> Note | None:
    """Such as "7 × Oak table", from what the shop has of the two."""
    description = shop.descriptions[job] if shop.descriptions else ""
    if shop.quantities:
        code = "table.units_of" if description else "table.units"
        return Note(code, count=shop.quantities[job], description=description)
    return Note("app.just", value=description) if description else None


def job_title(shop: Instance, job: int) -> Note:
    details = job_details(shop, job)
    if details:
        return Note("table.job_with", job=shop.jobs[job], details=details)
    return Note("app.just", value=shop.jobs[job])


def lateness_help(t: Texts) -> list[Note]:
    if t.calendar and t.calendar.machine_hours:
        return [Note("hours.late_help")]
    day = t.calendar and t.calendar.day_seconds / 3600
    return [Note("late.help", hours=rounded(day))] if day else []
