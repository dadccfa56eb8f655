"""Verdicts, totals and who loses most, against closed forms and the engine's own tables."""

import numpy as np
import pytest

from baraza.engine import gear
from baraza.engine.gear.examples import EWE_DEFAULTS, landing
from baraza.engine.gear.results import gears, totals
from baraza.engine.gear.results.verdicts import Verdict
from support.fisheries import MOVE_TO_THE_MAIN_STOCK, one_main_stock, with_costly_lines
from support.models import small_web

NEAR = gear.Scenario(horizon=10)


def settled(left, pressure):
    """Where a logistic stock comes to rest, over today's size (Schaefer's equilibrium)."""
    return (1 - (1 - left) * pressure) / left


def test_fish_in_the_water_weighs_each_stock_by_its_share_of_the_catch():
    plan = MOVE_TO_THE_MAIN_STOCK.replace(horizon=60, settings=["middle-middle"])
    total = totals.fish_in_the_water(gear.evaluate(one_main_stock(), plan))
    assert total.ratio.middle == pytest.approx(0.71 * settled(0.5, 1.2) + 0.29 * settled(0.3, 0))


def test_a_main_stock_that_falls_is_found_with_its_share_of_the_catch():
    (stock,) = totals.falling_main_stocks(gear.evaluate(one_main_stock(), MOVE_TO_THE_MAIN_STOCK))
    assert (stock.name, stock.is_sure) == ("Emperor", True)
    assert stock.share_of_catch == pytest.approx(0.71)


def test_a_stock_that_gives_little_of_the_catch_is_no_main_stock():
    plan = NEAR.replace(efforts={"Seine": 2})
    outcome = gear.evaluate(one_main_stock(small_stock_tonnes=1), plan)
    assert totals.stocks_that(outcome, Verdict.LOSES) == ["Sardine", "Goatfish"]
    assert totals.falling_main_stocks(outcome) == []


def test_the_total_landings_are_those_of_the_table_of_money():
    plan = NEAR.replace(banned=["Gillnet"])
    by_setting = gear.money(landing(), plan).groupby(["year", "setting"])["landed"].sum()
    ratios = by_setting[11] / by_setting[1]
    assert totals.landings(gear.evaluate(landing(), plan)).ratio == pytest.approx(ratios.quantile([0, 0.5, 1]).tolist())


def test_a_stopped_gear_loses_most():
    loser = gears.loses_most(gear.evaluate(landing(), NEAR.replace(banned=["Spear"])))
    assert (loser.gear["name"], loser.is_sure) == ("Spear", True)


def test_a_gear_whose_verdict_is_unsure_is_no_sure_loser():
    moved = gear.reallocate(landing(), NEAR.replace(banned=["Spear"]))
    loser = gears.loses_most(gear.evaluate(landing(), moved))
    assert (loser.gear["verdict"], loser.is_sure) == (Verdict.DEPENDS, False)


def test_nobody_loses_most_when_nothing_changes():
    assert gears.loses_most(gear.evaluate(landing(), NEAR)) is None


def test_a_gear_loses_work_even_if_those_who_go_on_gain_more():
    outcome = gear.evaluate(landing(), NEAR.replace(efforts={"Spear": 0.92}))
    assert gears.loses_most(outcome).gear["name"] == "Spear"


def test_nobody_is_without_work_when_a_gear_without_a_count_only_grows():
    web = small_web().replace(gears=[each.replace(fishers=None) for each in small_web().gears])
    assert gear.evaluate(web, NEAR.replace(efforts={"Line": 1.5})).without_work == 0


def test_a_gear_that_gains_and_still_loses_money_is_unprofitable():
    outcome = gear.evaluate(with_costly_lines(), NEAR.replace(banned=["Seine"]))
    assert outcome.gears[1]["outlook"] is Verdict.UNPROFITABLE


def test_a_trip_is_shared_among_its_crew_and_the_released_column_stays_the_boats():
    dragnet = (
        gear.evaluate(gear.chwaka(), gear.Scenario(terms=EWE_DEFAULTS)).verdicts().set_index("name").loc["Dragnet"]
    )
    assert dragnet["per_trip_today"] == pytest.approx(50_437, abs=1)
    assert dragnet["a_trip_today"] == pytest.approx(5_043.7, abs=0.1)
    assert dragnet["a_trip_is"] == "fisher_trip"


def test_the_table_of_verdicts_begins_with_its_released_columns():
    released = "kind name verdict gains stable loses severe change lowest highest effort fishers_today fishers"
    released += " per_trip_today per_trip in_the_red"
    assert list(gear.evaluate(small_web(), NEAR).verdicts())[:16] == released.split()


def test_the_earnings_of_those_who_go_on_are_weighted_by_their_fishers():
    outcome = gear.evaluate(small_web(), NEAR.replace(banned=["Seine"], settings=["2"]))
    line, trap = (row["change"] for row in outcome.gears[1:])
    by_hand = 1 + np.average([line, trap], weights=[40, 60])
    assert totals.earnings_of_those_who_go_on(outcome).ratio.middle == pytest.approx(by_hand)


def test_a_stock_that_holds_at_a_limit_of_no_fall_is_not_said_to_fall():
    ban = NEAR.replace(banned=["Spear"])
    found = gear.fair_transition(landing(), ban, gear.Limits(stock_fall=0), curve=False)
    assert "does not fall in this plan" in str(found.blocked_by)
