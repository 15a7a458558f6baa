"""Jobs that skip machines, copies that differ, and plans in which jobs overtake."""

import json
import pickle
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.methods import METHODS
from planifier.solver import given as given_result
from tests.routed import Routed, operations, planned_shops, routed_shops, sequenced_routed_shops
from tests.strategies import OBJECTIVE_KEYS

TIMES = [[7, 5, 2, 7], [8, 3, 12, 11], [7, 9, 1, 5], [1, 12, 1, 12], [11, 3, 10, 1]]
SKIPS = [[7, 0, 2, 7], [8, 0, 12, 11], [0, 9, 1, 5], [1, 12, 0, 12], [11, 3, 10, 0]]
PAPER = pf.Instance(TIMES, "ABCDE", due=[25, 40, 30, 45, 35])
SKIPPING = PAPER.replace(times=SKIPS, skip_zeros=True)
PAINTED = SKIPPING.replace(families=list("xyxyx"), setups=[[0, 4], [2, 0]])
UNLIKE = PAPER.replace(copy_times={"M4": {"old": [9, None, 6, 15, 2], "new": [7, 11, 5, 12, None]}})
# The value of D-A-B-E-C, the least of all sequences, and the least of all plans as CP-SAT proved it.
KNOWN = [
    (PAPER, "makespan", 50, 50, 50),
    (PAPER, "tardiness", 42, 38, 38),
    (SKIPPING, "makespan", 48, 44, 44),
    (SKIPPING, "tardiness", 33, 9, 9),
    (PAINTED, "makespan", 56, 48, 48),
    (PAINTED, "tardiness", 57, 19, 19),
    (UNLIKE, "makespan", 49, 49, 49),
    (UNLIKE, "tardiness", 37, 32, 30),
]
CROSSING = pf.Instance([[4, 1, 1, 4], [1, 4, 4, 1]], overtaking=True)


@pytest.mark.parametrize(("shop", "objective", "listed", "least", "of_plans"), KNOWN)
def test_known_answers_among_sequences(shop, objective, listed, least, of_plans):
    assert pf.evaluate(shop, "DABEC").value(objective) == listed
    for method in "best", "enumeration":
        result = pf.solve(shop, method, objective=objective)
        assert (result.value, result.optimal) == (least, True)
    among_plans = pf.solve(shop.replace(overtaking=True), "enumeration", objective=objective)
    assert among_plans.lower_bound <= of_plans <= among_plans.value == least


def test_zeros_wait_their_turn_unless_they_skip():
    waiting = SKIPPING.replace(skip_zeros=False)
    assert [pf.solve(waiting, "best", objective=key).value for key in ("makespan", "tardiness")] == [45, 12]
    pair = pf.Instance([[1, 10, 1], [5, 0, 6]])
    assert pf.solve(pair, "best").makespan == 17
    assert pf.evaluate(pair.replace(skip_zeros=True, overtaking=True), [[0, 1], [0], [1, 0]]).value() == 13


def test_a_plan_in_which_jobs_cross():
    assert [pf.evaluate(CROSSING, order).value() for order in ([0, 1], [1, 0])] == [14, 14]
    plan = pf.evaluate(CROSSING, [["J2", "J1"], ["J2", "J1"], ["J1", "J2"], ["J1", "J2"]])
    assert plan.finish.tolist() == [[5, 6, 7, 11], [1, 5, 11, 12]]
    assert (plan.sequence, plan.is_sequence, plan.slack, plan.critical_path()) == ((1, 0), False, None, None)
    assert plan.orders == (((1, 0),), ((1, 0),), ((0, 1),), ((0, 1),))
    assert not pf.solve(CROSSING, "enumeration").optimal


def test_what_a_schedule_tells_of_skips_and_unlike_copies():
    schedule = pf.evaluate(PAINTED, "DABEC")
    assert (schedule.start[0, 1], schedule.finish[0, 1]) == (10, 10)  # A leaves M1 at 1 + 2 + 7
    assert schedule.orders[1] == ((3, 4, 2),)
    assert len(schedule.to_frame()) == 15 and schedule.zero_delays == []
    assert [len(trace.x) for trace in schedule.gantt().data] == [3] * 5

    schedule = pf.evaluate(UNLIKE, "DABEC")
    assert schedule.copy[:, 3].tolist() == [0, 1, 1, 1, 0]
    assert schedule.times[:, 3].tolist() == [9, 11, 5, 12, 2]
    work = sum(sum(row[:3]) for row in TIMES) + 39
    assert schedule.indicators.utilization == pytest.approx(100 * work / (5 * 49))
    assert schedule.indicators.waiting_time == schedule.waits.sum() == schedule.indicators.flow_time - work


@given(sequenced_routed_shops())
def test_a_sequence_runs_as_the_plain_loop_has_it_and_so_does_its_plan(case):
    shop, order = case
    schedule, plain = pf.evaluate(shop, order), Routed(shop)
    assert operations(schedule) == plain.run_sequence(order)
    ends = {job: Fraction(int(end), shop.scale) for job, end in enumerate(schedule.finish_ticks[:, -1])}
    assert ends == plain.ends(order)
    for plan in schedule.orders, [list(order)] * shop.m:
        again = pf.evaluate(shop.replace(overtaking=True), plan)
        assert operations(again) == operations(schedule)
        assert (again.finish == schedule.finish).all()
        assert (again.setup_end - again.setup_start == schedule.setup_end - schedule.setup_start).all()


@given(planned_shops())
def test_a_plan_runs_as_the_plain_loop_has_it_and_comes_back_whole(case):
    shop, plan = case
    schedule, plain = pf.evaluate(shop, plan), Routed(shop)
    done = plain.run_plan(plan)
    assert (operations(schedule), schedule.orders) == (done, plan)
    firsts = [[done[job, i][1] for i in plain.machines if (job, i) in done][:1] for job in schedule.sequence]
    assert list(filter(None, firsts)) == sorted(filter(None, firsts))
    for form in schedule, json.loads(json.dumps(schedule.plan)), pickle.loads(pickle.dumps(schedule)):
        assert operations(pf.evaluate(shop, form)) == done
    for machine, lanes in enumerate(plan):
        for jobs in lanes:
            for before, job in zip([None, *jobs], jobs, strict=False):
                setup = schedule.setup_end[job, machine] - schedule.setup_start[job, machine]
                expected = 0 if before is None else plain.setup(machine, before, job)
                assert setup == pytest.approx(float(expected), abs=1e-5)


@given(routed_shops(max_jobs=5, max_machines=3), OBJECTIVE_KEYS, st.integers(0, 2))
def test_best_proves_the_least_of_all_sequences(shop, objective, pins):
    first = tuple(range(shop.n))[::-1][:pins]
    least = float(Routed(shop).optimum(objective, first))
    result = pf.solve(shop, "best", time_limit=20, objective=objective, first=first)
    assert (result.value, result.optimal) == (pytest.approx(least), True)
    assert pf.solve(shop, "fifo", objective=objective, first=first).lower_bound <= result.value


@given(routed_shops(max_jobs=3, max_machines=3, most_copies=2), OBJECTIVE_KEYS, st.integers(0, 2))
@settings(max_examples=40)
def test_with_overtaking_every_method_s_bound_holds_among_all_plans(shop, objective, pins):
    shop, first = shop.replace(overtaking=True), tuple(range(shop.n))[::-1][:pins]
    least = float(Routed(shop).best_of_plans(objective, first))
    for method in "best", "enumeration", "neh":
        seen = []
        result = pf.solve(
            shop, method, time_limit=0.2, objective=objective, first=first, progress=seen.append
        )
        bounds = [each.lower_bound for each in [*seen, result]]
        assert max(bounds) <= least + 1e-9 * abs(least) and result.schedule.keeps(first)
        assert result.value == pytest.approx(float(Routed(shop).value(result.plan, objective)))


@given(st.integers(2, 3), st.data())
@settings(max_examples=25)
def test_a_proof_among_sequences_stands_where_no_plan_can_beat_them(machines, data):
    row = st.lists(st.integers(0, 9), min_size=machines, max_size=machines)
    shop = pf.Instance(data.draw(st.lists(row, min_size=3, max_size=3)), due=[9, 14, 20], overtaking=True)
    objective = data.draw(OBJECTIVE_KEYS) if machines == 2 else "makespan"
    result = pf.solve(shop, "enumeration", objective=objective)
    assert (result.value, result.optimal) == (Routed(shop).best_of_plans(objective), True)


@pytest.mark.parametrize("method", [key for key in METHODS if key != "johnson"])
@pytest.mark.parametrize("shop", [PAINTED, UNLIKE.replace(stops=[("M4", 20, 25)])])
def test_every_method_is_timed_on_the_real_routes(shop, method):
    result = pf.solve(shop, method, objective="tardiness")
    assert result.value == Routed(shop).value(result.sequence, "tardiness")


def test_best_ends_no_worse_than_a_plan_that_it_starts_from():
    plan = pf.evaluate(CROSSING, [[1, 0], [1, 0], [0, 1], [0, 1]])
    assert pf.solve(CROSSING, "best", time_limit=0, start=plan).makespan == 12
    with pytest.raises(pf.InputError, match="pinned jobs: J2"):
        given_result(CROSSING, "best", plan.plan, first=["J2"])


def test_unlike_copies_set_the_copies_and_the_least_times():
    shop = pf.Instance(
        [[1, None], [2, 99], [3, ""]], copy_times={1: {"a": [9, None, None], "b": [7, 0, None]}}
    )
    assert (shop.copies, shop.times[:, 1].tolist()) == ((1, 2), [7, 0, 0])
    assert shop.copy_times == {"M2": {"a": (9, None, None), "b": (7, 0, None)}}
    assert shop.copy_names == [["M1"], ["M2 a", "M2 b"]]
    assert shop.replace(skip_zeros=True).copy_times["M2"]["b"] == (7, None, None)
    assert pf.Instance([[1, None], [float("nan"), 2]], skip_zeros=True).times.tolist() == [[1, 0], [0, 2]]


def test_unlike_copies_follow_their_jobs_and_machine_and_keep_their_proportions():
    moved = UNLIKE.rearranged(
        [4, 0, None], [3, 0], machines=["Press", "Cut"], times=[[1, 1], [14, 1], [3, 1]]
    )
    assert moved.copy_times == {"Press": {"old": (1, 18, 3), "new": (None, 14, 3)}}
    assert UNLIKE.replace(machines="WXYZ").copy_times == {"Z": UNLIKE.copy_times["M4"]}
    assert UNLIKE.rearranged(range(5), [0, 1]).rules == ()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"skip_zeros": True, "times": SKIPS, "buffers": 1}, "both limited buffers and skipped machines"),
        ({"overtaking": True, "no_wait": True}, "both a ban on waiting and overtaking"),
        ({"copy_times": UNLIKE.copy_times, "no_wait": True}, "both a ban on waiting and unlike copies"),
        ({"copy_times": {"Saw": {"a": [1] * 5}}}, '"Saw" is not a machine'),
        ({"copy_times": {0: {"a": [1] * 4}}}, "M1 a has 4 times for 5 jobs"),
        ({"copy_times": {0: {"a": [1, "x", 1, 1, 1]}}}, 'Job B, machine M1 a: "x" is not a number'),
        ({"copy_times": {0: {"a": [1, -1, 1, 1, 1]}}}, "Job B, machine M1 a: -1 is negative"),
        ({"copy_times": {0: {"a": [1] * 5, " a": [1] * 5}}}, "a name of its own"),
        ({"copy_times": {0: {}}}, "0 is not a number of copies"),
        ({"copy_times": {0: [1] * 5}}, "must be a dictionary"),
    ],
)
def test_a_shop_is_refused_by_place_and_cause(changes, words):
    with pytest.raises(pf.InputError, match=words):
        PAPER.replace(**changes)


ALL = list("ABCDE")


@pytest.mark.parametrize(
    ("last", "words"),
    [
        ([], "needs 4 entries"),
        ([list("ABCD")], "machine M4 is missing E"),
        ([[list("ACE"), list("BDA")]], "machine M4 repeats A"),
        ([[list("ABE"), list("CD")]], "job B on M4 old, which cannot do it"),
        ([[list("AE"), list("BD"), ["C"]]], "3 orders for machine M4"),
        ([[*ALL, "F"]], '"F" is not a job'),
    ],
)
def test_a_plan_is_refused_by_place_and_cause(last, words):
    with pytest.raises(pf.InputError, match=words):
        pf.evaluate(UNLIKE.replace(overtaking=True), [ALL, ALL, ALL, *last])


def test_a_plan_needs_overtaking():
    with pytest.raises(pf.InputError, match="does not allow overtaking"):
        pf.evaluate(PAPER, [ALL] * 4)
