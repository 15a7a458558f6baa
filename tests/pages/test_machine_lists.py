from datetime import date, datetime

import pytest

import planifier as pf
from pages.charts.gantt_layout import Panel
from pages.documents.plan import plan_document
from pages.texts import Texts, method_name
from tests.pages.test_documents import told

SHOP = pf.Instance(
    [[3, 10], [6, 0], [2, 1]],
    ["A", "B", "<C>"],
    ["Saw", "Oven"],
    "Week",
    unit="hours",
    calendar=pf.Calendar(datetime(2026, 12, 21, 8), "8:00-16:00", machine_hours={"Oven": "8:00-20:00"}),
    descriptions=["Oak table", "", "Stool"],
    quantities=[7, 2, 30],
    skip_zeros=True,
)


def printed(shop, language="en"):
    plan = Panel(method_name("fifo"), pf.evaluate(shop, range(shop.n)))
    return plan_document(Texts(language, shop.clock), plan)


def test_each_machine_has_a_page_with_its_days():
    document = printed(SHOP)
    _, saw, oven = told(document).split(" · Week | ")
    assert document.count(b'class="sheet"') == 2 and document.count(b'class="box"') == 5
    assert saw.endswith(
        "# | Job | Description | Quantity | Start | Finish | Work | Done | "
        "Mon 21 Dec | 1 | A | Oak table | 7 | 8:00 | 11:00 | 3 h | | "
        "2 | B | – | 2 | 11:00 | Tue 22 Dec 9:00 | 6 h | | "
        "Tue 22 Dec · B goes on until 9:00 | 3 | <C> | Stool | 30 | 9:00 | 11:00 | 2 h | | Oven"
    )
    assert "Oven works Monday to Friday 8:00-20:00" in oven and "| B |" not in oven
    assert "1 | A | Oak table | 7 | 11:00 | Tue 22 Dec 9:00 | 10 h" in oven


def test_a_running_job_comes_first_with_its_end():
    shop = pf.carry_on(pf.evaluate(SHOP, range(3)), datetime(2026, 12, 21, 14))
    _, saw, oven = told(printed(shop)).split(" · Week | ")
    assert "Done | Mon 21 Dec | ▸ | B | – | 2 | Already running | Tue 22 Dec 9:00 | 3 h" in saw
    assert "▸ | A | Oak table | 7 | Already running | Tue 22 Dec 9:00 | 7 h" in oven
    assert "| A |" not in saw and "1 | <C> | Stool | 30 | 11:00 | 12:00" in oven


@pytest.mark.parametrize(("language", "made"), [("en", "Made on"), ("es", "Hecho el")])
def test_a_plain_table_prints_as_dated_slips(language, made):
    document = printed(pf.Instance([[3, 4], [5, 1]]), language)
    assert document.count(b'class="slip"') == 2 and b'class="sheet"' not in document
    assert f"{made} {Texts(language).moment(date.today())}" in told(document)
    assert told(document).endswith("| 1 | J1 | 3 | 7 | | 2 | J2 | 8 | 9 | |")
