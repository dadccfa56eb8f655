"""Against Rpath 1.0, on real models."""

import numpy as np
import pandas as pd
import pytest

from baraza.engine.gear import Scenario, balance, read_food_web, simulate

BANNED = {
    "anchovy-bay": "trawlers",
    "anchovy-bay-discards": "trawlers",
    "r-ecosystem": "Trawlers",
    "danajon-bank": "Danish seines",
    "bering-sea": "Fishery/Subsistence",
    "gulf-of-alaska": "Fishery/Subsistence",
}


@pytest.fixture(params=BANNED)
def folder(request, reference):
    return reference / "gear" / "rpath" / request.param


def test_the_balance_agrees(folder):
    balanced = balance(read_food_web(folder))
    ours = balanced.table()
    theirs = pd.read_csv(folder / "answers" / "balanced.csv").query("type < 3")
    for our, their in {"biomass": "Biomass", "pb": "PB", "qb": "QB", "ee": "EE"}.items():
        np.testing.assert_allclose(ours[our], theirs[their], rtol=1e-6, atol=1e-12)
    # Rpath rescales the cannibal share of a group that also imports. We follow EwE, which does not.
    diet, imported = balanced.solved.diet, balanced.solved.imported
    affected = (diet.diagonal() > 0) & (imported > 0)
    for _ in diet:
        affected |= (diet[affected] > 0).any(axis=0)
    np.testing.assert_allclose(ours["trophic_level"][~affected], theirs["TL"][~affected], rtol=1e-6)


def test_every_run_agrees_in_each_year_and_group(folder):
    web = read_food_web(folder)
    changes = {"base": {}, "double": {"efforts": dict.fromkeys(web.gear_names, 2)}}
    changes["ban"] = {"banned": [BANNED[folder.name]]}
    answers = sorted((folder / "answers").glob("*-v*.csv"))
    assert len(answers) == 10
    for path in answers:
        change, setting, quantity = path.stem.split("-")
        theirs = pd.read_csv(path).to_numpy()[:, 1:]
        series = simulate(web, Scenario(settings=[setting[1:]], years=len(theirs), **changes[change])).series
        ours = series[quantity].to_numpy().reshape(theirs.shape)
        assert (np.abs(ours - theirs) <= 0.002 * np.maximum(theirs, theirs[0] / 1000)).all(), path.name


@pytest.mark.parametrize("name", [name for name in BANNED if name != "gulf-of-alaska"])  # which has accumulation
def test_an_unchanged_run_stays_flat(reference, name):
    web = read_food_web(reference / "gear" / "rpath" / name)
    for run in simulate(web, Scenario(settings=["1", "1.2", "2", "7"])).runs.values():
        np.testing.assert_allclose(run.at_year_end, 1, atol=1e-9)
