"""Instances that need no file: generated ones and the built-in examples."""

from functools import partial

import streamlit as st

from pages.state.workspace import Workspace
from pages.texts import Texts, size
from pages.views.widgets import choose, kept, refusals
from planifier import generate, taillard
from planifier.examples import TAILLARD_GROUPS, worked_example
from planifier.generators import GENERATORS

_FIELDS = {"jobs": 8, "machines": 4, "low": 1, "high": 99, "seed": 0}


def generator(ws: Workspace, t: Texts) -> None:
    # No minimum or maximum on the fields: Streamlit would refuse in English, and the solver says more.
    with st.grid(2, min_column_width=130):
        for name, default in _FIELDS.items():
            st.number_input(t(f"generate.{name}"), step=1, format="%d", **kept(name, default))
        kind = choose(t("generate.kind"), t.labels("generator", GENERATORS), "generator", "uniform")
    st.caption(t(f"generator.{kind}_help"))

    def clicked() -> None:
        values = {name: ws.choices.get(name, default) for name, default in _FIELDS.items()}
        with refusals("source"):
            make = partial(generate, generator=ws.choices.get("generator", "uniform"))
            if (shop := make(**values)) == ws.instance:  # asked again: the user wants another
                values["seed"] = ws.choices["seed"] = values["seed"] + 1
                shop = make(**values)
            ws.load(shop.replace(name=t.plain("generate.name", seed=str(values["seed"]))))

    st.button(t("generate.go"), on_click=clicked, key="generate", icon=":material/casino:")


def examples(ws: Workspace, t: Texts) -> None:
    options = {"worked": f"{t.plain('app.example')} · {t.plain(size(5, 4))}"}
    for shape, names in TAILLARD_GROUPS.items():
        options |= {name: f"{name} · {t.plain(size(*shape))}" for name in names}
    choose(t("source.example"), options, "example", "ta001")
    st.caption(t("source.example_help"))

    def load() -> None:
        name = ws.choices.get("example", "ta001")
        ws.load(worked_example() if name == "worked" else taillard(name))

    st.button(t("source.load"), on_click=load, key="load_example", icon=":material/folder_open:")
