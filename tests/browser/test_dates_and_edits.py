"""A planner's workbook from upload to late orders, and the editor under real keys and clicks."""

from datetime import datetime

import pytest
from playwright.sync_api import expect

import planifier as pf
from pages.state.document import Document
from pages.state.saving import link
from pages.state.settings import Settings
from pages.texts import Texts
from planifier.clock.units import Clock
from planifier.examples.built_in import worked_example
from tests import orders
from tests.browser.driver import WIDE

NAMES = [order[0] for order in orders.ORDERS]
START = datetime(2027, 4, 7, 8)


def opened(visit, shop):
    return visit(f"/?s={link.pack(Document(shop), Settings())}")


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_workbook_gives_its_late_orders_on_the_first_screen_and_after_a_refresh(visit, language):
    user = visit("/", language, "light", WIDE)
    user.upload("orders.xlsx", orders.workbook(language))
    user.sees("ask.start")
    user.type("clock_start", "2027-04-07 8:00")
    user.go("run")
    user.click("run")
    user.go("results")
    expect(user.chart("gantt").locator(".pf-bars").first).to_be_in_viewport()
    expect(user.page.locator(".pf-answer")).to_be_in_viewport(ratio=1)
    expect(user.page.locator(".st-key-late_jobs tbody tr").first).to_be_in_viewport(ratio=1)
    user.select("plan", "FIFO")
    t = Texts(language, Clock("hours", pf.Calendar(START)))
    for _ in range(2):
        expect(user.page.locator(".st-key-late_jobs tbody tr")).to_have_count(len(orders.late(NAMES, START)))
        for name, (due, finish) in orders.late(NAMES, START).items():
            cells = user.page.locator(".st-key-late_jobs tr").filter(has_text=name)
            expect(cells).to_contain_text(t.moment(due) + t.moment(finish))
        user.page.reload()


def test_typing_replaces_a_cell_and_a_double_click_or_f2_edits_it(visit):
    user = visit()
    user.type_cell(0, 1, "70")
    user.type_cell(1, 1, "80")  # the cell that Enter made active
    user.cell(2, 1).dblclick()
    user.page.keyboard.type("5")
    user.page.keyboard.press("Enter")
    user.page.keyboard.press("F2")
    user.page.keyboard.type("9")
    user.page.keyboard.press("Enter")
    user.cell(4, 1).tap()
    user.page.keyboard.type("6")
    user.page.keyboard.press("Enter")
    expect(user.main).to_contain_text("M1, with a load of 250")
    assert [row[1] for row in user.grid()[1:]] == ["70", "80", "75", "19", "6"]


def test_cut_fill_down_insert_and_move(visit):
    user = opened(visit, worked_example().replace(stops=[(0, 1, 2)]))

    def press(keys):
        with user.acting():
            user.page.keyboard.press(keys)

    user.cell(0, 1).click()
    user.cell(2, 1).click(modifiers=["Shift"])
    press("Control+d")
    user.cell(1, -1).click()
    press("Control+x")
    user.sees("lost.jobs", count=1, names="B")
    user.cell(0, 2).click(button="right")
    with user.acting():
        user.page.get_by_role("menuitem", name="Insert a job above").click()
    user.cell(0, 0).click()
    press("Control+v")
    user.cell(0, 1).click()
    press("Alt+ArrowRight")
    expect(user.cell(-1, 2)).to_contain_text("M1")
    assert [row[:3] for row in user.grid()[1:4]] == [["B", "3", "7"], ["A", "5", "7"], ["C", "9", "7"]]
    user.label("rules.title").click()
    user.pick("rule_part.stops")
    expect(user.main).to_contain_text("M1 is stopped from 1 to 2")


def test_a_renamed_family_keeps_its_setups(visit):
    user = opened(
        visit, pf.Instance([[1], [2], [3]], families=["red", "blue", "red"], setups=[[0, 4], [2, 0]])
    )
    user.type_cell(0, 2, "crimson")
    user.type_cell(2, 2, "crimson")
    user.label("rules.title").click()
    user.pick("rule_part.setups")
    user.type_cell(1, 0, "navy", grid="setups")
    expect(user.cell(1, 2)).to_have_text("navy")
    rows = user.page.locator(".st-key-setups tr")
    expect(rows.nth(1)).to_have_text("1crimson04")
    expect(rows.nth(2)).to_have_text("2navy20")
