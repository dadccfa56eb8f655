"""`pytest` collects nothing here by itself, since no file is called test_*. `make browsers-test` names the files."""

import socket
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from support.browser import Server


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    command = [sys.executable, "-P", str(Path(__file__).with_name("watched_server.py"))]
    with Server(tmp_path_factory.mktemp("server"), command) as running:
        yield running
    assert "Traceback" not in running.log.read_text()


@pytest.fixture
def proxy():
    """Takes every request that is not for loopback, answers none, and afterwards checks that there was none."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield f"127.0.0.1:{listener.getsockname()[1]}"
        listener.setblocking(False)
        asked = []
        with suppress(BlockingIOError):
            while True:
                with listener.accept()[0] as connection:
                    asked.append(connection.recv(200).partition(b"\r")[0])
    assert asked == []


@pytest.fixture(params=["firefox", "webkit"])
def window(request, proxy, tmp_path):
    # Not at the top: every run of the other tests reads this file, with or without Selenium.
    from other_browsers import drivers
    from other_browsers.window import Window

    with drivers.virtual_screen() as display, getattr(drivers, request.param)(display, tmp_path, proxy) as driver:
        window = Window(driver, request.node.callspec.id)
        yield window
        window.photograph("last")
