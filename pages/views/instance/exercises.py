"""What a teacher hands out: the methods come first, and the shops are drawn to suit them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from pages.documents.course import Course, exercises
from pages.documents.exercises import answer_key, exercise_sheets
from pages.state.workspace import Workspace
from pages.tasks.background import Step
from pages.texts import Texts
from pages.views.common.parts import download
from pages.views.common.waiting import later
from pages.views.common.widgets import kept
from pages.views.instance.today import read_today
from planifier import InputError, Instance
from planifier.methods import METHODS, PAPER_METHODS

_BY_HAND = [key for key, method in METHODS.items() if not method.is_search]
_RULES = ["fifo", "spt", "edd", "cr_static"]


def class_set(ws: Workspace, t: Texts, course: Course, seed: int) -> None:
    """`course` has what the generator's fields say."""
    t = Texts(t.language)  # the exercises have no unit or calendar, whatever the loaded shop has
    st.caption(t("teacher.help"))
    methods = _methods(t, course)
    dates = course.dates
    dated = (
        dates.tightness is not None or dates.release_spread or any(METHODS[key].needs_due for key in methods)
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        count = st.number_input(t("teacher.how_many"), step=1, width=200, **kept("exercises", 10))
        hint = t.plain("today.example")
        today = (
            st.text_input(t("teacher.with_today"), placeholder=hint, width=200, **kept("class_today", ""))
            if dated
            else ""
        )
        tie_free = st.checkbox(t("teacher.tie_free"), wrap=True, **kept("tie_free", False))
    if not methods:
        return
    try:
        course = replace(
            course, methods=methods, today=read_today(today), tie_free=tie_free, **ws.settings.terms
        )
    except InputError as error:
        st.warning(t(error.note))
        return
    step = Step("exercises", partial(_draw, course, seed, count), "short" if tie_free else "instant")
    if shops := later("exercises", (course, seed, count), step):
        with st.container(horizontal=True):
            sheets = partial(exercise_sheets, t, shops, methods, ws.settings)
            download(t("teacher.title"), sheets, "exercises.html")
            key = partial(answer_key, t, shops, methods, ws.settings)
            download(t("teacher.key_title"), key, "key.html", heavy=True)


def _draw(
    course: Course, seed: int, count: int, progress: object, stop: Callable[[], bool]
) -> dict[int, Instance]:
    return exercises(course, seed, count, stop)


def _methods(t: Texts, course: Course) -> tuple[str, ...]:
    """Until the teacher chooses, those that courses set on such a shop."""
    first = [key for key in PAPER_METHODS if key in _BY_HAND]
    if course.dates.tightness is not None or course.machines == 1:
        first = _RULES
    elif course.machines in (2, 3):
        first = ["johnson"]
    labels = t.labels("method", _BY_HAND)
    box = kept("class_methods", first, by="default")
    chosen = st.multiselect(
        t("solution.methods"),
        _BY_HAND,
        format_func=labels.__getitem__,
        placeholder=t.plain("shop.pick"),
        wrap=True,
        **box,
    )
    return tuple(key for key in _BY_HAND if key in chosen)
