"""What the scripts that draw charts and long tables promise."""

import pytest
from playwright.sync_api import expect

import planifier as pf
from planifier.formats import instance_csv
from tests.browser.driver import PHONE, WIDE
from tests.browser.test_main_path import address

# From now on no timer runs, so the page is never at rest.
NO_REST = "() => { const set = setTimeout; window.setTimeout = (f, ms) => ms < 500 || !ms ? set(f, ms) : 0; }"


@pytest.fixture
def solved(visit):
    def start(shop, *look):
        user = visit("/", *look)
        user.upload("shop.csv", instance_csv(shop))
        user.go("run")
        user.click("run")
        expect(user.page.locator(".st-key-stop_run")).to_have_count(0)
        return user

    return start


def test_what_is_off_screen_waits_until_it_is_scrolled_to_or_printed(solved):
    user = solved(pf.generate(30, 4))
    user.page.set_viewport_size({"width": WIDE, "height": 450})
    user.page.evaluate(NO_REST)
    user.go("results")
    rows = user.page.locator(".pf-long tbody tr")
    assert len(user.bars("gantt")) == 2 * 30 * 4
    assert (rows.count(), user.chart("efficacy-makespan").count()) == (0, 0)
    user.page.locator(".st-key-efficacy-makespan").scroll_into_view_if_needed()
    expect(user.chart("efficacy-makespan").locator(".bars .point")).to_have_count(6)
    expect(user.page.locator(".st-key-distribution .pf-chart")).to_be_attached()
    printed = user.page.evaluate("""() => {
        dispatchEvent(new Event("beforeprint"));
        return [".pf-chart", ".pf-chart:has(.point, .pf-bars path)", ".pf-long tbody tr"]
            .map(each => document.querySelectorAll(each).length);
    }""")
    assert printed == [6, 6, 30]


def test_a_table_that_waits_off_screen_hides_the_rows_of_the_plan_before(solved):
    shop = pf.generate(30, 4)
    user = solved(shop)
    user.page.set_viewport_size({"width": WIDE, "height": 450})
    user.go("results")
    box = user.page.locator(".pf-long")
    expect(box.locator("tbody tr")).to_have_count(30)
    user.page.evaluate(NO_REST)
    user.select("plan", user.t.plain("method.palmer"))
    expect(box).to_have_css("opacity", "0")
    box.scroll_into_view_if_needed()
    expect(box).to_have_css("opacity", "1")
    names = [shop.jobs[job] for job in pf.solve(shop, "palmer").sequence]
    assert box.locator("tbody tr > :nth-child(2)").all_inner_texts() == names


def test_a_chart_is_drawn_only_when_it_changes_and_keeps_its_zoom_till_then(solved):
    user = solved(pf.generate(6, 3))
    user.go("results")
    gantt = user.chart("gantt")
    gantt.evaluate("plot => { window.drawn = 0; plot.on('plotly_react', () => window.drawn++); }")
    gantt.get_by_label("Zoom").click()
    box = gantt.bounding_box()
    user.page.mouse.move(box["x"] + 300, box["y"] + 100)
    user.page.mouse.down()
    user.page.mouse.move(box["x"] + 600, box["y"] + 200, steps=3)
    user.page.mouse.up()
    start = "plot => plot.layout.xaxis.range[0]"
    user.pick("trade.show")
    zoomed = gantt.evaluate(start)
    assert zoomed > 0 and user.page.evaluate("drawn") == 0

    gantt.get_by_label(user.t.plain("chart_view.enlarge")).click()
    expect(gantt.locator(".main-svg").first).to_have_attribute("width", str(WIDE - 32))
    assert gantt.evaluate(start) == zoomed
    user.page.keyboard.press("Escape")
    expect(gantt.locator(".main-svg").first).to_have_attribute("width", str(round(box["width"])))

    user.page.emulate_media(color_scheme="dark")
    expect(gantt.locator(".main-svg").first).to_have_css("background-color", "rgb(16, 24, 28)")
    user.pick("chart.critical")
    expect(gantt.locator(".legendtext")).to_have_text(user.t.plain("chart.critical"))
    assert gantt.evaluate(start) == 0


def test_a_chart_is_drawn_though_its_page_starts_again_at_once(visit):
    """Results finds a better plan than FIFO's while it is first drawn."""
    user = visit(address("run", pf.Instance([[30, 20], [40, 50], [1, 60]]), methods=("fifo",)))
    user.click("run")
    user.go("results")
    expect(user.chart("gantt").locator(".pf-bars text")).to_have_count(10)


def test_a_phone_has_room_for_the_charts_heading_and_for_long_names(solved):
    names = [f"Pedido {k} de mesas de roble para el Hotel Miramar" for k in range(6)]
    shop = pf.generate(6, 2, 1000, 9000).replace(jobs=names, due=[1] * 6)
    user = solved(shop, "es", "light", PHONE)
    user.go("results")
    heading = user.chart("gantt").locator(".annotation-text").first
    expect(heading).to_contain_text("makespan")
    words, chart = heading.bounding_box(), user.chart("gantt").bounding_box()
    assert words["x"] + words["width"] <= chart["x"] + chart["width"]
    assert user.page.locator(".st-key-late_jobs td.long").first.bounding_box()["width"] > 0.8 * PHONE
