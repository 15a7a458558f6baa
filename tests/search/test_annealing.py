"""Annealing for due dates: its timing is right, and it finds what brute force and plain rules find."""

import math
from itertools import islice
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.search.sums import annealing, leniency, moves, screening
from planifier.search.sums.chains import Chains
from planifier.search.sums.heat import hottest
from planifier.search.sums.model import scaled_dates_and_weights
from planifier.search.sums.pricing import Pricing
from planifier.search.sums.shared_walk import SharedWalk
from planifier.search.team.pace import Pace
from planifier.shop.problem import Problem
from tests import plain
from tests.search.checks import after, finish, limited, watched_problem
from tests.strategies import dated_shops

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
GOALS = ["tardiness", "weighted_tardiness", "late_jobs"]


def plant(n, m, seed=0, release_spread=0.0):
    return pf.generate(n, m, 0, 240, seed, "orders", dates=pf.Dates(0.4, 0.8, release_spread, 5))


def places_of(n, tried):
    return (moves.shifts(n, tried) + np.arange(n)).T


@given(st.integers(2, 60), st.integers(2, 40), st.integers(0, 2), st.sampled_from([0, 1]), st.integers(0, 99))
@settings(max_examples=25)
def test_moves_are_shifts_and_swaps_that_begin_where_they_say(n, count, variant, haste, seed):
    low, high, way = next(moves.steps(n, count, 3, haste, np.random.default_rng(seed)))
    tried = moves.Moves(low[variant], high[variant], way)
    shifts, apart = moves.shifts(n, tried), moves.apart(tried)
    assert not shifts[0].any() and not apart[0].any()
    spans = [range(n)]
    for shift, first in zip(shifts[1:], moves.firsts(n, count)[1:], strict=True):
        low, high = np.flatnonzero(shift)[[0, -1]]
        head, *middle, tail = span = range(low, high + 1)
        kinds = [tail, *middle, head], [*middle, tail, head], [tail, head, *middle]
        assert low >= first and (shift + np.arange(n))[span].tolist() in kinds
        spans.append(span)
    assert apart.tolist() == [[set(a).isdisjoint(b) for b in spans] for a in spans]


@given(dated_shops(min_jobs=2, max_jobs=9), st.integers(1, 16), st.integers(0, 9))
def test_every_move_on_every_chain_is_timed_as_by_a_plain_loop(shop, stretch, seed):
    rng, model = np.random.default_rng(seed), shop.shop
    with patch("planifier.search.sums.chains._STRETCH", stretch):
        chains = Chains(model, 3, moves.firsts(shop.n, 5))
    release = None if model.release is None else model.release.tolist()
    for drawn in islice(moves.steps(shop.n, 5, 1, 0, rng), 2):  # nothing is left over from the call before
        orders = np.array([rng.permutation(shop.n) for _ in range(3)]).T
        places = places_of(shop.n, drawn.unvaried())
        ends = chains.ends(orders, places).astype(float) * chains.unit
        for move, chain in np.ndindex(5, 3):
            rows = plain.finish_times(model.times.tolist(), orders[places[:, move], chain], release)
            assert ends[:, move, chain].tolist() == pytest.approx([row[-1] for row in rows], rel=1e-5)


def gains_on_one_chain(shop, key, heat, slack):
    """By `Pricing`, in ticks; and the sequence that each move leaves."""
    problem, firsts = Problem(shop.shop, key), moves.firsts(shop.n, 40)
    chains, order = Chains(shop.shop, 1, firsts), np.arange(shop.n)[:, None]
    places = places_of(shop.n, next(moves.steps(shop.n, 40, 1, 0, np.random.default_rng(0))).unvaried())
    due, weights = scaled_dates_and_weights(problem, chains.unit)
    with patch("planifier.search.sums.pricing._PART", 3):
        pricing = Pricing(problem, chains.kind, hottest(problem) / chains.unit, firsts, 1, slack)
    gains = pricing.gains(chains.ends(order, places), places, due[order], weights[order], heat)
    return gains[:, 0] * heat * np.mean(shop.times), places.T


@pytest.mark.parametrize("key", ["tardiness", "weighted_tardiness"])
@pytest.mark.parametrize("longest", [9, 3_500, 10**6])  # the second all but fills 16 bits
def test_a_cold_chain_prices_each_move_by_its_tardiness(key, longest):
    times = np.random.default_rng(0).integers(longest - longest // 4, longest + 1, (7, 2))
    shop = pf.Instance(times, due=[0, 0, 10**8, *times[:4, 0].cumsum()], weights=[1, 2, 3, 2, 2, 1, 3])
    gains, orders = gains_on_one_chain(shop, key, 1e-7, 0)
    exact = Problem(shop.shop, key).values(orders) / (2 if key == "weighted_tardiness" else 1)
    assert gains == pytest.approx(exact[0] - exact, abs=3 + longest / 1e5)


@pytest.mark.parametrize(("heat", "corner"), [(0.5, 60), (0.12, 45), (0.03, 21)])  # in the cold it narrows
def test_slack_makes_a_job_pay_half_for_the_time_just_before_its_due_date(heat, corner):
    shop = pf.Instance([[101], [99]], due=[200, 1_000])
    gains, orders = gains_on_one_chain(shop, "tardiness", heat, 0.4)
    assert gains == pytest.approx([0 if first == 0 else -corner / 2 for first, _ in orders], abs=0.3)
    assert gains.any()


@given(st.integers(0, 99))
@settings(max_examples=20)
def test_the_screen_keeps_the_variant_that_a_plain_loop_finds_cheapest(seed):
    shop, rng = plant(30, 4, seed).shop, np.random.default_rng(seed)
    order, weights = rng.permutation(30), shop.weights.astype(np.float32)
    ends = [row[-1] for row in plain.finish_times(shop.times.tolist(), order)]

    def cost(low, high, way):
        carried = [(low, high, 1)] * (way >= 0) + [(high, low, -1)] * (way <= 0)
        late, difference = 0, 0
        for start, stop, sign in carried:
            job = order[start]
            late += weights[job] * (max(ends[stop], shop.due[job]) - max(ends[start], shop.due[job]))
            difference += sign * shop.times[job]
        return max(late + screening._UNLIKE * np.abs(difference).mean(), 0)

    drawn = next(moves.steps(30, 12, 4, 1, rng))
    columns = np.array([ends, shop.due[order]], dtype=np.float32)[..., None]
    kept = screening.Screen(shop.times, weights, shop.times.mean()).choose(drawn, order[:, None], *columns)
    for move, way in enumerate(drawn.way.tolist()):
        variants = list(zip(drawn.low[:, move], drawn.high[:, move], strict=True))
        chosen, least = (kept.low[move], kept.high[move]), min(cost(*each, way) for each in variants)
        assert chosen in variants and cost(*chosen, way) == pytest.approx(least, abs=0.01)


def test_early_dates_and_small_jobs_get_most_leniency_except_in_a_count_or_a_tight_shop():
    shop = pf.Instance([[2, 2], [2, 2], [2, 2], [1, 0], [3, 4]], due=[1, 9, 5, 5, 5])

    def factors(instance, key):
        return leniency.by_job(Problem(instance.shop, key), instance.shop.due.astype(np.float32)).tolist()

    assert factors(shop, "tardiness") == pytest.approx([1.6, 0.4, 1, 2, math.sqrt(4 / 7)])
    assert factors(shop, "late_jobs") == pytest.approx([1.7] * 5)
    assert factors(shop.replace(no_wait=True), "tardiness") == [1] * 5


@pytest.mark.parametrize(("jobs", "selections"), [(250, 0), (251, 6)])
def test_only_a_long_shop_selects_while_it_cools(jobs, selections):
    problem, run = watched_problem(plant(jobs, 2), "tardiness")
    with patch.object(SharedWalk, "step") as step:
        finish(annealing.cool(SharedWalk(problem, run), 60, Pace(run)))
    heats, leniencies, selected = zip(*(call.args for call in step.call_args_list), strict=True)
    assert list(heats) == sorted(heats, reverse=True) and leniencies[-1] == 0
    assert sum(selected) == selections


def test_haste_lowers_the_tardiness_of_large_shops_in_the_same_steps(monkeypatch):
    def cooled(seed):
        problem, run = watched_problem(plant(160, 10, seed), "weighted_tardiness")
        finish(annealing.cool(SharedWalk(problem, run), 150, Pace(run)))
        return run.value

    hasty = sum(map(cooled, range(4)))
    monkeypatch.setattr("planifier.search.sums.shared_walk._HASTY_CELLS", np.inf)
    assert hasty < sum(map(cooled, range(4)))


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
def test_round_after_round_reports_true_values(seed, key, release_spread, factor):
    shop = plant(2 + seed % 20, 3, seed, release_spread)
    problem, run = watched_problem(shop.replace(times=(shop.times * factor).round(2)), key)
    with patch.object(annealing, "_STEPS_PER_JOB", 1):
        finish(limited(annealing.anneal(problem, run), 5e7))
    assert run.bound == 0


@given(
    st.integers(0, 99), st.sampled_from(GOALS), st.sampled_from([0, 0.3]), st.sampled_from([1, 0.37, 3_999.7])
)
@settings(max_examples=8)
def test_in_full_haste_too_it_reports_true_values(seed, key, release_spread, factor):
    shop = plant(2 + seed % 20, 3, seed, release_spread)
    problem, run = watched_problem(shop.replace(times=(shop.times * factor).round(2)), key)
    with patch("planifier.search.sums.shared_walk._HASTY_CELLS", 1):
        finish(limited(annealing.anneal(problem, run), 3e7))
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
    assert not applies(shop.replace(buffers=0)) and not applies(plant(1000, 60))
    assert not applies(pf.generate(40, 20, dates=pf.Dates(0.4)))
