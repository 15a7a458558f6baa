"""Study: repeat the paper's experiment, or design another."""

import streamlit as st

from pages.documents.exports import record_rows
from pages.documents.study_tables import conclusions, summary_table
from pages.state.session import start_task
from pages.state.workspace import Study
from pages.tasks.calls import study_step
from pages.texts import percent
from pages.views import study_results
from pages.views.parts import answer, download, glossary, table
from pages.views.shell import begin
from pages.views.study_design import design
from pages.views.study_results import Findings
from pages.views.waiting import watch
from pages.views.widgets import choose, switch
from planifier.errors import Note
from planifier.formats import csv_bytes
from planifier.study.analysis import tabulate

SECTIONS = {
    "figures": study_results.figures,
    "paper": study_results.paper,
    "statistics": study_results.statistics,
    "instances": study_results.instances,
}
LEVELS = (0.90, 0.95, 0.98, 0.99)

ws, t = begin(solves=False)
study = ws.study
running = study is not None and study.task.current is not None
if study and not running and study.table is None:
    study.table = tabulate(record for batch in study.task.events["study"] for record in batch)
found = Findings(study.plan, study.table, ws.choices.get("level", 0.98)) if study and study.table else None

answer(*conclusions(found.plan.subject, found.duels(), found.level) if found else [Note("study.intro")])

with st.expander(t("design.title"), expanded=not (found or running), icon=":material/science:"):
    plan = design(ws, t)
    # The click only leaves a mark: a field typed just before it is not in the plan until this run.
    st.button(
        t("design.go"),
        "study",
        icon=":material/play_arrow:",
        type="primary",
        disabled=running or not plan,
        on_click=setattr,
        args=(ws, "study_asked", True),
    )
    asked, ws.study_asked = ws.study_asked, False
    if asked and plan and not running:
        ws.study = Study(plan, start_task([study_step(plan)]))
        ws.choices.pop("trial", None)
        st.rerun()

if found and plan and plan != found.plan:
    st.info(t("study.older"), icon=":material/history:")

if study and running:
    events, total = study.task.events["study"], study.plan.instances
    watch(
        study.task,
        "study",
        status=lambda: (len(events) / total, Note("study.progress", done=len(events), total=total)),
    )
elif study and (done := len(study.task.events["study"])) < study.plan.instances:
    failed = study.task.outcomes["study"] == Note("work.failed")
    why = "failed" if failed else "abandoned" if study.task.abandoned else "stopped"
    st.warning(t(f"study.{why}", done=done, total=study.plan.instances))

if found:
    st.caption(t("study.about", count=len(found.table), seed=str(found.plan.seed)))
    glossary(found.plan.methods)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        section = switch("section", list(SECTIONS))
        st.space("stretch")
        choose(
            t("study.level"),
            {level: t.show(percent(100 * level, 0)) for level in LEVELS},
            "level",
            0.98,
            width=120,
        )
        records = [record for row in found.table.values() for record in row.values()]
        download(t("study.csv"), lambda: csv_bytes(record_rows(records), t.language), "study.csv")
    if section == "figures":
        table(summary_table(found.duels(), found.level))
    SECTIONS[section](ws, t, found)
