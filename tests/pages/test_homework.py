"""Checking homework."""

import planifier as pf
from pages.state.saving import saved
from tests.pages.app import App

TIED = pf.Instance([[2, 5], [2, 7], [6, 3]], "ABC")


def test_a_tie_is_shown_and_the_books_sequence_is_called_right():
    app = App("run", TIED, methods=("johnson",)).click("run").finish()
    assert "Johnson allows one other sequence, which a book may give instead: B → A → C (17)" in app.text
    app.go("what_if").set("own_order", "B A C")
    assert "right answer for Johnson: it differs from ours, A → B → C" in app.text
    assert "Johnson:" not in app.set("own_order", "C A B").text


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
