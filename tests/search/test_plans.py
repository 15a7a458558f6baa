"""The search over plans, against plain loops and all plans of tiny shops."""

from itertools import islice, pairwise, permutations, product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import planifier as pf
from benchmarks.plans_shops import routed
from benchmarks.shops import rule_arguments
from planifier.methods import best_plan
from planifier.schedule import planned
from planifier.search.best_so_far import Run
from planifier.search.plans import portfolio
from planifier.search.plans.annealing import Annealing, mirrored
from planifier.search.plans.bounds import pooled_bound
from planifier.search.plans.dispatch import dispatched, grouped
from planifier.search.plans.exact import Exact
from planifier.search.plans.floor import Candidates, Floor
from planifier.search.plans.guide import criticality
from planifier.search.plans.starts import Starts
from planifier.shop.chain import first_arrivals
from planifier.shop.model import CANNOT
from planifier.shop.objectives import OBJECTIVES
from planifier.shop.plans import Plan, plan_finishes, stage_finishes
from planifier.shop.problem import Problem
from tests.by_the_minute import shops_with_hours
from tests.routed import Routed, operations, planned_shops, routed_shops
from tests.search.checks import finish, limited
from tests.solver.test_carry_on import ANY_PLAN, a_moment
from tests.solver.test_routes import CROSSING, KNOWN
from tests.strategies import OBJECTIVE_KEYS

PINS = st.integers(0, 3)
NO_PINS = np.zeros(0, dtype=np.intp)


@st.composite
def carried_on(draw):
    schedule = draw(ANY_PLAN)
    return pf.carry_on(schedule, a_moment(draw(st.data()), schedule))


UNDER_WAY = (carried_on() | shops_with_hours(buffers=False)).map(lambda shop: shop.replace(overtaking=True))


def pinned(shop, count):
    return np.arange(shop.n)[::-1][:count]


def finished(steps):
    """What a generator returns."""
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


def random_candidates(floor, width, rng):
    shape = floor.shop.m, width, floor.shop.n
    keys = floor.keys(floor.rounded(rng.uniform(-1, floor.shop.n, shape) * floor.mean))
    firmness = floor.rounded(rng.choice([0, floor.mean, floor.long], width))
    return finished(floor.time(Candidates(keys, rng.integers(-1, 2, shape, dtype=np.int8), firmness)))


def check_feasible(schedule, first=()):
    """Every rule, read off the starts and finishes alone."""
    plain, done, first = Routed(schedule.instance), operations(schedule), list(first)
    for job in plain.jobs:
        left = plain.release[job]
        for machine in (machine for machine in plain.machines if plain.options(job, machine)):
            copy, start, finish = done[job, machine]
            assert start >= left and finish - start == plain.options(job, machine)[copy]
            assert not plain.in_stop(machine, start, finish - start)
            left = finish
    for machine, lanes in enumerate(schedule.orders):
        assert sorted(sum(lanes, ())) == [job for job in plain.jobs if plain.options(job, machine)]
        for copy, jobs in enumerate(lanes):
            pins = tuple(job for job in first if job in jobs)
            assert jobs[: len(pins)] == pins and all(done[job, machine][0] == copy for job in jobs)
            for before, job in pairwise(jobs):
                assert done[job, machine][1] >= done[before, machine][2] + plain.setup(machine, before, job)


def check_plan(shop, plan, first):
    """The plan is feasible and keeps the pins as it stands, without being mended on the way out."""
    check_feasible(planned(shop, plan, ()), first)


def least_of_plans(shop, objective, first):
    """Tries every plan of each stage behind one plan for each way in which the jobs can come to it."""
    plain, plans = Routed(shop), [()]
    for machine in plain.machines:
        longer = [(*plan, lanes) for lanes in plain.stage_plans(machine, first) for plan in plans]
        plans = list({tuple(plain.ends(plan).values()): plan for plan in longer}.values())
    return min(plain.value(plan, objective) for plan in plans)


@given(routed_shops(), PINS, st.sampled_from([3, 120]), st.integers(0, 99))
def test_candidates_are_timed_as_the_plain_loop_has_it(shop, pins, width, seed):
    shop, first, rng = shop.replace(overtaking=True), pinned(shop, pins), np.random.default_rng(seed)
    floor = Floor(shop.shop, first)
    timed = random_candidates(floor, width, rng)
    for candidate in 0, width - 1:
        plan = floor.plan(timed, candidate)
        assert (plan_finishes(shop.shop, plan) == floor.ticks(timed.finishes[:, candidate]).T).all()
        schedule = planned(shop, plan, ())
        assert operations(schedule) == Routed(shop).run_plan(schedule.orders)
        check_feasible(schedule, first)


@given(planned_shops())
def test_the_starts_of_a_plan_give_one_that_is_no_worse(case):
    shop, plan = case[0].shop, pf.evaluate(*case).stages
    if shop.setups is not None and not shop.skips and not shop.times.all():
        return  # operations of no time at one moment have no order, and their setups would need one
    floor, finishes = Floor(shop, NO_PINS), plan_finishes(shop, plan)
    copies = plan.copies[:, None].astype(np.int8)
    keys = floor.keys(floor.starts(floor.units(finishes.T)[:, None], copies))
    timed = finished(floor.time(Candidates(keys, copies, np.array([floor.long], floor.kind))))
    assert (finishes >= floor.ticks(timed.finishes[:, 0]).T).all()


@given(planned_shops())
def test_a_plan_turned_round_has_the_same_makespan_in_the_mirror(case):
    shop = case[0].replace(release=None, stops=None)
    orders, copies = plan = pf.evaluate(shop, case[1]).stages
    turned = Plan(orders[::-1, ::-1], copies[::-1])
    assert plan_finishes(mirrored(shop.shop), turned).max() == plan_finishes(shop.shop, plan).max()


def test_criticality_follows_the_longest_path():
    shop = pf.Instance([[1, 9, 1], [2, 3, 8], [7, 1, 1]], overtaking=True)
    floor = Floor(shop.shop, NO_PINS)
    finishes = floor.units(pf.evaluate(shop, [0, 1, 2]).finish_ticks.T)[:, None]
    found = criticality(floor, finishes - floor.work[:, None], finishes, np.array([[1.0, 0, 2]]))
    assert found[:, 0].T.tolist() == [[3, 3, 1], [0, 2, 2], [0, 0, 2]]


@given(routed_shops(), PINS, st.sampled_from([0, 3, 10**15]))
def test_dispatched_plans_are_feasible(shop, pins, patience):
    shop, first = shop.replace(overtaking=True), pinned(shop, pins)
    check_plan(shop, finished(dispatched(shop.shop, np.arange(shop.n)[::-1], len(first), patience)), first)


def test_a_free_machine_takes_the_most_urgent_job_that_waits():
    shop = pf.Instance([[4, 1], [0, 3], [1, 1], [0, 3]], skip_zeros=True, overtaking=True).shop
    orders = [finished(dispatched(shop, np.arange(4), 0, patience)).orders[1] for patience in (0, 1, 4)]
    assert np.array(orders).tolist() == [[1, 3, 0, 2], [1, 0, 2, 3], [0, 1, 2, 3]]


def test_jobs_move_up_to_save_setups_as_far_as_the_reach_allows():
    shop = pf.Instance([[1]] * 6, families=list("xyxyyx"), setups=[[0, 4], [4, 0]]).shop
    orders = [grouped(shop, np.arange(6), pins, reach).tolist() for pins, reach in [(0, 1), (0, 9), (2, 9)]]
    assert orders == [[0, 2, 1, 3, 4, 5], [0, 2, 5, 1, 3, 4], [0, 1, 3, 4, 2, 5]]


@given(routed_shops(max_jobs=9, max_machines=4), OBJECTIVE_KEYS, PINS)
def test_annealing_offers_feasible_plans_at_their_true_values(shop, objective, pins):
    shop, first = shop.replace(overtaking=True), pinned(shop, pins)
    problem = Problem(shop.shop, objective)

    def check(run):
        assert problem.plan_value(Plan(*run.order)) == run.value
        check_plan(shop, Plan(*run.order), first)

    run = Run(on_change=check, problem=problem)
    Starts(problem, first, run).at_once()
    list(islice(Annealing(problem, first, run).search([]), 12 * (shop.m + 1)))


@given(routed_shops(max_jobs=4, max_machines=3, most_copies=2), OBJECTIVE_KEYS, PINS)
@settings(max_examples=settings().max_examples * 2)
def test_the_exact_search_alone_finds_the_least_of_all_plans(shop, objective, pins):
    shop, first = shop.replace(overtaking=True), pinned(shop, max(pins - 1, 0))
    problem, least = Problem(shop.shop, objective), float(least_of_plans(shop, objective, first.tolist()))
    run = Run(problem=problem)
    Starts(problem, first, run).at_once()
    finished(Exact(problem, first, run).search())
    assert run.proven and problem.units(run.value) == pytest.approx(least, rel=1e-14)
    assert pooled_bound(problem) <= run.bound == run.value
    check_plan(shop, Plan(*run.order), first)


@given(routed_shops(max_jobs=3, max_machines=4), OBJECTIVE_KEYS, PINS)
def test_best_proves_the_least_of_all_plans(shop, objective, pins):
    shop, first, seen = shop.replace(overtaking=True), pinned(shop, pins).tolist(), []
    least = pytest.approx(float(least_of_plans(shop, objective, first)), rel=1e-14)
    result = pf.solve(shop, "best", time_limit=20, objective=objective, first=first, progress=seen.append)
    assert (result.value, result.optimal) == (least, True)
    assert all(each.lower_bound <= result.value <= each.value for each in seen)
    check_feasible(result.schedule, first)


@pytest.mark.parametrize(
    ("shop", "objective", "least"), [*((*row[:2], row[-1]) for row in KNOWN), (CROSSING, "makespan", 12)]
)
def test_known_answers_are_proven(shop, objective, least):
    result = pf.solve(shop.replace(overtaking=True), "best", time_limit=60, objective=objective)
    assert (result.value, result.optimal) == (least, True)


@given(UNDER_WAY, PINS, st.integers(0, 99))
def test_candidates_are_timed_as_the_reference_has_it_with_own_hours_and_under_way(shop, pins, seed):
    floor, rng = Floor(shop.shop, pinned(shop, pins)), np.random.default_rng(seed)
    timed = random_candidates(floor, 3, rng)
    for candidate in range(3):
        reference = plan_finishes(shop.shop, floor.plan(timed, candidate))
        assert (reference == floor.ticks(timed.finishes[:, candidate]).T).all()


@given(UNDER_WAY.filter(lambda shop: shop.n <= 4), OBJECTIVE_KEYS, st.integers(0, 2))
def test_proofs_hold_with_own_hours_and_under_way(shop, objective, pins):
    problem = Problem(shop.shop, objective if shop.shop.has_due_dates else "flow_time")
    first, arrivals = pinned(shop, pins), [first_arrivals(shop.shop)]
    for machine in range(shop.m):
        able = (shop.shop.times_on(machine) != CANNOT) & shop.shop.visits[:, machine]
        choices = product(*(np.flatnonzero(column).tolist() or [0] for column in able.T))
        others = [job for job in range(shop.n) if job not in first]
        orders = [np.array([*first, *order]) for order in permutations(others)]
        tries = list(product(orders, map(np.array, choices), arrivals))
        assume(len(tries) < 1_500)
        arrivals = np.unique([stage_finishes(shop.shop, machine, *each) for each in tries], axis=0)
    least = problem.score(np.arange(shop.n), arrivals).min()
    run = Run(problem=problem)
    Starts(problem, first, run).at_once()
    finished(Exact(problem, first, run).search())
    assert pooled_bound(problem) <= run.bound == run.value == least
    result = pf.solve(shop, "best", time_limit=20, objective=problem.objective, first=first.tolist())
    assert (result.value, result.optimal) == (problem.units(least), True)


def test_two_pinned_jobs_share_a_copy_to_leave_the_other_free():
    shop = pf.Instance([[3, 1], [1, 1], [0, 6]], copies=[1, 2], skip_zeros=True, overtaking=True)
    result = pf.solve(shop, "best", first=[0, 1])
    assert (result.makespan, result.optimal) == (6, True)


def test_each_copy_in_use_has_a_first_job_and_a_last():
    shop = pf.Instance([[1, 9, 1], [4, 9, 4], [4, 9, 4], [4, 9, 4]], copies=[4, 2, 4], overtaking=True)
    assert pooled_bound(Problem(shop.shop)) == (1 + 4 + 36 + 1 + 4) / 2


def steps_of(shop, objective, count, **options):
    """A run that ends after so many pauses, whatever the load."""
    asked = iter(range(count))
    stop = lambda: next(asked, None) is None  # noqa: E731
    return pf.solve(shop, "best", time_limit=600, objective=objective, stop=stop, **options)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_shop_with_every_rule_gets_a_plan_better_than_its_sequences(objective):
    shop, rng = routed(14, 5, "unlike", seed=1), np.random.default_rng(0)
    shop = shop.replace(
        release=rng.integers(100, size=14),
        weights=rng.integers(1, 5, 14),
        families=list("xyz" * 5)[:14],
        setups=rng.integers(20, size=(3, 3)),
        stops=[(0, 100, 150), (2, 300, 320), (3, 200, 260)],
    )
    result = steps_of(shop, objective, 900, first=[3])
    check_feasible(result.schedule, [3])
    in_line = steps_of(shop.replace(overtaking=False), objective, 100, first=[3])
    assert result.lower_bound <= result.value <= in_line.value


@pytest.mark.parametrize("copies", [True, False])
def test_starts_that_keep_batches_give_less_tardy_plans(monkeypatch, copies):
    shop = routed(100, 5, "orders", 1)
    if not copies:
        shop = shop.replace(times=shop.times // shop.copies, copies=None)
    problem = Problem(shop.replace(**rule_arguments("families", shop, 1)).shop, "tardiness")

    def value():
        run = Run(problem=problem)
        finish(limited(portfolio.search(problem, np.arange(0), run, best_plan._sequences), 600_000_000))
        assert run.value == problem.plan_value(Plan(*run.order))
        return run.value

    found = value()
    monkeypatch.setattr(Starts, "is_batched", False)
    assert found < 0.9 * value()


def test_a_plan_that_two_processes_search_is_feasible_and_keeps_its_pins():
    shop = routed(30, 6, "unlike", seed=1)
    seen, options = [], {"objective": "tardiness", "first": [7, 2]}
    result = pf.solve(shop, "best", time_limit=1, workers=2, progress=seen.append, **options)
    check_feasible(result.schedule, [7, 2])
    assert seen[-1].value == result.value == Routed(shop).value(result.plan, "tardiness")


@pytest.mark.parametrize("objective", ["makespan", "weighted_tardiness"])
def test_times_too_large_for_the_spare_bits_are_still_valued_exactly(objective):
    rng = np.random.default_rng(0)
    times = rng.integers(5 * 10**11, 10**12, (150, 30)) / 10**6 * (rng.random((150, 30)) > 0.25)
    dates = {"due": rng.integers(10**8, size=150), "weights": rng.integers(1, 10**6, 150)}
    shop = pf.Instance(times, copies=[2] + [1] * 29, skip_zeros=True, overtaking=True, **dates).shop
    problem, run = Problem(shop, objective), Run()
    Starts(problem, NO_PINS, run).at_once()
    annealing, before = Annealing(problem, NO_PINS, run), run.value
    list(islice(annealing.search([]), 100))
    assert annealing.floor.lost and problem.plan_value(Plan(*run.order)) == run.value < before
