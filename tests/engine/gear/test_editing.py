import pytest

from baraza.engine.errors import InputError
from baraza.engine.gear.editing import added, removed
from support.models import creek, small_web


def test_a_removed_prey_leaves_the_diets_their_sums_and_takes_its_catches_along():
    web = removed(small_web(), "Crab")
    assert web.diet_totals["Snapper"] == pytest.approx(1)
    assert web.groups[0].diet["Sardine"] == pytest.approx(0.5 / 0.7)
    assert dict(web.gears[2].landings) == {"Snapper": 0.05}


def test_a_removed_part_takes_its_series_and_links_along():
    assert [x.target for x in removed(creek(), "Line", True).data_sets[0].series] == [
        "Snapper",
        "Sardine",
        "Sardine",
    ]
    web = removed(creek(), "Sardine")
    assert not web.scenario_named["Wet years"].links
    assert web.groups[1].imported_diet == 1
    with pytest.raises(InputError, match="life stage"):
        removed(creek(), "Snapper")


@pytest.mark.parametrize("name", [" ", "Import", "crab"])
def test_a_new_part_needs_a_name_of_its_own(name):
    with pytest.raises(InputError, match="own"):
        added(small_web(), "animal", name)
