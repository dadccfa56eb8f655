import pytest

from baraza.engine import gear
from baraza.engine.errors import InputError
from baraza.engine.gear.editing import added, renamed
from support.models import creek, small_web

RUN = gear.Scenario(settings=["Wet years"], series="Surveys", years=3)


@pytest.mark.parametrize("name", [*creek().group_names, *creek().gear_names])
def test_a_new_name_changes_no_figure(name):
    web = renamed(creek(), name, "=New <b>", name in creek().gear_names)
    assert "=New <b>" in (*web.group_names, *web.gear_names)
    assert gear.simulate(web, RUN).series["biomass"].tolist() == pytest.approx(
        gear.simulate(creek(), RUN).series["biomass"].tolist()
    )


def test_a_removed_prey_leaves_the_diets_their_sums_and_takes_its_catches_along():
    web = renamed(small_web(), "Crab", None)
    assert web.diet_totals["Snapper"] == pytest.approx(1) and web.groups[0].diet["Sardine"] == pytest.approx(0.5 / 0.7)
    assert dict(web.gears[2].landings) == {"Snapper": 0.05}


def test_a_removed_part_takes_its_series_and_links_along():
    assert [x.target for x in renamed(creek(), "Line", None, True).data_sets[0].series] == [
        "Snapper",
        "Sardine",
        "Sardine",
    ]
    web = renamed(creek(), "Sardine", None)
    assert not web.scenario_named["Wet years"].links and web.groups[1].imported_diet == 1
    with pytest.raises(InputError, match="life stage"):
        renamed(creek(), "Snapper", None)


@pytest.mark.parametrize("name", [" ", "Import", "crab"])
def test_a_new_part_needs_a_name_of_its_own(name):
    with pytest.raises(InputError, match="own"):
        added(small_web(), "animal", name)
