"""A Baraza server on loopback, and Chromium pages that may talk to nothing else."""

import copy
import json
import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect

DESKTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 800}
SMALL_PHONE = {"width": 360, "height": 640}
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",  # WebGL stays, in software
    "--disable-sync",
    "--enable-unsafe-swiftshader",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",  # no request can leave loopback
]
READY = "The models are ready."
PATIENCE_MS = 120_000  # long work yields the processor to the other tests, and so may take ten times as long
expect.set_options(timeout=PATIENCE_MS)


def find_chromium(playwright):
    """The headless shell first: it draws the same pages with a fifth less work."""
    names = [
        os.environ.get("BARAZA_CHROMIUM", ""),
        "chromium-headless-shell",
        "chromium",
        "chromium-browser",
        "google-chrome",
    ]
    found = [*filter(None, map(shutil.which, names)), playwright.chromium.executable_path]
    return next((path for path in found if Path(path).exists()), None)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until_healthy(url, process):
    direct, deadline = urllib.request.build_opener(urllib.request.ProxyHandler({})), time.monotonic() + 180
    while time.monotonic() < deadline and process.poll() is None:
        try:
            direct.open(f"{url}/_stcore/health", timeout=2).close()
            return True
        except OSError:
            time.sleep(0.05)
    return False


class Server:
    def __init__(self, folder, command=None, path="", **environment):
        self.folder, self.port = Path(folder), free_port()
        self.command = command or [str(Path(sys.executable).with_name("baraza"))]
        self.environment = {
            "BARAZA_DATA_DIR": str(self.folder / "data"),
            "STREAMLIT_SERVER_HEADLESS": "true",
            **environment,
        }
        self.url = f"http://127.0.0.1:{self.port}{path}"
        self.log = self.folder / "server.log"

    def start(self, prepared=True):
        """Unless told not to, wait until each of its processes has its models ready."""
        expected = self.logged(READY) + int(self.environment.get("BARAZA_PROCESSES", 1))
        ports = {"BARAZA_PORT": str(self.port), "STREAMLIT_SERVER_PORT": str(self.port)}
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                self.command, cwd=self.folder, env=os.environ | self.environment | ports, stdout=log, stderr=log
            )
        healthy, deadline = wait_until_healthy(self.url, self.process), time.monotonic() + 600
        while healthy and self.process.poll() is None and time.monotonic() < deadline:
            if not prepared or not self.logged("Preparing the models") or self.logged(READY) >= expected:
                return self
            time.sleep(0.05)
        self.kill()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def logged(self, text):
        return self.log.read_text().count(text) if self.log.exists() else 0

    def kill(self):
        self.process.kill()
        self.process.wait()

    __enter__ = start

    def __exit__(self, *error):
        self.kill()


class Visitor:
    """One person's browser. Requests to anywhere but loopback are recorded, and `QUIET` makes them fail."""

    def __init__(self, browser, size=DESKTOP, locale="en", **options):
        self.touch = size != DESKTOP
        self.context = browser.new_context(
            viewport=size, has_touch=self.touch, is_mobile=self.touch, locale=locale, **options
        )
        self.context.set_default_timeout(PATIENCE_MS)
        self.outside, self.errors = [], []
        self.context.on("request", self._note_if_outside)  # a route would switch off the browser's cache
        self.context.add_init_script(path=Path(__file__).with_name("runs.js"))
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))

    def _note_if_outside(self, request):
        address = urlsplit(request.url)
        if address.scheme.startswith("http") and address.hostname != "127.0.0.1":
            self.outside.append(request.url)

    def open(self, url):
        self.page.goto(url)
        expect(self.page.locator("h1").first).to_be_visible()
        return self.settle()

    def settle(self, after=0):
        """Wait until every run of the script that the page has asked for is drawn."""
        self.page.evaluate("after => runs.rest(after)", after)
        return self.page

    @contextmanager
    def rerunning(self):
        """For an action that asks for its run only after a while."""
        asked = self.page.evaluate("runs.asked")
        yield
        self.settle(asked)

    @contextmanager
    def slow_line(self):
        """Requests for a run wait until the end. It gives a function that lets the first through, and sees it drawn."""

        def deliver_one():
            self.settle()  # Streamlit sends a frame late
            self.page.evaluate("runs.held.shift()()")
            self.settle()

        self.page.evaluate("runs.held = []")
        yield deliver_one
        self.page.evaluate("runs.held.forEach((send) => send()), (runs.held = null)")

    def key(self, key):
        """The widget with this key, with or without a suffix."""
        return self.page.locator(f'.st-key-{key}, [class*="st-key-{key}-"]').first

    def press(self, name, within=None, exact=True):
        scope = within or self.page
        roles = scope.get_by_role("button", name=name, exact=exact)
        for role in ("radio", "checkbox", "link"):
            roles = roles.or_(scope.get_by_role(role, name=name, exact=exact))
        self.touch_or_click(roles.locator("visible=true").first)
        self.settle()

    def new_tab(self):
        other = copy.copy(self)
        other.page = self.context.new_page()
        return other

    def control(self, *action):
        return self.page.locator(f"[data-do={json.dumps(json.dumps(action))}]")

    def do(self, *action):
        """The control of the kit that does this, whatever its language. It may be in the menu or a closed row."""
        found = self.control(*action)
        expect(found.first).to_be_attached()
        if not found.locator("visible=true").count():
            self.touch_or_click(self.page.locator("details", has=found).locator("summary").first)
        with self.rerunning():
            self.touch_or_click(found.locator("visible=true").first)

    def go(self, path, part=None):
        if (tool := path.partition("-")[0]) != path and f"/{tool}" not in self.page.url:
            self.do("go", tool)
        self.do("go", path)
        if part and self.touch and path.endswith("analyse"):
            with self.rerunning():
                self.key("kit-parts").get_by_role("combobox").select_option(label=part)
        elif part:
            self.press(part, exact=False, within=self.key("kit-parts"))

    def touch_or_click(self, target):
        target.tap() if self.touch else target.click()

    def download(self, name):
        with self.page.expect_download() as download:
            self.touch_or_click(self.page.get_by_role("link", name=name, exact=True))
        return Path(download.value.path()).read_bytes()

    def unfold(self, name):
        self.page.locator("summary", has_text=name).first.click()
        self.settle()

    def select(self, key, option):
        self.choose(self.key(key).get_by_role("combobox"), option)

    def choose(self, box, option):
        box.scroll_into_view_if_needed()
        self.settle()  # a scroll closes the list
        box.click()
        self.page.get_by_role("option", name=option, exact=True).click()
        self.page.evaluate("document.activeElement.blur()")
        self.settle()

    def upload(self, key, *paths):
        with self.rerunning():
            self.key(f"upload-{key}").locator("input[type=file]").set_input_files(paths)

    def type_number(self, key, text):
        field = self.key(key).locator("input")
        field.fill(text)
        with self.rerunning():
            field.press("Enter")
        return field

    def type_in_table(self, key, row, column, text, then=None):
        """An editable table is a canvas, so the arrow keys find the cell."""
        grid = self.page.locator(f".st-key-table-{key}").get_by_test_id("stDataFrame")
        # The grid loads late and can shift the page. Its cells for screen readers tell when it is ready.
        expect(grid.locator("td").first).to_be_attached()
        grid.locator(".dvn-scroller").click(position={"x": 60, "y": 52})
        expect(grid.locator(":focus")).to_be_attached()
        self.page.keyboard.press("Control+Home")  # a wide table may have scrolled, and lists only the cells in sight
        leftmost = grid.locator('td[aria-colindex="1"]').first
        first = int(leftmost.get_attribute("data-testid").split("-")[2])  # 1 where rows have markers
        steps = [("Control+Home", 0, first), *(("ArrowDown", y + 1, first) for y in range(row))]
        steps += [("ArrowRight", row, first + x + 1) for x in range(column)]
        for name, y, x in steps:
            self.page.keyboard.press(name)
            expect(grid.get_by_test_id(f"glide-cell-{x}-{y}")).to_be_focused()
        self.page.keyboard.press("Enter")
        editor = self.page.locator(".gdg-input")
        editor.fill(text)
        with self.rerunning():
            editor.press("Enter")
        expect(editor).to_have_count(0)
        expect(grid.get_by_test_id(f"glide-cell-{first + column}-{row}")).to_have_text(then or text)

    def tap_at(self, x, y):
        self.page.touchscreen.tap(x, y) if self.touch else self.page.mouse.click(x, y, delay=30)

    def hold_at(self, x, y):
        """A slow, deliberate tap."""
        if self.touch:
            tap = {"x": x, "y": y, "duration": 400, "gestureSourceType": "touch"}
            self.context.new_cdp_session(self.page).send("Input.synthesizeTapGesture", tap)
        else:
            self.page.mouse.click(x, y, delay=400)

    def drag(self, start, end, hold=False):
        """From the middle of one element to that of another, or to a point. A finger has to `hold` a drawn part."""
        start.evaluate("start => start.scrollIntoView({block: 'center'})")
        boxes = [each if isinstance(each, dict) else each.bounding_box() for each in (start, end)]
        a, b = ({"x": box["x"] + box.get("width", 0) / 2, "y": box["y"] + box.get("height", 0) / 2} for box in boxes)
        if self.touch:
            device, halfway = self.context.new_cdp_session(self.page), {key: (a[key] + b[key]) / 2 for key in a}
            for kind, points in (("Start", [a]), ("Move", [halfway]), ("Move", [b]), ("End", [])):
                device.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
                if hold and kind == "Start":
                    expect(self.page.locator(".variable.chosen")).to_be_visible()
        else:
            self.page.mouse.move(**a)
            self.page.mouse.down()
            self.page.mouse.move(**b, steps=3)
            self.page.mouse.up()

    def slide(self, name, steps):
        slider = self.page.get_by_role("slider", name=name)
        for _ in range(abs(steps)):
            slider.press("ArrowRight" if steps > 0 else "ArrowLeft")
        self.settle()

    @property
    def answer(self):
        return self.page.locator(".answer").first

    def scrolls_sideways(self):
        return self.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth > main.clientWidth + 1")

    def screenshot(self, path):
        """The whole page: Streamlit scrolls inside a frame, so the window has to grow."""
        size = self.page.viewport_size
        height = self.page.get_by_test_id("stMain").evaluate("main => main.scrollHeight")
        self.page.set_viewport_size(size | {"height": max(height, size["height"])})
        self.settle()
        self.page.screenshot(path=path)
        self.page.set_viewport_size(size)
