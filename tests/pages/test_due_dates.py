"""The pages under due dates and other objectives."""

import io
from itertools import permutations

import openpyxl
import pytest

import planifier as pf
from pages.documents.report import report
from pages.documents.workbook import results_workbook
from pages.state.document import Document
from pages.state.saving import link, saved
from pages.state.settings import Settings
from pages.texts import Texts
from planifier.examples.built_in import worked_example
from planifier.methods import PAPER_METHODS
from planifier.methods.choices import methods_for, objectives_for
from tests.pages.app import App, work_on

DATED = worked_example().replace(due=[25, 40, 30, 45, 35], weights=[1, 3, 1, 2, 1])
HEIZER = pf.Instance([[6], [2], [8], [3], [9]], "ABCDE", due=[8, 6, 18, 15, 23])
LEAST = {"makespan": 50, "flow_time": 189, "weighted_flow_time": 306, "tardiness": 38}
LEAST |= {"weighted_tardiness": 47, "max_lateness": 16, "late_jobs": 3}


def loaded(shop, page="run", language="en"):
    app = App(language=language)
    app.ws.load(shop)
    return app.go(page)


def test_a_plain_table_is_offered_nothing_about_dates():
    app = App("run").click("run").finish()
    assert len(app.widget("objective").options) == 2 and app.ws.settings.methods == PAPER_METHODS
    for page in ("run", "results", "what_if"):
        assert not any(word in app.go(page).finish().text.lower() for word in (" due", " late ", "tardiness"))


def test_the_settings_follow_the_data_until_the_user_chooses():
    app = loaded(pf.generate(6, 2))
    assert "johnson" in app.ws.settings.methods
    app.ws.load(DATED)
    assert app.ws.settings.objective == "tardiness" and {"edd", "best"} <= set(app.ws.settings.methods)
    app.run().set("objective", "late_jobs").click("run").finish().ws.load(HEIZER)
    assert app.ws.settings.objective == "late_jobs"
    app.ws.load(worked_example())
    assert app.ws.settings == Settings()
    app.ws.undo(), app.ws.undo()
    assert "with 3 late jobs" in app.run().text and app.ws.settings.objective == "late_jobs"


def test_each_objective_is_answered_at_once_with_its_optimum():
    app = loaded(DATED).click("run").finish()
    for objective, least in LEAST.items():
        app.set("objective", objective).finish()
        assert (
            Texts("en").plain(f"amount.{objective}", count=least) in app.text.partition("proven optimum")[0]
        )
        assert f"| {least} | optimal | 0" in app.text


def test_the_textbook_exercise_shows_the_books_numbers():
    text = loaded(HEIZER).click("run").finish().text
    # Tardiness, gap, sequence; late jobs, mean and largest tardiness, makespan, flow time and its mean, ...
    assert "FIFO | 11 | 5 | A → B → C → D → E | 3 | 2.2 | 5 | 28 | 77 | 15.4 | 2.75 | 36.4 %" in text
    assert "SPT | 9 | 3 | B → D → A → C → E | 3 | 1.8 | 5 | 28 | 65 | 13 | 2.32 | 43.1 %" in text
    assert "EDD | 6 | optimal | 0 | B → A → D → C → E | 2 | 1.2 | 5 | 28 | 68 | 13.6 | 2.43 | 41.2 %" in text


def test_results_name_the_late_jobs_and_mark_the_dates():
    app = loaded(HEIZER.replace(release=[0, 0, 0, 1, 0]), "results").click("run").finish().set("plan", "edd")
    assert "Late by | E | 23 | 28 | 5 | C | 18 | 19 | 1 |" in app.text
    assert "4 | C | 11 – 19 | 18 | 1 | 1 |" in app.text and "1 | B | 0 – 2 | 6 | −4 | 0 |" in app.text
    assert len(app.charts) == 1 and "Planifier heuristic" not in app.text
    gantt, efficacy = app.set("more", "methods").finish().charts[:2]
    marks = {trace.name: list(trace.x) for trace in reversed(gantt.data) if trace.type == "scatter"}
    assert (marks["Due date"], marks["Release"]) == ([6, 8, 15, 18, 23], [0, 0, 1, 0, 0])
    assert efficacy.layout.title.text == "Total tardiness"
    ours = app.ws.found.results["planifier"].value
    shop = app.ws.instance
    worse = sum(pf.evaluate(shop, each).value("tardiness") > ours for each in permutations(range(5)))
    assert f"120 possible sequences. Planifier beats {worse} of them" in app.text


def test_a_point_of_the_trade_off_opens_its_plan():
    app = loaded(DATED, "results").click("run").finish().set("more", "trade").finish()
    pairs = {
        (s.value("makespan"), s.value("tardiness"))
        for s in (pf.evaluate(DATED, p) for p in permutations(range(5)))
    }
    front = sorted(a for a in pairs if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in pairs))
    assert list(zip(app.charts[-1].data[0].x, app.charts[-1].data[0].y, strict=True)) == front
    assert "This is exact" in app.text
    app.set("compromise_tardiness", str(len(front) - 1))
    assert f"with a makespan of {front[-1][0]} and a total tardiness of 38" in app.text
    assert (
        "not a proof"
        in App("results", pf.generate(12, 3)).click("run").finish().set("trade", True).finish().text
    )


def test_a_rush_job_gets_a_promise_and_a_due_date_can_move():
    app = loaded(HEIZER, "what_if").set("plan", "edd").finish().set("question", "shop").set("kind", "rush")
    app.set("rush_times", "4").set("rush_due", "12").finish()
    # B A D C E end at 2 8 11 19 28. Behind A the rush job ends at 12, and D at 15 is just on time.
    assert "the total tardiness rises from 6 to 14" in app.text
    assert "is 3 of 6, where it is done at 12. You can promise it for 12 without" in app.text
    assert "The soonest is 4, which makes A late" in app.text
    app.click("remove_0_of_1").set("kind", "redate").set("redated_job", "C").set("new_due", "19").finish()
    assert "falls from 6 to 5. C is then on time" in app.text
    assert 'Job C, due date: "soon" is not a number' in app.set("new_due", "soon").text


def test_the_new_rules_and_measures_are_worked_with_the_users_numbers():
    app = loaded(HEIZER, "steps").set("followed", "slack").finish()
    assert "First is A: 8 − 6 = 2" in app.text
    assert (
        "that of C: (18 − 8) / 8 = 1.25"
        in app.set("followed", "cr").finish().click("next").click("next").text
    )
    assert (
        "C is the first to be late: it ends at 19" in app.set("followed", "moore").finish().click("next").text
    )
    text = app.set("followed", "fifo").set("lesson", "formulas").finish().text
    assert "Σ T | 0 + 2 + 0 + 4 + 5 | 11" in text and "77 / 28 | 2.75" in text and "28 − 28 | 0" in text


@pytest.mark.parametrize("objective", LEAST)
@pytest.mark.slow
def test_every_page_and_document_works_with_missing_past_and_decimal_dates(objective):
    shop = pf.Instance(
        [[0, 2.5], [3, 0], [0, 0]], due=[None, -1, 99], release=[4, 0, 0.5], weights=[2, 1, 0.5]
    )
    assert objective in objectives_for(shop)
    app = App("run", shop, "es", objective=objective, methods=tuple(methods_for(shop))).click("run").finish()
    assert app.go("results").finish().charts and app.go("what_if").finish().charts
    for question in ("shop", "invest", "buffers"):
        assert app.set("question", question).finish().charts
    assert "nan" not in app.go("steps").set("lesson", "formulas").finish().text.split()
    results = app.ws.found.results
    assert b"Retraso" in report(Texts("es"), shop, results, ["best"], "planifier")
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(Texts("en"), shop, results, "planifier")))
    assert book["Comparison"]["D2"].value == results["best"].value
    header, *rows = (row for row in book["Timetables"].values if row[0] in ("Method", "Best search"))
    assert sum(row[header.index("Tardiness")] or 0 for row in rows) == results["best"].schedule.value(
        "tardiness"
    )


def test_generated_dates_are_the_librarys():
    app = (
        App()
        .set("way", "generate")
        .set("draw_due", True)
        .set("draw_tightness", 0.5)
        .set("draw_weights", True)
    )
    assert app.click("generate").ws.instance == pf.generate(8, 4, dates=pf.Dates(0.5, 0.6, max_weight=3))


def test_files_and_links_keep_the_objective():
    settings = Settings(("edd",), objective="late_jobs")
    work, again = saved.reopen(
        saved.save(work_on(DATED, {"edd": pf.solve(DATED, "edd", objective="late_jobs")}), settings)
    )
    assert (work.document.instance, again, work.found.results["edd"].objective) == (
        DATED,
        settings,
        "late_jobs",
    )
    assert link.unpack(link.pack(Document(DATED), settings)) == (Document(DATED), settings)
