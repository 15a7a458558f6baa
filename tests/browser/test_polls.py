"""A progress bar's polls, made to cross the user's clicks as they do by chance in a busy browser."""

import time

import pytest
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg

import planifier as pf
from tests.browser.test_main_path import address

SHOP = pf.generate(40, 20).replace(due=[900] * 40)


class Relay:
    """Between a page and its server. It can hold clicks back, or repeat the last poll after one."""

    def __init__(self, page):
        self.poll, self.held, self.holding, self.repeating = None, [], False, False
        page.route_web_socket("**/_stcore/stream", self._connect)

    def _connect(self, socket):
        self.server = socket.connect_to_server()
        socket.on_message(self._pass_on)

    def _pass_on(self, frame):
        if BackMsg.FromString(frame).rerun_script.is_auto_rerun:
            self.poll = frame
        elif self.holding:
            self.held.append(frame)
            return
        self.server.send(frame)
        if self.repeating and frame != self.poll:
            self.repeating = False
            self.server.send(self.poll)

    def release(self):
        self.holding = False
        for frame in self.held:
            self.server.send(frame)


@pytest.fixture
def relayed(visit):
    def start(**settings):
        user = visit()
        relay = Relay(user.page)
        user.open(address("run", SHOP, **settings)).click("run")
        return user, relay

    return start


def test_a_poll_from_the_page_before_leaves_the_new_page_alone(relayed):
    user, relay = relayed(methods=("fifo", "best"), time_limit=120)
    expect(user.chart("search")).to_be_visible()
    deadline = time.monotonic() + 60
    while not relay.poll:
        assert time.monotonic() < deadline, "the page did not poll"
        user.page.wait_for_timeout(100)
    relay.repeating = True
    user.go("results")
    user.page.wait_for_timeout(1_500)  # for the new page's own polls
    expect(user.chart("gantt")).to_be_visible()
    user.page.locator(".st-key-stop_run button").click()
    expect(user.page.locator(".st-key-stop_run")).to_have_count(0)


def test_a_choice_outlasts_a_search_that_ends_before_its_click_arrives(relayed):
    user, relay = relayed(methods=("fifo",), time_limit=4)
    user.go("what_if")
    user.pick("question.carry")
    user.type("now", "300")
    relay.holding = True
    user.widget("exceptions").get_by_role("combobox").fill("J17")
    user.page.get_by_role("option", name="J17").click()
    expect(user.page.locator(".st-key-outcome")).to_be_visible()
    with user.acting():
        relay.release()
    expect(user.widget("stands_16")).to_be_visible()
    expect(user.widget("exceptions")).to_contain_text("J17")
