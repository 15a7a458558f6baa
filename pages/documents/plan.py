"""The plan to pin on the wall: the sequence and its chart on the first page, then a list for each machine."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from pages.charts.gantt import gantt, needs_overview
from pages.charts.gantt_layout import Panel, job_key
from pages.documents.job_key import sequence_html
from pages.documents.machine_lists import lists_html
from pages.documents.printable import document, figure_html, heading_html, note_html
from pages.texts import Texts, size
from pages.texts.rules import rule_names
from pages.texts.wording import (
    amount,
    ending,
    instance_name,
    lateness,
    listed,
    sentences,
)
from planifier.errors import Note

MAX_LISTED = 20_000  # operations: some 450 pages
_LANDSCAPE = "@page { size: landscape; margin: 10mm; } body { width: 960px; } .pf-sequence { columns: 4; }"
_CHART_HEIGHT = 420  # pixels, so that the chart shares the first page with the sequence


def plan_document(t: Texts, plan: Panel, objective: str = "makespan", **view: Any) -> bytes:
    """`view` is how the page shows its Gantt chart."""
    title = Note("wall.title", name=instance_name(plan.schedule.instance))
    return document(t, title, _body(t, plan, objective, view), _LANDSCAPE)


def _body(t: Texts, plan: Panel, objective: str, view: dict[str, Any]) -> Iterator[str]:
    schedule, shop = plan.schedule, plan.schedule.instance
    outcome = Note("wall.outcome", plan=plan.title, value=amount(objective, schedule.value(objective)))
    made = Note("lists.made", day=Texts(t.language).moment(date.today()))  # with its year
    yield note_html(t, listed([made, size(shop.n, shop.m), *rule_names(shop)]))
    yield note_html(t, sentences(outcome, *ending(t, schedule), *[lateness(schedule)] if shop.due else []))
    chart = gantt(t, [plan], objective=objective, **view)
    chart["layout"]["height"] = min(chart["layout"]["height"], _CHART_HEIGHT)
    yield figure_html(t, chart)
    yield note_html(t, "wall.overview") * needs_overview([plan])
    title = heading_html(t, "table.sequence" if schedule.is_sequence else "overtaking.entry_order")
    yield title + sequence_html(job_key([plan]), schedule.job_names)
    yield note_html(t, "overtaking.follow_lists") * (not schedule.is_sequence)
    if shop.ticks.size > MAX_LISTED:
        yield note_html(t, "report.too_large")
        return
    yield from lists_html(t, schedule, made)
