import re

import pytest
from playwright.sync_api import expect

import planifier as pf
from pages.state.document import Document
from pages.state.saving import link
from pages.state.settings import Settings
from pages.views.shell import PAGES
from planifier.formats import instance_csv, instance_taillard, workbook_bytes
from tests.browser import driver


def address(page, shop, **settings):
    return f"/{page}?s={link.pack(Document(shop), Settings(**settings))}"


def test_ta001_from_upload_to_charts(visit):
    user = visit()
    user.upload("ta001.txt", instance_taillard(pf.taillard("ta001")))
    with user.acting():
        user.label("next.run").click()
    user.click("run")
    expect(user.row("1278optimal")).to_contain_text("Enumeration")
    expect(user.row("FIFO")).to_contain_text("1448")
    expect(user.row("1384")).to_contain_text("Palmer")
    user.go("results")
    assert len(user.bars("gantt")) == 200
    expect(user.chart("efficacy-makespan").locator(".bars .point")).to_have_count(6)
    user.chart("gantt").scroll_into_view_if_needed()
    left, top, right, bottom = user.bars("gantt")[0]
    user.page.mouse.move((left + right) / 2, (top + bottom) / 2)
    job = user.chart("gantt").evaluate("plot => plot._fullData[0].customdata[0][1]")
    schedule = pf.solve(pf.taillard("ta001"), "enumeration").schedule
    columns = (schedule.start, schedule.finish, schedule.instance.times, schedule.waits)
    expect(user.chart("gantt").locator(".hovertext")).to_contain_text(
        "Start: {:g}Finish: {:g}Time: {:g}Wait before: {:g}".format(
            *(c[int(job[1:]) - 1, 0] for c in columns)
        )
    )
    with user.page.expect_download() as picture:
        user.chart("gantt").get_by_label("Download as PNG").click()
    assert picture.value.path().read_bytes().startswith(b"\x89PNG")
    assert len(user.download("results.csv").path().read_text("utf-8-sig").splitlines()) == 101


@pytest.mark.parametrize("page", PAGES)
def test_a_direct_link_is_the_first_request_to_a_fresh_server(visit, page):
    with driver.server() as fresh:
        user = visit(address(page, pf.generate(7, 3)), at=fresh.url)
        user.sees(f"title.{page}")
        if page == "study":  # which does not name the instance
            user.go("run")
        expect(user.main).to_contain_text("7 jobs × 3 machines")
        expect(user.page.get_by_test_id("stHeader").get_by_role("link")).to_have_count(len(PAGES))
        expect(user.page.get_by_text("Page not found")).to_have_count(0)
        user.page.close()


def test_edits_take_decimal_commas_and_survive_everything(visit):
    user = visit("/results")
    user.click("run")
    user.go("instance")
    user.type_cell(0, 1, "23,4")
    expect(user.main).to_contain_text("M1, with a load of 50.4")
    user.paste(user.cell(1, 2), [["33,4"]])
    expect(user.main).to_contain_text("M2, with a load of 62.4")
    user.go("results")
    user.sees("results.none")
    user.go("instance")
    user.type_cell(2, 2, "1O")
    expect(user.main).to_contain_text('Row 3 (C), column M2: "1O" is not a number')
    user.go("results")
    user.sees("editor.blocked")
    user.go("instance")
    user.type_cell(2, 2, "10")
    expect(user.main).to_contain_text("M2, with a load of 63.4")
    with user.acting():
        user.page.reload()
    expect(user.main).to_contain_text("M2, with a load of 63.4")


def test_controls_that_were_out_of_sight_open_with_their_values(visit):
    user = visit(address("results", pf.generate(5, 3), methods=("planifier", "cds"), seed=7))
    user.click("run")
    user.go("run")
    user.click("run")
    user.label("run.methods").click()
    expect(user.widget("run_seed").locator("input")).to_have_value("7")
    expect(user.main.get_by_role("checkbox", checked=True)).to_have_count(2)
    user.go("instance")
    expect(user.cell(-1, 1)).to_contain_text("M1")
    user.type_cell(-1, 1, "Saw")
    expect(user.chart("load")).to_contain_text("Saw")


def test_the_language_switch_keeps_the_page_as_it_was(visit):
    user = visit("/what_if")
    user.pick("question.buffers")
    user.select("plan", "SPT")
    with user.acting():
        user.page.get_by_text("Español").click()
    expect(user.main).to_contain_text("Buffers ilimitados · makespan 66")
    with user.acting():
        user.page.reload()
    expect(user.main).to_contain_text("¿Qué pasa si…?")


def test_a_search_survives_page_changes_and_stop_keeps_its_best(visit):
    user = visit(address("run", pf.generate(60, 30), methods=("planifier", "best"), time_limit=120))
    user.click("run")
    expect(user.chart("search").locator(".scatterlayer .trace")).to_have_count(2)
    user.go("instance")
    user.go("run")
    user.click("stop_run")
    expect(user.main).to_contain_text("Best search was stopped")
    expect(user.main).to_contain_text("(Best search). A better one may exist")
    expect(user.main).to_contain_text("The Planifier heuristic gives")


def test_a_spanish_workbook_and_the_saved_workspace(visit):
    rows = [
        ["Taller de ebanistería"],
        [],
        ["Orden", "Corte", "Barniz", "Total"],
        ["Baúl", 7, 1.5, 8.5],
        ["Mesa", 2, 3, 5],
    ]
    user = visit("/", "es")
    user.upload("órdenes.xlsx", workbook_bytes({"Hoja1": rows}))
    expect(user.main).to_contain_text(
        re.compile(r"Se leyó: 2 órdenes × 2 máquinas, órdenes en filas\s*Se dejó fuera, .*: Total")
    )
    user.go("results")
    user.click("run")
    user.label("share.title").click()
    file = user.download("share.save")
    other = visit()
    other.upload(file.suggested_filename, file.path().read_bytes())
    other.go("run")
    expect(other.row("Mesa → Baúl").first).to_contain_text("10.5")


def test_names_stay_text_on_every_page(visit):
    names = ["=1+1", "<b>x</b>", "![a](b)", "$x$", "10", "2024-01", "www.a.invalid", ":red[x]"]
    user = visit()
    user.upload("![a](b).csv", instance_csv(pf.Instance([[2] * 8] * 8, names, names)))
    expect(user.chart("load").locator(".ytick")).to_have_text(names)
    user.go("results")
    user.click("run")
    expect(user.main.locator("th")).to_have_text(["#", "Job", *names])
    user.go("what_if")
    user.type("own_order", "10")
    expect(user.main.get_by_role("alert")).to_contain_text(
        "=1+1, <b>x</b>, ![a](b), $x$, 2024-01, www.a.invalid and :red[x]"
    )
    expect(user.main.locator("img, .katex, [data-testid=stMarkdownContainer] a")).to_have_count(0)
