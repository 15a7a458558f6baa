"""Which orders will be late?"""

import csv

import pytest
from playwright.sync_api import expect

from pages.texts import method_name
from planifier.formats import workbook_bytes
from tests.browser.driver import PHONE, WIDE

pytestmark = pytest.mark.parametrize("look", [("en", "light", WIDE), ("es", "dark", PHONE)], ids=["en", "es"])
HEADINGS = {
    "en": ("Order", "Due date", "Processing time"),
    "es": ("Orden", "Fecha de entrega", "Tiempo de proceso"),
}


def test_a_workshop_learns_what_is_late_and_gets_the_plan_with_fewest_late_jobs(visit, look):
    job, due, _ = HEADINGS[look[0]]
    rows = [
        [job, "Corte", "Barniz", due],
        ["Puerta", 6, 1, 7],
        ["Mesa", 2, 1, 8],
        ["Silla", 2, 1, 9],
        ["Baúl", 2, 1, 10],
    ]
    user = visit("/", *look)
    user.upload("taller.xlsx", workbook_bytes({"Hoja1": rows}))
    # As listed the jobs end at 7, 9, 11 and 13. With the door last: at 3, 5, 7 and 13.
    user.sees("late.by", job="Baúl", time=3)
    user.go("run")
    user.click("run")
    user.sees("amount.tardiness", count=6)
    user.select("objective", user.t.plain("aim.late_jobs"))
    user.sees("amount.late_jobs", count=1)
    user.go("results")
    expect(user.page.locator(".st-key-late_jobs td")).to_have_text(["Puerta", "7", "13", "6"])
    text = user.download("results.csv").path().read_text("utf-8-sig")
    last = list(csv.reader(text.splitlines(), delimiter={"en": ",", "es": ";"}[look[0]]))[-1]
    assert last == ["4", "Puerta", "Barniz", "12", "13", "1", "0", "7", "6", "6"]
    user.pick("more.trade")
    with user.acting():
        user.chart("trade_off").locator(".scatterlayer .point").first.click(force=True)
    expect(user.chart("compromise").locator(".pf-bars").first).to_be_attached()


def test_a_pasted_textbook_exercise_gives_the_books_numbers(visit, look):
    job, due, time = HEADINGS[look[0]]
    user = visit("/", *look)
    user.pick("way.paste")
    rows = [[job, time, due], *zip("ABCDE", [6, 2, 8, 3, 9], [8, 6, 18, 15, 23], strict=True)]
    user.paste(user.widget("pasted").locator("textarea"), rows)
    user.go("run")
    user.click("run")
    for method, (flow, tardiness) in {
        "fifo": (77, 11),
        "spt": (65, 9),
        "edd": (68, 6),
        "slack": (77, 11),
    }.items():
        cells = user.row(user.t.plain(method_name(method))).get_by_role("cell")
        expect(cells.nth(2)).to_contain_text(str(tardiness))
        expect(cells.nth(9)).to_have_text(str(flow))
    expect(user.row("FIFO")).to_contain_text(user.t.number(2.75) + user.t.number(36.4))
