"""Skips, unlike copies and overtaking on the pages, in the documents and in what is saved."""

import io

import openpyxl
import pytest
from plotly.graph_objects import Figure

import planifier as pf
from pages.charts.comparison import efficacy_charts
from pages.charts.gantt import gantt
from pages.charts.gantt_layout import Panel
from pages.documents.exports import timetable_rows
from pages.documents.machine_lists import machine_lines
from pages.documents.workbook import results_workbook
from pages.state.editor.revising import shown_draft
from pages.state.saving import link, saved, tab
from pages.state.settings import Settings
from pages.texts import Texts
from planifier.errors import Note
from planifier.solver import given
from tests.pages.app import App, work_on
from tests.solver.test_routes import CROSSING, PAPER, SKIPPING, UNLIKE

T = Texts("en")
# J2 skips M2, and so overtakes: 13, where the best sequence takes 17.
PAIR = pf.Instance([[1, 10, 1], [5, 0, 6]], due=[20, 11], skip_zeros=True, overtaking=True)
PLAN = given(PAIR, "best", [[0, 1], [0], [1, 0]])


def grid(app):
    draft = shown_draft(app.ws.document, T)
    return [draft.machines, *(row[1 : 1 + len(draft.machines)] for row in draft.rows)]


def with_plan(page, language="en"):
    app = App(instance=PAIR, language=language, time_limit=0.3)
    app.ws.found.add(PLAN)
    return app.go(page)


def test_a_full_table_meets_no_word_of_skips_or_overtaking():
    app = App()
    assert "overtak" not in app.text and "skip" not in app.text
    assert not [node for node in app.at.main if str(getattr(node, "key", "")).startswith(("zeros", "overt"))]


def test_a_blank_is_asked_about_once_and_is_then_a_dash():
    app = App(instance=PAPER).edit("type", 0, 2, text="")
    assert "(A), column M2: there is no time" in app.text and not app.ws.document.is_ready
    app.click("skip_blanks").edit("type", 2, 1, text="-")
    shop = app.ws.instance
    assert (shop.times[0, 1], shop.times[2, 0], shop.rules) == (0, 0, ("skip_zeros", "overtaking"))
    assert (grid(app)[1][1], grid(app)[3][0]) == ("–", "–")
    assert "Each machine may take its jobs in an order of its own" in app.text
    assert app.set("overtaking", False).ws.instance.rules == ("skip_zeros",)


def test_one_click_says_what_a_zero_means():
    app = App(instance=SKIPPING.replace(skip_zeros=False))
    assert grid(app)[1] == ["7", "0", "2", "7"]
    assert grid(app.set("zeros", "skips"))[1] == ["7", "–", "2", "7"]
    assert app.set("zeros", "waits").ws.instance == SKIPPING.replace(skip_zeros=False)


def test_skips_beside_limited_buffers_are_refused_and_cost_nothing():
    shop = SKIPPING.replace(skip_zeros=False, buffers=1)
    app = App(instance=shop).set("zeros", "skips")
    assert "both limited buffers and skipped machines" in app.text and app.ws.instance == shop


def test_each_unlike_copy_has_a_column_that_can_be_named_edited_moved_and_removed():
    app = App(instance=PAPER).set("unlike_of", 3).click("add_unlike")
    assert grid(app)[0] == ["M1", "M2", "M3", "M4 · #1", "M4 · #2"]
    app.edit("type", -1, 4, text="old").edit("type", -1, 5, text="M4 · new")
    app.edit("paste", 0, 4, text="9\t7\n-\t11\n6\t5\n15\t12\n2\t")
    assert app.ws.instance == UNLIKE
    app.edit("type", -1, 4, text="Press · old").edit("move_right", 0, 3)
    assert grid(app)[:3] == [
        ["M1", "M2", "Press · old", "Press · new", "M3"],
        ["7", "5", "9", "7", "2"],
        ["8", "3", "–", "11", "12"],
    ]
    app.edit("remove_column", -1, 3)  # the one that is left cannot do E
    assert "(E), column Press · new: there is no time" in app.text
    shop = app.edit("type", 4, 3, text="2").ws.instance
    assert (shop.machines[2], shop.times[:, 2].tolist(), shop.rules) == ("Press", [7, 11, 5, 12, 2], ())


def test_quantities_scale_every_copy():
    shop = UNLIKE.replace(quantities=[1] * 5, per_unit=True)
    app = App(instance=shop).edit("type", 1, 7, text="3")
    assert grid(app)[2] == ["24", "9", "36", "–", "33"]


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("en", "Each machine has its own order. | M1: J1 → J2 | M2: J1 | M3: J2 → J1 |"),
        ("es", "Cada máquina tiene su propia secuencia. | M1: J1 → J2 | M2: J1 | M3: J2 → J1 |"),
    ],
)
def test_results_give_each_machine_s_own_order(language, words):
    text = with_plan("results", language).text
    assert words in text and "M3 | J2 → J1 |" in text
    assert "J2 | 1–6 | – | 6–12 |" in text.replace(" – ", "–").replace("|–|", "| – |")


def test_a_skipped_machine_has_no_bar_and_no_line():
    figure = Figure(gantt(T, [Panel(Note("method.best"), PLAN.schedule)]))
    bars = [
        bar
        for trace in figure.data
        if trace.type == "bar"
        for bar in zip(trace.y, trace.base, trace.x, strict=True)
    ]
    assert sorted(bars) == [(0, 0, 1), (0, 1, 5), (1, 1, 10), (2, 6, 6), (2, 12, 1)]
    lists = [
        [PLAN.schedule.instance.jobs[line.job] for line in lines] for (lines,) in machine_lines(PLAN.schedule)
    ]
    assert lists == [["J1", "J2"], ["J1"], ["J2", "J1"]]
    header, *rows = timetable_rows(T, PLAN.schedule)
    turn = header.index("Turn on the machine")
    assert [(*row[1:5], row[turn]) for row in rows if row[1] == "J2"] == [
        ("J2", "M1", 1, 6, 2),
        ("J2", "M3", 6, 12, 1),
    ]


def test_the_workbook_has_the_orders_and_charts_them():
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(T, PAIR, {"best": PLAN}, "best", "best")))
    assert list(book["Order by machine"].values)[1:] == [(1, "J1", "J1", "J2"), (2, "J2", None, "J1")]
    assert [row[1:] for row in book["Chart data"].values][1:] == [(0, 1, 6), (1, 10, 6), (0, 0, 0), (5, 0, 1)]


def test_a_plan_comes_back_whole_from_a_file_a_tab_and_a_link():
    shop = UNLIKE.replace(overtaking=True)
    plan = given(shop, "best", [*[list("DABEC")] * 2, list("ADBCE"), [list("DE"), list("ABC")]])
    app = App(instance=shop)
    app.ws.found.add(plan)
    packed = link.pack(app.ws.document, Settings(), link.plan_to_share(app.ws.found))
    works = [
        saved.reopen(saved.save(work_on(shop, {"best": plan}), Settings()))[0],
        tab.restore(tab.snapshot(app.ws)).work,
        App(query={"s": packed}).ws.work,
    ]
    for work in works:
        again = work.found.results["best"].schedule
        assert again.instance == shop and again.orders == plan.schedule.orders
        assert (again.finish == plan.schedule.finish).all()


@pytest.mark.parametrize("question", ["order", "shop", "invest", "buffers"])
def test_every_what_if_starts_from_the_plan(question):
    app = with_plan("what_if").set("question", question).finish()
    assert app.ws.found.best.value == 13
    if question == "order":
        assert app.sent_to("drag")[0]["orders"] == [[[0, 1]], [[0]], [[1, 0]]]


def test_a_slower_second_machine_and_a_rush_job_keep_the_plan():
    app = with_plan("what_if").set("question", "shop").set("kind", "copy")
    app.set("copied", "M3").set("copy_speed", -100).finish()
    assert "One more M3, 100 % slower" in app.text.replace("\u00a0", " ")
    assert "Keeping each machine’s order, the makespan stays at 13" in app.text
    app.set("kind", "rush").set("rush_times", "1 - -").finish()
    assert "where it is done at 7" in app.text


def test_the_paper_s_shop_can_ask_what_overtaking_would_save():
    app = App("what_if", CROSSING.replace(overtaking=False)).finish().set("question", "overtaking").finish()
    assert "If jobs may overtake, the makespan falls from 14 to 12" in app.text
    app.click("adopt")
    assert app.ws.instance.overtaking and app.ws.found.best.value == 12

    app = App("what_if", PAPER.rearranged(range(5), [0, 1], due=None)).finish()
    assert (
        "It is proven that no plan beats the best sequence" in app.set("question", "overtaking").finish().text
    )


def test_with_unlike_copies_utilization_has_an_efficacy_of_its_own():
    results = {key: given(UNLIKE, key, order) for key, order in (("best", "DABEC"), ("fifo", "ABCDE"))}
    ours, theirs = (result.schedule.indicators for result in results.values())
    bar = Figure(efficacy_charts(T, results, "best")["utilization"]).data[0]
    assert 100 + bar.x[0] == pytest.approx(100 * ours.utilization / theirs.utilization)
    assert 100 + bar.x[0] != pytest.approx(100 * theirs.makespan / ours.makespan)


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_workbook_with_each_machine_s_order_comes_back_with_no_note_on_it(language):
    data = results_workbook(Texts(language), PAIR, {"best": PLAN}, "best", "best")
    (reading,) = pf.read_all(data, extras=True)
    assert (reading.instance, list(reading.notes)) == (PAIR, [])
