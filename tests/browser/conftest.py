import os

import pytest

from tests.browser import driver


@pytest.fixture(scope="package")
def browser():
    if not driver.find_chromium():
        reason = "No Chromium on PATH or in PLANIFIER_CHROMIUM."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with driver.chromium() as browser:
        yield browser


@pytest.fixture(scope="package")
def url(browser):
    with driver.server() as server:
        yield server.url


@pytest.fixture
def visit(browser, url):
    """Opens a new browser session. None may throw a script error or ask another host for anything."""
    visitors = []

    def start(address="/", *look, at=url):
        visitors.append(driver.Visitor(browser, at, *look))
        return visitors[-1].open(address)

    yield start
    for visitor in visitors:
        visitor.context.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []
