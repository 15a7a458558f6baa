"""One best plan: whichever page finds it, all pages and documents stand on it."""

import io
import re
from itertools import permutations

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from pages.documents.report import report
from pages.documents.workbook import results_workbook
from pages.state.saving import saved, tab
from pages.texts import Texts
from planifier.analysis.distribution import Distribution
from planifier.analysis.trade_off import TradeOff
from planifier.what_if.investment import Investments
from planifier.what_if.replanning import Replanned
from tests import plain
from tests.pages.app import App

T = Texts("en")
TIMES = [[7, 5, 2], [8, 3, 12], [7, 9, 1], [1, 12, 1], [11, 3, 10], [4, 6, 9]]
DUE = [25, 40, 30, 45, 35, 20]
SHOP = pf.Instance(TIMES, "ABCDEF", due=DUE)
WEAK = {"methods": ("fifo", "lpt"), "objective": "tardiness", "time_limit": 0.5}


def tardiness(order):
    ends = (row[-1] for row in plain.finish_times(TIMES, order))
    return sum(max(end - DUE[job], 0) for job, end in zip(order, ends, strict=True))


LEAST = min(map(tardiness, permutations(range(6))))


def sequences_in(outcome):
    """Of today's jobs, in whatever a page has worked out."""
    match outcome:
        case pf.Result() if outcome.schedule.instance.n >= 6:
            return [[job for job in outcome.sequence if job < 6]]
        case Investments():
            return [outcome.today.sequence, *(each.plan.sequence for each in outcome.ranked)]
        case Replanned():
            return [plan.sequence for plan in outcome.plans]
        case TradeOff():
            return [point.sequence for point in outcome.points]
        case Distribution():
            return [outcome.best]
    return []


def shop_change(app, kind):
    return app.go("what_if").set("question", "shop").set("kind", kind)


VISITS = {
    "own": lambda app, order: app.go("what_if").set("question", "order").set("own_order", " ".join(order)),
    "rush": lambda app, _: shop_change(app, "rush").set("rush_times", "1 1 1"),
    "copy": lambda app, _: shop_change(app, "copy").set("copied", "M1"),
    "invest": lambda app, _: app.go("what_if").set("question", "invest"),
    "buffers": lambda app, _: app.go("what_if").set("question", "buffers"),
    "steps": lambda app, _: app.go("steps").set("followed", "edd"),
    "spread": lambda app, _: app.go("results").set("more", "methods"),
    "trade": lambda app, _: app.go("results").set("more", "trade"),
    "run again": lambda app, _: app.go("run").click("run"),
}


def called_best(text):
    return [int(value) for value in re.findall(r"[Tt]he best plan [^.]*?total tardiness of (\d+)", text)]


@pytest.mark.parametrize("first", VISITS)
@settings(max_examples=2)
@given(st.permutations("ABCDEF"), st.sampled_from(list(VISITS)), st.permutations("ABCDEF"))
@pytest.mark.slow
def test_no_page_or_document_calls_a_plan_best_while_a_better_one_is_known(first, mine, second, other):
    app = App("run", SHOP, **WEAK).click("run").finish()
    ws, known = app.ws, min(tardiness(result.sequence) for result in app.ws.found.results.values())
    for visit, order in (first, mine), (second, other):
        VISITS[visit](app, order).finish()
        outcomes = [each for answer in ws.found.answers.values() for each in answer.task.outcomes.values()]
        seen = [sequence for outcome in outcomes for sequence in sequences_in(outcome)]
        known = min([known, *map(tardiness, [*seen, *filter(None, [ws.document.order])])])
        best = ws.found.best
        assert best.value == tardiness(best.sequence) <= known
        if visit in ("rush", "copy"):
            assert set(re.findall(r"tardiness (?:\w+ from|stays at) (\d+)", app.text)) == {str(best.value)}
        if visit == "invest":
            assert f"falls from {best.value} to" in app.text
        results = dict(ws.found.results)
        book = openpyxl.load_workbook(io.BytesIO(results_workbook(T, SHOP, results, "fifo")))
        texts = [app.go("run").text, report(T, SHOP, results, ["fifo"], "fifo").decode()[-200_000:]]
        texts += [" ".join(str(row[0]) for row in book["Summary"].values), app.go("results").finish().text]
        assert [called_best(text) for text in texts[:3]] == [[best.value]] * 3
        assert called_best(texts[3]) == [ws.found.best.value]
    for kept in tab.restore(tab.snapshot(ws)).found, saved.reopen(saved.save(ws.work, ws.settings))[0].found:
        assert kept.best.value == ws.found.best.value


def test_a_rush_job_never_seems_to_lower_the_tardiness():
    app = (
        shop_change(App("run", SHOP, **WEAK).click("run").finish(), "rush")
        .set("rush_times", "1 1 1")
        .finish()
    )
    assert "falls" not in app.text and f"stays at {LEAST}" in app.text
    assert f"total tardiness of {LEAST} and" in app.go("results").text and "Found while exploring" in app.text


def test_one_change_shows_one_saving():
    app = App("run", SHOP, **WEAK).click("run").finish().go("what_if").set("question", "invest").finish()
    machine, after = re.search(r"option: One more (M\d)\. .*? from \d+ to (\d+)", app.text).groups()
    shop_change(app, "copy").set("copied", machine).finish()
    assert f"Solving again with Best search, the total tardiness falls from {LEAST} to {after}" in app.text


@pytest.mark.parametrize(("kind", "words"), [("harmless", "promise it for"), ("earliest", "The soonest is")])
def test_each_promise_comes_with_a_plan_that_keeps_it(kind, words):
    app = shop_change(App("what_if", SHOP, **WEAK).finish(), "rush").set("rush_times", "9 9 9").finish()
    promised, late = int(re.search(rf"{words} (\d+)", app.text)[1]), set(app.ws.found.best.schedule.late)
    app.click(f"adopt_{kind}_6").go("results")
    plan = app.ws.found.results["adopted"].sequence
    assert (
        plain.finish_times([*TIMES, [9, 9, 9]], plan)[plan.index(6)][-1] == promised == app.ws.instance.due[6]
    )
    assert (set(pf.evaluate(app.ws.instance, plan).late) <= late) == (kind == "harmless")
    assert "Start and finish times: Adopted plan" in app.text


def test_the_chosen_plan_carries_across_pages_and_the_best_row_is_highlighted():
    app = (
        App("results", SHOP, methods=("planifier", "lpt", "best"), objective="tardiness")
        .click("run")
        .finish()
    )
    assert (
        f"LPT gives a total tardiness of {tardiness(pf.solve(SHOP, 'lpt').sequence)}"
        in app.set("plan", "lpt").go("what_if").text
    )
    assert "Start and finish times: Planifier" in app.set("plan", "planifier").go("results").text
    (table,) = (node.proto.body for node in app.go("run").at.get("html") if "<table" in node.proto.body)
    assert re.findall(r'<tr class="marked">.*?"text">(.*?)<', table) == ["Best search"]


@pytest.mark.parametrize(
    ("rules", "method", "cell", "words"),
    [
        ({}, "enumeration", "yes", "It is the proven optimum"),
        ({}, "lpt", "no", "A better one may exist"),
        ({"copies": [1, 2, 1]}, "enumeration", "among single sequences only", "With copies, a plan"),
        ({"stops": [(1, 9, 14)]}, "enumeration", "among single sequences only", "With stops, a plan"),
        ({"stops": [(1, 9, 14)]}, "lpt", "no", "With stops, a plan"),
    ],
)
def test_a_proof_reaches_the_report_and_the_workbook_with_its_scope(rules, method, cell, words):
    shop = SHOP.replace(**rules)
    results = {method: pf.solve(shop, method, objective="tardiness")}
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(T, shop, results, method)))
    assert [row[2] for row in book["Comparison"].values] == ["Proven optimal", cell]
    summary = " ".join(str(row[0]) for row in book["Summary"].values)
    for text in summary, report(T, shop, results, [method], method).decode().rpartition("<body>")[2]:
        assert words in text and ("proven optimum" in text) == (cell == "yes")


def test_a_heuristic_gets_the_time_limit_and_says_that_it_was_cut_short():
    shop = pf.generate(400, 50).replace(copies=2)
    app = App("run", shop, methods=("neh",), time_limit=0.1).click("run").finish()
    assert app.ws.found.results["neh"].ended == "time_limit" and "NEH was cut short" in app.text
