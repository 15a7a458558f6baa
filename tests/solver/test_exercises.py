"""Exercises as courses set them. A figure marked "own" was worked out by a plain loop, not seen in print."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.analysis.ties import answers
from planifier.methods.priorities import PRIORITIES
from tests import plain
from tests.by_the_book import Book
from tests.strategies import dated_shops, shops


def one_machine(times, jobs, **more):
    return pf.Instance([[time] for time in times], jobs, **more)


def order(result):
    return "".join(result.schedule.job_names)


def lateness(schedule):
    return schedule.measures.tardiness, schedule.measures.max_tardiness, schedule.measures.late_jobs


# Kantor, ND Pyomo Cookbook, 4.2
ARRIVING = one_machine(
    [5, 6, 8, 4, 2, 3, 2], "ABCDEFG", release=[2, 5, 4, 0, 0, 8, 9], due=[10, 21, 15, 10, 5, 15, 22]
)
# After Heizer and Render
NUMBERED = one_machine([6, 3, 3, 8], "ABCD", due=[212, 209, 208, 210], today=205)


@pytest.mark.parametrize(
    ("rule", "printed", "ours", "tardiness"),
    [
        ("spt", (18, 15, 4), 18, {18}),
        ("edd", (23, 8, 4), 27, {23, 27}),
        ("fifo", (31, 13, 6), 31, {30, 31}),
        ("lifo", (47, 25, 4), 47, {34, 47}),
    ],
)
def test_rules_among_the_jobs_that_have_arrived(rule, printed, ours, tardiness):
    result = pf.solve(ARRIVING, rule, objective="tardiness", dispatch=True)
    assert (result.makespan, result.value) == (30, ours)
    found = [pf.evaluate(ARRIVING, each) for each in answers(ARRIVING, rule, 99, dispatch=True).sequences]
    assert printed in map(lateness, found)
    assert {each.measures.tardiness for each in found} == tardiness


def test_without_dispatch_the_machine_waits_for_a_short_job():
    assert pf.solve(ARRIVING, "spt", objective="tardiness").value == 51
    assert order(pf.solve(ARRIVING, "fifo")) == "ABCDEFG"


def test_shortest_job_first_in_an_operating_system():
    result = pf.solve(one_machine([7, 4, 1, 4], "1234", release=[0, 2, 4, 5]), "spt", dispatch=True)
    indicators = result.schedule.indicators
    assert (order(result), indicators.mean_flow_time, indicators.mean_waiting_time) == ("1324", 8, 4)


@pytest.mark.parametrize(("worked", "tardiness"), [(False, 37), (True, 33)])
def test_critical_ratio_worked_once_when_today_is_day_205(worked, tardiness):
    result = pf.solve(NUMBERED.replace(today_worked=worked), "cr_static", record=True)
    assert result.steps[0].keys == pytest.approx([7 / 6, 4 / 3, 1, 5 / 8])
    assert order(result) == "DCAB"
    measures = result.schedule.measures  # own
    assert (result.schedule.indicators.mean_flow_time, measures.jobs_in_system) == (14, 2.8)
    assert (measures.tardiness, measures.work_share) == (tardiness, pytest.approx(100 * 20 / 56))


@pytest.mark.parametrize(
    "arrivals", [{"release": [-8, -6, -3, -2, -10]}, {"release": [92, 94, 97, 98, 90], "today": 100}]
)
def test_days_already_waited(arrivals):
    """After Krajewski and others. The flow times are own."""
    due = np.array([50, 66, 58, 100, 26]) + arrivals.get("today", 0)
    shop = one_machine([12, 10, 24, 32, 20], "ABCDE", due=due, **arrivals)
    results = [pf.solve(shop, rule, dispatch=True) for rule in ("fifo", "edd")]
    assert list(map(order, results)) == ["EABCD", "EACBD"]
    assert [each.schedule.indicators.mean_flow_time for each in results] == [57.4, 60.2]
    assert results[0].schedule.measures.jobs_in_system == 287 / 98
    assert order(pf.solve(shop, "lifo")) == "DCBAE"


def test_slack_per_remaining_operation():
    """After Stevenson."""
    shop = one_machine(
        [4, 16, 8, 20, 10, 18], "ABCDEF", due=[14, 32, 8, 34, 30, 30], operations_left=[3, 6, 5, 2, 4, 2]
    )
    result = pf.solve(shop, "slack_per_operation", record=True)
    assert result.steps[0].keys.round(2).tolist() == [3.33, 2.67, 0, 7, 5, 6]
    assert order(result) == "CBAEFD"
    assert order(pf.solve(shop, "slack_per_operation", first=["D", "C"])) == "DCBAEF"


def test_without_the_column_a_job_has_an_operation_at_each_machine_that_it_visits():
    shop = pf.Instance([[4, 0, 0], [1, 1, 2]], "AB", due=[10, 13])
    assert order(pf.solve(shop, "slack_per_operation")) == "AB"  # 6 / 3 against 9 / 3
    assert order(pf.solve(shop.replace(skip_zeros=True), "slack_per_operation")) == "BA"  # 6 / 1


@pytest.mark.parametrize(
    ("k", "sequence", "value"),
    [(0.5, "1243", 67), (1, "1243", 67), (2, "1243", 67), (3, "2413", 109), (5, "2413", 109)],
)
def test_apparent_tardiness_cost(k, sequence, value):
    """The data of Pinedo's example 3.6.3. The answers are own."""
    shop = one_machine([12, 8, 15, 9], "1234", due=[16, 26, 25, 27], weights=[4, 5, 3, 5])
    result = pf.solve(shop, "atc", objective="weighted_tardiness", atc_k=k)
    assert (order(result), result.value) == (sequence, value)
    assert order(pf.solve(shop, "atc")) == "1243"


def test_neh_with_a_tie():
    """kacpermejs/NEH, data.000."""
    shop = pf.Instance([[1, 1, 3], [4, 1, 2], [3, 4, 3], [2, 4, 1]], "1234")
    assert pf.solve(shop, "neh").makespan == 15
    assert pf.check(shop, "neh", "1324") and pf.check(shop, "neh", "1342")
    assert [pf.evaluate(shop, each).indicators.makespan for each in ("1324", "1342")] == [15, 15]
    assert not pf.check(shop, "neh", "1234")


def test_johnson_on_five_machines():
    times = [[7, 5, 2, 3, 9], [6, 6, 4, 5, 10], [5, 4, 5, 6, 8], [8, 3, 3, 2, 6]]
    with pytest.raises(pf.InputError, match="johnson_sums"):
        pf.solve(times, "johnson")
    result = pf.solve(pf.Instance(times, "1234"), "johnson_sums")
    assert (order(result), result.makespan, plain.optimum(times)) == ("1324", 51, 51)  # own


def test_pour_on_four_jobs():
    result = pf.solve(pf.Instance([[3, 8, 7], [2, 9, 4], [9, 4, 1], [1, 6, 8]], "1234"), "pour", record=True)
    assert (order(result), result.makespan) == ("1423", 31)  # own, as are the trials
    assert [step.makespans.tolist() for step in result.steps] == [[35, 36, 43, 38], [38, 35, 34], [31, 34]]
    assert result.steps[0].sums[0, 1:].tolist() == [27, 17, 24]
    assert (result.steps[0].trials + 1).tolist() == [[1, 3, 4, 2], [2, 3, 4, 1], [3, 4, 2, 1], [4, 3, 2, 1]]


@given(shops(max_jobs=7))
def test_pour_equals_a_plain_loop(shop):
    times, placed = shop.ticks.tolist(), []

    def trial(job):
        others = [each for each in range(shop.n) if each not in (*placed, job)]
        sums = dict.fromkeys(others, 0)
        for i in range(shop.m):
            total = 0
            for _, each in sorted((times[each][i], each) for each in others):
                total += times[each][i]
                sums[each] += total
        return plain.makespan(times, [*placed, job, *sorted(others, key=sums.get)])

    while len(placed) < shop.n:
        placed.append(min((job for job in range(shop.n) if job not in placed), key=trial))
    assert list(pf.solve(shop, "pour").sequence) == placed


@given(dated_shops(), st.sampled_from(sorted(PRIORITIES.keys() - {"atc"})), st.booleans())
def test_a_rule_gives_the_books_first_answer_on_any_numbers(shop, rule, dispatch):
    shop = shop.replace(times=np.maximum(shop.times, 0.000001))
    expected = next(Book(shop, dispatch=dispatch).by_rule(rule, ()))
    assert pf.solve(shop, rule, dispatch=dispatch).sequence == expected


def test_a_stopped_first_machine_is_not_free():
    shop = one_machine([5, 1], "AB", release=[0, 2], stops=[(0, 0, 3)])
    assert order(pf.solve(shop, "spt", dispatch=True)) == "BA"


def test_nor_is_one_that_is_closed_or_paused():
    shop = pf.Instance([[5, 1], [1, 1]], "AB", release=[0, 2], unit="hours")
    week = pf.Calendar("2027-04-05 08:00", "8:00-18:00", machine_hours={"M1": "11:00-18:00"})
    assert order(pf.solve(shop, "spt", dispatch=True)) == "AB"
    for held in shop.replace(calendar=week), shop.replace(pauses=[(0, 0, 3)]):
        assert order(pf.solve(held, "spt", dispatch=True)) == "BA"


def test_day_numbers_stay_as_typed_when_today_changes_or_a_job_leaves():
    shop = NUMBERED.replace(release=[200, 207.1, 0, -3])
    assert (shop.due, shop.release) == ((7, 4, 3, 5), (-5, 2.1, 0, -3))
    later = shop.replace(today=206, today_worked=True).only([1, 3])
    assert (later.given("due"), later.given("release")) == ((209, 210), (207.1, -3))
    assert (later.due, later.release) == ((4, 5), (1.1, -3))
    assert later.replace(today=None).due == (209, 210)


def test_random_dates_count_from_today():
    shop, dates = pf.generate(5, 2), pf.Dates(0.3, release_spread=0.5)
    numbered, counted = (
        pf.add_dates(each, dates) for each in (shop.replace(today=90, today_worked=True), shop)
    )
    assert (numbered.due, numbered.release) == (counted.due, counted.release)


@pytest.mark.parametrize(
    "field",
    [{"today": -1}, {"today": "205"}, {"operations_left": [1, 2, 0, 1]}, {"operations_left": [1.5] * 4}],
)
def test_bad_terms_of_a_shop_are_refused(field):
    with pytest.raises(pf.InputError, match=r"Today must|Job [AC], operations left"):
        NUMBERED.replace(**field)


@pytest.mark.parametrize("terms", [{"atc_k": 0}, {"atc_k": float("nan")}, {"atc_k": "2"}, {"dispatch": "no"}])
def test_bad_terms_of_a_rule_are_refused(terms):
    with pytest.raises(pf.InputError, match=r"K must|dispatch"):
        pf.solve(NUMBERED, "atc", **terms)
