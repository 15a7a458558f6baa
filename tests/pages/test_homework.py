"""Checking homework."""

import io

import openpyxl
import pytest
import streamlit as st

import planifier as pf
from pages.documents.slides import slides
from pages.documents.slides.slide import Story
from pages.documents.solution import Cover, solution_document
from pages.documents.tables import table_html
from pages.state.saving import link, saved
from pages.state.settings import Settings
from pages.texts import Texts
from pages.texts.homework import judge
from planifier.analysis.ties import CHECKED
from planifier.formats import csv_bytes, instance_rows, instance_xlsx
from planifier.solver import given
from tests.pages.app import App
from tests.pages.test_best_plan import shop_change
from tests.pages.test_documents import told as text_of

TIED = pf.Instance([[2, 5], [2, 7], [6, 3]], "ABC")


def test_a_tie_is_shown_and_the_books_sequence_is_called_right():
    app = App("run", TIED, methods=("johnson",)).click("run").finish()
    assert "Johnson allows one other sequence, which a book may give instead: B → A → C (17)" in app.text
    app.go("what_if").set("own_order", "B A C").click("check").go("steps").set("followed", "johnson").finish()
    assert "Yes: B → A → C is a right answer for Johnson. | It differs from ours, A → B → C" in app.text
    assert (
        "No: Johnson does not give C → A → B. | It leaves the method at position 1"
        in app.set("answer", "CAB").text
    )


def test_a_failed_condition_gives_its_numbers_and_offers_the_sums():
    shop = pf.Instance([[5, 9, 8], [9, 3, 10], [9, 4, 5], [4, 8, 8], [3, 5, 6]])
    app = App("run", shop, methods=("johnson",)).click("run").finish()
    assert "Here it is 9, against 3 and 5" in app.text
    assert (
        "J5 → J2 → J4 → J1 → J3, with a makespan of 46 (Johnson on sums). A better"
        in app.click("sums").finish().text
    )
    assert (
        "For J5, a = 8 and b = 11"
        in app.go("steps").set("followed", "johnson").finish().click("sums").finish().text
    )


def test_several_named_sequences_stay_in_the_comparison_and_in_the_file():
    app = (
        App("what_if").finish().set("own_order", "A B C D E").click("add_own").set("own_name", "As <listed>")
    )
    app.set("own_order", "A C E D B").click("add_own").set("own_name", "As <listed>")
    text = app.go("run").click("run").finish().text
    assert "As <listed> | 59 |" in text and "My sequence | 66 |" in text
    work, _ = saved.reopen(saved.save(app.ws.work, app.ws.settings))
    assert (work.found.results["own:As <listed>"].makespan, work.found.results["own"].makespan) == (59, 66)
    assert app.go("results").finish().set("plan", "own:As <listed>").charts


def test_naming_an_instance_keeps_its_results():
    app = App("run").click("run").finish().go("instance").set("name", "Quiz 2").go("results")
    assert "Quiz 2 · 5 jobs" in app.text and app.ws.found.results["cds"].schedule.instance.name == "Quiz 2"


def test_the_pair_matrix_and_its_gantt_chart_use_short_labels_for_long_names():
    names = [f"Solid oak wardrobe {k}" for k in (7, 8, 9)]
    matrix, pair = App("steps", pf.Instance([[1, 5], [4, 2], [3, 3]], names)).click("next").charts
    assert matrix.layout.xaxis.ticktext == matrix.layout.yaxis.ticktext == ("7", "8", "9")
    assert matrix.data[0].customdata[0][1] == f"{names[0]} · {names[1]}"
    assert pair.layout.annotations[0].text == "<b>(7, 8)</b> · makespan 8"


ARRIVING = pf.Instance(
    [[5], [6], [8], [4], [2], [3], [2]],
    "ABCDEFG",
    release=[2, 5, 4, 0, 0, 8, 9],
    due=[10, 21, 15, 10, 5, 15, 22],
)
NUMBERED = pf.Instance([[6], [3], [3], [8]], "ABCD", due=[212, 209, 208, 210])
WEIGHTED = pf.Instance([[12], [8], [15], [9]], "ABCD", due=[16, 26, 25, 27], weights=[4, 5, 3, 5])


def run(shop, *methods, objective="tardiness"):
    return App("run", shop, methods=methods, objective=objective).click("run").finish()


def checking(app, method):
    return app.go("steps").set("lesson", "check").set("followed", method).finish()


def test_a_plain_table_meets_no_terms_and_a_short_list():
    app = App("run")
    assert not app.at.toggle and "arrived" not in app.text and "Today" not in app.go("instance").text
    more = next(each for each in app.go("run").at.expander if each.label.startswith("More methods"))
    assert [box.label for box in more.checkbox] == [
        "Johnson",
        "Johnson on sums",
        "Gupta",
        "RA",
        "Pour",
        "LIFO",
    ]
    assert len(app.at.checkbox) - len(more.checkbox) == 9


@pytest.mark.parametrize(("dispatch", "tardiness"), [(True, 18), (False, 51)])
def test_the_report_and_the_workbook_say_how_the_rules_picked(dispatch, tardiness, monkeypatch):
    app, files = run(ARRIVING, "spt").set("dispatch", dispatch), {}
    monkeypatch.setattr(st, "download_button", lambda _, build, *__, key, **___: files.update({key: build}))
    app.go("results")
    workbook = files["-results.xlsx"]()
    summary = openpyxl.load_workbook(io.BytesIO(workbook)).active
    for text in text_of(files["-report.html"]()), " ".join(str(cell.value) for cell in summary["A"]):
        assert f"total tardiness of {tardiness}" in text
        assert ("picks among the jobs that have arrived" in text) == dispatch
        assert ("sort all the jobs at the start" in text) != dispatch
    assert pf.read(workbook, extras=True) == ARRIVING


@pytest.mark.parametrize(("dispatch", "order", "tardiness"), [(True, "EDAGFBC", 18), (False, "EGFDABC", 51)])
def test_run_the_steps_the_solution_and_the_check_agree(dispatch, order, tardiness):
    app, arrows = run(ARRIVING, "spt", "edd"), " → ".join(order)
    assert "picks among the jobs that have arrived, and waits only if there are none" in app.text
    assert "(23)" in app.text  # the book's EDD, by another tie
    app.set("dispatch", dispatch)
    assert app.ws.found.results["spt"].value == tardiness and arrows in app.text
    assert app.ws.found.ran_with == app.ws.settings
    assert ("sort all the jobs at the start" in app.go("results").finish().text) != dispatch
    told = f"SPT gives {arrows}, with a total tardiness of {tardiness}"
    assert told in app.go("steps").set("followed", "spt").finish().set("step_spt", 8 if dispatch else 2).text
    assert told in text_of(solution_document(Texts("en"), ARRIVING, ["spt"], app.ws.settings, Cover()))
    assert "Yes: " in checking(app, "spt").set("answer", order).finish().text
    other = app.set("answer", "EGFDABC" if dispatch else "EDAGFBC").finish().text
    assert "No: " in other and "position 2" in other and "It would be right if the rule" in other


def test_a_turn_shows_the_queue_and_the_wait():
    shop = pf.Instance([[2], [4], [1], [3]], "ABCD", release=[0, 5, 5, 20])
    text = App("steps", shop).set("followed", "spt").finish().click("next").text
    assert "free at 2, but no job is there, so it waits until 5. | One job has not arrived yet" in text
    assert "B | 5 | 4 | C | 5 | 1 |" in text


def test_today_is_set_beside_the_results_and_switched():
    app = run(NUMBERED, "cr_static")
    assert "No job can be late. If the due dates are day numbers" in app.text
    app.set("today", "205").finish()
    assert app.ws.found.results["cr_static"].value == 37 and "3 days of work end on day 208" in app.text
    app.set("worked_205", "yes").finish()
    assert app.ws.found.results["cr_static"].value == 33 and "end on day 207" in app.text
    text = app.go("steps").set("followed", "cr_static").finish().text
    assert "First is D: (210 − 205) / 8 = 0.625" in text and "A | 212 | 6 | 1.167" in text
    assert (
        "D | 0 – 8 | 212 | day 210 (time 6) | 2 | 2"
        in checking(app, "cr_static").set("answer", "DCAB").finish().text
    )


def test_what_was_said_survives_edits_undo_links_and_files():
    app = App(
        "instance", WEIGHTED.replace(release=[3, 9, 1, 2]), methods=("atc",), objective="weighted_tardiness"
    )
    app.click("add_operations_left").edit("type", 1, 5, text="4").set("today", "4").set("worked_4", "yes")
    app.go("run").set("atc_k", 5).set("dispatch", False).go("instance")
    app.edit("type", 0, 1, text="11").edit("move_down", 0, 0).edit("type", 0, 2, text="99").click("undo")
    shop, settings = app.ws.instance, app.ws.settings
    assert (shop.today, shop.today_worked, shop.operations_left) == (4, True, (4, None, None, None))
    assert (shop.given("due"), shop.due, shop.release) == (
        (26, 16, 25, 27),
        (23, 13, 22, 24),
        (5, -1, -3, -2),
    )
    assert settings.terms == {"dispatch": False, "atc_k": 5}
    work, from_file = saved.reopen(saved.save(app.ws.work, settings))
    document, from_link = link.unpack(link.pack(app.ws.document, settings))
    assert (work.document.instance, document.instance, from_file, from_link) == (
        shop,
        shop,
        settings,
        settings,
    )


def test_results_that_undo_brings_back_follow_the_present_terms():
    app = run(WEIGHTED, "atc", objective="weighted_tardiness")
    assert app.ws.found.results["atc"].value == 67
    app.go("instance").edit("type", 0, 1, text="1").go("run").set("atc_k", 5).go("instance").click("undo")
    assert (app.ws.settings.atc_k, app.ws.found.results["atc"].value) == (5, 109)


def test_a_large_shop_runs_again_on_other_terms():
    shop = pf.generate(300, 3, dates=pf.Dates(0.3, release_spread=0.5))
    app = run(shop, "spt", "palmer").set("dispatch", False).finish()
    assert app.ws.found.results["spt"].sequence == pf.solve(shop, "spt").sequence


def test_what_was_saved_before_there_was_dispatch_keeps_its_answers():
    fields = {"methods": ["spt"], "seed": 0, "time_limit": 2}
    assert (
        not saved.read_settings(ARRIVING, fields).dispatch and saved.read_settings(NUMBERED, fields).dispatch
    )


def test_a_typed_column_becomes_days_already_waited():
    shop = pf.Instance([[12], [10], [24], [32], [20]], "ABCDE", release=[8, 6, 3, 2, 10])
    app = App("instance", shop, methods=("fifo",), objective="flow_time").set("waited", "yes")
    assert "E has waited 10 already" in app.text
    assert "E → A → B → C → D | 98 | 57.4 | 2.93" in app.go("run").click("run").finish().text


def test_the_check_says_which_figure_is_off():
    app = checking(App("run", NUMBERED.replace(today=205), objective="tardiness"), "cr_static")
    app.set("figure_mean_flow_time", "14").set("figure_jobs_in_system", "2,80").set(
        "figure_work_share", "36 %"
    )
    assert "checked against D → C → A → B" in app.finish().text and "All your figures are right" in app.text
    text = app.set("figure_tardiness", "33").text
    assert (
        "Total tardiness (it is 37, not 33)." in text and "the other choice of the first day worked" in text
    )
    text = app.set("answer", "DCBA").finish().set("figure_makespan", "twenty").text
    assert "The critical ratio is 1.333 for B and 1.167 for A" in text and "twenty is not a number" in text
    assert "Total tardiness (it is 34, not 33)" in text and "Mean flow time (it is 13.25, not 14)" in text
    assert "Yes" not in app.set("answer", "DCBX").text and app.at.error


def test_figures_alone_may_be_those_of_any_right_answer():
    app = checking(App("run", ARRIVING, objective="tardiness"), "edd").set("figure_tardiness", "23").finish()
    assert "Your figure is right" in app.text


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("method", sorted(CHECKED - {"johnson"}))
def test_every_method_is_told_and_judged_with_arrivals_and_a_today(method, language):
    times = [[3, 8, 7], [2, 9, 4], [9, 4, 1], [0, 0, 0], [1, 6, 8]]
    dates = {"due": [125, None, 110, 130, 118], "release": [98, 101, 103, 0, 140], "today": 100}
    shop, t = (
        pf.Instance(times, "ABCDE", weights=[1, 2, 3, 1, 1], today_worked=True, **dates),
        Texts(language),
    )
    for settings in Settings(), Settings(dispatch=False):
        result = pf.solve(shop, method, record=True, **settings.terms)
        deck = [build() for build in slides(Story(t, result, settings))]
        assert len(deck) > 1 and all(t.plain(each) for slide in deck for each in slide.sentences)
        assert all(table_html(t, slide.table) for slide in deck if slide.table)
        for order in result.sequence, result.sequence[::-1], (1, 0, 2, 3, 4):
            judged = judge(shop, method, order, settings)
            assert all(map(t, judged.sentences)) and (judged.right or order != result.sequence)


def test_pours_steps_have_the_sums_and_the_trials():
    shop = pf.Instance([[3, 8, 7], [2, 9, 4], [9, 4, 1], [1, 6, 8]], "ABCD")
    text = App("steps", shop).set("followed", "pour").finish().text
    assert "A | A → C → D → B | 35 | C: 12 + 4 + 1 = 17 · D: 1 + 10 + 13 = 24 · B: 3 + 19 + 5 = 27" in text


def test_steps_stay_with_sequences_where_jobs_may_overtake():
    app = App("run", pf.Instance([[4, 1, 1, 4], [1, 4, 4, 1]], overtaking=True), methods=("best",))
    app.ws.found.add(given(app.ws.instance, "best", [[[1, 0]], [[1, 0]], [[0, 1]], [[0, 1]]]))
    assert app.ws.found.best.makespan == 12
    text = app.go("steps").set("lesson", "formulas").set("followed", "best").finish().text
    assert "max(10; 14) | 14" in text and "no job overtakes here" in text


@pytest.mark.parametrize(
    ("table", "method", "row"),
    [
        (
            "Job p_h r_h d_h|A 5 2 10|B 6 5 21|C 8 4 15|D 4 0 10|E 2 0 5|F 3 8 15|G 2 9 22",
            "spt",
            "E → D → A → G → F → B → C | 4",
        ),
        (
            "Order,Days already waited,Processing time,Due date"
            "|A,8,12,50|B,6,10,66|C,3,24,58|D,2,32,100|E,10,20,26",
            "fifo",
            "E → A → B → C → D | 1 | 1.6 | 8 | 98 | 287 | 57.4 | 2.93",
        ),
        (
            "Job,Processing time,Due date,Operations remaining"
            "|A,4,14,3|B,16,32,6|C,8,8,5|D,20,34,2|E,10,30,4|F,18,30,2",
            "slack_per_operation",
            "C → B → A → E → F → D",
        ),
    ],
)
def test_a_pasted_table_gives_the_books_answer_with_the_suggested_methods(table, method, row):
    app = App().set("way", "paste").set("pasted", table.replace("|", "\n")).go("run").click("run").finish()
    assert app.ws.instance.m == 1 and row in app.text
    assert row.startswith(" → ".join(app.ws.found.results[method].schedule.job_names))


def test_an_exported_table_keeps_what_was_said():
    shop = NUMBERED.replace(
        release=[200, -2, 207, 0], operations_left=[3, 1, None, 2], today=205, today_worked=True
    )
    for language in "en", "es":
        for data in instance_xlsx(shop, language), csv_bytes(instance_rows(shop, language)):
            assert App().upload("orders", data).ws.instance == shop


@pytest.mark.parametrize(("worked", "day"), [(False, 207), (True, 206)])
def test_a_promise_is_a_day_number_and_is_kept(worked, day):
    shop = NUMBERED.replace(today=205, today_worked=worked)
    app = (
        shop_change(App("what_if", shop, objective="tardiness").finish(), "rush")
        .set("rush_times", "2")
        .finish()
    )
    assert f"The soonest is {day}," in app.text or f"soonest that it can be done is {day}." in app.text
    adopted = app.click("adopt_earliest_4").ws.instance
    assert (adopted.given("due")[4], adopted.due[4]) == (day, 2)


@pytest.mark.parametrize(("unit", "offered"), [(None, True), ("days", True), ("minutes", False)])
def test_today_is_offered_only_where_times_can_be_days(unit, offered):
    app = App(instance=pf.Instance([[6], [3]], due=[212, 209], unit=unit))
    assert any("Today is day" in box.label for box in app.at.text_input) == offered
