import time

import pytest

from baraza.engine import gear, lakes
from baraza.engine.errors import BarazaError, InputError, LimitError
from baraza.workshop import invitation
from baraza.workshop.guards import NotAllowedError
from baraza.workshop.host import DAY, Host
from baraza.workshop.records import Poll
from baraza.workshop.seat import Draft, Seat
from baraza.workshop.voting import counted
from support.workshops import GEAR, LAKES, blank_workshop, join, open_room

PLAN = lakes.Scenario(effort=0.3)
FACILITATOR_ONLY = {
    "set_door": [False],
    "record_agreement": ["Mine"],
    "set_model": ["lakes", lakes.jurua(), PLAN],
    "enter_person": ["Ghost", "Agency"],
    "remove_person": [1],
    "hide": [1],
    "take_as": ["A", "B"],
    "forget_names": [],
    "open_vote": ["lakes"],
    "close_vote": [],
    "export": [],
    "delete": [],
}


def test_a_participant_cannot_act_as_facilitator(facilitator):
    assert {name for name in vars(Seat) if name[0] != "_"} - {
        "view",
        "draft",
        "save_draft",
        "propose",
        "vote",
    } == FACILITATOR_ONLY.keys()
    asha, elder = join(facilitator, "Asha"), facilitator.enter_person("Elder", "Agency")
    asha.propose(LAKES, PLAN, "Less")
    poll, before = facilitator.open_vote("lakes"), facilitator.view()
    for name, arguments in (
        FACILITATOR_ONLY | {"vote": [poll, 1, elder], "propose": [LAKES, PLAN, "x", "", elder]}
    ).items():
        with pytest.raises(NotAllowedError, match="Only the facilitator"):
            getattr(asha, name)(*arguments)
    assert facilitator.view() == before


def test_each_has_one_changeable_vote_and_no_count_shows_before_the_close(facilitator):
    asha, elder = join(facilitator, "Asha"), facilitator.enter_person("Elder", "Agency")
    asha.propose(LAKES, PLAN, "Less")
    poll = facilitator.open_vote("lakes")
    for choice in (0, 1, 1):
        asha.vote(poll, choice)
    facilitator.vote(poll, 1, elder)
    for refused in ([poll, 0], [poll, 0, 1], [poll, 9, elder]):
        with pytest.raises(BarazaError):
            facilitator.vote(*refused)
    running = facilitator.view().workshop.open_poll
    assert (running.voters, running.overall, asha.view().my_choice, facilitator.view().my_choice) == (2, (), 1, None)
    facilitator.close_vote()
    assert (asha.view().workshop.polls[0].overall, asha.view().my_choice) == ((0, 2), None)
    with pytest.raises(NotAllowedError, match="closed"):
        asha.vote(poll, 0)


@pytest.mark.parametrize(("sizes", "shown"), [("5 5", "AB"), ("4", ""), ("9 6 1", "A"), ("9 1", ""), ("9 3 2", "A")])
def test_no_small_groups_votes_show_or_follow_by_subtraction(sizes, shown):
    ballots = [(group, k % 2) for group, size in zip("ABC", sizes.split(), strict=False) for k in range(int(size))]
    poll = counted(Poll(number=1, tool="gear", choices=[0, 1]), ballots)
    assert "".join(count.group for count in poll.by_group) == shown and sum(poll.overall) == len(ballots)


def test_a_room_never_sees_another(host, facilitator):
    asha, other = join(facilitator, "Asha"), open_room(host, "Other")
    asha.propose(LAKES, PLAN, "Our secret")
    asha.save_draft(Draft(tool="lakes", edition=LAKES, scenario_json="{}", title="Our secret"))
    juma, before = join(other, "Juma"), facilitator.view()
    assert "secret" not in juma.view().workshop.to_json() + other.export() and juma.draft("lakes") is None
    with pytest.raises(InputError):
        other.hide(1)
    other.remove_person(1)
    other.delete()
    assert facilitator.view() == before and asha.draft("lakes").title == "Our secret"
    for key in ("", juma.key, other.key, before.code):
        with pytest.raises(NotAllowedError):
            Seat(host, key).view()


def test_hidden_proposals_and_removed_people_are_gone_for_participants(facilitator):
    asha, juma = join(facilitator, "Asha"), join(facilitator, "Juma")
    asha.propose(LAKES, PLAN, "Rude", "Ruder")
    asha.vote(facilitator.open_vote("lakes"), 1)
    facilitator.remove_person(1)
    assert "Rude" not in juma.view().workshop.to_json() and juma.view().workshop.open_poll.voters == 0
    with pytest.raises(NotAllowedError):
        asha.view()
    facilitator.set_door(False)
    with pytest.raises(NotAllowedError, match="door is closed"):
        join(facilitator, "Asha")


def test_a_proposal_keeps_its_model_and_takes_the_rooms_assumptions(facilitator):
    asha = join(facilitator, "Asha")
    asha.propose(LAKES, PLAN.replace(constants=lakes.Constants(seed=9, growth_rate=3)), "Lucky")
    facilitator.set_model("lakes", lakes.jurua().replace(name="Newer"), lakes.Scenario())
    workshop = asha.view().workshop
    assert workshop.scenario(workshop.proposal(1)) == PLAN
    assert (workshop.edition(workshop.proposal(1).edition).model, workshop.current("lakes").model.name) == (
        lakes.jurua(),
        "Newer",
    )
    for wrong in ([GEAR, gear.Scenario(banned=["Dynamite"])], [GEAR, PLAN], [99, PLAN]):
        with pytest.raises(InputError):
            asha.propose(*wrong, "Wrong")
    with pytest.raises(InputError, match="too long"):
        asha.propose(LAKES, PLAN, "Long", "x" * 2001)


def test_keys_are_stored_hashed_and_stay_out_of_shared_links(host, facilitator):
    asha = join(facilitator, "Asha")
    stored = b"".join(path.read_bytes() for path in host.store.path.parent.iterdir())
    shared = facilitator.export() + invitation.join_link("http://x", facilitator.view().code)
    assert b"Asha" in stored and not any(x.key.encode() in stored or x.key in shared for x in (asha, facilitator))


def test_wrong_codes_new_rooms_and_proposals_are_rate_limited(host, facilitator):
    strict = Host(host.store)
    asha = Seat(strict, join(facilitator, "Asha").key)

    def tries_until_limited(action):
        for count in range(100):
            try:
                action(count)
            except LimitError:
                return count
            except NotAllowedError:
                continue
        return None

    assert tries_until_limited(lambda count: strict.knock("AAAAAA", "10.0.0.7")) == 20
    assert strict.knock(facilitator.view().code.lower(), "10.0.0.8")[0] == "What now?"
    assert tries_until_limited(lambda count: strict.open(blank_workshop(), "10.0.0.7")) == 20
    assert tries_until_limited(lambda count: asha.propose(LAKES, PLAN, f"Plan {count}")) == 10


def test_a_password_guards_opening(host):
    guarded = Host(host.store, "sesame")
    with pytest.raises(NotAllowedError, match="not the password"):
        guarded.open(blank_workshop())
    assert Seat(guarded, guarded.open(blank_workshop(), password="sesame")).view().facilitates


def test_old_workshops_expire_and_leave_nothing_behind(host, facilitator, monkeypatch):
    join(facilitator, "Mwanaisha")
    later = time.time() + 31 * DAY
    monkeypatch.setattr(time, "time", lambda: later)
    fresh = open_room(host)
    assert host.expire(30) == 1 and fresh.view()
    assert not any(b"Mwanaisha" in path.read_bytes() for path in host.store.path.parent.iterdir())


def test_phones_get_the_networks_address_only_if_the_server_listens_there(monkeypatch):
    monkeypatch.setattr(invitation, "network_addresses", lambda: ["192.168.4.1"])
    assert invitation.reachable("http://localhost:8501/b", "0.0.0.0") == ["http://192.168.4.1:8501/b"]
    assert invitation.reachable("http://localhost:8501", "127.0.0.1") == ["http://localhost:8501"]
    assert invitation.reachable("https://example.org", "0.0.0.0") == ["https://example.org"]
