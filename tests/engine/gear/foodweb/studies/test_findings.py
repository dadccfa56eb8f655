import numpy as np
import pytest

from baraza.engine import gear
from baraza.engine.gear.examples import EWE_DEFAULTS
from baraza.engine.gear.foodweb.studies.findings import against_the_study, findings, with_less_for_the_dragnet
from baraza.engine.gear.results.verdicts import verdicts
from baraza.tools.gear import TOOL

SQUIDS = "Ban, with the fishers moved: what is left of Squids"
CATCH = "Ban, with the fishers moved: the total catch falls, except at v = 1"
AT_ONE = "Hindcast: groups that rise as fishers recall (1)"


def found(web, terms=EWE_DEFAULTS):
    return {str(each.topic): each for each in findings(web, gear.Scenario(terms=terms))}


def test_the_comparison_follows_the_example_and_each_stated_cause_is_one():
    web = gear.chwaka()
    before, other = found(web), with_less_for_the_dragnet(web, web.group_names)
    np.testing.assert_allclose(gear.balance(other).table()["ee"], gear.balance(web).table()["ee"])
    assert not before[SQUIDS].agrees
    assert before[SQUIDS].note.facts["share"] == 62
    assert not before[CATCH].agrees
    assert found(with_less_for_the_dragnet(web, ["Squids"]))[SQUIDS].agrees
    assert found(other)[CATCH].agrees
    without = found(web, None)[AT_ONE]
    assert before[AT_ONE].agrees
    assert (str(without.ours), without.agrees) == ("91%", False)
    assert "Feeding time is off" in str(without.note)


@pytest.mark.parametrize(
    ("flags", "rise"),
    [((), [0.91, 0.45]), (("--feeding-time", 0.5), [0, 0.27]), (("--scenario", EWE_DEFAULTS), [0, 0.27])],
)
def test_with_feeding_time_the_hindcast_is_the_printed_one_and_without_it_keeps_its_numbers(printed, flags, rise):
    scores = printed("gear", "hindcast", "chwaka", "--scores", *flags)[0].set_index("setting")["rise"]
    assert len(scores) == 6
    assert scores[["1", "7"]].round(2).tolist() == rise


def test_the_page_runs_the_stored_scenario_under_six_settings_as_six_stored_ones_would(printed, refused):
    web = gear.chwaka()
    outcome = gear.evaluate(web, opening := TOOL.opening(web))
    assert outcome.simulation.stepper.is_monthly
    assert len(outcome.settings) == 6
    assert outcome.is_against_today
    links = gear.vulnerability_table(web, ["fmax"]).drop(columns="setting").to_dict("records")
    spelled_out = web.replace(scenarios=[{"name": "All links", "links": links}])
    one = gear.evaluate(spelled_out, opening.replace(terms=None, settings=["All links"]))
    np.testing.assert_allclose(one.biomass_change[0], outcome.biomass_change[-1], atol=1e-12)
    table, _ = printed("gear", "simulate", "chwaka", "--scenario", EWE_DEFAULTS, "--vulnerability", "tl", "--years", 2)
    assert set(table["setting"]) == {"tl"}
    assert "mean_biomass" in table
    assert "its own feeding time" in refused(
        "gear", "outcomes", "chwaka", "--scenario", EWE_DEFAULTS, "--feeding-time", 1
    )


def test_an_answer_that_goes_against_the_study_says_so():
    ban = TOOL.opening(web := gear.chwaka())
    plans = (ban, gear.reallocate(web, ban), gear.reallocate(web, ban, 0.5), ban.today())
    said = [against_the_study(gear.evaluate(web, plan)) for plan in plans]
    assert str(said[0]).endswith("for: S. ghobban.")
    assert str(said[1]).endswith("the total catch falls. It found the opposite of this result for: Squids.")
    assert said[2:] == [None, None]
    assert not against_the_study(gear.evaluate(web.replace(example=False), ban))


@pytest.mark.parametrize(("odd", "verdict"), [(0.36, "depends"), (-0.25, "depends"), (0.15, "stable")])
def test_one_setting_that_moves_a_stock_far_rules_out_stable(odd, verdict):
    assert verdicts(("Fish",), np.array([[0.0]] * 5 + [[odd]]))[0]["verdict"] == verdict
