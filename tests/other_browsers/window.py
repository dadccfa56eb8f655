"""One browser window, worked with a mouse and a keyboard."""

import os
import time
from contextlib import contextmanager
from pathlib import Path

from selenium.webdriver import ActionChains

PATIENCE = 30
FIND = """const root = arguments[1] ? window.barazaEditor?.root : document;
return [...(root?.querySelectorAll(arguments[0]) ?? [])]"""
MAIN = "document.querySelector('[data-testid=stMain]')"
MIDDLE = """arguments[0].scrollIntoView({block: 'center', inline: 'nearest'});
const box = arguments[0].getBoundingClientRect();
return [box.left + box.width / 2, box.top + box.height / 2].map(Math.round)"""


class Window:
    def __init__(self, driver, name):
        self.driver, self.name, self.run = driver, name, driver.execute_script
        driver.set_script_timeout(70)

    def until(self, read, wanted, what):
        deadline = time.monotonic() + PATIENCE
        while not wanted(found := read()):
            assert time.monotonic() < deadline, f"{what}: found {found!r}, with errors {self.errors()}"
            time.sleep(0.1)
        return found

    def resize(self, width, height):
        """To this size inside the window's frame."""

        def adjust():
            outer, inner = self.driver.get_window_size(), self.run("return [innerWidth, innerHeight]")
            self.driver.set_window_size(outer["width"] + width - inner[0], outer["height"] + height - inner[1])
            time.sleep(0.3)  # the page learns its size after the window does
            return self.run("return [innerWidth, innerHeight]")

        self.until(adjust, lambda size: size == [width, height], f"A window of {width}×{height}")

    def open(self, url):
        self.driver.get(url)
        self.find("h1")
        self.settle()

    def settle(self, after=0):
        script = "runs.rest(arguments[0]).then(arguments[1], error => arguments[1](error.message))"
        failure = self.driver.execute_async_script(script, after)
        assert not failure, failure

    @contextmanager
    def rerunning(self):
        asked = self.run("return runs.asked")
        yield
        self.settle(asked)

    def find(self, selector, in_editor=False):
        """The editor has a shadow root, which the page's selectors do not enter."""
        return self.until(lambda: self.run(FIND, selector, in_editor), bool, selector)[0]

    def texts(self, selector):
        return self.run(f"{FIND}.map(each => each.textContent)", selector, False)

    def expect(self, selector, text):
        self.until(lambda: self.texts(selector), lambda found: text in " ".join(found), f"{text!r} in {selector}")

    def pointer_on(self, element):
        """By its place on the screen, so that whatever covers it takes the press."""
        chain = ActionChains(self.driver, duration=50)
        chain.w3c_actions.pointer_action.move_to_location(*self.run(MIDDLE, element))
        return chain

    def click(self, selector, in_editor=False):
        self.pointer_on(self.find(selector, in_editor)).click().perform()

    def press(self, selector, in_editor=False):
        """A click that runs the script."""
        with self.rerunning():
            self.click(selector, in_editor)

    def type(self, selector, text, in_editor=False):
        self.pointer_on(self.find(selector, in_editor)).click().send_keys(text).perform()

    def drag(self, selector, right):
        with self.rerunning():
            chain = self.pointer_on(self.find(selector)).click_and_hold()
            chain.move_by_offset(right // 2, 0).move_by_offset(right // 2, 0).release().perform()

    def download(self, name):
        self.click(f'a[download="{name}"]')
        (file,) = self.until(lambda: self.run("return watched.files.splice(0)"), bool, name)
        assert file["name"] == name
        return file["text"]

    def errors(self):
        return self.run("return window.watched?.errors")

    def scroll_by(self, down=0):
        """Gives how far down the page then is."""
        return self.run(f"const x = {MAIN}; x.scrollTop += arguments[0]; return x.scrollTop", down)

    def overflow(self):
        """How far the page scrolls, sideways and down."""
        return self.run(f"const x = {MAIN}; return [x.scrollWidth - x.clientWidth, x.scrollHeight - x.clientHeight]")

    def check(self, moment):
        self.settle()
        self.photograph(moment)
        assert self.errors() == [], moment
        assert self.overflow()[0] == 0, f"{moment} scrolls sideways"

    def photograph(self, moment):
        if folder := os.environ.get("BARAZA_SCREENSHOTS"):
            Path(folder).mkdir(parents=True, exist_ok=True)
            self.driver.save_screenshot(Path(folder) / f"{self.name}-{moment}.png")
