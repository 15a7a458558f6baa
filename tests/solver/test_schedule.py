from dataclasses import astuple
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given

import planifier as pf
from planifier.examples.built_in import worked_example
from planifier.shop.bounds import taillard_bound
from planifier.shop.free_flow import completions, insertion_makespans
from tests import plain
from tests.strategies import sequenced_shops, shops


@given(sequenced_shops(max_machines=7))
def test_finish_times_agree_with_a_plain_loop(case):
    shop, order = case
    expected = plain.finish_times(shop.ticks.tolist(), order)
    assert pf.evaluate(shop, order).finish_ticks[order].tolist() == expected
    assert completions(shop.ticks, np.array([order, order]))[1].tolist() == [row[-1] for row in expected]


@given(sequenced_shops())
def test_insertion_makespans_agree_with_a_plain_loop(case):
    shop, (job, *rest) = case
    orders = [[*rest[:k], job, *rest[k:]] for k in range(shop.n)]
    expected = [plain.makespan(shop.ticks.tolist(), order) for order in orders]
    assert insertion_makespans(shop.ticks[rest], shop.ticks[job]).tolist() == expected


def test_indicators_and_efficacy_of_the_worked_example():
    best = pf.evaluate(worked_example(), [3, 0, 1, 4, 2]).indicators
    fifo = pf.evaluate(worked_example(), range(5)).indicators
    assert astuple(best) == (50, 198, 39.6, 64, 36, 70, 14)
    assert pf.efficacy(best, fifo)["makespan"] == 118
    assert pf.efficacy(best, fifo)["utilization"] == pytest.approx(118)


def test_efficacy_with_zeros():
    shop = pf.Instance([[0], [5]])
    no_wait, wait = (pf.evaluate(shop, order).indicators for order in ([0, 1], [1, 0]))
    assert pf.efficacy(no_wait, wait)["waiting_time"] is None
    assert pf.efficacy(wait, no_wait)["waiting_time"] == 0
    assert pf.efficacy(no_wait, wait)["idle"] == 100


def test_the_largest_shop_does_not_overflow():
    indicators = pf.evaluate(pf.Instance(np.full((1000, 200), 999_999.999999)), range(1000)).indicators
    assert indicators.makespan == pytest.approx(1199e6)
    assert indicators.flow_time == pytest.approx(sum(range(200, 1200)) * 1e6)


@given(sequenced_shops())
def test_waits_add_up_to_the_waiting_time(case):
    schedule = pf.evaluate(*case)
    assert schedule.waits.sum() == pytest.approx(schedule.indicators.waiting_time)


@given(sequenced_shops())
def test_the_critical_path_runs_without_a_gap_from_zero_to_the_makespan(case):
    schedule = pf.evaluate(*case)
    path = schedule.critical_path()
    assert (schedule.start[path[0]], schedule.finish[path[-1]]) == (0, schedule.indicators.makespan)
    assert all(schedule.finish[a] == schedule.start[b] for a, b in pairwise(path))
    assert all(schedule.slack[operation] == 0 for operation in path)


@given(sequenced_shops())
def test_slack_is_exactly_what_an_operation_can_grow_by(case):
    shop, order = case
    schedule = pf.evaluate(shop, order)
    makespan = schedule.finish_ticks.max()
    for (job, machine), slack in np.ndenumerate(schedule.slack):
        times = shop.ticks.tolist()
        times[job][machine] += round(slack * shop.scale)
        assert plain.makespan(times, order) == makespan
        times[job][machine] += 1
        assert plain.makespan(times, order) == makespan + 1


@given(shops())
def test_the_lower_bound_never_passes_the_optimum(shop):
    assert taillard_bound(shop.ticks) <= plain.optimum(shop.ticks.tolist())


def test_the_lower_bound_of_ta001_is_taillards():
    assert taillard_bound(pf.taillard("ta001").ticks) == 1232


@pytest.mark.parametrize(
    ("sequence", "words"),
    [
        ([0, 1, 2, 3], "missing E"),
        ([0, 1, 2, 3, 4, 0], "repeats A"),
        ([0, 1, 1, 3, 4], "repeats B and is missing C"),
        ([0, 1, 2, 3, 5], "Position 5"),
        ([-1, 0, 1, 2, 3], "Position 1"),
        ([0, 1.5, 2, 3, 4], "Position 2"),
        (None, "not a job index"),
    ],
)
def test_a_sequence_must_be_a_permutation(sequence, words):
    with pytest.raises(pf.InputError, match=words):
        pf.evaluate(worked_example(), sequence)
