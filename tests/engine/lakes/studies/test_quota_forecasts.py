"""The quota's ranges and risks, against what then happened to real series and to made-up stocks."""

import pytest

from support.aged_stocks import forecast_scores
from support.real_series import mean_scores, scored_windows

WINDOWS = 1745
RELEASED_SCORE = 1.718  # of commit c21e6dc on the same windows, with one fixed noise for all draws


@pytest.mark.slow
def test_real_series_are_foretold_better_than_with_fixed_noise_or_by_their_own_swings(reference):
    """One test, since the windows take a while and workers do not share them."""
    scored = scored_windows(reference / "series/series.csv")
    scores = mean_scores(scored)
    assert len(scored) == WINDOWS
    assert 0.72 <= scores["held"] <= 0.87
    assert scores["score"] <= 0.92 * RELEASED_SCORE
    assert scores["score"] <= scores["own swings"]


@pytest.mark.slow
def test_forecasts_hold_for_stocks_with_ages():
    scores = forecast_scores(400)
    assert 0.7 <= scores["held"] <= 0.9
    assert scores["score"] <= 0.95 * scores["naive score"]
    for cases, stated_risk, true_risk in scores["risks"]:
        assert cases > 100
        assert true_risk - stated_risk <= 0.1
