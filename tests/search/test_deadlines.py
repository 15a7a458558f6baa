"""The searches for deadlines: their insertion is a plain loop's, and they find what brute force finds."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.methods.best import portfolio, start
from planifier.search.best_so_far import Run
from planifier.search.deadlines import late_jobs, lateness
from planifier.search.deadlines.inserter import DatedInserter
from planifier.shop.model import Shop
from planifier.shop.problem import Problem
from tests import plain
from tests.search.checks import finish, limited, watched_problem
from tests.strategies import dated_shops

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def plant(n, m, seed=0, release_spread=0.0):
    return pf.generate(n, m, 0, 240, seed, "orders", dates=pf.Dates(0.4, 0.8, release_spread))


def value_after_equal_effort(shop, objective):
    problem = Problem(shop.shop, objective)
    run = Run(problem=problem)
    start(problem, run)
    finish(limited(portfolio(problem, run), 400_000_000))
    return run.value


@given(
    st.integers(0, 999),
    st.integers(1, 5),
    st.integers(1, 8),
    st.booleans(),
    st.sampled_from([9, 3_000, 10**4, 10**9]),  # the second all but fills 16 bits
)
def test_an_insertion_takes_the_place_of_least_lateness(seed, m, length, released, most):
    rng, n = np.random.default_rng(seed), length + 2
    times, due = rng.integers(most, size=(n, m)), rng.integers(5 * most, size=n)
    release = rng.integers(5 * most, size=n) if released else None

    def latest(order):
        rows = plain.finish_times(times.tolist(), order, release.tolist() if released else None)
        return max(row[-1] - due[job] for row, job in zip(rows, order, strict=True))

    inserter = DatedInserter(replace(Shop.plain(times), release=release), due, 4, length)
    inserter._tie_breaks = lambda positions, rng: np.zeros((positions, 1))  # they may outweigh a tick
    for taken in (min(3, length), 1):  # nothing is left over from the call before
        orders = rng.permuted([range(n)] * 4, axis=1)[:, :length]
        found, values = finish(inserter.rebuild(orders[:, taken:], orders[:, :taken], rng))
        for order, value, jobs in zip(found.tolist(), values, orders.tolist(), strict=True):
            last = jobs[taken - 1]
            others = [job for job in order if job != last]
            assert sorted(order) == sorted(jobs)
            assert value == latest(order)
            assert value == min(latest([*others[:k], last, *others[k:]]) for k in range(length))


def test_of_two_places_that_tie_it_takes_the_one_that_leaves_more_slack():
    # Job 0 makes the lateness 0 wherever the others go. Job 2 is only just on time behind job 1.
    shop = pf.Instance([[50], [50], [50]]).shop
    inserter = DatedInserter(shop, np.array([50, 400, 150]), 4, 3)
    partial, jobs = np.array([[0, 1]] * 4), np.array([[2]] * 4)
    rng = np.random.default_rng(0)
    found = [finish(inserter.rebuild(partial, jobs, rng))[0][0].tolist() for _ in range(100)]
    assert found.count([0, 2, 1]) > 80


@given(dated_shops(min_jobs=2, max_jobs=9))
def test_it_reports_true_values_and_no_bound(shop):
    problem, run = watched_problem(shop, "late_jobs")
    finish(islice(late_jobs.meet_deadlines(problem, run), 60))
    assert run.bound == 0


@given(st.integers(0, 999), st.integers(1, 4), st.sampled_from([0, 0.4]))
@settings(max_examples=12)
def test_it_finds_the_optimum_of_a_small_shop(seed, m, release_spread):
    shop = plant(6, m, seed, release_spread)
    problem, run = watched_problem(shop, "late_jobs")
    finish(islice(late_jobs.meet_deadlines(problem, run), 100))
    assert run.value == plain.Exact(shop).optimum("late_jobs")


def test_it_ends_when_only_the_jobs_that_cannot_be_on_time_are_late():
    shop = pf.Instance([[5, 5], [3, 3], [1, 1], [2, 2], [9, 9]], due=[9, -4, 2, 5, None])
    problem, run = watched_problem(shop, "late_jobs")
    assert run.value == 4
    assert len(list(islice(late_jobs.meet_deadlines(problem, run), 50))) < 50
    assert run.value == 2


@pytest.mark.parametrize("seed", range(3))
def test_on_one_machine_it_leaves_as_few_jobs_late_as_moores_rule(seed):
    shop = plant(40, 1, seed)
    problem, run = watched_problem(shop, "late_jobs")
    finish(islice(late_jobs.meet_deadlines(problem, run), 600))
    assert run.value == pf.solve(shop, "moore", objective="late_jobs").value > 0


def test_best_uses_it_and_so_saves_more_jobs(monkeypatch):
    shop = pf.generate(150, 8, dates=pf.Dates(0.4, 0.6))
    found = value_after_equal_effort(shop, "late_jobs")
    monkeypatch.setattr(late_jobs, "applies", lambda problem: False)
    assert found < value_after_equal_effort(shop, "late_jobs")


def test_it_leaves_other_objectives_and_shop_rules_to_other_searches():
    shop = plant(40, 10, release_spread=0.3)
    assert late_jobs.applies(Problem(shop.shop, "late_jobs"))
    assert not late_jobs.applies(Problem(shop.shop, "tardiness"))
    assert not late_jobs.applies(Problem(shop.replace(buffers=0).shop, "late_jobs"))


LONGEST_PATHS = pytest.mark.parametrize("objective", ["max_lateness", "makespan"])


@LONGEST_PATHS
@given(shop=dated_shops(min_jobs=2, max_jobs=9))
def test_the_search_for_lateness_reports_true_values(objective, shop):
    problem, run = watched_problem(shop, objective)
    finish(islice(lateness.lower_lateness(problem, run), 30))
    assert run.bound == problem.goal.empty


@LONGEST_PATHS
@given(seed=st.integers(0, 999), m=st.sampled_from([1, 3, 9]), release_spread=st.sampled_from([0, 0.4]))
@settings(max_examples=12)
def test_it_finds_the_least_lateness_of_a_small_shop(objective, seed, m, release_spread):
    shop = plant(6, m, seed, release_spread)
    problem, run = watched_problem(shop, objective)
    finish(islice(lateness.lower_lateness(problem, run), 60))
    assert run.value == plain.Exact(shop).optimum(objective)


def test_a_path_counts_its_release_and_its_delivery():
    shop = pf.Instance([[2, 3], [4, 1]], release=[1, 9]).shop
    inserter = DatedInserter(shop, np.array([5, 20]), 4, 2)  # job 0 is delivered in 15, and job 1 at once
    assert inserter.paths(np.array([0, 1])).tolist() == [[21, 21], [14, 14]]


@LONGEST_PATHS
@pytest.mark.parametrize("spread", [0.01, 0.4])
def test_best_uses_it_and_so_ends_sooner(monkeypatch, objective, spread):
    shop = pf.generate(120, 15, dates=pf.Dates(0.4, spread, spread))
    assert lateness.dates_are_close(Problem(shop.shop, objective)) == (spread < 0.1)
    found = value_after_equal_effort(shop, objective)
    monkeypatch.setattr(lateness, "applies", lambda problem: False)
    assert found < value_after_equal_effort(shop, objective)


@pytest.mark.parametrize("shift", [10**5, -(10**5)])
def test_due_dates_far_from_the_schedule_only_shift_the_least_lateness(shift):
    near = pf.generate(6, 3, dates=pf.Dates(0.4, 0.8))  # its paths fit 16 bits, and the shifted dates do not
    problem, run = watched_problem(near.replace(due=np.add(near.due, shift)), "max_lateness")
    finish(islice(lateness.lower_lateness(problem, run), 60))
    assert run.value == plain.Exact(near).optimum("max_lateness") - shift
