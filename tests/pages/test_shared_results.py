"""A room's heavy results are made once. The calls are counted here, and benchmarks/heavy_results.py has the times."""

import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from unittest.mock import Mock

import pytest

from baraza import language
from baraza.engine.errors import NoAnswerError, say
from baraza.figures.meeting import trade_off
from baraza.pages import session, shared_results
from baraza.pages.serving import downloads
from baraza.workshop.guards import NotAllowedError
from baraza.workshop.showing import choices, sheets
from baraza.workshop.showing.report import report_html
from support.full_rooms import full_room
from support.screens import Visitor, workbook
from support.workshops import join, open_host

PROPOSALS = 4
RUNS = PROPOSALS + 1  # with today
FILES = ["report.html", "report.xlsx"]


@pytest.fixture
def facilitator(tmp_path, monkeypatch):
    host = open_host(tmp_path)
    monkeypatch.setattr(session, "host", lambda: host)
    shared_results._overviews.clear()
    yield full_room(host, PROPOSALS, "compare")
    host.store.close()
    language.use("en")


@pytest.fixture
def counted(monkeypatch):
    def count(module, name):
        counter = Mock(wraps=getattr(module, name))
        monkeypatch.setattr(module, name, counter)
        return counter

    return count


def file_of(seat, name="report.html"):
    return shared_results.report_file(seat, name).result()


@pytest.mark.parametrize("name", FILES)
def test_six_phones_and_the_facilitator_share_one_run_of_each_proposal(facilitator, counted, name):
    seats = [facilitator, *(join(facilitator, f"P{number}") for number in range(6))]
    facilitator.hide(PROPOSALS)  # the phones now see another workshop than the facilitator does
    summaries = counted(choices, "summarise")
    with ThreadPoolExecutor(len(seats)) as pool:
        files = set(pool.map(partial(file_of, name=name), seats))
    assert len(files) == 1
    assert summaries.call_count == RUNS - 1


def test_the_shared_report_is_the_facilitators_own(facilitator):
    facilitator.hide(1)
    assert file_of(join(facilitator, "Rui")).decode() == report_html(facilitator.view().workshop)


def test_people_who_go_home_do_not_have_the_report_made_again(facilitator, counted):
    leaving = join(facilitator, "Rui")
    file_of(facilitator)
    summaries = counted(choices, "summarise")
    leaving.say_mine("gear", "Trap")
    leaving.leave()
    facilitator.set_door(False)
    facilitator.set_panel("trade-off")
    shared = file_of(facilitator).decode()
    assert summaries.call_count == 0
    assert shared == report_html(facilitator.view().workshop)


def test_a_new_agreement_is_in_the_next_report(facilitator):
    file_of(facilitator)
    facilitator.record_agreement("We rest the traps.")
    assert b"We rest the traps." in file_of(facilitator)


def test_each_language_has_its_own_report(facilitator):
    file_of(facilitator)
    language.use("sw")
    assert b'<html lang="sw">' in file_of(facilitator)


def test_somebody_who_was_removed_gets_no_report(facilitator):
    removed = join(facilitator, "Rui")
    file_of(removed)
    facilitator.remove_person(removed.view().me.number)
    with pytest.raises(NotAllowedError):
        file_of(removed)


def test_work_that_failed_is_tried_again(facilitator, monkeypatch):
    monkeypatch.setitem(shared_results.MAKERS, "report.html", Mock(side_effect=[NoAnswerError(say("No.")), b"made"]))
    with pytest.raises(NoAnswerError):
        file_of(facilitator)
    assert file_of(facilitator) == b"made"


def test_old_files_go_when_they_are_too_large_together(facilitator, monkeypatch):
    maker = Mock(return_value=b"x" * 60)
    monkeypatch.setitem(shared_results.MAKERS, "report.html", maker)
    monkeypatch.setattr(shared_results, "MOST_BYTES", 100)
    for code in ("en", "pt", "es", "pt", "en"):
        language.use(code)
        file_of(facilitator)
    assert maker.call_count == 4


def test_the_workbooks_progress_rises_to_the_end(facilitator):
    shares = []
    sheets.report_xlsx(facilitator.view().workshop, shared_results.Runner(progress=shares.append))
    assert shares == sorted(shares)
    assert shares[0] < 0.2
    assert shares[-1] == pytest.approx(1)


def test_the_workbook_has_the_same_rows_for_every_proposal(facilitator):
    book = workbook(file_of(facilitator, "report.xlsx"))
    assert list(book) == ["notes", "proposals", "gear verdicts", "gear changes", "gear totals", "gear money"]
    assert book["gear verdicts"].groupby(["tool", "edition", "proposal"]).size().to_dict() == {
        ("gear", 1, number): len(book["gear verdicts"]) / RUNS for number in range(RUNS)
    }


def request(offer, prefer=b"respond-async"):
    """The status and the body that the server answers with."""
    downloads._offers[offer.token] = offer
    scope = {"type": "http", "path": downloads.ROUTE + offer.token, "headers": [(b"prefer", prefer)]}
    sent = []

    async def send(message):
        sent.append(message)

    asyncio.run(downloads.Downloads(None)(scope, lambda: asyncio.Event().wait(), send))
    return sent[0]["status"], b"".join(message["body"] for message in sent[1:])


@pytest.fixture
def held(monkeypatch):
    """The report stays at 40% until this is set. It then holds the number of people in the room."""
    go_on = threading.Event()

    def make(workshop, runner):
        runner.report(0.4)
        while not go_on.wait(0.01):
            runner.report(0.4)
        return f"{len(workshop.people)} people".encode()

    monkeypatch.setitem(shared_results.MAKERS, "report.html", make)
    monkeypatch.setattr(downloads, "PROGRESS_EVERY", 0.05)
    yield go_on
    go_on.set()


def offer_to(seat):
    return downloads.Offer(partial(shared_results.report_file, seat, "report.html"), "en")


def until_answered(offer, ignored):
    answers = (request(offer) for _ in range(1000))
    return next(answer for answer in answers if answer != ignored)


def test_a_phone_hears_of_the_progress_and_then_gets_the_file(facilitator, held):
    offer = offer_to(facilitator)
    assert until_answered(offer, (202, b"0%")) == (202, b"40%")
    held.set()
    assert until_answered(offer, (202, b"40%")) == (200, b"2 people")


def test_a_room_that_keeps_changing_does_not_start_a_phones_file_again(facilitator, held):
    offer = offer_to(facilitator)
    request(offer)
    join(facilitator, "Rui")
    request(offer)
    held.set()
    assert request(offer, prefer=b"") == (200, b"2 people")


def test_a_phone_whose_file_was_overtaken_gets_the_newer_one(facilitator, held):
    offer = offer_to(facilitator)
    request(offer)
    request(offer_to(join(facilitator, "Rui")))
    held.set()
    assert request(offer, prefer=b"") == (200, b"3 people")


def test_a_rerun_of_the_desk_and_the_wall_do_none_of_the_work_again(facilitator, counted):
    facilitator.set_panel("trade-off")
    heavy = [counted(trade_off, "chart"), counted(trade_off, "beaten"), counted(choices, "summarise")]
    desk = Visitor("room.show()", key=facilitator.key)
    desk.look("en")
    briefs = counted(choices, "in_brief")
    desk.look("en")
    Visitor("wall.show()", key=facilitator.key).look("en")
    assert [counter.call_count for counter in (*heavy, briefs)] == [1, 1, 0, 0]


def test_the_chart_follows_the_shortlist(facilitator):
    def filled_marks():
        page = Visitor("room.show()", key=facilitator.key).look("en")
        return sum("listed" in mark.attributes.get("class", "") for mark in page.all("g"))

    before = filled_marks()
    facilitator.shortlist(1, False)
    assert (before, filled_marks()) == (4, 3)
