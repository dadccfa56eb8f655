import numpy as np
import pandas as pd
import pytest

from baraza.engine import lakes
from baraza.engine.errors import NoAnswerError
from baraza.engine.lakes.dynamics.dispersal import network_measures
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
    assert density == pytest.approx(0.38, abs=0.005) and measures["links_out"].sum() == round(density * 16 * 15)
