"""The tables about schedules, for the pages and the report."""

from collections.abc import Mapping, Sequence

import numpy as np

from pages.documents.tables import Cell, Table
from pages.state.editor.draft import EXTRAS
from pages.state.editor.stages import time_columns
from pages.texts import Texts, method_name
from pages.texts.fields import Delay, Fixed, Moment, Span, duration, percent, rounded
from pages.texts.hours import done_on
from pages.texts.labels import short_labels
from pages.texts.measures import IS_PERCENT, exact_value, measure_name, measured, measures_of, shown_value
from pages.texts.orders import machine_orders
from pages.texts.proof import Proof
from pages.texts.under_way import running_now
from pages.texts.wording import due_date, end_day, job_details, job_title, sequence_text, valued
from planifier import Instance, Result, Schedule
from planifier.analysis.comparison import ranking
from planifier.errors import Note
from planifier.measures.indicators import HIGHER_IS_BETTER, INDICATORS
from planifier.methods import METHODS

_FOLDED_LENGTH = 48
_LABELS_SHOWN = 50


def comparison_table(
    instance: Instance,
    results: Mapping[str, Result],
    names: Sequence[str] = INDICATORS,
    sequences: bool = True,
) -> Table:
    """The objective and its gap, and then the other measures among `names`."""
    ranked, proof = ranking(results.values()), Proof.of(instance, results.values())
    objective = proof.objective
    others = [name for name in names if name != objective]
    gap_title = Cell(proof.gap_title, valued(objective, proof.value))
    header = ["#", Note("table.method"), _title(objective), gap_title]
    header += [*[Note("table.sequence")] * sequences, *map(_title, others), Note("table.seconds")]
    rows = [
        [
            rank,
            method_name(result.method),
            Cell(valued(objective, result.value), proof.tag(result), "good"),
            valued(objective, proof.gap(result)),
            *([_plan_cell(result.schedule)] if sequences else []),
            *(shown_value(result.schedule, name) for name in others),
            duration(result.seconds) if result.method in METHODS else None,
        ]
        for rank, result in ranked
    ]
    return Table(header, rows, "ntnn" + "l" * sequences, {0: "marked"})


def sequence_cell(instance: Instance, sequence: Sequence[int]) -> Cell:
    """A long one is written with the charts' short labels, and unfolds to the names."""
    text = sequence_text(instance, sequence)
    if len(text) <= _FOLDED_LENGTH:
        return Cell(text)
    labels = short_labels(instance.jobs)
    short = [labels[instance.jobs[job]] for job in sequence]
    return Cell(" ".join(short[:_LABELS_SHOWN]) + " …" * (len(short) > _LABELS_SHOWN), unfolded=text)


def _plan_cell(schedule: Schedule) -> Cell:
    if schedule.is_sequence:
        return sequence_cell(schedule.instance, schedule.sequence)
    return Cell(Note("overtaking.by_machine"))


def orders_table(schedule: Schedule) -> Table:
    """Each machine's own order."""
    shop = schedule.instance
    rows = [[name, sequence_text(shop, jobs) or None] for name, jobs in machine_orders(schedule)]
    return Table([Note("table.machine"), Note("overtaking.its_order")], rows, "tl")


def times_table(shop: Instance) -> Table:
    columns: dict[str, Sequence[object]] = {field: shop.given(field) for field in EXTRAS if shop.given(field)}
    if shop.due and shop.today is None:  # day numbers stand as they are
        columns["due"] = [due_date(shop, job) for job in range(shop.n)]
    if shop.release and shop.today is None:
        columns["release"] = [Moment(each, end=False) for each in shop.given("release")]
    titles, _, times = zip(*time_columns(shop), strict=True)
    spans = [[time if isinstance(time, str | None) else Span(time) for time in column] for column in times]
    lines = zip(shop.jobs, *spans, *columns.values(), strict=True)
    rows = [[k, *line] for k, line in enumerate(lines, 1)]
    header = ["#", Note("table.job"), *titles, *(Note(f"column.{field}") for field in columns)]
    return Table(header, rows, _job_columns(shop))


def job_cell(shop: Instance, job: int) -> Cell:
    return Cell(shop.jobs[job], job_details(shop, job))


def timetable(t: Texts, schedule: Schedule, positions: range) -> Table:
    """Start and finish as homework lays them out: a row per job in sequence, a column per machine."""
    shop, start, finish = schedule.instance, schedule.start, schedule.finish
    header: list[object] = ["#", Note("table.job"), *shop.machines]
    jobs, rows = [schedule.sequence[position] for position in positions], list[list[object]]()
    names, doubled = shop.copy_names, np.flatnonzero(shop.shop.capacity > 1)
    copy = schedule.copy if shop.copies else np.zeros(0, dtype=np.int64)
    running = running_now(shop)
    for position, job in zip(positions, jobs, strict=True):
        spans: list[object] = [
            t.span(a, b) for a, b in zip(start[job].tolist(), finish[job].tolist(), strict=True)
        ]
        for i in doubled:
            spans[i] = Cell(spans[i], names[i][copy[job, i]])
        spans = [span if visits else None for span, visits in zip(spans, shop.shop.visits[job], strict=True)]
        for at in shop.done[job] if shop.done else ():
            spans[at] = Note("carry.done")
            if (job, at) in running:
                on, end = running[job, at]
                where = names[at][on.copy] if names[at][1:] else None
                spans[at] = Cell(Note("carry.running_until", when=Moment(end)), where)
        rows.append([position + 1, job_cell(shop, job), *spans])
    if shop.today is not None:
        header.append(Note("today.ends"))
        for row, job in zip(rows, jobs, strict=True):
            row.append(end_day(shop, finish[job, -1]))
    if shop.due:
        delays = {"table.lateness": schedule.lateness, "table.tardiness": schedule.tardiness}
        if shop.calendar:  # dates take room, and a planner asks one thing
            delays = {"table.late_by": np.where(schedule.tardiness > 0, schedule.tardiness, np.nan)}
        header += map(Note, ("column.due", *delays))
        for row, job in zip(rows, jobs, strict=True):
            due = due_date(shop, job)
            row += [
                due,
                *(Delay(each[job]) if due and np.isfinite(each[job]) else None for each in delays.values()),
            ]
    late = set(schedule.late) if shop.due else set()
    return Table(header, rows, _job_columns(shop), {k: "late" for k, job in enumerate(jobs) if job in late})


def late_table(schedule: Schedule) -> Table:
    """The late jobs, the latest first."""
    shop, finish, tardiness = schedule.instance, schedule.finish[:, -1], schedule.tardiness
    rows = [
        [job_title(shop, job), due_date(shop, job), Moment(finish[job]), Delay(tardiness[job])]
        for job in schedule.late
    ]
    return Table([*map(Note, ("table.job", "column.due", "table.finish", "table.late_by"))], rows, "l")


def change_table(cases: Sequence[tuple[Note, Schedule]], objective: str = "makespan") -> Table:
    """The measures of each case, with the change from the first."""
    (label, base), *others = cases
    names = list(dict.fromkeys([objective, *measures_of(base.instance)]))
    rows: list[list[object]] = [[label, *(shown_value(base, name) for name in names)]]
    rows += [[label, *(_changed(base, schedule, name) for name in names)] for label, schedule in others]
    return Table(["", *map(measure_name, names)], rows)


def dates_table(cases: Sequence[tuple[Note, Schedule]]) -> Table:
    """For shops whose working time differs, where durations cannot be compared."""
    has_due = any(schedule.instance.due for _, schedule in cases)
    rows = [[label, done_on(plan), *[len(plan.late)] * has_due] for label, plan in cases]
    return Table(["", Note("hours.all_done"), *[measure_name("late_jobs")] * has_due], rows, "l")


def _title(name: str) -> Cell:
    return Cell(measure_name(name), Note(f"symbol.{name}") if name in INDICATORS else None)


def _job_columns(instance: Instance) -> str:
    """The kinds of a number column and a name column, which wraps if the names are long."""
    return "nl" if max(map(len, instance.jobs)) > 20 else "nt"


def _changed(base: Schedule, schedule: Schedule, name: str) -> Cell:
    value, before, after = shown_value(schedule, name), exact_value(base, name), exact_value(schedule, name)
    if before is None or after is None:
        return Cell(value)
    if not (change := round(after - before, 9)):
        return Cell(value, Note("change.none"))
    amount: object = measured(name, abs(change) if value == measured(name, after) else rounded(abs(change)))
    if name in IS_PERCENT:
        amount = Note("change.points", amount=Fixed(abs(change), percent(abs(change)).decimals))
    tone = "good" if (change > 0) == (name in (*HIGHER_IS_BETTER, "work_share")) else "bad"
    return Cell(value, Note(f"change.{tone}", amount=amount, sign="+" if change > 0 else "−"), tone)
