"""Calendars and dated shops, held to a shop that is run minute by minute."""

import pickle
from datetime import UTC, date, datetime, time, timedelta
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.what_if.changes import Redate, Rush, StopMachine, apply_changes

MINUTE, DAY = timedelta(minutes=1), timedelta(days=1)
MONDAY = datetime(2027, 4, 5, 8)
WEEK = pf.Calendar(MONDAY)
# Each as it is written, and in minutes from the midnight before it starts.
SHIFTS = {
    "8:00-12:00, 13:00-17:00": [(480, 720), (780, 1020)],
    "7:00-15:00": [(420, 900)],
    "6:10-12:00": [(370, 720)],
    "22:00-6:00": [(1320, 1800)],
    "14:00-24:00": [(840, 1440)],
    "6:00-14:00, 21:00-1:00, 1:30-5:00": [(360, 840), (1260, 1500), (1530, 1740)],
}
days = st.dates(date(2027, 4, 1), date(2027, 4, 16))
moments = st.integers(-4 * 1440, 9 * 1440).map(lambda minutes: MONDAY + minutes * MINUTE)
weeks = st.dictionaries(st.integers(0, 6), st.sampled_from(list(SHIFTS)), min_size=3)


def is_open(week, holidays, now):
    for day in now.date(), now.date() - DAY:
        minute = (now - datetime.combine(day, time())) // MINUTE
        shifts = [] if day in holidays else SHIFTS.get(week.get(day.weekday()), [])
        if any(low <= minute < high for low, high in shifts):
            return True
    return False


def midnight(day, end=False):
    return day if isinstance(day, datetime) else datetime.combine(day, time()) + end * DAY


def simulate(minutes, order, release, week, holidays, start):
    """When each operation starts and ends. In every open minute, each machine works on its job if it can."""
    left = {(job, i): count for job in order for i, count in enumerate(minutes[job])}
    began, ended, turn, now = {}, {}, [0] * len(minutes[0]), start
    while len(ended) < len(left):
        for i in range(len(turn)) if is_open(week, holidays, now) else ():
            if turn[i] == len(order):
                continue
            job = order[turn[i]]
            arrival = ended.get((job, i - 1)) if i else midnight(release[job])
            if arrival and arrival <= now:
                began.setdefault((job, i), now)
                left[job, i] -= 1
                if not left[job, i]:
                    ended[job, i] = now + MINUTE
                    turn[i] += 1
        now += MINUTE
    return began, ended


@settings(max_examples=60)
@given(weeks, st.sets(days, max_size=3), moments, st.data())
def test_timetables_and_late_jobs_are_those_of_a_shop_run_minute_by_minute(week, holidays, start, data):
    n, m = data.draw(st.integers(1, 4)), data.draw(st.integers(1, 3))
    lengths = st.integers(1, 400) | st.sampled_from([20, 40, 240, 480])
    minutes = data.draw(st.lists(st.lists(lengths, min_size=m, max_size=m), min_size=n, max_size=n))
    release = data.draw(st.lists(days | moments, min_size=n, max_size=n))
    order = data.draw(st.permutations(range(n)))
    began, ended = simulate(minutes, order, release, week, holidays, start)
    close = [st.sampled_from([ended[job, m - 1], ended[job, m - 1] - MINUTE]) for job in range(n)]
    due = [data.draw(days | moments | near) for near in close]

    calendar, cells = pf.Calendar(start, week, holidays), [(job, i) for job in order for i in range(m)]
    per_minute = {"seconds": 60, "minutes": 1, "hours": 1 / 60, "days": 60 / calendar.day_seconds}
    for unit, factor in per_minute.items():
        shop = pf.Instance(np.array(minutes) * factor, unit=unit, calendar=calendar, due=due, release=release)
        schedule = pf.evaluate(shop, order)
        frame = schedule.to_frame()
        assert list(frame["starts_at"]) == [began[cell] for cell in cells]
        assert list(frame["ends_at"]) == [ended[cell] for cell in cells]
        assert set(schedule.late) == {j for j in order if ended[j, m - 1] > midnight(due[j], end=True)}
        assert pf.Instance.from_data(shop.to_data()) == shop == pickle.loads(pickle.dumps(shop))


@given(weeks, st.sets(days, max_size=3), moments, moments)
def test_working_time_is_what_a_walk_counts_before_or_after_the_start(week, holidays, start, other):
    first, last = sorted([start, other])
    walk = (first + k * MINUTE for k in range((last - first) // MINUTE))
    counted = sum(is_open(week, holidays, now) for now in walk)
    calendar = pf.Calendar(start, week, holidays)
    assert calendar.worked(other) == 60 * (counted if other > start else -counted)
    assert pf.Calendar.from_data(calendar.to_data()) == calendar


def test_a_night_shift_belongs_to_the_day_on_which_it_starts():
    nights = pf.Calendar(datetime(2027, 4, 9, 22), "22:00-6:00", holidays=[date(2027, 4, 12)])
    frame = pf.evaluate(pf.Instance([[8], [1]], unit="hours", calendar=nights), [0, 1]).to_frame()
    assert list(frame["ends_at"]) == [datetime(2027, 4, 10, 6), datetime(2027, 4, 13, 23)]


def test_the_frame_has_a_row_per_operation_and_nothing_ends_before_it_starts():
    shop = pf.Instance([[1, 1], [4, 0]], "AB", ["Saw", "Oil"], unit="hours")
    frame = pf.evaluate(shop, [1, 0]).to_frame()
    assert list(frame) == ["job", "machine", "copy", "start", "finish"]
    assert frame.to_numpy().tolist()[1:3] == [["B", "Oil", 0, 4, 4], ["A", "Saw", 0, 4, 5]]
    dated = pf.evaluate(shop.replace(calendar=WEEK), [1, 0]).to_frame()
    assert [moment.hour for moment in dated["starts_at"]] == [8, 12, 13, 14]
    assert [moment.hour for moment in dated["ends_at"]] == [12, 12, 14, 15]


DATED = pf.Instance(
    [[2, 3], [4, 1], [1, 1]],
    "ABC",
    unit="hours",
    calendar=WEEK,
    due=[date(2027, 4, 6), datetime(2027, 4, 7, 12), 40],
    release=[date(2027, 4, 6), None, date(2027, 4, 2)],
    stops=[("M2", datetime(2027, 4, 6, 9), date(2027, 4, 6)), (0, 30, 31)],
)


def test_dates_read_as_working_time_and_stay_dates_under_another_calendar():
    assert (DATED.due, DATED.release) == ((16, 20, 40), (8, 0, -8))
    assert DATED.stops == ((1, 9, 16), (0, 30, 31))
    later = DATED.replace(calendar=WEEK.replace(start=datetime(2027, 4, 7, 8)))
    assert (later.due, later.release, later.stops) == ((0, 4, 40), (-8, 0, -24), ((0, 30, 31),))
    assert later.replace(calendar=WEEK) == DATED != later
    assert DATED.only([1, 0]).given("due") == (datetime(2027, 4, 7, 12), date(2027, 4, 6))


def test_a_scenario_keeps_dates_and_brings_its_own():
    friday = date(2027, 4, 9)
    changes = [Rush("R", (1, 1), due=friday), Redate("C", friday), StopMachine("M1", friday, friday)]
    changed = apply_changes(DATED, changes).replace(calendar=WEEK.replace(start=date(2027, 4, 6)))
    assert changed.due == (8, 12, 32, 32)
    assert changed.stops == ((1, 1, 8), (0, 30, 31), (0, 24, 32))


@pytest.mark.parametrize("objective", ["flow_time", "weighted_flow_time"])
@pytest.mark.parametrize("first", [None, [2]])
def test_flow_time_counts_from_a_release_in_the_past(objective, first):
    times, release, weights = [[5], [2], [4], [3]], [-30, 6, -1, 0], [1, 3, 2, 1]
    shop = pf.Instance(times, release=release, weights=weights)

    def flow(order):
        now = total = 0
        for job in order:
            now = max(now, release[job]) + times[job][0]
            total += (now - release[job]) * (weights[job] if objective != "flow_time" else 1)
        return total

    least = min(flow(order) for order in permutations(range(4)) if not first or order[0] == first[0])
    result = pf.solve(shop, "best", objective=objective, first=first)
    assert (result.value, result.lower_bound, result.schedule.start.min()) == (least, least, 0)


def test_a_column_of_midnights_from_pandas_is_one_of_days():
    column = pd.to_datetime(pd.Series(["2027-04-05", None]))
    assert pf.Instance([[1], [1]], unit="hours", calendar=WEEK, due=column).due == (8, None)
    assert pf.Instance([[1], [1]], unit="hours", calendar=WEEK, due=column.to_numpy()).due == (8, None)


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ({"calendar": WEEK}, "calendar_needs_unit"),
        ({"unit": "weeks"}, "unknown_unit"),
        ({"unit": "hours", "calendar": "9-17"}, "wrong_type"),
        ({"unit": "hours", "due": [date(2027, 4, 6)]}, "date_needs_calendar"),
        ({"unit": "hours", "calendar": WEEK, "due": [date(27, 4, 6)]}, "date_out_of_range"),
        ({"unit": "hours", "calendar": WEEK, "due": [MONDAY.replace(tzinfo=UTC)]}, "date_with_zone"),
        ({"unit": "hours", "calendar": WEEK, "stops": [(0, MONDAY + DAY, MONDAY)]}, "stop_backwards"),
    ],
)
def test_nothing_about_time_is_assumed(arguments, code):
    with pytest.raises(pf.InputError) as caught:
        pf.Instance([[1]], **arguments)
    assert caught.value.code == code and str(caught.value) != code
