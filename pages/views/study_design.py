"""Choosing or designing a study."""

import re
from dataclasses import replace

import streamlit as st

from pages.state.workspace import Workspace
from pages.tasks.calls import MAX_STUDY_INSTANCES, MAX_STUDY_SECONDS
from pages.texts import Texts, duration, roughly
from pages.views.settings import limited
from pages.views.widgets import choose, follow, kept, switch
from planifier import InputError
from planifier.errors import Note
from planifier.generators import GENERATORS
from planifier.limits import check_seed, check_size
from planifier.methods import METHODS
from planifier.study.plans import PRESETS, Plan, grid


def design(ws: Workspace, t: Texts) -> Plan | None:
    """The plan that the controls describe, or None and the reason."""
    preset = switch("plan", [*PRESETS, "custom"])
    st.caption(t(f"plan.{preset}_help"))
    try:
        plan = _custom(ws, t) if preset == "custom" else replace(PRESETS[preset], seed=_seed(t))
        check_seed(plan.seed)
        if (seconds := plan.estimate()) > MAX_STUDY_SECONDS:
            raise InputError("design.too_long", time=roughly(seconds), limit=duration(MAX_STUDY_SECONDS))
    except InputError as error:
        st.error(t(error.note), icon=":material/error:")
        return None
    cap = {"most": MAX_STUDY_INSTANCES, "limit": duration(MAX_STUDY_SECONDS)}
    st.markdown(
        t(
            "design.estimate",
            instances=plan.instances,
            methods=len(plan.methods),
            time=roughly(seconds),
            **cap,
        )
    )
    return plan


def _custom(ws: Workspace, t: Texts) -> Plan:
    with st.grid(4, min_column_width=200):
        typed = [
            st.text_input(t(f"design.{name}"), **kept(f"study_{name}", text))
            for name, text in (("jobs", "10, 20, 50"), ("machines", "5, 10"))
        ]
        runs = st.number_input(t("design.runs"), step=5, format="%d", **kept("study_runs", 20))
        generator = choose(
            t("generate.kind"), t.labels("generator", GENERATORS), "study_generator", "uniform"
        )
        subject = choose(t("design.subject"), t.labels("method", METHODS), "study_subject", "planifier")
        seed, limit = _seed(t), ws.choices.get("study_limit", 0.5)
        box = follow("study_limit", limit, lambda seconds: ws.choices.update(study_limit=limited(seconds)))
        st.number_input(t("design.limit"), step=0.5, format="%g", **box)
    names = t.labels("method", METHODS)
    chosen = st.pills(
        t("design.baselines"),
        list(names),
        selection_mode="multi",
        format_func=names.__getitem__,
        wrap=True,
        **kept("study_baselines", ["palmer", "cds", "neh"], by="default"),
    )
    jobs, machines = _numbers(typed[0], "design.jobs"), _numbers(typed[1], "design.machines")
    check_size(jobs[0], machines[0])
    check_size(jobs[-1], machines[-1])
    if not 1 <= (count := runs * len(jobs) * len(machines)) <= MAX_STUDY_INSTANCES:
        raise InputError("design.too_many", count=count, limit=MAX_STUDY_INSTANCES)
    if not (baselines := tuple(key for key in METHODS if key in chosen and key != subject)):
        raise InputError("design.no_baseline")
    sizes = grid(jobs, machines)
    return Plan(sizes, (runs,) * len(sizes), baselines, subject, generator, seed, limit)


def _seed(t: Texts) -> int:
    return st.number_input(t("generate.seed"), step=1, format="%d", width=200, **kept("study_seed", 0))


def _numbers(text: str, field: str) -> list[int]:
    words = re.findall(r"[^\s,;]+", text) or [""]
    for word in words:
        if not (word.isdecimal() and len(word) < 10):
            raise InputError("design.not_whole", field=Note(field), value=word[:40])
    return sorted({int(word) for word in words})
