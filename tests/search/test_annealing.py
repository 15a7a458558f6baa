"""Annealing for due dates: its timing is right, and it finds what brute force and plain rules find."""

from itertools import islice
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.search.effort import limited
from planifier.search.general.local import random_moves
from planifier.search.sums import annealing
from planifier.search.sums.chains import Chains
from planifier.shop.problem import Problem
from tests import plain
from tests.search.checks import after, finish, watched_problem
from tests.strategies import dated_shops

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
GOALS = ["tardiness", "weighted_tardiness", "late_jobs"]


def plant(n, m, seed=0, release_spread=0.0):
    return pf.generate(n, m, 0, 240, seed, "orders", dates=pf.Dates(0.4, 0.8, release_spread, 5))


@given(dated_shops(min_jobs=2, max_jobs=9), st.integers(0, 9))
def test_every_move_on_every_chain_is_timed_as_by_a_plain_loop(shop, seed):
    rng, model = np.random.default_rng(seed), shop.shop
    fixed, free = np.split(rng.permutation(shop.n), [seed % (shop.n - 1)])
    chains = Chains(model, 3, 5, fixed)
    release = None if model.release is None else model.release.tolist()
    for _ in range(2):  # nothing is left over from the call before
        orders = np.array([rng.permutation(free) for _ in range(3)]).T
        places = (random_moves(len(free), 5, rng) + np.arange(len(free))).T
        ends = chains.ends(orders, places).astype(float) * chains.unit
        for move, chain in np.ndindex(5, 3):
            rows = plain.finish_times(
                model.times.tolist(), [*fixed, *orders[places[:, move], chain]], release
            )[len(fixed) :]
            assert ends[:, move, chain].tolist() == pytest.approx([row[-1] for row in rows], rel=1e-5)


@given(dated_shops(min_jobs=2, max_jobs=9).filter(lambda shop: shop.ticks.any()), st.sampled_from(GOALS))
def test_it_reports_true_values_and_no_bound(shop, key):
    problem, run = watched_problem(shop, key)
    finish(islice(annealing.anneal(problem, run), 20))
    assert run.bound == 0


@pytest.mark.parametrize("key", GOALS)
@pytest.mark.parametrize("seed", range(3))
def test_one_cooling_finds_the_optimum_of_a_small_shop(key, seed):
    shop = plant(6, 3, seed, 0.2 * seed)
    problem, run = watched_problem(shop, key)
    finish(islice(annealing.anneal(problem, run), 180))
    assert run.value == plain.Exact(shop).optimum(key)


@given(st.integers(0, 99), st.sampled_from(GOALS), st.sampled_from([0, 0.3]), st.sampled_from([1, 0.37]))
@settings(max_examples=8)
def test_every_stage_on_a_thin_shop_reports_true_values(seed, key, release_spread, factor):
    shop = plant(30, 3, seed, release_spread)
    problem, run = watched_problem(shop.replace(times=(shop.times * factor).round(2)), key)
    with patch.object(annealing, "_STEPS_PER_JOB", 1):
        finish(limited(annealing._mostly_the_end(problem, run), 1e8))
    assert run.bound == 0


def test_on_one_machine_it_leaves_as_few_jobs_late_as_moores_rule():
    shop = plant(40, 1)
    problem, run = watched_problem(shop, "late_jobs")
    finish(islice(annealing.anneal(problem, run), 1200))
    assert run.value == pf.solve(shop, "moore", objective="late_jobs").value > 0


def test_best_uses_it_on_orders_and_so_beats_the_beam(monkeypatch):
    shop = plant(50, 5)
    annealed = pf.solve(shop, "best", 0, 600, objective="tardiness", stop=after(2000))
    monkeypatch.setattr(annealing, "applies", lambda problem: False)
    assert annealed.value < pf.solve(shop, "best", 0, 600, objective="tardiness", stop=after(1000)).value


def test_it_leaves_even_jobs_other_objectives_and_shop_rules_to_other_searches():
    def applies(shop, key="tardiness"):
        return annealing.applies(Problem(shop.shop, key))

    shop = plant(40, 10)
    assert all(applies(shop, key) for key in GOALS)
    assert not any(applies(shop, key) for key in ("makespan", "flow_time", "max_lateness"))
    assert not applies(shop.replace(buffers=0)) and not applies(plant(1000, 50))
    assert not applies(pf.generate(40, 20, dates=pf.Dates(0.4)))
