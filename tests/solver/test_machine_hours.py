"""Machines with hours of their own, and stops after which work goes on."""

import json
from datetime import date, datetime
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.what_if.changes import MoreHours, apply_changes
from planifier.what_if.hours import all_done, lengthened, value_in
from planifier.what_if.investment import rank_investments
from tests.by_the_minute import Wall, shops_with_hours
from tests.strategies import OBJECTIVE_KEYS

START = datetime(2027, 4, 5, 8)
BAKERY = pf.Instance(
    [[6, 10, 2], [5, 12, 3]],
    "AB",
    ["Mix", "Oven", "Pack"],
    unit="hours",
    calendar=pf.Calendar(START, machine_hours={"Oven": "0:00-24:00"}),
)


def test_an_oven_that_runs_all_night():
    schedule = pf.evaluate(BAKERY, "AB")
    frame = schedule.to_frame()
    assert [f"{a:%a %H} {b:%a %H}" for a, b in zip(frame.starts_at, frame.ends_at, strict=True)] == [
        *("Mon 08 Mon 15", "Mon 15 Tue 01", "Tue 08 Tue 10"),
        *("Mon 15 Tue 11", "Tue 11 Tue 23", "Wed 08 Wed 11"),
    ]
    assert schedule.indicators.makespan == 51 and schedule.times.tolist() == BAKERY.times.tolist()
    assert schedule.machine_idle.tolist() == [19 - 11, 51 - 22, 19 - 5]
    assert schedule.indicators.utilization == pytest.approx(100 * 38 / (19 + 51 + 19))
    assert BAKERY.rules == ("machine_hours",)


def test_working_time_runs_only_while_some_machine_is_open():
    nights = pf.Calendar(START, machine_hours={"M1": "22:00-6:00"})
    shop = pf.Instance([[9]], unit="hours", calendar=nights, due=[date(2027, 4, 6)])
    assert (shop.due, pf.evaluate(shop, [0]).indicators.makespan, shop.shop.hours) == ((10,), 9, None)


def test_a_pause_lets_its_job_go_on_where_a_stop_makes_it_wait():
    shop = pf.Instance([[4, 1], [3, 1]])
    assert pf.evaluate(shop.replace(stops=[("M1", 2, 5)]), [0, 1]).finish[:, 0].tolist() == [9, 12]
    paused = pf.evaluate(shop.replace(pauses=[("M1", 2, 5)]), [0, 1])
    assert (paused.start[:, 0].tolist(), paused.finish[:, 0].tolist()) == ([0, 7], [7, 10])


@given(shops_with_hours(), st.data())
def test_a_sequence_s_dates_are_those_of_the_wall_clock(shop, data):
    order, wall = data.draw(st.permutations(range(shop.n))), Wall(shop)
    schedule = pf.evaluate(shop, order)
    assert wall.dates(schedule) == wall.run_sequence(order)
    assert pf.Instance.from_data(json.loads(json.dumps(shop.to_data()))) == shop


@given(shops_with_hours(buffers=False), st.data())
def test_so_are_a_plan_s(shop, data):
    shop, orders = shop.replace(overtaking=True), st.permutations(range(shop.n))
    schedule = pf.evaluate(shop, [data.draw(orders) for _ in shop.machines])
    assert Wall(shop).dates(schedule) == Wall(shop).run_plan(schedule.orders)


@given(shops_with_hours(max_jobs=5), OBJECTIVE_KEYS)
@settings(max_examples=40)
def test_bounds_hold_and_best_proves_the_least_of_all_sequences(shop, objective):
    least = min(pf.evaluate(shop, order).value(objective) for order in permutations(range(shop.n)))
    result = pf.solve(shop, "best", time_limit=20, objective=objective)
    assert (result.value, result.optimal) == (least, True)
    assert pf.solve(shop, "edd", objective=objective, dispatch=True).lower_bound <= least


def test_hours_follow_their_machine():
    assert list(BAKERY.replace(machines=["Mix", "Kiln", "Pack"]).machine_hours) == ["Kiln"]
    assert list(BAKERY.rearranged([0, 1], [1, 0], machines=["Kiln", "Oven"]).machine_hours) == ["Kiln"]
    assert BAKERY.rearranged([0, 1], [0, 2]).calendar == pf.Calendar(START)


@pytest.mark.parametrize(
    ("own", "changes", "words"),
    [
        ({"Kiln": "0:00-24:00"}, {}, "has hours for Kiln, and the machines are Mix, Oven"),
        ({"Oven": "9:00-5:00"}, {}, "Machine Oven. Working hours: does"),
        ({"Oven": ""}, {}, "Machine Oven. The shop needs some working hours"),
        (["Oven"], {}, "must be a dictionary of working hours"),
        ({"Oven": "0:00-24:00"}, {"no_wait": True}, "both a ban on waiting and machines that close"),
        ({"Oven": "0:00-24:00"}, {"pauses": [("Mix", 0, 1e9)]}, "Mix: a pause ends more than 5,?000 weeks"),
    ],
)
def test_refusals(own, changes, words):
    with pytest.raises(pf.InputError, match=words):
        BAKERY.replace(calendar=pf.Calendar(START, machine_hours=own), **changes)


@pytest.mark.parametrize(
    ("hours", "extra", "days", "expected"),
    [
        ({0: "8:00-12:00, 13:00-17:00"}, 8, (5,), dict.fromkeys((0, 5), "8:00-12:00, 13:00-1:00")),
        ({0: "22:00-6:00", 1: "7:00-15:00"}, 2, (), {0: "22:00-7:00", 1: "7:00-17:00"}),
        ({4: "0:00-24:00"}, 2, (), {4: "0:00-24:00"}),
    ],
)
def test_a_longer_day_stops_where_the_next_begins(hours, extra, days, expected):
    assert pf.Calendar(START, lengthened(hours, extra, days)) == pf.Calendar(START, expected)


def test_more_hours_move_no_due_date_and_are_valued_in_today_s_working_time():
    shop = pf.Instance([[10, 1], [9, 1]], "AB", unit="hours", calendar=pf.Calendar(START), due=[8, 16])
    longer = apply_changes(shop, [MoreHours("M1", 2)])
    assert longer.given("due") == (datetime(2027, 4, 5, 17), datetime(2027, 4, 6, 17))
    schedule = pf.evaluate(longer, "AB")  # M1 ends A on Monday at 19:00 and B on Tuesday at 18:00
    assert all_done(schedule) == datetime(2027, 4, 7, 9)
    assert (schedule.value("tardiness"), value_in(shop, schedule, "tardiness")) == (3 + 3, 1 + 1)
    ranked = rank_investments(pf.evaluate(shop, "AB"), 10, "tardiness", time_limit=2).ranked
    saved = {each.option: (each.kept, each.solved) for each in ranked}
    assert saved[MoreHours("M1", 2)] == (3 + 4 - 2, 5) and saved[MoreHours("M2", 2)] == (0, 0)
