"""The check of an answer, against a search over every way of breaking ties."""

from itertools import permutations

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.analysis.ties import CHECKED, answers
from planifier.methods import METHODS
from planifier.methods.johnson import johnson_refusal
from tests import published
from tests.by_the_book import Book


@st.composite
def tied_shops(draw, most=4, highest=3):
    n, m = draw(st.sampled_from([1, 2, 3, most, most, most])), draw(st.integers(1, 4))

    def column(values):
        return st.lists(values, min_size=n, max_size=n)

    times = draw(column(st.lists(st.integers(1, highest), min_size=m, max_size=m)))
    return pf.Instance(
        times,
        due=draw(column(st.integers(0, 4).map(lambda k: k * (m + 1)))),
        release=draw(st.none() | column(st.integers(-2, 6))),
        weights=draw(st.none() | column(st.integers(1, 2))),
        operations_left=draw(st.none() | column(st.none() | st.integers(1, 3))),
    )


def assert_exact(shop, method, **terms):
    expected = Book(shop, **terms).answers(method)
    for order in permutations(range(shop.n)):
        verdict = pf.check(shop, method, order, **terms)
        assert verdict.right is (order in expected), order
        if not verdict.right:
            assert str(verdict.reason)
        if verdict.position is not None and method != "cds":
            at = verdict.position
            assert any(each[:at] == order[:at] for each in expected)
            assert not any(each[: at + 1] == order[: at + 1] for each in expected)
    listed = answers(shop, method, 200, **terms)
    assert listed.complete and listed.sequences[0] == pf.solve(shop, method, **terms).sequence
    assert set(listed.sequences) <= expected
    assert set(listed.sequences) == expected or method == "moore"


@pytest.mark.parametrize("method", sorted(CHECKED))
@settings(max_examples=25)
@given(data=st.data())
def test_the_check_accepts_just_what_some_way_of_breaking_ties_gives(method, data):
    shop = data.draw(tied_shops(highest=4 if method == "planifier" else 3))
    assume(method != "johnson" or not johnson_refusal(shop.ticks))
    # Every series of Planifier's draws among four equal jobs would take the book minutes.
    assume(method != "planifier" or len({tuple(row) for row in shop.ticks.tolist()}) >= shop.n - 1)
    objective = data.draw(st.sampled_from(["makespan", "makespan", "weighted_flow_time", "tardiness"]))
    terms = {"dispatch": data.draw(st.booleans()), "atc_k": data.draw(st.sampled_from([0.5, 2]))}
    assert_exact(shop, method, objective=objective, **terms)


@pytest.mark.parametrize("method", ["cds", "neh", "pour", "planifier"])
def test_the_methods_with_steps_are_exact_on_five_jobs(method):
    shops = [pf.generate(5, 3, 1, 4, seed) for seed in range(2)]
    assert any(len(Book(shop).answers(method)) > 1 for shop in shops)
    for shop in shops:
        assert_exact(shop, method)


def test_every_method_but_the_searches_can_be_checked():
    assert {key for key, method in METHODS.items() if not method.is_search} == CHECKED
    with pytest.raises(pf.InputError, match="best has no steps"):
        pf.check([[1], [2]], "best", [0, 1])
    with pytest.raises(pf.InputError, match="up to 100 jobs"):
        pf.check(pf.generate(101, 2), "spt", range(101))


def test_on_one_machine_spt_has_one_answer_in_24():
    shop = pf.Instance([[6], [2], [8], [3]], "ABCD")
    assert ["".join(each) for each in permutations("ABCD") if pf.check(shop, "spt", each)] == ["BDAC"]


ARRIVING = pf.Instance([[7], [4], [1], [4]], "ABCD", release=[0, 2, 4, 5], due=[9, 8, 9, 20])
FIVE = pf.Instance(published.FIVE_BY_FOUR, "ABCDE")
POUR = pf.Instance([[3, 8, 7], [2, 9, 4], [9, 4, 1], [1, 6, 8]], "ABCD")


@pytest.mark.parametrize(
    ("shop", "method", "order", "position", "words"),
    [
        (ARRIVING, "spt", "CABD", 0, "made at 0, and C does not arrive until 4"),
        (ARRIVING, "spt", "ABCD", 1, "made at 7. The total time is 4 for B and 1 for C, and the least"),
        (ARRIVING, "cr", "ACBD", 1, "The critical ratio is 2 for C and 0.25 for B"),
        (POUR, "pour", "ABCD", 1, "with B there takes 38, and the one with D takes 34"),
        (POUR, "lifo", "DBCA", 1, "so C, which came later, goes before B"),
        (POUR, "palmer", "ADBC", 0, "The slope is 8 for A and 14 for D, and the highest"),
        (POUR, "johnson_sums", "ADBC", 0, "D (a = 7, b = 14) goes before A (a = 11, b = 15)"),
        (POUR, "neh", "BADC", None, "when B is inserted, as job number 2. The sequence needs B → A then"),
        (FIVE, "cds", "ABEDC", None, "k = 1, which takes 88, but k = 3 takes 85"),
    ],
)
def test_a_no_says_where_and_why(shop, method, order, position, words):
    verdict = pf.check(shop, method, order, dispatch=True)
    assert (verdict.right, verdict.position) == (False, position)
    assert words in str(verdict.reason)


def test_moore_with_one_due_date_accepts_any_order_of_the_shortest_jobs():
    shop = pf.Instance([[time] for time in range(1, 13)], due=[45] * 12)
    assert pf.check(shop, "moore", [8, 2, 7, 0, 5, 1, 6, 4, 3, 11, 9, 10]).right


def test_ties_that_are_too_many_to_try_give_no_verdict():
    shop = pf.generate(20, 6, 1, 3)
    ours = pf.solve(shop, "pour").sequence
    assert pf.check(shop, "pour", ours).right
    assert pf.check(shop, "pour", ours[::-1]).right is None
    assert not answers(shop, "pour", 1000, effort=100).complete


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
