"""Homework to hand in: every step of some methods, worked on the user's numbers."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pages.documents.printable import document, figure_html, heading_html, in_strips, note_html
from pages.documents.result_tables import times_table, timetable
from pages.documents.slides import slides
from pages.documents.slides.formulas import indicator_formulas
from pages.documents.slides.slide import Story
from pages.documents.tables import answer_html, table_html
from pages.state.settings import PATIENT, Settings
from pages.texts import Texts, method_name, size
from pages.texts.rules import rule_names
from pages.texts.ties import terms_notes
from pages.texts.wording import instance_name, listed
from planifier import InputError, Instance, solve
from planifier.errors import Note

_MAX_PICTURED_JOBS = 15  # beyond this, a picture for each step would fill dozens of pages


class Cover(NamedTuple):
    """Any may be blank."""

    title: str = ""
    author: str = ""
    date: str = ""


def solution_document(
    t: Texts, shop: Instance, methods: Sequence[str], settings: Settings, cover: Cover
) -> bytes:
    title = listed([cover.title]) if cover.title else Note("solution.title", name=instance_name(shop))
    return document(t, title, _body(t, shop, methods, settings, cover))


def _body(
    t: Texts, shop: Instance, methods: Sequence[str], settings: Settings, cover: Cover
) -> Iterator[str]:
    yield note_html(t, listed([*filter(None, cover[1:]), size(shop.n, shop.m), *rule_names(shop)]))
    yield heading_html(t, "instance.times")
    yield from in_strips(t, times_table(shop))
    for note in terms_notes(shop, settings, list(methods)):
        yield note_html(t, note)
    for method in methods:
        yield heading_html(t, method_name(method)) + note_html(t, f"method.{method}_help")
        try:
            result = solve(
                shop,
                method,
                settings.seed,
                PATIENT,
                objective=settings.objective,
                record=True,
                **settings.terms,
            )
        except InputError as error:
            yield note_html(t, error.note)
        else:
            yield from _steps(Story(t, result, settings))
    yield note_html(t, "report.credit")


def _steps(story: Story) -> Iterator[str]:
    t, deck = story.t, slides(story)
    for number, build in enumerate(deck, 1):
        slide = build()
        title = heading_html(t, "steps.heading", 3, number=number, steps=len(deck), title=slide.title)
        pictured = slide.figure and (story.shop.n <= _MAX_PICTURED_JOBS or slide.pairs or number == len(deck))
        picture = figure_html(t, slide.figure) if slide.figure and pictured else ""
        tables = "".join(in_strips(t, slide.table)) if slide.table else ""
        yield f'<section class="step">{title}{answer_html(t, slide.sentences)}{tables}{picture}</section>'
    yield heading_html(t, "report.timetable", 3, method=method_name(story.result.method))
    yield from in_strips(t, timetable(t, story.result.schedule, range(story.shop.n)))
    yield table_html(t, indicator_formulas(story))
