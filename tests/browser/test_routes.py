"""From a workbook in which jobs skip machines to a printed plan."""

import pytest
from playwright.sync_api import expect

import planifier as pf
from planifier.formats import workbook_bytes
from tests.browser.driver import PHONE, WIDE
from tests.routed import Routed

MACHINES = ["Corte", "Cepillado", "Fresado", "Lijado", "Barnizado"]
TIMES = {
    "Puerta": [45, None, 20, 66, 69],
    "Marco": [42, 67, 30, 37, None],
    "Repisa": [50, 40, None, 46, None],
    "Banco": [66, 26, 39, 52, 58],
    "Zócalo": [None, 29, None, 36, 12],
    "Persiana": [24, None, 18, 13, 36],
    "Celosía": [57, 42, None, None, 38],
}
JOBS = list(TIMES)
SHOP = pf.Instance(list(TIMES.values()), skip_zeros=True)
PLAIN = Routed(SHOP)
ROWS = "slip => [...slip.querySelectorAll('tbody tr')].map(row => [...row.cells].map(cell => cell.innerText))"


def workbook():
    return workbook_bytes({"Tiempos": [["Trabajo", *MACHINES], *([job, *row] for job, row in TIMES.items())]})


@pytest.mark.parametrize("look", [("en", "light", WIDE), ("es", "dark", PHONE)], ids=["en", "es"])
def test_blanks_become_skips_and_each_machine_gets_its_own_list(visit, look):
    user = visit("/", *look)
    user.upload("carpinteria.xlsx", workbook())
    user.click("skips")
    expect(user.cell(0, 2)).to_have_text("–")
    user.sees("overtaking.is_on")
    user.go("run")
    user.click("run")
    user.sees("overtaking.orders")
    expect(user.page.locator(".st-key-stop_run")).to_have_count(0)
    user.go("results")
    said = user.main.locator(".pf-answer").first.inner_text()
    paper = user.context.new_page()
    paper.set_content(user.download("wall.take").path().read_text("utf-8"))
    lists = [slip.evaluate(ROWS) for slip in paper.locator("section.slip").all()]
    paper.close()

    plan = [[[JOBS.index(row[1]) for row in rows]] for rows in lists]
    printed = {
        (JOBS.index(row[1]), machine): (0, int(row[2]), int(row[3]))
        for machine, rows in enumerate(lists)
        for row in rows
    }
    assert printed == PLAIN.run_plan(plan)
    assert set(printed) == {(j, i) for j, job in enumerate(JOBS) for i, time in enumerate(TIMES[job]) if time}
    makespan = PLAIN.value(plan, "makespan")
    assert makespan < pf.solve(SHOP, "enumeration").makespan  # of the best sequence
    assert user.t.plain("amount.makespan", count=int(makespan)) in said
    assert all(" → ".join(row[1] for row in rows) in said for rows in lists)
