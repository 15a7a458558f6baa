"""The plan to pin on the wall: the sequence and its chart on the first page, then a list for each machine."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from pages.charts.gantt import gantt, needs_overview
from pages.charts.gantt_layout import Panel, job_key
from pages.documents.job_key import sequence_html
from pages.documents.printable import document, figure_html, heading_html, note_html
from pages.documents.result_tables import job_cell
from pages.documents.tables import Table, table_html
from pages.texts import Texts, size
from pages.texts.fields import Moment
from pages.texts.rules import describe, rule_names
from pages.texts.wording import (
    amount,
    due_date,
    ending,
    instance_name,
    lateness,
    listed,
    sentences,
)
from planifier import Schedule
from planifier.errors import Note
from planifier.what_if.changes import StopMachine

MAX_LISTED = 20_000  # operations: some 450 pages
_LANDSCAPE = "@page { size: landscape; margin: 10mm; } body { width: 960px; } .pf-sequence { columns: 4; }"
_ONE_COLUMN = 12  # jobs; a longer list goes on in a second column, if it then fits one page
_CHART_HEIGHT = 420  # pixels, so that the chart shares the first page with the sequence


def plan_document(t: Texts, plan: Panel, objective: str = "makespan", **view: Any) -> bytes:
    """`view` is how the page shows its Gantt chart."""
    title = Note("wall.title", name=instance_name(plan.schedule.instance))
    return document(t, title, _body(t, plan, objective, view), _LANDSCAPE)


def _body(t: Texts, plan: Panel, objective: str, view: dict[str, Any]) -> Iterator[str]:
    schedule, shop = plan.schedule, plan.schedule.instance
    outcome = Note("wall.outcome", plan=plan.title, value=amount(objective, schedule.value(objective)))
    yield note_html(t, listed([size(shop.n, shop.m), *rule_names(shop)]))
    yield note_html(t, sentences(outcome, *ending(t, schedule), *[lateness(schedule)] if shop.due else []))
    chart = gantt(t, [plan], objective=objective, **view)
    yield figure_html(t, chart.update_layout(height=min(chart.layout.height, _CHART_HEIGHT)))
    yield note_html(t, "wall.overview") * needs_overview([plan])
    title = heading_html(t, "table.sequence" if schedule.is_sequence else "overtaking.entry_order")
    yield title + sequence_html(job_key([plan]), schedule.job_names)
    yield note_html(t, "overtaking.follow_lists") * (not schedule.is_sequence)
    if shop.ticks.size > MAX_LISTED:
        yield note_html(t, "report.too_large")
        return
    yield '<div class="slips">'
    for machine, names in enumerate(shop.copy_names):
        stops = shop.given("stops") or ()
        own = [StopMachine(shop.machines[i], start, end) for i, start, end in stops if i == machine]
        for copy, name in enumerate(names):
            title = heading_html(t, "wall.machine", machine=name, name=instance_name(shop))
            stops = "".join(note_html(t, describe(stop)) for stop in own)
            jobs = _halves(t, machine_list(t, schedule, machine, copy))
            yield f'<section class="slip">{title}{stops}{jobs}</section>'
    yield "</div>"


def _halves(t: Texts, table: Table) -> str:
    count = len(table.rows)
    if not _ONE_COLUMN < count <= 4 * _ONE_COLUMN:
        return table_html(t, table)
    half = (count + 1) // 2
    second = replace(
        table, rows=table.rows[half:], styles={k - half: style for k, style in table.styles.items()}
    )
    first = replace(table, rows=table.rows[:half])
    return f'<div class="halves">{table_html(t, first)}{table_html(t, second)}</div>'


def machine_list(t: Texts, schedule: Schedule, machine: int, copy: int) -> Table:
    """What one copy of a machine does, in turn."""
    shop, start, finish = schedule.instance, schedule.start[:, machine], schedule.finish[:, machine]
    columns: dict[str, list[object]] = {
        "table.job": [job_cell(shop, job) for job in range(shop.n)],
        "table.start": [Moment(time, end=time == end) for time, end in zip(start, finish, strict=True)],
        "table.finish": [Moment(time) for time in finish],
    }
    if "setups" in shop.rules:
        spans = zip(
            schedule.setup_start[:, machine].tolist(), schedule.setup_end[:, machine].tolist(), strict=True
        )
        columns["chart.setup"] = [t.span(a, b) if b > a else None for a, b in spans]
    if shop.due:
        columns["column.due"] = [due_date(shop, job) for job in range(shop.n)]
    jobs, late = schedule.orders[machine][copy], set(schedule.late)
    rows = [[k, *(column[job] for column in columns.values())] for k, job in enumerate(jobs, 1)]
    return Table(
        ["#", *map(Note, columns)], rows, "nl", {k: "late" for k, job in enumerate(jobs) if job in late}
    )
