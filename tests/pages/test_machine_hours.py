"""A machine's own hours on the pages: stating them, trying them, and ranking them."""

import re
from datetime import date, datetime

from plotly.graph_objects import Figure

import planifier as pf
from pages.charts.gantt import gantt
from pages.charts.gantt_layout import Panel
from pages.state.saving import saved
from pages.state.settings import Settings
from pages.texts import Texts
from planifier.errors import Note
from planifier.what_if.changes import MoreHours, StopMachine
from tests.pages.app import App, work_on
from tests.solver.test_machine_hours import BAKERY, START

# Saw has 19 hours of work: until Wednesday 11:00 today, and until Tuesday 11:00 with a second shift.
SHOP = pf.Instance(
    [[10, 1], [9, 1]],
    "AB",
    ["Saw", "Pack"],
    unit="hours",
    calendar=pf.Calendar(START),
    due=[date(2027, 4, 6)] * 2,
)


def what_if(question, language="en"):
    return App("what_if", SHOP, language, objective="tardiness").finish().set("question", question)


def test_a_machine_gets_hours_of_its_own_and_loses_them_by_taking_the_shop_s():
    app = App(instance=SHOP).set("hours_of", "Saw").set("clock_hours", "6:00-22:00")
    app.set("clock_days", [0, 1, 2, 3, 4, 5])
    shop = app.ws.instance
    assert shop.machine_hours == {"Saw": dict.fromkeys(range(6), "6:00-22:00")}
    assert (shop.calendar.hours, shop.given("due")) == (SHOP.calendar.hours, SHOP.given("due"))
    assert "Saw works Monday to Saturday 6:00-22:00." in app.text
    assert "Machine Saw. Working hours" in app.set("clock_hours", "9:00-5:00").text
    app.set("clock_days", [0, 1, 2, 3, 4]).set("clock_hours", "8-12, 13-17")
    assert app.ws.instance == SHOP


def test_hours_follow_a_renamed_machine_and_their_loss_is_told():
    app = App(instance=BAKERY).edit("type", -1, 2, text="Kiln")
    assert list(app.ws.instance.machine_hours) == ["Kiln"]
    assert "the hours of Kiln" in app.edit("remove_column", -1, 2).text


def test_a_second_shift_is_compared_by_dates_and_late_jobs():
    app = what_if("shop").set("kind", "hours").set("more_hours", 8.0).finish()
    assert (
        "all is done on Tue 6 Apr 12:00 instead of Wed 7 Apr 12:00, and the late jobs go from 1 to 0"
        in app.text
    )
    assert "Same sequence | Tue 6 Apr 12:00 | 0 |" in app.text
    assert "Tue 6 Apr 11:00 – 12:00" in app.text  # the new plan's timetable runs on the new clock
    assert app.click("adopt").ws.instance.machine_hours["Saw"][0] == "8:00-12:00, 13:00-1:00"


def test_two_more_hours_are_ranked_beside_the_other_options():
    text = what_if("invest", "es").finish().text
    assert "Saw trabaja 2 h más al día | mié 7 abr 9:00 | 1 |" in text
    assert re.search(r"Una más de Saw \| mar 6 abr 1[12]:00 \| 0 ", text)  # either sequence is on time
    assert "Como está | mié 7 abr 12:00 | 1 |" in text


def test_a_job_goes_on_after_a_breakdown_if_the_user_says_so():
    app = App("what_if", pf.Instance([[4, 1]])).finish().set("question", "shop").set("kind", "stop")
    assert "rises from 5 to 10" in app.set("stop_from", "2").set("stop_to", "5").finish().text
    assert "rises from 5 to 8" in app.set("resumes", True).finish().text
    app.click("adopt").go("instance").set("rule_part", "stops")
    assert app.ws.instance.pauses == ((0, 2, 5),) and "and its job then goes on" in app.text
    assert app.click("stop_0_of_1").ws.instance.rules == ()


def test_the_scenario_and_the_hours_are_saved():
    changes = MoreHours("Mix", 1.5, (5, 6)), StopMachine("Oven", 2, 3, resumes=True)
    document = saved.reopen(saved.save(work_on(BAKERY, changes=changes), Settings()))[0].document
    assert (document.instance, document.changes) == (BAKERY, changes)


def test_the_chart_veils_closed_hours_and_shows_the_running_job():
    rest = pf.carry_on(pf.evaluate(BAKERY, "AB"), datetime(2027, 4, 5, 16))
    figure = Figure(gantt(Texts("en", rest.clock), [Panel(Note("method.best"), pf.evaluate(rest, "AB"))]))
    bars = {
        trace.name: list(zip(trace.y, trace.base, trace.x, strict=True))
        for trace in figure.data
        if trace.name
    }
    assert bars["Already running"] == [(0, 0, 19), (1, 0, 9)]
    assert [bar for bar in bars["Closed"] if bar[0] == 0] == [(0, 1, 15), (0, 20, 1), (0, 25, 15)]


def test_a_plain_table_is_offered_no_hours():
    app = App("what_if").finish().set("question", "shop")
    assert "More hours" not in app.widget("kind").options and "Hours of" not in app.go("instance").text
