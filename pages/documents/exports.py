"""Results as rows of plain numbers and text, for CSV files and workbooks."""

import math
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

import numpy as np

from pages.texts import Texts, method_name
from pages.texts.fields import Fixed
from pages.texts.measures import IS_PERCENT, efficacies, exact_value, is_duration, measure_name, measures_of
from pages.texts.orders import plan_text
from pages.texts.proof import Proof
from pages.texts.under_way import running_now
from pages.texts.wording import end_day, valued
from planifier import Instance, Record, Result, Schedule
from planifier.analysis.comparison import ranking
from planifier.formats import csv_bytes
from planifier.measures.indicators import INDICATORS

Rows = list[list[Any]]


def comparison_rows(t: Texts, instance: Instance, results: Mapping[str, Result]) -> Rows:
    proof, ranked = Proof.of(instance, results.values()), ranking(results.values())
    names = list(dict.fromkeys([proof.objective, *INDICATORS, *measures_of(instance)]))
    gaps = [proof.gap(result) for _, result in ranked]
    measured_from = t.show(valued(proof.objective, proof.value))
    gap = f"{t.plain(proof.gap_title)} ({measured_from})" + ", %" * isinstance(gaps[0], Fixed)
    header = [
        *map(t.plain, ("table.rank", "table.method", "table.proven")),
        *(_title(t, name) for name in names),
    ]
    rows: Rows = [[*header, gap, t.plain("table.seconds") + " (s)", t.plain("table.sequence")]]
    for (rank, result), size in zip(ranked, gaps, strict=True):
        rows.append(
            [
                rank,
                t.plain(method_name(result.method)),
                t.plain(proof.cell(result)),
                *(round(exact_value(result.schedule, name) or 0, 6) for name in names),
                round(size.value, 4) if isinstance(size, Fixed) else size,
                round(result.seconds, 4),
                t.show(plan_text(result.schedule)),
            ]
        )
    return rows


def _title(t: Texts, name: str) -> str:
    if is_duration(name):
        return t.titled(measure_name(name))
    return t.plain(measure_name(name)) + ", %" * (name in IS_PERCENT)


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
    start, finish, times, visits = (
        np.array(each) for each in (schedule.start, schedule.finish, schedule.times, shop.shop.visits)
    )
    copy, running = np.array(schedule.copy if shop.copies else 0 * shop.ticks), running_now(shop)
    for at, (on, end) in running.items():  # what is left of it has a row too
        start[at], finish[at], times[at], visits[at], copy[at] = 0, end, on.left, True, on.copy
    durations = {
        "start": start,
        "finish": finish,
        "time": times,
        "wait": schedule.waits,
    }
    if "setups" in shop.rules:
        durations["setup"] = schedule.setup_times
    if "buffers" in shop.rules:
        durations["blocked"] = schedule.blocked
    columns = {t.titled(f"table.{name}"): values.round(6).tolist() for name, values in durations.items()}
    if shop.calendar:
        spans = [list(map(shop.clock.span, *each)) for each in zip(start, finish, strict=True)]
        for side, name in enumerate(("table.start_clock", "table.finish_clock")):
            columns[t.plain(name)] = [[span[side] for span in row] for row in spans]
    if not schedule.is_sequence:
        turns = np.zeros(shop.times.shape, dtype=int)
        for machine, orders in enumerate(schedule.orders):
            for jobs in orders:
                turns[list(jobs), machine] = range(1, len(jobs) + 1)
        columns[t.plain("overtaking.turn")] = turns.tolist()
    if running:
        state = np.full(visits.shape, None)
        state[tuple(zip(*running, strict=True))] = t.plain("carry.running")
        columns[t.plain("carry.state")] = state.tolist()
    lasts = (shop.m - 1 - visits[:, ::-1].argmax(axis=1)).tolist()
    for title, values in job_columns(t, schedule).items():
        columns[title] = [[None] * last + [value] for value, last in zip(values, lasts, strict=True)]
    if shop.descriptions:
        columns[t.plain("column.descriptions")] = [[text] * shop.m for text in shop.descriptions]
    names, lanes = shop.copy_names, copy.tolist()
    header = [*map(t.plain, ("table.position", "table.job", "table.machine")), *columns]
    return [header] + [
        [position, shop.jobs[job], copies[lanes[job][i]], *(column[job][i] for column in columns.values())]
        for position, job in enumerate(schedule.sequence, 1)
        for i, copies in enumerate(names)
        if visits[job, i]
    ]


def job_columns(t: Texts, schedule: Schedule) -> dict[str, list[Any]]:
    """By title, what there is to say once of each job. Under a calendar, moments are dates."""
    shop, columns = schedule.instance, dict[str, list[Any]]()
    for field in "due", "release":
        # Beside the schedule's own times, day numbers count from today too.
        if values := shop.given(field) if shop.today is None else getattr(shop, field):
            title = (t.plain if shop.calendar else t.titled)(f"column.{field}")
            columns[title] = [_dated(shop, value, end=field == "due") for value in values]
    if shop.today is not None:
        columns[t.plain("today.ends")] = [end_day(shop, finish) for finish in schedule.finish[:, -1].tolist()]
    for field in "weights", "quantities":
        if values := shop.given(field):
            columns[t.plain(f"column.{field}")] = list(values)
    if shop.due:
        lateness = schedule.lateness.round(6).tolist()
        columns[t.titled("table.lateness")] = [None if math.isnan(late) else late for late in lateness]
        columns[t.titled("table.tardiness")] = schedule.tardiness.round(6).tolist()
    return columns


def _dated(shop: Instance, value: Any, end: bool) -> Any:
    return value if value is None or isinstance(value, date) else shop.clock.moment(value, end) or value


def timetable_csv(t: Texts, schedule: Schedule, dialect: str) -> bytes:
    return csv_bytes(timetable_rows(t, schedule), dialect)


def record_rows(records: Iterable[Record]) -> Rows:
    """Under the library's own field names, so that a script reads them alike in any language."""
    rows = [vars(record) for record in records]
    return [list(rows[0]), *([int(v) if isinstance(v, bool) else v for v in row.values()] for row in rows)]
