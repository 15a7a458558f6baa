"""Results as rows of plain numbers and text, for CSV files and workbooks."""

from collections.abc import Iterable, Mapping
from typing import Any

from pages.texts import Texts, method_name
from pages.texts.wording import indicator_name, sequence_text
from planifier import Instance, Record, Result, Schedule, efficacy
from planifier.comparison import ranking, reference
from planifier.formats import instance_rows, workbook_bytes
from planifier.indicators import INDICATORS, PERCENTAGES, excess

Rows = list[list[Any]]
MAX_WORKBOOK_OPERATIONS = 100_000  # over all timetables; the best methods get theirs first
_MAX_CELL_LENGTH = 32_767  # Excel's


def results_workbook(t: Texts, instance: Instance, results: Mapping[str, Result], subject: str) -> bytes:
    sheets: dict[str, Any] = {
        t.plain("sheet.instance"): instance_rows(instance, t.language),
        t.plain("sheet.comparison"): comparison_rows(t, instance, results),
        t.plain("sheet.efficacy"): efficacy_rows(t, results, subject),
    }
    ranked = [result for _, result in ranking(results.values())]
    for result in ranked[: timetables_in_workbook(instance)]:
        sheets[t.plain(method_name(result.method))] = timetable_rows(t, result.schedule)
    return workbook_bytes(sheets)


def timetables_in_workbook(instance: Instance) -> int:
    return max(1, MAX_WORKBOOK_OPERATIONS // instance.ticks.size)


def comparison_rows(t: Texts, instance: Instance, results: Mapping[str, Result]) -> Rows:
    target = reference(instance, results.values())
    gap = f"{t.plain(f'gap.{target.kind}')} ({t.number(target.makespan)}), %"
    names = ("table.rank", "table.method", "table.proven")
    rows: Rows = [[*map(t.plain, names), *_indicator_names(t), gap, t.plain("table.seconds") + " (s)"]]
    rows[0].append(t.plain("table.sequence"))
    for rank, result in ranking(results.values()):
        rows.append(
            [
                rank,
                t.plain(method_name(result.method)),
                t.plain("table.yes" if target == ("optimum", result.makespan) else "table.no"),
                *(round(getattr(result.schedule.indicators, name), 6) for name in INDICATORS),
                round(excess(result.makespan, target.makespan), 4),
                round(result.seconds, 4),
                sequence_text(instance, result.sequence)[:_MAX_CELL_LENGTH],
            ]
        )
    return rows


def efficacy_rows(t: Texts, results: Mapping[str, Result], subject: str) -> Rows:
    ours = results[subject].schedule.indicators
    corner = t.plain("sheet.against", method=method_name(subject))
    rows: Rows = [[corner, *(t.plain(indicator_name(name)) for name in INDICATORS)]]
    for key, result in results.items():
        if key != subject:
            values = efficacy(ours, result.schedule.indicators).values()
            rows.append([t.plain(method_name(key)), *(None if v is None else round(v, 4) for v in values)])
    return rows


def timetable_rows(t: Texts, schedule: Schedule) -> Rows:
    """A row per operation."""
    shop = schedule.instance
    columns = [values.tolist() for values in (schedule.start, schedule.finish, shop.times, schedule.waits)]
    header = ("position", "job", "machine", "start", "finish", "time", "wait")
    return [[t.plain(f"table.{name}") for name in header]] + [
        [position, shop.jobs[job], machine, *(column[job][i] for column in columns)]
        for position, job in enumerate(schedule.sequence, 1)
        for i, machine in enumerate(shop.machines)
    ]


def record_rows(records: Iterable[Record]) -> Rows:
    """Under the library's own field names, so that a script reads them alike in any language."""
    rows = [vars(record) for record in records]
    return [list(rows[0]), *([int(v) if isinstance(v, bool) else v for v in row.values()] for row in rows)]


def _indicator_names(t: Texts) -> list[str]:
    return [t.plain(indicator_name(name)) + ", %" * (name in PERCENTAGES) for name in INDICATORS]
