"""The beam for dates on long shops under rules: its prices, its values, and what it gains."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.methods.best import portfolio
from planifier.search.best_so_far import Run
from planifier.search.ruled.dated import fluid, passes
from planifier.search.ruled.dated.beam import beam
from planifier.search.ruled.dated.clock import Clock
from planifier.search.ruled.guide import Guide, fitted
from planifier.shop.objectives import OBJECTIVES
from planifier.shop.pins import behind
from planifier.shop.problem import Problem
from tests.ruled import Ruled, ruled_shops
from tests.search.checks import finish, limited
from tests.search.test_annealing import plant
from tests.search.test_long_shops import started

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
GOALS = [key for key in OBJECTIVES if key != "makespan"]


def with_families(shop):
    setups = np.random.default_rng(0).integers(30, 200, (12, 12)) * (1 - np.eye(12))
    return shop.replace(families=[job % 12 for job in range(shop.n)], setups=setups)


def one_beam(problem, clock, width):
    guide = Guide(problem.shop, fitted(problem.shop))
    return finish(beam(problem, guide, clock, width, np.random.default_rng(0)))


@pytest.mark.parametrize("seed", range(3))
def test_for_flow_time_a_moment_is_worth_the_weight_that_smiths_rule_leaves_behind_it(seed):
    rng = np.random.default_rng(seed)
    sizes, weights = rng.uniform(0.5, 1.5, (2, 300)).astype(np.float32)
    length = float(sizes.sum()) / 24
    middles = ((np.arange(24) + 0.5) * length).astype(np.float32)
    prices = finish(fluid.prices(middles[:, None] * weights, sizes, length, 0.4))
    smith = np.argsort(sizes / weights)
    left = np.array([weights[smith][sizes[smith].cumsum() > moment].sum() for moment in middles])
    assert prices - prices[-1] == pytest.approx(left - left[-1], abs=0.05 * float(weights.sum()))


def test_time_that_no_job_competes_for_has_the_least_price():
    costs = np.ones((24, 48), dtype=np.float32)
    costs[np.arange(48) // 2, np.arange(48)] = 0  # each stretch is the only good one for two jobs
    assert finish(fluid.prices(costs, np.ones(48, np.float32), 2.5, 0.4)) == pytest.approx(0.4)


@settings(max_examples=60)
@given(ruled_shops(min_jobs=3, max_jobs=5), st.sampled_from(GOALS), st.integers(0, 1))
def test_a_beam_reports_the_true_value_under_any_rules(shop, key, pins):
    others, rest = behind(shop.shop, np.arange(pins))
    if others.times.any():
        problem, clock = Problem(others, key), Clock(others)
        for width in 1, 5:
            order, value = one_beam(problem, clock, width)
            assert sorted(order) == list(range(others.n))
            assert value == Ruled(shop).value([*range(pins), *rest[order]], key) * problem.scale


@pytest.mark.parametrize("key", GOALS)
@pytest.mark.parametrize("pins", [0, 1])
def test_releases_far_beyond_the_work_overflow_nothing(key, pins):
    dates = {"release": [10**9, 0, 10**9, 10**9], "due": [0, None, 10**9, 5]}
    shop = pf.Instance([[1, 2], [0.000001, 1], [3, 0], [2, 2]], copies=[2, 1], **dates)
    problem = Problem(behind(shop.shop, np.arange(pins))[0], key)
    run = Run(problem=problem)
    run.offer(np.arange(4 - pins), problem.value(np.arange(4 - pins)))
    for one_pass, _ in zip(passes.one_by_one(problem, run), range(8), strict=False):
        finish(one_pass)
    assert run.value == problem.value(run.order)


def test_the_clock_learns_the_time_that_setups_add():
    families, setups = range(200), np.full((200, 200), 5)
    shop = pf.Instance([[10]] * 200, due=range(200), families=families, setups=setups).shop
    clock = Clock(shop)
    for _ in range(3):
        one_beam(Problem(shop, "tardiness"), clock, 1)
    assert clock.span * clock.unit == pytest.approx(200 * 15, rel=0.01)


def test_a_machine_that_runs_ahead_of_the_busiest_does_not_hold_the_clock_back():
    shop = pf.Instance([[9, 10]] * 1000, due=range(1000)).shop
    clock = Clock(shop)
    one_beam(Problem(shop, "tardiness"), clock, 1)
    one_beam(Problem(shop, "tardiness"), clock, 1)
    assert clock.span * clock.unit == pytest.approx(1000 * 10, rel=0.005)


@pytest.mark.parametrize("key", ["weighted_tardiness", "max_lateness", "late_jobs"])
@pytest.mark.parametrize("rules", [with_families, lambda shop: shop.replace(buffers=0)])
def test_on_a_long_shop_best_is_far_below_its_other_searches_for_the_same_effort(rules, key, monkeypatch):
    shop = rules(plant(400, 8))

    def reached():
        problem, run = started(shop, key)
        finish(limited(portfolio(problem, run), 400_000_000))
        return run.value

    with_the_beam = reached()
    monkeypatch.setattr(passes, "applies", lambda problem: False)
    assert with_the_beam < 0.85 * reached()


@pytest.mark.parametrize(
    ("n", "rules", "keys"),
    [
        (99, {"no_wait": True}, []),
        (100, {}, []),
        (100, {"no_wait": True}, GOALS),
        (1000, {"buffers": [None, 0, *[None] * 7]}, GOALS),
        (500, {"copies": 2}, [key for key in GOALS if key != "max_lateness"]),
        (501, {"copies": 2}, ["late_jobs"]),
        (501, {"setups": np.full((501, 501), 2)}, ["late_jobs"]),
        (501, {"setups": np.full((501, 501), 20)}, GOALS),
    ],
)
def test_where_it_runs(n, rules, keys):
    shop = plant(n, 10).replace(**rules).shop
    assert [key for key in OBJECTIVES if passes.applies(Problem(shop, key))] == keys
