"""Breeding cooled chains: what the children are made of, and that it gains what a cold chain cannot."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.search.sums.breeding import breed, crossed, traded
from planifier.search.sums.walk import Walk
from planifier.shop.problem import Problem
from tests import plain
from tests.search.checks import finish, watched_problem
from tests.search.test_annealing import plant


@given(st.integers(2, 30), st.integers(0, 99))
@settings(max_examples=25)
def test_a_child_has_one_end_of_its_parent_and_the_other_jobs_in_its_mates_order(n, seed):
    rng = np.random.default_rng(seed)
    pool = rng.permuted([range(n)] * 2, axis=1)
    for index, child in enumerate(crossed(pool, 3, rng).tolist()):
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


def test_it_leaves_the_chains_in_order_with_the_optimum_first():
    shop = plant(7, 3, 1)
    problem, run = watched_problem(shop, "tardiness")
    walk = Walk(problem, run)
    finish(breed(walk, problem, run, patience=1))
    values = problem.values(walk.orders.T)
    assert run.value == values[0] == values.min() == plain.Exact(shop).optimum("tardiness")
