import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.examples.built_in import worked_example
from planifier.what_if.buffers import queues, room_needed, value_with_buffers, with_buffers
from planifier.what_if.changes import Cancel, Retime, Rush, Speed, apply_changes, keep_sequence, without
from planifier.what_if.investment import savings
from planifier.what_if.orders import move, read_order, values_by_position, write_order
from tests import plain
from tests.strategies import sequenced_shops


@pytest.mark.parametrize(
    "text",
    [
        "D, A, B, E, C",
        "d-a-b-e-c",
        "DABEC",
        "D\nA\nB\nE\nC\n",
        "D\tA\tB\tE\tC",
        "[4 1 2 5 3]",
        "D->A->B->E->C",
    ],
)
def test_an_order_is_read_however_it_is_typed(text):
    assert read_order(worked_example(), text) == (3, 0, 1, 4, 2)


def test_names_may_hold_spaces_marks_and_accents():
    shop = pf.Instance([[1]] * 4, jobs=["Silla niño", "Silla", "Eje 1-2, largo", "Baúl"])
    assert read_order(shop, "baul silla nino, eje 1-2, largo; SILLA") == (3, 0, 2, 1)


def test_numbers_are_names_where_jobs_are_called_by_number():
    shop = pf.Instance([[1]] * 3, jobs=[10, 1, 20])
    assert read_order(shop, "20 10 1") == (2, 0, 1)
    with pytest.raises(pf.InputError, match="no job called 3"):
        read_order(shop, "3 10 1")


@given(st.lists(st.text("aA1 ,;→-é", max_size=4), min_size=1, max_size=5), st.randoms())
def test_a_written_order_reads_back(names, random):
    shop = pf.Instance([[1]] * len(names), jobs=names)
    order = tuple(random.sample(range(shop.n), shop.n))
    assert read_order(shop, write_order(shop, order)) == order


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("D A B E", "missing C"),
        ("D A B E C A", "repeats A"),
        ("D A B E Z", "no job called Z"),
        ("", "missing A, B"),
    ],
)
def test_a_wrong_order_names_the_job(text, words):
    with pytest.raises(pf.InputError, match=words):
        read_order(worked_example(), text)


@given(sequenced_shops(), st.data())
def test_values_by_position_match_the_moves(case, data):
    shop, order = case
    job = data.draw(st.sampled_from(order))
    expected = [shop.units(plain.makespan(shop.ticks.tolist(), move(order, job, k))) for k in range(shop.n)]
    assert values_by_position(shop, order, job).tolist() == expected


def test_changes_stack_and_leave_the_original_alone():
    shop = pf.Instance([[10, 20], [30, 40]], jobs="AB")
    changes = [Rush("R", (1, 2)), Retime("R", "M1", 5), Speed("M1", 10), Speed("M2", -50), Cancel("A")]
    assert apply_changes(shop, changes) == pf.Instance([[27, 60], [4.5, 3]], jobs="BR")
    assert without(changes, 0) == changes[2:]
    assert shop.times.tolist() == [[10, 20], [30, 40]]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([Cancel("A"), Cancel("B")], "1 to 1,000 jobs"),
        ([Retime("A", "M2", -1)], "Job A, machine M2"),
        ([Rush("B", (1, 1))], "needs a name"),
        ([Rush("R", (1,))], "needs 2 times"),
        ([Cancel("Z")], "called Z"),
    ],
)
def test_impossible_changes_are_refused(changes, words):
    with pytest.raises(pf.InputError, match=words):
        apply_changes(pf.Instance([[1, 2], [3, 4]], jobs="AB"), changes)


def test_keeping_the_sequence_drops_cancelled_jobs_and_places_a_rush_job_best():
    before = pf.solve(worked_example()).schedule
    changed = apply_changes(before.instance, [Cancel("A"), Rush("R", (9, 1, 1, 9))])
    kept = keep_sequence(before, changed)
    assert [name for name in kept.job_names if name != "R"] == list("DBEC")
    options = [plain.makespan(changed.ticks.tolist(), move(kept.sequence, 4, k)) for k in range(5)]
    assert kept.indicators.makespan == min(options)


@given(sequenced_shops(), st.integers(0, 100))
def test_savings_agree_with_a_plain_loop(case, percent):
    shop, order = case
    before = 100 * plain.makespan(shop.ticks.tolist(), order)
    for machine, saved in enumerate(savings(pf.evaluate(shop, order), percent)):
        factors = np.where(np.arange(shop.m) == machine, 100 - percent, 100)
        after = plain.makespan((shop.ticks * factors).tolist(), order)
        assert saved == pytest.approx((before - after) / (100 * shop.scale), rel=1e-12)


def simulate(times, order, room):
    """Move jobs through machines and buffers one event at a time. Gives finish and leaving times."""
    m, clock = len(times[0]), 0
    waiting, on = [list(order)] + [[] for _ in range(m - 1)], [None] * m
    finish, leave = np.zeros((2, len(times), m), dtype=np.int64)
    while any(waiting) or on != [None] * m:
        moved = False
        for i, job in enumerate(on):
            if job is None and waiting[i]:
                on[i], moved = waiting[i].pop(0), True
                finish[on[i], i] = clock + times[on[i]][i]
            elif job is not None and finish[job, i] <= clock:
                last = i == m - 1
                if last or len(waiting[i + 1]) < room + (on[i + 1] is None):
                    on[i], leave[job, i], moved = None, clock, True
                    if not last:
                        waiting[i + 1].append(job)
        if not moved:
            clock = min(
                finish[job, i] for i, job in enumerate(on) if job is not None and finish[job, i] > clock
            )
    return finish, leave


@given(sequenced_shops(max_jobs=8), st.integers(0, 3))
def test_limited_buffers_agree_with_a_simulation(case, room):
    shop, order = case
    finish, leave = simulate(shop.ticks.tolist(), order, room)
    limited = with_buffers(pf.evaluate(shop, order), room)
    assert limited.schedule.finish_ticks.tolist() == finish.tolist()
    assert limited.blocked.tolist() == shop.units(leave - finish).tolist()


@given(sequenced_shops(max_jobs=8))
def test_more_room_never_hurts_and_room_for_the_peak_is_unlimited(case):
    schedule = pf.evaluate(*case)
    peak = max((queue.peak for queue in queues(schedule)), default=0)
    makespans = [value_with_buffers(schedule, room) for room in range(peak + 1)]
    assert makespans == sorted(makespans, reverse=True)
    assert room_needed(schedule) == makespans.index(schedule.indicators.makespan)
    roomy = with_buffers(schedule, peak)
    assert roomy.schedule.finish.tolist() == schedule.finish.tolist() and not roomy.blocked.any()
    assert peak == 0 or with_buffers(schedule, peak - 1).blocked.any()


def test_three_jobs_take_8_with_buffers_and_12_without():
    schedule = pf.evaluate(pf.Instance([[1, 5], [1, 1], [5, 1]]), range(3))
    assert (schedule.indicators.makespan, value_with_buffers(schedule, 0)) == (8, 12)
    (queue,) = queues(schedule)
    assert dict(zip(queue.times, queue.lengths, strict=True)) == {0: 0, 1: 0, 2: 1, 6: 0, 7: 0}
