import numpy as np
import pytest
from scipy.integrate import solve_ivp

from baraza.engine import gear
from baraza.engine.files import Source
from baraza.engine.gear.effort import effort_path
from baraza.engine.gear.examples import landing
from baraza.engine.gear.model import Recall
from baraza.engine.gear.saving import workbook_bytes
from baraza.engine.gear.stocks.inputs import MIDDLE, Stock
from baraza.engine.gear.stocks.kind import LOGISTIC_RECORD
from support.models import FIXTURES, same_model
from support.stock_validation import validation


def reef(left=0.4, turnover=1.0, **more):
    """The net takes three quarters of one stock."""
    gears = [gear.Gear(name="Net", landings={"Fish": 30}, **more), gear.Gear(name="Line", landings={"Fish": 10})]
    return gear.FoodWeb(
        name="Reef", groups=[gear.Group(name="Fish", stock=Stock(left=left, turnover=turnover))], gears=gears
    )


def ends(web, **choices):
    return gear.simulate(web, gear.Scenario(settings=[MIDDLE], **choices)).runs[MIDDLE].at_year_end[:, 0]


def test_an_unchanged_run_stays_flat():
    for run in gear.simulate(landing()).runs.values():
        np.testing.assert_allclose([run.at_year_end, run.year_mean], 1, rtol=1e-12)


@pytest.mark.parametrize(("effort", "settled"), [(0, (1 - 0.6 * 0.25) / 0.4), (1.4, (1 - 0.6 * 1.3) / 0.4), (1000, 0)])
def test_a_stock_settles_where_the_closed_form_says(effort, settled):
    assert ends(reef(), efforts={"Net": effort}, years=200)[-1] == pytest.approx(settled, abs=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_each_year_agrees_with_a_plain_integration(seed):
    left, turnover, line = np.random.default_rng(seed).uniform([0.1, 0.3, 0], [1, 6, 9])
    web, ban = reef(left, turnover), gear.Scenario(banned=["Net"], efforts={"Line": line}, settings=[MIDDLE], years=9)
    size, expected = 1.0, []
    for k in effort_path(web, ban) @ [0.75, 0.25]:

        def rates(time, y, k=k):
            return turnover * y[0] * (1 - left * y[0] - (1 - left) * k), 40 * k * y[0]

        size, catch = solve_ivp(rates, (0, 1), [size, 0], rtol=1e-10, atol=1e-14).y[:, -1]
        expected.append((size, catch))
    np.testing.assert_allclose(gear.simulate(web, ban).series[["biomass", "catch"]], expected, rtol=1e-6)


def test_not_knowing_widens_the_settings_and_the_ensemble():
    ban = gear.Scenario(banned=["Net"])
    for width in (lambda x: gear.evaluate(x, ban).biomass_change, lambda x: gear.ensemble(x, ban, 200).changes[..., 0]):
        known, unknown = (width(reef(left)) for left in ("most", "unknown"))
        assert 0.75 * (1 / 0.85 - 1) - 1e-6 <= known.min() < known.max() <= 0.75 * (1 / 0.6 - 1) + 1e-6
        assert unknown.min() < known.min()
        assert unknown.max() > 3 * known.max()


def test_interviews_give_what_is_left():
    recalled = reef().replace(groups=[reef().groups[0].recalled_as(Recall(lower=2, median=2.5, upper=10))])
    change = gear.evaluate(recalled, gear.Scenario(banned=["Net", "Line"], years=200)).biomass_change
    assert (np.median(change), change.max()) == pytest.approx((1.5, 9))


def test_closed_months_take_their_share_of_the_season():
    web = reef(season=[0.2, 0.3, *[0.05] * 10])
    np.testing.assert_allclose(ends(web, closed={"Net": [1, 2]}), ends(web, efforts={"Net": 0.5}))
    np.testing.assert_allclose(ends(web, closed={"Net": [1, 2]}, effort_moves=True), 1)
    assert gear.evaluate(web, gear.Scenario(closed={"Net": [1, 2]})).without_work == 0


def test_the_verdicts_mostly_agree_with_published_food_webs_and_the_screen_quotes_the_figures(reference):
    found = validation(reference)
    assert found.loc[("stocks", 48), "agree"] >= 0.75
    assert found.loc[("catch per effort", 48), "agree"] >= 0.85
    assert found.xs(48, level="year")["swapped"].max() <= 0.04
    for column, quoted in zip(("in_range", "changes_found"), LOGISTIC_RECORD, strict=True):
        assert {year: found.loc[("catch per effort", year), column] for year in quoted} == pytest.approx(
            quoted, abs=0.006
        )


def test_the_workbook_keeps_all_but_the_logbooks_sums():
    for source in (Source("stocks.xlsx", workbook_bytes(landing())), FIXTURES / "v2/stocks.xlsx"):
        same_model(gear.read_food_web(source), landing().replace(logbook=None), 1e-9)


def test_the_commands_take_a_model_made_from_a_years_catch(baraza, printed, refused, tmp_path):
    catches, stocks, model = (tmp_path / name for name in ("catches.csv", "stocks.csv", "model.xlsx"))
    catches.write_text("gear,stock,tonnes,price (KES/kg)\nNet,Tafi,30,200\nLine,Tafi,10,250\nLine,Pweza,5,400\n")
    stocks.write_text("stock;left;turnover\ntafi;0,4;fast\nPweza;Nearly all;\n")
    assert baraza("gear", "from-catch", catches, "--stocks", stocks, "--out", model).exit_code == 0
    table, notes = printed("gear", "simulate", model, "--ban", "Net")
    assert table.iloc[-2:, 3:].to_numpy() == pytest.approx(np.array([[2.125, 21.25], [1, 5]]))
    assert "does not mean safe" in notes
    money = printed("gear", "money", model)[0].query("gear == 'Line'")
    assert money["earned"].to_numpy() == pytest.approx(10 * 250_000 + 5 * 400_000)
    assert printed("gear", "ensemble", model, "--ban", "Net", "--draws", 30)[0]["draw"].nunique() == 30
    assert printed("gear", "outcomes", model, "--ban", "Net")[0]["setting"].nunique() == 9
    plans = printed("gear", "transition", model, "--ban", "Net", "--fishers", "Net=90", "--fishers", "Line=10")[0]
    # Ten fishers more double the line's effort, and Pweza stays within a fifth while (1 − 0.15 k) / 0.85 ≥ 0.8.
    assert 11 <= plans.query("best")["working"].item() <= 26
    for command in ("balance", "vulnerabilities", "hindcast"):
        assert "This needs a food web" in refused("gear", command, model)
    stocks.write_text("stock,left\nTafi,plenty\n")
    assert "row 2, column left" in refused("gear", "from-catch", catches, "--stocks", stocks, "--out", model)
