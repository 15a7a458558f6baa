"""Which methods to run, and how."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from pages.state.settings import MAX_SEED, TIME_LIMITS
from pages.state.workspace import Workspace
from pages.texts import Texts, method_name
from pages.texts.ties import tie_notes
from pages.views.common.running import start_run
from pages.views.common.widgets import follow, select
from planifier.methods import METHODS, PAPER_METHODS
from planifier.methods.choices import default_methods, methods_for, objectives_for, usual_methods
from planifier.methods.priorities import PRIORITIES

_JOHNSON = ("johnson", "johnson_sums")


def aim(ws: Workspace, t: Texts) -> None:
    """Another objective makes the results moot, so it is answered at once."""

    def changed(objective: str) -> None:
        ws.settings = ws.settings.aimed(ws.instance, objective)
        if ws.found.objective:
            start_run(ws)

    options = t.labels("aim", [*objectives_for(ws.instance), ws.settings.objective])
    select(t("run.aim"), options, follow("objective", ws.settings.objective, changed), width=380)


def presets(ws: Workspace, t: Texts) -> None:
    suited = tuple(default_methods(ws.instance, ws.settings.objective))
    sets = {"suited": suited, "paper": PAPER_METHODS, "all": tuple(methods_for(ws.instance))}
    if suited == PAPER_METHODS:
        del sets["suited"]
    chosen = tuple(ws.settings.methods_on(ws.instance))
    st.segmented_control(
        t("run.methods"),
        list(sets),
        format_func=t.labels("preset", sets).__getitem__,
        label_visibility="collapsed",
        wrap=True,
        **follow(
            "preset",
            next((name for name, methods in sets.items() if methods == chosen), None),
            lambda name: _change(ws, methods=sets.get(name, ws.settings.methods)),
            by="default",
        ),
    )


def settings(ws: Workspace, t: Texts) -> None:
    usual = usual_methods(ws.instance, ws.settings.objective)
    _boxes(ws, t, usual)
    rest = [key for key in methods_for(ws.instance) if key not in usual]
    ticked = len(set(rest).intersection(ws.settings.methods))
    # The key keeps it open while its label changes.
    with st.expander(
        t("terms.more_on" if ticked else "terms.more", count=len(rest), on=ticked), key="more_methods"
    ):
        _boxes(ws, t, rest)
    with st.grid(4, min_column_width=230):
        st.number_input(
            t("run.limit", low=TIME_LIMITS[0], high=TIME_LIMITS[1]),
            step=1.0,
            format="%g",
            help=t("run.limit_help"),
            **follow(
                "time_limit", ws.settings.time_limit, lambda seconds: _change(ws, time_limit=limited(seconds))
            ),
        )
        seed_input(ws, t)


def _boxes(ws: Workspace, t: Texts, methods: list[str]) -> None:
    with st.grid(4, min_column_width=230):
        for key in methods:
            with st.container(gap=None):
                box = follow(f"use_{key}", key in ws.settings.methods, partial(_use, ws, key))
                st.checkbox(t(method_name(key)), **box)
                st.caption(t(f"method.{key}_help"))


def johnson_offer(ws: Workspace, t: Texts) -> None:
    """The sums, where Johnson's rule is refused."""

    def go_on() -> None:
        _use(ws, "johnson_sums", True)
        start_run(ws)

    if "johnson" in ws.found.skipped and "johnson_sums" not in ws.settings.methods:
        st.button(t("ties.go_on"), "sums", on_click=go_on)


def other_answers(ws: Workspace, t: Texts) -> None:
    """Where a rule's jobs tie. Johnson's ties are in sight, since nearly every exercise has one."""
    results = ws.found.results
    sorts = [key for key in results if key in (*PRIORITIES, *_JOHNSON)]
    subject = [results[key].sequence for key in sorts], ws.instance, ws.settings
    if ws.view.choices.get("tied", [None])[0] != subject:
        ws.view.choices["tied"] = subject, {key: tie_notes(results[key], ws.settings) for key in sorts}
    tied = ws.view.choices["tied"][1]
    for note in (note for key in _JOHNSON for note in tied.get(key, ())):
        st.info(t(note), icon=":material/call_split:")
    if notes := [note for key in tied if key not in _JOHNSON for note in tied[key]]:
        with st.expander(t("check.ties"), icon=":material/call_split:"):
            st.markdown("\n\n".join(map(t, notes)))


def seed_input(ws: Workspace, t: Texts) -> None:
    seed = follow("run_seed", ws.settings.seed, lambda seed: _change(ws, seed=min(max(seed, 0), MAX_SEED)))
    st.number_input(t("run.seed"), step=1, format="%d", help=t("run.seed_help"), **seed)


def limited(seconds: float) -> float:
    return min(max(float(seconds), TIME_LIMITS[0]), TIME_LIMITS[1])


def _use(ws: Workspace, method: str, on: bool) -> None:
    _change(
        ws, methods=tuple(key for key in METHODS if (on if key == method else key in ws.settings.methods))
    )


def _change(ws: Workspace, **changes: Any) -> None:
    ws.settings = replace(ws.settings, **changes)
