"""The beam, iterated greedy and insertion: what they report is true, and they claim no proof."""

from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.methods.neh import Insertion
from planifier.methods.sorting import Sorted
from planifier.search.makespan.beam import beam, beams
from planifier.search.makespan.greedy import greedy
from planifier.search.makespan.guide import Guide
from planifier.search.makespan.inserter import Inserter
from planifier.search.makespan.tree import Tree
from planifier.search.selection import least
from tests import plain
from tests.search.checks import SHOPS, finish, watched_run
from tests.strategies import shops

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def one_beam(shop, run, width, side=0):
    finish(beam(Tree(shop.ticks, run.value), Guide(shop.ticks), run, [width] * shop.n, run.value, 0.2, side))


@given(SHOPS, st.integers(0, 1))
def test_a_beam_wide_enough_for_every_order_finds_the_optimum(shop, side):
    run = watched_run(shop)
    one_beam(shop, run, 720, side)
    assert run.value == plain.optimum(shop.ticks.tolist())


@given(shops(min_jobs=2, min_machines=2, max_jobs=14), st.integers(1, 3))
def test_a_narrow_beam_reports_true_makespans_and_no_bound(shop, width):
    run = watched_run(shop)
    one_beam(shop, run, width)
    assert run.bound == 0


@pytest.mark.parametrize("seed", range(3))
def test_the_guide_leads_a_narrow_beam_well_below_neh(seed):
    shop = pf.generate(60, 20, seed=seed)
    run = watched_run(shop)
    one_beam(shop, run, 64)
    assert run.value < 0.98 * pf.solve(shop, "neh").makespan


@pytest.mark.parametrize("search", [beams, greedy])
@pytest.mark.parametrize("high", [99, 1_000_000])
@pytest.mark.parametrize("size", [(30, 4), (8, 30)])
def test_each_heuristic_improves_a_poor_start(search, size, high):
    shop = pf.generate(*size, high=high)
    run = watched_run(shop)
    first = run.value
    finish(islice(search(shop.ticks, run), 500))
    assert run.value < first and run.bound == 0


@given(shops(min_jobs=2, min_machines=2, max_jobs=8), st.integers(0, 9), st.integers(1, 4))
def test_lock_step_insertion_takes_a_best_position_in_each_sequence(shop, seed, taken):
    rng, times, stay = np.random.default_rng(seed), shop.ticks.tolist(), max(shop.n - taken, 1)
    starts = np.array([rng.permutation(shop.n) for _ in range(3)])
    orders, makespans = finish(Inserter(shop.ticks, 3).rebuild(starts[:, :stay], starts[:, stay:], rng))
    for start, order, makespan in zip(starts.tolist(), orders.tolist(), makespans, strict=True):
        assert makespan == plain.makespan(times, order)
        for job in reversed(start[stay:]):
            reached = plain.makespan(times, order)
            order.remove(job)
            options = ([*order[:k], job, *order[k:]] for k in range(len(order) + 1))
            assert reached == min(plain.makespan(times, option) for option in options)
        assert order == start[:stay]


@given(shops(min_jobs=2, min_machines=2, max_jobs=8), st.integers(0, 9))
def test_a_barred_job_takes_the_best_of_the_other_positions(shop, seed):
    rng, times = np.random.default_rng(seed), shop.ticks.tolist()
    starts, barred = np.array([rng.permutation(shop.n) for _ in range(3)]), rng.integers(shop.n, size=3)
    orders, makespans = finish(Inserter(shop.ticks, 3).rebuild(starts[:, 1:], starts[:, :1], rng, barred))
    for (job, *rest), gap, order, makespan in zip(starts.tolist(), barred, orders, makespans, strict=True):
        options = [[*rest[:k], job, *rest[k:]] for k in range(shop.n) if k != gap]
        assert order.tolist() in options
        assert makespan == min(plain.makespan(times, option) for option in options)


@pytest.mark.parametrize("count", [1, 40, 3_000, 12_999])
@pytest.mark.parametrize("kind", ["scattered", "tied", "misleading"])
def test_the_least_values_are_those_of_a_stable_sort(kind, count):
    values = np.random.default_rng(count).integers(7 if kind == "tied" else 10**6, size=13_000)
    if kind == "misleading":  # to a sample of every thirteenth
        values[::13] += 10**6
    assert least(values, count).tolist() == sorted(values.argsort(kind="stable")[:count])


@given(shops(max_jobs=8, max_machines=12))
def test_neh_records_the_true_makespan_of_every_position(shop):
    first, *steps = pf.solve(shop, "neh", record=True).steps
    assert isinstance(first, Sorted) and len(steps) == shop.n - 1
    order = [first.order[0]]
    for step in steps:
        options = [[*order[:k], step.job, *order[k:]] for k in range(len(order) + 1)]
        assert isinstance(step, Insertion)
        assert step.values.tolist() == [plain.makespan(shop.ticks.tolist(), option) for option in options]
        order = options[step.position]
        assert step.order.tolist() == order
