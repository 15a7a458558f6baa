"""Methods, bounds and proofs under shop rules and pins, against brute force."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.analysis.comparison import reference
from planifier.examples.built_in import best_known, rules_example, worked_example
from planifier.methods import METHODS
from planifier.methods.choices import default_methods
from planifier.methods.estimates import estimate_seconds
from planifier.methods.johnson import johnson_refusal
from planifier.solver import given as given_result
from tests.ruled import Ruled, pinned_ruled_shops, ruled_shops
from tests.strategies import OBJECTIVE_KEYS


@settings(max_examples=80)
@given(pinned_ruled_shops(max_jobs=5, max_machines=3), OBJECTIVE_KEYS)
def test_every_bound_and_proof_agrees_with_brute_force(case, objective):
    shop, first = case
    exact, others = Ruled(shop), [job for job in range(shop.n) if job not in first]
    least = float(exact.optimum(objective, first))
    for method in METHODS:
        if method == "johnson" and others and johnson_refusal(shop.ticks[others]):
            continue
        seen = []
        result = pf.solve(shop, method, time_limit=60, objective=objective, first=first, progress=seen.append)
        assert result.sequence[: len(first)] == result.first == first
        assert result.lower_bound <= least <= result.value == float(exact.value(result.sequence, objective))
        assert result.optimal or not METHODS[method].is_search
        for each in seen:
            assert each.lower_bound <= least <= each.value == float(exact.value(each.sequence, objective))
            assert each.makespan == float(exact.value(each.sequence, "makespan"))
    assert given_result(shop, "own", result.sequence, 0, objective, first).lower_bound <= least


@settings(max_examples=100)
@given(pinned_ruled_shops(max_jobs=4, max_machines=2, kinds=[st.integers(0, 2), st.integers(1, 9)]))
def test_the_bound_that_counts_stops_and_setups_never_passes_the_least_makespan(case):
    shop, first = case
    assert pf.solve(shop, "fifo", first=first).lower_bound <= float(Ruled(shop).optimum("makespan", first))


def test_stops_and_setups_on_the_busiest_machine_raise_the_bound():
    shop = pf.Instance([[1, 5]] * 40)
    assert pf.solve(shop.replace(stops=[(1, 11, 21), (1, 206, 213)]), "fifo").lower_bound == 201 + 10 + 7
    painted = shop.replace(families=["x"] * 20 + ["y"] * 20, setups=[[1, 6], [9, 0]])
    assert pf.solve(painted, "fifo").lower_bound == 201 + 6 + 19


@given(ruled_shops(max_machines=3), OBJECTIVE_KEYS)
def test_the_methods_that_see_the_rules_follow_their_definitions(shop, objective):
    exact = Ruled(shop)
    assert list(pf.solve(shop, "neh", objective=objective).sequence) == exact.neh(objective)
    assert list(pf.solve(shop, "cr").sequence) == exact.cr()


@given(pinned_ruled_shops())
def test_the_classic_methods_see_the_times_of_the_other_jobs_alone(case):
    shop, first = case
    others = [job for job in range(shop.n) if job not in first]
    for method in ("planifier", "spt", "palmer", "cds", "gupta", "ra") if others else ():
        order = pf.solve(shop.times[others], method).sequence
        assert pf.solve(shop, method, first=first).sequence == (*first, *(others[k] for k in order))


@pytest.mark.parametrize(
    "rules",
    [{"no_wait": True}, {"buffers": 0}, {"stops": [(0, 2, 3)]}, {"setups": [[0, 9, 0, 0], *[[0] * 4] * 3]}],
)
def test_johnsons_proof_stays_in_the_plain_shop(rules):
    plain = pf.Instance([[1, 6], [2, 3], [7, 5], [4, 1]])
    assert pf.solve(plain, "johnson").optimal
    shop = plain.replace(**rules)
    result = pf.solve(shop, "johnson")
    assert result.lower_bound <= Ruled(shop).optimum("makespan") < result.makespan
    assert not result.optimal


@pytest.mark.parametrize("rules", [{"no_wait": True}, {"buffers": 3}, {"copies": 2}, {"stops": [(0, 1, 2)]}])
def test_a_record_stays_in_the_plain_shop(rules):
    shop = pf.taillard("ta001").replace(**rules)
    assert best_known(shop) is None
    assert reference(shop, [pf.solve(shop, "fifo")]).kind == "bound"


def test_with_e_first_the_least_makespan_is_62():
    for method in "enumeration", "best":
        result = pf.solve(worked_example(), method, first=["E"])
        assert (result.makespan, result.optimal, result.first) == (62, True, (4,))


def test_a_reference_belongs_to_its_pins():
    shop = worked_example()
    pinned, free = pf.solve(shop, "best", first=[4]), pf.solve(shop, "fifo")
    assert reference(shop, [pinned]) == ("optimum", 62)
    assert reference(shop, [pinned, free]) == ("bound", free.lower_bound)
    assert reference(shop, [pf.solve(shop, "best")], first=(4,)) == ("bound", 50)
    benchmark = pf.taillard("ta001")
    assert reference(benchmark, [pf.solve(benchmark, "fifo", first=[3])]).kind == "bound"
    with pytest.raises(pf.InputError, match="must begin with the pinned jobs: E"):
        given_result(shop, "own", range(5), first=[4])


@pytest.mark.parametrize(
    ("first", "words"),
    [
        ([5], "Pinned job 1: 5 is not a job"),
        ([0, "Z"], 'Pinned job 2: "Z" is not a job'),
        ([-1], "Pinned job 1"),
        ([1.5], "Pinned job 1"),
        ([1, "B"], "Job B is pinned twice"),
        (2, "first must be a list"),
        ({1, 2}, "first must be a list"),
    ],
)
def test_bad_pins_name_the_place(first, words):
    with pytest.raises(pf.InputError, match=words):
        pf.solve(worked_example(), first=first)


@pytest.mark.parametrize("first", [(), (7, 2)])
def test_a_search_ends_no_worse_than_its_start(first):
    shop = pf.generate(12, 4, seed=1).replace(buffers=1)
    good = pf.solve(shop, "best", time_limit=0.2, first=first)
    assert pf.solve(shop, "best", 1, 0, first=first, start=good).makespan <= good.makespan


def test_in_the_workshop_example_seeing_the_rules_pays():
    shop = rules_example()
    assert shop.rules == ("stops", "copies", "setups")
    assert "best" in default_methods(shop)
    assert pf.solve(shop, "enumeration").makespan < 0.95 * pf.solve(shop, "planifier").makespan


@pytest.mark.parametrize("method", METHODS)
def test_rules_raise_the_estimate_of_a_methods_time(method):
    assert estimate_seconds(method, 200, 20, 2, plain=False, rules=True) > estimate_seconds(
        method, 200, 20, 2
    )
