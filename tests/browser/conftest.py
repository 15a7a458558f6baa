import os
import re
from contextlib import suppress
from functools import cache

import pytest
from playwright.sync_api import Error

from tests.browser import driver


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    for k, visitor in enumerate(getattr(item, "visitors", ()) if report.failed else ()):
        picture = driver.evidence() / f"{re.sub(r'[^a-zA-Z0-9]+', '-', item.name)}-{k}.png"
        with suppress(Error):  # the tab may have gone
            visitor.page.screenshot(path=picture, timeout=5000)
        logs = driver.evidence().glob(f"server-{visitor.url.rpartition(':')[2]}-*.log")
        said = "".join(log.read_text()[-3000:] for log in logs)
        report.sections.append(("browser", f"{picture}\nfaults: {visitor.faults}\nserver: {said}"))
    return report


@pytest.fixture(scope="package")
def browser():
    if not driver.find_chromium():
        reason = "No Chromium on PATH or in PLANIFIER_CHROMIUM."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    # Tabs share a process, and with it the compiled scripts, which are half the cost of opening a page.
    scripts = "--no-flush-bytecode --no-enable-lazy-source-positions --no-maglev --no-opt"
    with driver.chromium("--process-per-site", f"--js-flags={scripts} --min-semi-space-size=32") as browser:
        yield browser


@pytest.fixture(scope="package")
def url(browser):
    with driver.server() as server:
        yield server.url


@pytest.fixture(scope="package")
def profile(browser, url):
    @cache
    def of(language):
        context = driver.profile(browser, language)
        context.new_page().goto(f"{url}/_stcore/health")  # keeps the process alive between tests
        return context

    return of


@pytest.fixture
def visit(profile, url, request):
    """Opens a new tab. None may throw a script error or ask another host for anything."""
    visitors = []

    def start(address="/", language="en", *look, at=url):
        visitors.append(driver.Visitor(profile(language), at, language, *look))
        return visitors[-1].open(address)

    request.node.visitors = visitors
    yield start
    for visitor in visitors:
        visitor.page.close()
        visitor.context.set_offline(False)
    assert [fault for visitor in visitors for fault in visitor.faults] == []
