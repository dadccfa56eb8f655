"""Small files of the kinds that a community has, each with its right value."""

import json

import pytest

from baraza.engine import lakes
from baraza.engine.lakes.studies.own_lakes import beside_counts
from support.models import FIXTURES

CASES = FIXTURES / "awkward" / "lakes"


def km_along(printed, case, river="river.geojson", *options):
    table, notes = printed("lakes", "distances", CASES / case / "lakes.csv", "--river", CASES / case / river, *options)
    return table["km"].tolist(), notes


@pytest.mark.parametrize("name", ["as-printed.csv", "filled.csv"])
def test_an_agreements_swapped_coordinates_are_noticed_and_mended(printed, name):
    _, notes = printed("lakes", "distances", CASES / "agreement-table" / name)
    assert "outside the range of arapaima" in notes
    assert "latitude -2.5, longitude -67.17" in notes
    table, notes = printed("lakes", "distances", CASES / "agreement-table" / name, "--mend")
    assert table["km"][0] == pytest.approx(27.8, abs=0.05)
    assert "outside" not in notes


def test_an_agreements_classes_are_read():
    found = lakes.read_riverscape(CASES / "agreement-table" / "as-printed.csv", needs=())
    assert [lake.use for lake in found.lakes] == ["preservation", "subsistence"]


def test_counts_find_their_lake_and_a_wild_capacity_is_owned_up_to(printed):
    case, calm = CASES / "counts-unmatched", ["--design", "current", "--effort", "0", "--sigma", "0", "--reach-km", "1"]
    table, notes = printed("lakes", "simulate", case / "lakes.csv", "--counts", case / "counts.csv", *calm)
    assert table["abundance"][0] == pytest.approx(302, abs=0.5)
    assert "“Lago Alto” was taken as “Alto”" in notes
    assert "Baixo" in notes
    assert "very uncertain" in notes


def test_lakes_far_from_every_river_are_not_told_to_change_a_sign(printed):
    _, notes = km_along(printed, "false-wrong-sign")
    assert "221 km" in notes
    assert "243 km" in notes
    assert "may be missing" in notes
    assert "sign" not in notes


def test_a_river_on_another_continent_stretches_nothing(printed):
    assert km_along(printed, "far-rivers-stretch")[0] == pytest.approx([55.29] * 2, abs=0.01)


@pytest.mark.parametrize("name", sorted(path.name for path in (CASES / "map-formats").glob("river*")))
def test_each_format_gives_the_same_river(printed, name):
    assert km_along(printed, "map-formats", name)[0] == pytest.approx([55.58] * 2, abs=0.01)


def test_a_river_of_many_reaches_opens(printed, tmp_path):
    points = [[round(-65.1 + k / 5001, 6), -3] for k in range(5002)]
    reaches = {"type": "MultiLineString", "coordinates": [points[k : k + 2] for k in range(5001)]}
    (tmp_path / "river.geojson").write_text(json.dumps(reaches))
    assert km_along(printed, "small-gap", tmp_path / "river.geojson")[0] == pytest.approx([55.58] * 2, abs=0.01)


def test_a_small_gap_is_bridged_when_asked(printed):
    km, notes = km_along(printed, "small-gap")
    assert max(km) == 0
    assert "gap of 0.14 km" in notes
    assert "--bridge" in notes
    assert km_along(printed, "small-gap", "river.geojson", "--bridge", 0.14)[0] == pytest.approx([55.58] * 2, abs=0.02)


def test_a_few_unfished_lakes_keep_their_fish(printed):
    command = [
        "lakes",
        "simulate",
        CASES / "few-lakes-empty/lakes.csv",
        *["--design", "current", "--effort", "0", "--sigma", "0"],
    ]
    table, notes = printed(*command, "--dispersal", "balanced")
    assert table["abundance"][0] == pytest.approx(1000)
    assert table["abundance"].sum() == pytest.approx(1300)
    assert "leave it" not in notes
    assert "100% of a lake's fish leave it" in printed(*command)[1]


@pytest.mark.parametrize(
    ("name", "rate", "capacity"),
    [
        ("field-sheets/by-visit.csv", 0.900, 100.6),
        ("field-sheets/by-class.csv", 0.900, 100.6),
        ("one-missing-year/counts.csv", 0.895, 102.4),
    ],
)
def test_the_regression_takes_the_adults_of_a_field_sheet(printed, name, rate, capacity):
    table, _ = printed("lakes", "fit", CASES / name)
    assert (round(table["r"][0], 3), round(table["capacity"][0], 1)) == (rate, capacity)


def test_the_filter_allows_for_the_catch(printed):
    fit = printed("lakes", "fit", CASES / "fished-twice/counts.csv", "--method", "filter")[0].iloc[0]
    assert fit["r_low"] < 1.04 < fit["r_high"]
    assert fit["capacity_low"] < 300 < fit["capacity_high"]


def test_fished_counts_are_not_fished_a_second_time():
    river = lakes.read_riverscape(CASES / "fished-twice/lakes.csv")
    river = lakes.with_counts(river, lakes.read_field_sheet(CASES / "fished-twice/counts.csv").counts)
    scenario = lakes.as_community(lakes.Scenario(), river)
    assert scenario.quota == 0.3
    assert beside_counts(river, scenario)["modelled"][0] == pytest.approx(281, rel=0.05)
    assert lakes.evaluate(river, scenario).lakes["abundance"][0] == pytest.approx(281, rel=0.05)


@pytest.mark.parametrize("method", ["regression", "filter"])
def test_counting_error_is_not_taken_for_growth(printed, method):
    table, _ = printed("lakes", "fit", CASES / "noise-inflates-r/counts.csv", "--method", method)
    assert table["note"].str.contains("cannot tell").all()


def test_outlines_are_measured_and_need_only_a_name(printed, tmp_path):
    assert len(printed("lakes", "distances", CASES / "lake-outlines/bare.geojson")[0]) == 2
    plan = ["--effort", 0.6, "--count", 1, "--geojson", tmp_path / "plan.geojson"]
    printed("lakes", "optimise", CASES / "lake-outlines/filled.geojson", *plan)
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    assert [round(each["properties"]["area_ha"]) for each in features] == [123, 492]
