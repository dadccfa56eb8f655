import json
import random

import pytest

from baraza.engine import lakes
from baraza.engine.errors import InputError, LimitError
from baraza.engine.files import Source
from baraza.workshop import places
from baraza.workshop.guards import NotAllowedError
from baraza.workshop.place_file import Desk, PlaceFile, read_place
from baraza.workshop.places import ChangedElsewhereError, Owner
from support.models import FIXTURES, random_riverscape
from support.workshops import open_host

SAMPLE = FIXTURES / "v2/place.json"


def parts(effort=0.5, model=None, **notes):
    return {"model": (model or lakes.jurua()).to_json(), "scenario": lakes.Scenario(effort=effort).to_json(), **notes}


@pytest.fixture
def owner(host):
    return Owner(host, "mine")


@pytest.fixture
def place(owner):
    return owner.create(PlaceFile(name="Ours", desks=[Desk(tool="lakes", parts=parts())]))


def test_saves_and_undos_in_any_order_act_as_a_stack(owner, place):
    chance, stack = random.Random(1), [parts()]
    for _ in range(150):
        if len(stack) > 1 and chance.random() < 0.4:
            owner.undo(place, "lakes", owner.head(place, "lakes"))
            stack.pop()
        else:
            stack.append(parts(chance.random(), counts=str(chance.randrange(3))))
            owner.save(place, "lakes", stack[-1], owner.head(place, "lakes"), durable=False)
        assert owner.latest(place, "lakes").parts == stack[-1]


def test_a_step_that_was_not_seen_is_neither_overwritten_nor_undone(owner, place):
    seen = owner.head(place, "lakes")
    owner.save(place, "lakes", parts(0.1), seen)
    for act in (lambda: owner.save(place, "lakes", parts(0.2), seen), lambda: owner.undo(place, "lakes", seen)):
        with pytest.raises(ChangedElsewhereError):
            act()
    assert owner.latest(place, "lakes").parts == parts(0.1)


def test_another_browser_can_do_nothing_until_it_has_the_private_link(host, owner, place):
    other, step = Owner(host, "theirs"), owner.head(place, "lakes")
    calls = {"open": (), "rename": ("x",), "delete": (), "export": (), "link_key": (), "head": ("lakes",)}
    calls |= {"latest": ("lakes",), "save": ("lakes", parts(), step), "undo": ("lakes", step)}
    assert {name for name in vars(Owner) if not name.startswith("_")} == {*calls, "places", "create", "follow"}
    for name, arguments in calls.items():
        with pytest.raises(NotAllowedError):
            getattr(other, name)(place, *arguments)
    with pytest.raises(NotAllowedError):
        other.follow("guess")
    assert other.places() == [] and other.follow(key := owner.link_key(place)) == place
    assert other.export(place) == owner.export(place)
    host.store.forget()
    assert key.encode() not in host.store.path.read_bytes()
    owner.delete(place)
    assert other.places() == [] and b"Mandioca" not in host.store.path.read_bytes()


def test_the_password_and_the_size_limit_cover_places(tmp_path, monkeypatch):
    owner = Owner(open_host(tmp_path, password="sesame"), "mine")
    with pytest.raises(NotAllowedError):
        owner.create(PlaceFile(name="Ours"))
    place = owner.create(PlaceFile(name="Ours"), password="sesame")
    monkeypatch.setattr(places, "LARGEST_PLACE", 3 * len(json.dumps(parts())))
    for k in range(9):  # older steps give way
        owner.save(place, "lakes", last := parts(model=lakes.jurua().replace(name=str(k))), owner.head(place, "lakes"))
    with pytest.raises(LimitError, match="too large for a place"):
        owner.save(place, "lakes", parts(counts="x" * places.LARGEST_PLACE), owner.head(place, "lakes"))
    assert owner.latest(place, "lakes").parts == last


def test_the_largest_river_is_exported_and_imported(owner):
    content = PlaceFile(name="Large", desks=[Desk(tool="lakes", parts=parts(model=random_riverscape(1, 1000)))])
    assert read_place(Source("place.json", owner.export(owner.create(content)).to_json().encode())) == content


def test_the_sample_of_version_1_opens_whole(owner):
    sample = read_place(Source("place.json", SAMPLE.read_bytes()))
    assert json.loads(owner.export(owner.create(sample)).to_json()) == json.loads(SAMPLE.read_bytes())
    assert {desk.tool: sorted(desk.parts.keys() - {"model", "scenario"}) for desk in sample.desks} == {
        "gear": ["history", "interviews", "limits", "table-web-gears"],
        "lakes": ["counts", "goal"],
        "loops": ["kept"],
    }


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "newer Baraza"),
        ({"format": "baraza-workshop"}, "not a place"),
        ({"desks": [{"tool": "lakes", "parts": {}}]}, "Baraza"),
        ({"desks": [{"tool": "lakes", "parts": {"model": "{}", "scenario": "{}"}}]}, "is missing"),
    ],
)
def test_a_file_that_is_no_place_is_refused_with_the_cause(change, cause):
    with pytest.raises((InputError, LimitError), match=cause):
        read_place(Source("place.json", json.dumps(json.loads(SAMPLE.read_bytes()) | change).encode()))
