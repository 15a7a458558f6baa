"""Results as rows of plain numbers and text, for CSV files and workbooks."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from pages.texts import Fixed, Texts, method_name
from pages.texts.measures import IS_PERCENT, efficacies, exact_value, measure_name, measures_of
from pages.texts.wording import gap_size, sequence_text
from planifier import Instance, Record, Result, Schedule
from planifier.comparison import ranking, reference
from planifier.formats import instance_rows, workbook_bytes
from planifier.indicators import INDICATORS
from planifier.job_data import JOB_FIELDS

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
    target, ranked = reference(instance, results.values()), ranking(results.values())
    objective = ranked[0][1].objective
    names = list(dict.fromkeys([objective, *INDICATORS, *measures_of(instance)]))
    gaps = [gap_size(objective, result.value, target.value) for _, result in ranked]
    gap = f"{t.plain(f'gap.{target.kind}')} ({t.number(target.value)})" + ", %" * isinstance(gaps[0], Fixed)
    rows: Rows = [[*map(t.plain, ("table.rank", "table.method", "table.proven"))]]
    rows[0] += [t.plain(measure_name(name)) + ", %" * (name in IS_PERCENT) for name in names]
    rows[0] += [gap, t.plain("table.seconds") + " (s)", t.plain("table.sequence")]
    for (rank, result), size in zip(ranked, gaps, strict=True):
        rows.append(
            [
                rank,
                t.plain(method_name(result.method)),
                t.plain("table.yes" if target == ("optimum", result.value) else "table.no"),
                *(round(exact_value(result.schedule, name) or 0, 6) for name in names),
                round(size.value, 4) if isinstance(size, Fixed) else size,
                round(result.seconds, 4),
                sequence_text(instance, result.sequence)[:_MAX_CELL_LENGTH],
            ]
        )
    return rows


def efficacy_rows(t: Texts, results: Mapping[str, Result], subject: str) -> Rows:
    table = efficacies(results, subject)
    rows: Rows = [[t.plain("sheet.against", method=method_name(subject))]]
    rows[0] += [t.plain(measure_name(name)) for name in table]
    for key in (key for key in results if key != subject):
        values = (column[key] for column in table.values())
        rows.append([t.plain(method_name(key)), *(None if v is None else round(v, 4) for v in values)])
    return rows


def timetable_rows(t: Texts, schedule: Schedule) -> Rows:
    """A row per operation. A job's due date and lateness stand at its last, so that a sum counts it once."""
    shop = schedule.instance
    columns = [values.tolist() for values in (schedule.start, schedule.finish, shop.times, schedule.waits)]
    header = [f"table.{name}" for name in ("position", "job", "machine", "start", "finish", "time", "wait")]
    extras = {f"column.{field}": values for field in JOB_FIELDS if (values := getattr(shop, field))}
    if shop.due:
        extras["table.lateness"] = [None if math.isnan(late) else late for late in schedule.lateness.tolist()]
        extras["table.tardiness"] = schedule.tardiness.tolist()
    header += extras
    columns += [[[None] * (shop.m - 1) + [value] for value in values] for values in extras.values()]
    return [[*map(t.plain, header)]] + [
        [position, shop.jobs[job], machine, *(column[job][i] for column in columns)]
        for position, job in enumerate(schedule.sequence, 1)
        for i, machine in enumerate(shop.machines)
    ]


def record_rows(records: Iterable[Record]) -> Rows:
    """Under the library's own field names, so that a script reads them alike in any language."""
    rows = [vars(record) for record in records]
    return [list(rows[0]), *([int(v) if isinstance(v, bool) else v for v in row.values()] for row in rows)]
