"""Refreshes, lost connections, restarts and the next person at the computer."""

from contextlib import closing

import pytest
from playwright.sync_api import expect

import planifier as pf
from planifier.formats import instance_csv
from tests.browser import driver
from tests.browser.cable import Cable
from tests.browser.test_main_path import address

# Too big for a link, and proven at once.
LARGE = pf.Instance(pf.generate(600, 8, 1, 9999, seed=1, generator="bottleneck").times)


def do_some_work(user):
    user.upload("large.csv", instance_csv(LARGE))
    user.go("run")
    user.type("run_seed", "7")
    user.pick("method.enumeration")
    user.click("run")
    expect(user.main.get_by_role("row")).to_have_count(7)
    table = user.main.get_by_role("table").inner_text()
    user.go("what_if")
    user.drag(user.sequence()[0], 3)
    sequence = user.widget("own_order").locator("textarea").input_value()
    user.pick("question.shop")
    user.type("new_time", "12345")
    user.click("keep")
    user.pick("kind.speed")
    user.slide("speed", "ArrowRight")
    user.sees("shop.is_faster", machine="M1", share="1\u00a0%")
    return table, sequence


def check_all_is_back(user, table, sequence):
    expect(user.main).to_contain_text("large · 600 jobs × 8 machines")
    user.go("run")
    expect(user.main.get_by_role("table")).to_have_text(table, use_inner_text=True)
    user.label("run.methods").click()
    expect(user.widget("run_seed").locator("input")).to_have_value("7")
    user.go("what_if")
    expect(user.main).to_contain_text("J1 takes 12,345 on M1")
    expect(user.main).to_contain_text("Trying: M1 is 1 % faster")
    user.pick("question.order")
    expect(user.widget("own_order").locator("textarea")).to_have_value(sequence)


def test_work_outlasts_a_refresh_and_a_restart_and_the_next_tab_gets_nothing(visit):
    with driver.server() as first:
        user = visit(at=first.url)
        work = do_some_work(user)
        with user.acting():
            user.page.reload()
        check_all_is_back(user, *work)
        user.pick("question.shop")
        user.go("instance")
        expect(user.page.locator(".st-key-undo button")).to_be_enabled()
    with driver.server(first.port):
        expect(user.link("instance")).to_be_enabled()
        expect(user.page.locator("[data-test-connection-state=CONNECTED]")).to_have_count(1, timeout=90_000)
        user.go("results")
        user.sees("tab.history")
        check_all_is_back(user, *work)

        last_address = user.page.url
        user.page.close()
        user.new_tab()
        user.open(last_address)
        expect(user.main).to_contain_text("Worked example")
        kept = user.page.evaluate("JSON.stringify(localStorage) + document.cookie + location.href")
        assert "large" not in kept
        user.page.close()


@pytest.mark.parametrize("seconds_kept", [3600, 0])
def test_a_search_outlasts_a_cut_connection(visit, seconds_kept, monkeypatch):
    """With 0, Streamlit forgets the session at once, as it does after a long time offline."""
    monkeypatch.setenv("STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL", str(seconds_kept))
    with driver.server() as server, closing(Cable(server.port)) as cable:
        shop = pf.generate(60, 30)
        user = visit(address("run", shop, methods=("fifo", "best"), time_limit=120), at=cable.url)
        user.click("run")
        expect(user.chart("search").locator(".scatterlayer .trace")).to_have_count(2)
        cable.unplug()
        user.page.wait_for_timeout(2_000)
        with user.acting():
            cable.plugged = True
        expect(user.page.locator("body[data-restoring]")).to_have_count(0)
        user.go("results")
        expect(user.main).to_contain_text("60 jobs × 30 machines")
        expect(user.main).to_contain_text(f"FIFO · makespan {pf.solve(shop, 'fifo').makespan}")
        lost = user.main.get_by_text("no longer has the unfinished run of Best search")
        running = user.page.locator(".st-key-stop_run button")
        expect(running if seconds_kept else running.or_(lost)).to_be_visible()
        user.page.close()


def test_a_link_is_opened_once_and_leaves_the_address_when_it_is_out_of_date(visit):
    shared = address("", pf.generate(7, 3))
    user = visit(shared)
    user.type_cell(0, 1, "4321")
    assert "s=" not in user.page.url
    with user.acting():
        user.page.reload()
    expect(user.cell(0, 1)).to_have_text("4321")
    user.open(shared)
    expect(user.cell(0, 1)).to_have_text(f"{pf.generate(7, 3).ticks[0, 0]}")
    user.click("undo")
    expect(user.cell(0, 1)).to_have_text("4321")


def test_work_is_erased_on_request_and_after_a_long_absence(visit):
    user = visit()
    user.type_cell(0, 1, "4321")
    user.label("share.title").click()
    user.click("forget")
    with user.acting():
        user.page.reload()
    expect(user.cell(0, 1)).to_have_text("7")
    expect(user.page.locator(".st-key-undo")).to_have_count(0)

    user.type_cell(0, 1, "4321")
    user.page.goto(f"{user.url}/_stcore/health")
    user.page.evaluate("sessionStorage['planifier-left'] -= 16 * 60 * 1000")
    user.open()
    user.sees("tab.away")
    expect(user.cell(0, 1)).to_have_text("7")


def test_back_leaves_the_instance_page(visit):
    user = visit("/study")
    user.open("/instance")
    user.type_cell(0, 1, "4321")
    user.page.go_back()
    user.sees("title.study")


def test_a_double_click_adds_my_sequence_once(visit):
    user = visit("/what_if")
    user.type("own_order", "A B C D E")
    button = user.page.locator(".st-key-add_own button").locator("visible=true").bounding_box()
    user.page.mouse.move(button["x"] + 20, button["y"] + 10)
    for count in (1, 2):  # slowly, so that the page is drawn again in between
        user.page.mouse.down(click_count=count)
        user.page.mouse.up(click_count=count)
        user.sees("order.added")
    user.go("run")
    expect(user.row("My sequence")).to_contain_text("59")
