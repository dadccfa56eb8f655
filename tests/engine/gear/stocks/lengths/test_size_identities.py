"""What must hold exactly in the model with sizes."""

import numpy as np
import pytest

from baraza.engine import gear
from baraza.engine.gear import Closure, Scenario
from baraza.engine.gear.examples import village
from baraza.engine.gear.runs import fishing_of
from baraza.engine.gear.stocks.lengths.patches import area_of, monthly_trips
from baraza.engine.gear.stocks.lengths.projection import WHOLE, project, stocks_under
from baraza.engine.gear.stocks.lengths.ranges import DRAWN, MIDDLE, quantiles_of
from baraza.engine.gear.stocks.lengths.today import mean_and_spread
from support.plain_sizes import by_dense_matrices, fishery

WEB = fishery(2, 4)
NORTH = Closure(grounds=["North"])
EVERY_RULE = Scenario(
    years=4,
    banned=["Gear 3"],
    pace=2,
    closed={"Gear 1": [2, 3]},
    gaps={"Gear 0": 3},
    meshes={"Gear 1": 5, "Gear 2": 6},
    minimums={"Stock 1": 22},
    ignore_gaps=0.2,
    ignore_minimums=0.1,
    closure=Closure(grounds=["North"], months=[11, 12, 1], moves=0.6, ignored=0.25),
)


def projected(web, scenario, settings=DRAWN):
    return project(stocks_under(web, settings), fishing_of(web, scenario))


def with_stocks(web, **inputs):
    return web.replace(groups=[group.replace(stock=group.stock.replace(**inputs)) for group in web.groups])


def with_even_shares(web, share):
    return web.replace(grounds=[web.grounds[0].replace(shares=dict.fromkeys(web.gear_names, share))])


@pytest.mark.parametrize(("stock", "draw"), [(0, 0), (1, 7), (1, 31)])
def test_the_compiled_step_agrees_with_dense_matrices(stock, draw):
    landed, sizes = by_dense_matrices(stocks_under(WEB, DRAWN), fishing_of(WEB, EVERY_RULE), stock, draw)
    ours = projected(WEB, EVERY_RULE)
    np.testing.assert_allclose(ours.landed[stock, ..., draw], landed, rtol=1e-9)
    np.testing.assert_allclose(ours.month_end[stock, :, :WHOLE, draw], sizes, rtol=1e-9)


def test_today_stays_at_rest():
    np.testing.assert_allclose(projected(WEB, Scenario(years=30)).month_end, 1, atol=1e-9)


def test_today_stays_at_rest_in_two_unlike_patches():
    barely_closed = NORTH.replace(ignored=1 - 1e-12)
    projection = projected(WEB, Scenario(years=30, closure=barely_closed))
    np.testing.assert_allclose(projection.month_end, 1, atol=1e-6)
    np.testing.assert_allclose(projection.landed, 1, atol=1e-6)


def test_every_year_without_a_rule_lands_what_the_logbook_does():
    web = village()
    money = gear.money(web, Scenario())
    logged = money["gear"].map({each.name: sum(each.landings.values()) for each in web.gears})
    np.testing.assert_allclose(money["landed"], logged, rtol=1e-9)


def test_today_has_the_gears_shares_and_the_lengths_that_were_given():
    stocks = stocks_under(WEB, (MIDDLE,))
    catch = stocks.today.fishing * stocks.today.numbers[:, None]
    by_weight = np.einsum("sgcd,c->sg", catch, (np.arange(20) + 0.5) ** 3)
    np.testing.assert_allclose(by_weight / by_weight.sum(axis=1, keepdims=True), stocks.catch_shares, rtol=1e-2)
    np.testing.assert_allclose(mean_and_spread(catch)[0], stocks.inputs.mean_length, rtol=1e-2)


def test_a_total_ban_ends_at_one_over_the_depletion():
    ends = projected(WEB, Scenario(banned=WEB.gear_names, years=500)).month_end[:, -1, WHOLE]
    np.testing.assert_allclose(ends, 1 / stocks_under(WEB, DRAWN).inputs.depletion, rtol=1e-6)


@pytest.mark.parametrize(
    "rule",
    [
        {"banned": ["Gear 2"], "keep_fishing": 1},
        {"gaps": {"Gear 0": 4}, "ignore_gaps": 1},
        {"meshes": {"Gear 1": 6, "Gear 2": 6}, "ignore_meshes": 1},
        {"meshes": {"Gear 1": 4, "Gear 2": 4}},
        {"minimums": {"Stock 0": 30}, "ignore_minimums": 1},
        {"closure": NORTH.replace(months=[6, 7], ignored=1)},
    ],
)
def test_a_rule_that_nobody_obeys_or_that_holds_today_changes_nothing(rule):
    np.testing.assert_allclose(projected(WEB, Scenario(years=4, **rule)).landed, 1, atol=1e-9)


@pytest.mark.parametrize("months", [(), (6, 7, 8)])
def test_with_endless_mixing_and_all_trips_moved_a_closure_does_nothing(months):
    mixed = with_stocks(WEB, moves=1e8)
    projection = projected(mixed, Scenario(years=11, closure=NORTH.replace(months=months)), (MIDDLE,))
    np.testing.assert_allclose(projection.landed, 1, atol=1e-6)


@pytest.mark.parametrize(("patch", "effort"), [(0, 0.2), (1, (0.7 + 0.8 * 0.3) / 0.7)])
def test_with_no_mixing_and_fixed_recruits_the_patches_are_separate_stocks(patch, effort):
    apart = with_even_shares(with_stocks(WEB, moves=0, steepness=1), 0.3)
    closed = projected(apart, Scenario(years=11, closure=NORTH.replace(ignored=0.2)), (MIDDLE,))
    alone = projected(apart, Scenario(years=11, efforts=dict.fromkeys(WEB.gear_names, effort)), (MIDDLE,))
    np.testing.assert_allclose(closed.month_end[:, :, patch], alone.month_end[:, :, WHOLE], rtol=1e-6)


def test_each_months_trips_follow_the_closure():
    web = with_even_shares(WEB, 0.2)
    closure = Closure(grounds=["North"], months=[12, 1], gears=["Gear 0"], moves=0.5, ignored=0.25, rush=3)
    trips = monthly_trips(web, fishing_of(web, Scenario(years=2, closure=closure)), area_of(web, closure))
    closed, opening, usual = [0.05, 0.875], [0.5, 0.5], [0.2, 0.8]
    np.testing.assert_allclose(trips[..., 0], [closed, opening, *[usual] * 9, closed])
    np.testing.assert_allclose(trips[..., 1], [usual] * 12)


@pytest.mark.parametrize(("months", "trips"), [([1, 2], 0.5), ([3], 1), ([4, 5, 6], 1 - 3 / 18)])
def test_closed_months_take_their_share_of_the_gears_season(months, trips):
    seasonal = WEB.gears[0].replace(season=[0.2, 0.3, 0, *[1 / 18] * 9])
    web = WEB.replace(gears=[seasonal, *WEB.gears[1:]])
    assert projected(web, Scenario(years=2, closed={"Gear 0": months}), (MIDDLE,)).trips[0, 0] == pytest.approx(trips)


def test_a_fifth_of_the_fish_put_back_die():
    projection = projected(WEB, Scenario(years=2, minimums={"Stock 0": 2000}))
    fewer_trips = projected(WEB, Scenario(years=2, efforts=dict.fromkeys(WEB.gear_names, 0.2)))
    np.testing.assert_allclose(projection.killed[0], fewer_trips.killed[0], rtol=1e-9)
    np.testing.assert_allclose(projection.landed[0], 0, atol=1e-9)


def test_a_stock_that_nobody_catches_stays_as_it_is():
    web = WEB.replace(groups=[*WEB.groups, WEB.groups[0].replace(name="Turtle")])
    outcome = gear.evaluate(web, EVERY_RULE.replace(settings=[MIDDLE]))
    np.testing.assert_allclose(outcome.course(2), 1)


def test_a_stocks_answer_does_not_depend_on_its_place_in_the_list():
    backwards = WEB.replace(groups=WEB.groups[::-1])
    np.testing.assert_allclose(projected(backwards, EVERY_RULE).landed[::-1], projected(WEB, EVERY_RULE).landed)


def test_the_draws_are_the_same_with_every_version_of_scipy():
    quantiles = quantiles_of(DRAWN[:2], stocks=1, gears=1)[0, [0, 12]]
    np.testing.assert_allclose(quantiles, [[0.850585, 0.082881], [0.810537, 0.182170]], atol=1e-6)


def test_today_is_settled_once_for_a_model():
    gear.evaluate(WEB, Scenario(horizon=10))
    settled = stocks_under.cache_info().misses
    gear.evaluate(WEB, EVERY_RULE)
    assert stocks_under.cache_info().misses == settled
