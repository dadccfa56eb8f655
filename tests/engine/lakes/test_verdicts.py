"""Verdicts on made-up runs, whose right answer can be seen by eye."""

import numpy as np
import pandas as pd
import pytest

from baraza.engine import lakes
from baraza.engine.lakes.outcomes import Outcome
from baraza.engine.lakes.verdicts import change_of, judge, spread_of
from baraza.figures.lakes import long_run, years_ahead

RUNS = 100
TODAY = np.linspace(500, 1500, RUNS)
EITHER_WAY = np.linspace(-30, 70, RUNS)


def outcome(catch_by_year=(100,) * 5, catch_by_lake=(40, 30, 20, 10), fish=TODAY, is_outlook=True):
    """Each year's catch is one figure for all runs, or one for each."""
    catch = np.array([np.broadcast_to(year, RUNS) for year in catch_by_year], float)
    by_lake = pd.DataFrame({"lake": list("ABCD"), "protected": False, "catch": np.array(catch_by_lake, float)})
    runs = pd.DataFrame({"abundance": fish, "catch": catch.mean(axis=0), "healthy": 2})
    return Outcome(by_lake, runs, 0, np.stack([np.broadcast_to(fish, catch.shape), catch]), is_outlook=is_outlook)


def test_a_range_leaves_out_a_tenth_of_the_runs_at_each_end():
    spread = spread_of(np.random.default_rng(0).permutation(100).astype(float))
    assert (spread.low, spread.high, spread.mean) == (10, 89, 49.5)


@pytest.mark.parametrize(
    ("added", "expected"), [(20, "up"), (-20, "down"), (5, "same"), (EITHER_WAY, "unclear"), (EITHER_WAY + 25, "up")]
)
def test_an_arrow_needs_the_whole_range_of_differences_on_one_side(added, expected):
    assert change_of(TODAY + added, TODAY, is_outlook=True).direction == expected


def test_a_few_collapses_that_turn_the_mean_take_the_arrow_away_in_the_long_run():
    added = np.where(np.arange(RUNS) < 5, -490, 15)
    assert change_of(TODAY + added, TODAY, is_outlook=False).direction == "unclear"


@pytest.mark.parametrize(
    ("catch", "expected"),
    [
        ((80, 90, 100, 110, 120), ("lean, then more", 1, 2)),
        ((80, 90, 100, 100, 100), ("lean at first", 1, 2)),
        ((80, 90, 100, 100, 100 + EITHER_WAY), ("lean at first", 1, 2)),
        ((120, 110, 90, 80, 70), ("more, then lean", 3, 5)),
        ((100 + EITHER_WAY, 100, 90, 80, 70), ("all years", 1, 5)),
        ((80, 80, 80, 80, 80), ("all years", 1, 5)),
    ],
)
def test_more_is_promised_before_or_after_the_lean_years_only_where_it_is_clear(catch, expected):
    spell = judge(outcome(catch), outcome()).spell
    assert (spell.course, spell.first_year, spell.last_year) == expected


def test_the_lake_that_loses_most_fish_comes_first_and_a_small_change_is_none():
    verdicts = judge(outcome(catch_by_lake=(38, 25, 5, 12)), outcome())
    assert (verdicts.losing, verdicts.gaining, verdicts.largest_loss) == (("C", "B"), ("D",), 15)


def test_a_change_that_may_go_either_way_has_no_arrow_and_no_middle_under_why():
    verdicts = judge(outcome(fish=TODAY + EITHER_WAY), outcome())
    card = years_ahead.answer(lakes.jurua(), lakes.Scenario(outlook=lakes.Outlook()), verdicts).measures[0]
    assert (card.direction, card.change) == (0, "may go either way")


def test_a_catch_where_today_has_none_is_given_no_percentage():
    plan, today = outcome((50,) * 5, is_outlook=False), outcome((0,) * 5, is_outlook=False)
    assert "%" not in long_run.answer(lakes.jurua(), lakes.Scenario(), judge(plan, today)).sentence
