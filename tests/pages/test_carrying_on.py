"""It is now: the page, and a shop that is under way on the other pages."""

from datetime import date, datetime

import pytest
from hypothesis import given as given_data
from hypothesis import settings
from hypothesis import strategies as st

import planifier as pf
from pages.documents.exports import timetable_rows
from pages.documents.report import report
from pages.documents.workbook import results_workbook
from pages.state.editor.draft import Draft
from pages.state.editor.revising import rename_family, shown_draft
from pages.state.editor.understanding import understand
from pages.state.saving import saved
from pages.texts import Texts
from planifier.carrying_on import under_way
from planifier.solver import given
from tests.by_the_minute import shops_with_hours
from tests.pages.app import App

T = Texts("en")
# In this order: Saw A 0-2, B 2-6, C 6-9; Oil A 2-5, B 6-8, C 9-13.
SHOP = pf.Instance(
    [[2, 3], [4, 2], [3, 4]],
    "ABC",
    ["Saw", "Oil"],
    due=[date(2027, 4, 5), date(2027, 4, 5), date(2027, 4, 6)],
    unit="hours",
    calendar=pf.Calendar(datetime(2027, 4, 5, 8)),
)
HEAD = "Order\tSaw (h)\tOil (h)\tDue date\n"


def morning(shop=SHOP, now="2027-04-05 14:00", language="en"):
    """Five hours in, A is finished, and B has an hour left on the saw."""
    app = App(instance=shop, language=language, objective="tardiness" if shop.due else "makespan")
    app.ws.found.add(given(shop, "fifo", range(shop.n), objective=app.ws.settings.objective))
    app.go("results").click("it_is_now")
    return app.go("what_if").set("now", now).finish()


def pasted(app, cells):
    return app.set("orders_pasted", cells).finish()


def carried(app):
    return app.finish().click("carry_on").ws.instance


def test_a_plain_table_shows_nothing_of_carrying_on_or_hours():
    app = App()
    app.ws.found.add(pf.solve(app.ws.instance, "neh"))
    app.upload("saved.json", saved.save(app.ws.work, app.ws.settings)).finish()
    words = [
        T.plain(key) for key in ("carry.link", "carry.marks", "carry.under_way", "hours.whose", "kind.hours")
    ]
    app.ws.choices |= {"question": "shop", "rule_part": "setups"}
    for page in "instance", "results", "what_if":
        app.go(page).finish()
        nodes = [*app.at.button, *app.at.selectbox, *app.at.get("button_group")]
        shown = app.text + str([(node.label, getattr(node, "options", "")) for node in nodes])
        assert [word for word in [*words, T.plain("carry.present")] if word in shown] == []
    assert T.plain("kind.speed") in shown


@pytest.mark.parametrize("language", ["en", "es"])
def test_it_takes_the_plans_word_and_is_one_step_of_undo(language):
    app, t = morning(language=language), Texts(language)
    assert t.plain("carry.finished", count=1, jobs="A") in app.text
    assert f"B | {t.plain('carry.is_running', machine='Saw')} | 1 h" in app.text
    shop = carried(app)
    assert (shop.jobs, shop.times.tolist()) == (("B", "C"), [[0, 2], [3, 4]])
    assert (shop.calendar.start, shop.present) == (datetime(2027, 4, 5, 14), ((0, 0, None, 1, 0),))
    assert app.ws.found.results[app.ws.view.picks["plan"]].schedule.finish.tolist() == [[1, 3], [4, 8]]
    assert t.plain("carry.under_way") in app.text
    assert len(app.ws.past) == 1
    assert app.click("take_back").ws.instance == SHOP


def test_a_delay_says_who_is_newly_late_and_a_clash_names_both_jobs():
    app = morning().set("exceptions", ["B"]).set("left_1", "90 min").finish()
    assert "Newly late: B." in app.text
    assert "B by 30 min" in app.text
    app.set("exceptions", ["B", "C"]).set("stands_2", "0_True")
    assert "Saw cannot be running both B and C" in app.text
    assert carried(app.set("stands_1", "finished")).jobs == ("C",)


def test_new_orders_are_converted_cancel_nothing_and_the_old_plan_has_its_price():
    app = morning(SHOP.replace(due=[None, date(2027, 4, 9), date(2027, 4, 5)]), "2027-04-05 9:00")
    pasted(app, "Order\tQuantity\toil (min/unit)\tSAW (min/unit)\tDue date\nD\t4\t15\t30\t08/04/2027")
    assert "carry_on" not in [button.key for button in app.at.button]
    app.set("orders_day_first", "yes").finish()
    assert "New (1): D." in app.text
    # Seven hours are left today. After B, C ends at 12; before it, at 8.
    assert "rises from 1 h to 5 h" in app.text
    shop = carried(app)
    assert (shop.jobs, shop.times[3].tolist(), shop.given("due")[3]) == (
        tuple("ABCD"),
        [2, 1],
        date(2027, 4, 8),
    )


def test_changed_and_gone_orders_are_named_and_started_work_stays():
    app = pasted(morning(), HEAD + "b\t8\t4\t2027-04-07")
    assert "Changed (1): B (times and due date)." in app.text
    assert "Not among these orders (1)" in app.widget("orders_gone").label
    shop = carried(app.set("orders_gone", "go"))
    assert (shop.jobs, shop.times.tolist(), shop.present[0].left) == (("B",), [[0, 4]], 1)


def test_an_order_finished_on_an_earlier_day_comes_back_only_when_asked():
    app = morning()
    carried(app)
    app = App().upload("monday.json", saved.save(app.ws.work, app.ws.settings)).click("it_is_now")
    app.go("what_if").finish().click("next_morning")
    pasted(app, HEAD + "A\t2\t3\t2027-04-05\nB\t4\t2\t2027-04-05\nC\t3\t4\t2027-04-06")
    assert "No order is new. No known order has changed." in app.text
    assert app.widget("orders_again").options == ["A", "B"]
    shop = carried(app.set("orders_again", ["A"]))
    assert (shop.jobs, shop.times.tolist(), app.ws.document.finished) == (
        ("C", "A"),
        [[0, 4], [2, 3]],
        ("B",),
    )


def test_the_saved_plan_is_followed_though_opening_finds_a_better_one():
    app = App(instance=SHOP, objective="tardiness")
    app.ws.found.add(given(SHOP, "fifo", [2, 1, 0], objective="tardiness"))
    app = App().upload("monday.json", saved.save(app.ws.work, app.ws.settings)).click("it_is_now")
    app.go("what_if").finish().set("now", "2027-04-05 9:00").finish()
    assert app.ws.found.best.sequence != (2, 1, 0)
    assert "C | Running on Saw | 2 h" in app.text
    app.ws.amend(order=(1, 2, 0))
    assert "Running on" not in app.run().text
    assert "B | Running on Saw | 3 h" in app.set("followed", "own").finish().text


@pytest.mark.parametrize(
    ("cells", "answers", "times", "due"),
    [
        ("Order\tSaw\tOil\nD\t30\t90", {"unit": "minutes"}, [0.5, 1.5], None),
        ("Order\tQuantity\tSaw (h)\tOil (h)\nD\t3\t1\t2", {"per_unit": "yes"}, [3, 6], None),
        ("Order\tSaw (days)\tOil (days)\nD\t1\t0.5", {}, [8, 4], None),
        ("Order\tSaw (h)\tOiling (h)\nD\t1\t2", {"column_Oiling": "Oil"}, [1, 2], None),
        ("Order\tSaw (h)\nD\t1", {"lacking": "new_skip"}, [1, 0], None),
        ("Order\tSaw (h)\tOil (h)\nD\t-\t2\nE\t1\t1", {"blank": "skip_zeros"}, [0, 2], None),
        (HEAD + "D\t1\t2\t20", {"origin": "from_start"}, [1, 2], 15),
        (HEAD + "D\t1\t2\t20", {"origin": "from_now"}, [1, 2], 20),
    ],
)
def test_what_a_file_leaves_open_is_asked(cells, answers, times, due):
    app = pasted(morning(), cells)
    for question, answer in answers.items():
        assert T.plain("carry.blocked") in app.text
        app.set(f"orders_{question}", answer)
    shop = carried(app)
    assert (shop.times[2].tolist(), shop.due[2], shop.shop.visits[2].all()) == (times, due, all(times))


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        ("Saw\tOil\n1\t2\n3\t4", "have no names"),
        ("Order\tCut\tWeld\nD\t1\t2", "the shop’s machines are Saw and Oil"),
        ("Order\tSaw (h/unit)\tOil (h/unit)\nD\t1\t2", "no quantities"),
        (HEAD + "D\t1\t2\t2027-02-30\nE\t1\t2\t2027-04-30", "2027-02-30"),
    ],
)
def test_orders_that_do_not_fit_are_refused_with_the_cause(cells, said):
    app = pasted(morning(), cells)
    assert said in app.text
    assert "carry_on" not in [button.key for button in app.at.button]


COLOURS = pf.Instance(
    [[2], [4], [3]], "ABC", ["Press"], families=["red", "blue", "blue"], setups=[[0, 1], [5, 0]]
)


def test_a_finished_family_keeps_its_setups_and_an_unknown_one_is_asked_about():
    app = pasted(morning(COLOURS, "4"), "Job\tPress\tFamily\nD\t1\tpink")
    shop = carried(app.set("orders_family_pink", "red"))
    assert (shop.families, shop.setups.tolist()) == (("blue", "blue", "red"), [[0, 5], [1, 0]])


def test_a_spare_family_is_in_the_table_of_setups_and_can_be_renamed():
    app = App(instance=pf.carry_on(pf.evaluate(COLOURS, range(3)), 2)).set("rule_part", "setups")
    rename_family(app.ws, T, 1, "ruby")
    assert app.run().sent_to("grid")[-1]["rows"] == [["blue", "0", "5"], ["ruby", "1", "0"]]
    assert app.widget("present_0_0").value == "ruby"


def test_a_fresh_shop_can_say_what_is_on_the_press():
    app = App(instance=COLOURS).set("rule_part", "setups").set("present_0_0", "blue")
    assert pf.evaluate(app.ws.instance, range(3)).start[:, 0].tolist() == [5, 8, 12]
    assert app.set("present_0_0", "").ws.instance == COLOURS


def test_marks_survive_edits_moves_and_pastes_until_they_are_typed_over():
    app = App(instance=pf.carry_on(pf.evaluate(SHOP, range(3)), 7))

    def cells():
        return {row[0]: row[1:3] for row in shown_draft(app.ws.document, T).rows}

    assert cells() == {"B": ["✓", "▶"], "C": ["▶", "4"]}
    assert not [node for node in app.at.main if getattr(node, "key", "") == "zeros_en"]
    app.edit("type", 1, 2, text="5").edit("move_down", 0, 0).edit("paste", 0, 1, text="3\t6\n4\t2")
    assert cells() == {"C": ["▶", "6"], "B": ["✓", "▶"]}
    app.edit("paste", -1, 0, text="Job\tSaw\tOil\nB\t4\t2\nC\t▶\t7\nD\t1\t1")
    assert cells() == {"B": ["✓", "▶"], "C": ["▶", "7"], "D": ["1", "1"]}
    assert pf.evaluate(app.ws.instance, range(3)).finish[:, 1].tolist() == [1, 9, 10]
    app.edit("type", 1, 1, text="3")
    assert pf.evaluate(app.ws.instance, range(3)).finish[:, 1].tolist() == [1, 10, 11]


@settings(max_examples=40, deadline=None, derandomize=True)
@given_data(shops_with_hours(buffers=False), st.floats(0, 0.9))
def test_the_editor_reads_back_the_shop_that_it_shows(shop, share):
    plan = pf.evaluate(shop, range(shop.n))
    rest = under_way(plan, int(4 * share * plan.indicators.makespan) / 4)
    read = understand(Draft.of(T, rest), rest).instance
    assert (read.done, read.present) == (rest.done, rest.present)
    assert (
        pf.evaluate(read, range(shop.n)).finish.tolist() == pf.evaluate(rest, range(shop.n)).finish.tolist()
    )


def test_timetables_say_what_is_done_or_running():
    shop = pf.carry_on(pf.evaluate(SHOP, range(3)), 7)
    app = App(instance=shop, objective="tardiness")
    app.ws.found.add(pf.solve(shop, "fifo", objective="tardiness"))
    assert "B | Done | Running until Mon 5 Apr 17:00 |" in app.go("results").text
    header, *rows = timetable_rows(Texts("en", shop.clock), pf.evaluate(shop, range(2)))
    assert [[*row[1:6], row[header.index("State")]] for row in rows] == [
        ["B", "Oil", 0, 1, 1, "Running"],
        ["C", "Saw", 0, 2, 2, "Running"],
        ["C", "Oil", 2, 6, 4, None],
    ]


def test_every_page_and_document_takes_a_shop_that_is_under_way():
    shop = pf.carry_on(pf.evaluate(SHOP, range(3)), 7)  # all that B has left is running
    app = App("run", shop, objective="tardiness", methods=("edd", "neh", "planifier")).click("run").finish()
    for question in "order", "shop", "invest", "buffers", "carry":
        app.ws.choices["question"] = question
        assert "under way" in app.go("what_if").finish().text
    app.go("steps").finish()
    results, t = app.ws.found.results, Texts("en", shop.clock)
    assert "Running until Mon 5 Apr 17:00" in report(t, shop, results, ["edd"], "edd").decode()
    assert results_workbook(t, shop, results, "edd", "edd").startswith(b"PK")
    assert "skipped" not in app.go("results").text
