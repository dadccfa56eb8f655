"""Find Chromium for the browser tests, or else try to install Playwright's own."""

import subprocess
import sys

from browser import find_chromium
from playwright.sync_api import sync_playwright

with sync_playwright() as playwright:
    if not find_chromium(playwright):
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=False)
    if not find_chromium(playwright):
        print("Chromium was not found and could not be installed, so the browser tests will be skipped.")
        print("Install it with your package manager, or name it in BARAZA_CHROMIUM.")
