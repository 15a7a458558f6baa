"""Annealing under shop rules: its quick timing is that of the rules, and it finds what brute force finds."""

from itertools import groupby, islice

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.search.best_so_far import Run
from planifier.search.ruled import annealing, relaxed
from planifier.search.ruled.chains import RuledChains
from planifier.search.ruled.neighbours import NoWaitChains, SetupChains
from planifier.search.sums import batches, moves
from planifier.search.sums.chains import Chains
from planifier.shop import running
from planifier.shop.pins import behind
from planifier.shop.problem import Problem
from tests.ruled import ruled_shops
from tests.search.checks import finish, limited
from tests.search.test_annealing import plant
from tests.search.test_deadlines import value_after_equal_effort
from tests.solver.test_carry_on import PAINTED
from tests.solver.test_machine_hours import START

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
HOURS = pf.Calendar(START, machine_hours={"M2": "6:00-22:00", "M3": "6:00-22:00"})
SHOPS = ruled_shops(["stops", "copies"], min_jobs=2) | ruled_shops(["stops", "setups"], min_jobs=2)
TIGHT_SHOPS = ruled_shops(["buffers", "no_wait"], min_jobs=2)
MOVES = 12


def drawn_moves(n, rng):
    return next(moves.steps(n, MOVES, 1, 0, rng)).unvaried()


def check_ends(timing, shop):
    rng, n = np.random.default_rng(0), shop.n
    chains = timing(shop, 3, moves.firsts(n, MOVES))
    for _ in range(2):  # nothing is left over from the call before
        orders = rng.permuted([range(n)] * 3, axis=1).T
        _, shifts = batches.carried(drawn_moves(n, rng), shop.families[orders], rng)
        places = (shifts + np.arange(n)).T
        expected = running.completions(shop, orders[places].reshape(n, -1).T).T
        found = chains.ends(orders, places).reshape(n, -1) * chains.unit
        assert found == pytest.approx(expected, rel=1e-6)


def started(shop, objective):
    problem = Problem(shop.shop, objective)
    run = Run(problem=problem)
    run.offer(np.arange(shop.n), problem.value(np.arange(shop.n)))
    return problem, run


def with_families(shop, seed=0):
    rng = np.random.default_rng(seed)
    setups = rng.integers(20, 150, (4, 4)) * (1 - np.eye(4))
    return shop.replace(families=["wxyz"[job % 4] for job in range(shop.n)], setups=setups)


RULES = {
    "one table of setups": with_families,
    "setups and releases": lambda shop: with_families(shop).replace(release=np.arange(shop.n) % 3 * 90),
    "copies": lambda shop: shop.replace(times=shop.times * [1, 3, 2], copies=[1, 3, 2]),
    "stops": lambda shop: shop.replace(stops=[(0, 100, 250), (0, 260, 300), (2, 0, 200), (1, 900, 1_500)]),
    "hours": lambda shop: shop.replace(unit="hours", calendar=HOURS),
    "buffers": lambda shop: shop.replace(buffers=[0, 1]),
    "setups and buffers": lambda shop: with_families(shop).replace(buffers=1),
    "no wait": lambda shop: shop.replace(no_wait=True),
}


@given(SHOPS, st.booleans(), st.integers(0, 1))
def test_its_ends_are_those_of_the_rules(shop, skips, pinned):
    assume(not skips or shop.times.any(axis=1).all())
    assume(shop.n - pinned > 1)
    assume(shop.shop.horizon < 2**29)  # or its times are rounded
    check_ends(RuledChains, behind(shop.replace(skip_zeros=skips).shop, np.arange(pinned))[0])


@given(st.data())
@settings(max_examples=60)
def test_so_are_they_where_machines_close_and_the_shop_is_under_way(data):
    kept = data.draw(st.lists(st.sampled_from([0, 1, 1]), min_size=20, max_size=20))
    shop = PAINTED.replace(
        times=PAINTED.times * np.reshape(kept, (5, 4)), skip_zeros=data.draw(st.booleans())
    )
    if data.draw(st.booleans()):
        shop = shop.replace(unit="hours", calendar=HOURS, release=[0, 3, 0, 30, 9], pauses=[(0, 4, 6)])
    if data.draw(st.booleans()):
        shop = shop.replace(setups=None, families=None, copies=[2, 1, 3, 1])
    if data.draw(st.booleans()):
        shop = shop.replace(stops=[(1, 14, 17), (2, 20, 22), (2, 23, 30)])
    assume(shop.shop.times[:, 0].sum() > 12)
    rest = pf.carry_on(pf.evaluate(shop, "ABCDE"), data.draw(st.integers(0, 12))).shop
    assume(rest.n > 2 and rest.copy_times is None)
    check_ends(RuledChains, behind(rest, np.arange(data.draw(st.integers(0, 1))))[0])


@pytest.mark.parametrize("rule", ["one table of setups", "setups and releases", "copies", "stops"])
def test_so_are_they_for_moves_that_begin_late_in_a_long_sequence(rule):
    check_ends(RuledChains, RULES[rule](plant(45, 3)).shop)


def test_a_stop_in_the_far_future_leaves_the_times_exact():
    shop = plant(20, 3)
    check_ends(RuledChains, shop.replace(times=shop.times / 100, stops=[(1, 2, 3), (1, 10**8, 10**9)]).shop)


@given(st.integers(4, 45), st.integers(1, 4), st.sampled_from([1, 6]), st.sampled_from([None, 0]))
@settings(max_examples=40)
def test_one_table_of_setups_adds_their_sum_to_each_end(n, m, factor, buffers):
    shop = plant(n, m, n)
    check_ends(SetupChains, with_families(shop.replace(times=shop.times * factor, buffers=buffers), n).shop)


@given(st.integers(2, 60), st.lists(st.sampled_from([None, 0, 0, 1, 2, 20]), min_size=1), st.booleans())
def test_full_buffers_hold_the_jobs_back_as_the_rules_do(n, buffers, released):
    shop = plant(n, len(buffers) + 1, n)
    release = np.arange(n) % 4 * 300 if released else None
    check_ends(Chains, shop.replace(buffers=buffers, release=release).shop)


def test_blocking_gets_more_bits_where_it_outlasts_the_free_flow():
    shop = pf.Instance([[300] * 3, *[[1] * 3] * 3] * 50, buffers=0)
    assert Problem(shop.shop).value(np.arange(shop.n)) > 2**15
    assert Chains(shop.shop, 1, moves.firsts(shop.n, MOVES)).kind == np.float32


@given(ruled_shops(["setups", "buffers"], min_jobs=3), st.integers(0, 1))
def test_without_waiting_each_job_ends_a_fixed_time_after_the_one_before(shop, pinned):
    assume(shop.shop.horizon < 2**24)  # or its times are rounded
    check_ends(NoWaitChains, behind(shop.replace(no_wait=True).shop, np.arange(pinned))[0])


@given(st.lists(st.integers(0, 2), min_size=2, max_size=40), st.integers(0, 99))
def test_moves_stay_between_their_ends_and_begin_where_they_may(families, seed):
    n, rng = len(families), np.random.default_rng(seed)
    tried, shifts = batches.carried(drawn_moves(n, rng), np.array(families)[:, None], rng)
    assert (np.sort(shifts + np.arange(n)) == np.arange(n)).all() and not shifts[0].any()
    spans = [np.flatnonzero(shift)[[0, -1]].tolist() for shift in shifts[1:]]
    assert spans == np.column_stack([tried.low, tried.high])[1:].tolist()
    assert (tried.low >= moves.firsts(n, MOVES)).all()


def test_a_move_of_whole_batches_splits_none(monkeypatch):
    monkeypatch.setattr(batches, "_WHOLE", 1)
    families, rng, carried = np.arange(8).repeat(5), np.random.default_rng(0), 0
    for _ in range(20):
        drawn = drawn_moves(40, rng)
        _, shifts = batches.carried(drawn, families[:, None], rng)
        for shift in shifts[(shifts != moves.shifts(40, drawn)).any(axis=1)]:
            assert len(list(groupby(families[shift + np.arange(40)]))) == 8
            carried += 1
    assert carried > 20


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("objective", ["weighted_tardiness", "flow_time", "max_lateness"])
def test_it_reaches_the_proven_optimum(rule, objective):
    shop = RULES[rule](plant(8, 3, 5))
    problem, run = started(shop, objective)
    finish(islice(annealing.anneal(problem, run), 150))
    assert annealing.applies(problem)
    assert run.value == pf.solve(shop, "enumeration", objective=objective, time_limit=60).value


@given(SHOPS | TIGHT_SHOPS, st.sampled_from(["tardiness", "late_jobs", "weighted_flow_time", "max_lateness"]))
@settings(max_examples=50)
def test_odd_times_and_dates_do_not_trouble_it(shop, objective):
    problem, run = started(shop, objective)
    assume(annealing.applies(problem))
    first = run.value
    finish(limited(annealing.anneal(problem, run), 40_000_000))
    assert sorted(run.order) == list(range(shop.n)) and run.value == problem.value(run.order) <= first


@pytest.mark.parametrize("rule", ["one table of setups", "copies", "stops", "buffers", "no wait"])
def test_best_uses_it_and_so_is_less_tardy(monkeypatch, rule):
    shop = RULES[rule](plant(90, 3))
    found = value_after_equal_effort(shop, "tardiness")
    monkeypatch.setattr(annealing, "applies", lambda problem: False)
    assert found < value_after_equal_effort(shop, "tardiness")


def test_it_lowers_the_maximum_lateness_alike_however_far_off_the_dates_are():
    shop, values = RULES["stops"](plant(60, 3)), []
    for shift in 0, 10**8:
        problem, run = started(shop.replace(due=np.add(shop.due, shift)), "max_lateness")
        finish(islice(annealing.anneal(problem, run), 300))
        values.append(run.value + shift)
    assert values[0] == values[1] < pf.solve(shop, "neh", objective="max_lateness").value


def test_it_leaves_the_rules_that_it_cannot_time_to_other_searches():
    shop = with_families(plant(20, 3))
    stopped = shop.replace(stops=[(1, 50, 90)])
    for other in shop.replace(copies=2), stopped.replace(buffers=1), stopped.replace(no_wait=True):
        assert not annealing.applies(Problem(other.shop, "tardiness"))
    assert not annealing.applies(Problem(shop.shop, "makespan"))


@pytest.mark.parametrize(
    ("rules", "kept"),
    [({"copies": 2}, {"setups"}), ({"no_wait": True, "stops": [(1, 50, 90)]}, {"setups", "no_wait"})],
)
def test_there_it_anneals_a_like_shop_with_the_rules_that_it_can_time(monkeypatch, rules, kept):
    shop = with_families(plant(90, 3)).replace(**rules)
    shop = shop.replace(times=shop.times * shop.shop.capacity)
    assert relaxed.like(Problem(shop.shop, "tardiness")).shop.rules == kept
    found = value_after_equal_effort(shop, "tardiness")
    monkeypatch.setattr(annealing, "applies", lambda problem: False)
    assert found < value_after_equal_effort(shop, "tardiness")


def test_on_a_long_shop_it_leads_only_with_batches_or_jobs_of_unlike_sizes():
    even, stop = pf.generate(200, 20, dates=pf.Dates(0.4, 0.6)), [(1, 50, 90)]
    assert not annealing.applies(Problem(even.replace(stops=stop).shop, "tardiness"))
    assert annealing.applies(Problem(with_families(even).shop, "flow_time"))
    assert annealing.applies(Problem(plant(200, 20).replace(stops=stop).shop, "tardiness"))
    assert not annealing.applies(Problem(plant(200, 20).replace(stops=stop).shop, "flow_time"))


@pytest.mark.parametrize(
    ("buffers", "leads"),
    [(0, True), (1, True), (2, False), ([0, 0, None, None], True), ([0, 9, None, 9], False)],
)
def test_on_even_jobs_it_leads_only_where_most_buffers_are_tight(buffers, leads):
    assert annealing.applies(Problem(pf.generate(100, 5).replace(buffers=buffers).shop, "flow_time")) is leads
