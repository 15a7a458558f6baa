"""Results as rows of plain numbers and text, for CSV files and workbooks."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from pages.texts import Fixed, Texts, method_name
from pages.texts.measures import IS_PERCENT, efficacies, exact_value, measure_name, measures_of
from pages.texts.wording import brief_sequence, copy_names, gap_size
from planifier import Instance, Record, Result, Schedule
from planifier.analysis.comparison import ranking, reference
from planifier.data.jobs import JOB_FIELDS
from planifier.formats import csv_bytes
from planifier.measures.indicators import INDICATORS

Rows = list[list[Any]]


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
                brief_sequence(instance, result.sequence),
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
    if "setups" in shop.rules:
        header.append("table.setup")
        columns.append((schedule.setup_end - schedule.setup_start).round(6).tolist())
    if "buffers" in shop.rules:
        header.append("table.blocked")
        columns.append(schedule.blocked.tolist())
    if t.calendar:
        header += ["table.start_clock", "table.finish_clock"]
        for times, end in ((schedule.start, False), (schedule.finish, True)):
            moments = ((t.calendar.moment(time, end) for time in row) for row in times.tolist())
            columns.append([[*row] for row in moments])
    extras = {f"column.{field}": values for field in JOB_FIELDS if (values := getattr(shop, field))}
    if shop.due:
        extras["table.lateness"] = [None if math.isnan(late) else late for late in schedule.lateness.tolist()]
        extras["table.tardiness"] = schedule.tardiness.tolist()
    header += extras
    names, copy = copy_names(shop), (schedule.copy if shop.copies else 0 * shop.ticks).tolist()
    columns += [[[None] * (shop.m - 1) + [value] for value in values] for values in extras.values()]
    return [[*map(t.plain, header)]] + [
        [position, shop.jobs[job], copies[copy[job][i]], *(column[job][i] for column in columns)]
        for position, job in enumerate(schedule.sequence, 1)
        for i, copies in enumerate(names)
    ]


def timetable_csv(t: Texts, schedule: Schedule, dialect: str) -> bytes:
    return csv_bytes(timetable_rows(t, schedule), dialect)


def record_rows(records: Iterable[Record]) -> Rows:
    """Under the library's own field names, so that a script reads them alike in any language."""
    rows = [vars(record) for record in records]
    return [list(rows[0]), *([int(v) if isinstance(v, bool) else v for v in row.values()] for row in rows)]
