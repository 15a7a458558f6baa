from datetime import date, datetime

import pytest

import planifier as pf
from planifier.clock.hours import read_hours, write_hours
from planifier.clock.written import day_order, is_moment, read_moment
from planifier.errors import Note

APRIL = pf.Calendar(datetime(2027, 4, 5, 8))
HERE = Note("at_due", job="A")


def refusal(function, *arguments):
    with pytest.raises(pf.InputError) as caught:
        function(*arguments)
    return caught.value.code


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("2027-04-06", date(2027, 4, 6)),
        ("2027-04-06T16:00:05", datetime(2027, 4, 6, 16, 0, 5)),
        ("22/12/2027 2:35 p. m.", datetime(2027, 12, 22, 14, 35)),
        ("12/22/27", date(2027, 12, 22)),
        ("22.12.2027", date(2027, 12, 22)),
        ("25/12", date(2027, 12, 25)),
        ("15/1 9", datetime(2028, 1, 15, 9)),
        ("28/3", date(2027, 3, 28)),
        ("Tue 8:00", datetime(2027, 4, 6, 8)),
        ("mar 8:00", datetime(2027, 4, 6, 8)),
        ("Sunday", date(2027, 4, 11)),
        ("Wed 21 Apr 17:00", datetime(2027, 4, 21, 17)),
        ("mié 21 abr 17:00", datetime(2027, 4, 21, 17)),
        ("mar 13 abr", date(2027, 4, 13)),
        ("mar 7 mar 2028 24:00", datetime(2028, 3, 8)),
        ("Mar 30", date(2027, 3, 30)),
        ("April 20, 2027", date(2027, 4, 20)),
        ("20 de abril de 2027", date(2027, 4, 20)),
        ("20-Apr-27", date(2027, 4, 20)),
        ("14:30", datetime(2027, 4, 5, 14, 30)),
    ],
)
def test_dates_are_read_as_people_write_them(text, moment):
    assert read_moment(text, HERE, APRIL) == moment


def test_a_time_of_day_follows_its_night_shift_or_the_moment_before_it():
    nights = pf.Calendar(datetime(2027, 4, 5, 22), "22:00-6:00")
    assert read_moment("2:00", HERE, nights) == datetime(2027, 4, 6, 2)
    assert read_moment("16:00", HERE, APRIL, since=datetime(2027, 4, 9, 14)) == datetime(2027, 4, 9, 16)


def test_day_and_month_are_asked_for_unless_another_date_tells():
    assert refusal(read_moment, "01/02/2027", HERE, APRIL) == "date_either_way"
    assert read_moment("01/02/2027", HERE, APRIL, True) == date(2027, 2, 1)
    assert read_moment("01/02/2027", HERE, APRIL, False) == date(2027, 1, 2)
    assert [day_order(["1/2", other]) for other in ("25/12", "12/25", "2027-12-25")] == [True, False, None]


@pytest.mark.parametrize("text", ["31/02/2027", "2027-12-22 25:00", "13/13", "0/0", "45/3", "soon", "Tue 13"])
def test_an_impossible_date_is_refused(text):
    assert refusal(read_moment, text, HERE, APRIL, True) == "no_such_date"


def test_a_weekday_has_to_be_that_of_its_date():
    assert refusal(read_moment, "Tue 21 Apr", HERE, APRIL) == "wrong_weekday"


@pytest.mark.parametrize("text", ["", "40", "3.4", "2h", "1:30", "3-4", "mayor", "Monitor"])
def test_numbers_and_words_are_no_dates(text):
    assert not is_moment(text)


@pytest.mark.parametrize(
    ("text", "periods"),
    [
        ("22:00 a 6; 8am-12:30", ((480, 750), (1320, 1800))),
        ("9am-5pm", ((540, 1020),)),
        ("9:00-29:00", ((540, 1740),)),
        ("0:00-24:00", ((0, 1440),)),
        ("16:00-0:00", ((960, 1440),)),
        ("22-2, 2:30-6", ((1320, 1560), (1590, 1800))),
    ],
)
def test_working_hours_are_read_and_written_again(text, periods):
    assert read_hours(text) == periods == read_hours(write_hours(periods))


@pytest.mark.parametrize(
    ("hours", "code"),
    [
        ("9:00-5:00", "hours_in_doubt"),
        ("8-12, 1-5", "hours_out_of_order"),
        ("8-12, 11-15", "hours_overlap"),
        ("all day", "bad_hours"),
        ("", "no_hours"),
        ({7: "8-16"}, "bad_weekday"),
        ({0: "22:00-6:00", 1: "5:00-13:00"}, "shifts_overlap"),
    ],
)
def test_hours_in_doubt_are_asked_about(hours, code):
    assert refusal(pf.Calendar, APRIL.start, hours) == code


def test_a_time_beyond_any_calendar_has_no_moment():
    assert APRIL.moment(10**14) is None and APRIL.moment(-(10**14)) is None
