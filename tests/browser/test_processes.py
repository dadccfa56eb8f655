"""A server's life: its first start, long work whose owner has gone, and two processes behind nginx."""

import shutil
import time
from contextlib import contextmanager

import psutil
import pytest
from playwright.sync_api import expect

from support.browser import PHONE, READY, Server
from support.gear_steps import ban
from support.models import FIXTURES
from support.workshops import join, led_room, open_host


def ends_soon(process):
    """A process that was told to stop still needs a turn on the processor. Compiling on would take far longer."""
    for _ in range(50):
        try:
            if process.status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.1)
    return False


def test_a_tool_says_that_it_is_compiled_and_then_answers_before_the_others_are(visit, tmp_path):
    as_on_windows = {"BARAZA_DATA_DIR": str(tmp_path / "Łódź"), "PYTHONIOENCODING": "ascii"}
    server = Server(tmp_path, NUMBA_CACHE_DIR=str(tmp_path / "empty"), **as_on_windows).start(prepared=False)
    try:
        page = visit(PHONE, "pt").page
        page.goto(f"{server.url}/lakes")
        expect(page.get_by_text("Os modelos estão sendo preparados")).to_be_visible(timeout=60_000)
        expect(page.locator(".answer[role=status]")).to_be_visible(timeout=120_000)
        assert not server.logged(READY)
        [second_process] = psutil.Process(server.process.pid).children()
        server.process.terminate()
        assert server.process.wait(30) in (0, -15)
        assert ends_soon(second_process)
        assert not server.logged("Traceback")
    finally:
        server.kill()


@pytest.mark.long
def test_long_work_stops_when_its_page_is_closed_and_holds_up_nobody_meanwhile(visit, tmp_path):
    with Server(tmp_path) as server:
        leaver, other, process = visit(), visit(), psutil.Process(server.process.pid)
        for visitor, draws in ((leaver, "5000"), (other, "20")):
            visitor.open(f"{server.url}/gear")
            visitor.go("gear-analyse", "How sure is it?")
            visitor.key("gear-draws").locator("input").fill(draws)
            with visitor.rerunning():
                visitor.page.keyboard.press("Enter")
            visitor.page.get_by_role("button", name="Run the draws").click()
        expect(other.page.locator(".js-plotly-plot").first).to_be_visible()
        expect(leaver.page.get_by_role("button", name="Cancel")).to_be_visible()
        leaver.page.close()
        # Left alone, the draws would keep both cores busy for minutes.
        assert any(process.cpu_percent(2) < 5 for _ in range(15))


@contextmanager
def two_processes(folder):
    if not (shutil.which("nginx") or shutil.which("/usr/sbin/nginx")):
        pytest.skip("nginx was not found")
    server = Server(folder, BARAZA_PROCESSES="2").start()
    children = psutil.Process(server.process.pid).children
    try:
        yield server, {child.environ().get("BARAZA_PROCESS"): child for child in children()}
    finally:
        left = children()
        server.process.terminate()
        server.process.wait(60)
    assert not any(child.is_running() for child in left)
    assert not server.logged("Traceback")


def test_a_shared_link_opens_on_the_other_process(visit, tmp_path):
    with two_processes(tmp_path) as (server, _processes):
        owner, friend = visit(), visit()
        for number, visitor in zip("12", (owner, friend), strict=True):
            visitor.context.add_cookies([{"name": "baraza_process", "value": number, "url": server.url}])
        owner.open(f"{server.url}/lakes-setup")
        owner.upload("lakes", FIXTURES / "lakes.csv")
        owner.press("Use this")
        owner.go("places")
        owner.press("Share a model")
        owner.press("Make a link")
        page = friend.open(owner.page.locator("code").inner_text())
        expect(page.locator(".board")).to_contain_text("São João")


def test_two_rooms_meet_on_two_processes_and_killing_one_loses_nothing(visit, tmp_path):
    def process_of(phone):
        return next(x["value"] for x in phone.context.cookies() if x["name"] == "baraza_process")

    with two_processes(tmp_path) as (server, processes):
        host, phones = open_host(tmp_path / "data"), []
        rooms = {
            led_room(host, "gear", "try"): lambda phone: ban(phone, "Dragnet"),
            led_room(host, "lakes", "try"): lambda phone: phone.do("guard", "Lago Preto", True),
        }
        for facilitator, move in rooms.items():
            for number in "12":
                phones.append(phone := visit(PHONE))
                phone.context.add_cookies([{"name": "baraza_process", "value": number, "url": server.url}])
                phone.open(f"{server.url}/room#key={join(facilitator, f'On {number}').key}")
                move(phone)
                phone.do("send")
                expect(phone.page.locator(".pinned")).to_contain_text("On the wall: number 1")
        desk = visit()
        desk.open(f"{server.url}/room#key={next(iter(rooms)).key}")
        desk.do("stage", "compare")
        desk.do("open")
        list(rooms)[1].open_vote()
        for phone in phones:
            phone.do("vote", 1, 1)
            expect(phone.answer).to_contain_text("You chose 1.")
        assert [*map(process_of, phones)] == list("1212")

        processes["1"].kill()
        for facilitator in rooms:
            facilitator.close_vote()
        for phone in phones:
            expect(phone.page.locator(".tally > b")).to_have_text(["2", "0"])
        assert [*map(process_of, phones)] == list("2222")
        while server.logged(READY) < 3:  # it is started again, and must not be sent the others' downloads
            assert server.process.poll() is None
            desk.page.wait_for_timeout(200)
        assert all(b"On 1" in phone.download("The report (HTML)") for phone in phones)
