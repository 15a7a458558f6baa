"""Results: the best plan beside Planifier's, efficacy, the place among all sequences, and the timetable."""

from functools import partial

import streamlit as st

from pages.charts.comparison import distribution_chart, efficacy_charts
from pages.charts.gantt_layout import Panel
from pages.documents.report import report
from pages.documents.workbook import results_workbook, timetables_in_workbook
from pages.state.settings import makespan_is_fixed
from pages.tasks.calls import distribution_step
from pages.texts import method_name, percent
from pages.texts.verdict import verdict
from pages.texts.wording import record_notes
from pages.views.common.parts import answer, chart, download, gantt_chart, glossary, heading
from pages.views.common.plan import late_jobs, plan_timetable
from pages.views.common.running import run_button, say_if_older, search_longer, watch_run
from pages.views.common.waiting import later
from pages.views.common.widgets import choose, kept, switch
from pages.views.results.trade_off import trade_off
from pages.views.shell import begin
from planifier.analysis.comparison import ranking
from planifier.errors import Note
from planifier.shop.objectives import OBJECTIVES

BY_JOB_AT_FIRST = 15  # with due dates, rows of jobs say more, as long as they fit
LIGHT_OPERATIONS = 2_000  # a larger document is written in a worker

ws, t = begin()
shop, results, picks = ws.instance, dict(ws.work.results), ws.work.picks

if not results:
    answer(Note("results.none"))
    if not watch_run(ws):
        for why in ws.work.skipped.values():
            st.info(t(why))
        run_button(ws)
    st.stop()

ranked = [result.method for _, result in ranking(results.values())]
names, objective = t.methods(ranked), ws.settings.objective

with st.container(horizontal=True, vertical_alignment="center"):
    answer(*verdict(t, shop, results))
    downloads = st.popover(t("results.take"), icon=":material/download:", type="primary")
with st.container():
    watch_run(ws)
    say_if_older(ws)
    search_longer(ws)
    for note in record_notes(shop, results):
        st.caption(t(note))

rows = "jobs" if shop.due and shop.n <= BY_JOB_AT_FIRST else "machines"
late = st.container(key="late")
with st.container(horizontal=True, vertical_alignment="bottom"):
    plan = choose(t("results.plan"), names, "plan_shown", ranked[0], home=picks, width=220)
    rivals = {key: name for key, name in names.items() if key != plan} | {"none": t.plain("results.nobody")}
    unlike = [key for key in ranked if results[key].sequence != results[plan].sequence]
    beside = "planifier" if "planifier" in rivals else next(iter(unlike or rivals))
    rival = choose(t("results.rival"), rivals, "rival", beside, home=picks, width=220)
    by_job = switch("rows", ["machines", "jobs"], default=rows) == "jobs"
    critical = st.toggle(t("chart.critical"), help=t("results.critical_help"), **kept("critical", False))
if shop.due:
    with late:
        heading("late.title", method=method_name(plan))
        late_jobs(results[plan].schedule)
shown = [key for key in (plan, rival) if key in results]
panels = [Panel(method_name(key), results[key].schedule) for key in shown]
view = gantt_chart(panels, "gantt", by_job=by_job, critical=critical)

heading("report.timetable", method=method_name(plan))
plan_timetable(panels[0], plan.partition(":")[0], **view)

with st.container(horizontal=True, vertical_alignment="bottom"):
    title = st.container()
    ours = "planifier" if "planifier" in names else plan
    subject = choose(t("results.subject"), names, "subject", ours, home=picks, width=220)
with title:
    heading("report.efficacy", "results.efficacy_help", method=method_name(subject))
    if OBJECTIVES[objective].needs_due:
        st.caption(t("results.efficacy_due", what=Note(f"the.{objective}")))
if len(results) > 1:
    with st.grid(4, min_column_width=270):
        for indicator, figure in efficacy_charts(t, results, subject).items():
            chart(figure, f"efficacy-{indicator}")
else:
    st.info(t("results.alone"))
glossary(ranked)

heading("results.distribution")
with st.container():
    if spread := later("distribution", (ws.settings.seed, objective), distribution_step(shop, ws.settings)):
        share = percent(spread.beaten(results[subject].value))
        sentence = "results.sample" if spread.is_sample else "results.all_orders"
        st.markdown(t(sentence, method=method_name(subject), share=share, count=spread.orders))
        chart(distribution_chart(t, spread, results), "distribution")

if shop.n > 1 and not makespan_is_fixed(shop):
    heading("trade.title")
    if st.toggle(t("trade.show"), **kept("trade", objective != "makespan" or bool(shop.due), home=picks)):
        trade_off(ws, t, results)

with downloads:
    heavy = shop.ticks.size * len(results) > LIGHT_OPERATIONS
    download(
        t("results.report"), partial(report, t, shop, results, shown, subject, **view), "-report.html", heavy
    )
    st.caption(t("results.report_help"))
    download(
        t("results.workbook"),
        partial(results_workbook, t, shop, results, subject, plan),
        "-results.xlsx",
        heavy,
    )
    st.caption(t("results.workbook_help", count=min(len(results), timetables_in_workbook(shop))))
