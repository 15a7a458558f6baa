"""Units, quantities and dates on the pages: what is asked, and that it then holds everywhere."""

import io
from datetime import date, datetime

import openpyxl
import pytest

import planifier as pf
from pages.documents.workbook import results_workbook
from pages.state.saving import link, saved, tab
from pages.texts import Texts
from pages.texts.fields import At
from pages.texts.wording import job_title
from planifier.clock.units import Clock
from planifier.clock.written import read_moment
from planifier.errors import Note
from tests import orders
from tests.pages.app import App

MONDAY = datetime(2027, 4, 5, 8)
NAMES = [order[0] for order in orders.ORDERS]
SHOP = pf.Instance([[2, 5], [2, 7], [6, 3]], "ABC")
UNTOLD = b"Job,Quantity,Cut,Weld,Due date\nA,10,3,4,06/04/2027\nB,2,5,9,07/04/2027 10:00\n"


def planned(language="en"):
    return (
        App(language=language)
        .upload("o.xlsx", orders.workbook(language))
        .set("clock_start", "2027-04-05 8:00")
    )


def late(shop):
    schedule = pf.evaluate(shop, NAMES)
    ends = schedule.to_frame().groupby("job")["ends_at"].max()
    return {shop.jobs[job]: (shop.given("due")[job], ends[shop.jobs[job]]) for job in schedule.late}


def test_the_workbook_is_asked_its_start_alone_and_gives_no_verdict_before():
    app = App().upload("o.xlsx", orders.workbook())
    assert app.ws.document.questions == {"start"} and "P-11: 7 × 0.5 h = 3.5 h on Saw." in app.text
    for page in "instance", "run", "results", "steps", "what_if":
        assert "when work starts" in app.go(page).text and "late" not in app.text and not app.charts
    assert app.set("clock_start", "2027-04-05 8:00").finish().charts
    assert late(app.ws.instance) == orders.late(NAMES) and len(orders.late(NAMES)) == 4


def test_a_plain_table_is_asked_nothing_also_after_a_dated_one():
    app = planned().upload("t.csv", b"Job,M1,M2\nA,1,2\nB,3,1")
    assert app.ws.document.is_ready and app.ws.instance == pf.Instance([[1, 2], [3, 1]], "AB")
    assert "with a load of 4." in app.text


@pytest.mark.parametrize("turn", range(4))
def test_all_is_asked_together_and_can_be_answered_in_any_order(turn):
    app = App().upload("o.csv", UNTOLD)
    answers = [("unit", "minutes"), ("per_unit", "yes"), ("day_first", "yes"), ("start", "2027-04-05 8:00")]
    for k, (name, value) in enumerate(answers := answers[turn:] + answers[:turn]):
        assert app.ws.document.questions == {name for name, _ in answers[k:]}
        kept = tab.restore(tab.snapshot(app.ws)).document
        assert kept == app.ws.document == link.unpack(link.pack(kept, app.ws.settings))[0]
        app.set(f"clock_{name}", value)
    shop = app.ws.instance
    assert (shop.times.tolist(), shop.due) == ([[30, 40], [10, 18]], (960, 1080))
    assert app.ws.settings.objective == "tardiness"


def test_each_answer_can_be_changed_later_without_the_file():
    app = App().upload("o.csv", UNTOLD).set("clock_unit", "minutes").set("clock_per_unit", "yes")
    app.set("clock_day_first", "yes").set("clock_start", "2027-04-05 8:00")
    app = App().upload("w.json", saved.save(app.ws.work, app.ws.settings))
    shop = app.set("clock_day_first", "no").set("clock_per_unit", "no").set("clock_unit", "hours").ws.instance
    assert shop.given("due") == (date(2027, 6, 4), datetime(2027, 7, 4, 10))
    assert (shop.times.tolist(), shop.unit) == ([[3, 4], [5, 9]], "hours")


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_late_orders_are_the_same_in_every_saved_form_and_no_date_moves_with_the_start(language):
    app = (
        planned(language)
        .set("rule_part", "stops")
        .set("stop_from", "2027-04-20 9:00")
        .set("stop_to", "14:30")
    )
    app.click("add_stop").edit("type", 0, 1, text="1").click("undo")
    app.go("what_if").finish().set("question", "shop").set("kind", "redate").set("new_due", "20/4").finish()
    ws = app.click("adopt").ws
    results = {"edd": pf.solve(ws.instance, "edd")}
    book = results_workbook(Texts(language, ws.instance.clock), ws.instance, results, "edd")
    copies = [
        app.go("instance"),
        App(query={"s": link.pack(ws.document, ws.settings)}),
        App().upload("w.json", saved.save(ws.work, ws.settings)),
        App().upload("r.xlsx", book),
    ]
    shop = ws.instance
    assert tab.restore(tab.snapshot(ws)).instance == shop
    for copy in copies:
        assert copy.ws.instance == shop and copy.ws.document.is_ready and late(shop) == orders.late(NAMES)
        moved = copy.set("clock_start", "2027-04-06 8:00").ws.instance
        assert moved.given("due") == (date(2027, 4, 20), *(order[3] for order in orders.ORDERS[1:]))
        assert moved.given("stops") == ((0, datetime(2027, 4, 20, 9), datetime(2027, 4, 20, 14, 30)),)
        assert moved.stops == ((0, 81, 85.5),)


def test_results_and_the_workbook_give_units_dates_and_lateness_in_words():
    app = planned().set("clock_start", "2027-04-07 8:00")
    app.go("results").click("run").finish().set("plan", "fifo")
    walked = orders.late(NAMES, datetime(2027, 4, 7, 8))
    assert walked["P-14"] == (date(2027, 4, 10), datetime(2027, 4, 12, 15, 45))
    assert walked["P-13"] == (date(2027, 4, 5), datetime(2027, 4, 9, 11, 45))
    assert "P-14 · 9 × Table | Sat 10 Apr | Mon 12 Apr 15:45 | 6 h 45 min |" in app.text
    assert "P-13 · 4 × Stool | Mon 5 Apr | Fri 9 Apr 11:45 | 3 days 3 h 45 min |" in app.text
    shop, results = app.ws.instance, app.ws.found.results
    data = results_workbook(Texts("en", shop.clock), shop, results, "fifo", "fifo")
    *_, header, _, _, third, _, _, _ = openpyxl.load_workbook(io.BytesIO(data))["Summary"].values
    row = dict(zip(header, third, strict=True))
    assert (row["Description"], row["Quantity"], row["Tardiness (h)"]) == ("Stool", 4, 27.75)
    assert (row["Due date"], row["Finish"]) == (datetime(2027, 4, 5), datetime(2027, 4, 9, 11, 45))


def test_a_release_without_an_hour_is_the_start_of_its_day_and_one_in_the_past_blocks_nothing():
    app = App("instance", SHOP).click("add_release").edit("type", 0, 3, text="2027-04-06")
    app.edit("type", 1, 3, text="2027-04-02").set("clock_unit", "hours").set("clock_start", "2027-04-05 8:00")
    assert app.ws.instance.release == (8, -8, 0) and app.ws.document.is_ready


def test_hours_by_weekday_holidays_and_hours_in_doubt():
    app = planned().set("clock_hours", "9:00-5:00")
    assert "Write 9:00-17:00 for the first" in app.text and app.ws.instance.calendar == pf.Calendar(MONDAY)
    app.set("clock_hours", "7-15").set("by_day", True).set("clock_hours_4", "7-12").set("clock_hours_2", "")
    app.set("clock_holidays", "6 April, 25/12")
    hours = {0: "7-15", 1: "7-15", 3: "7-15", 4: "7-12"}
    assert app.ws.instance.calendar == pf.Calendar(MONDAY, hours, [date(2027, 4, 6), date(2027, 12, 25)])


def test_turning_dates_off_keeps_the_numbers_and_says_so():
    app = planned().set("clock", False)
    assert (
        app.ws.instance.given("due") == (32, 16, 8, 40, 24, 16) and "working time from the start" in app.text
    )
    assert app.click("take_back").ws.instance.given("due")[0] == date(2027, 4, 8)


@pytest.mark.parametrize("language", ["en", "es"])
def test_every_moment_that_the_pages_write_can_be_typed(language):
    clock = Clock("hours", pf.Calendar(datetime(2027, 3, 2, 16), dict.fromkeys(range(7), "16:00-24:00")))
    t = Texts(language, clock)
    for worked in range(-3000, 4000, 28):
        assert read_moment(t.moment(worked, True), Note("at_start"), clock.calendar) == clock.moment(
            worked, True
        )
    assert Texts("en", clock).span(0, 8) == "Tue 2 Mar 16:00 – 24:00"


def test_a_quantity_without_a_description_and_a_moment_in_a_sentence_read_naturally():
    shop = SHOP.replace(quantities=[1, 19, 2.5])
    titles = [Texts("es").plain(job_title(shop, job)) for job in range(3)]
    assert titles == ["A · 1 unidad", "B · 19 unidades", "C · 2,5 unidades"]
    done = Note("shop.rush_pinned", job="A", date=At(9))
    assert Texts("en").plain(done) == "A is done at 9."
    assert Texts("es", Clock("hours", pf.Calendar(MONDAY))).plain(done) == "A termina el mar 6 abr 9:00."
