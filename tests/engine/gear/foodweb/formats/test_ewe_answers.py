"""Published models against EwE's own estimates."""

from contextlib import suppress

import numpy as np
import pandas as pd
import pytest

from baraza.engine import gear
from baraza.engine.errors import BarazaError, InputError
from baraza.engine.files import Source
from baraza.engine.files.documents import unpacked
from baraza.engine.files.exports import zipped
from baraza.engine.gear.foodweb.formats.ewe.database import USED
from baraza.engine.gear.saving import rpath_files, workbook_bytes
from support.files import as_sqlite, damage
from support.models import same_model

COLUMNS = {"biomass": r"^Biomass \(", "ee": "^Ecotrophic", "trophic_level": "^Trophic"}


def misfits(web, estimates):
    theirs, ours = pd.read_csv(estimates).dropna(subset="Trophic level"), gear.balance(web).table()
    assert [" ".join(name.split()) for name in theirs["Group name"]] == list(web.group_names)
    found = {}
    for column, heading in COLUMNS.items():
        expected = theirs.filter(regex=heading).iloc[:, 0].to_numpy()
        error = np.abs(ours[column] - expected) / (expected if column == "biomass" else 1)
        found |= {(name, column): x for name, x in zip(web.group_names, error, strict=True) if x > 1e-3}
    return found


@pytest.fixture(scope="module")
def ecobase(reference):
    paths = sorted((reference / "gear/ecobase").glob("*.eiixml"))
    assert len(paths) == 50
    return {path: gear.read_food_web(path) for path in paths}


def test_the_balances_match_and_the_others_say_why(ecobase):
    wrong = {
        path.stem: (web, x)
        for path, web in ecobase.items()
        if (x := misfits(web, path.with_name(f"{path.stem}-Basic estimates.csv")))
    }
    assert len(wrong) <= 1
    for web, found in wrong.values():
        assert any(name in str(caveat) for caveat in gear.balance(web).caveats for name, _ in found)


def test_each_rests_without_stages_or_accumulation_and_runs_a_ban_of_its_largest_gear(ecobase):
    for path, web in ecobase.items():
        if not web.species and not any(group.accumulation or group.accumulation_rate for group in web.groups):
            for run in gear.simulate(web).runs.values():
                np.testing.assert_allclose(run.at_year_end, 1, atol=1e-6, err_msg=path.stem)
        largest = sorted(web.gears, key=lambda each: -sum(each.landings.values()))[:1]
        outcome = gear.evaluate(web, gear.Scenario(banned=[each.name for each in largest]))
        assert np.isfinite(outcome.biomass_change).all(), path.stem
        assert outcome.biomass_change.min() >= -1, path.stem


@pytest.mark.parametrize("part", range(2))
def test_each_gives_twenty_distinct_draws(ecobase, part):
    for path, web in list(ecobase.items())[part::2]:
        found = gear.ensemble(web, gear.Scenario(efforts=dict.fromkeys(web.gear_names, 2), settings=["2"], years=3), 20)
        assert found.changes.shape[0] == 20, path.stem
        assert not web.gears or len(np.unique(found.changes[:, 0, : len(web.groups)], axis=0)) == 20, path.stem


@pytest.mark.long
def test_every_workbook_reads_back(ecobase):
    for web in ecobase.values():
        same_model(gear.read_food_web(Source("web.xlsx", workbook_bytes(web))), web)


@pytest.mark.parametrize(
    ("name", "groups", "gears"),
    [
        ("Anchovy Bay Spatial.ewemdb", 11, 5),
        ("Tampa_Bay.EwEmdb", 52, 7),
        ("north-sea", 68, 12),
    ],
)
def test_each_ewe_file_opens_runs_and_reads_back(reference, name, groups, gears):
    web = gear.read_food_web(reference / "gear/ewe" / name)
    assert (len(web.groups), len(web.gears)) == (groups, gears)
    assert np.isfinite(gear.evaluate(web, gear.Scenario(banned=web.gear_names[:1])).biomass_change).all()
    same_model(gear.read_food_web(Source("web.xlsx", workbook_bytes(web))), web)
    again = gear.read_food_web(Source("rpath.zip", zipped(rpath_files(web))))
    pd.testing.assert_frame_equal(
        *(gear.balance(x).table().sort_values("group", ignore_index=True) for x in (again, web))
    )


def test_the_north_sea_exports_give_its_estimates_for_living_groups(reference):
    folder = reference / "gear/ewe/north-sea"
    web = gear.read_food_web(folder)
    assert {name for name, _ in misfits(web, folder / "North_Sea-Basic_estimates.csv")} <= set(web.pool_names)
    assert any("life stages" in str(caveat) for caveat in web.caveats)


def test_the_value_chains_database_is_told_from_a_model(reference):
    with pytest.raises(InputError, match="holds no Ecopath model"):
        gear.read_food_web(reference / "gear/ewe/Anchovy Bay Spatial.sqlite")


def test_the_access_tables_give_the_same_bay_from_sqlite(reference):
    source = Source("bay.ewemdb", (reference / "gear/ewe/Anchovy Bay Spatial.ewemdb").read_bytes())
    web = gear.read_food_web(source)
    assert gear.read_food_web(Source("bay.sqlite", as_sqlite(unpacked("access", source, *USED)))) == web
    assert all(each.prices and each.variable_cost for each in web.gears)
    assert web.currency == "EUR"


def test_a_damaged_access_file_is_a_model_or_a_named_error(reference):
    data = (reference / "gear/ewe/Tampa_Bay.EwEmdb").read_bytes()
    for seed in range(6):
        with suppress(BarazaError):
            assert isinstance(gear.read_food_web(Source("bay.ewemdb", damage(data, seed))), gear.FoodWeb)
