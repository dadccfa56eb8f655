"""Food webs whose groups go by number, and EwE's time series under the labels that people give their rows."""

from functools import cache

import pytest

from baraza.engine import gear
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from support.models import FIXTURES

CASES = FIXTURES / "awkward" / "tables"
NUMBERED = {
    "basic input": "No.,Group name,Biomass,PB,QB,EE\n7,Grazers,4,2,10,\n3,Algae,20,10,,\n9,Detritus,5,,,",
    "diet": "PreyID,Prey,3,7,9\n3,Algae,0,1,0\n7,Grazers,0,0,0\nSum,Sum,0,1,0",
    "landings": "Group code,Group name,Trap,Net\n7,Grazers,1,0.5",
}


@cache
def web():
    return gear.read_food_web(CASES / "ewe-series" / "web.xlsx")


def numbered_web(**changed):
    return gear.read_food_web([Source(f"{name}.csv", text.encode()) for name, text in (NUMBERED | changed).items()])


def test_groups_that_are_numbered_under_a_heading():
    balanced = gear.balance(gear.read_food_web(CASES / "numbered-groups" / "web.xlsx"))
    assert balanced.solved.ee[:3] == pytest.approx([0.2, 0.5, 0.4])


def test_predators_go_by_their_number_and_not_by_position():
    assert numbered_web().groups[0].diet == {"Algae": 1}


def test_the_numbers_of_the_groups_are_no_gear():
    assert numbered_web().gear_names == ("Trap", "Net")


def test_a_gear_whose_landings_are_all_errors_is_no_remark():
    with pytest.raises(InputError, match="column Net: This formula has no result"):
        numbered_web(landings="Group name,Trap,Net\nGrazers,1,#REF!")


@pytest.mark.parametrize("name", ["ts_alias.csv", "ts_group.csv", "ts_cv.csv"])
def test_series_keep_their_names_and_types(name):
    data = gear.read_time_series(web(), CASES / "ewe-series" / name)
    described = [(series.name, series.type, series.target) for series in data.series]
    assert described == [("Emperor survey", 0, "Fish"), ("Trap effort", 3, "Trap")]


def test_a_series_of_prices_is_left_out_with_a_note():
    data = gear.read_time_series(web(), CASES / "ewe-series" / "ts_price.csv")
    assert [series.name for series in data.series] == ["Fish survey"]
    assert "“Fish price” is of type OffVesselPrice" in str(data.not_run[0])


def test_a_row_of_numbers_with_an_unknown_label_names_no_series():
    text = b",Survey\nError,0.2\nPool code,1\nType,BAbs\n2000,2\n2001,3"
    assert gear.read_time_series(web(), Source("series.csv", text)).series[0].name == "Survey"


@pytest.mark.parametrize(
    "text",
    [
        "Name,Survey,Remarks\nPool code,1,\nType,0,\n2000,2,checked\n2001,3,\nMean,2.5,",
        "year,group,value\n2000,Fish,2\n2001,Fish,3\nMean,,2.5",
        "year,Fish\n2000,2\n2001,3\nMean,2.5",
    ],
)
def test_remarks_and_means_are_no_part_of_a_series(text):
    data = gear.read_time_series(web(), Source("series.csv", text.encode()))
    assert [series.values for series in data.series] == [(2, 3)]
