"""The dispatching rules, and what every method does with another objective."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.examples.built_in import due_date_example, worked_example
from planifier.methods import METHODS, PAPER_METHODS, Method
from planifier.methods.choices import default_methods, methods_for, objectives_for
from planifier.shop.objectives import OBJECTIVES
from tests import plain, published
from tests.search.checks import after
from tests.strategies import OBJECTIVE_KEYS, dated_shops

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def one_machine(times, due, release=None):
    return pf.Instance([[time] for time in times], due=due, release=release)


@pytest.mark.parametrize(
    ("exercise", "answers"),
    [
        (published.HEIZER_RENDER, {"fifo": (77, 11), "spt": (65, 9), "edd": (68, 6), "slack": (77, 11)}),
        (published.CHASE, {"fifo": (50, 23), "spt": (36, 12), "edd": (39, 12)}),
    ],
)
def test_published_flow_times_and_tardiness(exercise, answers):
    schedules = {rule: pf.solve(one_machine(*exercise), rule).schedule for rule in answers}
    assert {
        rule: (each.value("flow_time"), each.value("tardiness")) for rule, each in schedules.items()
    } == answers


def test_published_measures():
    fifo = pf.solve(one_machine(*published.HEIZER_RENDER), "fifo").schedule.measures
    assert (fifo.jobs_in_system, round(fifo.work_share, 1), fifo.mean_tardiness) == (2.75, 36.4, 2.2)
    shop = one_machine(*published.SIPPER_BULFIN)
    worst = [pf.solve(shop, rule).schedule.measures.max_tardiness for rule in ("cr", "edd", "spt", "lpt")]
    assert worst == [1, 1, 11, 21]


@pytest.mark.parametrize("method", ["best", "enumeration"])
def test_published_optima(method):
    assert pf.solve(one_machine(*published.CHASE), method, objective="tardiness").value == 11
    assert pf.solve(one_machine(*published.PINEDO_TARDINESS), method, objective="tardiness").value == 370
    result = pf.solve(one_machine(*published.PINEDO_RELEASES), method, objective="max_lateness")
    assert (result.sequence, result.value, result.optimal) == ((0, 2, 3, 1), 5, True)


def test_moores_published_working():
    result = pf.solve(one_machine(*published.PINEDO_LATE_JOBS), "moore", objective="late_jobs", record=True)
    assert (result.sequence, result.value, result.optimal) == ((2, 3, 4, 0, 1), 2, True)
    by_due, *removals, last = result.steps
    assert by_due.keys.tolist() == published.PINEDO_LATE_JOBS[1]
    assert [(step.tried.tolist(), step.ends[-1], step.job) for step in removals] == [
        ([0, 1, 2], 19, 1),
        ([0, 2, 3, 4], 23, 0),
    ]
    assert (last.kept.tolist(), last.aside.tolist()) == ([2, 3, 4], [0, 1])


def test_steps_are_in_the_users_units():
    shop = pf.Instance([[1, 0.5], [2, 2], [1, 1]], due=[6, 5, None], weights=[0.5, 2, 1])
    keys = {
        rule: pf.solve(shop, rule, record=True).steps[0].keys.tolist() for rule in ("edd", "slack", "wspt")
    }
    assert keys == {"edd": [6, 5, np.inf], "slack": [4.5, 1, np.inf], "wspt": [3, 2, 2]}
    steps = pf.solve(shop, "cr", record=True).steps
    assert [(step.clock, step.ratios[0]) for step in steps] == [(0, 4), (2, 4 / 1.5), (3, np.inf)]


@given(dated_shops(max_jobs=9), st.sampled_from(["edd", "slack", "cr", "wspt", "moore"]))
def test_each_rule_agrees_with_a_plain_loop_and_records_its_answer(shop, rule):
    result = pf.solve(shop, rule, record=True)
    assert list(result.sequence) == result.steps[-1].order.tolist() == getattr(plain.Exact(shop), rule)()


def test_ratios_that_floats_cannot_tell_apart():
    shop = pf.Instance([[999_999.999999], [999_999.999998]], due=[999_999.999998, 999_999.999997])
    assert pf.solve(shop, "cr").sequence == (1, 0)
    assert pf.solve(shop.replace(weights=[1e6, 999_999.999999]), "wspt").sequence == (1, 0)


@given(dated_shops(max_jobs=8), OBJECTIVE_KEYS)
def test_neh_agrees_with_a_plain_loop(shop, key):
    assert list(pf.solve(shop, "neh", objective=key).sequence) == plain.Exact(shop).neh(key)


@pytest.mark.parametrize("method", ["neh", "cr", "moore"])
def test_the_slower_rules_heed_stop(method):
    shop = pf.generate(60, 5, dates=pf.Dates(0.6))
    result = pf.solve(shop, method, objective="tardiness", stop=after(3))
    assert result.ended == "stopped" and sorted(result.sequence) == list(range(60))


@given(dated_shops(max_jobs=5, max_machines=3), OBJECTIVE_KEYS)
def test_no_method_beats_the_optimum_or_claims_a_false_one(shop, key):
    exact = plain.Exact(shop)
    optimum = exact.optimum(key)
    for method in METHODS.keys() - ({"johnson"} if shop.m == 3 else set()):
        result = pf.solve(shop, method, time_limit=np.inf, objective=key)
        assert result.lower_bound <= float(optimum) <= result.value
        assert result.makespan == float(exact.value(result.sequence, "makespan"))
        assert result.optimal or not METHODS[method].is_search
        assert not result.optimal or exact.value(result.sequence, key) == optimum


@given(dated_shops(max_jobs=5), OBJECTIVE_KEYS)
def test_enumeration_breaks_ties_by_a_second_objective(shop, key):
    def score(order):
        return exact.value(order, key), exact.value(order, OBJECTIVES[key].tie_break)

    exact = plain.Exact(shop)
    found = pf.solve(shop, "enumeration", objective=key).sequence
    assert score(found) == min(map(score, permutations(range(shop.n))))


@given(dated_shops(), OBJECTIVE_KEYS)
def test_the_classic_heuristics_see_the_times_alone(shop, key):
    for method in ("planifier", "spt", "palmer", "cds", "gupta", "ra"):
        assert pf.solve(shop, method, objective=key).sequence == pf.solve(shop.times_alone(), method).sequence


@pytest.mark.parametrize(
    ("rule", "key"),
    [("spt", "flow_time"), ("wspt", "weighted_flow_time"), ("edd", "max_lateness"), ("moore", "late_jobs")],
)
def test_on_one_machine_the_classic_rule_is_proven_at_any_size(rule, key):
    shop = pf.generate(1000, 1, dates=pf.Dates(0.5, max_weight=9))
    classic, best = (pf.solve(shop, method, time_limit=np.inf, objective=key) for method in (rule, "best"))
    assert classic.optimal and best.optimal and best.value == classic.value


def test_one_machine_with_releases_has_its_least_makespan_proven():
    assert pf.solve(pf.generate(500, 1, dates=pf.Dates(release_spread=1)), "best", time_limit=0).optimal


def test_a_search_written_for_makespan_proves_nothing_about_another_objective(monkeypatch):
    def shortest(times, run):
        orders = permutations(range(len(times)))
        for order in orders:
            run.offer(np.array(order), plain.makespan(times.tolist(), order))
        run.raise_bound(run.makespan)
        return run.order

    monkeypatch.setitem(METHODS, "shortest", Method(shortest, default_limit=5))
    shop, reports = worked_example().replace(due=[25, 40, 30, 45, 35]), []
    result = pf.solve(shop, "shortest", objective="tardiness", progress=reports.append)
    assert (result.makespan, result.optimal) == (50, False) and result.lower_bound <= 38
    assert reports and all(
        each.value == pf.evaluate(shop, each.sequence).value("tardiness") for each in reports
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"objective": "profit"}, "no objective profit. Choose one of makespan, flow_time"),
        ({"objective": ["makespan"]}, "no objective"),
        ({"objective": "late_jobs"}, "late_jobs needs due dates"),
        ({"method": "edd"}, "This rule needs due dates"),
    ],
)
def test_what_the_data_does_not_allow_is_refused(options, words):
    with pytest.raises(pf.InputError, match=words):
        pf.solve(worked_example(), **options)


def test_the_choices_follow_the_data():
    simple, dated = worked_example(), due_date_example()
    assert objectives_for(simple) == ["makespan", "flow_time"] and objectives_for(dated) == list(OBJECTIVES)
    assert "weighted_tardiness" not in objectives_for(dated.replace(weights=[2] * 8))
    assert set(METHODS) - set(methods_for(simple)) == {
        key for key, row in METHODS.items() if row.needs_due
    } | {"wspt"}
    assert default_methods(simple) == list(PAPER_METHODS)
    assert default_methods(pf.Instance(published.TWO_MACHINES)) == [*PAPER_METHODS, "johnson"]
    assert {"planifier", "moore", "best"} <= set(default_methods(dated, "late_jobs"))


def test_in_the_example_the_quickest_plan_is_not_the_most_punctual():
    quick, punctual = (
        pf.solve(due_date_example(), "enumeration", objective=key) for key in ("makespan", "late_jobs")
    )
    assert quick.makespan < punctual.makespan and len(quick.schedule.late) > punctual.value > 0
