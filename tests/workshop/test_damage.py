"""A row that cannot be read is named and set aside, and everything else goes on."""

import random
import resource
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from baraza.engine import lakes
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.guards import hashed
from baraza.workshop.host import read_workshop
from baraza.workshop.participant import Draft
from baraza.workshop.room import Room
from baraza.workshop.showing.damage import damage_lines
from baraza.workshop.showing.notifications import Lookout
from baraza.workshop.showing.report import report_html
from baraza.workshop.showing.sheets import report_sheets
from baraza.workshop.store import StorageError, Store
from support.workshops import GEAR, LAKES, join, open_host, open_room

HARMS = {
    "cut short": "substr({0}, 1, 40)",
    "emptied": "''",
    "not text": "CAST(x'ff00fe' AS TEXT)",
    "another kind of JSON": "'[1]'",
}
ROWS = [("proposals", 1), ("people", 1), ("polls", 1), ("editions", LAKES), ("editions", GEAR), ("about", 0)]


def run_sql(host, statement, *values):
    """From outside, as a failing disk would."""
    with closing(sqlite3.connect(host.store.path, isolation_level=None)) as database:
        return database.execute(statement, values).fetchall()


def harm(host, kind, number, change=HARMS["cut short"]):
    if kind == "about":
        run_sql(host, f"UPDATE rooms SET about = {change.format('about')} WHERE id = 1")
    else:
        where = "room = 1 AND kind = ? AND number = ?"
        run_sql(host, f"UPDATE records SET body = {change.format('body')} WHERE {where}", kind, number)
    run_sql(host, "UPDATE rooms SET revision = revision + 1")


def stored_bodies(host):
    tables = (("body", "records"), ("about", "rooms"), ("body", "drafts"), ("body", "set_aside"))
    return {
        body for column, table in tables for (body,) in run_sql(host, f"SELECT CAST({column} AS BLOB) FROM {table}")
    }


@pytest.fixture
def people(facilitator):
    """Two people, each with a proposal, who have both voted for the second."""
    both = [join(facilitator, "Asha"), join(facilitator, "Rui")]
    both[0].propose(LAKES, lakes.Scenario(effort=0.3), "Fish less")
    both[1].propose(LAKES, lakes.Scenario(effort=0.2), "Fish far less")
    poll = facilitator.open_vote()
    for person in both:
        person.vote(poll, 2)
    facilitator.close_vote()
    return both


@pytest.mark.parametrize("change", HARMS.values(), ids=HARMS)
@pytest.mark.parametrize("row", ROWS, ids=str)
def test_a_damaged_row_is_named_and_no_other(host, people, row, change):
    harm(host, *row, change)
    assert people[0].view().workshop.damaged == (row,)


@pytest.mark.parametrize("row", ROWS, ids=str)
def test_the_report_is_made_and_names_the_damage(host, facilitator, people, row):
    harm(host, *row)
    workshop = facilitator.view().workshop
    [line] = damage_lines(workshop)
    assert line.replace("'", "&#39;") in report_html(workshop)
    assert line in report_sheets(workshop)["notes"].iloc[:, 0].tolist()


@pytest.mark.parametrize("row", ROWS, ids=str)
def test_a_damaged_room_is_exported_and_still_names_its_damage_elsewhere(host, facilitator, people, row, tmp_path):
    harm(host, *row)
    elsewhere = open_host(tmp_path / "elsewhere")
    again = Facilitator(elsewhere, elsewhere.open(read_workshop(Source("w.json", facilitator.export().encode()))))
    assert again.view().workshop.damaged == (row,)


@pytest.mark.parametrize("row", ROWS, ids=str)
def test_the_meeting_goes_on_and_the_damaged_row_is_kept(host, facilitator, people, row):
    sound = stored_bodies(host)
    harm(host, *row)
    [damaged] = stored_bodies(host) - sound
    facilitator.set_door(True)
    facilitator.set_model("lakes", lakes.jurua(), lakes.Scenario())
    people[0].say_mine("lakes", "Preto")
    number = people[0].propose(4, lakes.Scenario(effort=0.1), "Hardly fish")
    facilitator.vote_again(after=1)
    people[0].vote(facilitator.open_vote(), number)
    facilitator.close_vote()
    workshop = facilitator.view().workshop
    assert (workshop.polls[-1].number, workshop.polls[-1].overall) == (2, (0, 1))
    assert workshop.damaged == (row,)
    assert damaged in stored_bodies(host)


@pytest.mark.parametrize("row", [row for row in ROWS if row[0] != "polls"], ids=str)
def test_a_counted_vote_keeps_its_counts(host, facilitator, people, row):
    harm(host, *row)
    assert facilitator.view().workshop.polls[0].overall == (0, 0, 2)


@pytest.mark.parametrize(
    "change",
    [
        "json_set({0}, '$.scenario_json', '[')",
        "json_set({0}, '$.person', 77)",
        "json_set({0}, '$.edition', 9)",
        "json_set({0}, '$.number', 2)",
    ],
)
def test_a_proposal_that_parses_but_makes_no_sense_is_left_out(host, facilitator, people, change):
    harm(host, "proposals", 1, change)
    assert [each.title for each in facilitator.view().workshop.proposals if not each.hidden] == ["Fish far less"]


def test_a_missing_row_does_not_shift_the_numbers_of_the_others(host, facilitator, people):
    run_sql(host, "DELETE FROM records WHERE kind = 'proposals' AND number = 1")
    facilitator.set_door(True)
    assert facilitator.view().workshop.proposal(2).title == "Fish far less"


def test_a_row_that_is_mended_comes_back(host, facilitator, people):
    before = facilitator.view().workshop
    harm(host, "proposals", 1, "'x' || {0}")
    assert facilitator.view().workshop != before
    harm(host, "proposals", 1, "substr({0}, 2)")
    assert facilitator.view().workshop == before


def test_a_damaged_proposal_cannot_be_shown(host, facilitator, people):
    harm(host, "proposals", 1)
    with pytest.raises(InputError, match="This proposal is damaged"):
        facilitator.hide(1, False)


def test_the_example_that_stands_in_for_a_model_says_so(host, facilitator, people):
    harm(host, "editions", LAKES, "json_set({0}, '$.model_json', '[')")
    assert "say nothing about your place" in report_html(facilitator.view().workshop)


def test_nothing_can_be_proposed_on_a_damaged_model(host, people):
    harm(host, "editions", LAKES)
    with pytest.raises(InputError, match="The room's model cannot be read"):
        people[0].propose(LAKES, lakes.Scenario(effort=0.1), "Hardly fish")


def test_the_ballots_of_a_damaged_vote_do_not_count_in_the_next(host, facilitator):
    asha, rui = join(facilitator, "Asha"), join(facilitator, "Rui")
    asha.propose(LAKES, lakes.Scenario(effort=0.3), "Fish less")
    asha.vote(facilitator.open_vote(), 1)
    harm(host, "polls", 1)
    rui.vote(facilitator.open_vote(), 0)
    facilitator.close_vote()
    assert [poll.overall for poll in facilitator.view().workshop.polls] == [(1, 0)]


def test_a_damaged_draft_is_set_aside_and_the_person_starts_afresh(host, facilitator):
    asha = join(facilitator, "Asha")
    draft = Draft(tool="lakes", edition=LAKES, scenario_json="{}", title="Mine")
    asha.save_draft(draft)
    run_sql(host, "UPDATE drafts SET body = substr(body, 1, 20)")
    assert asha.draft("lakes") is None
    asha.save_draft(draft)
    assert facilitator.view().workshop.damaged == (("drafts", 1),)
    assert draft.to_json()[:20].encode() in stored_bodies(host)


def test_a_room_that_cannot_be_read_at_all_does_not_stop_the_cues_of_another(host, facilitator, monkeypatch):
    other = open_room(host)
    read = Room.read

    def fail_in_the_first(room):
        if room.number == 1:
            raise sqlite3.DatabaseError("database disk image is malformed")
        return read(room)

    monkeypatch.setattr(Room, "read", fail_in_the_first)
    lookout = Lookout(lambda: host)
    watchers = [(hashed(each.key), "room") for each in (facilitator, other)]
    before = lookout.cues(watchers)
    other.set_stage("today")
    assert [old == new for old, new in zip(before, lookout.cues(watchers), strict=True)] == [True, False]


def test_a_room_with_a_damaged_proposal_still_gets_its_cues(host, facilitator, people):
    harm(host, "proposals", 1)
    lookout = Lookout(lambda: host)
    watchers = [(hashed(people[0].key), "room")]
    before = lookout.cues(watchers)
    facilitator.set_stage("today")
    assert lookout.cues(watchers) != before


@pytest.mark.parametrize("change", [HARMS["cut short"], HARMS["not text"]])
def test_the_list_of_workshops_names_a_damaged_description(host, facilitator, printed, change):
    open_room(host)
    harm(host, "about", 0, change)
    assert sorted(printed("workshops", "list")[0]["question"]) == ["(damaged)", "What now?"]


def test_a_command_lists_the_damaged_rows(host, facilitator, people, printed):
    open_room(host)
    harm(host, "proposals", 2)
    assert printed("workshops", "damaged")[0].to_numpy().tolist() == [[facilitator.view().code, "proposals", 2]]


def test_a_backup_that_runs_out_of_space_leaves_no_file(host, facilitator, tmp_path_factory):
    folder = tmp_path_factory.mktemp("backups")
    code = "import sys, pathlib; from baraza.workshop.store import Store\n"
    code += "Store(pathlib.Path(sys.argv[1])).back_up(pathlib.Path(sys.argv[2]))"
    failed = subprocess.run(
        [sys.executable, "-B", "-c", code, host.store.path.parent, folder / "saved.sqlite"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000)),
        capture_output=True,
        text=True,
    )
    assert "saved.sqlite: The backup failed" in failed.stderr
    assert list(folder.iterdir()) == []
    host.store.back_up(folder / "saved.sqlite")
    assert [path.name for path in folder.iterdir()] == ["saved.sqlite"]


def test_a_backup_into_a_missing_folder_names_the_file(host, tmp_path):
    with pytest.raises(StorageError, match=r"saved\.sqlite: The backup failed"):
        host.store.back_up(tmp_path / "missing" / "saved.sqlite")


def test_no_ballot_of_a_closed_vote_stays_in_the_files_while_other_rooms_vote(tmp_path):
    """Each ballot holds a mark of its room, which is looked for once that room's ballots are deleted."""
    rooms = range(1, 6)
    ballots = [(room, person, 0x5A5A000000 + (room << 16) + person) for room in rooms for person in range(300)]
    random.Random(1).shuffle(ballots)
    with closing(Store(tmp_path)) as store:
        with store.transaction(write=True) as database:
            database.executemany("INSERT INTO rooms VALUES (?1, ?1, '', 0, 0)", [(room,) for room in rooms])
            database.executemany("REPLACE INTO ballots VALUES (?, ?, ?)", ballots)
        for room in rooms:
            with store.transaction(write=True) as database:
                database.execute("DELETE FROM ballots WHERE room = ?", [room])
            store.forget()
            files = b"".join(path.read_bytes() for path in (store.path, tmp_path / f"{store.path.name}-wal"))
            assert files.count(bytes([0x5A, 0x5A, room])) == 0
            with store.transaction() as database:
                kept = database.execute("SELECT * FROM ballots").fetchall()
            assert sorted(kept) == sorted(ballot for ballot in ballots if ballot[0] > room)
