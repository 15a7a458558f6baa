"""A server of our own on 127.0.0.1, and a visitor in real Chromium."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from pages.texts import Texts

ROOT = Path(__file__).parents[2]
WIDE, PHONE = 1366, 390
ROOM = "room.test"  # 127.0.0.1 under a name, which a browser trusts as little as a room's address
_COPY = """text => {
    const put = event => {
        event.clipboardData.setData("text/plain", text);
        event.preventDefault();
        event.stopPropagation();
    };
    addEventListener("copy", put, { capture: true, once: true });
    document.execCommand("copy");
}"""
_BARS = """plot => [...plot.querySelectorAll(".pf-bars path")].flatMap(path => {
    const { e, f } = path.getScreenCTM();
    return [...path.getAttribute("d").matchAll(/M(.+?),(.+?)H(.+?)V(.+?)H/g)]
        .map(([, left, top, right, bottom]) => [+left + e, +top + f, +right + e, +bottom + f]);
})"""
expect.set_options(timeout=30_000)


def evidence():
    """Where the servers' logs stay, with a picture of each tab of a test that failed."""
    folder = ROOT / "test-results"
    folder.mkdir(exist_ok=True)
    return folder


def find_chromium():
    # The headless shell comes first, since it draws no window around the page.
    names = [os.environ.get("PLANIFIER_CHROMIUM", ""), "chromium-headless-shell"]
    names += ["chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium(*more):
    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
        flags += ["--no-proxy-server", *more]
        flags += [f"--host-resolver-rules=MAP {ROOM} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        yield playwright.chromium.launch(executable_path=find_chromium(), args=flags)


def profile(browser, language="en"):
    return browser.new_context(
        has_touch=True,
        locale={"en": "en-US", "es": "es-CO"}[language],
        permissions=["clipboard-read", "clipboard-write"],
    )


@contextmanager
def server(port=0, root=ROOT):
    """The checkout's launcher, or the command in PLANIFIER_COMMAND, started from an empty folder."""
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        probe.bind(("127.0.0.1", port))
        port = probe.getsockname()[1]
    command, environment = [os.environ.get("PLANIFIER_COMMAND")], dict(os.environ)
    if not command[0]:
        command = [sys.executable, "-c", "from planifier.launcher import main; main()"]
        environment["PYTHONPATH"] = str(root)
    command += ["--server.address=127.0.0.1", f"--server.port={port}", "--server.headless=true"]
    command += ["--browser.gatherUsageStats=false"]
    log = evidence() / f"server-{port}-{time.time_ns()}.log"
    with tempfile.TemporaryDirectory() as folder, open(log, "w") as output:
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=output, stderr=output)
        try:
            process.url, process.port = f"http://127.0.0.1:{port}", port
            _await(process, log)
            yield process
        finally:
            process.terminate()
            process.wait(30)
            assert "Traceback" not in log.read_text(), log.read_text()


def _await(process, log):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(600):
        assert process.poll() is None, log.read_text()
        try:
            return direct.open(f"{process.url}/_stcore/health", timeout=1).close()
        except OSError:
            time.sleep(0.1)
    raise TimeoutError(log.read_text())


class Visitor:
    """Acts by catalogue key, so that one script serves both languages. Each action waits for its page."""

    def __init__(self, context, url, language="en", theme="light", width=WIDE):
        self.t, self.url, self.width, self.faults, self._runs = Texts(language), url, width, [], 0
        self.look = f"{language}-{theme}-{width}"
        self.height = 768 if width == WIDE else 850
        self.context, self.theme = context, theme
        self.new_tab()

    def new_tab(self):
        self.page = self.context.new_page()
        self.page.emulate_media(color_scheme=self.theme)
        self.page.set_viewport_size({"width": self.width, "height": self.height})
        self.page.on("request", self._check_host)
        self.main = self.page.get_by_test_id("stMain")
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("websocket", lambda link: link.on("framereceived", self._count))

    def _check_host(self, request):
        if not request.url.startswith((self.url, "file:", "blob:", "data:")):
            self.faults.append(f"request to {request.url}")

    def _count(self, frame):
        message = ForwardMsg.FromString(frame)
        self._runs += (
            message.HasField("script_finished") and message.script_finished == message.FINISHED_SUCCESSFULLY
        )

    @contextmanager
    def acting(self):
        before, deadline = self._runs, time.monotonic() + 60
        yield
        while self._runs == before:
            assert time.monotonic() < deadline, "the page did not answer"
            self.page.wait_for_timeout(40)
        self.page.wait_for_selector("[data-test-script-state=notRunning]")
        expect(self.page.get_by_test_id("stException")).to_have_count(0)

    def open(self, address="/"):
        with self.acting():
            self.page.goto(address if "://" in address else self.url + address)
        # The editor is drawn a moment after the page, and moves what lies under it.
        expect(self.page.locator(".st-key-editor:not(:has(tr))")).to_have_count(0)
        return self

    def link(self, page):
        menu = self.page.get_by_test_id("stHeader")
        if self.width < 768:
            menu = self.page.locator(".st-key-phone_menu")
        return menu.get_by_role("link", name=self.t.plain(f"page.{page}"), exact=True)

    def go(self, page):
        with self.acting():
            self.link(page).click()
        self.sees(f"title.{page}")

    def label(self, key, **fields):
        return self.page.get_by_text(self.t.plain(key, **fields), exact=True).locator("visible=true").last

    def widget(self, name):
        return self.page.locator(f".st-key-{name}_{self.t.language}")

    def click(self, key):
        """A button, by its Streamlit key."""
        with self.acting():
            self.page.locator(f".st-key-{key} button").locator("visible=true").first.click()

    def pick(self, key):
        """An option of a switch, a check box or a toggle, by its text."""
        with self.acting():
            self.main.get_by_text(self.t.plain(key), exact=True).locator("visible=true").first.click()

    def type(self, name, text):
        box = self.widget(name).locator("input, textarea").first
        with self.acting():
            box.fill(text)
            box.blur()

    def select(self, name, option):
        self.widget(name).get_by_role("combobox").click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.type(option)
        with self.acting():
            # Until the list is filtered, "3" would also match the "300" that is chosen already.
            self.page.get_by_role("option", name=option, exact=option.isdigit()).first.click()

    def slide(self, name, key):
        with self.acting():
            self.widget(name).get_by_role("slider").press(key)

    def cell(self, row, column, grid="editor"):
        """Of the editor. Row -1 holds the machines' names, and column 0 the jobs'."""
        return self.page.locator(f".st-key-{grid} tr").nth(row + 1).locator("td, th").nth(column + 1)

    def grid(self):
        expect(self.cell(-1, 0)).to_be_visible()
        return self.page.locator(".st-key-editor tr").evaluate_all(
            "rows => rows.map(row => [...row.querySelectorAll('span')].map(cell => cell.textContent))"
        )

    def type_cell(self, row, column, text, grid="editor"):
        self.cell(row, column, grid).click()
        self.page.keyboard.type(text)
        with self.acting():
            self.page.keyboard.press("Enter")

    def copy(self, rows):
        """Put cells on the clipboard as a spreadsheet does."""
        text = "".join("\t".join(map(str, row)) + "\r\n" for row in rows)
        self.page.evaluate(_COPY, text)

    def paste(self, target, rows):
        self.copy(rows)
        target.click()
        with self.acting():
            self.page.keyboard.press("ControlOrMeta+v")

    def upload(self, name, data):
        with self.acting():
            file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
            self.page.locator("input[type=file]").set_input_files(file)

    def download(self, key):
        with self.page.expect_download() as started:
            self.label(key).click()
        return started.value

    def sees(self, what, /, **fields):
        expect(self.main).to_contain_text(self.t.plain(what, **fields))

    def row(self, text):
        return self.main.get_by_role("row").filter(has_text=text).first

    def chart(self, key):
        return self.page.locator(f".st-key-{key} .js-plotly-plot")

    def bars(self, key):
        """The operations that a Gantt chart shows, each as left, top, right and bottom in the window."""
        expect(self.chart(key).locator(".pf-bars").first).to_be_attached()
        return self.chart(key).evaluate(_BARS)

    def jobs(self):
        """The buttons of the list under What if, My own sequence."""
        return self.page.locator(".pf-lane button")

    def sequence(self):
        expect(self.jobs().first).to_be_visible()
        return self.jobs().evaluate_all("buttons => buttons.map(button => button.dataset.name)")

    def carry(self, source, target):
        """Press the mouse on one element and move it to another, without letting go."""
        source.hover(force=True)
        self.page.mouse.down()
        box = source.bounding_box()
        self.page.mouse.move(box["x"] + box["width"] / 2 + 8, box["y"] + box["height"] / 2)
        target.hover(force=True)

    def drag(self, job, position):
        """In that list, a job by its name to another position, from 1."""
        self.carry(self.jobs().nth(self.sequence().index(job)), self.jobs().nth(position - 1))
        with self.acting():
            self.page.mouse.up()

    def screenshot(self, path):
        """The whole page, which scrolls inside a box of its own."""
        self.page.wait_for_timeout(500)
        height = self.page.get_by_test_id("stMainBlockContainer").evaluate("box => box.scrollHeight")
        self.page.set_viewport_size({"width": self.width, "height": height})
        self.page.wait_for_timeout(700)
        self.page.screenshot(path=path)
        self.page.set_viewport_size({"width": self.width, "height": self.height})
