"""Exercises for a class, and their key."""

from dataclasses import replace

import pytest

import planifier as pf
from pages.documents.course import Course, exercises
from pages.documents.exercises import answer_key, exercise_sheets
from pages.state.settings import Settings
from pages.texts import Texts
from planifier.analysis.ties import CHECKED
from tests import plain
from tests.by_the_book import Book
from tests.pages.app import App
from tests.pages.test_documents import told

T = Texts("en")


def test_exercises_differ_and_hold_no_answers_and_the_key_lists_every_one():
    shops = exercises(Course(("spt",), 2, 2, 1, 3), 7, 20)
    assert len(set(shops.values())) == 20 and max(shops) > 26  # some seeds repeat a shop
    sheets = told(exercise_sheets(T, shops, ["spt"], Settings())).split("Exercise ")[1:]
    keys = told(answer_key(T, shops, ["spt"], Settings())).split("Exercise ")[1:]
    assert any("| or |" in key for key in keys)
    for (seed, shop), sheet, key in zip(shops.items(), sheets, keys, strict=True):
        (a, b), (c, d) = times = shop.ticks.tolist()
        assert f"J1 | {a} | {b} | 2 | J2 | {c} | {d}" in sheet and "→" not in sheet
        orders = Book(shop).answers("spt")
        assert f"(seed {seed})" in key and key.count("→") == len(orders)
        assert all(f"J{x + 1} → J{y + 1} | {plain.makespan(times, (x, y))} |" in key for x, y in orders)


@pytest.mark.parametrize("generator", ["uniform", "orders", "bottleneck"])
@pytest.mark.parametrize(("low", "high"), [(1, 99), (3, 9), (1, 2)])
def test_every_three_machine_exercise_for_johnson_meets_its_condition(generator, low, high):
    for shop in exercises(Course(("johnson",), 5, 3, low, high * 9, generator), 0, 10).values():
        first, middle, last = zip(*shop.times.tolist(), strict=True)
        assert max(middle) <= max(min(first), min(last))
        assert low <= shop.times.min() and shop.times.max() <= high * 9


@pytest.mark.parametrize("method", sorted(CHECKED))
def test_an_exercise_has_what_its_method_needs_and_can_be_free_of_ties(method):
    course = Course((method,), 4, 3, 1, 12, dates=pf.Dates(release_spread=0.4), today=200, tie_free=True)
    for shop in exercises(course, 0, 3).values():
        assert min(shop.given("release")) >= 200
        counted = shop.replace(today=None, due=shop.due, release=shop.release)
        found = Book(counted, "tardiness" if shop.due else "makespan", dispatch=True).answers(method)
        late = len(pf.solve(shop, method).schedule.late) if method == "moore" else 0  # in any order
        assert len({order[: 4 - late] for order in found}) == 1
        assert bool(shop.operations_left) == (method == "slack_per_operation")
        assert bool(shop.weights) == (method in ("wspt", "atc"))


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"low": 5, "high": 5}, "too_alike"),
        ({"high": 2, "tie_free": True}, "too_tied"),
        ({"methods": ("johnson",), "machines": 4}, "johnson"),
        ({"jobs": 21}, "too_large"),
    ],
)
def test_a_set_that_cannot_be_drawn_is_refused(changes, code):
    with pytest.raises(pf.InputError, match=f"teacher.{code}"):
        exercises(replace(Course(("spt",), 5, 1), **changes), 0, 2)


def test_the_sheet_states_its_terms():
    course = Course(("edd", "atc"), 4, 1, dates=pf.Dates(release_spread=0.4), today=205)
    shops = exercises(course, 0, 1)
    sheet = told(exercise_sheets(T, shops, course.methods, Settings()))
    assert all(words in sheet for words in ("Today is day 205", "jobs that have arrived", "K = 2"))
    assert f"| {shops[0].due[0] + 205} | {shops[0].release[0] + 205} |" in sheet


def test_the_page_draws_a_set_or_says_why_not():
    app = App().set("way", "exercises").set("class_methods", ["johnson"]).finish()
    assert "Johnson's rule is for 2 or 3 machines, and these exercises have 4" in app.text
    app.set("machines", 3).set("tie_free", True).finish()
    shops = app.ws.found.answers["exercises"].task.outcomes["exercises"]
    assert len(shops) == 10 and all(pf.solve(shop, "johnson").optimal for shop in shops.values())
    assert [each.label for each in app.at.get("download_button")].count("Answer key") == 1
