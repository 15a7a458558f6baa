"""The constructive methods under a time limit, on a made-up clock."""

from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest

import planifier as pf
from planifier.methods import METHODS
from planifier.search import best_so_far
from tests import plain

DATES = pf.Dates(0.7)
RULES = {
    "none": {},
    "buffers": {"buffers": 1},
    "setups": {"families": ["x", "y"] * 500, "setups": [[0, 9], [5, 0]]},
    "copies and stops": {"copies": 2, "stops": [(0, 100, 200)]},
}


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """A second passes at each look, so a run's seconds count its steps."""
    monkeypatch.setattr(best_so_far, "time", SimpleNamespace(perf_counter=count().__next__))


@pytest.fixture(scope="module")
def largest():
    return pf.generate(1_000, 200, dates=DATES)


@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("method", ["neh", "cr", "moore", "cds"])
def test_a_long_method_keeps_its_limit_and_says_so(largest, method, rules, objective):
    shop = largest.replace(**RULES[rules])
    result = pf.solve(shop, method, time_limit=4, objective=objective)
    assert result.ended == "time_limit" and result.seconds <= 6
    assert sorted(result.sequence) == list(range(shop.n))


def test_neh_cut_short_has_inserted_the_longest_jobs_and_keeps_the_others_behind(largest):
    by_length = pf.solve(largest, "lpt").sequence
    result = pf.solve(largest, "neh", time_limit=6, record=True)
    placed = len(result.steps[-1].order)
    longest = list(by_length[:placed])
    inserted = [longest[k] for k in plain.neh(largest.ticks[longest].tolist())]
    assert placed > 2 and result.sequence == (*inserted, *by_length[placed:])


def test_the_critical_ratio_cut_short_sorts_the_waiting_jobs(largest):
    ratios = largest.shop.due / largest.shop.totals
    assert list(pf.solve(largest, "cr", time_limit=0).sequence) == np.argsort(ratios, kind="stable").tolist()


def test_moore_cut_short_has_set_some_jobs_aside(largest):
    by_due = pf.solve(largest, "edd").sequence
    result = pf.solve(largest, "moore", time_limit=4, record=True)
    aside = result.steps[-1].aside.tolist()
    assert aside and list(result.sequence) == [job for job in by_due if job not in aside] + aside


def test_cds_cut_short_takes_the_best_that_it_tried(largest):
    short = pf.solve(largest, "cds", time_limit=0, record=True)
    whole = pf.solve(largest, "cds", record=True)
    tried, every = short.steps[-1].makespans, whole.steps[-1].makespans
    assert len(tried) < len(every) == largest.m - 1
    assert short.makespan == every[: len(tried)].min()


@pytest.mark.parametrize("rules", [{}, {"buffers": 1}])
@pytest.mark.parametrize("method", [key for key, method in METHODS.items() if not method.is_search])
def test_an_instant_method_gives_its_full_answer_with_no_time(method, rules):
    shop = pf.generate(30, 2, dates=DATES).replace(**rules)
    hurried = pf.solve(shop, method, time_limit=0)
    assert (hurried.ended, hurried.sequence) == ("finished", pf.solve(shop, method).sequence)


def test_many_stops_make_a_small_shop_watch_the_clock():
    stops = [(k % 5, 40 * k, 40 * k + 10) for k in range(1_000)]
    shop = pf.generate(30, 5).replace(no_wait=True, stops=stops)
    assert pf.solve(shop, "neh", time_limit=3).ended == "time_limit"


def test_a_limit_that_is_not_reached_changes_nothing():
    shop = pf.generate(300, 5)
    limited, free = (pf.solve(shop, "neh", time_limit=limit, objective="flow_time") for limit in (400, None))
    assert limited.seconds > 250  # it did watch the clock
    assert (limited.ended, free.ended, limited.sequence) == ("finished", "finished", free.sequence)


def test_a_study_limits_its_searches_and_never_a_heuristic():
    neh, best = pf.run_study([(300, 5)], 1, methods=["neh", "best"], time_limit=3, objective="flow_time")
    shop = neh.instance()
    assert pf.solve(shop, "neh", time_limit=3, objective="flow_time").value > neh.value
    assert neh.value == pf.solve(shop, "neh", objective="flow_time").value
    assert best.seconds < 20
