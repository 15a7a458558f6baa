"""Breeding cooled chains: what the children are made of, and that it gains what a cold chain cannot."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.search.sums.breeding import breed, crossed, traded
from planifier.search.sums.pool import Pool
from planifier.search.sums.shared_walk import SharedWalk
from planifier.shop.problem import Problem
from tests import plain
from tests.search.checks import finish, watched_problem
from tests.search.test_annealing import plant


@given(st.integers(2, 30), st.integers(0, 99))
@settings(max_examples=25)
def test_a_child_has_one_end_of_its_parent_and_the_other_jobs_in_its_mates_order(n, seed):
    rng = np.random.default_rng(seed)
    pool = rng.permuted([range(n)] * 2, axis=1)
    for index, child in enumerate(crossed(pool, np.arange(2).repeat(3), rng).tolist()):
        parent, mate = pool[index // 3].tolist(), pool[1 - index // 3].tolist()
        beginnings = [parent[:cut] + [job for job in mate if job in parent[cut:]] for cut in range(n)]
        endings = [[job for job in mate if job in parent[:cut]] + parent[cut:] for cut in range(n)]
        assert child in beginnings + endings


def test_a_trade_puts_the_late_job_on_time():
    shop = pf.Instance([[1]] * 40, due=[40] * 39 + [10])
    problem, orders = Problem(shop.shop, "tardiness"), np.tile(np.arange(40), (9, 1))
    children = traded(problem, orders, np.random.default_rng(0))
    assert problem.value(orders[0]) == 30 and not problem.values(children).any()
    assert (np.sort(children) == orders).all()


@given(st.integers(0, 99))
@settings(max_examples=15)
def test_a_pool_has_the_values_and_the_distances_of_a_plain_loop(seed):
    shop = plant(12, 3, seed).shop
    orders = np.random.default_rng(seed).permuted([range(12)] * 2, axis=1)
    pool, lates = Pool.of(Problem(shop, "weighted_tardiness"), orders), []
    for order in orders.tolist():
        ends = [row[-1] for row in plain.finish_times(shop.times.tolist(), order)]
        lates.append([max(ends[order.index(job)] - shop.due[job], 0) for job in range(12)])
    assert pool.values.tolist() == [sum(shop.weights * late) for late in lates]
    sizes = [max(total / shop.totals.mean(), 0.05) for total in shop.totals]
    apart = sum(
        abs(math.sqrt(a * size) - math.sqrt(b * size)) for a, b, size in zip(*lates, sizes, strict=True)
    )
    assert pool.distances(pool) == pytest.approx(np.array([[0, apart], [apart, 0]]), rel=1e-4)


@pytest.mark.parametrize(
    ("radius", "size", "survivors"),
    [(0, 3, [1, 2, 3]), (2, 3, [1, 3, 5]), (5, 2, [1, 5]), (50, 3, [1, 4, 5]), (0, 6, [1, 1, 2, 3, 4, 5])],
)
def test_the_best_survive_that_are_not_too_near_a_better_one(radius, size, survivors):
    values, marks = np.array([5, 1, 2, 1, 4, 3]), np.array([[9.0], [0], [1], [0], [4], [3]])
    kept = Pool(values[:, None], values, marks).fittest(size, radius)
    assert kept.values.tolist() == kept.orders[:, 0].tolist() == survivors


def test_it_leaves_the_chains_in_order_with_the_optimum_first():
    shop = plant(7, 3, 1)
    problem, run = watched_problem(shop, "tardiness")
    walk = SharedWalk(problem, run)
    finish(breed(walk, problem, run, patience=1))
    values = problem.values(walk.orders.T)
    assert run.value == values[0] == values.min() == plain.Exact(shop).optimum("tardiness")
