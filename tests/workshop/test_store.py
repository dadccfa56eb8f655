import gc
import shutil
import sqlite3
import subprocess
import sys
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from baraza.engine import lakes
from baraza.engine.errors import LimitError
from baraza.engine.files import Source
from baraza.workshop import store
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.guards import NotAllowedError
from baraza.workshop.host import read_workshop
from baraza.workshop.participant import Draft
from baraza.workshop.place_file import PlaceFile
from baraza.workshop.places import Owner
from baraza.workshop.records import Workshop
from support.models import FIXTURES, random_riverscape
from support.workshops import LAKES, fill, join, led_room, open_host

PLAN = lakes.Scenario()
WRITER = """
import sys, pathlib, itertools
from support.workshops import *
seat = Facilitator(open_host(pathlib.Path(sys.argv[1])), sys.argv[2])
for count in itertools.count():
    seat.record_agreement(str(count) * 500)
    if count % 5 == 0:
        seat.propose(LAKES, lakes.Scenario(), title := f"{sys.argv[3]}-{count}", "x" * 1500)
        print(title, flush=True)
"""


def writer(host, seat, name):
    command = [sys.executable, "-c", WRITER, host.store.path.parent, seat.key, name]
    return subprocess.Popen(command, cwd=Path(__file__).parent.parent, stdout=subprocess.PIPE, text=True)


def titles(seat):
    return [proposal.title for proposal in seat.view().workshop.proposals]


def is_sound(path):
    with closing(sqlite3.connect(path)) as database:
        return (
            database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
            and not database.execute("PRAGMA foreign_key_check").fetchall()
        )


def test_thirty_writers_lose_and_duplicate_nothing(host, facilitator):
    code, hosts = facilitator.view().code, [host, open_host(host.store.path.parent)]
    facilitator.propose(LAKES, PLAN.replace(effort=0.1), "First")
    poll = facilitator.open_vote()

    def work(person):
        seat = Facilitator(hosts[person % 2], hosts[person % 2].join(code, f"P{person}", "Agency"))
        for count in (0, 1, 1, 2):
            seat.propose(LAKES, PLAN, f"{person}-{count}")
            seat.vote(poll, (person + count) % 2)

    with ThreadPoolExecutor(30) as pool:
        list(pool.map(work, range(30)))
    facilitator.close_vote()
    assert sorted(titles(facilitator)[1:]) == sorted(f"{person}-{count}" for person in range(30) for count in range(3))
    assert facilitator.view().workshop.polls[0].overall == (15, 15)
    facilitator.view().workshop.require_whole()


def test_kills_during_writes_keep_every_acknowledged_one(host, facilitator):
    host.store.close()
    acknowledged = []
    for turn in range(4):
        with writer(host, facilitator, f"T{turn}") as process:
            acknowledged += [process.stdout.readline().strip() for _ in range(3)]
            time.sleep(0.007 * turn)
            process.kill()
            acknowledged += process.stdout.read().split()
    after = Facilitator(open_host(host.store.path.parent), facilitator.key)
    assert is_sound(host.store.path)
    assert set(acknowledged) <= set(titles(after))
    after.view().workshop.require_whole()


def test_a_full_disk_gives_a_message_and_keeps_the_draft(host, facilitator):
    asha, draft = join(facilitator, "Asha"), Draft(tool="lakes", edition=LAKES, scenario_json="{}", title="Mine")
    asha.save_draft(draft)
    with host.store.transaction() as database:
        database.execute("PRAGMA max_page_count = 1")  # SQLite then fails as it does on a full disk
    sent = []
    with pytest.raises(store.StorageError, match="The disk is full"):
        for count in range(20):
            sent.append(asha.propose(LAKES, PLAN, str(count), "x" * 2000))
    assert asha.draft("lakes") == draft
    assert len(titles(asha)) == len(sent)
    with host.store.transaction() as database:
        database.execute("PRAGMA max_page_count = 1000000")
    assert asha.propose(LAKES, PLAN, "Later") == len(sent) + 1


def test_a_backup_during_writes_restores_whole_into_a_running_host(host, facilitator, baraza, tmp_path, monkeypatch):
    monkeypatch.setenv("BARAZA_DATA_DIR", str(tmp_path))
    with writer(host, facilitator, "W") as process:
        before = [process.stdout.readline().strip() for _ in range(3)]
        assert baraza("workshops", "backup", tmp_path / "saved.sqlite").exit_code == 0
        assert process.poll() is None
        process.kill()
    facilitator.delete()
    (tmp_path / "junk").write_bytes((tmp_path / "saved.sqlite").read_bytes()[:9000])
    assert baraza("workshops", "restore", tmp_path / "junk", "--yes").exit_code == 2
    assert baraza("workshops", "restore", tmp_path / "saved.sqlite", "--yes").exit_code == 0
    assert titles(facilitator)[:3] == before
    assert is_sound(host.store.path)
    facilitator.view().workshop.require_whole()


def test_a_restore_takes_in_the_log_beside_a_copied_database(host, facilitator, baraza, tmp_path_factory):
    host.store.forget()
    for k in range(5):
        join(facilitator, f"P{k}").propose(LAKES, lakes.Scenario(effort=k / 10), str(k))
    copy, new = (
        shutil.copytree(host.store.path.parent, tmp_path_factory.mktemp("copy") / "data"),
        tmp_path_factory.mktemp("new"),
    )
    assert baraza("--data-dir", new, "workshops", "restore", copy / store.FILE_NAME, "--yes").exit_code == 0
    assert titles(Facilitator(open_host(new), facilitator.key)) == list("01234")


def test_a_restore_sets_a_damaged_database_aside(host, facilitator, baraza, tmp_path_factory):
    host.store.back_up(good := (folder := tmp_path_factory.mktemp("bad")) / "good.sqlite")
    (folder / store.FILE_NAME).write_bytes(damaged := good.read_bytes()[:20000])
    assert baraza("--data-dir", folder, "workshops", "restore", good, "--yes").exit_code == 0
    assert Facilitator(open_host(folder), facilitator.key).view().workshop == facilitator.view().workshop
    assert [path.read_bytes() for path in folder.glob("damaged-*.sqlite")] == [damaged]


def test_a_room_with_two_rivers_of_a_thousand_lakes_imports_again(facilitator):
    river = random_riverscape(1, 1000)
    for effort in (0.5, 0.6):
        facilitator.set_model("lakes", river, lakes.Scenario(effort_today=effort))
    assert read_workshop(Source("workshop.json", facilitator.export().encode())) == facilitator.view().workshop


def test_a_rooms_revisions_share_what_did_not_change_and_let_go_of_what_did(host):
    facilitator = led_room(host, "loops", "try")
    fill(facilitator, 2)
    before = facilitator.view().workshop
    facilitator.hide(2)
    after = facilitator.view().workshop
    assert after.proposal(1) is before.proposal(1)
    assert after.edition(1) is before.edition(1)
    assert after.proposal(2).hidden
    assert not before.proposal(2).hidden
    replaced = weakref.ref(before.proposal(2))
    del before
    gc.collect()
    assert replaced() is None


def test_an_agreement_that_was_not_seen_is_not_replaced(facilitator):
    facilitator.record_agreement("We fish less.", seen="")
    with pytest.raises(NotAllowedError, match="Another device"):
        facilitator.record_agreement("", seen="")
    assert facilitator.view().workshop.about.agreements[0].text == "We fish less."


def test_a_version_2_database_opens_whole(tmp_path):
    shutil.copy(FIXTURES / "v2/places.sqlite", tmp_path / store.FILE_NAME)
    owner = Owner(host := open_host(tmp_path), "sample-owner")
    assert owner.export(owner.places()[0].number) == PlaceFile.from_json((FIXTURES / "v2/place.json").read_bytes())
    assert Facilitator(host, "sample-key").view().workshop == Workshop.from_json(
        (FIXTURES / "v1/workshop.json").read_bytes()
    )


@pytest.fixture
def version_1(tmp_path):
    shutil.copy(FIXTURES / "v1/workshops.sqlite", tmp_path / store.FILE_NAME)
    return tmp_path


def test_a_version_1_database_opens_whole_also_through_a_migration(version_1, monkeypatch):
    monkeypatch.setattr(store, "MIGRATIONS", (*store.MIGRATIONS, ("ALTER TABLE drafts ADD COLUMN later TEXT",)))
    seat = Facilitator(open_host(version_1), "sample-key")
    assert seat.view().workshop == Workshop.from_json((FIXTURES / "v1/workshop.json").read_bytes())
    assert seat.draft("gear").title == "Not sent yet"
    assert Owner(seat.host, "new").create(PlaceFile(name="Ours")) == 1
    monkeypatch.undo()
    with pytest.raises(LimitError, match="from a newer Baraza"):
        open_host(version_1)
