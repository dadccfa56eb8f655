"""What a phone downloads on its first visit to each page."""

import tempfile

from playwright.sync_api import sync_playwright
from timing import finish, report

from support.browser import PHONE, QUIET, Server, Visitor, find_chromium
from support.workshops import hold_meeting, open_host


def megabytes(browser, url, key):
    visitor, sizes = Visitor(browser, PHONE), []
    visitor.context.add_cookies([{"name": "baraza_key", "value": key, "url": url}])
    network = visitor.context.new_cdp_session(visitor.page)
    network.send("Network.enable")
    network.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    visitor.page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: sizes.append(len(frame))))
    visitor.open(url).wait_for_timeout(4000)
    visitor.context.close()
    return sum(sizes) / 1e6


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, sync_playwright() as playwright:
        key = hold_meeting(open_host(server.folder / "data"))[1][0].key
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright), args=QUIET)
        for page in ("", "lakes", "gear", "loops", "room", "wall"):
            report(f"First visit to /{page}, MB", megabytes(browser, f"{server.url}/{page}", key), at_most=5)
    finish()
