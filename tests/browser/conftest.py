import pytest
from playwright.sync_api import sync_playwright

from baraza.workshop.guards import Events
from support.browser import DESKTOP, PHONE, QUIET, Server, Visitor, find_chromium


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        if not (path := find_chromium(playwright)):
            pytest.skip("Chromium was not found")
        launched = playwright.chromium.launch(executable_path=path, args=QUIET)
        launched.path = path
        yield launched


@pytest.fixture(scope="session")
def shared_server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running
    assert "Traceback" not in running.log.read_text()


@pytest.fixture
def server(shared_server):
    """One server serves many tests. Together they open more workshops than one address may in an hour."""
    (shared_server.folder / "data").mkdir(exist_ok=True)
    counted = Events(shared_server.folder / "data")
    counted.query("DELETE FROM events")
    counted.close()
    return shared_server


@pytest.fixture
def visit(browser):
    """Makes visitors, and afterwards checks that none of them asked for anything outside or met a script error."""
    visitors = []

    def make(*arguments, **options):
        visitors.append(Visitor(browser, *arguments, **options))
        return visitors[-1]

    yield make
    for visitor in visitors:
        visitor.context.close()
    assert [problem for visitor in visitors for problem in visitor.outside + visitor.errors] == []


@pytest.fixture(params=[DESKTOP, PHONE], ids=["desktop", "phone"])
def visitor(request, visit):
    return visit(request.param)
