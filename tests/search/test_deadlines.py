"""Insertion under releases and deliveries, the search on it, and the ramp that annealing starts from."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.search.effort import limited
from planifier.search.general.deadlines import hasten
from planifier.search.makespan.dated import DatedInserter
from planifier.search.sums import ramp
from tests import plain
from tests.search.checks import finish, watched_problem


@given(
    st.integers(0, 999),
    st.integers(1, 4),
    st.integers(1, 5),
    st.booleans(),
    st.sampled_from([9, 10**4, 10**9]),
)
def test_an_insertion_takes_the_place_where_the_last_delivery_ends_soonest(seed, m, more, released, most):
    rng, n = np.random.default_rng(seed), m + more
    times, delivery = rng.integers(most, size=(n, m)), rng.integers(5 * most, size=n)
    release = rng.integers(5 * most, size=n) if released else None

    def value(order):
        rows = plain.finish_times(times.tolist(), order, release.tolist() if released else None)
        return max(row[-1] + delivery[job] for row, job in zip(rows, order, strict=True))

    inserter, orders = DatedInserter(times, 4, release, delivery), rng.permuted([range(n)] * 4, axis=1)
    taken = min(1 + seed % 3, n - 1)
    found, values = finish(inserter.rebuild(orders[:, taken:], orders[:, :taken], rng))
    for order, reported, last in zip(found.tolist(), values, orders[:, taken - 1], strict=True):
        others = [job for job in order if job != last]
        assert sorted(order) == list(range(n))
        assert reported == value(order) == min(value([*others[:k], last, *others[k:]]) for k in range(n))


def test_hastening_takes_the_wait_out_from_before_a_late_job():
    shop = pf.Instance([[9, 9], [1, 9], [1, 1]], due=[20, 20, 20])
    problem, run = watched_problem(shop, "tardiness")
    assert run.value == 7 + 8
    finish(limited(hasten(problem, run), 1e6))
    assert run.value == 0


@pytest.mark.parametrize("seed", range(2))
def test_the_ramp_keeps_the_busiest_machine_waiting_less_than_the_due_date_order(seed):
    shop = pf.generate(80, 6, 0, 240, seed, "orders", dates=pf.Dates(0.4, 0.8))
    times, busiest = shop.ticks.tolist(), shop.bottlenecks[0]

    def wait(jobs):
        return plain.finish_times(times, jobs)[-1][busiest] - sum(times[job][busiest] for job in jobs)

    order = finish(ramp.ramp_first(shop.shop, watched_problem(shop, "tardiness")[1])).tolist()
    assert ramp.matters(shop.shop) and sorted(order) == list(range(80))
    assert wait(order[:12]) < wait(pf.solve(shop, "edd").sequence[:12]) / 2
