from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import count, islice, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from pages.clock.calendar import Calendar
from pages.clock.reading import read_periods, settled, working_time, write_periods
from planifier.errors import Note

MONDAY = Calendar(datetime(2026, 12, 21, 8))
HERE = Note("column.due")
MINUTE = timedelta(minutes=1)


@st.composite
def calendars(draw):
    edges = sorted(draw(st.sets(st.integers(0, 48), min_size=2, max_size=6)))
    periods = [(30 * a, 30 * b) for a, b in pairwise(edges)][:: draw(st.integers(1, 2))]
    start = datetime(2026, 12, 21) + draw(st.integers(0, 7 * 144)) * 10 * MINUTE
    holidays = draw(st.sets(st.dates(date(2026, 12, 19), date(2027, 1, 3)), max_size=4))
    weekdays = draw(st.sets(st.integers(0, 6), min_size=2))
    return Calendar(start, "minutes", tuple(periods), tuple(sorted(weekdays)), tuple(sorted(holidays)))


def is_working(calendar, now):
    in_period = any(low <= 60 * now.hour + now.minute < high for low, high in calendar.periods)
    return in_period and now.weekday() in calendar.weekdays and now.date() not in calendar.holidays


@given(calendars(), st.integers(1, 150))
def test_moments_are_those_of_a_walk_minute_by_minute(calendar, minutes):
    walk = (now for k in count() if is_working(calendar, now := calendar.start + k * MINUTE))
    worked = list(islice(walk, minutes + 1))
    assert [calendar.moment(k) for k in range(minutes + 1)] == worked
    assert [calendar.moment(k, end=True) for k in range(1, minutes + 1)] == [
        now + MINUTE for now in worked[:-1]
    ]
    assert replace(calendar, unit="hours").moment(round(minutes / 60, 6)) == worked[-1]


@given(calendars(), st.integers(-9_000, 15_000))
def test_working_time_is_what_a_walk_counts_before_or_after_the_start(calendar, minutes):
    between = range(min(minutes, 0), max(minutes, 0))
    counted = sum(is_working(calendar, calendar.start + k * MINUTE) for k in between) * (
        1 if minutes > 0 else -1
    )
    assert calendar.worked(calendar.start + minutes * MINUTE) == counted
    assert calendar.worked(calendar.moment(counted)) == counted
    assert Calendar.from_data(calendar.to_data()) == calendar
    assert read_periods(write_periods(calendar.periods)) == calendar.periods


@pytest.mark.parametrize(
    ("text", "end", "minutes"),
    [
        ("2026-12-22 14:35", True, 480 + 335),
        ("22/12/2026 2:35 p. m.", True, 480 + 335),
        ("12/22/26", True, 960),
        ("22.12.2026", False, 480),
        ("27/12", True, 5 * 480),
        ("15/1 9", False, 19 * 480 + 60),
        ("2026-12-18T16:00:00", True, -60),
    ],
)
def test_dates_are_read_as_people_write_them(text, end, minutes):
    assert working_time(MONDAY, text, HERE, end) == minutes


def test_day_and_month_are_asked_for_unless_another_date_tells():
    with pytest.raises(pf.InputError) as caught:
        working_time(MONDAY, "01/02/2027", HERE, True)
    assert caught.value.code == "clock.ambiguous"
    assert working_time(settled(MONDAY, ["01/02/2027", "25/12/2026"]), "01/02/2027", HERE, False) == 30 * 480
    assert working_time(replace(MONDAY, day_first=False), "01/02/2027", HERE, False) == 10 * 480


@pytest.mark.parametrize(
    "text", ["31/02/2027", "2026-12-22 25:00", "13/13", "0/0", "45/3", "1/1/9999", "soon"]
)
def test_an_impossible_date_is_refused(text):
    with pytest.raises(pf.InputError) as caught:
        working_time(replace(MONDAY, day_first=True), text, HERE, True)
    assert caught.value.code == "clock.no_date"


def test_working_hours_take_night_shifts_and_refuse_overlaps():
    assert read_periods("22:00 a 6; 8am-12:30") == ((0, 360), (480, 750), (1320, 1440))
    for text, code in (
        ("8-12, 11-15", "clock.overlap"),
        ("all day", "clock.bad_period"),
        ("", "clock.bad_period"),
    ):
        with pytest.raises(pf.InputError) as caught:
            read_periods(text)
        assert caught.value.code == code


def test_a_time_beyond_any_calendar_has_no_moment():
    assert replace(MONDAY, unit="days", weekdays=(0,)).moment(1e9) is None
    assert replace(MONDAY, unit="days", weekdays=(0,)).moment(199_999).year < 9999
