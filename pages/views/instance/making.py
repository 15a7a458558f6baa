"""Instances that need no file: generated ones and the built-in examples."""

from functools import partial
from typing import Any

import streamlit as st

from pages.documents.course import Course
from pages.state.workspace import Workspace
from pages.texts import Texts, size
from pages.views.common.random_dates import chosen_dates, dates_form
from pages.views.common.widgets import choose, kept, refusals
from pages.views.instance.exercises import class_set
from planifier import Instance, generate, taillard
from planifier.examples.built_in import TAILLARD_GROUPS, due_date_example, rules_example, worked_example
from planifier.examples.generators import GENERATORS

_FIELDS = {"jobs": 8, "machines": 4, "low": 1, "high": 99, "seed": 0}


def generator(ws: Workspace, t: Texts) -> None:
    def clicked() -> None:
        fields, seed = _drawing(ws)
        make = partial(generate, **fields)
        with refusals("source"):
            if (shop := make(seed=seed)) == ws.instance:  # asked again: the user wants another
                seed = ws.choices["seed"] = seed + 1
                shop = make(seed=seed)
            ws.load(shop.replace(name=t.plain("generate.name", seed=str(seed))))

    _fields(t)
    st.button(t("generate.go"), on_click=clicked, key="generate", icon=":material/casino:")


def exercises(ws: Workspace, t: Texts) -> None:
    _fields(t)
    fields, seed = _drawing(ws)
    class_set(ws, t, Course((), **fields), seed)


def _fields(t: Texts) -> None:
    # No minimum or maximum on the fields: Streamlit would refuse in English, and the solver says more.
    with st.grid(6, min_column_width=150):
        for name, default in _FIELDS.items():
            st.number_input(t(f"generate.{name}"), step=1, format="%d", **kept(name, default))
        kind = choose(t("generate.kind"), t.labels("generator", GENERATORS), "generator", "uniform")
    st.caption(t(f"generator.{kind}_help"))
    with st.expander(t("dates.title")):
        dates_form(t, "draw")


def _drawing(ws: Workspace) -> tuple[dict[str, Any], int]:
    """Read when it is needed, as a field may be typed and the button tapped at once."""
    values = {name: ws.choices.get(name, default) for name, default in _FIELDS.items()}
    kind, seed = ws.choices.get("generator", "uniform"), values.pop("seed")
    return {**values, "generator": kind, "dates": chosen_dates("draw")}, seed


def examples(ws: Workspace, t: Texts) -> None:
    options = {"worked": f"{t.plain('app.example')} · {t.plain(size(5, 4))}"}
    for name, shop in _stories(t).items():
        options[name] = f"{shop.name} · {t.plain(size(shop.n, shop.m))}"
    for shape, names in TAILLARD_GROUPS.items():
        options |= {name: f"{name} · {t.plain(size(*shape))}" for name in names}
    choose(t("source.example"), options, "example", "ta001")
    st.caption(t("source.example_help"))

    def load() -> None:
        name = ws.choices.get("example", "ta001")
        ws.load({"worked": worked_example(), **_stories(t)}.get(name) or taillard(name))

    st.button(t("source.load"), on_click=load, key="load_example", icon=":material/folder_open:")


def _stories(t: Texts) -> dict[str, Instance]:
    """The examples whose jobs and machines have real names, in the user's language."""
    return {
        key: shop.replace(
            name=t.plain(f"story.{key}"),
            jobs=t.plain(f"story.{key}_jobs").split(", "),
            machines=t.plain(f"story.{key}_machines").split(", "),
            families=shop.families and [t.plain(f"story.{name.lower()}") for name in shop.families],
        )
        for key, shop in (("due", due_date_example()), ("rules", rules_example()))
    }
