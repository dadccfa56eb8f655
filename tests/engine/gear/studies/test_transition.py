from functools import cache

import numpy as np
import pytest

from baraza.engine import gear
from baraza.engine.errors import BarazaError
from baraza.engine.gear.outcomes import target_groups
from baraza.engine.gear.studies.transition_search import Search
from baraza.figures.gear.transition import sentences
from support.models import small_web

BAN = gear.Scenario(banned=["Seine"], years=25)


def lowest(web, scenario):
    """In each setting, the worst stock and the worst gear."""
    outcome = gear.evaluate(web, scenario)
    stocks = outcome.biomass_change[:, np.isin(web.group_names, target_groups(web))]
    return stocks.min(axis=1), np.nanmin(outcome.earnings_change, axis=1)


def meets(limits, stocks, gears):
    kept = (stocks >= -limits.stock_fall - 1e-9) & (gears >= -limits.earnings_fall - 1e-9)
    return kept.all() if limits.under == "all" else kept.mean() > 0.5


@cache
def grid():
    web = small_web()
    pairs = [(line, trap) for line in range(101) for trap in range(101 - line)]
    return [
        (sum(pair), lowest(web, BAN.replace(moved=dict(zip(("Line", "Trap"), pair, strict=True))))) for pair in pairs
    ]


@pytest.mark.parametrize("under", ["all", "most"])
@pytest.mark.parametrize(("stock", "earnings"), [(0.05, 0.05), (0.1, 0.3), (0.3, 0.08), (0.6, 0.6)])
def test_the_plan_is_as_good_as_the_best_of_all_plans(stock, earnings, under):
    limits = gear.Limits(stock_fall=stock, earnings_fall=earnings, under=under)
    best = max((working for working, worst in grid() if meets(limits, *worst)), default=None)
    found = gear.fair_transition(small_web(), BAN, limits)
    assert (found.best is None) if best is None else 0.98 * best <= found.best.working <= best
    assert all(meets(plan.limits, *lowest(small_web(), plan.scenario)) for plan in found.curve)


def test_every_plan_on_the_teaching_model_keeps_its_limits_when_rerun():
    found = gear.fair_transition(gear.chwaka(), gear.Scenario(banned=["Dragnet"]))
    assert len(found.curve) > 3
    assert 0 < found.best.working < found.leavers
    for plan in found.curve:
        worst = lowest(gear.chwaka(), plan.scenario)
        assert meets(plan.limits, *worst)
        assert plan.within == meets(gear.Limits(), *worst)
        assert sum(plan.scenario.moved.values()) == plan.working


def test_a_plan_tells_how_far_things_fall_where_its_limits_fail():
    web = small_web()
    transition = gear.fair_transition(web, BAN, curve=False)
    stocks, gears = lowest(web, transition.best.scenario)
    assert transition.best.settings_met < transition.settings
    assert transition.best.worst_stock_of_all == pytest.approx(stocks.min())
    assert transition.best.worst_earnings_of_all == pytest.approx(gears.min())
    worst = f"In the worst assumption, a stock falls by {-stocks.min():.0%}."
    assert worst in sentences(transition, str)


def test_the_limit_that_blocks_every_plan_is_named():
    found = gear.fair_transition(
        gear.chwaka(), gear.Scenario(banned=["Dragnet"]), gear.Limits(under="all"), curve=False
    )
    assert found.best is None
    assert "limit on stocks" in str(found.blocked_by)
    assert "S. ghobban" in str(found.blocked_by)


def test_a_plan_is_judged_alike_when_settings_are_left_unrun():
    limits = gear.Limits()
    ban = gear.Scenario(banned=["Dragnet"], years=25)
    sparing, whole = (Search(gear.chwaka(), ban, limits) for _ in range(2))
    chance = np.random.default_rng(0)
    plans = [chance.dirichlet(np.ones(len(whole.receivers))) * fishers for fishers in range(20, 300, 20)]
    verdicts = [whole.keeps(plan, limits) for plan in plans]
    assert set(verdicts) == {True, False}
    assert [sparing._keeps_near(plan, limits, known=plans[-1]) for plan in plans] == verdicts


def test_the_search_needs_a_ban():
    with pytest.raises(BarazaError, match="Ban a gear first"):
        gear.fair_transition(small_web(), gear.Scenario())
