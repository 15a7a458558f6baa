from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.analysis.ties import allows, alternatives
from tests import plain

SMALL = st.lists(st.lists(st.integers(1, 3), min_size=2, max_size=2), min_size=1, max_size=5)


def by_the_book(times, jobs):
    """Take any least time: on the first machine its job goes first, on the second last."""
    if not jobs:
        return {()}
    least = min(min(times[job]) for job in jobs)
    return {
        (*rest, job) if machine else (job, *rest)
        for job in jobs
        for machine in (0, 1)
        if times[job][machine] == least
        for rest in by_the_book(times, jobs - {job})
    }


@given(SMALL)
def test_johnson_allows_just_what_the_textbook_procedure_can_give_and_all_are_optimal(times):
    result, expected = pf.solve(times, "johnson", record=True), by_the_book(times, set(range(len(times))))
    assert sorted([result.sequence, *alternatives(result, 200)]) == sorted(expected)
    assert {each for each in permutations(range(len(times))) if allows(result, each)} == expected
    assert {plain.makespan(times, each) for each in expected} == {result.makespan}


@pytest.mark.parametrize(
    ("method", "key"), [("spt", sum), ("lpt", lambda row: -sum(row)), ("palmer", lambda row: row[0] - row[1])]
)
@given(SMALL)
def test_a_sorting_rule_allows_every_sorted_sequence(method, key, times):
    result = pf.solve(times, method, record=True)
    ranked = sorted(map(key, times))
    expected = {each for each in permutations(range(len(times))) if [key(times[j]) for j in each] == ranked}
    assert {result.sequence, *alternatives(result, 200)} == expected
    assert {each for each in permutations(range(len(times))) if allows(result, each)} == expected


def test_fifo_has_no_ties_and_equal_due_dates_do():
    shop = pf.Instance([[1], [1], [2]], due=[5, 3, 5])
    assert alternatives(pf.solve(shop, "fifo", record=True), 9) == []
    assert alternatives(pf.solve(shop, "edd", record=True), 9) == [(1, 2, 0)]


def test_a_failed_condition_gives_its_numbers_and_the_sums_claim_nothing():
    times = [[5, 9, 8], [9, 3, 10], [9, 4, 5], [4, 8, 8], [3, 5, 6]]
    with pytest.raises(pf.InputError) as caught:
        pf.solve(times, "johnson")
    assert caught.value.fields == {"middle": 9, "first": 3, "last": 5}
    result = pf.solve([[0.5 * time for time in row] for row in times], "johnson_sums")
    assert (result.sequence, result.makespan) == ((4, 1, 3, 0, 2), 23)
    assert not result.optimal
    with pytest.raises(pf.InputError, match=r"4\.5.*1\.5.*2\.5"):
        pf.solve(result.schedule.instance, "johnson", objective="flow_time")
