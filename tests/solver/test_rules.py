"""Schedules under shop rules: known answers, an independent simulation, and feasibility on its own."""

from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.examples.built_in import worked_example
from planifier.shop import running
from planifier.shop.objectives import OBJECTIVES
from planifier.what_if.buffers import queues
from tests.ruled import Ruled, sequenced_ruled_shops

RELEASES = {"release": [0, 0, 0, 10, 5]}
STOP = {"stops": [(2, 20, 30)]}
COPIES = {"copies": [1, 2, 1, 2]}
SETUPS = {"families": ["x", "y", "x", "y", "x"], "setups": [[0, 4], [2, 0]]}
# The value of D-A-B-E-C and the least of all sequences, for each objective in turn.
KNOWN = [
    ({}, "50 50, 198 189, 312 306, 42 38, 50 47, 20 16, 4 3"),
    ({"buffers": 1}, "50 50, 198 189, 312 306, 42 38, 50 47, 20 16, 4 3"),
    (RELEASES, "60 56, 233 189, 367 317, 82 38, 110 57, 30 16, 4 3"),
    ({"buffers": 0}, "55 54, 213 192, 337 309, 57 38, 75 50, 25 18, 4 3"),
    ({"no_wait": True}, "62 56, 228 194, 360 313, 72 38, 98 54, 32 19, 4 3"),
    (STOP, "59 55, 225 203, 357 340, 69 47, 95 78, 29 20, 4 3"),
    (COPIES, "49 48, 182 177, 292 282, 28 23, 32 27, 19 13, 3 2"),
    (SETUPS, "58 54, 222 201, 348 312, 66 46, 86 53, 28 22, 4 3"),
    (RELEASES | {"buffers": 0} | STOP | SETUPS, "80 65, 307 223, 484 374, 149 67, 213 107, 50 34, 4 3"),
    ({"no_wait": True} | COPIES | SETUPS, "59 52, 210 193, 334 293, 54 37, 72 40, 29 18, 3 2"),
]


@pytest.mark.parametrize(("rules", "answers"), KNOWN)
def test_known_answers_for_the_worked_example(rules, answers):
    shop = worked_example().replace(due=[25, 40, 30, 45, 35], weights=[1, 3, 1, 2, 1], **rules)
    for objective, pair in zip(OBJECTIVES, answers.split(","), strict=True):
        value, least = map(int, pair.split())
        assert pf.evaluate(shop, "DABEC").value(objective) == value
        for method in "enumeration", "best":
            result = pf.solve(shop, method, time_limit=60, objective=objective)
            assert (result.value, result.optimal) == (least, True)


@given(sequenced_ruled_shops(max_jobs=7))
def test_a_schedule_agrees_with_a_simulation(case):
    shop, order = case
    schedule, exact = pf.evaluate(shop, order), Ruled(shop)
    for operation in (each for row in exact.run(order) for each in row):
        at = operation.job, operation.machine
        assert (schedule.start[at], schedule.copy[at]) == (float(operation.start), operation.copy)
        assert schedule.blocked[at] == float(operation.leave - operation.finish)
        assert (schedule.setup_start[at], schedule.setup_end[at]) == (
            float(operation.free),
            float(operation.ready),
        )
    for objective in OBJECTIVES:
        assert schedule.value(objective) == float(exact.value(order, objective))


@given(sequenced_ruled_shops())
def test_many_sequences_at_once_end_as_each_does_alone(case):
    shop, order = case
    orders = np.random.default_rng(0).permuted(np.tile(order, (120, 1)), axis=1)
    ends, exact = running.completions(shop.shop, orders), Ruled(shop)
    for row in 0, 57, 119:
        assert ends[row].tolist() == [end * shop.scale for end in exact.ends(orders[row].tolist()).values()]
    *others, job = order
    inserted = running.insertion_ends(shop.shop, np.array(others, dtype=np.intp), job)
    for at in range(shop.n):
        expected = exact.ends([*others[:at], job, *others[at:]])
        assert inserted[:, at].tolist() == [expected[each] * shop.scale for each in order]


@given(sequenced_ruled_shops(max_jobs=7))
def test_a_schedule_is_feasible(case):
    shop, order = case
    schedule, data = pf.evaluate(shop, order), Ruled(shop)
    ticks = schedule.start_ticks, schedule.finish_ticks, schedule.leave_ticks
    start, finish, leave = (each.astype(object) * Fraction(1, shop.scale) for each in ticks)
    assert (start[:, 0] >= data.release).all() and (finish <= leave).all()
    assert (start[:, 1:] >= leave[:, :-1]).all()
    assert not shop.no_wait or (start[:, 1:] == finish[:, :-1]).all()
    assert (schedule.copy < data.copies).all()
    for i in range(shop.m):
        for copy in range(data.copies[i]):
            for a, b in pairwise(job for job in order if schedule.copy[job, i] == copy):
                assert start[b, i] >= leave[a, i] + data.setup(i, a, b)
    for i, begin, end in data.stops:
        assert ((finish[:, i] <= begin) | (start[:, i] >= end)).all()
    for i, queue in enumerate(queues(schedule)):
        for moment in {*leave[:, i], *start[:, i + 1]}:
            waiting = ((leave[:, i] <= moment) & (moment < start[:, i + 1])).sum()
            assert queue.lengths[queue.times.tolist().index(float(moment))] == waiting
            assert data.buffers[i] is None or waiting <= data.buffers[i]


@given(sequenced_ruled_shops(rules=("setups", "buffers"), max_jobs=5, max_machines=4))
def test_slack_and_the_critical_path_hold_under_setups_and_buffers(case):
    shop, order = case
    schedule, exact, tick = pf.evaluate(shop, order), Ruled(shop), Fraction(1, shop.scale)
    makespan = exact.value(order, "makespan")
    for (job, machine), slack in np.ndenumerate(schedule.slack):
        time = exact.times[job][machine]
        for more in 0, tick:
            exact.times[job][machine] = time + round(slack * shop.scale) * tick + more
            assert exact.value(order, "makespan") == makespan + more
        exact.times[job][machine] = time
    path = schedule.critical_path()
    assert all(schedule.slack[operation] == 0 for operation in path)
    assert schedule.finish[path[-1]] == float(makespan)
    assert shop.setups is not None or all(schedule.finish[a] == schedule.start[b] for a, b in pairwise(path))
    assert shop.setups is not None or schedule.start[path[0]] == float(exact.release[path[0][0]])


@pytest.mark.parametrize("rules", [STOP, COPIES, {"no_wait": True}])
def test_slack_and_the_critical_path_do_not_apply_where_times_can_jump(rules):
    schedule = pf.evaluate(worked_example().replace(**rules), "DABEC")
    assert schedule.slack is None and schedule.critical_path() is None


@given(sequenced_ruled_shops(kinds=[st.sampled_from([0, 0, 1, 5])]))
def test_the_delay_of_a_time_of_0_is_what_skipping_the_machine_would_save(case):
    shop, order = case
    exact, expected = Ruled(shop), []
    ends = exact.ends(order)
    for exact.skipper in order:
        if delay := ends[exact.skipper] - exact.ends(order)[exact.skipper]:
            expected.append((exact.skipper, float(delay)))
    found = pf.evaluate(shop, order).zero_delays
    assert [(each.job, each.delay) for each in found] == expected
    assert all(each.machines and not shop.ticks[each.job, each.machines].any() for each in found)


def test_a_time_of_0_waits_its_turn_in_a_plain_shop_too():
    assert pf.evaluate(pf.Instance([[1, 9, 1], [1, 0, 0]]), [0, 1]).zero_delays == [(1, [1, 2], 9)]
    assert pf.evaluate(pf.Instance([[1, 2, 9], [1, 0, 1]]), [0, 1]).zero_delays == []


def test_a_short_job_overtakes_on_a_copy_and_every_copy_counts_as_capacity():
    shop = pf.Instance([[1, 9], [1, 2], [2, 1]], copies=[1, 2])
    schedule = pf.evaluate(shop, range(3))
    assert (schedule.finish[:, 1].tolist(), schedule.copy[:, 1].tolist()) == ([10, 4, 5], [0, 1, 1])
    assert (schedule.indicators.makespan, schedule.indicators.utilization) == (10, 100 * 16 / 30)
    assert schedule.machine_idle.tolist() == [6, 8]
    assert shop.replace(copies=[1, 4]).bottlenecks == [0]


def test_a_job_too_long_for_the_gaps_waits_for_the_last_stop():
    shop = pf.Instance([[2], [3]], stops=[(0, 3 * k + 2, 3 * k + 3) for k in range(1000)])
    assert pf.evaluate(shop, [0, 1]).finish[:, 0].tolist() == [2, 3003]


def test_the_largest_times_under_rules_do_not_overflow():
    shop = pf.Instance(np.full((1000, 3), 999_999.999999), setups=[[1e6]], families=["x"] * 1000)
    schedule = pf.evaluate(shop.replace(stops=[(0, 0, 1e9)], no_wait=True), range(1000))
    assert schedule.indicators.makespan == pytest.approx(1e9 + 2001e6)
    assert schedule.indicators.flow_time == pytest.approx(1e12 + sum(range(3, 2002, 2)) * 1e6)
