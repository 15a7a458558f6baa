"""The searches for any objective: what they report is true, and each proof agrees with brute force."""

import math
from itertools import islice, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.search.general import exact as exact_module
from planifier.search.general.exact import exact
from planifier.search.general.local import improve, random_moves
from planifier.shop.all_orders import all_orders
from planifier.shop.objectives import OBJECTIVES
from planifier.shop.problem import Problem
from tests import plain
from tests.search.checks import after, finish, watched_problem
from tests.strategies import OBJECTIVE_KEYS, dated_shops

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
EVERYTHING = pf.Dates(0.4, release_spread=0.3, max_weight=5)


@given(dated_shops(min_jobs=2), OBJECTIVE_KEYS, st.sampled_from([1, 7, 1000]))
def test_the_exact_search_proves_the_optimum_from_a_poor_start_in_blocks_of_any_size(shop, key, block):
    optimum = plain.Exact(shop).optimum(key)
    problem, run = watched_problem(shop, key, optimum)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(exact_module, "_MOST_CHILDREN", block)
        finish(exact(problem, run))
    assert run.bound == run.value == optimum * problem.scale


@pytest.mark.parametrize("key", OBJECTIVES)
@pytest.mark.parametrize(("machines", "high"), [(1, 99), (3, 4), (6, 99), (15, 1_000_000)])
def test_larger_trees_agree_with_the_listing(machines, high, key):
    shop = pf.generate(8, machines, low=0, high=high, seed=machines, dates=EVERYTHING)
    optimum = min(block.values[0].min() for block in all_orders(Problem(shop.shop, key)))
    problem, run = watched_problem(shop, key, optimum)
    finish(exact(problem, run))
    assert run.bound == run.value == optimum


@given(st.integers(2, 30), st.integers(0, 99))
def test_a_move_rearranges_the_jobs(n, seed):
    sources = np.arange(n) + random_moves(n, 50, np.random.default_rng(seed))
    assert (np.sort(sources) == np.arange(n)).all() and (sources != np.arange(n)).any(axis=1).all()


@given(dated_shops(min_jobs=2, max_jobs=12), OBJECTIVE_KEYS)
def test_local_search_reports_true_values_and_no_bound(shop, key):
    problem, run = watched_problem(shop, key)
    finish(islice(improve(problem, run), 12))
    assert run.bound == OBJECTIVES[key].empty


@pytest.mark.parametrize("key", OBJECTIVES)
@pytest.mark.parametrize("dates", [pf.Dates(0.4, max_weight=5), EVERYTHING])
def test_best_gets_below_neh_and_its_reports_only_get_better(key, dates):
    shop, reports = pf.generate(30, 10, dates=dates), []
    result = pf.solve(
        shop, "best", time_limit=math.inf, objective=key, stop=after(250), progress=reports.append
    )
    assert result.value < pf.solve(shop, "neh", objective=key).value
    assert (reports[-1].sequence, reports[-1].lower_bound) == (result.sequence, result.lower_bound)
    for one, next_one in pairwise(reports):
        assert next_one.value <= one.value and next_one.lower_bound >= one.lower_bound
        schedule = pf.evaluate(shop, next_one.sequence)
        assert (next_one.value, next_one.makespan) == (schedule.value(key), schedule.indicators.makespan)


@given(
    dated_shops(min_jobs=4, max_jobs=5),
    OBJECTIVE_KEYS,
    st.integers(0, 8),
    st.sampled_from(["best", "enumeration"]),
)
def test_a_stopped_search_makes_no_false_claim(shop, key, polls, method):
    result = pf.solve(shop, method, time_limit=math.inf, objective=key, stop=after(polls))
    assert result.lower_bound <= float(plain.Exact(shop).optimum(key)) <= result.value


@pytest.mark.parametrize("key", OBJECTIVES)
def test_beyond_listing_a_small_shop_is_proven_whatever_the_limit(key):
    shop = pf.generate(12, 4, dates=EVERYTHING)
    results = [pf.solve(shop, "enumeration", time_limit=limit, objective=key) for limit in (1_000, math.inf)]
    assert results[0].optimal and results[0].sequence == results[1].sequence


def test_a_plan_with_no_late_job_ends_the_search():
    shop = pf.generate(100, 5, dates=pf.Dates(0.25))
    assert pf.solve(shop, "edd", objective="tardiness").value > 0
    result = pf.solve(shop, "best", time_limit=math.inf, objective="tardiness")
    assert (result.value, result.optimal, result.ended) == (0, True, "finished")


@pytest.mark.parametrize("key", ["weighted_tardiness", "late_jobs"])
@pytest.mark.parametrize("size", [(10, 200), (1_000, 200)])
def test_with_no_time_there_is_still_a_sequence(size, key):
    result = pf.solve(pf.generate(*size, dates=EVERYTHING), "enumeration", time_limit=0, objective=key)
    assert sorted(result.sequence) == list(range(size[0])) and result.ended == "time_limit"
