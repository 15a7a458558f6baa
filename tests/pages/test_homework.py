"""Checking homework, and clock time."""

from dataclasses import replace
from datetime import datetime

import planifier as pf
from pages.state.editor.editing import set_calendar
from pages.state.saving import link, saved
from pages.texts import Texts
from planifier import Calendar
from tests.pages.app import App

TIED = pf.Instance([[2, 5], [2, 7], [6, 3]], "ABC")
TUESDAY = Calendar(datetime(2026, 12, 22, 8), "hours")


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
    assert (work.results["own:As <listed>"].makespan, work.results["own"].makespan) == (59, 66)
    assert app.go("results").finish().set("plan_shown", "own:As <listed>").charts


def test_naming_an_instance_keeps_its_results():
    app = App("run").click("run").finish().go("instance").set("name", "Quiz 2").go("results")
    assert "Quiz 2 · 5 jobs" in app.text and app.ws.found.results["cds"].schedule.instance.name == "Quiz 2"


def test_a_date_asks_for_a_calendar_and_for_day_or_month_and_then_stays_that_date():
    app = App("instance", TIED).click("add_due").edit("type", 0, 3, text="01/02/2027 9:00")
    assert "needs the shop’s working hours" in app.text
    assert "the day or the month first" in app.click("clock_on").text
    app.set("clock_start", "2026-12-22 8:00").set("clock_unit", "hours").click("month_first")
    assert app.ws.instance.due == (9 * 8, None, None)  # a Saturday, after nine working days
    assert app.set("clock_holidays", "25/12, 2027-01-01").ws.instance.due[0] == 7 * 8
    assert "overlap" in app.set("clock_periods", "8-12, 11-13").text
    work, _ = saved.reopen(saved.save(app.ws.work, app.ws.settings))
    assert (work.calendar, work.typed.draft.rows[0][3]) == (app.ws.work.calendar, "01/02/2027 9:00")
    assert app.set("clock", False).ws.instance.due[0] == 56 and not app.ws.document.faults


def test_a_files_dates_are_taken_on_request():
    app = App().upload("o.csv", b"Job,Cut,Weld,Due date\nA,30,45,23/12/2026\nB,20,90,04/01/2027 10:00\n")
    assert app.ws.instance.due is None
    app.click("take_dates").set("clock_start", "2026-12-22 8:00")
    assert (app.ws.instance.due, app.ws.settings.objective) == ((960, 9 * 480 + 120), "tardiness")


def test_verdicts_timetables_charts_and_stops_speak_of_the_clock():
    app = App("run", TIED, methods=("johnson",)).click("run").finish()
    set_calendar(app.ws, Texts("en"), TUESDAY)
    assert "All is done on Thu 9:00" in app.go("results").text
    assert "2 | B | Tue 10:00 – 12:00 | Tue 16:00 – Wed 15:00 |" in app.text
    axis = app.charts[0].layout.xaxis
    assert dict(zip(axis.tickvals, axis.ticktext, strict=True))[8] == "Wed<br>8:00"
    app.go("what_if").set("question", "shop").set("kind", "stop").set("stopped_machine", "M2")
    app.set("stop_from", "22/12 10:00").set("stop_to", "22/12 11:00").finish()
    assert "stopped from Tue 10:00 to Tue 11:00" in app.text and "All is done on Thu 10:00" in app.text
    assert App(query={"s": link.pack(TIED, app.ws.settings, TUESDAY)}).ws.work.calendar == TUESDAY


def test_later_weeks_get_their_date_and_a_shift_may_end_at_midnight():
    assert Texts("es", TUESDAY).moment(41.5) == "mar 29 dic 9:30"
    assert Texts("en", replace(TUESDAY, periods=((960, 1440),))).span(0, 8) == "Tue 16:00 – 24:00"


def test_the_pair_matrix_and_its_gantt_chart_use_short_labels_for_long_names():
    names = [f"Solid oak wardrobe {k}" for k in (7, 8, 9)]
    matrix, pair = App("steps", pf.Instance([[1, 5], [4, 2], [3, 3]], names)).click("next").charts
    assert matrix.layout.xaxis.ticktext == matrix.layout.yaxis.ticktext == ("7", "8", "9")
    assert matrix.data[0].customdata[0][1] == f"{names[0]} · {names[1]}"
    assert pair.layout.annotations[0].text == "<b>(7, 8)</b> · makespan 8"
