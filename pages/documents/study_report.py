"""A study as one HTML file, to read offline or print."""

from collections.abc import Iterator

from pages.charts.study import fit_chart, mean_efficacy_chart, speed_chart, spread_chart, trend_chart
from pages.documents.printable import document, figure_html, heading_html, note_html
from pages.documents.study_claims import (
    STUDY_STYLE,
    agreement,
    fitted_baselines,
    intercept_story,
    paper_table,
    scorecard_html,
    tight_html,
)
from pages.documents.study_tables import about, conclusions, design_table, regression_table, summary_table
from pages.documents.tables import answer_html, table_html
from pages.texts import Texts, method_name
from pages.texts.claims import tally
from pages.texts.fields import percent
from pages.texts.wording import abbreviations, listed
from planifier.errors import Note
from planifier.study.findings import Findings


def study_report(t: Texts, found: Findings, level: float) -> bytes:
    title = Note("study.report_title", subject=method_name(found.plan.subject))
    return document(t, title, _body(t, found, level), STUDY_STYLE)


def _body(t: Texts, found: Findings, level: float) -> Iterator[str]:
    plan, duels, confidence = found.plan, found.duels(), percent(100 * level, 0)
    if len(found.table) < plan.instances:
        yield note_html(t, Note("study.stopped", done=len(found.table), total=plan.instances))
    yield note_html(t, about(found)) + answer_html(t, conclusions(found, level))
    yield note_html(t, listed(abbreviations(plan.methods)))
    yield heading_html(t, "study.design") + table_html(t, design_table(plan))
    yield heading_html(t, "study.summary", what=Note(f"the.{plan.objective}"))
    yield table_html(t, summary_table(found, level))
    if found.tests_the_paper:
        yield from _paper(t, found)
    yield heading_html(t, "study.per_indicator")
    yield note_html(t, Note("study.per_indicator_help", level=confidence))
    for name in found.measures:
        bars = mean_efficacy_chart(t, name, found.duels(name), level)
        yield f'<div class="pair">{figure_html(t, bars)}</div>'
    for factor in ("jobs", "machines"):
        yield heading_html(t, f"study.against_{factor}") + figure_html(
            t, trend_chart(t, found, factor, level)
        )
    for name, chart in (("spread", spread_chart), ("speed", speed_chart)):
        yield (
            heading_html(t, f"study.{name}")
            + note_html(t, f"study.{name}_help")
            + figure_html(t, chart(t, found))
        )
    fits, reasons = regression_table(duels, level)
    yield _together(
        heading_html(t, "study.regression"),
        note_html(t, Note("study.regression_help", level=confidence)),
        tight_html(t, fits) if fits.rows else "",
        *(note_html(t, reason) for reason in reasons),
    )
    yield note_html(t, "report.credit")


def _paper(t: Texts, found: Findings) -> Iterator[str]:
    duels = found.duels()
    yield heading_html(t, tally(found.claims)) + note_html(t, "claims.help")
    yield scorecard_html(t, found, unfolded=True)
    yield _together(
        heading_html(t, "study.paper"),
        *(note_html(t, note) for note in [Note("study.paper_help"), *agreement(duels)]),
        table_html(t, paper_table(duels)),
        note_html(t, "intercept.reading"),
    )
    for key in fitted_baselines(duels)[:1]:
        yield _together(
            heading_html(t, "intercept.title"),
            answer_html(t, [intercept_story(duels, key)]),
            figure_html(t, fit_chart(t, key, duels[key])),
            note_html(t, "intercept.picture"),
        )


def _together(*parts: str) -> str:
    """On one printed page."""
    return f"<section>{''.join(parts)}</section>"
