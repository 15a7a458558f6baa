from fractions import Fraction
from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.examples.built_in import TAILLARD_GROUPS, worked_example
from planifier.examples.taillard_data import BEST_KNOWN
from planifier.methods import METHODS
from planifier.methods.planifier import Link, Pivot
from planifier.shop.all_orders import all_orders
from planifier.shop.problem import Problem
from tests import plain, published
from tests.strategies import EDGE_SHOPS, shops


def letters(order):
    return "".join("ABCDE"[job] for job in order)


def solve_if_it_applies(shop, method, **options):
    try:
        return pf.solve(shop, method, **options)
    except pf.InputError:
        assert (method == "johnson" and shop.m > 2) or (METHODS[method].needs_due and shop.due is None)
        return None


@pytest.mark.parametrize(
    ("method", "order", "makespan"),
    [
        ("planifier", "DABEC", 50),
        ("fifo", "ABCDE", 59),
        ("spt", "ACEDB", 66),
        ("lpt", "BDECA", 59),
        ("palmer", "DBACE", 52),
        ("cds", "DBACE", 52),
        ("enumeration", "DABEC", 50),
    ],
)
def test_the_worked_example(method, order, makespan):
    result = pf.solve(worked_example(), method)
    assert (letters(result.sequence), result.makespan) == (order, makespan)


def test_planifiers_steps_on_the_worked_example():
    matrix, *steps, winner = pf.solve(worked_example(), record=True).steps
    assert matrix.values[~np.eye(5, dtype=bool)].reshape(5, 4).tolist() == [
        [41, 29, 37, 32],
        [41, 39, 46, 35],
        [30, 42, 41, 32],
        [33, 39, 31, 27],
        [33, 47, 33, 39],
    ]
    links = [(letters(step.pick.pair), step.pick.rule) for step in steps if isinstance(step, Link)]
    assert links == [("DE", "smallest"), ("EC", "longer"), ("CA", "smallest"), ("AB", "smallest")]
    pivots = [step for step in steps if isinstance(step, Pivot)]
    assert [" ".join(f"{letters(c.order)} {c.makespan}" for c in pivot.children) for pivot in pivots] == [
        "DCABE 54 DBECA 52 ADECB 62 ECADB 70",
        "DABEC 50 DECAB 60 ADCBE 60 CADBE 60",
        "DBEAC 52 DBEAC 52 ADBEC 56 BECAD 65",
        "ADCBE 60 ADBEC 56 CADEB 69 DECAB 60",
        "CADBE 60 BECAD 65 DECAB 60 CADEB 69",
    ]
    assert sum(candidate.repeats is None for candidate in winner.candidates) == 12
    assert (winner.number, winner.rule) == (5, "makespan")


@pytest.mark.parametrize(
    ("times", "method", "makespan"),
    [
        (published.PINEDO, "palmer", 32),
        (published.PINEDO, "enumeration", 32),
        (published.IGNALL_SCHRAGE, "enumeration", 62),
        (published.TWO_MACHINES, "johnson", 92),
        (published.FIVE_BY_FOUR, "cds", 85),
        (published.FIVE_BY_FOUR, "neh", 80),
        (pf.taillard("ta001").times, "fifo", 1448),
        (pf.taillard("ta001").times, "palmer", 1384),
        (pf.taillard("ta001").times, "gupta", 1425),
    ],
)
def test_published_makespans(times, method, makespan):
    assert pf.solve(pf.Instance(times), method).makespan == makespan


def test_published_working():
    assert pf.solve(pf.Instance(published.TWO_MACHINES), "johnson").sequence == (1, 0, 4, 5, 3, 2)
    choice = pf.solve(pf.Instance(published.FIVE_BY_FOUR), "cds", record=True).steps[-1]
    assert (choice.makespans.tolist(), choice.k) == ([88, 85, 85], 2)


@pytest.mark.parametrize("size", TAILLARD_GROUPS)
def test_neh_gives_the_published_makespans(size):
    makespans = tuple(pf.solve(pf.taillard(name), "neh").makespan for name in TAILLARD_GROUPS[size])
    assert makespans == published.TAILLARD_NEH[size]


@pytest.mark.parametrize(
    ("method", "excess"), [("cds", 10.14), ("palmer", 10.86), ("ra", 11.68), ("gupta", 17.40), ("spt", 21.54)]
)
def test_mean_excess_on_taillards_instances(method, excess):
    ratios = [
        pf.solve(pf.taillard(name), method).makespan / best
        for size, names in TAILLARD_GROUPS.items()
        for name, best in zip(names, BEST_KNOWN[size], strict=True)
    ]
    assert round(100 * (np.mean(ratios) - 1), 2) == excess


@given(shops(max_jobs=12), st.integers(0, 5))
def test_planifier_agrees_with_a_plain_loop(shop, seed):
    assert list(pf.solve(shop, "planifier", seed).sequence) == plain.planifier(shop.ticks.tolist(), seed)


@given(shops(max_jobs=9, min_jobs=2))
def test_each_pair_taken_is_the_smallest_candidate_and_never_barred(shop):
    matrix, *steps = pf.solve(shop, record=True).steps
    for link in steps[: shop.n - 1]:
        candidates = link.candidates(shop.n)
        assert candidates[link.pick.pair] and not (candidates & link.barred(shop.n)).any()
        assert link.pick.value == matrix.values[candidates].min()


@given(shops(max_jobs=9))
def test_neh_agrees_with_a_plain_loop(shop):
    assert list(pf.solve(shop, "neh").sequence) == plain.neh(shop.ticks.tolist())


@given(shops(min_machines=2, kinds=[st.integers(1, 5)]))
def test_gupta_sorts_by_its_fraction(shop):
    def index(job):
        row = shop.ticks[job].tolist()
        return Fraction(1 if row[0] < row[-1] else -1, min(map(sum, pairwise(row))))

    assert list(pf.solve(shop, "gupta").sequence) == sorted(range(shop.n), key=lambda job: -index(job))


@given(shops())
def test_enumeration_finds_the_lowest_makespan_then_flow_time(shop):
    times, result = shop.ticks.tolist(), pf.solve(shop, "enumeration")
    assert result.optimal
    assert plain.score(times, result.sequence) == min(
        plain.score(times, o) for o in permutations(range(shop.n))
    )


def test_the_listing_covers_each_order_once_across_blocks():
    shop = pf.generate(9, 3)
    blocks = list(all_orders(Problem(shop.shop), Problem(shop.shop, "flow_time")))
    assert len({block.prefix for block in blocks}) * len(blocks[0].values[0]) == 362_880
    for block in blocks:
        score = plain.score(shop.ticks.tolist(), block.order(12_345))
        assert score == tuple(values[12_345] for values in block.values)


@given(shops())
def test_no_method_beats_the_optimum_or_claims_a_false_one(shop):
    optimum = shop.units(plain.optimum(shop.ticks.tolist()))
    for result in filter(None, (solve_if_it_applies(shop, method) for method in METHODS)):
        assert result.lower_bound <= optimum <= result.makespan
        assert not result.optimal or result.makespan == optimum


@given(shops(min_machines=3, max_machines=3, kinds=[st.integers(0, 9)]), st.sampled_from([0, 2]))
def test_johnson_is_optimal_on_three_machines_with_a_dominated_middle(shop, long_machine):
    times = shop.ticks.copy()
    times[:, long_machine] += times[:, 1].max()
    assert pf.solve(pf.Instance(times), "johnson").makespan == plain.optimum(times.tolist())


@given(shops(), st.integers(0, 5))
def test_the_last_step_is_the_answer_of_an_ordinary_solve(shop, seed):
    for method in (key for key, row in METHODS.items() if not row.is_search):
        if recorded := solve_if_it_applies(shop, method, seed=seed, record=True):
            ordinary = pf.solve(shop, method, seed)
            assert tuple(recorded.steps[-1].order) == ordinary.sequence
            assert ordinary.steps == ()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", EDGE_SHOPS)
def test_edge_cases_work_in_every_method(name, method):
    times = EDGE_SHOPS[name]
    shop = pf.Instance(times, due=range(len(times)) if METHODS[method].needs_due else None)
    result = pf.solve(shop, method)
    assert result.makespan == shop.units(plain.makespan(shop.ticks.tolist(), result.sequence))


@pytest.mark.parametrize("bad", [{"method": "tabu"}, {"seed": -1}, {"seed": 0.5}, {"time_limit": -1}])
def test_bad_settings_are_refused(bad):
    with pytest.raises(pf.InputError):
        pf.solve(worked_example(), **bad)
