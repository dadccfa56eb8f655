"""Each gear's trips by ground: from stones, and from a logbook by name and by position."""

import pandas as pd
import pytest

from baraza.engine import limits
from baraza.engine.errors import InputError, LimitError
from baraza.engine.files import Source
from baraza.engine.gear.grounds import editing, trips
from baraza.engine.gear.stocks.formats.logbook.reading import read_rows
from baraza.engine.gear.stocks.history.summing import history_of
from baraza.engine.gear.stocks.lengths.inputs import Ground
from baraza.engine.geo.outlines import rings_of
from support.grounds import fishery, square


def with_logbook(web, **columns):
    """Each row is one trip with a trap."""
    rows = pd.DataFrame(columns).assign(date="2024-03-05", gear="Trap", species="Emperor", kg=2.0)
    text = rows.rename_axis("trip").to_csv()
    return web.replace(history=history_of(*read_rows(Source("logbook.csv", text.encode())).records()))


def test_an_eleventh_stone_is_refused():
    web = trips.with_stones(editing.added(fishery(), ["A", "B"]), "Trap", "A", 7)
    with pytest.raises(InputError, match="11 stones for “Trap”, and there are only ten"):
        trips.with_stones(web, "Trap", "B", 4)


def test_stones_that_are_not_placed_go_elsewhere():
    web = trips.with_stones(editing.added(fishery(), ["A", "B"]), "Trap", "A", 7)
    assert trips.share_elsewhere(web, "Trap") == pytest.approx(0.3)


def test_shares_round_to_exactly_ten_stones():
    web = fishery(
        [Ground(name=name, shares={"Trap": share}) for name, share in zip("ABC", (0.36, 0.37, 0.27), strict=True)]
    )
    assert trips.stones_of(web, "Trap") == {"A": 3, "B": 4, "C": 3}


def test_a_name_over_the_limit_is_refused():
    with pytest.raises(LimitError, match="41 grounds, and the limit is 40"):
        editing.added(fishery(), map(str, range(41)))


def test_a_logbook_gives_shares_of_the_trips_that_name_a_ground_whatever_their_capitals():
    web = with_logbook(fishery(), ground=["Mijira", "Mijira", "mijira", "Sii", ""])
    logged = trips.by_name(web)
    assert trips.shares_of(trips.from_logbook(web, logged), "Trap") == {"Mijira": 0.75, "Sii": 0.25}
    assert logged.unplaced == 1


def test_a_slip_is_offered_and_stays_joined():
    web = with_logbook(fishery(), ground=["Chifimboni", "Chifimboni", "Chifimbon", "Sii"])
    slips = trips.by_name(web).lookalikes()
    assert slips == {"Chifimbon": "Chifimboni"}
    assert trips.by_name(editing.respelled(web, slips)).trips["Trap"].to_dict() == {"Chifimboni": 3, "Sii": 1}


def test_a_renamed_ground_is_still_the_logbooks():
    web = with_logbook(fishery(), ground=["Sii", "sii", "Reef"])
    web = editing.renamed(trips.from_logbook(web, trips.by_name(web)), "Reef", "Mwamba")
    assert trips.new_names(web, trips.by_name(web)) == []


def test_the_next_logbook_still_finds_a_ground_that_was_respelled_joined_and_renamed():
    names = ["Chifimboni", "Chifimboni", "Chifimbon", "Sii", "Reef"]
    web = with_logbook(fishery(), ground=names)
    slips = {"Chifimbon": "Chifimboni"}
    web = editing.with_spellings(trips.from_logbook(web, trips.by_name(web, slips)), slips)
    web = editing.renamed(editing.joined(web, "Chifimboni", "Sii"), "Sii", "North")
    assert trips.by_name(with_logbook(web, ground=names)).trips["Trap"].to_dict() == {"North": 4, "Reef": 1}


def test_joined_grounds_have_the_trips_of_both():
    web = fishery([Ground(name="A", shares={"Trap": 0.2}), Ground(name="B", shares={"Trap": 0.3, "Spear": 1})])
    (ground,) = editing.joined(web, "B", "A").grounds
    assert dict(ground.shares) == {"Trap": 0.5, "Spear": 1}


def test_beyond_the_limit_the_busiest_grounds_are_kept_and_the_other_trips_go_elsewhere():
    names = [f"Ground {number}" for number in range(50)]
    web = with_logbook(fishery(), ground=names + names[10:])
    web = trips.from_logbook(web, trips.room_for(web, trips.by_name(web)))
    assert set(web.ground_names) == set(names[-limits.GROUNDS :])
    assert trips.share_elsewhere(web, "Trap") == pytest.approx(10 / 90, abs=1e-4)


def test_positions_are_counted_by_how_much_of_their_cell_a_ground_covers():
    web = editing.outlined(fishery(), {"Whole": rings_of(square(0)), "Half": rings_of(square(1.5))})
    web = with_logbook(web, latitude=[-4.295] * 4, longitude=[39.603, 39.607, 39.612, 39.9])
    shares = trips.shares_of(trips.from_logbook(web, trips.by_position(web)), "Trap")
    assert shares == pytest.approx({"Whole": 2 / 4, "Half": 0.5 / 4}, abs=1e-5)


def test_positions_outside_every_outline_are_counted_as_elsewhere():
    web = editing.outlined(fishery(), {"Reef": rings_of(square(0))})
    web = with_logbook(web, latitude=[-4.295] * 3, longitude=[39.603, 39.8, 39.9])
    assert trips.by_position(web).elsewhere == pytest.approx(2)
