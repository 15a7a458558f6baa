"""The formulas of the indicators and of efficacy, worked with a result's numbers."""

from pages.documents.slides.slide import Story
from pages.documents.tables import Table
from pages.texts import percent
from pages.texts.wording import indicator_name, indicator_value
from planifier import Indicators, efficacy
from planifier.errors import Note
from planifier.indicators import HIGHER_IS_BETTER, INDICATORS, efficacy_terms


def indicator_formulas(story: Story) -> Table:
    schedule, shop = story.result.schedule, story.shop
    ends = story.total(schedule.finish[list(schedule.sequence), -1])
    numbers = {name: indicator_value(schedule.indicators, name) for name in INDICATORS}
    facts = {
        "ends": ends,
        "list": ends.replace(" + ", "; "),
        "n": shop.n,
        "m": shop.m,
        "work": shop.work,
        **numbers,
    }
    rows = [
        [indicator_name(name), Note(f"formula.{name}"), Note(f"worked.{name}", **facts), numbers[name]]
        for name in INDICATORS
    ]
    return Table(_header(), rows, "tll")


def efficacy_formulas(method: Indicators, baseline: Indicators) -> Table:
    rows = []
    for name, value in efficacy(method, baseline).items():
        formula = Note("formula.higher" if name in HIGHER_IS_BETTER else "formula.lower")
        top, bottom = (round(term, 4) for term in efficacy_terms(name, method, baseline))
        shown = Note("chart.undefined") if value is None else percent(value)
        rows.append([indicator_name(name), formula, Note("worked.efficacy", top=top, bottom=bottom), shown])
    return Table(_header(), rows, "tll")


def _header() -> list[Note]:
    return [Note(f"formula.{column}") for column in ("indicator", "formula", "numbers", "value")]
