"""What-ifs on a plan in which jobs overtake, and with copies that differ."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.what_if import changes
from planifier.what_if.changes import apply_changes, keep_sequence
from planifier.what_if.investment import rank_investments, savings
from planifier.what_if.promises import promised, promises
from tests.routed import Routed, operations, planned_shops
from tests.solver.test_routes import CROSSING, PAPER, UNLIKE

CROSSED = pf.evaluate(CROSSING, [[1, 0], [1, 0], [0, 1], [0, 1]])


def named_orders(schedule, among):
    jobs = schedule.instance.jobs
    return [[[jobs[j] for j in order if jobs[j] in among] for order in stage] for stage in schedule.orders]


@given(planned_shops(min_jobs=2, kinds=(st.integers(0, 9),)), st.data())
@settings(max_examples=60)
def test_a_kept_plan_is_sound_and_the_jobs_that_stay_keep_their_orders(case, data):
    shop, plan = case
    before = pf.evaluate(shop, plan)
    assume(not before.is_sequence)
    times = tuple(data.draw(st.lists(st.integers(0, 9), min_size=shop.m, max_size=shop.m)))
    options = [changes.Cancel("J1"), changes.Rush("New", times), changes.Speed("M1", 50)]
    changed = apply_changes(shop, [data.draw(st.sampled_from([*options, changes.StopMachine("M1", 1, 4)]))])
    after, both = keep_sequence(before, changed), set(shop.jobs) & set(changed.jobs)
    assert operations(after) == Routed(changed).run_plan(after.orders)
    assert named_orders(after, both) == named_orders(before, both)
    assert operations(keep_sequence(before, shop)) == operations(before)
    assert keep_sequence(before, changed, first=[changed.n - 1]).keeps([changed.n - 1])


@given(planned_shops(min_jobs=2, kinds=(st.integers(0, 9),)))
@settings(max_examples=60)
def test_a_promise_is_kept_by_its_plan_at_the_price_that_it_names(case):
    shop, plan = case
    schedule, plain = pf.evaluate(shop, plan), Routed(shop)
    planned, earliest, harmless = promises(schedule, 0)
    assert planned.date == schedule.finish[0, -1] and earliest.date <= harmless.date
    assert harmless.made_late == []
    last = plain.ends(promised(schedule, 0, shop.n - 1).plan)
    for promise in earliest, harmless:
        ends = plain.ends(promised(schedule, 0, promise.position).plan)
        dated = [job for job in range(1, shop.n) if plain.due[job] is not None]
        assert promise.date == float(ends[0])
        assert set(promise.made_late) == {shop.jobs[j] for j in dated if last[j] <= plain.due[j] < ends[j]}


def test_savings_are_those_of_the_plan_and_not_of_its_sequence():
    # J2 runs 0-1, 1-5, 7-11 and 11-12, and J1 1-5, 5-6, 6-7 and 7-11. Halving M3 lets J1 end at 10.5.
    assert savings(CROSSED, 50).tolist() == [0.5, 0.5, 0.5, 0.5]
    ranked = rank_investments(CROSSED, 50, time_limit=0.5)
    assert ranked.today.value == 12
    for each in ranked.ranked:
        changed = apply_changes(CROSSING, [each.option])
        assert each.plan.value == Routed(changed).value(each.plan.sequence, "makespan") == 12 - each.solved


def test_a_kept_plan_shares_its_jobs_with_a_new_copy():
    after = keep_sequence(CROSSED, apply_changes(CROSSING, [changes.AddCopy("M3"), changes.AddCopy("M4")]))
    assert after.finish[:, -1].tolist() == [11, 10]


@pytest.mark.parametrize(
    ("shop", "change", "expected"),
    [
        (PAPER, changes.AddCopy("M4", -50), {"#1": (7, 11, 5, 12, 1), "#2": (10.5, 16.5, 7.5, 18, 1.5)}),
        (UNLIKE, changes.AddCopy("M4"), UNLIKE.copy_times["M4"] | {"#3": (7, 11, 5, 12, 2)}),
        (UNLIKE, changes.Speed("M4", -100), {"old": (18, None, 12, 30, 4), "new": (14, 22, 10, 24, None)}),
        (UNLIKE, changes.Retime("D", "M4", 4), {"old": (9, None, 6, 5, 2), "new": (7, 11, 5, 4, None)}),
        (UNLIKE, changes.Cancel("A"), {"old": (None, 6, 15, 2), "new": (11, 5, 12, None)}),
        (
            UNLIKE,
            changes.Rush("F", (1, 1, 1, 3)),
            {"old": (9, None, 6, 15, 2, 3), "new": (7, 11, 5, 12, None, 3)},
        ),
    ],
)
def test_changes_reach_every_copy(shop, change, expected):
    assert apply_changes(shop, [change]).copy_times == {"M4": expected}
