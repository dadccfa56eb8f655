import numpy as np
import pytest

from baraza.engine import gear
from baraza.engine.errors import InputError
from baraza.engine.gear.foodweb.formats.workbook import edited, sheets_of
from baraza.engine.gear.foodweb.studies.clusters import cluster_table
from baraza.engine.gear.foodweb.studies.hindcast import across_quartiles
from baraza.engine.gear.model import Recall
from support.models import small_web


def recalled():
    group = gear.Group(
        name="Hunter", biomass=2, pb=0.8, qb=4, imported_diet=1, recall=Recall(lower=2, median=3, upper=4)
    )
    return gear.FoodWeb(name="One", groups=[group], gears=[gear.Gear(name="Net", landings={"Hunter": 0.6})])


def test_the_hindcast_meets_the_closed_form():
    found = gear.hindcast(recalled(), gear.Scenario(settings=["1", "7"]))
    np.testing.assert_allclose(found.groups["ratio"], [v * 0.8 / (0.5 + 0.21) - (v - 1) for v in (1, 7)], rtol=1e-3)
    unfished = gear.hindcast(recalled(), gear.Scenario(settings=["1", "b0"]), ((5, 0), (200, 0)))
    assert unfished.scores[["rise", "inside"]].to_numpy().tolist() == [[1, 0], [1, 1]]


def test_each_quartile_gives_its_own_recovery():
    found = across_quartiles(recalled(), gear.Scenario(banned=["Net"], years=200))
    np.testing.assert_allclose(found.iloc[0, 1:].astype(float), [1, 2, 3], rtol=1e-3)


def test_the_nearest_settings_cluster_first():
    outcome = gear.evaluate(small_web(), gear.Scenario(banned=["Seine"], settings=["2", "7", "2.1"]))
    first = cluster_table(outcome).iloc[0]
    assert first["settings"] == "2; 2.1"
    assert first["distance"] == pytest.approx(
        np.linalg.norm((outcome.biomass_change[0] - outcome.biomass_change[2])[:3])
    )


@pytest.mark.parametrize("web", [small_web(), gear.chwaka()], ids=["small", "chwaka"])
def test_editing_nothing_changes_nothing(web):
    assert edited(web, {}) == web


def test_an_edit_is_taken_or_refused_with_its_place():
    gears = sheets_of(small_web())["gears"]
    assert edited(small_web(), {"gears": gears.assign(fishers=[1, 2, np.nan])}).gears[2].fishers is None
    with pytest.raises(InputError, match="gears, row 2, column fishers: -2 is too low"):
        edited(small_web(), {"gears": gears.assign(fishers=[1, -2, 3])})
