from playwright.sync_api import expect

import planifier as pf
from pages.state.document import Document
from pages.state.saving import link
from pages.state.settings import Settings
from planifier.examples.built_in import worked_example
from tests.browser.driver import PHONE


def at(shop, objective="makespan"):
    return f"/what_if?s={link.pack(Document(shop), Settings(time_limit=0.5, objective=objective))}"


def bar(user, job, k=0):
    """Of the user's own panel, counted along the route."""
    return user.chart("order").locator(".pf-bars text", has_text=job).nth(k)


def status(user):
    return user.page.locator(".pf-drag [role=status]")


def drop(user):
    with user.acting():
        user.page.mouse.up()


def test_a_job_is_dragged_on_the_chart_and_moved_with_the_keys(visit):
    shop = worked_example().replace(due=[25, 35, 50, 30, 45])
    user = visit(at(shop, "tardiness"))
    user.type("own_order", "ABCDE")
    expect(user.jobs()).to_have_text(list("ABCDE"))
    now, places = pf.evaluate(shop, range(5)), ["DABCE", "ADBCE", "ABDCE", "ABCDE", "ABCED"]
    plans = [pf.evaluate(shop, list(order)) for order in places]
    changes = [plan.value("tardiness") - now.value("tardiness") for plan in plans]
    user.carry(bar(user, "D", 1), bar(user, "A", 1))
    signs = [f"{change:+}".replace("-", "−") if change else "=" for change in changes]
    expect(user.jobs().locator("small")).to_have_text(signs)
    expect(status(user)).to_contain_text(
        f"D at position 1: a total tardiness of {plans[0].value('tardiness')}"
    )
    expect(status(user)).to_contain_text(f"{len(plans[0].late)} late job")
    drop(user)
    expect(user.main).to_contain_text(f"Your sequence · tardiness {plans[0].value('tardiness')}")
    expect(user.widget("own_order").locator("input")).to_have_value("D, A, B, C, E")
    expect(user.page.locator(".pf-lane .late b")).to_have_count(len(plans[0].late))

    user.jobs().first.focus()
    for key in ("Enter", "End", "Escape", "Home", "Space", "ArrowRight", "ArrowRight"):
        user.page.keyboard.press(key)
    expect(status(user)).to_contain_text(
        f"D at position 3: a total tardiness of {plans[2].value('tardiness')}"
    )
    for key, order in (("Enter", "A, B, D, C, E"), ("Control+z", "D, A, B, C, E")):
        with user.acting():
            user.page.keyboard.press(key)
        expect(user.widget("own_order").locator("input")).to_have_value(order)
        expect(user.page.locator(".pf-lane [data-name=D]")).to_be_focused()


def test_an_operation_moves_to_another_copy_that_can_do_it(visit):
    presses = {"M2": {"old": [9, 4, 8], "new": [2, 5, None]}}
    shop = pf.Instance([[2, 2], [3, 4], [4, 8]], list("ABC"), copy_times=presses, overtaking=True)
    user = visit(at(shop), "es")
    user.type("own_order", "BAC")
    expect(user.jobs()).to_have_text(list("BAC"))
    assert pf.evaluate(shop, list("BAC")).orders[1] == ((1, 2), (0,))
    after = pf.evaluate(shop, [[1, 0, 2], [[2, 1], [0]]])
    user.carry(bar(user, "B", 1), bar(user, "C", 1))
    expect(status(user)).to_contain_text(f"B en la posición 2 de M2 old: un makespan de {after.value()}")
    drop(user)
    expect(user.row("M2 old")).to_contain_text("C → B")

    user.page.locator(".pf-drag select").select_option("1")
    user.jobs().filter(has_text="C").click()
    expect(user.jobs().last).to_contain_class("barred")
    user.page.keyboard.press("Escape")
    user.jobs().filter(has_text="B").click()
    with user.acting():
        user.jobs().last.click()
    expect(user.row("M2 new")).to_contain_text("A → B")
    user.page.reload()
    expect(user.row("M2 new")).to_contain_text("A → B")


def test_a_finger_drags_sideways_and_scrolls_up_and_down(visit):
    user = visit("/what_if", "en", "light", PHONE)
    screen = user.context.new_cdp_session(user.page)

    def stroke(source, right, down, hold=False):
        source.scroll_into_view_if_needed()
        box = source.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        for k in range(7):
            point = {"x": x + right * k / 6, "y": y + down * k / 6}
            screen.send(
                "Input.dispatchTouchEvent",
                {"type": "touchMove" if k else "touchStart", "touchPoints": [point]},
            )
            if hold and not k:
                expect(source).to_have_attribute("aria-pressed", "true")
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    box = user.widget("own_order").locator("input")
    with user.acting():
        stroke(user.jobs().first, user.jobs().first.bounding_box()["width"] + 4, 0)
    expect(box).to_have_value("A, D, B, E, C")
    user.jobs().first.tap()
    with user.acting():
        user.jobs().last.tap()
    expect(box).to_have_value("D, B, E, C, A")
    expect(user.main).to_contain_text(f"makespan {pf.evaluate(worked_example(), list('DBECA')).value()}")
    with user.acting():
        stroke(bar(user, "B"), 250, 0)
    expect(box).to_have_value("D, E, C, A, B")
    with user.acting():  # to the row below
        stroke(user.jobs().first, 0, user.jobs().first.bounding_box()["height"] + 4, hold=True)
    expect(box).not_to_have_value("D, E, C, A, B")
    user.click("undo")
    for source in (user.jobs().first, bar(user, "E")):
        source.scroll_into_view_if_needed()  # waits for the last stroke's momentum to end
        source.evaluate("each => each.scrollIntoView({block: 'center'})")  # not under the fixed header
        top = user.main.evaluate("main => main.scrollTop")
        stroke(source, 0, -120)
        user.page.wait_for_function(f"document.querySelector('[data-testid=stMain]').scrollTop > {top}")
    expect(box).to_have_value("D, E, C, A, B")
