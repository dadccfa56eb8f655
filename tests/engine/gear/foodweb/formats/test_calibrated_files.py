"""Life stages, stored scenarios and time series, in small files of our own."""

import numpy as np
import pytest

from baraza.engine import gear, limits
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from baraza.engine.gear.foodweb.ecosim_inputs import Effect, Link, Weight
from baraza.engine.gear.foodweb.formats.ewe.database import USED
from baraza.engine.gear.foodweb.formats.ewe.tables import xml_tables
from baraza.engine.gear.saving import workbook_bytes
from support.files import as_sqlite
from support.models import FIXTURES, creek, same_model

CASES = FIXTURES / "awkward/gear"
TEXT = (FIXTURES / "creek.eiixml").read_text()


def test_each_table_of_a_scenario_reaches_its_groups_through_its_own_ids():
    web, wet = creek(), creek().scenario_named["Wet years"]
    assert [(x.group, x.first_month) for x in web.species[0].stages] == [("Young snapper", 0), ("Snapper", 24)]
    assert wet.links[0] == Link(predator="Snapper", prey="Sardine", vulnerability=3.5)
    assert wet.effects == (
        Effect(shape="Rain (1)", kind="production", predator="Algae", prey="Algae"),
        Effect(shape="Cover (3)", kind="exposure", predator="Snapper", prey="Sardine"),
    )
    assert wet.weights == (Weight(shape="Cover (3)", group="Algae", weight=1),)
    assert [(x.feeding_adjustment, x.catchability) for x in wet.terms if x.group == "Sardine"] == [(0.1, 2)]
    assert web.shape_named["Rain (1)"].values == (1, 1.05, 1.1)
    assert wet.efforts[0].gear == "Net"
    assert not web.scenario_named["Plain"].links


def test_what_is_not_run_is_named_beside_the_result():
    caveats = gear.evaluate(creek(), gear.Scenario(settings=["Wet years"], series="Surveys")).caveats
    assert all(x in " ".join(map(str, caveats)) for x in ("environmental responses", "“Snapper weight” is of type 7"))


def test_a_database_and_a_workbook_hold_the_same_model():
    tables = xml_tables(Source("x", TEXT.encode()), USED)
    assert gear.read_food_web(Source("creek.sqlite", as_sqlite(tables))) == creek()
    same_model(gear.read_food_web(Source("creek.xlsx", workbook_bytes(creek()))), creek())
    same_model(gear.read_food_web(FIXTURES / "v2/creek.xlsx"), creek())
    assert gear.FoodWeb.from_json(creek().to_json()) == creek()


@pytest.mark.parametrize("name", ["creek-ewe-series.csv", "creek-series.csv"])
def test_a_table_of_series_scores_as_the_stored_data_set(printed, name):
    command = ["gear", "score", FIXTURES / "creek.eiixml", "--scenario", "Wet years", "--series"]
    ours, stored = (printed(*command, series)[0] for series in (FIXTURES / name, "Surveys"))
    assert list(ours) == ["series", "type", "group", "weight", "points", "log_q", "ss"]
    assert ours["points"].tolist() == [9, 10, 10]
    assert ours.iloc[:, 1:].equals(stored.iloc[:, 1:])


@pytest.mark.parametrize(
    ("old", "new", "place", "scenarios", "series"),
    [
        ("1,12,13,3.5", "1,12,13,high", "[EcosimScenarioForcingMatrix], row 1", ["Plain"], 4),
        ("1,13,3,0.1,2", "1,13,3,7,2", "[EcosimScenarioGroup], row 3", ["Plain"], 4),
        ("2,Plain,20,", "2,Plain,", "[EcosimScenario], row 2", ["Wet years"], 4),
        ("1 1,05 1,1", "1 x 1,1", "[EcosimShapeTime], row 1", ["Plain"], 4),
        ("1,12,13,3,2", "1,12,13,99,2", "[EcosimScenarioPredPreyShape], row 2", ["Plain"], 4),
        ("3,Cover,2,", "3,Cover,9,", "[EcosimShapeMediation], row 1", ["Plain"], 4),
        ("50 47 0", "50 many 0", "[EcosimTimeSeries], row 2", ["Wet years", "Plain"], 3),
        ("2011,10,0", "2011,99999,0", "[EcosimTimeSeriesDataset], row 1", ["Wet years", "Plain"], 0),
    ],
)
def test_a_damaged_part_is_named_with_its_table_and_row_and_the_rest_opens(old, new, place, scenarios, series):
    source = Source("creek.eiixml", TEXT.replace(old, new).encode())
    web = gear.read_food_web(source)
    assert any(place in str(notice) for notice in source.notices), source.notices
    assert (list(web.scenario_named), sum(len(x.series) for x in web.data_sets)) == (scenarios, series)
    assert gear.balance(web).table().equals(gear.balance(creek()).table())


def test_scenarios_beyond_the_limit_are_left_out_by_name():
    more = "".join(f"<Row>{k},S{k},20,0.5,0.9,0</Row>" for k in range(3, limits.STORED + 2))
    source = Source("creek.eiixml", TEXT.replace("0.9999,0</Row>", "0.9999,0</Row>" + more).encode())
    assert len(gear.read_food_web(source).scenarios) == limits.STORED
    assert f"“S{limits.STORED + 1}” is left out" in str(source.notices[-1])


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("year,group,value\n2001,Snaper,1\n", "row 2.*Snapper"),
        ("year,group,value\n2001,Snapper,1\n2001,Snapper,2\n", "row 3.*another value"),
        ("Name,A\nPool code,9\nType,0\n2001,1\n", "row 2"),
        ("Name,A\nPool code,2\nType,0\n2002,1\n2001,1\n", "row 5.*must rise"),
    ],
)
def test_a_faulty_table_of_series_names_its_row(text, fault):
    with pytest.raises(InputError, match=fault):
        gear.read_time_series(creek(), Source("series.csv", text.encode()))


def test_rpaths_stanza_tables_give_the_young_stage(printed):
    table = printed("gear", "balance", CASES / "rpath-stanzas/input")[0].set_index("group")
    found = [*table.loc["Young snapper", ["biomass", "qb"]], table.loc["Zooplankton", "ee"]]
    np.testing.assert_allclose(found, [0.15349, 9.5891, 0.33824], rtol=4e-5)


def test_a_stages_accumulation_is_left_out_of_its_ee(printed):
    path = CASES / "stage-accumulation/bay.eiixml"
    ee = printed("gear", "balance", path)[0].set_index("group")["ee"]
    assert (ee["Grouper"], ee["Young grouper"]) == (pytest.approx(0.8), 0)
    assert printed("gear", "simulate", path)[0]["biomass"].gt(0).all()


def series_of(text, first_year=None):
    source = Source("series.csv", text.encode())
    return gear.read_time_series(creek(), source, first_year), " ".join(map(str, source.notices))


def test_series_that_start_late_say_so_and_can_be_placed():
    text = "Year,Snapper,Sardine\n2013,5,-9999\n2014,4,0\n"
    assert all(x in series_of(text)[1] for x in ("2013 is taken as the year", "start in: 2011", "gap in: Sardine"))
    assert [x.values for x in series_of(text, 2011)[0].series] == [(None, None, 5, 4), (None, None, None, 0)]


def test_effort_in_days_is_scaled_and_held_over_its_gaps():
    data, notes = series_of(
        "year,group,value,type\n2011,Net,800,effort\n2013,Net,1200,effort\n2014,Snapper,900,biomass"
    )
    assert data.series[0].values == (1, 1, 1.5, 1.5)
    assert "“Snapper” starts at 900, and the model at 1" in notes


def test_a_unit_in_the_heading_of_a_series_is_applied():
    assert series_of("year,group,biomass (kg/ha)\n2011,Snapper,12\n")[0].series[0].values == pytest.approx([1.2])
