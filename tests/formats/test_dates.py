"""Due dates and releases on the calendar."""

from datetime import date, datetime, time
from pathlib import Path

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import planifier as pf
from tests.formats.helpers import codes, first, refusal, workbook

WEEK = pf.Calendar(datetime(2027, 4, 5, 8))  # a Monday
DATED = {"extras": True, "calendar": WEEK}


def table(*cells, heading="Due date"):
    return [["Job", "Saw (h)", heading], *([f"J{j}", 4, cell] for j, cell in enumerate(cells, 1))]


def text(*cells, **more):
    return "\n".join(";".join(map(str, row)) for row in table(*cells, **more))


def due(source, **options):
    return first(source, **DATED | options).instance.given("due")


def test_a_planners_workbook():
    rows = [
        ["Order", "Description", "Quantity", "Due date", "Saw (h/unit)", "Oil (min/unit)"],
        ["W-1", "Shelf", 6, datetime(2027, 4, 6), 0.5, 20],
        ["W-2", "Table", 2, datetime(2027, 4, 5, 14, 30), 1.5, 45],
    ]
    reading = first(workbook(April=[["Open orders"], [], *rows]), unit="hours", **DATED)
    assert reading.instance == pf.Instance(
        [[3, 2], [3, 1.5]],
        ["W-1", "W-2"],
        ["Saw", "Oil"],
        unit="hours",
        calendar=WEEK,
        due=[date(2027, 4, 6), datetime(2027, 4, 5, 14, 30)],
        descriptions=["Shelf", "Table"],
        quantities=[6, 2],
        per_unit=True,
    )
    assert (reading.instance.due, reading.left_out, reading.dates) == ((16, 5.5), (), {})


@pytest.mark.parametrize(
    ("cell", "expected", "is_noted"),
    [
        ("2027-04-06", date(2027, 4, 6), False),
        ("2027-04-06T00:00:00", datetime(2027, 4, 6), False),
        ("6 abr 2027", date(2027, 4, 6), False),
        ("25/12", date(2027, 12, 25), True),
        ("Tue 8:00", datetime(2027, 4, 6, 8), True),
        ("14:30", datetime(2027, 4, 5, 14, 30), True),
        ("2:30 pm", datetime(2027, 4, 5, 14, 30), True),
    ],
)
def test_dates_as_people_write_them(cell, expected, is_noted):
    reading = first(text(cell, "", 12, "n/a"), **DATED)
    assert reading.instance.given("due") == (expected, None, 12, None)
    assert codes(reading) == ["file_dates_counted"] * is_noted
    assert first(text(cell, "n/a"), extras=True).dates == {"due": (cell, "")}


@pytest.mark.parametrize(
    "source",
    [
        "Machine,A\nSaw (h),4\nRelease,2027-04-02",
        "Job,Machine,Hours,Release\nA,Saw,4,2027-04-02",
        '[{"job": "A", "Saw (h)": 4, "release": "2027-04-02"}]',
    ],
)
def test_a_release_in_any_layout_may_lie_in_the_past(source):
    shop = first(source, **DATED).instance
    assert (shop.given("release"), shop.release) == ((date(2027, 4, 2),), (-8,))


def test_day_or_month_first_is_settled_or_refused():
    error = refusal(text("05/06/2027"), **DATED)
    assert (error.code, str(error)[:28]) == ("date_either_way", "Job J1, due date: 05/06/2027")
    assert due(text("05/06/2027"), day_first=True) == (date(2027, 6, 5),)
    assert due(text("05/06/2027"), day_first=False) == (date(2027, 5, 6),)
    assert due(text("05/06/2027", "05/13/2027"))[0] == date(2027, 5, 6)
    assert due("Job,Saw (h),Due,Release\nA,4,05/06/2027,13/04/2027") == (date(2027, 6, 5),)


@pytest.mark.parametrize("cell", ["31/02/2027", "soon"])
def test_what_is_no_date_is_refused_with_its_job(cell):
    assert "Job J2, due date" in str(refusal(text("2027-04-06", cell), **DATED))


def test_without_a_calendar_the_note_asks_for_one():
    assert "pass a calendar" in str(first(text("2027-04-06"), extras=True).notes[0])


@pytest.mark.parametrize("cell", [date(2027, 4, 20), datetime(2027, 4, 20, 9, 30, 15)])
@pytest.mark.parametrize("setting", [("epoch", CALENDAR_MAC_1904), ("iso_dates", True)])
def test_a_workbook_may_store_its_dates_in_other_ways(cell, setting):
    assert due(workbook(lambda book: setattr(book, *setting), Data=table(cell))) == (cell,)


def test_a_date_that_shows_only_its_hour_keeps_its_day():
    def show_hour(book):
        book["Data"]["C2"].number_format = "h:mm"

    assert due(workbook(show_hour, Data=table(datetime(2027, 4, 20, 9)))) == (datetime(2027, 4, 20, 9),)


def test_serials_are_dates_unless_overruled():
    serials = text(46497, "46498,5")
    assert due(serials) == (date(2027, 4, 20), datetime(2027, 4, 21, 12))
    reading = first(serials, extras=True)
    assert reading.dates == {"due": ("2027-04-20", "2027-04-21 12:00")}
    assert codes(reading) == ["file_serials", "file_dates"]
    assert due(serials, serial_dates=False) == (46497, 46498.5)
    assert due(text(46497, heading="Due (h)")) == due(text("46497 h")) == (46497,)
    assert due(text(46497, 30)) == (46497, 30)
    assert due(text(46497, "2027-04-21")) == (date(2027, 4, 20), date(2027, 4, 21))


def test_serials_count_from_their_workbooks_first_day():
    data = workbook(lambda book: setattr(book, "epoch", CALENDAR_MAC_1904), Data=table(46497 - 1462))
    assert due(data) == (date(2027, 4, 20),)


def test_an_old_workbook_in_the_1904_system():
    reading = first(Path(__file__).parent / "exports" / "dates_1904.xls", extras=True)
    assert reading.dates == {"due": ("2027-04-20 12:00",), "release": ("2027-04-19",)}


def test_serials_that_make_sense_as_working_time_are_only_named():
    seconds = "Job,Saw (s),Due\nA,20000,46497\nB,25000,46500"
    assert (due(seconds), codes(first(seconds, **DATED))) == ((46497, 46500), ["file_maybe_serials"])
    assert due(seconds, serial_dates=True) == (date(2027, 4, 20), date(2027, 4, 23))


def test_a_time_of_day_is_a_moment_unless_the_table_writes_durations_so():
    assert due(workbook(Data=table(time(14, 30)))) == (datetime(2027, 4, 5, 14, 30),)
    assert due(text("14:30", "36:00")) == (14.5, 36)
    reading = first("Job,Saw,Due\nA,0:40,14:30", **DATED)
    assert (reading.instance.given("due"), codes(reading)[-1]) == ((870,), "file_dates_as_durations")
