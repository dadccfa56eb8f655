"""Take the pictures in docs/ from today's screens."""

import io
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tests"))

from support.browser import PHONE, QUIET, Server, Visitor, find_chromium  # noqa: E402
from support.workshops import fill, join, led_room, open_host  # noqa: E402


def sample_room(folder: Path) -> str:
    facilitator = led_room(open_host(folder), "gear", "compare")
    fill(facilitator, 4)
    return facilitator.key


def beside_a_phone(browser, server: Server) -> Image.Image:
    laptop, phone = Visitor(browser), Visitor(browser, PHONE, "pt")
    seat = join(led_room(open_host(server.folder / "data"), "lakes", "try"), "Mesa 1")
    phone.context.add_cookies([{"name": "baraza_key", "value": seat.key, "url": server.url}])
    laptop.page.set_viewport_size({"width": 1240, "height": 800})
    laptop.open(f"{server.url}/gear")
    phone.open(f"{server.url}/room")
    phone.do("guard", "Lago Preto", True)
    both = Image.new("RGB", (1240 + 390 + 36, 824), "#c9d6d4")
    for visitor, left in ((laptop, 12), (phone, 1264)):
        both.paste(Image.open(io.BytesIO(visitor.page.screenshot())), (left, 12))
    return both


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright), args=QUIET)
        with Server(folder, BARAZA_PUBLIC_URL="http://192.168.0.10:8501") as server:
            beside_a_phone(browser, server).save(ROOT / "docs" / "baraza.png")
            for name in ("gear", "lakes", "loops", "wall"):
                visitor = Visitor(browser)
                if name == "wall":
                    cookie = {"name": "baraza_key", "value": sample_room(server.folder / "data"), "url": server.url}
                    visitor.context.add_cookies([cookie])
                visitor.open(f"{server.url}/{name}").wait_for_timeout(4000)
                visitor.page.screenshot(path=ROOT / "docs" / f"{name}.png")
