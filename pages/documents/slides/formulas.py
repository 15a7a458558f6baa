"""The formulas of the indicators, the measures and efficacy, worked with a result's numbers."""

from pages.documents.slides.slide import Story
from pages.documents.tables import Table
from pages.texts.fields import Span, percent
from pages.texts.measures import measure_name, shown_value
from planifier import Result, efficacy
from planifier.analysis.comparison import value_efficacy
from planifier.arrays import Floats
from planifier.errors import Note
from planifier.measures.indicators import HIGHER_IS_BETTER, INDICATORS, efficacy_terms
from planifier.measures.textbook import MEASURES
from planifier.shop.objectives import OBJECTIVES

_MACHINES_LISTED = 20


def indicator_formulas(story: Story) -> Table:
    schedule, shop, order = story.result.schedule, story.shop, list(story.result.sequence)
    weighted = {key for key, goal in OBJECTIVES.items() if goal.weighted and not shop.shop.has_weights}
    values = {name: shown_value(schedule, name) for name in (*INDICATORS, *MEASURES) if name not in weighted}
    numbers = {name: value for name, value in values.items() if value is not None}
    flows, tardiness = schedule.flow_times[order], schedule.tardiness[order]
    dated = [job for job in order if shop.due and shop.due[job] is not None]

    def listed(terms: Floats) -> str:
        return story.total(terms).replace(" + ", "; ")

    def weighed(terms: Floats) -> str:
        pairs = zip(order, terms, strict=True)
        return story.total(
            [f"{story.t.number(shop.weights[j])}·{story.t.number(x)}" for j, x in pairs]
            if shop.weights
            else []
        )

    facts = {
        "n": shop.n,
        "m": int(shop.shop.capacity.sum()),
        "work": shop.units(int(schedule.work_ticks.sum())),
        "list": listed(schedule.finish[order, -1]),
        **numbers,
    }
    facts |= {
        "ends": story.total(flows),
        "weighted_ends": weighed(flows),
        "lates": listed(schedule.lateness[dated]),
    }
    facts |= {
        "tardy": story.total(tardiness),
        "tardy_list": listed(tardiness),
        "weighted_tardy": weighed(tardiness),
    }
    rows: list[list[object]] = [
        [measure_name(name), Note(_formula(story, name)), Note(f"worked.{name}", **facts), value]
        for name, value in numbers.items()
    ]
    for machine, idle, load in list(
        zip(shop.machines, schedule.machine_idle, shop.units(schedule.work_ticks.sum(axis=0)), strict=True)
    )[:_MACHINES_LISTED]:
        worked = Note("worked.machine_idle", span=round(idle + load, 9), load=load)
        rows.append(
            [
                Note("measure.machine_idle", machine=machine),
                Note(_formula(story, "machine_idle")),
                worked,
                Span(idle),
            ]
        )
    return Table(_header(), rows, "lll")


def efficacy_formulas(method: Result, baseline: Result) -> Table:
    ours, theirs, rows = method.schedule.indicators, baseline.schedule.indicators, []
    if (objective := method.objective) not in INDICATORS:
        top, bottom = baseline.value, method.value
        kind = "range" if OBJECTIVES[objective].needs_due else "lower"
        span = round(max(top, bottom, 0) - min(top, bottom, 0), 9)
        worked = Note(
            "worked.range" if kind == "range" else "worked.efficacy", top=top, bottom=bottom, span=span
        )
        share = percent(value_efficacy(objective, bottom, top))
        rows.append([measure_name(objective), Note(f"formula.{kind}"), worked, share])
    for name, value in efficacy(ours, theirs).items():
        formula = Note("formula.higher" if name in HIGHER_IS_BETTER else "formula.lower")
        top, bottom = (round(term, 4) for term in efficacy_terms(name, ours, theirs))
        shown = Note("chart.undefined") if value is None else percent(value)
        rows.append([measure_name(name), formula, Note("worked.efficacy", top=top, bottom=bottom), shown])
    return Table(_header(), rows, "tll")


def _formula(story: Story, name: str) -> str:
    if story.shop.copies and story.t.has(f"formula.{name}_copies"):
        return f"formula.{name}_copies"
    released = story.shop.shop.arrival is not None and story.t.has(f"formula.{name}_released")
    return f"formula.{name}_released" if released else f"formula.{name}"


def _header() -> list[Note]:
    return [Note(f"formula.{column}") for column in ("indicator", "formula", "numbers", "value")]
