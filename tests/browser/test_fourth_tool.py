import os
import shutil
import subprocess

import pytest
from playwright.sync_api import expect

from support.browser import Server
from support.models import FIXTURES
from support.source import copy_source
from support.workshops import open_host, open_room


@pytest.mark.long
def test_new_files_and_one_line_add_a_tool_that_older_workshops_do_not_offer(visit, tmp_path):
    package = copy_source(tmp_path / "source" / "baraza")
    shutil.copytree(FIXTURES / "fourth_tool", package, dirs_exist_ok=True)
    listing = package / "tools" / "__init__.py"
    listing.write_text(listing.read_text().replace('"loops")', '"loops", "traps")'))
    older = open_room(open_host(tmp_path / "data"))
    # A copy has no compiled kernels, and none is needed here.
    environment = {"PYTHONPATH": str(package.parent), "NUMBA_DISABLE_JIT": "1"}
    with Server(tmp_path, **environment) as server:
        printed = subprocess.run([*server.command, "traps", "5"], env=os.environ | environment, capture_output=True)
        assert float(printed.stdout) == 15

        visitor = visit()
        page = visitor.open(server.url)
        expect(page.get_by_role("heading", name="How many traps?")).to_be_visible()
        visitor.press("Workshop")
        visitor.unfold("I am the facilitator")
        visitor.key("open-question").locator("input").fill("Traps?")
        visitor.key("open-tool-traps").locator("label").click()
        visitor.press("Open the workshop")
        visitor.do("stage", "try")
        visitor.press("Traps")
        visitor.press("Send to the wall")
        visitor.press("Wall")
        expect(page.locator(".comparison")).to_contain_text("The traps catch 36 fish.")

        visitor.context.add_cookies([{"name": "baraza_key", "value": older.key, "url": server.url}])
        visitor.open(server.url)
        expect(page.get_by_role("link", name="Open Loops")).to_be_visible()
        expect(page.get_by_text("Traps")).to_have_count(0)
        visitor.open(f"{server.url}/traps")
        expect(visitor.answer).to_contain_text("36 fish")
        expect(page.get_by_text("Send to the wall")).to_have_count(0)
    assert "Traceback" not in server.log.read_text()
