"""The first answer after a start with an empty cache, and a command with a full one, beside the last release."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright
from timing import RELEASE, fastest, finish, released, report

from baraza import tools
from support.browser import QUIET, Server, find_chromium

BARAZA = [sys.executable, "-P", "-c", "from baraza.cli import main; main()"]
TURNS = 2  # the better time counts, on both sides
NOW = {}
THEN = {"PYTHONPATH": str(released())}


def seconds_to_first_answer(browser, tool, version):
    page = browser.new_page()
    with tempfile.TemporaryDirectory() as folder:
        server = Server(folder, BARAZA, NUMBA_CACHE_DIR=str(Path(folder) / "cache"), **version)
        begun = time.perf_counter()
        server.start(prepared=False)
        try:
            page.goto(f"{server.url}/{tool}")
            page.locator(".answer[role=status]").wait_for(timeout=600_000)
            return time.perf_counter() - begun
        finally:
            page.close()
            server.process.terminate()
            server.process.wait()


def outcomes(version):
    command = [*BARAZA, "gear", "outcomes", "chwaka", "--ban", "Dragnet"]
    subprocess.run(command, env=os.environ | version, check=True, capture_output=True)


os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # both versions start from bytecode, as an installed Baraza does
now, then = fastest(lambda: outcomes(NOW), lambda: outcomes(THEN))
report(f"gear outcomes chwaka --ban Dragnet, over its time at {RELEASE}", now / then, at_most=0.75)

with sync_playwright() as playwright:
    chromium = playwright.chromium.launch(executable_path=find_chromium(playwright), args=QUIET)
    times_then = []
    times_now = {name: [] for name in tools.NAMES}
    for _turn in range(TURNS):
        # The release compiled everything before any tool opened, so it is timed with the lightest first screen.
        times_then.append(seconds_to_first_answer(chromium, "lakes", THEN))
        for name, times in times_now.items():
            times.append(seconds_to_first_answer(chromium, name, NOW))
report(f"seconds to the first answer with an empty cache, at {RELEASE}", min(times_then))
for name, times in times_now.items():
    what = f"the same with {name} opened first ({min(times):.0f} to {max(times):.0f} s), over that"
    report(what, min(times) / min(times_then), at_most=0.333)
finish()
