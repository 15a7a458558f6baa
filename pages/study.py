"""Study: repeat the paper's experiment, or design another."""

from functools import partial

import streamlit as st

from pages.documents.exports import record_rows
from pages.documents.study_report import study_report
from pages.documents.study_tables import about, conclusions
from pages.state.session import dialect, start_task
from pages.state.workspace import Study
from pages.tasks.calls import study_step
from pages.texts import Texts
from pages.texts.fields import percent
from pages.views.common.parts import answer, download, glossary
from pages.views.common.waiting import watch
from pages.views.common.widgets import choose, switch
from pages.views.shell import begin
from pages.views.study import results as study_results
from pages.views.study.design import design
from planifier.errors import Note
from planifier.formats import csv_bytes
from planifier.study.analysis import tabulate
from planifier.study.findings import Findings
from planifier.study.plans import preset_of

SECTIONS = {
    "paper": study_results.paper,
    "figures": study_results.figures,
    "statistics": study_results.statistics,
    "instances": study_results.instances,
}
LEVELS = (0.90, 0.95, 0.98, 0.99)

ws, _ = begin(solves=False)
t = Texts(ws.language)  # its shops have no unit or calendar
study, level, linked = ws.study, ws.choices.get("level", 0.98), ws.choices.get("study_linked", False)
running = study is not None and study.task.current is not None
batches = study.task.events["study"] if study else []
if study and batches and not running and not study.found:
    study.found = Findings(study.plan, tabulate(record for batch in batches for record in batch))
found = study.found if study else None

answer(*conclusions(found, level) if found else [Note("study_link.opened" if linked else "study.intro")])

with st.expander(t("design.title"), expanded=linked or not (found or running), icon=":material/science:"):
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
        first_section = "paper" if preset_of(plan) in ("paper", "small") else "figures"
        ws.choices.update(section=first_section, studied=plan.objective, trial=0, study_linked=False)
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
elif study and len(batches) < study.plan.instances:
    failed = study.task.outcomes["study"] == Note("work.failed")
    why = "failed" if failed else "abandoned" if study.task.abandoned else "stopped"
    st.warning(t(f"study.{why}", done=len(batches), total=study.plan.instances))

if found:
    st.caption(t(about(found)))
    glossary(found.plan.methods)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        section = switch("section", [name for name in SECTIONS if name != "paper" or found.tests_the_paper])
        st.space("stretch")
        levels = {each: t.show(percent(100 * each, 0)) for each in LEVELS}
        choose(t("study.level"), levels, "level", 0.98, width=120)
        kind = dialect()
        records = [record for row in found.table.values() for record in row.values()]
        download(t("study.report"), partial(study_report, t, found, level), "study.html")
        download(t("study.csv"), lambda: csv_bytes(record_rows(records), kind), "study.csv")
    SECTIONS[section](ws, t, found, level)
