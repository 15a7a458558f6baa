"""Moving a job or an operation, and what each place is said to give."""

from hypothesis import assume, given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.what_if import moves
from planifier.what_if.kept_plans import carried_over
from planifier.what_if.moves import Place, moved, outcomes
from tests.by_the_minute import shops_with_hours
from tests.routed import planned_shops, sequenced_routed_shops
from tests.strategies import sequenced_shops


def objectives(shop):
    return st.sampled_from(["makespan", "flow_time", *["tardiness", "late_jobs"] * bool(shop.due)])


def without(job, orders):
    return [[[other for other in lane if other != job] for lane in stage] for stage in orders]


@st.composite
def under_way(draw):
    shop = draw(shops_with_hours(buffers=False))
    assume(not shop.no_wait)
    schedule = pf.evaluate(shop.replace(overtaking=True), range(shop.n))
    assume(schedule.start.max() > 0)
    shop = pf.carry_on(schedule, float(schedule.start.max()) // 2)
    return shop, range(shop.n)


@given(sequenced_shops() | sequenced_routed_shops(), st.data())
@settings(max_examples=60)
def test_each_place_in_a_sequence_gives_what_that_sequence_gives(case, data):
    shop, order = case
    job, objective = data.draw(st.sampled_from(order)), data.draw(objectives(shop))
    schedule, others = pf.evaluate(shop, order), [other for other in order if other != job]
    priced = outcomes(schedule, job, None, objective)
    assert list(priced) == [Place(at) for at in range(shop.n)]
    for place, outcome in priced.items():
        expected = pf.evaluate(shop, [*others[: place.position], job, *others[place.position :]])
        assert moved(schedule, job, place).sequence == expected.sequence
        assert outcome == (expected.value(objective), len(expected.late))


@given(planned_shops() | under_way(), st.data())
@settings(max_examples=80)
def test_an_operation_goes_where_it_is_put_and_nothing_else_changes_its_turn(case, data):
    shop, plan = case
    job, machine = data.draw(st.integers(0, shop.n - 1)), data.draw(st.integers(0, shop.m - 1))
    schedule, objective = pf.evaluate(shop, plan), data.draw(objectives(shop))
    priced = outcomes(schedule, job, machine, objective)
    assert bool(priced) == shop.shop.visits[job, machine]
    for place, outcome in priced.items():
        orders = [[list(lane) for lane in stage] for stage in schedule.orders]
        orders[machine] = without(job, orders)[machine]
        orders[machine][place.copy].insert(place.position, job)
        expected, after = pf.evaluate(shop, orders), moved(schedule, job, place)
        assert after.orders == expected.orders
        assert pf.evaluate(shop, after.plan).finish.tolist() == expected.finish.tolist()
        assert outcome == (expected.value(objective), len(expected.late))


@given(planned_shops() | under_way(), st.data())
@settings(max_examples=60)
def test_a_whole_job_moves_in_a_plan_while_the_others_keep_their_orders(case, data):
    shop, plan = case
    schedule, job = pf.evaluate(shop, plan), data.draw(st.integers(0, shop.n - 1))
    for place, outcome in outcomes(schedule, job, None, "flow_time").items():
        after = moved(schedule, job, place)
        assert outcome == (after.value("flow_time"), len(after.late))
        assert schedule.is_sequence or without(job, after.orders) == without(job, schedule.orders)


def test_a_large_shop_prices_the_nearest_places(monkeypatch):
    monkeypatch.setattr(moves, "_OPERATIONS_TIMED", 5 * 20 * 3)
    schedule = pf.evaluate(pf.generate(20, 3), range(20))
    near = {job: [at for at, *_ in outcomes(schedule, job, None, "flow_time")] for job in (0, 10, 19)}
    assert near == {0: [0, 1, 2, 3, 4], 10: [8, 9, 10, 11, 12], 19: [15, 16, 17, 18, 19]}


@given(planned_shops(), st.data())
@settings(max_examples=40)
def test_a_plan_follows_its_rows_and_columns(case, data):
    shop, plan = case
    rows, columns = (data.draw(st.permutations(range(count))) for count in (shop.n, shop.m))
    before = pf.evaluate(shop, plan)
    after = carried_over(before, shop.rearranged(rows, columns), rows, columns)
    for stage, column in zip(after.orders, columns, strict=True):
        assert tuple(tuple(rows[job] for job in lane) for lane in stage) == before.orders[column]
