import re

import numpy as np

from baraza.engine import gear
from baraza.engine.gear.results.livelihoods import whole_fishers
from baraza.engine.gear.scenario import reallocate
from baraza.figures.gear.words import moves


def counts(moved):
    return np.array(re.findall(r"\d+", moves(moved, str, 20)), dtype=int)


def test_the_movers_add_up_to_the_banned_fishers():
    assert counts(reallocate(gear.chwaka(), gear.Scenario(banned=["Dragnet"])).moved).sum() == 310


def test_a_tie_falls_the_same_way_in_any_order_and_despite_rounding_errors():
    assert whole_fishers({"Longline": 15.5 + 1e-12, "Gillnet": 15.5}) == whole_fishers(
        {"Gillnet": 15.5, "Longline": 15.5}
    )


def test_each_count_of_movers_is_within_one_and_the_total_is_kept():
    for exact in np.random.default_rng(0).uniform(0, 90, (100, 6)):
        shown = counts(dict(zip("abcdef", exact.tolist(), strict=True)))
        assert shown.sum() == round(exact.sum())
        assert (abs(shown - exact) < 1).all()
