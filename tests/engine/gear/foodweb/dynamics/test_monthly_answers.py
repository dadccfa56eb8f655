"""Monthly runs against EwE 6.7's core, and against Rpath 1.0 with life stages."""

import re
from functools import cache

import numpy as np
import pandas as pd
import pytest

from baraza.engine import gear
from baraza.engine.errors import NoAnswerError
from baraza.engine.files import Source
from baraza.engine.files.exports import zipped
from baraza.engine.gear.saving import rpath_files, workbook_bytes
from support.models import same_model

RUNS = {"anchovy-terms": 13, "georgia-strait": 4, "tampa-bay": 4, "baltic": 5, "baltic-recruits": 1, "clyde": 1}
ELSEWHERE = {"tampa-bay": "ewe/Tampa_Bay.EwEmdb", "anchovy-bay": "ewe/Anchovy Bay Spatial.ewemdb"}


@cache
def opened(reference, name):
    return gear.read_food_web(reference / "gear" / ELSEWHERE.get(name, f"ecosim/{name}/model.eiixml"))


def listed(reference, table, name):
    return pd.read_csv(reference / f"gear/ecosim/{table}.csv", keep_default_na=False).query("model == @name")


def choices(web, effort):
    kind, _, banned = effort.partition(" ")
    return {
        "base": {},
        "stored": {"stored_effort": True},
        "ban": {"banned": [banned]},
        "double": {"efforts": dict.fromkeys(web.gear_names, 2)},
        "closure": {"closed": dict.fromkeys(web.gear_names, (4, 5, 6))},
    }[kind]


def simulated(web, run):
    years = 1 if run.series else run.years
    asked = gear.Scenario(settings=[run.scenario], series=run.series or None, years=years, **choices(web, run.effort))
    return gear.simulate(web, asked)


def gaps(simulation, column, answer):
    """[year, group]: over their value, or over a thousandth of their first year's if that is more."""
    theirs = pd.read_csv(answer).iloc[:, 1:]
    ours = simulation.series[column].to_numpy().reshape(theirs.shape)
    return (theirs - ours).abs() / theirs.clip(lower=theirs.iloc[0] / 1000 + 1e-30, axis=1)


@pytest.mark.parametrize("name", [*RUNS, "anchovy-bay"])
def test_the_balance_agrees_with_ewe(reference, name):
    web = opened(reference, name)
    ours, theirs = gear.balance(web).table(), pd.read_csv(reference / f"gear/ecosim/{name}/answers/balanced.csv")
    for column in ("Biomass", "PB", "QB", "EE"):
        rows = web.living | (column == "Biomass")
        np.testing.assert_allclose(ours[column.lower()][rows], theirs[column][rows], rtol=2e-4, atol=1e-9)


@pytest.mark.parametrize("name", RUNS)
def test_every_run_agrees_with_ewe_in_biomass_catch_and_each_sum_of_squares(reference, name):
    web, runs, answers = (
        opened(reference, name),
        listed(reference, "runs", name),
        reference / f"gear/ecosim/{name}/answers",
    )
    assert len(runs) == RUNS[name]
    for run in runs.itertuples():
        found = simulated(web, run)
        assert not found.runs[run.scenario].ringing, run
        assert gaps(found, "mean_biomass", answers / f"{run.run}-mean.csv").to_numpy().max() < 1e-3, run
        catch = gaps(found, "catch", answers / f"{run.run}-catch.csv")
        # EwE reports no catch where no gear takes the group, even if a series forces one.
        assert catch.drop(columns=["Sandeels"] if name == "clyde" else []).to_numpy().max() < 1e-3, run
        if run.series:
            ours, theirs = gear.score(web, run.series, run.scenario), pd.read_csv(answers / f"{run.run}-series.csv")
            assert ours[["type", "points"]].to_numpy().tolist() == theirs[["type", "points"]].to_numpy().tolist()
            np.testing.assert_allclose(ours["ss"], theirs["ss"], rtol=1e-3, atol=1e-9)
            np.testing.assert_allclose(ours["log_q"], theirs["log_q"], atol=1e-3)
            assert ours["ss"].sum() == pytest.approx(float(run.ss), rel=1e-3)


def test_anchovy_bay_rings_gives_no_verdict_and_agrees_from_year_12(reference):
    web, (run,) = opened(reference, "anchovy-bay"), listed(reference, "runs", "anchovy-bay").itertuples()
    found, answers = simulated(web, run), reference / "gear/ecosim/anchovy-bay/answers"
    assert any("rings" in str(caveat) for caveat in found.caveats)
    for column, answer in (("mean_biomass", "mean"), ("catch", "catch")):
        assert gaps(found, column, answers / f"stored-{answer}.csv").to_numpy()[11:].max() < 0.01
    with pytest.raises(NoAnswerError, match="rings"):
        gear.evaluate(web, gear.Scenario(settings=[run.scenario]))


@pytest.mark.parametrize(("name", "count"), [("anchovy-terms", 3), ("georgia-strait", 1)])
def test_a_fit_is_as_good_as_ewes(reference, name, count):
    runs, fits = listed(reference, "runs", name).set_index("run"), listed(reference, "fits", name)
    assert len(fits) == count
    for theirs in fits.itertuples():
        run = runs.loc[theirs.run]
        (ours,) = gear.fit(opened(reference, name), run.series, run.scenario, theirs.k, test=False).fits
        assert (";".join(ours.vulnerabilities), ours.n) == (theirs.predators, theirs.n)
        assert 0.95 * theirs.ss < ours.ss <= 1.01 * theirs.ss
        assert ours.aicc == pytest.approx(theirs.aicc, abs=0.1)


@pytest.mark.parametrize(("name", "banned"), [("r-ecosystem", "Trawlers"), ("bering-sea", "trawl")])
def test_life_stages_agree_with_rpath(reference, name, banned):
    web, answers = gear.read_food_web(reference / "gear/stanzas" / name), reference / f"gear/stanzas/{name}/answers"
    ours, theirs = gear.balance(web).table(), pd.read_csv(answers / "balanced.csv").query("type < 3")
    for column in ("Biomass", "PB", "QB", "EE"):
        np.testing.assert_allclose(ours[column.lower()], theirs[column], rtol=1e-6, atol=1e-12)
    for effort in (f"ban {banned}", "double", "closure"):
        found = gear.simulate(web, gear.Scenario(settings=["2"], years=30, **choices(web, effort)))
        for column, most in (("biomass", 0.003), ("mean_biomass", 0.003), ("catch", 0.015)):
            answer = answers / f"{effort.split()[0]}-v2-{re.sub('_.*', '', column)}.csv"
            assert gaps(found, column, answer).to_numpy().max() < most, answer
    assert gear.read_food_web(Source("rpath.zip", zipped(rpath_files(web)))).species == web.species
    same_model(gear.read_food_web(Source("web.xlsx", workbook_bytes(web))), web)


@pytest.mark.parametrize("name", ["anchovy-terms", "baltic-recruits"])
def test_the_workbook_keeps_every_term(reference, name):
    web = opened(reference, name)
    same_model(gear.read_food_web(Source("web.xlsx", workbook_bytes(web))), web)
