import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from pages.state.editor.draft import Draft
from pages.state.editor.editing import edit
from pages.state.editor.revising import accept, rename_family, shown_draft
from pages.state.editor.understanding import understand
from pages.state.workspace import HISTORY_STEPS, Workspace
from pages.texts import Texts
from planifier.what_if.changes import Cancel, Retime, Rush, StopMachine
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
    typed = understand(Draft.of(Texts(language), shop), shop)
    assert (typed.instance, typed.faults, typed.needs) == (shop, {}, set())


def test_edits_additions_and_deletions_apply_together():
    typing = [("type", 1, 0, "Rack"), ("type", 1, 2, "23,4"), ("type", 2, 1, "1.5")]
    shop = after(*typing, ("remove_rows", 0, 0, (0, 0))).instance
    assert (shop.jobs, shop.times.tolist()) == (("Rack", "J3"), [[5, 23.4], [1.5, 0]])


@pytest.mark.parametrize(
    ("cell", "code"), [("1O", "time_not_number"), ("", "skips.blank"), ("-2", "time_negative")]
)
def test_a_bad_cell_is_named_and_later_edits_wait_for_it(cell, code):
    ws = after(("type", 1, 1, cell), ("type", 0, 2, "9"))
    ((place, fault),) = ws.document.faults.items()
    assert (place, fault.code, ws.instance) == ((1, 1), code, BIKES)
    assert T.plain(fault).startswith("Row 2 (Fork), column Cut")
    edit(ws, T, {"kind": "type", "row": 1, "column": 1, "text": "2"})
    assert (ws.instance.times.tolist(), ws.document.faults) == ([[4, 9], [2, 3]], {})


@pytest.mark.parametrize(("unit", "times"), [("minutes", [120, 30]), ("hours", [2, 0.5])])
def test_a_typed_unit_is_converted_to_the_shops(unit, times):
    ws = after(("type", 0, 1, "2h"), ("type", 0, 2, "30 min"), shop=BIKES.replace(unit=unit))
    assert ws.instance.times.tolist() == [times, [5, 3]]


def test_a_typed_unit_in_a_shop_without_one_asks_for_it():
    app = App("instance", BIKES).edit("type", 0, 1, text="2h")
    assert (app.ws.document.questions, app.ws.document.faults, app.ws.instance) == ({"unit"}, {}, BIKES)
    assert app.set("clock_unit", "minutes").ws.instance.times.tolist() == [[120, 6], [5, 3]]


def test_a_possible_thousands_mark_is_pointed_out():
    def doubted(cell, language):
        return after(("type", 0, 1, cell), t=Texts(language)).notice

    assert doubted("1,500", "en").notes and doubted("1.500", "es").notes
    assert not doubted("1,500", "es")


@pytest.mark.parametrize(
    ("row", "column", "text", "jobs", "times"),
    [
        (0, 1, "1\t2\t3\r\n4\t5\t6\r\n7\t8\t9\r\n", "Frame Fork J3", [[1, 2, 3], [4, 5, 6], [7, 8, 9]]),
        (0, 1, "1 2 3\n4 5 6", "Frame Fork", [[1, 2, 3], [4, 5, 6]]),
        (0, 1, "8\n9\n", "Frame Fork", [[8, 6], [9, 3]]),
        (1, 2, "1\t2\n3\t4", "Frame Fork J3", [[4, 6, 0], [5, 1, 2], [0, 3, 4]]),
        (0, 0, "Job\tSaw\nA\t1\nB\t2\nC\t7", "A B C", [[1], [2], [7]]),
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
    accept(ws, T, shown_draft(ws.document, T).with_extra("weights").with_extra("due"))
    assert shown_draft(ws.document, T).rows[0] == ["Frame", "4", "6", "", "1"]
    for row, column, text in ((0, 3, "-2,5"), (1, 4, "0"), (0, 1, "7")):
        edit(ws, T, {"kind": "type", "row": row, "column": column, "text": text})
    assert list(ws.document.faults) == [(1, 4)] and "Fork" in T.plain(ws.document.faults[1, 4])
    edit(ws, T, {"kind": "remove_column", "row": -1, "column": 4})
    assert ws.instance == BIKES.replace(times=[[7, 6], [5, 3]], due=[-2.5, None])


def said(ws):
    return " ".join(map(T.plain, ws.notice.notes)) if ws.notice and ws.notice.undo else ""


def test_the_own_sequence_and_the_scenario_follow_renames_and_moves_and_a_loss_is_named():
    changes = (Retime("Fork", "Cut", 9), Rush("Bell", (1, 2)), StopMachine("Weld", 1, 2), Cancel("Bell"))
    ws = Workspace(work=work_on(BIKES, order=(1, 0), changes=changes))
    edit(ws, T, {"kind": "type", "row": 1, "column": 0, "text": "Rack"})
    edit(ws, T, {"kind": "type", "row": -1, "column": 1, "text": "Saw"})
    edit(ws, T, {"kind": "move_up", "row": 1, "column": 0})
    edit(ws, T, {"kind": "move_right", "row": 0, "column": 1})
    assert (ws.instance.jobs, ws.instance.machines) == (("Rack", "Frame"), ("Weld", "Saw"))
    assert ws.document.changes == (Retime("Rack", "Saw", 9), Rush("Bell", (2, 1)), *changes[2:])
    assert (ws.document.order, said(ws)) == ((0, 1), "")
    edit(ws, T, {"kind": "remove_rows", "row": 0, "column": 0})
    assert said(ws) == "No longer there: job Rack and part of the scenario (Rack takes 9 on Saw)."
    assert (ws.document.order, len(ws.document.changes)) == ((0,), 3)


PAINTED = pf.Instance(
    [[1, 2], [3, 4], [5, 6]],
    "ABC",
    ["Cut", "Paint"],
    families=["red", "blue", "red"],
    setups=[[0, 4], [2, 0]],
    copies=[2, 1],
    stops=[(1, 5, 9)],
)


def test_a_family_keeps_its_setups_when_it_is_renamed_at_once_or_cell_by_cell():
    renamed = PAINTED.replace(families=["crimson", "blue", "crimson"])
    assert after(("type", 2, 3, "crimson"), ("type", 0, 3, "crimson"), shop=PAINTED).instance == renamed
    rename_family(ws := after(shop=PAINTED), T, 0, "crimson")
    assert ws.instance == renamed
    with pytest.raises(pf.InputError):
        rename_family(ws, T, 0, "blue")
    assert said(after(("type", 1, 3, "red"), shop=PAINTED)) == "No longer there: the setups of blue."


def test_a_table_pasted_in_the_corner_keeps_the_rules_of_its_machines_and_names_what_goes():
    ws = after(("paste", -1, 0, "Job\tPaint\tSand\nC\t7\t8\nB\t9\t1"), shop=PAINTED)
    shop = ws.instance
    assert (shop.times.tolist(), shop.stops, shop.copies) == ([[7, 8], [9, 1]], ((0, 5, 9),), None)
    assert (shop.families, shop.setups.tolist()) == (("red", "blue"), [[0, 4], [2, 0]])
    assert said(ws).endswith("No longer there: job A, machine Cut and the copies of Cut.")


@pytest.mark.parametrize("row", [-1, 0])
def test_two_pasted_rows_replace_two_jobs_unless_the_user_wants_them_alone(row):
    ws = after(("paste", row, 0, "X\t7\t8\nY\t9\t1"), shop=PAINTED)
    assert (ws.instance.jobs, ws.instance.stops) == (("X", "Y", "C"), PAINTED.stops)
    ws.notice.instead[1]()
    assert (ws.instance.jobs, ws.instance.times.tolist()) == (("X", "Y"), [[7, 8], [9, 1]])
    ws.undo()
    assert ws.instance == PAINTED


def test_bare_times_pasted_over_the_first_example_are_the_whole_table():
    ws = Workspace()
    edit(ws, T, {"kind": "paste", "row": 0, "column": 1, "text": "1\t2\n3\t4"})
    assert ws.instance.times.tolist() == [[1, 2], [3, 4]]


def test_fill_down_and_insert():
    ws = after(
        ("fill_down", 0, 1, (2, 1)), ("fill_down", 2, 2, (2, 2)), ("insert_row", 1, 0, (1, 0)), shop=PAINTED
    )
    assert (ws.instance.jobs, ws.instance.times.tolist()) == (
        ("A", "J4", "B", "C"),
        [[1, 2], [0, 0], [1, 4], [1, 4]],
    )


def test_times_per_unit_follow_a_new_quantity():
    shop = BIKES.replace(quantities=[2, 1], per_unit=True)
    assert after(("type", 0, 3, "5"), shop=shop).instance.times.tolist() == [[10, 15], [5, 3]]
    assert after(("type", 0, 3, "5"), shop=shop.replace(per_unit=False)).instance.times[0].tolist() == [4, 6]


def test_a_rename_keeps_the_results():
    app = App("run").click("run").finish().go("instance").edit("type", 3, 0, text="Desk")
    assert "The best plan is Desk → A → B → E → C, with a makespan of 50" in app.go("results").text
    assert "The best plan is D → A" in app.go("instance").click("undo").go("results").text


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
