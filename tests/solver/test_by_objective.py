"""Comparisons, what-ifs, trade-offs and studies follow the objective."""

import math
from collections import Counter
from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.analysis.comparison import gap, ranking, reference, shortfall, value_efficacy
from planifier.analysis.distribution import distribution
from planifier.analysis.trade_off import trade_off
from planifier.examples.built_in import due_date_example, worked_example
from planifier.shop.bounds import taillard_bound
from planifier.study.analysis import duel, standings, tabulate
from planifier.what_if.buffers import room_needed, value_with_buffers, with_buffers
from planifier.what_if.changes import Cancel, Redate, Rush, apply_changes, keep_sequence
from planifier.what_if.investment import savings
from planifier.what_if.orders import move, values_by_position
from planifier.what_if.promises import made_late, promises
from tests import plain
from tests.search.checks import after
from tests.strategies import EVERY_FIELD, OBJECTIVE_KEYS, dated_shops, sequenced_dated_shops

DATED = worked_example().replace(due=[25, 40, 30, 45, 35])


def test_ranking_and_reference_use_the_results_objective():
    results = [pf.solve(DATED, method, objective="tardiness") for method in ("lpt", "planifier", "best")]
    assert [(rank, each.method) for rank, each in ranking(results)] == [
        (1, "best"),
        (2, "planifier"),
        (3, "lpt"),
    ]
    assert ranking(results, "makespan")[0][1].makespan == 50
    assert reference(DATED, results) == ("optimum", 38)
    assert reference(DATED, results[:2]).kind == "bound"
    assert reference(DATED, [pf.solve(DATED, "best")], "tardiness") == reference(DATED, results[:2])


def test_a_makespan_record_is_no_reference_for_flow_time():
    shop = pf.taillard("ta001")
    assert reference(shop, [pf.solve(shop, objective="flow_time")]).kind == "bound"


def test_gaps_and_efficacy_never_divide_by_zero_or_less():
    pairs = [(15, 10), (3, 0), (0, 0), (-2, -5), (-5, -5)]
    assert [gap(*pair) for pair in pairs] == [(5, 50), (3, None), (0, 0), (3, None), (0, 0)]
    assert value_efficacy("makespan", 50, 59) == 118
    pairs = [(0, 8), (8, 0), (0, 0), (6, 8), (8, 4), (-4, -2), (-4, 4)]
    assert [value_efficacy("max_lateness", *pair) for pair in pairs] == [200, 0, 100, 125, 50, 150, 200]
    assert (shortfall("flow_time", 15, 10), shortfall("tardiness", 8, 0)) == (50, 100)


@given(dated_shops(max_jobs=5), OBJECTIVE_KEYS)
def test_the_distribution_counts_every_order(shop, key):
    exact, spread = plain.Exact(shop), distribution(shop, objective=key)
    counted = Counter()
    for value, count in zip(spread.values, spread.counts, strict=True):
        counted[value] += count
    assert counted == Counter(float(exact.value(order, key)) for order in permutations(range(shop.n)))
    assert spread.histogram()[1].sum() == spread.orders


@given(sequenced_dated_shops(), OBJECTIVE_KEYS)
def test_values_by_position_match_the_moves(case, key):
    shop, order = case
    expected = [float(plain.Exact(shop).value(move(order, 0, k), key)) for k in range(shop.n)]
    assert values_by_position(shop, order, 0, key).tolist() == expected


def test_changes_keep_each_jobs_data():
    shop = pf.Instance(**EVERY_FIELD)
    assert apply_changes(shop, []) == shop
    changes = [Rush("R", (1, 2), due=9, weight=4), Redate("B", 30), Redate("C", None), Cancel("A")]
    changed = apply_changes(shop, changes)
    assert (changed.due, changed.release, changed.weights) == ((30, None, 9), (4, 10, 0), (3, 0.5, 4))
    assert apply_changes(worked_example(), [Rush("R", (1,) * 4, due=7)]).due == (*[None] * 5, 7)
    with pytest.raises(pf.InputError, match="Job R, release"):
        apply_changes(shop, [Rush("R", (1, 2), release=-1e10)])


def test_a_rush_job_goes_where_the_objective_is_least():
    before = pf.solve(due_date_example(), "edd").schedule
    changed = apply_changes(before.instance, [Rush("Door", (4, 4, 4, 4), due=25)])
    kept, exact = keep_sequence(before, changed, "tardiness"), plain.Exact(changed)
    assert kept.value("tardiness") == min(
        exact.value(move(kept.sequence, 8, k), "tardiness") for k in range(9)
    )
    first = pf.evaluate(changed, move(kept.sequence, 8, 0))
    assert set(made_late(before, first)) == set(promises(kept, 8).earliest.made_late) != set()


@given(sequenced_dated_shops())
def test_promises_agree_with_trying_every_position(case):
    shop, order = case
    exact, options = plain.Exact(shop), []
    dated = [job for job in order if job and exact.due[job] is not None]
    without = exact.ends([job for job in order if job])
    for position in range(shop.n):
        ends = exact.ends(move(order, 0, position))
        victims = [shop.jobs[job] for job in dated if without[job] <= exact.due[job] < ends[job]]
        options.append((position, float(ends[0]), victims))
    planned, earliest, harmless = promises(pf.evaluate(shop, order), 0)
    assert planned == options[order.index(0)]
    assert earliest in options and earliest.date == min(date for _, date, _ in options)
    assert harmless == next(option for option in options if not option[2])


def test_savings_in_tardiness():
    schedule = pf.evaluate(pf.Instance([[10, 10], [10, 20]], due=[19.5, 30]), [0, 1])
    assert savings(schedule, 10, "tardiness").tolist() == [
        1.5,
        2.5,
    ]  # from ends of 20 and 40 to 19 and 39, or 38
    assert savings(schedule, 10, "late_jobs").tolist() == [1, 1]


@given(sequenced_dated_shops(), OBJECTIVE_KEYS)
def test_buffers_respect_releases_and_the_room_needed_follows_the_objective(case, key):
    shop, order = case
    schedule = pf.evaluate(shop, order)
    assert with_buffers(schedule, shop.n).schedule.finish.tolist() == schedule.finish.tolist()
    assert (with_buffers(schedule, 0).schedule.start >= schedule.start).all()
    values = [value_with_buffers(schedule, room, key) for room in range(shop.n)]
    assert room_needed(schedule, key) == values.index(schedule.value(key))


@given(dated_shops(max_jobs=5), OBJECTIVE_KEYS.filter(lambda key: key != "makespan"))
def test_the_exact_trade_off_agrees_with_brute_force(shop, key):
    def point(order):
        return exact.value(order, "makespan"), exact.value(order, key)

    exact, found = plain.Exact(shop), trade_off(shop, key)
    points = set(map(point, permutations(range(shop.n))))
    best = sorted(a for a in points if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in points))
    assert found.exact and [point(each.sequence) for each in found.points] == best
    assert [each[:2] for each in found.points] == [tuple(map(float, each)) for each in best]


def test_a_searched_trade_off_says_so_and_is_beaten_by_no_known_sequence():
    shop = pf.generate(14, 5, dates=pf.Dates(0.4))
    known = [pf.solve(shop, "neh", objective=key).schedule for key in ("makespan", "tardiness")]
    found = trade_off(
        shop, "tardiness", 0, math.inf, known=[each.sequence for each in known], stop=after(600)
    )
    assert (found.exact, found.ended) == (False, "stopped") and len(found.points) > 2
    assert all(a.makespan < b.makespan and a.value > b.value for a, b in pairwise(found.points))
    for each in found.points:
        assert each[:2] == tuple(
            plain.Exact(shop).value(each.sequence, key) for key in ("makespan", "tardiness")
        )
    for each in known:
        assert any(a <= each.value() and b <= each.value("tardiness") for a, b, _ in found.points)


def test_a_stopped_listing_is_not_called_exact():
    assert not trade_off(pf.generate(9, 3), stop=after(2)).exact
    with pytest.raises(pf.InputError, match="another objective"):
        trade_off(DATED, "makespan")


@given(st.floats(0, 1), st.floats(0, 2), st.integers(0, 9))
def test_generated_dates_keep_to_their_ranges_and_leave_the_times_alone(tightness, spread, seed):
    bare = pf.generate(40, 3, seed=seed)
    shop, span = pf.generate(40, 3, seed=seed, dates=pf.Dates(tightness, spread)), taillard_bound(bare.ticks)
    assert shop.replace(due=None) == bare
    assert max(span * (1 - tightness - spread / 2) - 1, 0) <= min(shop.due)
    assert max(shop.due) <= span * (1 - tightness + spread / 2) + 1
    more = pf.add_dates(shop, pf.Dates(release_spread=0.5, max_weight=3), seed)
    assert more.due == shop.due and set(more.weights) == {1, 2, 3} and 0 < max(more.release) <= span / 2 + 1
    assert not pf.add_dates(more, pf.Dates(tightness, spread), seed).notes


@pytest.mark.parametrize(
    "bad",
    [{"tightness": 1.5}, {"tightness": "0.4"}, {"spread": np.nan}, {"release_spread": -1}, {"max_weight": 0}],
)
def test_bad_settings_for_dates_are_refused(bad):
    with pytest.raises(pf.InputError, match="must be a"):
        pf.Dates(**bad)


def test_a_study_of_tardiness():
    options = {"methods": ["edd", "lpt", "enumeration"], "objective": "tardiness"}
    records = pf.run_study([(6, 3)], 8, dates=pf.Dates(0.1, 0.8, max_weight=3), **options)
    for record in records:
        assert record.value == pf.solve(record.instance(), record.method, objective="tardiness").value
    table = tabulate(records)
    assert len(table) == 8 and standings(table)["enumeration"].excess == 0 < standings(table)["lpt"].excess
    assert duel(table, "enumeration", "lpt", "tardiness").tally == (8, 0, 0)
    with pytest.raises(pf.InputError, match="this study draws none"):
        pf.run_study([(6, 3)], **options)
