"""Results: the plan, its late jobs and its chart. Then its timetable, and how the methods compare."""

from functools import partial

import streamlit as st

from pages.charts.gantt_layout import Panel
from pages.documents.report import report
from pages.documents.workbook import results_workbook, timetables_in_workbook
from pages.state.settings import makespan_is_fixed
from pages.texts import method_name
from pages.texts.proof import Proof
from pages.texts.ties import terms_notes
from pages.texts.verdict import best_plan, on_show, standings
from pages.views.common.parts import answer, download, gantt_chart, heading
from pages.views.common.plan import carry_on_button, choose_plan, late_jobs, plan_timetable
from pages.views.common.running import ranking_table, run_button, say_if_older, search_longer, watch_run
from pages.views.common.widgets import choose, kept, switch
from pages.views.results.methods import among_all, efficacy, subject_of
from pages.views.results.trade_off import trade_off
from pages.views.shell import begin
from planifier.analysis.comparison import ranking
from planifier.errors import Note

BY_JOB_AT_FIRST = 15  # with due dates, rows of jobs say more, as long as they fit
LATE_ABOVE_CHART = 4  # a longer list stands beside the chart, or it would push that off the screen
LIGHT_OPERATIONS = 2_000  # a larger document is written in a worker

ws, t = begin()
shop, picks = ws.instance, ws.view.picks
results = {result.method: result for _, result in ranking(ws.found.results.values())}

if not results:
    answer(Note("results.none"))
    if not watch_run(ws):
        for why in ws.found.skipped.values():
            st.info(t(why))
        run_button(ws)
    st.stop()

plan = picks["plan"] if picks.get("plan") in results else next(iter(results))
schedule, subject = results[plan].schedule, subject_of(ws, results, plan)

with st.container(horizontal=True, vertical_alignment="center"):
    rivalry = [] if shop.due else standings(results)
    answer(*best_plan(t, shop, results), *rivalry, *on_show(t, results, plan))
    carry_on_button()
    downloads = st.popover(t("results.take"), icon=":material/download:", type="primary")
with st.container():
    watch_run(ws)
    say_if_older(ws)
    if terms := terms_notes(shop, ws.settings, list(results)):
        st.caption(" ".join(map(t, terms)))
    if record := Proof.of(shop, results.values()).record:
        st.caption(t(record))

beside = len(schedule.late) > LATE_ABOVE_CHART
late, charted = st.columns([5, 7], gap="medium") if beside else (st.container(), st.container())
if schedule.late:
    with late.container(key="late", gap="xsmall"):
        late_jobs(schedule)
with charted:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        choose_plan(t("results.plan"), list(results))
        rivals = t.methods(key for key in results if key != plan) | {"none": t.plain("results.nobody")}
        unlike = [key for key in results if results[key].plan != schedule.plan]
        usual = "planifier" if "planifier" in rivals else next(iter(unlike or rivals))
        rival = choose(
            t("results.rival"), rivals, "rival", "none" if shop.due else usual, home=picks, width=190
        )
        rows = "jobs" if shop.due and shop.n <= BY_JOB_AT_FIRST else "machines"
        by_job = switch("rows", ["machines", "jobs"], default=rows) == "jobs"
        critical = st.toggle(t("chart.critical"), help=t("results.critical_help"), **kept("critical", False))
    shown = [key for key in (plan, rival) if key in results]
    panels = [Panel(method_name(key), results[key].schedule) for key in shown]
    view = gantt_chart(panels, "gantt", by_job=by_job, critical=critical)
with st.container():
    search_longer(ws)

# With due dates the plan is the answer, and the contest of the methods is one click away.
sections = ["timetable", "methods", *["trade"] * (shop.n > 1 and not makespan_is_fixed(shop))]
if shop.due:
    sections = [switch("more", sections)]
if "timetable" in sections:
    heading("report.timetable", method=method_name(plan))
    plan_timetable(panels[0], plan.partition(":")[0], **view)
if "methods" in sections:
    if shop.due:
        if notes := standings(results):
            answer(*notes)
        ranking_table(ws, t)
    efficacy(ws, t, results, subject)
    among_all(ws, t, results, subject)
if "trade" in sections:
    heading("trade.title")
    if shop.due or st.toggle(
        t("trade.show"), **kept("trade", ws.settings.objective != "makespan", home=picks)
    ):
        trade_off(ws, t, results)

with downloads:
    heavy = shop.ticks.size * len(results) > LIGHT_OPERATIONS
    document = partial(report, t, shop, results, shown, subject, terms, **view)
    download(t("results.report"), document, "-report.html", heavy)
    st.caption(t("results.report_help"))
    download(
        t("results.workbook"),
        partial(results_workbook, t, shop, results, subject, plan, terms),
        "-results.xlsx",
        heavy,
    )
    st.caption(t("results.workbook_help", count=min(len(results), timetables_in_workbook(shop))))
