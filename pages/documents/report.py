"""The report on one instance and its results."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from pages.charts.comparison import efficacy_charts
from pages.charts.gantt import gantt
from pages.charts.gantt_layout import Panel, job_key
from pages.charts.shop import load_chart
from pages.documents.job_key import sequence_html
from pages.documents.printable import document, figure_html, heading_html, in_strips, note_html
from pages.documents.result_tables import comparison_table, late_table, orders_table, times_table, timetable
from pages.documents.tables import Table, answer_html, table_html
from pages.texts import Texts, method_name, size
from pages.texts.measures import measures_of
from pages.texts.orders import plan_text
from pages.texts.proof import Proof
from pages.texts.rules import rule_names
from pages.texts.verdict import on_show, verdict
from pages.texts.wording import (
    abbreviations,
    bottleneck,
    instance_name,
    lateness_help,
    listed,
    remarks,
)
from planifier import Instance, Result
from planifier.analysis.comparison import ranking
from planifier.errors import Note
from planifier.measures.indicators import INDICATORS

MAX_TABLE_CELLS = 10_000
_MEASURES_WITH_UNITS = 7  # as many as fit the width of the paper


def report(
    t: Texts,
    shop: Instance,
    results: Mapping[str, Result],
    shown: Sequence[str],
    subject: str,
    terms: Sequence[Note] = (),
    **view: Any,
) -> bytes:
    """The `shown` methods get a Gantt chart, as in `view`, and a timetable. The efficacy is `subject`'s.

    `terms` say what the results rest on, besides the table.
    """
    title = Note("report.title", name=instance_name(shop))
    return document(t, title, _body(t, shop, results, shown, subject, terms, view))


def _body(
    t: Texts,
    shop: Instance,
    results: Mapping[str, Result],
    shown: Sequence[str],
    subject: str,
    terms: Sequence[Note],
    view: dict[str, Any],
) -> Iterator[str]:
    heading, note = partial(heading_html, t), partial(note_html, t)
    panels = [Panel(method_name(key), results[key].schedule) for key in shown]
    key = job_key(panels)
    yield note(listed([size(shop.n, shop.m), *rule_names(shop)]))
    yield answer_html(t, [*verdict(t, shop, results), *on_show(t, results, shown[0])])
    yield from map(note, terms)
    if panels[0].schedule.late:
        yield heading("late.title", method=panels[0].title) + table_html(t, late_table(panels[0].schedule))
        yield from map(note, lateness_help(t))
    yield figure_html(t, gantt(t, panels, objective=results[subject].objective, **view))
    plan = panels[0].schedule
    title = heading(
        "report.sequence_of" if plan.is_sequence else "overtaking.entry_order", method=panels[0].title
    )
    yield title + sequence_html(key, plan.job_names)
    if not plan.is_sequence:
        yield table_html(t, orders_table(plan))
    yield heading("sheet.comparison")
    for names in dict.fromkeys([INDICATORS, measures_of(shop)]):
        compared = comparison_table(shop, results, names, sequences=False)
        yield from in_strips(t, compared, _MEASURES_WITH_UNITS) if shop.unit else [table_html(t, compared)]
    yield from map(note, [*Proof.of(shop, results.values()).gap_notes, *remarks(results, {})])
    yield note(listed(abbreviations(results)))
    ranked = [result for _, result in ranking(results.values())]
    orders = [[method_name(each.method), plan_text(each.schedule)] for each in ranked]
    yield table_html(t, Table([Note("table.method"), Note("table.sequence")], orders, "tl"))
    if len(results) > 1:
        yield heading("report.efficacy", method=method_name(subject)) + note("results.efficacy_help")
        for figure in efficacy_charts(t, results, subject).values():
            yield f'<div class="pair">{figure_html(t, figure)}</div>'
    yield heading("instance.load") + note(bottleneck(shop)) + figure_html(t, load_chart(t, shop))
    if shop.ticks.size > MAX_TABLE_CELLS:
        yield note("report.too_large")
    else:
        for panel in panels:
            yield heading("report.timetable", method=panel.title)
            yield from in_strips(t, timetable(t, panel.schedule, range(shop.n)))
        yield heading("instance.times")
        yield from in_strips(t, times_table(shop))
    yield note("report.credit")
