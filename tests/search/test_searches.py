"""`best` and `enumeration` as a caller sees them."""

import math
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.examples.built_in import TAILLARD_GROUPS, best_known
from planifier.examples.generators import GENERATORS
from tests import plain
from tests.search.checks import after
from tests.strategies import shops

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
SEARCHES = ["best", "enumeration"]


def solve(shop, method="best", **options):
    return pf.solve(shop, method, time_limit=math.inf, **options)


@given(shops(), st.integers(0, 5))
def test_best_ends_with_a_true_proof(shop, seed):
    optimum, reports = shop.units(plain.optimum(shop.ticks.tolist())), []
    result = solve(shop, seed=seed, progress=reports.append)
    assert (result.makespan, result.optimal, result.ended) == (optimum, True, "finished")
    assert all(report.lower_bound <= optimum <= report.makespan for report in reports)


@given(shops(min_jobs=4, min_machines=3), st.integers(0, 80), st.sampled_from(SEARCHES))
def test_a_stopped_search_makes_no_false_claim(shop, polls, method):
    optimum = shop.units(plain.optimum(shop.ticks.tolist()))
    result = solve(shop, method, stop=after(polls))
    assert result.lower_bound <= optimum <= result.makespan


@pytest.mark.parametrize("method", SEARCHES)
@pytest.mark.parametrize("name", [*TAILLARD_GROUPS[20, 5], "ta014", "ta031", "ta061"])
def test_proofs_agree_with_taillards_optima(name, method):
    shop = pf.taillard(name)
    result = solve(shop, method)
    assert result.optimal and result.makespan == best_known(shop).makespan


@pytest.mark.parametrize("size", TAILLARD_GROUPS)
def test_no_bound_is_above_a_known_makespan(size):
    shop = pf.taillard(TAILLARD_GROUPS[size][1])
    assert solve(shop, "enumeration", stop=after(800)).lower_bound <= best_known(shop).makespan


@pytest.mark.parametrize("generator", GENERATORS)
def test_reports_start_at_neh_and_only_get_better(generator):
    shop, reports = pf.generate(30, 12, generator=generator), []
    result = solve(shop, stop=after(1_500), progress=reports.append)
    assert reports[0].makespan <= pf.solve(shop, "neh").makespan
    assert (reports[-1].sequence, reports[-1].lower_bound) == (result.sequence, result.lower_bound)
    for one, next_one in pairwise(reports):
        assert next_one.makespan <= one.makespan and next_one.lower_bound >= one.lower_bound
        assert next_one.makespan == plain.makespan(shop.ticks.tolist(), next_one.sequence)


def test_a_proven_sequence_depends_on_neither_the_limit_nor_other_threads():
    shop = pf.generate(16, 10, seed=1)
    alone = solve(shop, seed=3)
    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(lambda limit: pf.solve(shop, "best", 3, limit), [100, 1_000, math.inf]))
    assert alone.optimal and {result.sequence for result in results} == {alone.sequence}


@pytest.mark.parametrize("method", SEARCHES)
@pytest.mark.parametrize("size", [(10, 200), (11, 200), (1_000, 200)])
def test_with_no_time_there_is_still_a_sequence(size, method):
    result = pf.solve(pf.generate(*size), method, time_limit=0)
    assert sorted(result.sequence) == list(range(size[0]))
    assert (result.ended, result.optimal) == ("time_limit", False)


def test_stop_ends_a_search_that_has_no_limit():
    assert solve(pf.generate(50, 20), stop=after(200)).ended == "stopped"


@pytest.mark.parametrize("machines", [1, 2])
def test_one_or_two_machines_are_proven_at_any_size(machines):
    shop = pf.generate(1_000, machines, generator="job_correlated")
    result = solve(shop)
    assert result.optimal and result.makespan == pf.solve(shop, "johnson").makespan


def test_the_largest_times_do_not_overflow():
    shop, reports = pf.Instance(np.random.default_rng(0).integers(0, 10**12, (60, 20)) / 10**6), []
    result = solve(shop, stop=after(2_000), progress=reports.append)
    assert result.lower_bound < result.makespan < pf.solve(shop, "neh").makespan
    for report in reports:
        assert report.makespan == shop.units(plain.makespan(shop.ticks.tolist(), report.sequence))
