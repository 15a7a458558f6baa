from playwright.sync_api import expect

from tests.browser.driver import PHONE


def test_each_kind_of_change_is_made_and_undone(visit):
    user = visit("/what_if")
    position = user.sequence().index("B") + 1
    user.drag("B", position - 1)
    expect(user.main).to_contain_text("rises from 50 to 52")
    user.drag("B", position)
    expect(user.main).to_contain_text("stays at 50")
    user.click("reset")

    user.pick("question.shop")
    user.type("new_time", "9,5")
    user.click("keep")
    user.pick("kind.speed")
    user.slide("speed", "ArrowRight")
    user.click("keep")
    user.pick("kind.rush")
    user.type("rush_times", "3 4 5 6")
    user.click("keep")
    user.pick("kind.cancel")
    user.select("cancelled", "B")
    user.click("keep")
    user.go("instance")
    expect(user.main).to_contain_text("5 jobs × 4 machines")
    user.go("what_if")
    changes = ("A takes 9.5 on M1", "M1 is 1 % faster", "Rush 1 arrives", "B is cancelled")
    for k, change in enumerate(changes):
        expect(user.main).to_contain_text(change)
        expect(user.chart("scenario").locator(".annotation")).to_have_count(3)
        user.click(f"remove_0_of_{4 - k}")
        expect(user.main).not_to_contain_text(change)
    user.sees("shop.no_changes")


def test_a_cell_of_the_pair_matrix_opens_its_gantt_chart(visit):
    user = visit("/steps")
    user.click("next")
    with user.acting():
        user.chart("step").locator(".heatmap-label", has_text="27").click(force=True)
    expect(user.chart("pair")).to_contain_text("(D, E) · makespan 27")


def test_a_swipe_over_the_gantt_chart_scrolls_the_page(visit):
    user = visit("/results", "en", "light", PHONE)
    user.click("run")
    user.chart("gantt").scroll_into_view_if_needed()
    box, before = user.chart("gantt").bounding_box(), user.main.evaluate("page => page.scrollTop")
    x, y, touch = (
        box["x"] + box["width"] / 2,
        box["y"] + box["height"] / 2,
        user.context.new_cdp_session(user.page),
    )
    for k, kind in enumerate(["touchStart", *["touchMove"] * 8, "touchEnd"]):
        points = [] if kind == "touchEnd" else [{"x": x + 2 * k, "y": y - 15 * k}]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    user.page.wait_for_function(
        "top => document.querySelector('[data-testid=stMain]').scrollTop > top + 50", arg=before
    )
    assert user.chart("gantt").evaluate("plot => plot.layout.xaxis.range[0]") == 0


def test_a_printed_page_holds_the_whole_chart(visit):
    user = visit("/results")
    user.click("run")
    expect(user.chart("gantt")).to_be_visible()
    user.page.evaluate("dispatchEvent(new Event('beforeprint'))")
    user.page.emulate_media(media="print")
    box = user.chart("gantt").bounding_box()
    assert 600 < box["width"] <= 700
