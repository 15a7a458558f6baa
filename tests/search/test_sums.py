"""The beam for sums: it finds good sequences, and runs only on the problems that it solves."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from benchmarks import fitting
from planifier.search.sums import passes
from planifier.search.sums.beam import beam
from planifier.search.sums.guide import Guide
from planifier.search.sums.model import Model
from planifier.shop.objectives import OBJECTIVES
from planifier.shop.problem import Problem
from tests import plain
from tests.search.checks import finish, watched_problem
from tests.strategies import dated_shops

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
SUMS = [key for key, goal in OBJECTIVES.items() if goal.combine is np.add]


def one_beam(problem, width, reference):
    rng = np.random.default_rng(0)
    return finish(beam(Guide(Model(problem), np.array(reference), rng), width, rng))


@given(dated_shops(min_jobs=2, max_jobs=9), st.sampled_from(SUMS))
def test_beams_report_true_values_and_no_bound(shop, key):
    problem, run = watched_problem(shop, key)
    finish(islice(passes.beams(problem, run), 4 * shop.n + 4))
    assert run.bound == 0


@pytest.mark.parametrize("key", SUMS)
@pytest.mark.parametrize("seed", range(3))
def test_a_beam_wide_enough_for_every_order_finds_the_optimum(key, seed):
    shop = pf.generate(6, 4, seed=seed, dates=pf.Dates(0.4, release_spread=0.3 * seed, max_weight=5))
    problem = Problem(shop.shop, key)
    assert problem.values(one_beam(problem, 720, range(6))).min() == plain.Exact(shop).optimum(key)


@pytest.mark.parametrize("key", SUMS)
def test_the_guide_leads_a_narrow_beam_below_neh(key):
    shop = pf.generate(90, 10, seed=1, dates=pf.Dates(0.5, max_weight=5))
    neh, problem = pf.solve(shop, "neh", objective=key), Problem(shop.shop, key)
    assert problem.values(one_beam(problem, 32, neh.sequence)).min() < 0.98 * neh.value


def test_a_first_beam_that_is_cut_short_has_already_helped():
    problem, run = watched_problem(pf.generate(300, 5), "flow_time")
    first = run.value
    finish(islice(passes.beams(problem, run), 300))  # two pauses a level
    assert run.value < first


def test_it_runs_only_on_sums_in_a_shop_that_flows_freely():
    shop = pf.generate(5, 3, dates=pf.Dates(0.4, release_spread=0.5)).shop
    assert [key for key in OBJECTIVES if passes.applies(Problem(shop, key))] == SUMS
    ruled = replace(shop)
    vars(ruled)["rules"] = frozenset({"one that no fast path knows"})
    assert not passes.applies(Problem(ruled, "flow_time"))


@pytest.mark.parametrize("name", fitting.GUIDES)
def test_a_round_of_fitting_moves_the_constants(name, monkeypatch):
    for constant in ("_SHOPS", "_WIDTH", "_NARROW"):
        monkeypatch.setattr(fitting, constant, 1)
    monkeypatch.setattr(fitting, "_PAIRS", 3)  # one pair alone may tie
    (fitted,), start = fitting.fit(name, 1, 0.2, 0), fitting.GUIDES[name][0]
    assert type(fitted) is type(start) and fitted != start
