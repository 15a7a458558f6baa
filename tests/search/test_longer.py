"""A search that goes on from an earlier result."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.outlook import more_time
from tests import plain
from tests.search.checks import after
from tests.strategies import OBJECTIVE_KEYS, dated_shops


@pytest.fixture(scope="module")
def earlier():
    return pf.solve(pf.generate(20, 20), "best", time_limit=math.inf, stop=after(400))


def test_it_keeps_the_sequence_and_the_bound(earlier):
    shop = earlier.schedule.instance
    afresh, again = (pf.solve(shop, "best", start=start, stop=after(0)) for start in (None, earlier))
    assert afresh.lower_bound < again.lower_bound == earlier.lower_bound
    assert afresh.value > again.value == earlier.value


def test_a_bound_of_another_problem_is_not_kept(earlier):
    shop = earlier.schedule.instance
    pinned = replace(earlier, first=earlier.sequence[:1])
    for instance, start in (shop.replace(times=shop.times / 2), earlier), (shop, pinned):
        result = pf.solve(instance, "best", start=start, stop=after(0))
        assert result.lower_bound == pf.solve(instance, "fifo").lower_bound
        assert result.value <= pf.evaluate(instance, start).value()


@given(dated_shops(min_jobs=3, max_jobs=5), OBJECTIVE_KEYS, st.integers(0, 6))
def test_a_kept_bound_stays_true(shop, key, polls):
    first = pf.solve(shop, "best", time_limit=math.inf, objective=key, stop=after(polls))
    second = pf.solve(shop, "best", time_limit=math.inf, objective=key, start=first)
    exact = plain.Exact(shop)
    assert second.optimal and exact.value(second.sequence, key) == exact.optimum(key)


def test_more_time_is_likely_to_help_a_search_that_was_still_gaining(earlier):
    assert 0 < earlier.found_after < earlier.seconds
    assert more_time(replace(earlier, seconds=2, found_after=1.5)) == "likely"
    assert more_time(replace(earlier, seconds=2, found_after=0.1)) == "unlikely"
    assert more_time(pf.solve(earlier.schedule.instance, "neh")) == "likely"
    assert more_time(pf.solve(pf.generate(5, 3), "enumeration")) == "proven"
