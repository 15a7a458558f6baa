"""Orders laid over a shop that is under way."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.carrying_on import under_way, unfinished, without_finished
from planifier.new_orders import with_orders
from planifier.what_if.changes import keep_sequence
from tests.by_the_minute import shops_with_hours


@settings(max_examples=60, deadline=None, derandomize=True)
@given(shops_with_hours(buffers=False), st.floats(0, 0.95))
def test_the_same_list_changes_nothing_and_longer_orders_move_no_started_work(shop, share):
    plan = pf.evaluate(shop, range(shop.n))
    rest = under_way(plan, int(4 * share * plan.indicators.makespan) / 4)
    if not unfinished(rest):
        return
    same, expected = with_orders(rest, shop), without_finished(rest)
    assert (same.new, same.changed, same.gone) == ([], {}, [])
    assert same.finished == [job for job in shop.jobs if job not in expected.jobs]
    assert keep_sequence(plan, same.instance).finish.tolist() == keep_sequence(plan, expected).finish.tolist()
    longer = with_orders(rest, shop.replace(times=2 * shop.times)).instance
    assert np.array_equal(longer.times, 2 * expected.times)
    assert (longer.done, longer.present) == (expected.done, expected.present)


SAWS = pf.Instance(
    [[2, 1], [3, 1]], "AB", ["Saw", "Oil"], copy_times={"Saw": {"new": [2, 3], "old": [4, 6]}}, unit="hours"
)


def test_unlike_copies_are_matched_by_name():
    rest = under_way(pf.evaluate(SAWS, range(2)), 0)
    saws = {"saw": {"Old": [90], "New": [None]}}
    orders = pf.Instance([[60, 90]], "C", ["oil", "saw"], copy_times=saws, unit="minutes")
    assert with_orders(rest, orders).instance.copy_times == {"Saw": {"new": (2, 3, None), "old": (4, 6, 1.5)}}
    with pytest.raises(pf.InputError, match="no such copies"):
        with_orders(rest, orders.replace(copy_times={"saw": {"big": [1], "small": [2]}}))


def test_a_change_adds_no_work_to_a_machine_that_the_job_has_passed():
    shop = pf.Instance([[0, 4, 2]], "A", skip_zeros=True)
    merged = with_orders(under_way(pf.evaluate(shop, [0]), 1), shop.replace(times=[[5, 9, 3]], release=[7]))
    assert merged.changed == {"A": ["times"]}
    assert pf.evaluate(merged.instance, [0]).finish[0, -1] == 3 + 3


def test_an_order_that_is_made_again_has_its_old_setups():
    shop = pf.Instance([[2], [3]], "AB", setups=[[0, 1], [7, 0]])
    merged = with_orders(under_way(pf.evaluate(shop, [0, 1]), 4), shop, again=["A"]).instance
    assert (merged.jobs, pf.evaluate(merged, [0, 1]).finish[1, 0]) == (("B", "A"), 2 + 7 + 2)
