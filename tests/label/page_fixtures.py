"""One Chromium for the tests of the labelling page."""

import pytest
from driver import CHROMIUM, SMALL_LAPTOP, Person, chromium


@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None:
        pytest.skip("Chromium is not installed")
    with chromium() as launched:
        yield launched


@pytest.fixture
def visit(browser):
    """Opens a page in a new tab. A script error, a broken policy or a foreign request fails the test."""
    context = browser.new_context(viewport=SMALL_LAPTOP)
    people, addresses, requested = [], [], []
    context.on("request", lambda request: requested.append(request.url))

    def opened(server):
        addresses.append(server.address)
        people.append(Person(context, server.address))
        return people[-1]

    yield opened
    context.close()
    assert [url for url in requested if not url.startswith((*addresses, "blob:"))] == []
    assert [line for each in people for line in each.complaints if "Failed to load resource" not in line] == []
