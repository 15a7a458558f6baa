import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from pages.state.editor.draft import Draft, understand
from pages.state.editor.editing import accept, edit, shown_draft
from pages.state.workspace import HISTORY_STEPS, Workspace
from pages.texts import Texts
from planifier.what_if.changes import Retime
from tests.pages.app import App, work_on
from tests.strategies import shops

T = Texts("en")
BIKES = pf.Instance([[4, 6], [5, 3]], ["Frame", "Fork"], ["Cut", "Weld"])


def after(*actions, shop=BIKES, t=T):
    ws = Workspace(work=work_on(shop))
    for kind, row, column, more in actions:
        edit(
            ws,
            t,
            {"kind": kind, "row": row, "column": column, "text" if isinstance(more, str) else "to": more},
        )
    return ws


@given(shops(), st.sampled_from(["en", "es"]))
def test_an_untouched_draft_is_the_same_instance(shop, language):
    typed = understand(Texts(language), Draft.of(Texts(language), shop), shop)
    assert (typed.instance, typed.faults, typed.notes) == (shop, {}, [])


def test_edits_additions_and_deletions_apply_together():
    typing = [("type", 1, 0, "Rack"), ("type", 1, 2, "23,4"), ("type", 2, 1, "1.5")]
    shop = after(*typing, ("remove_rows", 0, 0, (0, 0))).instance
    assert (shop.jobs, shop.times.tolist()) == (("Rack", "J3"), [[5, 23.4], [1.5, 0]])


@pytest.mark.parametrize(
    ("cell", "code"), [("1O", "time_not_number"), ("", "time_blank"), ("-2", "time_negative")]
)
def test_a_bad_cell_is_named_and_later_edits_wait_for_it(cell, code):
    ws = after(("type", 1, 1, cell), ("type", 0, 2, "9"))
    ((place, fault),) = ws.work.typed.faults.items()
    assert (place, fault.code, ws.instance) == ((1, 1), code, BIKES)
    assert T.plain(fault).startswith("Row 2 (Fork), column Cut")
    edit(ws, T, {"kind": "type", "row": 1, "column": 1, "text": "2"})
    assert (ws.instance.times.tolist(), ws.document.faults) == ([[4, 9], [2, 3]], [])


def test_units_are_read_as_in_a_file():
    ws = after(("type", 0, 1, "2h"), ("type", 0, 2, "30 min"))
    assert ws.instance == pf.read_all(b"Job,Cut,Weld\nFrame,2h,30 min\nFork,5,3")[0].instance
    assert ws.instance.times[0].tolist() == [120, 30] and shown_draft(ws, T).rows[0] == [
        "Frame",
        "2h",
        "30 min",
    ]


def test_a_possible_thousands_mark_is_pointed_out():
    def doubted(cell, language):
        return after(("type", 0, 1, cell), t=Texts(language)).work.typed

    assert doubted("1,500", "en").notes and doubted("1.500", "es").notes
    assert not doubted("1,500", "es")


@pytest.mark.parametrize(
    ("row", "column", "text", "jobs", "times"),
    [
        (0, 1, "1\t2\t3\r\n4\t5\t6\r\n7\t8\t9\r\n", "Frame Fork J3", [[1, 2, 3], [4, 5, 6], [7, 8, 9]]),
        (0, 1, "1 2 3\n4 5 6", "Frame Fork", [[1, 2, 3], [4, 5, 6]]),
        (0, 1, "8\n9\n", "Frame Fork", [[8, 6], [9, 3]]),
        (1, 2, "1\t2\n3\t4", "Frame Fork J3", [[4, 6, 0], [5, 1, 2], [0, 3, 4]]),
        (0, 1, "Job\tSaw\nA\t1\nB\t2\nC\t7", "A B C", [[1], [2], [7]]),
        (0, 0, "A\t1\t2\t4\nB\t3\t9\t5", "A B", [[1, 2, 4], [3, 9, 5]]),
        (0, 0, "Saddle\nBell", "Saddle Bell", [[4, 6], [5, 3]]),
    ],
)
def test_a_paste_loses_no_cell_and_leaves_no_old_machine(row, column, text, jobs, times):
    shop = after(("paste", row, column, text)).instance
    assert (shop.jobs, shop.times.tolist()) == (tuple(jobs.split()), times)


def test_a_paste_past_the_limits_is_refused_whole():
    with pytest.raises(pf.InputError, match="200 machines"):
        after(("paste", 1, 1, "\t".join("1" * 201)))


def test_due_dates_are_added_typed_and_removed():
    ws = after()
    accept(ws, T, shown_draft(ws, T).with_extra("weights").with_extra("due"))
    assert shown_draft(ws, T).rows[0] == ["Frame", "4", "6", "", "1"]
    for row, column, text in ((0, 3, "-2,5"), (1, 4, "0"), (0, 1, "7")):
        edit(ws, T, {"kind": "type", "row": row, "column": column, "text": text})
    assert list(ws.work.typed.faults) == [(1, 4)] and "Fork" in T.plain(ws.document.faults[0])
    edit(ws, T, {"kind": "remove_column", "row": -1, "column": 4})
    assert ws.instance == BIKES.replace(times=[[7, 6], [5, 3]], due=[-2.5, None])


def test_an_edit_keeps_the_own_sequence_and_scenario_while_they_fit_and_else_says_so():
    ws = Workspace(work=work_on(BIKES, order=(1, 0), changes=[Retime("Fork", "Cut", 9)]))
    edit(ws, T, {"kind": "type", "row": 0, "column": 1, "text": "8"})
    assert (ws.document.order, ws.document.changes, ws.news) == ((1, 0), [Retime("Fork", "Cut", 9)], [])
    edit(ws, T, {"kind": "remove_rows", "row": 1, "column": 0})
    assert (ws.document.order, ws.document.changes, ws.news[0].code) == (None, [], "editor.left_behind")


def test_the_history_goes_back_and_forth_and_is_bounded():
    ws = after(*(("type", 0, 1, str(k)) for k in range(200)))
    for _ in range(200):
        ws.undo()
    assert ws.instance.times[0, 0] == 199 - HISTORY_STEPS
    ws.redo(), ws.redo()
    assert ws.instance.times[0, 0] == 201 - HISTORY_STEPS
    ws.load(BIKES)
    assert not ws.future
    for seed in range(15):
        ws.load(pf.generate(1000, 200, seed=seed))
    assert len(ws.past) == 10


@pytest.mark.parametrize("page", ["run", "results", "what_if", "steps"])
def test_no_page_solves_while_a_cell_is_bad_and_mending_it_keeps_the_results(page):
    app = App("run").click("run").finish().go("instance").edit("type", 0, 1, text="1o").go(page)
    assert "Nothing is solved" in app.text and "50" not in app.text and not app.charts
    assert "makespan of 50" in app.click("discard").go("run").text


def test_other_pages_say_when_a_pasted_table_was_refused():
    app = App().set("way", "paste").set("pasted", "Job\tM1\tM2\nA\t1\t2\nB\t1o\t3").go("run")
    assert "could not be read, so this page is about Worked example" in app.text and "1o" in app.text
    assert "could not be read" not in app.click("go_on").text


def test_generating_again_gives_another_shop_and_shows_its_seed():
    app = App().set("way", "generate").click("generate").click("generate")
    assert (app.ws.instance, app.widget("seed").value) == (pf.generate(8, 4, seed=1), 1)
