"""Annealing the overrun of due dates: it reports true lateness, and meets the dates that can be met."""

from dataclasses import replace
from itertools import islice, permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.search.best_so_far import Run
from planifier.search.deadlines import late_jobs, lateness, overrun, sharing
from planifier.search.sums.shared_walk import SharedWalk
from tests import plain
from tests.search.checks import finish, limited, watched_problem
from tests.search.test_deadlines import plant, value_after_equal_effort
from tests.strategies import dated_shops

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def latenesses(shop, order):
    release = None if shop.release is None else shop.release.tolist()
    rows = plain.finish_times(shop.times.tolist(), list(order), release)
    return [row[-1] - int(shop.due[job]) for row, job in zip(rows, order, strict=True)]


def watched_run(shop, jobs, kept):
    def check(run):
        assert sorted(run.order) == sorted(jobs)
        assert run.value == max(latenesses(shop, run.order[:kept]))

    run = Run(on_change=check)
    run.offer(np.array(jobs), max(latenesses(shop, jobs[:kept])))
    return run


@given(dated_shops(min_jobs=2, max_jobs=9), st.data())
def test_the_jobs_that_are_given_up_cost_nothing(instance, data):
    shop, order = instance.shop, np.array(data.draw(st.permutations(range(instance.n))))
    kept = data.draw(st.integers(1, shop.n))
    problem = overrun.Overrun(shop, kept=kept)
    total = sum(max(late, 0) for late in latenesses(shop, order[:kept]))
    assert problem.value(order) == problem.values(order[None])[0] == total


def test_a_chain_moves_the_job_that_cannot_be_saved_behind_those_it_keeps():
    shop = pf.Instance([[30], [1], [1], [1]], due=[30, 30, 30, 30]).shop
    problem, run = overrun.Overrun(shop, kept=3), Run()
    run.offer(np.arange(4), 3)
    walk = SharedWalk(problem, run, kept=3)
    for _ in range(5):
        walk.step(0.01)
    assert run.value == 0 and run.order[-1] == 0


@given(st.integers(0, 999), st.integers(1, 4), st.integers(3, 6), st.sampled_from([0, 0.4]))
@settings(max_examples=12)
def test_it_meets_the_tightest_dates_that_brute_force_meets(seed, m, kept, release_spread):
    shop, jobs = plant(7, m, seed, release_spread).shop, [6, 5, 4, 2, 1, 0]
    least = min(max(latenesses(shop, order)) for order in permutations(jobs, kept))
    shop = replace(shop, due=shop.due + least)
    run = watched_run(shop, jobs, kept)
    finish(islice(overrun.meet_dates(shop, run, kept), 200))
    assert run.value == 0


@pytest.mark.parametrize("objective", ["late_jobs", "max_lateness", "makespan"])
@given(shop=dated_shops(min_jobs=2, max_jobs=9))
@settings(max_examples=30)
def test_beside_greedy_it_reports_true_values_and_no_bound(objective, shop):
    problem, run = watched_problem(shop, objective)
    search = late_jobs.meet_deadlines if objective == "late_jobs" else lateness.lower_lateness
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sharing, "_HEAD_START", 0)
        patch.setattr(overrun, "_STEPS", 5)
        finish(limited(search(problem, run), 30_000_000))
    assert run.bound == problem.goal.empty


def test_best_anneals_beside_greedy_and_so_lowers_the_lateness_of_orders(monkeypatch):
    shops = [plant(100, 20, seed) for seed in range(3)]
    found = [value_after_equal_effort(shop, "max_lateness") for shop in shops]
    monkeypatch.setattr(lateness, "together", lambda greedy, *others: greedy)
    assert sum(found) < sum(value_after_equal_effort(shop, "max_lateness") for shop in shops)
