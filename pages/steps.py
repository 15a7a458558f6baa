"""Step by step: follow a method by hand, on your own numbers."""

from typing import Any

import streamlit as st

from pages.charts.gantt import gantt
from pages.charts.gantt_layout import Panel
from pages.documents.slides import MAX_JOBS, slides
from pages.documents.slides.formulas import efficacy_formulas, indicator_formulas
from pages.documents.slides.slide import Story
from pages.texts import method_name
from pages.texts.fields import Span
from pages.texts.labels import short_labels
from pages.texts.wording import sequence_text
from pages.views.common.handouts import worked_solution
from pages.views.common.parts import answer, chart, glossary, heading, table
from pages.views.common.waiting import solved
from pages.views.common.widgets import choose, kept, select, switch
from pages.views.run.settings import aim
from pages.views.run.terms import terms
from pages.views.shell import begin
from pages.views.steps.checking import check_answer
from planifier import Result
from planifier.errors import Note
from planifier.methods import METHODS
from planifier.methods.choices import methods_for, usual_methods
from planifier.schedule import pair_schedule
from planifier.shop.problem import Problem

ws, t = begin()
shop = ws.instance.replace(overtaking=False) if ws.instance.overtaking else ws.instance
choices = ws.view.choices


def sequenced(slot: str, method: str) -> Result | None:
    """The run's result if it has one, unless that is a plan with overtaking."""
    known = ws.found.results.get(method)
    return known if known and known.schedule.is_sequence else solved(slot, shop, method)


def walk_through(story: Story) -> None:
    deck, name = slides(story), f"step_{story.result.method}"
    numbers = range(1, len(deck) + 1)
    position = kept(name, 1, numbers, choices)
    number = position["value"]
    with st.container(horizontal=True, vertical_alignment="center"):
        back, on = {name: number - 1}, {name: number + 1}
        st.button(
            t("steps.back"),
            "back",
            icon=":material/arrow_back:",
            disabled=number == 1,
            on_click=choices.update,
            args=(back,),
        )
        st.button(
            t("steps.next"),
            "next",
            icon=":material/arrow_forward:",
            type="primary",
            disabled=number == len(deck),
            on_click=choices.update,
            args=(on,),
        )
        if len(deck) > 1:
            st.slider(t("steps.step"), 1, len(deck), label_visibility="collapsed", **position)
    slide = deck[number - 1]()
    heading("steps.heading", number=number, steps=len(deck), title=slide.title)
    answer(*slide.sentences)
    if number < len(deck) and not (
        METHODS[story.result.method].sees_problem or Problem(shop.shop, story.result.objective).is_plain
    ):
        st.caption(t("steps.times_alone"))
    if slide.table:
        table(slide.table)
    if slide.figure and slide.pairs:
        with st.grid(2, min_column_width=380, gap="medium"):
            chart(slide.figure, "step", pick_pair)
            with st.container():
                open_pair()
    elif slide.figure:
        chart(slide.figure, "step")


def pick_pair(point: dict[str, Any]) -> None:
    choices.update(first=int(point["y"]), second=int(point["x"]))


def open_pair() -> None:
    jobs = dict(enumerate(shop.jobs))
    st.caption(t("steps.pick_pair"))
    with st.container(horizontal=True):
        a = choose(t("steps.first"), jobs, "first", 0, home=choices)
        others = {job: name for job, name in jobs.items() if job != a}
        b = choose(t("steps.second"), others, "second", next(iter(others)), home=choices)
    labels = [*short_labels(shop.jobs).values()]
    panel = Panel(Note("steps.pair", a=labels[a], b=labels[b]), pair_schedule(shop, a, b))
    chart(gantt(t, [panel], colours_of=shop), "pair")


def formulas(story: Story) -> None:
    result = story.result
    order = sequence_text(shop, result.sequence, most=24)
    answer(
        Note(
            "formula.intro",
            method=method_name(result.method),
            order=order,
            n=shop.n,
            m=shop.m,
            work=Span(shop.work),
        ),
        *([Note("formula.dates")] if shop.due or shop.release or shop.weights else []),
    )
    table(indicator_formulas(story))
    heading("report.efficacy", "formula.efficacy_help", method=method_name(result.method))
    baseline = choose(t("results.rival"), methods, "formula_baseline", "fifo", width=240)
    if other := sequenced("baseline", baseline):
        table(efficacy_formulas(result, other))


def method_box(lesson: str) -> str | None:
    """A check assumes no method: the student says which was set."""
    if lesson == "check":
        box = kept("followed", None, methods)
        return select(t("check.method"), methods, box, placeholder=t.plain("shop.pick"), width=240)
    return choose(t("table.method"), methods, "followed", "planifier", width=240)


with st.container(horizontal=True, vertical_alignment="bottom"):
    lesson = switch("lesson", ["method", "formulas", "check"])
    keys = [*usual_methods(shop, ws.settings.objective), *methods_for(shop)]
    by_hand = [key for key in keys if not METHODS[key].is_search]
    found = [key for key, result in ws.found.results.items() if result.schedule.is_sequence]
    methods = t.methods([*keys, *found] if lesson == "formulas" else by_hand)
    method = method_box(lesson)
    if method == "neh" and lesson == "check":
        aim(ws, t)
    if method and shop.n <= MAX_JOBS:
        worked_solution(ws, t, method)

with st.container():
    if ws.instance.overtaking:
        st.caption(t("terms.sequences_only"))
    if method:
        glossary([method])
        terms(ws, t, [method])
if lesson == "formulas":
    if method and (result := sequenced("formulas", method)):
        formulas(Story(t, result, ws.settings))
elif shop.n > MAX_JOBS:
    st.info(t("steps.too_large", limit=MAX_JOBS, count=shop.n), icon=":material/info:")
elif lesson == "check":
    check_answer(ws, t, method)
elif method and (result := solved("steps", shop, method, record=True)):
    walk_through(Story(t, result, ws.settings))
if lesson != "formulas" and method == "johnson" and "johnson_sums" in methods and shop.n > 1:
    st.button(
        t("ties.go_on"),
        "sums",
        type="primary",
        on_click=ws.choices.update,
        args=({"followed": "johnson_sums"},),
    )
