"""What-ifs about shop rules: the changes, where to invest, and planning for each buffer size."""

import dataclasses
import json

import pytest
from hypothesis import given, settings

import planifier as pf
from planifier.examples.built_in import rules_example, worked_example
from planifier.what_if.buffers import buffer_curve, buffers_apply, room_needed, value_with_buffers
from planifier.what_if.changes import (
    AddCopy,
    Cancel,
    ForbidWaiting,
    LimitBuffers,
    Pin,
    Rush,
    Speed,
    StopMachine,
    apply_changes,
    keep_sequence,
    pinned_jobs,
    without,
)
from planifier.what_if.investment import kept_savings, options, rank_investments
from planifier.what_if.promises import promises
from tests.ruled import Ruled, pinned_ruled_shops
from tests.strategies import OBJECTIVE_KEYS

SHOP = worked_example()


@pytest.mark.parametrize(
    ("changes", "rules"),
    [
        ([StopMachine("M3", 20, 30), StopMachine("M1", 0, 2.5)], {"stops": [(2, 20, 30), (0, 0, 2.5)]}),
        ([AddCopy("M2"), AddCopy("M2"), AddCopy("M4")], {"copies": [1, 3, 1, 2]}),
        ([LimitBuffers(0), LimitBuffers(2, "M2"), LimitBuffers(None, "M1")], {"buffers": [None, 2, 0]}),
        ([ForbidWaiting(), Pin(("E",))], {"no_wait": True}),
    ],
)
def test_changes_set_their_rules_also_after_a_trip_through_json(changes, rules):
    again = [type(each)(**json.loads(json.dumps(dataclasses.asdict(each)))) for each in changes]
    assert apply_changes(SHOP, changes) == apply_changes(SHOP, again) == SHOP.replace(**rules)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([LimitBuffers(1), AddCopy("M2")], "cannot be combined"),
        ([LimitBuffers(1, "M4")], "M4 is the last machine"),
        ([StopMachine("M2", 9, 3)], "machine M2: it runs from 9 to 3"),
        ([Pin(("Z",))], "called Z"),
    ],
)
def test_impossible_rules_are_refused(changes, words):
    with pytest.raises(pf.InputError, match=words):
        apply_changes(SHOP, changes)


def test_a_rush_job_has_the_setups_of_its_family_and_a_cancelled_one_leaves_the_others_theirs():
    shop = rules_example()
    changed = apply_changes(shop, [Rush("R", (1,) * 4, family="Red"), Cancel("Gate")])
    assert (changed.stops, changed.copies, changed.families[-1]) == (shop.stops, shop.copies, "Red")
    assert changed.family_names == ("White", "Black", "Red")
    assert changed.setups[-1].tolist() == [[0, 10, 10], [30, 0, 20], [25, 10, 0]]
    by_job = pf.Instance([[1], [2]], "AB", setups=[[0, 3], [4, 0]])
    assert apply_changes(by_job, [Rush("R", (1,))]).setups.tolist() == [[0, 3, 0], [4, 0, 0], [0, 0, 0]]
    like_b = apply_changes(by_job, [Rush("R", (1,), family="B")])
    assert pf.evaluate(like_b, "RAB").indicators.makespan == 1 + 4 + 1 + 3 + 2


def test_pins_stack_and_a_kept_sequence_honours_them():
    before = pf.evaluate(SHOP, "DABEC")
    changes = [
        Rush("R", (9,) * 4),
        Pin(("D", "A")),
        Pin(("R", "D", "C")),
        Cancel("A"),
        Rush("S", (0, 0, 0, 1)),
    ]
    changed = apply_changes(SHOP, changes)
    kept = keep_sequence(before, changed, first=pinned_jobs(changed, changes))
    assert kept.job_names[:3] == list("DRC") and [job for job in kept.job_names[3:] if job != "S"] == list(
        "BE"
    )
    assert keep_sequence(before, apply_changes(SHOP, changes[-1:])).job_names[0] == "S"
    assert without(changes, 0) == [changes[1], Pin(("D", "C")), *changes[3:]]


def test_no_date_is_promised_ahead_of_a_pinned_job():
    schedule = pf.evaluate(SHOP, "DABEC")
    assert promises(schedule, 2).earliest.position == 0
    assert promises(schedule, 2, first=(3, 0)).earliest.position == 2


def test_the_options_are_those_that_the_rules_allow():
    faster = [Speed(machine, 10) for machine in SHOP.machines]
    assert options(SHOP.replace(copies=[20, 20, 2, 1]), 10) == [*faster, AddCopy("M3"), AddCopy("M4")]
    assert options(SHOP.replace(buffers=[None, 0, 9]), 10) == [*faster, LimitBuffers(1, "M2")]
    assert buffers_apply(SHOP) and not buffers_apply(SHOP.replace(copies=2))


@settings(max_examples=25)
@given(pinned_ruled_shops(max_jobs=4, max_machines=3), OBJECTIVE_KEYS)
def test_investments_in_a_small_shop_save_what_brute_force_says(case, objective):
    shop, first = case
    schedule = pf.solve(shop, "fifo", first=first).schedule
    today, ranked, ended = rank_investments(schedule, 50, objective, time_limit=60, first=first)
    assert (today.value, ended) == (float(Ruled(shop).optimum(objective, first)), "finished")
    for each in ranked:
        least = float(Ruled(apply_changes(shop, [each.option])).optimum(objective, first))
        assert (each.plan.value, each.plan.optimal) == (least, True)
        assert each.solved == pytest.approx(max(today.value - least, 0), abs=1e-9)
        assert each.kept == pytest.approx(kept_savings(schedule, [each.option], objective)[0], abs=1e-9)
    assert [each.solved for each in ranked] == sorted((each.solved for each in ranked), reverse=True)


def test_a_lucky_search_is_no_gain():
    times = pf.generate(40, 4, seed=2).times * [1, 1, 1, 0]  # a faster last machine cannot save anything
    schedule, seen = pf.evaluate(pf.Instance(times, buffers=1), range(40)), []
    today, ranked, _ = rank_investments(schedule, 20, time_limit=0.6, progress=seen.append)
    assert next(each.solved for each in ranked if each.option == Speed("M4", 20)) == 0
    for each in ranked:
        assert 0 <= each.solved <= kept_savings(pf.evaluate(schedule, each.plan), [each.option])[0] + 1e-9
    assert today.value < today.kept and seen[0].searches == 1


def test_a_stop_gives_every_option_its_kept_saving():
    _, ranked, ended = rank_investments(pf.evaluate(SHOP, "DABEC"), 10, stop=lambda: True)
    assert ended == "stopped" and len(ranked) == 8
    assert all(each.solved == each.kept and not each.plan.searched for each in ranked)


def test_planning_for_more_room_is_never_worse():
    rooms, schedule = [0, 1, 2, 3, None], pf.evaluate(pf.generate(40, 6, seed=3), range(40))
    plans = buffer_curve(schedule, rooms, time_limit=0.4).plans
    assert [plan.value for plan in plans] == sorted((plan.value for plan in plans), reverse=True)
    for room, plan in zip(rooms, plans, strict=True):
        assert plan.value == value_with_buffers(pf.evaluate(schedule, plan), room)
        assert plan.value <= plan.kept == value_with_buffers(schedule, room)
    small = pf.evaluate(SHOP.replace(buffers=0), "DABEC")
    assert [(plan.value, plan.kept) for plan in buffer_curve(small, [0, 1]).plans] == [(54, 55), (50, 50)]
    assert room_needed(small) == 1
