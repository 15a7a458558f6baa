"""What is on screen is what gets solved."""

import pytest
from playwright.sync_api import expect

import planifier as pf
from planifier.examples.built_in import worked_example
from planifier.formats import instance_csv
from tests import plain
from tests.browser.driver import ROOM

SIX = [[1, 2, 3, 4, 5, 6], [7, 8, 9, 10, 11, 12]]


def fifo_takes(user, times):
    user.sees("title.run")
    user.click("run")
    makespan = plain.makespan(times, range(len(times)))
    expect(user.row("FIFO").get_by_role("cell").nth(2)).to_contain_text(str(makespan))


@pytest.mark.parametrize(("press", "target"), [("tap", "menu"), ("tap", "next"), ("click", "menu")])
def test_an_open_cell_is_kept_when_a_tap_changes_the_page(visit, press, target):
    user = visit()
    user.cell(0, 1).tap()
    user.page.keyboard.type("99\n88")
    getattr(user.link("run") if target == "menu" else user.label("next.run"), press)()
    times = worked_example().ticks.tolist()
    times[0][0], times[1][0] = 99, 88
    fifo_takes(user, times)
    user.go("instance")
    user.type_cell(2, 1, "77")
    assert [row[1] for row in user.grid()] == ["M1", "99", "88", "77", "1", "11"]
    expect(user.main).to_contain_text("M1, with a load of 276")


def test_a_large_table_gets_its_rows_as_they_are_scrolled_to(visit):
    shop = pf.generate(90, 100, high=9)
    user = visit()
    user.upload("wide.csv", instance_csv(shop))
    rows = user.page.locator(".st-key-editor tr")
    expect(user.cell(0, 100)).to_have_text(str(shop.ticks[0, 99]))
    while (drawn := rows.count()) < 91:
        user.page.locator(".st-key-editor .pf-grid").evaluate("grid => (grid.scrollTop = grid.scrollHeight)")
        expect(rows).not_to_have_count(drawn)
    user.type_cell(89, 1, "777")
    times = shop.ticks.tolist()
    times[89][0] = 777
    assert [list(map(int, row[1:])) for row in user.grid()[1:]] == times
    user.go("run")
    fifo_takes(user, times)


def test_a_bad_cell_is_marked_in_view_and_nothing_is_solved_until_it_is_mended(visit):
    shop = pf.generate(40, 5)
    user = visit()
    user.upload("forty.csv", instance_csv(shop))
    user.type_cell(2, 2, "1o")
    expect(user.page.locator(".pf-grid .bad")).to_have_text("1o")
    expect(user.main.get_by_role("alert").filter(has_text="Row 3 (J3), column M2")).to_be_in_viewport(ratio=1)
    user.type_cell(4, 1, "2h")
    user.go("run")
    user.sees("editor.blocked")
    expect(user.page.locator(".st-key-run")).to_have_count(0)
    with user.acting():
        user.label("next.instance").click()
    user.type_cell(2, 2, "10")
    expect(user.page.locator(".pf-grid .bad")).to_have_count(0)
    times = shop.ticks.tolist()
    times[2][1], times[4][0] = 10, 120
    user.go("run")
    user.select("clock_unit", "Minutes")  # "2h" among plain numbers is asked about
    fifo_takes(user, times)


@pytest.mark.parametrize("typed", [False, True])
def test_pasting_or_typing_a_table_is_enough(visit, typed):
    user = visit()
    user.pick("way.paste")
    user.copy([["Job", "Cut", "Weld"], ["A", 30, 4], ["B", 5, 60]])
    user.widget("pasted").locator("textarea").tap()
    if typed:
        user.page.keyboard.type("Job;Cut;Weld\nA;30;4\nB;5;60")
    else:
        user.page.keyboard.press("ControlOrMeta+v")
    user.label("next.run").tap()
    fifo_takes(user, [[30, 4], [5, 60]])


def test_on_a_rooms_address_the_grid_takes_a_paste_and_the_link_is_copied(visit, url):
    user = visit(at=url.replace("127.0.0.1", ROOM))
    assert not user.page.evaluate("isSecureContext")
    user.paste(user.cell(0, 1), SIX)
    assert user.grid() == [
        ["Job", "M1", "M2", "M3", "M4", "M5", "M6"],
        ["A", *"123456"],
        ["B", *map(str, SIX[1])],
    ]
    user.paste(user.cell(0, 1), [row[:3] for row in SIX])
    user.click("instead")
    expect(user.page.locator(".st-key-editor")).not_to_contain_text("M4")
    assert user.grid()[1:] == [["A", *"123"], ["B", *"789"]]

    user.label("share.title").click()
    address = user.page.get_by_test_id("stCode").locator("code").inner_text()
    user.page.get_by_test_id("stCode").get_by_role("button").click()
    user.page.keyboard.press("Escape")
    user.pick("way.paste")
    box = user.widget("pasted").locator("textarea")
    box.press("ControlOrMeta+v")
    expect(box).to_have_value(address)


def test_every_row_can_be_deleted_and_the_history_walked_both_ways(visit):
    user = visit()
    start = user.grid()
    user.type_cell(0, 1, "50")
    with user.acting():
        user.page.get_by_label("Remove this job").nth(1).dblclick()
    assert [row[0] for row in user.grid()] == ["Job", *"ACDE"]
    user.cell(0, 1).click()
    assert user.grid()[2][:2] == ["C", "7"]  # not the 8 of B, which the box was on
    user.page.keyboard.press("ControlOrMeta+a")
    with user.acting():
        user.page.keyboard.press("Delete")
    user.sees("editor.no_jobs")
    for _ in range(3):
        user.click("undo")
    expect(user.cell(0, 1)).to_have_text("7")
    assert user.grid() == start
    user.click("redo")
    expect(user.cell(0, 1)).to_have_text("50")
    assert user.grid()[1] == ["A", "50", "5", "2", "7"]
