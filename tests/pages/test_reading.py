"""The Instance page says how a file was read, asks what it must, and takes corrections."""

import pytest

import planifier as pf
from pages.documents.sheet import choices, role_of, sheet_html
from pages.documents.workbook import results_workbook
from pages.state.loading import give_roles, read_source
from pages.state.source import Source
from pages.state.workspace import Workspace
from pages.texts import Texts
from tests.formats.helpers import SAMPLES, workbook
from tests.pages.app import App

SHOP = [[14, 6, 21], [9, 17, 5], [23, 8, 12]]
STRAY = b"Job,Menge,Saw,Plane,Oil\nA,200,14,6,21\nB,150,9,17,5\nC,400,23,8,12"


def is_open(app):
    return next(
        node for node in app.at.main if "how it was read" in getattr(node, "label", "")
    ).proto.expanded


def times(app):
    return app.ws.instance.times.tolist()


def pick(app, mark, role):
    """As the select box of a row or column does, which itself runs in a browser only."""
    give_roles(app.ws, app.ws.source, {mark: role})
    return app.run()


def test_a_sure_reading_asks_nothing_and_says_each_thing_once():
    app = App().upload("shop.csv", b"Job,Cut,Weld,Due,Total\nFrame,4,6,30,10\nFork,5,3,25,8\n")
    assert "Read 2 jobs × 2 machines, jobs in rows, with due dates Left out, as a total" in app.text
    assert (app.text.count("Total"), len(app.at.warning), is_open(app)) == (1, 0, False)
    assert times(pick(app, "C", "left_out")) == [[4], [5]]
    assert app.click("read_again").set("swap", True).ws.instance.machines == ("Frame", "Fork")


def test_the_way_round_is_asked_with_the_likelier_in_use():
    shop = pf.generate(100, 10)
    app = App().upload(
        "bare.txt", "\n".join(" ".join(map(str, row)) for row in shop.ticks.T.tolist()).encode()
    )
    assert (app.ws.instance, is_open(app), len(app.at.warning)) == (shop, True, 0)
    assert "100 jobs × 10 machines (likelier) 10 jobs × 100 machines" in app.text
    assert app.click("jobs_in_rows").ws.instance.n == 10
    assert "Where are the jobs" not in app.text


def test_a_doubted_line_is_left_out_or_confirmed_in_one_click():
    app = App().upload("shop.csv", STRAY)
    assert (app.ws.instance.m, is_open(app), app.text.count("another scale")) == (4, True, 1)
    assert times(app.click("doubt_B")) == SHOP
    assert (app.click("read_again").click("doubt_none").ws.instance.m, len(app.at.warning)) == (4, 0)


def test_a_line_that_was_left_out_in_doubt_can_be_taken_back():
    app = App().upload("shop.csv", b"Job,M1,M2,M3,Oven\nA,4,6,1,30")
    assert times(app.click("doubt_E")) == [[4, 6, 1, 30]]


def test_a_refused_file_shows_its_cells_and_can_be_put_right():
    app = App().upload("shop.csv", b"Job,M1,M2\nA,4,6\nAsk Ana,x,y\nB,7,2")
    source = app.ws.source
    assert is_open(app) and "Row 3" in app.at.error[0].value
    html = sheet_html(Texts("en"), source.proposal, source.proposal.table.grid.rows, range(3), source.refusal)
    assert html.count("bad") == html.count('"bad">x<') == 1
    assert (times(pick(app, "3", "left_out")), len(app.at.error)) == ([[4, 6], [7, 2]], 0)


def test_a_layout_that_is_not_recognised_can_be_read_from_a_range():
    app = App().upload("odd.txt", b"[[4 6 ... 1]\n4 6\n7 2\n9")
    assert app.at.error and is_open(app)
    assert "such as C5:H9" in app.set("read_cells", "there").at.error[0].value
    assert times(app.set("read_cells", "a2:b3")) == [[4, 6], [7, 2]]


def test_header_separator_decimal_mark_and_encoding():
    app = App().upload("shop.csv", "Job;M1;M2\nΠόρτα;1.200;850".encode("cp1253"))
    assert app.set("read_encoding", "windows-1253").ws.instance.jobs == ("Πόρτα",)
    assert times(app.set("read_decimal", ".")) == [[1.2, 850]]
    app = App().upload("bare.csv", b"10,20\n4,6\n7,2")
    assert app.set("read_header", 1).ws.instance.machines == ("10", "20")
    assert times(app.set("read_separator", ";")) == [[10.2], [4.6], [7.2]]


def test_corrections_stay_with_their_sheet():
    rows = [["Job", "M1", "M2"], ["A", 4, 6]]
    app = App().upload(
        "book.xlsx", workbook(One=rows, Two=[rows[0], ["A", 7, 2]], Bad=[rows[0], ["A", "x", 3]])
    )
    assert times(pick(app.set("which", 1), "B", "left_out")) == [[2]]
    assert (app.ws.instance.name, times(app.set("which", 0))) == ("book · Two", [[4, 6]])
    assert "Sheet ` Bad `" in app.set("read_sheet", "Bad").at.error[0].value
    assert times(pick(app, "B", "left_out")) == [[3]]


def test_quantities_are_asked_about_and_the_answer_can_be_changed():
    app = App().upload("shop.csv", b"Job,Quantity,M1\nA,10,4\nB,2,7")
    assert app.ws.document.questions == {"per_unit"}
    assert (times(app), times(app.set("clock_per_unit", "yes")), times(app.set("clock_per_unit", "no"))) == (
        [[4], [7]],
        [[40], [14]],
        [[4], [7]],
    )


def test_a_role_for_one_line_moves_to_the_next_that_gets_it():
    app = pick(pick(App().upload("shop.csv", STRAY), "B", "due"), "E", "due")
    assert (app.ws.instance.due, app.ws.instance.machines) == ((21, 5, 12), ("Menge", "Saw", "Plane"))


def test_cells_are_text_in_the_view():
    proposal = pf.read_all(b'Job,<img src=x>,"a"">b"\n<script>,4,6')[0].proposal
    html = sheet_html(Texts("en"), proposal, proposal.table.grid.rows, range(3), None)
    assert "<img" not in html and "<script" not in html and "Setup of &lt;img src=x&gt;" in html


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_every_role_on_offer_gives_cells_that_can_be_shown(path):
    ws = Workspace()
    read_source(ws, Source(path.read_bytes(), "sample"))
    source = ws.source
    for line in [*source.proposal.columns[:2], *source.proposal.rows[:1]] if source.proposal else []:
        offered = choices(source.proposal, line, source.proposal.machines.kept)
        assert role_of(line) in offered
        for role in offered:
            try:
                give_roles(ws, source, {line.mark: role})
            except pf.InputError as error:
                assert error.code not in (
                    "file_no_line",
                    "file_role_twice",
                    "file_role_across_rows",
                    "file_role_across_columns",
                )
            assert line.mark in [other.mark for other in ws.source.proposal.lines]


def test_blanks_are_asked_about_once_and_skips_let_jobs_overtake():
    app = App().upload("shop.csv", b"Job,Cut,Weld,Extra\nFrame,4,-,1\nFork,,3,2\n")
    assert ("Does that mean that the job skips" in app.text, len(app.at.error)) == (True, 0)
    shop = app.click("skips").ws.instance
    assert (shop.times.tolist(), shop.skip_zeros, shop.overtaking) == ([[4, 0, 1], [0, 3, 2]], True, True)
    assert times(pick(app, "D", "left_out")) == [[4, 0], [0, 3]]
    assert ("Does that mean" in app.text, app.ws.instance.overtaking) == (False, True)


@pytest.mark.parametrize("rules", [{"skip_zeros": True}, {"copies": 2}])
def test_an_export_keeps_its_word_on_overtaking(rules):
    shop = pf.Instance([[4, 0], [2, 3]], **rules)
    assert App().upload("shop.xlsx", pf.formats.instance_xlsx(shop)).ws.instance == shop


def test_a_row_of_machine_counts_lets_jobs_overtake():
    shop = App().upload("shop.csv", b"Job,Cut,Weld\nFrame,4,6\nFork,5,3\nMachines,1,2").ws.instance
    assert (shop.jobs, shop.copies, shop.overtaking) == (("Frame", "Fork"), (1, 2), True)


def test_a_table_gets_another_part_and_its_columns_their_roles():
    times_sheet = [["Job", "Cut", "Weld"], ["Frame", 4, 6], ["Fork", 5, 3]]
    app = App().upload(
        "shop.xlsx", workbook(Times=times_sheet, More=[["Työ", "Raja"], ["fork", 9], ["Frame", 20]])
    )
    assert ("Raja" in app.at.warning[0].value, app.ws.instance.due) == (True, None)
    assert app.set("join_1_about", "details").set("join_1_due", "B").ws.instance.due == (20, 9)
    assert ("due dates from More, by Työ" in app.text, len(app.at.warning)) == (True, 0)
    assert app.set("join_1_about", "left_out").ws.instance.due is None
    assert times(app.set("join_1_about", "times")) == [[9], [20]]


def test_a_long_list_is_cut_down_by_due_date_or_by_a_column():
    lines = (f"W{k},{['Open', 'Done'][k % 2]},{5_000 - k},4,6" for k in range(1_200))
    data = "\n".join(["Order,Status,Due,Saw,Oil", *lines]).encode()
    app = App().upload("export.csv", data)
    assert ("Which do you want to plan?" in app.text, len(app.at.error)) == (True, 0)
    assert app.click("earliest").ws.instance.jobs[0] == "W200"
    app = App().upload("export.csv", data)
    app.at.multiselect[0].set_value(["Done"])
    assert app.run().click("keep_rows").ws.instance.jobs == tuple(f"W{k}" for k in range(1, 1_200, 2))


@pytest.mark.parametrize("language", ["en", "es"])
def test_our_workbook_of_results_comes_back_with_no_note(language):
    shop = pf.generate(5, 3).replace(due=[90, 200, 150, 300, 250], copies=[1, 2, 1])
    results = {method: pf.solve(shop, method) for method in ("neh", "palmer")}
    (reading,) = pf.read_all(results_workbook(Texts(language), shop, results, "neh"), extras=True)
    assert (reading.instance, reading.notes, reading.proposal.joins) == (shop, (), [])
