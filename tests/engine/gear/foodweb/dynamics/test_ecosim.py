import numpy as np
import pandas as pd
import pytest

from baraza.engine.errors import InputError, UnknownNameError
from baraza.engine.gear import Scenario, balance, chwaka, evaluate, reallocate, simulate
from baraza.engine.gear.effort import effort_path, final_effort
from baraza.engine.gear.foodweb.dynamics.indicators import kemptons_q
from baraza.engine.gear.foodweb.dynamics.vulnerability import vulnerabilities
from baraza.engine.gear.results.verdicts import verdicts
from baraza.engine.gear.scenario import Habitat, set_effort
from support.models import small_web
from support.plain_ecosim import largest_error, plain_run

SHELTER = Habitat(group="Algae", sheltered=["Sardine", "Crab"], strength=2, gear="Seine", damage=0.4)
TERMS = {
    "plain": {},
    "feeding time": {"feeding_time": 0.5},
    "forcing": {"forcing": [1.2, 0.7, 0.9]},
    "habitat": {"habitats": [SHELTER]},
    "all": {"feeding_time": 0.2, "forcing": [1.1], "habitats": [SHELTER]},
}


@pytest.mark.parametrize("term", TERMS)
def test_an_unchanged_run_stays_flat(term):
    scenario = Scenario(settings=["1", "1.2", "2", "7", "tl"], **TERMS[term] | {"forcing": [1, 1]})
    for run in simulate(small_web(), scenario).runs.values():
        np.testing.assert_allclose(run.at_year_end, 1, atol=1e-9)


@pytest.mark.parametrize("term", TERMS)
@pytest.mark.parametrize("setting", ["1.2", "7", "tl"])
def test_a_changed_run_agrees_with_plain_scipy(term, setting):
    web = small_web()
    scenario = Scenario(efforts={"Seine": 0.3, "Trap": 2}, settings=[setting], years=20, **TERMS[term])
    found = simulate(web, scenario)
    exact = plain_run(balance(web), vulnerabilities(balance(web), setting).matrix, found.effort, scenario)
    assert largest_error(found.runs[setting].at_year_end, exact) < 1e-3
    if term != "plain":
        without = simulate(web, scenario.replace(feeding_time=0, forcing=(), habitats=())).runs[setting]
        assert largest_error(without.at_year_end, exact) > 0.01


def test_a_collapse_never_goes_negative():
    series = simulate(small_web(), Scenario(efforts={"Line": 1000})).series
    assert (series[["biomass", "catch"]] >= 0).all(axis=None)
    assert series.query("group == 'Snapper' and year == 50 and setting == '2'")["biomass"].item() < 1e-20


def test_a_ban_takes_five_years():
    np.testing.assert_allclose(
        effort_path(small_web(), Scenario(banned=["Seine"], years=7))[:, 0], [1, 0.8, 0.6, 0.4, 0.2, 0, 0]
    )


@pytest.mark.parametrize(("banned", "pace"), [(["Dragnet"], 5), (["Dragnet", "Trap"], 3), (["Spear"], 1)])
def test_reallocation_conserves_fishers_in_every_year(banned, pace):
    web = chwaka()
    path = effort_path(web, reallocate(web, Scenario(banned=banned, pace=pace)))
    np.testing.assert_allclose(path @ web.fishers, web.fishers.sum())
    assert (path[:, web.gear_names.index("Fence")] == 1).all()


def test_raising_a_gear_takes_in_banned_fishers_first():
    web = small_web()
    scenario = set_effort(web, Scenario(banned=["Seine"]), "Line", 4)
    assert scenario.moved == {"Line": 100}
    np.testing.assert_allclose(final_effort(web, scenario), [0, 4, 1])


def test_profit_per_trip_is_value_less_costs_and_a_banned_gear_has_none():
    outcome = evaluate(small_web(), Scenario(banned=["Seine"], efforts={"Line": 2}, settings=["2"]))
    snapper = outcome.simulation.runs["2"].year_mean[48, 0]
    seine, line, _ = pd.DataFrame(outcome.gears).itertuples()
    assert line.per_trip_today == pytest.approx((10 * 0.2 * 4000 - 500 - 1500) / 8000)
    assert line.per_trip == pytest.approx((2 * 10 * 0.2 * 4000 * snapper - 500 - 2 * 1500) / 16000)
    assert seine.verdict == "none"
    assert np.isnan(seine.per_trip)
    assert outcome.without_work == 60


def test_a_verdict_needs_most_settings_and_none_against_it():
    changes = np.array([[0.2, 0.2, 0.2, 0.0, -0.2], [0.3, 0.3, 0.0, 0.05, -0.4], [0.0, -0.2, 0.0, -0.35, -0.5]])
    found = pd.DataFrame(verdicts(tuple("abcde"), changes))
    assert found["verdict"].tolist() == ["gains", "depends", "stable", "depends", "loses"]
    assert found["severe"].tolist() == [0, 0, 0, 1, 2]


def test_kemptons_q_by_hand():
    # S = 10: l = 2.5, i = 2; u = 7.5, k = 7.
    assert kemptons_q(np.arange(1.0, 11), np.full(10, 3.0)) == pytest.approx(10 / (2 * np.log(7.5 / 2.5)))
    # S = 11: l = 2.75, i = 2; u = 8.25, k = 8. The second web leaves out its smallest group, which is a grazer.
    levels = np.array([np.full(11, 3.0), [2, *[3 - 4e-16] * 10]])
    by_hand = [11 / (2 * np.log(8.25 / 2.25)), 10 / (2 * np.log(8.5 / 3.5))]
    assert kemptons_q(np.tile(np.arange(1.0, 12), (2, 1)), levels) == pytest.approx(by_hand)


def test_bad_choices_are_named():
    with pytest.raises(UnknownNameError, match="Did you mean “Seine”"):
        simulate(small_web(), Scenario(banned=["Seines"]))
    with pytest.raises(InputError, match=r"not “0\.5”"):
        simulate(small_web(), Scenario(settings=["0.5"]))
