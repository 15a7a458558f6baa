"""Values, measures and bounds for every objective, against plain loops and brute force."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier import solver
from planifier.examples.built_in import worked_example
from planifier.shop import running
from planifier.shop.bounds import Bounds
from planifier.shop.model import Shop
from planifier.shop.objectives import OBJECTIVES
from planifier.shop.problem import Problem
from tests import plain
from tests.strategies import OBJECTIVE_KEYS, sequenced_dated_shops

DATED = worked_example().replace(due=[25, 40, 30, 45, 35], weights=[1, 3, 1, 2, 1])


@pytest.mark.parametrize(
    ("release", "values", "least"),
    [
        (None, [50, 198, 312, 42, 50, 20, 4], [50, 189, 306, 38, 47, 16, 3]),
        ([0, 0, 0, 10, 5], [60, 233, 367, 82, 110, 30, 4], [56, 189, 317, 38, 57, 16, 3]),
    ],
)
def test_the_worked_example_with_dates(release, values, least):
    shop = DATED.replace(release=release)
    assert [pf.evaluate(shop, "DABEC").value(key) for key in OBJECTIVES] == values
    for method in ("enumeration", "best"):
        results = [pf.solve(shop, method, time_limit=np.inf, objective=key) for key in OBJECTIVES]
        assert [(result.value, result.optimal) for result in results] == [(value, True) for value in least]


@given(sequenced_dated_shops())
def test_every_value_agrees_with_a_plain_loop(case):
    shop, order = case
    exact, schedule = plain.Exact(shop), pf.evaluate(shop, order)
    for key in OBJECTIVES:
        problem, expected = Problem(shop.shop, key), exact.value(order, key)
        assert schedule.value(key) == float(expected)
        assert Fraction(problem.value(np.array(order)), problem.scale) == expected
        assert problem.all_units(problem.values(np.array([order] * 2))).tolist() == [float(expected)] * 2


@given(sequenced_dated_shops())
def test_measures_agree_with_their_definitions(case):
    shop, order = case
    exact, schedule = plain.Exact(shop), pf.evaluate(shop, order)
    ends, work, flow = exact.ends(order), sum(exact.totals), exact.value(order, "flow_time")
    lateness = [np.nan if due is None else float(ends[job] - due) for job, due in enumerate(exact.due)]
    tardiness, makespan = np.fmax(lateness, 0), max(ends.values())
    np.testing.assert_array_equal(schedule.lateness, lateness)
    assert schedule.tardiness.tolist() == tardiness.tolist()
    assert sorted(schedule.late) == np.flatnonzero(tardiness).tolist()
    assert all(tardiness[a] >= tardiness[b] for a, b in pairwise(schedule.late))
    assert schedule.flow_times.tolist() == [float(ends[job] - exact.release[job]) for job in exact.jobs]
    assert schedule.machine_idle.tolist() == [
        float(makespan - sum(own)) for own in zip(*exact.times, strict=True)
    ]
    assert (schedule.indicators.flow_time, schedule.indicators.waiting_time) == (
        float(flow),
        float(flow - work),
    )
    assert schedule.waits.min() >= 0 and schedule.waits.sum() == pytest.approx(float(flow - work))
    measures = schedule.measures
    assert (measures.late_jobs, measures.max_tardiness) == (len(schedule.late), tardiness.max())
    assert measures.mean_tardiness == pytest.approx(tardiness.mean())
    assert measures.jobs_in_system == (float(flow / makespan) if makespan else 0)


def test_a_shop_without_due_dates_has_no_late_job_and_no_such_objective():
    schedule = pf.evaluate(worked_example(), range(5))
    assert (schedule.late, schedule.measures.tardiness) == ([], None)
    assert schedule.value("weighted_flow_time") == schedule.indicators.flow_time
    with pytest.raises(pf.InputError, match="tardiness needs due dates"):
        schedule.value("tardiness")


@given(sequenced_dated_shops(max_jobs=8, max_machines=7), st.booleans())
def test_the_fast_paths_equal_the_general_step(case, released):
    instance, order = case
    fast = instance.shop if released else replace(instance.shop, release=None)
    slow, order = replace(fast), np.array(order)
    vars(slow)["rules"] = frozenset({"one that no fast path knows"})
    assert fast.flows_freely and not slow.flows_freely
    orders = np.array([order, order[::-1]])
    for function, arguments in [
        (running.finish_times, [order]),
        (running.completions, [orders]),
        (running.insertion_ends, [order[1:], order[0]]),
    ]:
        assert function(fast, *arguments).tolist() == function(slow, *arguments).tolist()
    inserted = [Problem(shop).insertion_values(order[1:], order[0]).tolist() for shop in (fast, slow)]
    assert inserted[0] == inserted[1]


def test_a_release_is_a_rule_and_a_due_date_is_not():
    assert Shop.plain(DATED.ticks).rules == DATED.shop.rules == set()
    assert DATED.replace(release=[0, 0, 0, 1, 0]).shop.rules == {"release"}


@given(sequenced_dated_shops(max_jobs=5, max_machines=12), OBJECTIVE_KEYS)
def test_the_bound_behind_any_front_is_never_above_its_best_completion(case, key):
    shop, order = case
    problem, exact = Problem(shop.shop, key), plain.Exact(shop)
    bounds, front, value = Bounds(problem), running.start(shop.shop), problem.start()
    for placed, job in enumerate(np.array(order)[:, None]):
        bound = Fraction(int(bounds.behind(front, value, np.array([order[placed:]]))[0]), problem.scale)
        least = min(exact.value([*order[:placed], *rest], key) for rest in permutations(order[placed:]))
        assert bound <= least
        problem.charge(value, job, running.place(shop.shop, front, job)[-1])
    assert bound == least


@given(sequenced_dated_shops())
def test_the_critical_path_starts_at_a_release_and_has_no_slack(case):
    shop, order = case
    schedule = pf.evaluate(shop, order)
    path = schedule.critical_path()
    assert schedule.start[path[0]] == (shop.release[path[0][0]] if shop.release else 0)
    assert schedule.finish[path[-1]] == schedule.indicators.makespan
    assert all(schedule.finish[a] == schedule.start[b] for a, b in pairwise(path))
    assert all(schedule.slack[operation] == 0 for operation in path)


def test_the_largest_weighted_sum_is_exact():
    largest = 999_999.999999
    shop = pf.Instance(np.full((1000, 200), largest), due=[-1e9] * 1000, weights=[largest] * 1000)
    ticks = (10**12 - 1) * sum((10**12 - 1) * count + 10**15 for count in range(200, 1200))
    result = pf.solve(shop, "fifo", objective="weighted_tardiness")
    assert result.schedule.value_ticks("weighted_tardiness") == ticks
    assert result.value == result.lower_bound == ticks / 10**12


def test_a_difference_too_small_for_a_float_is_no_proof():
    shop = pf.Instance([[0.000002], [0.000001], [0]], due=[-1e9] * 3, weights=[0.000001, 0.000001, 1e6])
    worse, best = (
        solver.given(shop, "own", order, 0, "weighted_tardiness") for order in ([2, 0, 1], [2, 1, 0])
    )
    assert worse.value == best.value and best.optimal and not worse.optimal
