"""Choosing or designing a study, and sharing that design by link."""

from collections import ChainMap
from functools import partial
from typing import Any

import streamlit as st

from pages.state.saving import study_link
from pages.state.study_form import (
    FIRST_VALUES,
    Form,
    chosen_methods,
    form_of,
    needed_columns,
    offered_methods,
    plan_of,
)
from pages.state.workspace import Workspace
from pages.tasks.calls import MAX_STUDY_INSTANCES, MAX_STUDY_SECONDS
from pages.texts import Texts
from pages.texts.fields import duration, roughly
from pages.views.common.parts import show_link
from pages.views.common.random_dates import chosen_dates, dates_form, keep_dates
from pages.views.common.widgets import follow, kept, refusals, select, switch
from pages.views.run.settings import limited
from planifier import InputError
from planifier.examples.generators import GENERATORS
from planifier.shop.objectives import OBJECTIVES
from planifier.study.plans import PRESETS, Plan, preset_of


def design(ws: Workspace, t: Texts) -> Plan | None:
    """The plan that the controls describe, or None and the reason."""
    preset = switch("plan", [*PRESETS, "custom"])
    st.caption(t(f"plan.{preset}_help"))
    if preset == "custom":
        _own_controls(ws, t)
    else:
        st.number_input(t("generate.seed"), step=1, format="%d", width=200, **_kept("study_seed"))
    try:
        plan = _chosen_plan(ws)
    except InputError as error:
        st.error(t(error.note), icon=":material/error:")
        return None
    work = {"instances": plan.instances, "methods": len(plan.methods), "time": roughly(plan.estimate())}
    st.markdown(t("design.estimate", **work, most=MAX_STUDY_INSTANCES, limit=duration(MAX_STUDY_SECONDS)))
    return plan


def share_study(ws: Workspace, t: Texts) -> None:
    try:
        packed = study_link.pack(_chosen_plan(ws))
    except InputError as error:
        st.warning(t("study_link.none", why=error.note))
    else:
        show_link("study_link.share", "study", f"{study_link.PARAMETER}={packed}")


def open_study_link(ws: Workspace) -> None:
    """Set the controls from the address. Running is left to the visitor, as a class opens a link at once."""
    packed = st.query_params.get(study_link.PARAMETER)
    # Once for each workspace: the tab's own may take the place of the one that the session began with.
    if packed is None or st.session_state.get("study_link") == (ws.token, packed):
        return
    st.session_state.study_link = ws.token, packed
    with refusals("link"):
        plan = study_link.unpack(packed)
        if not preset_of(plan) and not keep_dates("study", plan.dates):
            raise InputError("study_link.damaged")
        ws.choices.update(form_of(plan), study_linked=True)


def _own_controls(ws: Workspace, t: Texts) -> None:
    form = _form(ws)

    def aim(objective: str) -> None:
        ws.choices["study_objective"] = objective
        ws.choices.pop("study_baselines", None)  # those that suit it take their place

    def storing(name: str, value: object, **more: Any) -> dict[str, Any]:
        return follow(name, value, partial(ws.choices.__setitem__, name), **more)

    with st.grid(3, min_column_width=200):
        for name in ("jobs", "machines"):
            st.text_input(t(f"design.{name}"), **_kept(f"study_{name}"))
        st.number_input(t("design.runs"), step=5, format="%d", **_kept("study_runs"))
        select(t("generate.kind"), t.labels("generator", GENERATORS), _kept("study_generator"))
        st.number_input(t("generate.seed"), step=1, format="%d", **_kept("study_seed"))
        box = follow("study_limit", form["study_limit"], lambda s: ws.choices.update(study_limit=limited(s)))
        st.number_input(t("design.limit"), step=0.5, format="%g", **box)
    objective = form["study_objective"]
    select(
        t("run.aim"),
        t.labels("aim", OBJECTIVES),
        follow("study_objective", objective, aim),
        width=420,
    )
    dates = dates_form(t, "study", needed_columns(objective))
    if dates.release_spread:
        st.caption(t("terms.in_studies"))
    names, (subject, baselines) = t.labels("method", offered_methods(dates)), chosen_methods(form, dates)
    select(t("design.subject"), names, storing("study_subject", subject), width=420)
    st.pills(
        t("design.baselines"),
        [key for key in names if key != subject],
        selection_mode="multi",
        format_func=names.__getitem__,
        wrap=True,
        **storing("study_baselines", baselines, by="default"),
    )


def _chosen_plan(ws: Workspace) -> Plan:
    form = _form(ws)
    return plan_of(form, chosen_dates("study", needed_columns(form["study_objective"])))


def _form(ws: Workspace) -> Form:
    return ChainMap(ws.choices, dict(FIRST_VALUES))


def _kept(name: str) -> dict[str, Any]:
    return kept(name, FIRST_VALUES[name])
