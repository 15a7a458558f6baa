"""Every bound and every proof of the exact search, against brute force."""

from itertools import islice, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.search.best_so_far import Run
from planifier.search.makespan import exact as exact_module
from planifier.search.makespan.exact import exact, search_below
from planifier.search.makespan.pairs import long_job_bounds, pair_bound
from planifier.search.makespan.tree import Tree
from planifier.shop.all_orders import all_orders
from planifier.shop.problem import Problem
from tests import plain
from tests.search.checks import SHOPS, finish, watched_run
from tests.strategies import shops


@given(SHOPS)
def test_the_exact_search_proves_the_optimum_from_a_poor_start(shop):
    optimum = plain.optimum(shop.ticks.tolist())
    run = watched_run(shop, optimum)
    finish(exact(shop.ticks, run))
    assert run.bound == run.value == optimum


@given(SHOPS, st.integers(1, 4), st.integers(-1, 2))
def test_a_ceiling_at_the_optimum_is_proven_and_one_above_it_is_beaten(shop, block, offset):
    optimum = plain.optimum(shop.ticks.tolist())
    run = watched_run(shop, optimum)
    ceiling = max(optimum + offset, 0)
    finish(search_below(Tree(shop.ticks, run.value), run, ceiling, block))
    assert run.bound == min(ceiling, optimum)
    assert offset <= 0 or run.value == optimum


@given(SHOPS, st.integers(0, 40))
def test_a_search_that_is_cut_short_claims_no_more_than_it_knows(shop, steps):
    optimum = plain.optimum(shop.ticks.tolist())
    run = watched_run(shop, optimum)
    finish(islice(exact(shop.ticks, run), steps))
    assert run.bound <= optimum <= run.value


@pytest.mark.parametrize("high", [3, 99, 1_000_000])
@pytest.mark.parametrize("machines", [3, 12, 40])
def test_larger_trees_agree_with_the_listing(machines, high):
    shop = pf.generate(8, machines, low=0, high=high, seed=machines)
    optimum = min(block.values[0].min() for block in all_orders(Problem(shop.shop)))
    run = watched_run(shop, optimum)
    finish(exact(shop.ticks, run))
    assert run.bound == run.value == optimum


@pytest.mark.parametrize("limit", [2**16, 2**31])
@pytest.mark.parametrize("machines", [2, 5])
def test_proofs_hold_on_both_sides_of_each_integer_types_limit(limit, machines):
    base, kinds = pf.generate(5, machines, seed=3).ticks, set()
    for factor in np.geomspace(limit / 2_000, limit / 200, 25).astype(np.int64):
        times = base * factor + base[::-1] % 3
        run = Run()
        run.offer(np.arange(5), plain.makespan(times.tolist(), range(5)))
        kinds.add(Tree(times, run.value).work.dtype)
        finish(exact(times, run))
        assert run.bound == plain.makespan(times.tolist(), run.order) == plain.optimum(times.tolist())
    assert len(kinds) == 2


@given(SHOPS, st.data())
def test_a_childs_bound_is_never_above_its_best_sequence_and_ends_as_its_makespan(shop, data):
    times, ends = shop.ticks.tolist(), ([], [])
    tree = Tree(shop.ticks, int(shop.ticks.sum()))
    nodes = tree.root()
    for left in reversed(range(shop.n)):
        side, column = data.draw(st.integers(0, 1)), data.draw(st.integers(0, left))
        bound = finish(tree.children(nodes, side))[0, column]
        ends[side].append(nodes.jobs[column])
        pick = np.array([0]), np.array([column])
        nodes = tree.descend(nodes, tree.place(nodes, side, *pick), side, *pick)
        least = min(
            plain.makespan(times, [*ends[0], *rest, *ends[1][::-1]]) for rest in permutations(nodes.jobs)
        )
        assert bound <= least if left else bound == least


@given(shops(min_machines=2, max_machines=14, max_jobs=5))
def test_the_bound_from_pairs_of_machines_holds(shop):
    assert pair_bound(shop.ticks)[0] <= plain.optimum(shop.ticks.tolist())


@given(shops(min_machines=2, max_machines=2))
def test_the_bound_from_pairs_is_met_on_two_machines(shop):
    bound, order = pair_bound(shop.ticks)
    assert bound == plain.makespan(shop.ticks.tolist(), order) == plain.optimum(shop.ticks.tolist())


@given(shops(min_jobs=2), st.data())
def test_the_long_job_bound_never_passes_the_best_completion(shop, data):
    times, order = shop.ticks.tolist(), data.draw(st.permutations(range(shop.n)))
    tree = Tree(shop.ticks, int(shop.ticks.sum()))
    nodes, ends, parent = tree.root(), ([], []), np.array([0])
    for placed, job in enumerate(order[:-1], 1):
        side, column = data.draw(st.integers(0, 1)), np.flatnonzero(nodes.jobs == job)
        nodes = tree.descend(nodes, tree.place(nodes, side, parent, column), side, parent, column)
        ends[side].append(job)
        best = min(
            plain.makespan(times, [*ends[0], *rest, *ends[1][::-1]]) for rest in permutations(order[placed:])
        )
        assert long_job_bounds(tree, nodes)[0] <= best
    assert long_job_bounds(tree, nodes)[0] == best


@given(SHOPS)
def test_proofs_hold_with_the_long_job_bound_on_from_the_start(shop):
    optimum = plain.optimum(shop.ticks.tolist())
    run = watched_run(shop, optimum)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(exact_module, "_STUBBORN_NODES", 0)
        finish(exact(shop.ticks, run))
    assert run.bound == run.value == optimum
