"""The tuned searches under shop rules, against a simulation and brute force."""

from itertools import islice, permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.search.best_so_far import Run
from planifier.search.no_wait import assignment, segments, tour
from planifier.search.ruled.beam import beam
from planifier.search.ruled.guide import Guide, fitted
from planifier.search.ruled.inserter import Inserter
from planifier.search.ruled.passes import mirrored
from planifier.shop import running
from planifier.shop.pins import behind
from planifier.shop.problem import Problem
from tests.ruled import Ruled, ruled_shops
from tests.search.checks import after, finish

RULES = {
    "no wait": {"no_wait": True},
    "no buffers": {"buffers": 0},
    "setups": {"setups": np.random.default_rng(0).integers(0, 60, (4, 30, 30))},
    "mixed": {"copies": [1, 2, 1, 1], "stops": [(0, 300, 420), (2, 500, 560)]},
    "one place": {"buffers": 1},
}


def pinned(shop, count):
    """The problem behind the first jobs, and the makespan in ticks of a sequence of the others."""
    (others, rest), exact = behind(shop.shop, np.arange(count)), Ruled(shop)
    return Problem(others), lambda order: exact.value([*range(count), *rest[order]], "makespan") * shop.scale


def with_setups(**limits):
    return ruled_shops(rules=("setups",), releases=False, **limits) | ruled_shops(
        rules=("no_wait",), releases=False, **limits
    ).map(lambda shop: shop.replace(no_wait=False))


@given(with_setups(min_jobs=4), st.sampled_from([None, 0]), st.integers(0, 2))
def test_the_inserter_finds_the_best_positions(shop, buffers, pins):
    problem, makespan = pinned(shop.replace(buffers=buffers), pins)
    rng, n = np.random.default_rng(0), problem.shop.n
    orders, inserter = rng.permuted(np.tile(np.arange(n), (4, 1)), axis=1), Inserter(problem.shop, 4)
    for taken in n - 1, 1:
        found, values = finish(inserter.rebuild(orders[:, taken:], orders[:, :taken], rng))
        for order, value, job in zip(found, values, orders[:, taken - 1], strict=True):
            options = [np.insert(order[order != job], at, job) for at in range(n)]
            assert value == makespan(order) == min(map(makespan, options))


@given(with_setups(min_jobs=3, min_machines=2), st.integers(0, 1))
def test_a_tour_is_as_long_as_its_makespan_and_the_assignment_is_the_least(shop, pins):
    problem, makespan = pinned(shop.replace(no_wait=True), pins)
    lengths, n = finish(tour.distances(problem.shop)), problem.shop.n
    order = np.arange(n)[::-1]
    assert lengths[[n, *order], [*order, n]].sum() == makespan(order)
    found, rows = finish(assignment.assign(lengths)), lengths.tolist()
    assert found.length == min(sum(map(list.__getitem__, rows, each)) for each in permutations(range(n + 1)))
    assert found.length == lengths[np.arange(n + 1), found.successors].sum()


@pytest.mark.parametrize("seed", range(12))
def test_the_no_wait_proof_agrees_with_listing(seed):
    setups = np.random.default_rng(seed).integers(0, 40, (8, 8)) if seed % 2 else None
    shop = pf.generate(8, 12, high=[3, 99][seed % 4 > 0], seed=seed).replace(no_wait=True, setups=setups)
    first = [5] if seed % 3 == 0 else []
    best, listed = (pf.solve(shop, method, 0, 60, first=first) for method in ("best", "enumeration"))
    assert best.optimal and best.makespan == listed.makespan


def test_exchanging_segments_keeps_count_and_comes_close_to_the_proven_optimum():
    shop = pf.generate(30, 8, seed=1).replace(no_wait=True)
    problem, proven = Problem(shop.shop), pf.solve(shop, "best", time_limit=60)
    lengths = finish(tour.distances(shop.shop))
    root, run = finish(assignment.assign(lengths)), Run(problem=problem)
    run.offer(np.arange(30), problem.value(np.arange(30)))
    list(islice(segments.improve(lengths - root.leaving[:, None] - root.entering, root.length, run), 40))
    assert proven.optimal and run.value == Ruled(shop).value(run.order.tolist(), "makespan")
    assert proven.makespan <= run.value <= 1.005 * proven.makespan


@settings(max_examples=40)
@given(ruled_shops(min_jobs=3, max_jobs=4), st.integers(0, 1))
def test_a_beam_reports_the_true_end_of_its_jobs_under_any_rules(shop, pins):
    problem, makespan = pinned(shop, pins)
    guide, rng = Guide(problem.shop, fitted(problem.shop)), np.random.default_rng(0)
    for width, ending in (1, []), (5, [1]):
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            order, end = finish(beam(guide, width, problem.shop.horizon, rng, ending))
            finish(guide.learn(order))
        assert sorted(order) == list(range(problem.shop.n)) and ending in ([], [order[-1]])
        assert max(end, problem.start()[0]) == makespan(order)


@given(ruled_shops(rules=("setups", "buffers"), releases=False))
def test_a_reversed_sequence_has_the_same_makespan_in_the_mirrored_shop(shop):
    order = np.arange(shop.n)
    assert Problem(mirrored(shop.shop)).value(order[::-1]) == Problem(shop.shop).value(order)


@given(with_setups(), st.sampled_from([None, 0]))
def test_neh_on_heads_and_tails_follows_its_definition(shop, buffers):
    shop = shop.replace(buffers=buffers)
    assert list(pf.solve(shop, "neh").sequence) == Ruled(shop).neh("makespan")


def test_the_stops_ahead_count_up_to_a_moment():
    shop = pf.Instance([[1, 1]], stops=[(1, 2, 5), (1, 4, 6), (1, 10, 20)]).shop
    moments = running.start(shop, 5) + np.array([0, 3, 6, 12, 30])
    assert shop.stops.ahead(moments, 15).tolist() == [[0] * 5, [9, 8, 5, 3, 0]]


@pytest.mark.parametrize("objective", ["makespan", "flow_time"])
@pytest.mark.parametrize("rules", RULES)
def test_a_search_beats_neh_and_repeats_its_steps(rules, objective):
    shop = pf.generate(30, 4, seed=5).replace(**RULES[rules])

    def search(polls):
        seen = []
        pf.solve(
            shop, "best", 3, 600, objective=objective, first=[4], progress=seen.append, stop=after(polls)
        )
        return list(dict.fromkeys((each.value, each.sequence) for each in seen))

    polls = 2_000 if objective == "makespan" else 250  # a beam asks at every level
    short, long = search(polls // 4), search(polls)
    assert long[: len(short)] == short
    assert all(value == pf.evaluate(shop, sequence).value(objective) for value, sequence in long)
    assert long[-1][0] < pf.solve(shop, "neh", objective=objective, first=[4]).value
