"""The results as an Excel workbook: it opens on a summary with a Gantt chart, and prints on a few pages."""

import io
import math
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

from pages.charts.gantt_layout import JobKey, Panel, job_key
from pages.charts.style import JOB_COLOURS
from pages.documents.excel import LINE, Book
from pages.documents.exports import Rows, comparison_rows, efficacy_rows, job_columns, timetable_rows
from pages.texts import Texts, method_name, size
from pages.texts.orders import machine_orders
from pages.texts.rules import rule_names
from pages.texts.verdict import on_show, verdict
from pages.texts.wording import instance_name, remarks
from planifier import Instance, Result, Schedule
from planifier.analysis.comparison import ranking
from planifier.errors import Note
from planifier.formats import instance_sheets

MAX_OPERATIONS = 100_000  # over all timetables; the plan on show and then the best get theirs first
MAX_CHARTED_JOBS = (
    127  # Excel draws up to 255 series, and each job takes one for its bars and one for the gaps
)
_MAX_CHARTED_ROWS = 60
_TEXT_COLUMNS, _TEXT_LENGTH, _CHART_WIDTH = 12, 130, 1000  # the summary's width: columns, characters, pixels


def results_workbook(
    t: Texts,
    shop: Instance,
    results: Mapping[str, Result],
    subject: str,
    plan: str = "",
    terms: Sequence[Note] = (),
) -> bytes:
    """The efficacy is that of `subject`; the summary and the printed timetable are those of `plan`.

    `terms` say what the results rest on, besides the table.
    """
    ranked = [result.method for _, result in ranking(results.values())]
    plan, file = plan or ranked[0], io.BytesIO()
    book = Book(file)
    # These come first, so that the file can be uploaded again.
    for title, rows in instance_sheets(shop, t.language).items():
        book.table(book.sheet(title), rows)
    summary = book.sheet(t.plain("sheet.summary"))
    book.table(book.sheet(t.plain("sheet.comparison")), comparison_rows(t, shop, results), rounded=True)
    if len(results) > 1:
        book.table(book.sheet(t.plain("sheet.efficacy")), efficacy_rows(t, results, subject), rounded=True)
    _timetables(
        t, book, [results[key] for key in dict.fromkeys([plan, *ranked])][: timetables_in_workbook(shop)]
    )
    _summary(t, book, summary, results, plan, terms)
    summary.activate()
    book.book.close()
    return file.getvalue()


def timetables_in_workbook(instance: Instance) -> int:
    return max(1, MAX_OPERATIONS // instance.ticks.size)


def _timetables(t: Texts, book: Book, results: list[Result]) -> None:
    sheet, rows = book.sheet(t.plain("sheet.timetables")), Rows()
    for result in results:
        name, (header, *body) = t.plain(method_name(result.method)), timetable_rows(t, result.schedule)
        rows += [[name, *row] for row in body]
    book.table(sheet, [[t.plain("table.method"), *header], *rows])
    sheet.autofilter(0, 0, len(rows), len(header))
    sheet.print_area(0, 0, len(body), len(header))  # the first method's alone


def _summary(
    t: Texts, book: Book, sheet: Any, results: Mapping[str, Result], plan: str, terms: Sequence[Note]
) -> None:
    schedule, shop = results[plan].schedule, results[plan].schedule.instance
    facts = " · ".join(map(t.plain, [size(shop.n, shop.m), *rule_names(shop)]))
    lines = [
        t.plain("report.title", name=instance_name(shop)),
        facts,
        *map(t.plain, [*verdict(t, shop, results), *on_show(t, results, plan), *remarks(results, {})]),
        *map(t.plain, terms),
    ]
    sheet.hide_gridlines(2)
    for row, line in enumerate(lines):
        look = book.style(text_wrap=True) if row else book.style(bold=True, font_size=15)
        sheet.merge_range(row, 0, row, _TEXT_COLUMNS - 1, "", look)
        sheet.write_string(row, 0, line, look)
        sheet.set_row(row, LINE * math.ceil(len(line) / _TEXT_LENGTH) + (2 if row else 9))
    top, key = len(lines) + 1, job_key([Panel(method_name(plan), schedule)])
    rows = int(shop.shop.capacity.sum())
    if shop.n <= MAX_CHARTED_JOBS and rows <= _MAX_CHARTED_ROWS:
        height = min(110 + 36 * rows, 600)
        chart = _gantt(t, book, schedule, key)
        chart.set_title({"name": t.plain("sheet.gantt", method=method_name(plan)), "name_font": {"size": 12}})
        chart.set_size({"width": _CHART_WIDTH, "height": height})
        sheet.insert_chart(top, 0, chart, {"description": t.plain("results.gantt"), "object_position": 3})
        top += math.ceil(height * 0.75 / LINE) + 1
    book.table(sheet, _sequence_rows(t, schedule, key), top)
    if not schedule.is_sequence:
        book.table(book.sheet(t.plain("overtaking.sheet")), _order_rows(t, schedule))


def _order_rows(t: Texts, schedule: Schedule) -> Rows:
    names, orders = zip(*machine_orders(schedule), strict=True)
    jobs = [[schedule.instance.jobs[job] for job in order] for order in orders]
    return [[t.plain("overtaking.turn"), *names], *([k, *row] for k, row in enumerate(zip_longest(*jobs), 1))]


def _sequence_rows(t: Texts, schedule: Schedule, key: JobKey) -> Rows:
    shop, finish = schedule.instance, schedule.finish[:, -1].tolist()
    start = schedule.start[range(shop.n), shop.shop.visits.argmax(axis=1)].tolist()
    columns: dict[str, list[Any]] = {"table.job": list(shop.jobs)}
    if any(name != label for name, label in key.labels.items()):
        columns["table.label"] = list(key.labels.values())
    if shop.descriptions:
        columns["column.descriptions"] = list(shop.descriptions)
    columns = {t.plain(key): values for key, values in columns.items()}
    if shop.calendar:
        spans = list(map(shop.clock.span, start, finish))
        start, finish = [first for first, _ in spans], [last for _, last in spans]
    title = t.plain if shop.calendar else t.titled
    columns |= {title("table.start"): start, title("table.finish"): finish} | job_columns(t, schedule)
    columns.pop(t.titled("table.lateness"), None)
    if shop.due and shop.calendar:
        columns[t.plain("table.late_by")] = [t.delay(late) if late else None for late in schedule.tardiness]
    body = ([k, *(column[job] for column in columns.values())] for k, job in enumerate(schedule.sequence, 1))
    return [[t.plain("table.position"), *columns], *body]


def _gantt(t: Texts, book: Book, schedule: Schedule, key: JobKey) -> Any:
    """Excel has no Gantt chart: stacked bars make one, a series per turn and an unseen one per gap."""
    shop, source = schedule.instance, t.plain("sheet.chart_data")
    names, orders = zip(*machine_orders(schedule), strict=True)
    machines, start, finish = np.arange(shop.m).repeat(shop.shop.capacity), schedule.start, schedule.finish
    free, series, turns = np.zeros(len(names)), list[list[Any]](), list(zip_longest(*orders))
    for turn, jobs in enumerate(turns, 1):
        begins, ends = (
            np.array(
                [end if job is None else at[job, i] for job, i, end in zip(jobs, machines, free, strict=True)]
            )
            for at in (start, finish)
        )
        series += [[t.plain("chart.waiting"), *(begins - free).round(6).tolist()]]
        series += [[turn, *(ends - begins).round(6).tolist()]]
        free = ends
    data = book.sheet(source)
    book.table(data, [[t.plain("table.position"), *names], *series])
    data.hide()
    chart, length = book.book.add_chart({"type": "bar", "subtype": "stacked"}), schedule.indicators.makespan
    for row, (_, *times) in enumerate(series, 1):
        look: dict[str, Any] = {"fill": {"none": True}, "border": {"none": True}}
        if row % 2 == 0:
            look = _bars(
                key, [None if job is None else shop.jobs[job] for job in turns[row // 2 - 1]], times, length
            )
        cells = {"name": [source, row, 0], "categories": [source, 0, 1, 0, len(names)]}
        chart.add_series(cells | {"values": [source, row, 1, row, len(names)], "gap": 40} | look)
    grid = {"visible": True, "line": {"color": "#DDE3E5"}}
    title = {"name": t.titled("chart.clock" if shop.calendar else "table.time")} if shop.unit else {}
    chart.set_x_axis(
        title | {"min": 0, "max": 1.01 * length or 1, "major_gridlines": grid, "num_format": "General"}
    )
    chart.set_y_axis({"reverse": True})
    chart.set_legend({"none": True})
    return chart


def _bars(key: JobKey, jobs: list[str | None], times: list[float], length: float) -> dict[str, Any]:
    """The look of one turn: on each row, its job's colour, and its label where that fits."""
    edge = {"color": "#55676E", "width": 0.25}
    points = [job and {"fill": {"color": JOB_COLOURS[key.colours[job]]}, "border": edge} for job in jobs]
    labels = [
        {"value": f" {key.labels[job]} "}  # with the space, never a formula
        if job and time >= 0.007 * len(key.labels[job]) * length
        else {"delete": True}
        for job, time in zip(jobs, times, strict=True)
    ]
    return {"points": points, "data_labels": {"value": True, "font": {"size": 8}, "custom": labels}}
