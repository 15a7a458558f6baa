"""The report on one instance and its results."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from pages.charts.comparison import efficacy_charts
from pages.charts.gantt import gantt
from pages.charts.gantt_marks import Panel
from pages.charts.shop import load_chart
from pages.documents.printable import document, figure_html, heading_html, note_html
from pages.documents.result_tables import comparison_table, times_table, timetable
from pages.documents.tables import Table, answer_html, table_html
from pages.texts import Texts, method_name, size
from pages.texts.measures import measures_of
from pages.texts.verdict import verdict
from pages.texts.wording import abbreviations, bottleneck, gap_notes, instance_name, remarks, sequence_text
from planifier import Instance, Result
from planifier.comparison import ranking
from planifier.errors import Note
from planifier.indicators import INDICATORS

MAX_TABLE_CELLS = 10_000
_MAX_SEQUENCE_LENGTH = 800


def report(
    t: Texts, shop: Instance, results: Mapping[str, Result], shown: Sequence[str], subject: str
) -> bytes:
    """The `shown` methods get a Gantt chart and a timetable; the efficacy is that of `subject`."""
    title = Note("report.title", name=instance_name(shop))
    return document(t, title, _body(t, shop, results, shown, subject))


def _body(
    t: Texts, shop: Instance, results: Mapping[str, Result], shown: Sequence[str], subject: str
) -> Iterator[str]:
    heading, note = partial(heading_html, t), partial(note_html, t)
    yield note(size(shop.n, shop.m))
    yield answer_html(t, verdict(shop, results))
    yield heading("sheet.comparison") + table_html(t, comparison_table(shop, results, sequences=False))
    if measures_of(shop) != INDICATORS:
        yield table_html(t, comparison_table(shop, results, measures_of(shop), sequences=False))
    yield from map(note, [*gap_notes(shop, results), *remarks(results, {})])
    yield note(Note("verdict.plain", value=" · ".join(map(t.plain, abbreviations(results)))))
    panels = [Panel(method_name(key), results[key].schedule) for key in shown]
    yield heading("results.gantt") + figure_html(t, gantt(t, panels, objective=results[subject].objective))
    if len(results) > 1:
        yield heading("report.efficacy", method=method_name(subject)) + note("results.efficacy_help")
        for figure in efficacy_charts(t, results, subject).values():
            yield f'<div class="pair">{figure_html(t, figure)}</div>'
    # Pages of long names help nobody, and the timetables have them in order.
    by_number = len(sequence_text(shop, range(shop.n))) > _MAX_SEQUENCE_LENGTH
    named = shop.replace(jobs=range(1, shop.n + 1)) if by_number else shop
    orders = [[method_name(r.method), sequence_text(named, r.sequence)] for _, r in ranking(results.values())]
    yield heading("report.sequences") + note("report.by_number") * by_number
    yield table_html(t, Table([Note("table.method"), Note("table.sequence")], orders, "tl"))
    yield heading("instance.load") + note(bottleneck(shop)) + figure_html(t, load_chart(t, shop))
    if shop.ticks.size > MAX_TABLE_CELLS:
        yield note("report.too_large")
    else:
        for key in shown:
            yield heading("report.timetable", method=method_name(key))
            yield from _in_strips(t, timetable(t, results[key].schedule, range(shop.n)), 7)
        yield heading("instance.times")
        yield from _in_strips(t, times_table(shop), 10)
    yield note("report.credit")


def _in_strips(t: Texts, table: Table, width: int) -> Iterator[str]:
    """A wide table as several that fit the paper, each with the leading columns."""
    lead = len(table.kinds)
    for at in range(lead, len(table.header), width):
        header, *rows = ([*row[:lead], *row[at : at + width]] for row in (table.header, *table.rows))
        yield table_html(t, Table(header, rows, table.kinds))
