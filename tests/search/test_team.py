"""Several workers: they share true values, prove what one proves, and never outlive their run."""

import math
import os
import subprocess
import sys
import time
from itertools import repeat
from pathlib import Path

import numpy as np
import pytest

import planifier as pf
from planifier.methods.best import portfolio, start
from planifier.search.best_so_far import Run
from planifier.search.scheduler import Member, share_out
from planifier.search.team import leader
from planifier.search.team.pace import Pace
from planifier.shop.problem import Problem
from tests import plain
from tests.search.checks import finish, limited, watched_problem
from tests.search.relay import answer_a_bound

HARD = pf.generate(60, 20, dates=pf.Dates(0.4))
ORDERS = pf.generate(40, 5, 0, 240, 1, "orders", dates=pf.Dates(0.4, 0.8))


@pytest.fixture
def hired(monkeypatch):
    """Every helper that is started."""
    helpers, hire = [], leader.Helper
    monkeypatch.setattr(leader, "Helper", lambda *brief: helpers.append(hire(*brief)) or helpers[-1])
    return helpers


def have_ended(helpers):
    return bool(helpers) and all(helper.process.returncode is not None for helper in helpers)


def wait_for(condition, search):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        next(search, None)
        time.sleep(0.005)


def test_a_helpers_sequences_reach_the_caller_with_true_values(hired):
    problem, run = watched_problem(ORDERS, "tardiness")
    run.workers, first = 2, run.value
    with leader.team(portfolio, problem, run) as with_helpers:
        wait_for(lambda: run.value < first, with_helpers(repeat(1)))  # the caller itself finds nothing
        assert run.helped_by == 1
    assert have_ended(hired) and run.helped_by == 0


def test_a_bound_travels_both_ways_and_from_helper_to_helper():
    problem, run = watched_problem(HARD, "makespan")
    run.workers = 3
    with leader.team(answer_a_bound, problem, run) as with_helpers:
        search = with_helpers(repeat(1))
        next(search)
        run.raise_bound(5)
        wait_for(lambda: run.bound == 7, search)


@pytest.mark.parametrize("helper", [1, 3])
@pytest.mark.parametrize(
    ("shop", "objective"),
    [
        (HARD, "makespan"),
        (pf.generate(20, 50), "makespan"),
        (HARD, "flow_time"),
        (HARD, "max_lateness"),
        (ORDERS, "weighted_tardiness"),
        (HARD.replace(no_wait=True), "makespan"),
        (HARD.replace(buffers=0), "makespan"),
        (ORDERS.replace(buffers=1), "tardiness"),
    ],
)
def test_a_helper_has_a_search_for_every_kind_of_problem(shop, objective, helper):
    problem = Problem(shop.shop, objective)
    run = Run(time_limit=60, problem=problem)
    run.helper = helper
    run.offer(np.arange(shop.n), first := problem.value(np.arange(shop.n)))
    finish(limited(portfolio(problem, run), 4e7))
    assert run.bound <= run.value == problem.value(run.order) < first


def test_two_workers_prove_the_optimum(hired):
    shop = pf.generate(7, 4, seed=3, dates=pf.Dates(0.5))
    result = pf.solve(shop, "best", 0, 60, objective="tardiness", workers=2)
    assert result.optimal and result.value == plain.Exact(shop).optimum("tardiness")
    assert have_ended(hired)


def test_one_worker_or_a_brief_limit_starts_no_process(hired):
    pf.solve(HARD, "best", 0, 60, stop=lambda: True)
    pf.solve(HARD, "best", 0, 0.05, workers=2)
    pf.solve(HARD, "neh", workers=2)
    assert not hired


def test_the_limit_stop_and_an_error_each_end_the_helpers(hired):
    assert pf.solve(HARD, "best", 0, 0.5, workers=2).ended == "time_limit"
    assert pf.solve(HARD, "best", 0, math.inf, workers=3, stop=lambda: True).ended == "stopped"
    with pytest.raises(ZeroDivisionError):
        pf.solve(HARD, "best", 0, 60, workers=2, progress=lambda now: 1 / 0)
    assert len(hired) >= 3 and have_ended(hired)


@pytest.mark.parametrize("why", ["killed", "recalled"])
def test_a_run_that_loses_its_helper_goes_on_alone(hired, why):
    problem, free = Problem(HARD.shop), [True]
    run = Run(problem=problem)
    run.workers = 2
    token = leader.cores_are_free.set(lambda: free[0])
    with leader.team(portfolio, problem, run) as with_helpers:
        start(problem, run)
        search = with_helpers(portfolio(problem, run))
        wait_for(lambda: run.helped_by, search)
        free[0] = why == "killed"
        if why == "killed":
            hired[0].process.kill()
        wait_for(lambda: not run.helped_by and hired[0].process.poll() is not None, search)
        finish(limited(search, 1e7))
    leader.cores_are_free.reset(token)
    assert run.value == plain.makespan(HARD.ticks.tolist(), run.order)


def test_where_no_process_can_start_it_warns_and_works_alone(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no python"))
    with pytest.warns(RuntimeWarning, match="1 of 2 workers"):
        assert pf.solve(pf.generate(8, 3), "best", workers=2).optimal


UNGUARDED = """
import os, planifier as pf
from planifier.search.team import leader
print("once", flush=True)
hire, helpers = leader.Helper, []
leader.Helper = lambda *brief: helpers.append(hire(*brief)) or helpers[-1]
def die():
    if helpers[0].line.is_live:
        os._exit(7)
pf.solve(pf.generate(60, 20), "best", 0, float("inf"), workers=2, stop=die)
"""


def test_a_script_needs_no_guard_and_its_sudden_death_ends_its_helper(tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED)
    environment = os.environ | {"PYTHONPATH": str(Path(pf.__file__).parents[1])}
    # The helper shares the script's error stream, so this returns only once both have ended.
    done = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, env=environment, capture_output=True, timeout=60
    )
    assert (done.returncode, done.stdout.split(), done.stderr) == (7, [b"once"], b"")


def test_the_caller_gives_the_proofs_more_while_it_has_helpers():
    run, prover, other = Run(), Member(repeat(10**6), proves=True), Member(repeat(10**6))
    run.helped_by = 1
    finish(limited(share_out(lambda: {prover: 0.25, other: 0.75}, run), 3e9))
    assert prover.spent / other.spent == pytest.approx(2 / 3, rel=0.03)


@pytest.mark.parametrize(
    ("helper", "helped_by", "limit", "growth"),
    [(0, 0, 3, 2), (0, 1, 100, 2), (1, 0, 100, 4), (1, 0, 11, 8.5), (0, 1, 3, 1.7)],
)
def test_only_a_team_fits_its_passes_to_the_limit(helper, helped_by, limit, growth):
    run = Run(time_limit=1000 * limit)
    run.helper, run.helped_by = helper, helped_by
    pace = Pace(run)
    run.started -= 1000  # the pass took that long
    assert pace.growth(2) == pytest.approx(growth, rel=0.01)
