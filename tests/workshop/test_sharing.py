"""What a place gives to others on purpose, and the workshops that it lists."""

import pytest

from baraza.engine import lakes
from baraza.engine.errors import InputError
from baraza.workshop import place_workshops, sharing
from baraza.workshop.guards import NotAllowedError
from baraza.workshop.participant import Participant
from baraza.workshop.place_file import Desk, PlaceFile
from baraza.workshop.places import Owner
from support.models import riverscape
from support.workshops import join, open_host, open_room

OURS = {"model": riverscape([10, 20], [[0, 5], [5, 0]]).to_json(), "scenario": lakes.Scenario().to_json()}
CHANGED = OURS | {"scenario": lakes.Scenario(effort=0.1).to_json()}


@pytest.fixture
def owner(host):
    return Owner(host, "mine")


@pytest.fixture
def place(owner):
    return owner.create(PlaceFile(name="Ours", desks=[Desk(tool="lakes", parts=OURS | {"interviews": "secret"})]))


@pytest.fixture
def token(owner, place):
    return sharing.share(owner, place, "lakes")


def change(owner, place):
    owner.save(place, "lakes", CHANGED, owner.head(place, "lakes"))


def test_a_link_gives_another_process_the_model_and_its_scenario_and_nothing_else(tmp_path, token):
    assert sharing.shared(open_host(tmp_path), token, "lakes").parts == OURS


def test_a_link_shows_later_changes_only_once_they_are_shared_too(host, owner, place, token):
    change(owner, place)
    assert sharing.shared(host, token, "lakes").parts == OURS
    sharing.share(owner, place, "lakes")
    assert sharing.shared(host, token, "lakes").parts == CHANGED


def test_the_owner_is_told_whether_a_link_shows_the_latest_work(owner, place, token):
    assert sharing.share_of(owner, place, "lakes") == sharing.Share(token, is_latest=True)
    change(owner, place)
    assert sharing.share_of(owner, place, "lakes") == sharing.Share(token, is_latest=False)


def test_a_withdrawn_link_stays_dead_when_the_model_is_shared_again(host, owner, place, token):
    sharing.withdraw(owner, place, "lakes")
    sharing.share(owner, place, "lakes")
    with pytest.raises(NotAllowedError, match="withdrawn"):
        sharing.shared(host, token, "lakes")


def test_a_link_dies_with_its_place(host, owner, place, token):
    owner.delete(place)
    with pytest.raises(NotAllowedError):
        sharing.shared(host, token, "lakes")


def test_a_link_is_no_way_into_the_place(host, token):
    with pytest.raises(NotAllowedError):
        Owner(host, "theirs").follow(token)


def test_a_tool_without_work_has_nothing_to_share(owner, place):
    with pytest.raises(InputError, match="nothing to share"):
        sharing.share(owner, place, "gear")


@pytest.mark.parametrize(
    "call", [sharing.share, sharing.share_of, sharing.withdraw, place_workshops.attach, place_workshops.lead]
)
def test_only_the_owner_acts_on_a_place(host, place, call):
    with pytest.raises(NotAllowedError, match="not yours"):
        call(Owner(host, "theirs"), place, "lakes")


@pytest.fixture
def code(owner, place, facilitator):
    place_workshops.attach(owner, place, facilitator.key)
    return facilitator.view().code


def test_a_place_lists_its_workshops_with_the_newest_first(host, owner, place, code):
    newer = open_room(host)
    open_room(host)  # somebody else's
    place_workshops.attach(owner, place, newer.key)
    listed = [(each.code, each.question) for each in place_workshops.listed(owner, place)]
    assert listed == [(newer.view().code, "What now?"), (code, "What now?")]


def test_a_second_device_of_the_place_leads_its_workshop(host, owner, place, code):
    device = Owner(host, "another device")
    device.follow(owner.link_key(place))
    view = Participant(host, place_workshops.lead(device, place, code)).view()
    assert (view.code, view.facilitates) == (code, True)


def test_leading_again_and_again_keeps_the_first_private_link_good(owner, place, code, facilitator):
    for _ in range(30):
        place_workshops.lead(owner, place, code)
    assert facilitator.view().facilitates


def test_a_participants_key_lists_nothing(owner, place, facilitator):
    place_workshops.attach(owner, place, join(facilitator, "Asha").key)
    assert place_workshops.listed(owner, place) == []


def test_the_code_on_the_wall_does_not_let_another_place_lead(owner, code):
    with pytest.raises(NotAllowedError):
        place_workshops.lead(owner, owner.create(PlaceFile(name="Other")), code)


def test_a_damaged_workshop_is_listed_by_its_code(host, owner, place, code):
    with host.store.transaction(write=True) as database:
        database.execute("UPDATE rooms SET about = substr(about, 1, 9)")
    assert place_workshops.listed(owner, place) == [place_workshops.ListedWorkshop(code, "", 0)]


def test_a_workshop_outlives_its_place(owner, place, code, facilitator):
    owner.delete(place)
    assert facilitator.view().code == code
