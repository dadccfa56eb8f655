import numpy as np
import pytest

from baraza.engine import gear
from baraza.engine.compute.runner import Runner
from baraza.engine.gear.foodweb.ecosim_inputs import DataSet, Link, Series
from baraza.engine.gear.foodweb.studies.fit_search import scorer_and_run
from baraza.engine.gear.foodweb.studies.fitting import Problem
from support.models import FIXTURES, creek


def with_series_made_by(vulnerabilities):
    """Twenty years of swinging effort, and each group's biomass under it in a unit of its own."""
    efforts = [
        Series(name=name, type=3, target=name, values=(1 + 0.6 * np.sin(np.arange(20) / pace)).tolist())
        for name, pace in (("Net", 2), ("Line", 3))
    ]
    diets = {group.name: group.diet for group in creek().groups}
    links = [Link(predator=x, prey=prey, vulnerability=v) for x, v in vulnerabilities.items() for prey in diets[x]]
    plain, data = creek().scenario_named["Plain"], DataSet(name="Made", series=efforts)
    web = creek().replace(scenarios=[plain, plain.replace(name="True", links=links)], data_sets=[data])
    in_may = scorer_and_run(web, "Made", "True")[1].history.biomass[5::12]
    seen = [Series(name=x, type=0, target=x, values=(7 * in_may[:, k]).tolist()) for k, x in enumerate(diets) if k < 4]
    return gear.with_data_set(web, data.replace(series=[*efforts, *seen]))


@pytest.mark.parametrize("known", [{"Sardine": 6, "Snapper": 1.3}, {"Sardine": 1.4, "Young snapper": 3}])
def test_a_fit_recovers_known_vulnerabilities(known):
    (found,) = gear.fit(with_series_made_by(known), "Made", "Plain", 4, test=False).fits
    assert found.vulnerabilities == pytest.approx(dict.fromkeys(found.vulnerabilities, 2) | known, rel=0.01)


def test_a_fit_in_a_search_can_be_held_between_any_two_runs(monkeypatch):
    steps, problem = [], Problem(web := with_series_made_by({"Sardine": 6}), web.scenario_named["Plain"], "Made")
    monkeypatch.setattr(problem, "run", lambda *values: steps.append("run") or Problem.run(problem, *values))
    list(Runner(1, checkpoint=lambda: steps.append("held")).map(lambda knots: problem.fit(["Sardine"], knots), [0]))
    assert len(steps) > 10
    assert steps[1:] == ["held", "run"] * steps.count("run")


def test_an_anomaly_is_recovered():
    web, knots = with_series_made_by({}), np.exp([0.1, -0.2, 0.1])
    problem = Problem(web, web.scenario_named["Plain"], "Made")
    problem.scorer.observed = problem.scorer.predicted(problem.run({}, knots))
    np.testing.assert_allclose(problem.fit([], 3).knots, knots, rtol=1e-3)


def test_the_search_is_the_same_on_any_cores_and_its_fits_score_the_same_as_settings():
    found, again = (gear.stepwise(creek(), "Surveys", "Wet years", runner=Runner(cores)) for cores in (1, 3))
    table = found.table()
    assert table.equals(again.table())
    assert table["aicc"].is_monotonic_increasing
    assert sorted(table.query("drivers")[["predators", "knots"]].to_numpy().tolist()) == [
        [0, 0],
        [0, 2],
        [1, 0],
        [2, 0],
    ]
    assert "Fitted without the years from 2019, the model misses their 6 observations" in str(found.notes[-1])
    web, names = found.as_settings()
    assert [gear.score(web, "Surveys", x)["ss"].sum() for x in names] == pytest.approx(
        [fit.ss for fit in found.near_best], rel=1e-4
    )
    assert gear.evaluate(web, gear.Scenario(settings=names, series="Surveys", banned=["Net"])).settings == names


def test_the_command_saves_fits_that_the_other_commands_take(printed, tmp_path):
    model, saved = FIXTURES / "creek.eiixml", tmp_path / "fitted.xlsx"
    fits, _ = printed("gear", "fit", model, "--series", "Surveys", "--predators", 2, "--knots", 2, "--save", saved)
    assert list(fits)[:5] == ["predators", "knots", "ss", "n", "aicc"]
    scores, notes = printed("gear", "score", saved, "--scenario", "fit-1", "--series", "Surveys")
    assert "Fitted without the years from 2019" in notes
    assert scores["ss"].sum() == pytest.approx(fits["ss"][0], rel=1e-4)
