"""Carrying on from what is done."""

import math
from datetime import date, datetime, timedelta

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.carrying_on import standings
from planifier.what_if.changes import Rush, apply_changes, keep_sequence
from tests.by_the_minute import shops_with_hours
from tests.routed import planned_shops, sequenced_routed_shops
from tests.ruled import sequenced_ruled_shops
from tests.solver.test_routes import PAPER
from tests.strategies import OBJECTIVE_KEYS

SMALL = {"kinds": (st.integers(0, 4), st.integers(1, 40).map(lambda quarters: quarters / 4))}
PAINTED = PAPER.replace(families=list("xyxyx"), setups=[[0, 4], [2, 0]])
ANY_PLAN = st.one_of(
    sequenced_ruled_shops(rules=("stops", "copies", "setups"), **SMALL),
    sequenced_routed_shops(**SMALL),
    planned_shops(**SMALL),
    shops_with_hours(buffers=False).map(lambda shop: (shop, range(shop.n))),
).map(lambda case: pf.evaluate(*case))


def timetable(schedule, since=0):
    """By names: each operation's copy, start and finish on the first plan's clock."""
    rows = schedule.to_frame().itertuples()
    return {(r.job, r.machine): (r.copy, round(r.start + since, 6), round(r.finish + since, 6)) for r in rows}


def a_moment(data, schedule):
    """Within the plan, and often between two ticks."""
    makespan, due = schedule.indicators.makespan, schedule.instance.shop.due
    assume(0 < makespan < 1e6 and due.min() > -1e6)
    return data.draw(st.integers(0, math.ceil(8 * makespan) - 1)) / 8


@given(ANY_PLAN, st.data())
@settings(max_examples=100)
def test_keeping_the_plan_moves_no_date_day_after_day(first, data):
    schedule, since, whole = first, 0, timetable(first)
    ends = dict(zip(first.instance.jobs, first.finish[:, -1].round(6), strict=True))
    for _ in range(2):
        now = a_moment(data, schedule)
        schedule, since = keep_sequence(schedule, pf.carry_on(schedule, now)), round(since + now, 6)
        shop = schedule.instance
        assert timetable(schedule, since) == {key: op for key, op in whole.items() if op[1] >= since < op[2]}
        left = dict(zip(shop.jobs, (schedule.finish[:, -1] + since).round(6), strict=True))
        assert left == {job: end for job, end in ends.items() if end > since}
        old = [first.instance.jobs.index(job) for job in shop.jobs]
        assert schedule.tardiness == pytest.approx(first.tardiness[old], abs=1e-5)


@given(ANY_PLAN, OBJECTIVE_KEYS, st.data())
@settings(max_examples=60)
def test_solving_again_moves_nothing_that_has_started(schedule, objective, data):
    now = a_moment(data, schedule)
    rest = pf.carry_on(schedule, now)
    objective = objective if rest.due else "flow_time"
    result = pf.solve(rest, "best", time_limit=0.05, objective=objective)
    assert result.lower_bound <= keep_sequence(schedule, rest).value(objective)
    old, new = timetable(schedule), timetable(result.schedule, now)
    begun = {key: op for key, op in old.items() if op[1] < now or op[2] == now}
    assert set(new) == set(old) - set(begun) and all(start >= now for _, start, _ in new.values())
    for (job, machine), (copy, _, end) in begun.items():
        after = [op for (j, i), op in new.items() if j == job or (i, op[0]) == (machine, copy)]
        assert all(start >= end for _, start, _ in after)


def test_a_machine_remembers_its_family_and_the_setup_that_has_passed():
    # On M1, D runs 0-1, A 3-10, B 14-22. On M2, D runs 1-13 and A 15-20.
    rest = pf.carry_on(pf.evaluate(PAINTED, "DABEC"), 11)
    assert rest.present == ((0, 0, "x", -1, None), (1, 0, "y", 2, 3))
    assert (rest.times[0].tolist(), rest.times[3].tolist(), rest.due) == (
        [0, 5, 2, 7],
        [0, 0, 1, 12],
        (14, 29, 19, 34, 24),
    )
    assert pf.evaluate(rest, "DABEC").start[1, 0] == 3 and pf.evaluate(rest, "DACEB").start[2, 0] == 0


def test_a_family_keeps_its_setups_when_its_last_job_is_done():
    rest = pf.carry_on(pf.evaluate(PAINTED, "DBAEC"), 52)
    assert (set(rest.families), rest.family_names) == ({"x"}, ("x", "y"))
    again = apply_changes(rest, [Rush("F", (1, 1, 1, 1), family="y")])
    assert (again.setups.tolist(), again.spare_families) == ([[0, 4], [2, 0]], None)


def test_a_fresh_shop_can_say_what_a_machine_is_set_up_for():
    shop = PAINTED.replace(present={"M1": "y"})
    schedule = pf.evaluate(shop, "ADBEC")
    assert (schedule.setup_start[0, 0], schedule.setup_end[0, 0], schedule.start[0, 0]) == (0, 2, 2)
    renamed = shop.rearranged([1, 0], [1, 0], families=["blue", "x"])
    assert renamed.present == ((1, 0, "blue", 0, None),)
    assert shop.only([0, 2]).setups.tolist() == [[0, 4], [2, 0]]


def test_exceptions_to_the_plan():
    schedule = pf.evaluate(PAPER, "DABEC")
    assert standings(schedule, 10) == [(1, None), (0, 6), (0, None), (1, 3), (0, None)]
    actual = {"D": pf.Standing(None), "B": pf.Standing("M1"), "A": pf.Standing("M1", 2)}
    rest = pf.carry_on(schedule, 10, actual)
    assert (rest.jobs, rest.present) == (("A", "B", "C", "E"), ((0, 0, None, 2, 0),))
    assert keep_sequence(schedule, rest).start[:2, :2].tolist() == [[2, 2], [2, 10]]


def test_dates_stay_and_a_breakdown_or_a_second_shift_reaches_the_running_job():
    week = pf.Calendar(datetime(2027, 4, 5, 8))
    shop = pf.Instance([[14], [2]], "AB", unit="hours", calendar=week, due=[date(2027, 4, 6), 20])
    now = datetime(2027, 4, 5, 18)
    rest = pf.carry_on(pf.evaluate(shop, "AB"), now)
    assert (rest.calendar.start, rest.given("due")) == (now, (date(2027, 4, 6), 12))

    def end_of_a(changed):
        return changed.clock.moment(pf.evaluate(changed, "BA").finish[0, -1], end=True)

    assert end_of_a(rest) == datetime(2027, 4, 6, 15)
    assert end_of_a(rest.replace(pauses=[(0, now, now + timedelta(hours=15))])) == datetime(2027, 4, 6, 16)
    longer = rest.calendar.replace(machine_hours={"M1": "6:00-22:00"})
    assert end_of_a(rest.replace(calendar=longer)) == datetime(2027, 4, 6, 8)


@pytest.mark.parametrize(
    ("changes", "now", "actual", "words"),
    [
        ({}, -1, {}, "Now cannot be -1"),
        ({}, "soon", {}, "Now cannot be"),
        ({}, date(2027, 4, 5), {}, "needs the shop's working hours"),
        ({}, 50, {}, "nothing left to plan"),
        ({"buffers": 1}, 5, {}, "with limited buffers cannot be carried on"),
        ({}, 10, {"A": (0, 2)}, "M1 cannot be running both A and B"),
        ({}, 10, {"Z": (0, 2)}, '"Z" is not a job'),
        ({}, 10, {"A": ("Saw", 2)}, '"Saw" is not a machine'),
        ({}, 10, {"A": (2, -1)}, "Job A, machine M3: -1 is negative"),
    ],
)
def test_refusals(changes, now, actual, words):
    with pytest.raises(pf.InputError, match=words):
        pf.carry_on(pf.evaluate(PAPER.replace(**changes), "DABEC"), now, actual)
