"""The page draws a Gantt chart's bars itself. They have to be the ones that plotly would draw."""

import numpy as np
import pytest
from playwright.sync_api import expect

import planifier as pf
from pages.charts.style import JOB_COLOURS
from tests.browser.test_main_path import address

SHOP = pf.Instance([[1, 60], [40, 50], [30, 20]], jobs=["D", "B&C", "<b>A"])  # best in this order
# The same figure beside it, unmarked, so that plotly draws all of it.
PLOTLYS_OWN = """async plot => {
    const twin = document.body.appendChild(document.createElement("div"));
    await Plotly.newPlot(twin, plot.data.map(({ meta, ...trace }) => trace), structuredClone(plot.layout));
    const [here, there] = [plot, twin].map(each => each.querySelector(".main-svg").getBoundingClientRect());
    const [x, y] = [here.x - there.x, here.y - there.y];
    const bars = [...twin.querySelectorAll(".bars .point path")].map(bar => bar.getBoundingClientRect());
    twin.remove();
    return bars.map(({ left, top, right, bottom }) => [left + x, top + y, right + x, bottom + y]);
}"""
COLOURS_IN_PNG = """async plot => {
    const picture = Object.assign(new Image(), { src: await Plotly.toImage(plot, { format: "png" }) });
    await picture.decode();
    const canvas = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
    canvas.drawImage(picture, 0, 0);
    const pixels = new Uint32Array(canvas.getImageData(0, 0, picture.width, picture.height).data.buffer);
    return [...new Set(pixels)];
}"""


@pytest.fixture
def user(visit):
    visitor = visit(address("run", SHOP, methods=("fifo",)))
    visitor.click("run")
    visitor.go("results")
    visitor.bars("gantt")
    visitor.chart("gantt").scroll_into_view_if_needed()
    return visitor


def labels(user):
    return sorted(user.chart("gantt").locator(".pf-bars text").all_text_contents())


def check_places(user):
    ours, plotlys = user.bars("gantt"), user.chart("gantt").evaluate(PLOTLYS_OWN)
    assert np.array(ours) == pytest.approx(np.array(plotlys), abs=1) and len(ours) == 6


def test_bars_and_labels_follow_a_zoom_and_answer_the_mouse(user):
    gantt = user.chart("gantt")
    check_places(user)
    assert labels(user) == ["<b>A", "<b>A", "B&C", "B&C", "D"]  # one bar is too thin

    gantt.evaluate("plot => { plot.on('plotly_click', ({ points }) => (window.hit = points[0].x)); }")
    left, top, right, bottom = max(user.bars("gantt"), key=lambda bar: bar[2])
    user.page.mouse.move((left + right) / 2, (top + bottom) / 2)
    expect(gantt.locator(".hovertext")).to_contain_text("<b>A · M2Start: 111Finish: 131")
    user.page.mouse.click((left + right) / 2, (top + bottom) / 2)
    user.page.wait_for_function("window.hit")

    gantt.evaluate("plot => Plotly.relayout(plot, 'xaxis.range', [0, 12]).then(() => null)")
    check_places(user)
    assert labels(user) == ["B&C", "D", "D"]


def test_the_bars_are_in_the_png_and_on_paper(user):
    gantt = user.chart("gantt")
    pixels = {each.to_bytes(4, "little")[:3].hex().upper() for each in gantt.evaluate(COLOURS_IN_PNG)}
    assert {colour[1:] for colour in JOB_COLOURS[:3]} <= pixels
    user.page.emulate_media(media="print")
    expect(gantt.locator(".pf-bars path").locator("visible=true")).to_have_count(3)


def test_plotly_draws_the_bars_if_our_drawing_fails(user):
    user.page.evaluate("delete CanvasRenderingContext2D.prototype.measureText")
    user.pick("chart.critical")
    expect(user.chart("gantt").locator(".bars .point")).to_have_count(6)
    expect(user.chart("gantt").locator(".pf-bars")).to_have_count(0)


def test_plotly_draws_the_bars_if_it_cannot_be_hooked(visit):
    user = visit()
    user.page.add_init_script("""Object.defineProperty(window, "Plotly", {
        configurable: true,
        set: value => Object.defineProperty(window, "Plotly", { value: { ...value, Plots: undefined } }),
    })""")
    user.open(address("run", SHOP, methods=("fifo",))).click("run")
    user.go("results")
    expect(user.chart("gantt").locator(".bars .point")).to_have_count(6)
