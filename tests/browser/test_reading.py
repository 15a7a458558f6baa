"""A file that the reader cannot be sure of is put right on the page."""

import pytest
from playwright.sync_api import expect

from pages.texts import size
from planifier.formats import csv_bytes
from tests.browser.driver import PHONE, WIDE
from tests.formats.helpers import workbook

# At C5, with a row for each machine. The last column, the crew of each, is no job.
RUSSIAN = [
    *[[]] * 4,
    [None, None, "Участок", "Стол", "Стул", "Полка", "Шкаф", "Бригада"],
    [None, None, "Пила", 14, 9, 23, 7, 12],
    [None, None, "Дрель", 6, 17, 8, 13, 8],
    [None, None, "Покраска", 21, 5, 12, 19, 10],
]


def pick_role(user, mark, role):
    with user.acting():
        user.page.locator(f".pf-sheet select[name='{mark}']").select_option(role)


@pytest.mark.parametrize("look", [("en", "light", WIDE), ("es", "dark", PHONE)], ids=["en", "es"])
def test_a_russian_sheet_with_machines_in_rows_is_put_right_in_two_actions(visit, look):
    user = visit("/", *look)
    user.upload("цех.xlsx", workbook(Лист1=RUSSIAN))
    user.sees("question.way_round")
    expect(user.page.locator(".pf-sheet")).to_be_visible()
    user.click("jobs_in_columns")
    pick_role(user, "H", "left_out")
    user.sees("source.understood", size=size(4, 3))
    expect(user.cell(-1, 1)).to_contain_text("Пила")
    assert [row[:4] for row in user.grid()[1:]] == [
        ["Стол", "14", "6", "21"],
        ["Стул", "9", "17", "5"],
        ["Полка", "23", "8", "12"],
        ["Шкаф", "7", "13", "19"],
    ]
    assert user.main.evaluate("page => page.scrollWidth <= page.clientWidth"), "the page scrolls sideways"


def test_the_cells_are_closed_for_a_clean_table_and_open_for_a_refused_one(visit):
    user = visit()
    user.upload("clean.csv", b"Job,M1,M2\nA,4,6\nB,7,2")
    user.sees("source.understood", size=size(2, 2))
    expect(user.page.locator(".pf-sheet")).to_be_hidden()
    user.upload("faulty.csv", b"Job,M1,M2,M3\nA,4,6,ask\nB,7,2,9")
    expect(user.page.locator(".pf-sheet td.bad")).to_be_visible()
    expect(user.page.locator(".pf-sheet td.bad")).to_have_text("ask")
    pick_role(user, "D", "left_out")
    pick_role(user, "B", "setup:C")
    user.sees("source.understood", size=size(2, 1))
    expect(user.cell(0, 1)).to_have_text("10")
    expect(user.page.locator(".pf-sheet")).to_be_visible()


ORDERS = [
    ["Orden", "Producto", "Cantidad", "Entrega (min)"],
    ["OP-1", "Pan", 10, 90],
    ["OP-2", "Tarta", 4, 60],
]
ORDERS.append(["OP-3", "Pan", 2, 30])
PRODUCTS = [[None, "Minutos por unidad"], ["Producto", "Amasado", "Horno"], ["Pan", 0.5, 2], ["Tarta", 3, 5]]


def times_in(user):
    return [row[:3] for row in user.grid()[1:]]


@pytest.mark.parametrize("look", [("es", "light", WIDE), ("en", "dark", PHONE)], ids=["es", "en"])
def test_orders_and_products_reach_the_results_with_no_correction(visit, look):
    user = visit("/", *look)
    user.upload("panadería.xlsx", workbook(Órdenes=ORDERS, Productos=PRODUCTS))
    user.sees("file_orders_from", count=3, sheet="Órdenes")
    assert user.main.evaluate("page => page.scrollWidth <= page.clientWidth"), "the page scrolls sideways"
    assert times_in(user) == [["OP-1", "5", "20"], ["OP-2", "12", "20"], ["OP-3", "1", "4"]]
    user.go("run")
    user.click("run")
    user.go("results")
    expect(user.chart("gantt")).to_contain_text("Amasado", timeout=40_000)


def test_a_wrong_key_is_put_right_in_two_actions(visit):
    orders = [
        ["Orden", "Antes", "Ahora", "Cantidad"],
        ["OP-1", "Tarta", "Pan", 10],
        ["OP-2", "Pan", "Tarta", 4],
    ]
    user = visit()
    user.upload("panadería.xlsx", workbook(Órdenes=orders, Productos=PRODUCTS))
    user.sees("file_join_rivals", sheet="Órdenes", label="Antes", others=["Ahora"])
    assert times_in(user) == [["OP-1", "30", "50"], ["OP-2", "2", "8"]]
    user.select("join_0_key", "Ahora")  # open the list, and pick
    expect(user.cell(0, 1)).to_have_text("5")
    assert times_in(user) == [["OP-1", "5", "20"], ["OP-2", "12", "20"]]


def test_a_second_file_adds_to_the_first_and_a_third_starts_anew(visit):
    user = visit()
    user.upload("órdenes.csv", csv_bytes(ORDERS, "es"))
    expect(user.main).to_contain_text("times are missing")
    user.upload("productos.csv", csv_bytes(PRODUCTS, "es"))
    user.sees("file_orders_from", count=3, sheet="órdenes")
    user.upload("other.csv", b"Job,M1,M2\nA,4,6\nB,7,2")
    user.sees("source.understood", size=size(2, 2))


def test_a_table_with_dashes_pasted_in_the_editor_asks_once(visit):
    user = visit()
    user.paste(user.cell(-1, 0), [["Job", "Saw", "Oil"], ["Cot", 4, "-"], ["Bed", "", 2], ["Box", 3, 5]])
    user.sees("source.blank_question")
    expect(user.main.get_by_text("the time is blank")).to_have_count(0)
    user.click("skips")
    user.sees("source.understood", size=size(3, 2))
    assert times_in(user) == [["Cot", "4", "–"], ["Bed", "–", "2"], ["Box", "3", "5"]]
