"""Which fronts the exact search may drop under copies with setups, against a simulation and brute force."""

from itertools import permutations

import numpy as np
import pytest

import planifier as pf
from planifier.search.best_so_far import Run
from planifier.search.general.exact import exact
from planifier.shop import running
from planifier.shop.problem import Problem
from tests.ruled import Ruled
from tests.search.checks import finish


def front_behind(shop, jobs):
    front = running.start(shop.shop)
    for job in jobs:
        running.place(shop.shop, front, np.array([job]))
    return front


@pytest.mark.parametrize("copies", [1, 2])
@pytest.mark.parametrize("seed", range(15))
def test_no_job_ends_later_behind_a_front_that_is_called_no_later(seed, copies):
    rng = np.random.default_rng(seed)
    times, setups = rng.integers(1, 10, (7, 1)), rng.integers(0, 10, (2, 2))
    shop = pf.Instance(times, copies=copies, families=list("xxyyxyx"), setups=setups)
    simulation, rest = Ruled(shop), (4, 5, 6)
    fronts, ends = {}, {}
    for first in permutations(range(4)):
        fronts[first] = front_behind(shop, first)
        endings = [simulation.ends([*first, *last]) for last in permutations(rest)]
        ends[first] = np.array([[ending[job] for job in rest] for ending in endings])
    for one, other in permutations(fronts, 2):
        if running.no_later(shop.shop, fronts[one], fronts[other]).all():
            assert (ends[one] <= ends[other]).all(), (one, other)


@pytest.mark.parametrize(
    ("times", "copies", "families", "setups"),
    [
        ([[5], [4], [2], [6], [1]], [2], "xyxxx", [[9, 8], [7, 5]]),
        ([[4, 6], [8, 1], [6, 3], [3, 9], [8, 9], [3, 4]], [1, 2], "yxxxxx", [[4, 7], [6, 3]]),
    ],
)
def test_the_proof_holds_where_a_front_that_is_free_sooner_ends_later(times, copies, families, setups):
    shop = pf.Instance(times, copies=copies, families=list(families), setups=setups)
    problem = Problem(shop.shop)
    run = Run(problem=problem)
    run.offer(np.arange(shop.n), problem.value(np.arange(shop.n)))
    finish(exact(problem, run))
    assert run.bound == run.value == Ruled(shop).optimum("makespan")
