"""A file replaces only what it holds, and each change is listed."""

from pathlib import Path

import pytest

from baraza.engine import gear, lakes
from baraza.engine.changes import Change, Changes
from baraza.engine.files import Source
from baraza.engine.gear import updating as gear_updating
from baraza.engine.gear.examples import landing
from baraza.engine.gear.foodweb.interviews import Recollection
from baraza.engine.lakes import updating
from baraza.engine.lakes.editing import with_table
from baraza.engine.lakes.renaming import Renaming
from support.nine_lakes import FOLDER, NOT_LAKES, nine_lakes

FIXTURES = Path(__file__).parents[1] / "fixtures"
KML = FOLDER / "Waypoints_12-AGO-26.kml"


def lake_file(file):
    return lakes.read_riverscape(Source("lakes.csv", file.encode()) if isinstance(file, str) else file, needs=())


def test_a_map_leaves_the_lakes_all_that_it_does_not_hold():
    assert updating.with_lake_file(nine_lakes(), lake_file(KML)).lakes[:9] == nine_lakes().lakes


def test_a_map_lists_the_lakes_that_it_adds():
    changes = updating.changes(nine_lakes(), updating.with_lake_file(nine_lakes(), lake_file(KML)))
    assert (changes.added, changes.removed, changes.values) == (list(NOT_LAKES), [], [])


def test_a_lake_that_was_renamed_is_known_by_its_position():
    renamed = Renaming({"Lago Preto": "Poço Fundo"}).riverscape(nine_lakes())
    assert updating.with_lake_file(renamed, lake_file(KML)).names == (*renamed.names, *NOT_LAKES)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("lake,area\nPreto,40\nLago do Boto,\n", [Change("Lago Preto", "area_ha", None, 40)]),
        ("lake,guarded\nLago Preto,\nLago do Boto,yes\n", [Change("Lago Preto", "protected", True, False)]),
        ("lake,class\nLago Preto,open\nLago do Boto,\n", [Change("Lago Preto", "protected", True, False)]),
    ],
)
def test_a_table_changes_only_its_own_cells(text, expected):
    changes = updating.changes(nine_lakes(), updating.with_lake_file(nine_lakes(), lake_file(text)))
    assert (changes.values, changes.removed, changes.notes) == (expected, [], [])


def test_the_lakes_that_a_file_lacks_are_removed_only_on_request():
    found = lake_file("lake,area\nPreto,40\n")
    assert updating.with_lake_file(nine_lakes(), found, keep_others=False).names == ("Lago Preto",)


def test_measured_distances_outlast_a_map():
    measured = with_table(nine_lakes(), 3 * nine_lakes().distances)
    assert (updating.with_lake_file(measured, lake_file(KML)).distances[:9, :9] == measured.distances).all()


def test_a_table_with_two_spellings_of_a_name_says_so():
    source = Source("lakes.csv", "lake,area\nSão João,4\nSao Joao,5\n".encode())
    lakes.read_riverscape(source, needs=())
    assert "look like one name" in str(next(iter(source.account.assumed)))


def catch_file(text):
    return gear.from_catch(Source("catches.csv", text.encode()))


def test_a_years_catch_changes_only_its_own_rows_and_keeps_their_prices():
    before = landing().replace(logbook=None)
    after = gear_updating.with_catch_file(before, catch_file("gear,stock,tonnes\nbasket trap,RABBITFISH,7\n"))
    was = next(each for each in before.gears if each.name == "Basket trap").landings["Rabbitfish"]
    changes = gear_updating.changes(before, after)
    assert (changes.values, changes.added, changes.removed) == (
        [("Basket trap / Rabbitfish", "tonnes", was, 7)],
        [],
        [],
    )


def test_a_gear_that_is_removed_is_listed_once():
    before = catch_file("gear,stock,tonnes\nNet,Tafi,7\nTrap,Tafi,2\n")
    after = gear_updating.with_catch_file(before, catch_file("gear,stock,tonnes\nNet,Tafi,7\n"), keep_others=False)
    assert gear_updating.changes(before, after) == Changes(removed=["Trap"])


def test_a_logbooks_sample_does_not_stay_beside_a_years_catch():
    before = landing().replace(gears=[each.replace(fishers=None) for each in landing().gears])
    assert gear_updating.with_catch_file(before, catch_file("gear,stock,tonnes\nSpear,Octopus,7\n")).gear_names == (
        "Spear",
    )


def test_a_food_web_that_is_opened_again_keeps_what_people_added():
    found = gear.read_food_web(FIXTURES / "creek.eiixml")
    own = found.replace(
        gears=[each.replace(fishers=40, trips=900, fixed_cost=70, receives=False) for each in found.gears],
        groups=[each.replace(label=f"Our {each.name}", category="fish") for each in found.groups],
    )
    own = gear.with_data_set(own, gear.read_time_series(own, FIXTURES / "creek-series.csv"))
    assert gear_updating.with_model_file(own, found) == own


def test_a_food_web_lists_the_figure_that_it_replaces():
    found = gear.read_food_web(FIXTURES / "creek.eiixml")
    first, *others = found.groups
    own = found.replace(groups=[first.replace(pb=9.0), *others])
    changes = gear_updating.changes(own, gear_updating.with_model_file(own, found))
    assert changes.values == [Change(first.name, "pb", 9.0, first.pb)]


def test_another_fishery_is_no_edition_of_this_one():
    assert not gear_updating.is_edition_of(gear.chwaka(), gear.read_food_web(FIXTURES / "creek.eiixml"))


def test_more_interviews_join_the_earlier_ones():
    first, second = (Recollection(fisher=name, species="Tafi", past_catch=9) for name in ("F1", "F2"))
    again = second.replace(past_catch=4)
    merged = gear_updating.with_interview_file(gear.Interviews(answers=[first, second]), [again], [])
    assert merged.answers == (first, again)
