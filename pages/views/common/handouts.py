"""What a student hands in, and what a teacher hands out."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages.documents.exercises import answer_key, exercise_sheets, exercises
from pages.documents.solution import Cover, solution_document
from pages.state.settings import natural_objective
from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.views.common.parts import download
from pages.views.common.widgets import kept
from planifier import InputError, Instance
from planifier.methods import METHODS
from planifier.methods.choices import default_methods, methods_for


def worked_solution(ws: Workspace, t: Texts, followed: str) -> None:
    with st.popover(t("solution.take"), icon=":material/print:"):
        methods = _methods(t, ws.instance, f"solution_{followed}", [followed])
        cover = Cover(
            *(
                st.text_input(t(f"solution.{name}_field"), live=True, **kept(f"cover_{name}", ""))
                for name in Cover._fields
            )
        )
        if methods:
            build = partial(solution_document, t, ws.instance, methods, ws.settings, cover)
            download(t("solution.download"), build, "-solution.html", heavy=True)


def class_set(ws: Workspace, t: Texts, make: Callable[..., Instance], seed: int) -> None:
    """`make` draws a shop like the one that the generator's fields describe."""
    t = Texts(t.language)  # the exercises have no unit or calendar, whatever the loaded shop has
    st.caption(t("teacher.help"))
    count = st.number_input(t("teacher.how_many"), step=1, width=200, **kept("exercises", 10))
    try:
        shops = exercises(make, seed, count)
    except InputError as error:
        st.warning(t(error.note))
        return
    objective = natural_objective(shops[seed])
    methods = _methods(t, shops[seed], f"class_{objective}", default_methods(shops[seed], objective)[:6])
    if methods:
        with st.container(horizontal=True):
            download(t("teacher.title"), partial(exercise_sheets, t, shops, methods), "exercises.html")
            key = partial(answer_key, t, shops, methods, objective, ws.settings.seed)
            download(t("teacher.key_title"), key, "key.html", heavy=True)


def _methods(t: Texts, shop: Instance, name: str, first: list[str]) -> list[str]:
    """Among those that can be worked by hand."""
    labels = t.labels("method", [key for key in methods_for(shop) if not METHODS[key].is_search])
    box = kept(name, first, by="default")
    box["default"] = [key for key in box["default"] if key in labels]
    shape: dict[str, Any] = {"format_func": labels.__getitem__, "wrap": True}
    chosen = st.pills(t("solution.methods"), list(labels), selection_mode="multi", **shape, **box)
    return [key for key in labels if key in chosen]
