import numpy as np
import pandas as pd
import pytest

from baraza.engine import lakes
from baraza.engine.errors import NoAnswerError
from baraza.engine.lakes.dynamics.dispersal import network_measures
from baraza.engine.lakes.studies.design_runs import EFFORTS
from support.models import riverscape


def test_the_mixed_model_agrees_with_lme4_and_emmeans(reference):
    def theirs(name):
        return pd.read_csv(reference / f"lakes/mixed-model/{name}.csv", true_values=["yes"], false_values=["no"])

    model = lakes.mixed_model(theirs("runs"))
    assert model.ranking["terms"].tolist() == theirs("aic")["terms"].tolist()
    np.testing.assert_allclose(model.ranking["aic"], theirs("aic")["aic"], atol=0.01, rtol=0)
    assert model.coefficients()["term"].tolist() == theirs("coefficients").iloc[:, 0].tolist()
    for ours, other in [
        (model.coefficients()[["estimate", "se"]], theirs("coefficients")[["Estimate", "Std. Error"]]),
        (model.means(0.5)[["estimate", "se", "lower"]], theirs("means-at-effort-0.5")[["emmean", "SE", "asymp.LCL"]]),
        (model.contrasts(0.5)[["estimate", "se", "p"]], theirs("tukey-at-effort-0.5")[["estimate", "SE", "p.value"]]),
    ]:
        np.testing.assert_allclose(ours, other, atol=1e-3, rtol=0)


def test_a_river_with_no_guarded_lake_is_explained():
    river = riverscape([10, 20, 30], [[0, 5, 5], [5, 0, 5], [5, 5, 0]])
    with pytest.raises(NoAnswerError, match="both guarded and open"):
        lakes.mixed_model(lakes.simulate(river).lakes)


def test_the_juruas_density_is_38_percent():
    density, measures = network_measures(lakes.jurua(), lakes.Constants())
    assert density == pytest.approx(0.38, abs=0.005)
    assert measures["links_out"].sum() == round(density * 16 * 15)


def test_the_tests_by_term_and_the_contrasts_of_tables_s4_and_s5_agree_with_r(reference):
    """From lme4 1.1.31 on the same runs, with `Anova` of car 3.1.1 and `pairs` of emmeans 1.8.4."""
    model = lakes.mixed_model(
        pd.read_csv(reference / "lakes/mixed-model/runs.csv", true_values=["yes"], false_values=["no"])
    )
    tests = model.tests()
    np.testing.assert_allclose(
        tests["chisq"], [182.6220, 3030.6957, 3314.5607, 13.0699, 163.6569, 1907.0473], rtol=1e-4
    )
    assert tests["df"].tolist() == [5, 1, 1, 5, 5, 1]
    assert tests["p"][3] == pytest.approx(0.022732, abs=1e-5)
    protection = model.protection_contrasts(0.1).set_index("design").loc[["capacity", "most-connected"]]
    theirs = [
        [-0.039944, 0.032921, -0.147529, 0.067641, 0.988060],
        [-0.142169, 0.033875, -0.252874, -0.031465, 0.001618],
    ]
    np.testing.assert_allclose(protection, theirs, atol=2e-5)
    efforts = model.effort_contrasts(EFFORTS).set_index(["effort", "other", "design"])
    theirs = [[0.269955, 0.012745, 0.228933, 0.310977, 0], [0.435913, 0.012745, 0.394891, 0.476934, 0]]
    np.testing.assert_allclose(efforts.loc[[(0, 0.3, "area"), (0, 0.3, "most-connected")]], theirs, atol=2e-5)
    assert len(efforts) == 6 * 55


@pytest.mark.parametrize(
    ("show", "first", "rows"), [("tests", "term", 5), ("protection", "design", 2), ("efforts", "design", 6)]
)
def test_the_papers_tables_are_on_the_command_line(printed, show, first, rows):
    few = ["--design", "current", "--design", "most-connected", *(x for h in (0.9, 0, 0.5) for x in ("--effort", h))]
    table, _ = printed("lakes", "statistics", "jurua", *few, "--show", show)
    assert table.columns[0] == first
    assert len(table) >= rows
    assert table["p"].between(0, 1).all()


def test_designs_that_come_out_alike_are_explained_and_the_full_model_can_be_asked_for(printed):
    (best, notes), (full, _) = (
        printed("lakes", "statistics", "jurua", "--show", "protection", *x) for x in ([], ["--full"])
    )
    assert np.ptp(best["estimate"]) < 1e-9 < np.ptp(full["estimate"])
    assert "all alike" in notes
