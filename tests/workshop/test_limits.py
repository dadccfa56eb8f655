"""What keeps a public server in bounds."""

import sqlite3

import pytest

from baraza import settings
from baraza.engine import lakes
from baraza.engine.errors import LimitError
from baraza.workshop import store
from baraza.workshop.guards import NotAllowedError
from baraza.workshop.host import Host
from baraza.workshop.place_file import PlaceFile
from baraza.workshop.places import Owner
from support.models import FIXTURES
from support.workshops import LAKES, blank_workshop, join, led_room, open_room

PLACE = PlaceFile.from_json((FIXTURES / "v2/place.json").read_bytes())
LARGE = PLACE.desks[0].replace(parts={**PLACE.desks[0].parts, "note": "x" * 30_000})


def until_full(action):
    with pytest.raises(LimitError, match="This server is full"):
        for count in range(1000):
            action(count)


def test_a_full_server_refuses_new_models_lets_a_meeting_end_and_takes_more_once_something_is_deleted(host, baraza):
    host.store.most_bytes, facilitator, owner = 1_000_000, led_room(host, "lakes"), Owner(host, "browser")
    until_full(lambda count: owner.create(PLACE.replace(desks=[LARGE]), str(count)))
    until_full(lambda count: host.open(blank_workshop(), str(count)))
    until_full(lambda count: facilitator.set_model("lakes", lakes.jurua(), lakes.Scenario()))
    places, person = owner.places(), join(facilitator, "Asha")
    edition = len(facilitator.view().workshop.editions)
    person.propose(edition, lakes.Scenario(effort=0.1), "Less")
    person.vote(facilitator.open_vote(), 1)
    facilitator.close_vote()
    until_full(lambda count: person.propose(edition, lakes.Scenario(), str(count), "x" * 2000))
    host.store.forget()
    assert host.store.path.stat().st_size <= 1_000_000
    assert owner.places() == places
    assert baraza("places", "delete", *(place.number for place in places), "--yes").exit_code == 0
    assert open_room(host).view().facilitates


def test_there_is_a_limit_and_nothing_expires_by_default():
    assert (settings.from_environment().storage_mb, settings.from_environment().keep_days) == (5000, 0)


def test_workshops_and_places_are_listed_and_deleted_all_or_none(host, printed, refused, baraza):
    kept, doomed = open_room(host, "=1+1 \x1b[2J"), led_room(host, "quota")
    join(kept, "Asha").propose(LAKES, lakes.Scenario(effort=0.1), "Less")
    owner, code = Owner(host, "browser"), doomed.view().code
    owner.create(PLACE)
    table = printed("workshops", "list")[0]
    assert table[["question", "people", "proposals"]].to_numpy().tolist() == [["'=1+1  [2J", 1, 1], ["What now?", 0, 0]]
    assert table["megabytes"][0] == pytest.approx(len(kept.export().encode()) / 1e6, abs=0.001)
    assert "not stored: ZZZZZZ" in refused("workshops", "delete", code, "zzzzzz", "--yes")
    assert doomed.view()
    assert baraza("workshops", "delete", code).exit_code == 1
    assert doomed.view()
    assert baraza("workshops", "delete", code.lower(), "--yes").exit_code == 0
    assert printed("workshops", "list")[0]["code"].tolist() == [kept.view().code]
    assert printed("places", "list")[0][["number", "name"]].to_numpy().tolist() == [[1, PLACE.name]]
    assert baraza("places", "delete", 1, "--yes").exit_code == 0
    assert owner.places() == []


def test_a_rate_limit_holds_across_processes_and_outlives_a_damaged_file(host, facilitator, tmp_path):
    hosts = [Host(store.Store(tmp_path)) for _ in range(2)]
    for turn in range(20):
        with pytest.raises(NotAllowedError):
            hosts[turn % 2].knock("AAAAAA", "10.0.0.7")
    with pytest.raises(LimitError, match="Too many tries"):
        hosts[0].knock(facilitator.view().code, "10.0.0.7")
    assert b"10.0.0.7" not in (tmp_path / "limits.sqlite").read_bytes()
    (tmp_path / "limits.sqlite").write_bytes(b"\0x" * 4000)
    assert Host(store.Store(tmp_path)).knock(facilitator.view().code, "10.0.0.7").question == "What now?"


def test_an_old_sqlite_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 22, 0))
    with pytest.raises(store.StorageError, match=r"needs 3\.27 or later"):
        store.Store(tmp_path)
