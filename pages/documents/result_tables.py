"""The tables about schedules, for the pages and the report."""

from collections.abc import Mapping, Sequence

import numpy as np

from pages.documents.tables import Cell, Table
from pages.state.editor.draft import EXTRAS
from pages.texts import Fixed, Moment, Texts, duration, is_own, method_name, percent
from pages.texts.labels import short_labels
from pages.texts.measures import IS_PERCENT, exact_value, measure_name, measures_of, shown_value
from pages.texts.wording import copy_names, gap_size, rounded, sequence_text
from planifier import Instance, Result, Schedule
from planifier.analysis.comparison import ranking, reference
from planifier.errors import Note
from planifier.measures.indicators import HIGHER_IS_BETTER, INDICATORS

_FOLDED_LENGTH = 48
_LABELS_SHOWN = 50


def comparison_table(
    instance: Instance,
    results: Mapping[str, Result],
    names: Sequence[str] = INDICATORS,
    sequences: bool = True,
) -> Table:
    """The objective and its gap, and then the other measures among `names`."""
    ranked, target = ranking(results.values()), reference(instance, results.values())
    objective = ranked[0][1].objective
    others = [name for name in names if name != objective]
    header = ["#", Note("table.method"), _title(objective), Cell(Note(f"gap.{target.kind}"), target.value)]
    header += [*[Note("table.sequence")] * sequences, *map(_title, others), Note("table.seconds")]
    rows = [
        [
            rank,
            method_name(result.method),
            Cell(
                result.value, Note("table.optimal") if target == ("optimum", result.value) else None, "good"
            ),
            gap_size(objective, result.value, target.value),
            *[sequence_cell(instance, result.sequence)] * sequences,
            *(shown_value(result.schedule, name) for name in others),
            None if is_own(result.method) else duration(result.seconds),
        ]
        for rank, result in ranked
    ]
    ours = {k: "marked" for k, (_, result) in enumerate(ranked) if result.method == "planifier"}
    return Table(header, rows, "ntnn" + "l" * sequences, ours)


def sequence_cell(instance: Instance, sequence: Sequence[int]) -> Cell:
    """A long one is written with the charts' short labels, and unfolds to the names."""
    text = sequence_text(instance, sequence)
    if len(text) <= _FOLDED_LENGTH:
        return Cell(text)
    labels = short_labels(instance.jobs)
    short = [labels[instance.jobs[job]] for job in sequence]
    return Cell(" ".join(short[:_LABELS_SHOWN]) + " …" * (len(short) > _LABELS_SHOWN), unfolded=text)


def times_table(instance: Instance) -> Table:
    extras = {field: values for field in EXTRAS if (values := getattr(instance, field))}
    lines = zip(instance.jobs, instance.times.tolist(), *extras.values(), strict=True)
    rows = [[k, job, *times, *more] for k, (job, times, *more) in enumerate(lines, 1)]
    header = ["#", Note("table.job"), *instance.machines, *(Note(f"column.{field}") for field in extras)]
    return Table(header, rows, _job_columns(instance))


def timetable(t: Texts, schedule: Schedule, positions: range) -> Table:
    """Start and finish as homework lays them out: a row per job in sequence, a column per machine."""
    shop, start, finish = schedule.instance, schedule.start, schedule.finish
    header: list[object] = ["#", Note("table.job"), *shop.machines]
    jobs, rows = [schedule.sequence[position] for position in positions], list[list[object]]()
    names, doubled = copy_names(shop), np.flatnonzero(shop.shop.capacity > 1)
    copy = schedule.copy if shop.copies else np.zeros(0, dtype=np.int64)
    for position, job in zip(positions, jobs, strict=True):
        spans: list[object] = [
            t.span(a, b) for a, b in zip(start[job].tolist(), finish[job].tolist(), strict=True)
        ]
        for i in doubled:
            spans[i] = Cell(spans[i], names[i][copy[job, i]])
        rows.append([position + 1, shop.jobs[job], *spans])
    if shop.due:
        header += map(Note, ("column.due", "table.lateness", "table.tardiness"))
        lateness, tardiness = schedule.lateness, schedule.tardiness
        for row, job in zip(rows, jobs, strict=True):
            row += (
                [None] * 3 if (due := shop.due[job]) is None else [Moment(due), lateness[job], tardiness[job]]
            )
    late = set(schedule.late) if shop.due else set()
    return Table(header, rows, _job_columns(shop), {k: "late" for k, job in enumerate(jobs) if job in late})


def late_table(schedule: Schedule) -> Table:
    """The late jobs, the latest first."""
    shop, finish, tardiness = schedule.instance, schedule.finish[:, -1], schedule.tardiness
    due = shop.due or ()
    rows = [
        [shop.jobs[job], Moment(due[job] or 0), Moment(finish[job]), tardiness[job]] for job in schedule.late
    ]
    return Table([*map(Note, ("table.job", "column.due", "table.finish", "table.late_by"))], rows, "l")


def change_table(cases: Sequence[tuple[Note, Schedule]], objective: str = "makespan") -> Table:
    """The measures of each case, with the change from the first."""
    (label, base), *others = cases
    names = list(dict.fromkeys([objective, *measures_of(base.instance)]))
    rows: list[list[object]] = [[label, *(shown_value(base, name) for name in names)]]
    rows += [[label, *(_changed(base, schedule, name) for name in names)] for label, schedule in others]
    return Table(["", *map(measure_name, names)], rows)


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
    amount: float | Note = abs(change) if value == after else rounded(abs(change))
    if name in IS_PERCENT:
        amount = Note("change.points", amount=Fixed(abs(change), percent(abs(change)).decimals))
    tone = "good" if (change > 0) == (name in (*HIGHER_IS_BETTER, "work_share")) else "bad"
    return Cell(value, Note(f"change.{tone}", amount=amount, sign="+" if change > 0 else "−"), tone)
