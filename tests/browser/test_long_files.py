"""A full room's files show their progress, and its damage is named on the desk."""

import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from playwright.sync_api import expect

from support.browser import PHONE, Server
from support.full_rooms import full_room
from support.screens import workbook
from support.workshops import join, open_host

PROPOSALS = 90


@pytest.mark.long
def test_a_phone_sees_the_progress_of_a_full_rooms_figures_and_the_desk_names_what_is_damaged(visit, tmp_path):
    host = open_host(tmp_path / "data")
    facilitator = full_room(host, PROPOSALS, "compare")
    phone_key = join(facilitator, "Rui").key
    with closing(sqlite3.connect(host.store.path, isolation_level=None)) as database:
        database.execute("UPDATE records SET body = substr(body, 1, 40) WHERE kind = 'proposals' AND number = 7")
    facilitator.set_panel("trade-off")
    with Server(tmp_path) as server:
        desk = visit()
        desk.open(f"{server.url}/room#key={facilitator.key}")
        expect(desk.page.locator(".notice").first).to_have_text("Damaged proposals, which are left out: #7.")
        expect(desk.page.locator(".trade-off")).to_contain_text("Dots: 20 more proposals.")
        desk.screenshot(tmp_path / "desk.png")
        wall = desk.context.new_page()
        wall.goto(f"{server.url}/wall")
        expect(wall.locator(".trade-off .mark")).to_have_count(70)
        wall.screenshot(path=tmp_path / "wall.png")

        facilitator.set_stage("agree")
        phone = visit(PHONE, "sw")
        page = phone.open(f"{server.url}/room#key={phone_key}")
        link = page.locator('a[download="report.xlsx"]')
        with page.expect_download() as download:
            link.tap()
            expect(link).to_have_attribute("data-progress", re.compile(r"\d+%"))
            page.screenshot(path=tmp_path / "phone.png")
        proposals = workbook(Path(download.value.path()).read_bytes())["proposals"]
        assert proposals["proposal"].tolist() == [number for number in range(PROPOSALS + 1) if number != 7]
        expect(link).not_to_have_attribute("data-progress", re.compile(""))
    host.store.close()
