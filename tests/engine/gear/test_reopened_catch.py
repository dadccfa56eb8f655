"""A year's catch that is opened again after a gear or a stock was renamed."""

import pytest

from baraza.engine.files import Source
from baraza.engine.gear import from_catch
from baraza.engine.gear.renaming import Renaming
from baraza.engine.gear.updating import catch_file_notes, with_catch_file
from baraza.language import worded

ROWS = "Red,Tafi,40\nRed,Pweza,25\nTrap,Tafi,12\n"


def catch_file(rows):
    return from_catch(Source("catch.csv", f"gear,stock,tonnes\n{rows}".encode()))


def notes(web, rows, keep_others=True):
    return [worded(note) for note in catch_file_notes(web, catch_file(rows), keep_others)]


@pytest.mark.parametrize(
    "renaming",
    [
        Renaming(gears={"Red": "Malla"}),
        Renaming(groups={"Tafi": "Rabbitfish"}),
        Renaming(gears={"Red": "Malla"}, groups={"Pweza": "Octopus"}),
    ],
)
def test_the_same_file_changes_nothing_after_a_rename(renaming):
    web = renaming.web(catch_file(ROWS))
    web = web.replace(gears=[gear.replace(fishers=30) for gear in web.gears])
    assert with_catch_file(web, catch_file(ROWS)) == web


def test_the_preview_says_which_name_was_taken_as_which():
    web = Renaming(gears={"Red": "Malla"}).web(catch_file(ROWS))
    assert notes(web, ROWS) == ["“Red” was taken as “Malla”."]


def test_a_new_gear_with_the_same_tonnes_of_another_stock_is_new():
    after = with_catch_file(catch_file(ROWS), catch_file("Spear,Lobster,12\n"))
    assert after.gear_names == ("Red", "Trap", "Spear")


def test_a_catch_that_fits_two_gears_is_taken_as_neither():
    after = with_catch_file(catch_file("Net,Tafi,5\nTrap,Tafi,5\n"), catch_file("Line,Tafi,5\n"))
    assert after.gear_names == ("Net", "Trap", "Line")


def test_a_former_name_with_other_catches_gets_a_warning():
    web = Renaming(gears={"Red": "Malla"}).web(catch_file(ROWS))
    (note,) = notes(web, "Red,Tafi,44\nTrap,Tafi,12\n")
    assert note.startswith("These are new, and add to the total catch: Red.")


def test_nothing_can_count_twice_if_the_file_replaces_all_rows():
    web = Renaming(gears={"Red": "Malla"}).web(catch_file(ROWS))
    assert notes(web, "Red,Tafi,44\nTrap,Tafi,12\n", keep_others=False) == []
