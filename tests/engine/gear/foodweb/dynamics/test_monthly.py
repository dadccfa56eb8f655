"""Choices on the monthly stepper: closed months, and a start from the end of the data."""

import numpy as np
import pytest

from baraza.engine import gear
from baraza.engine.gear.model import Pedigree
from support.models import FIXTURES, creek

AFTER_DATA = gear.Scenario(settings=["Wet years", "Plain"], series="Surveys", years=12)


def test_with_no_choice_nothing_changes_although_the_run_drifts():
    outcome = gear.evaluate(creek(), AFTER_DATA)
    assert outcome.first_year == 2020
    assert outcome.changes["change"].abs().max() < 1e-12
    assert abs(outcome.simulation.runs["Plain"].year_mean[-1, 1] - 1) > 0.1


def test_a_choice_leaves_the_years_of_the_data_alone_and_scales_their_last_effort():
    plain, halved = (gear.simulate(creek(), AFTER_DATA.replace(efforts=x)).runs["Plain"] for x in ({}, {"Line": 0.5}))
    np.testing.assert_array_equal(plain.at_year_end[:10], halved.at_year_end[:10])
    np.testing.assert_allclose(halved.years.trips[:3, 1], [1.6, 0.8, 0.8])
    assert halved.at_year_end[10, 1] > plain.at_year_end[10, 1]


@pytest.mark.parametrize(("moves", "effort"), [(False, 0.75), (True, 1)])
def test_closed_months_come_close_to_their_yearly_effort_and_cost_no_jobs(moves, effort):
    web, asked = creek(), gear.Scenario(settings=["Plain"], years=20)
    closed = gear.evaluate(web, asked.replace(closed={"Line": [4, 5, 6]}, effort_moves=moves))
    even = gear.evaluate(web, asked.replace(efforts={"Line": effort}))
    np.testing.assert_allclose(closed.biomass_change, even.biomass_change, atol=0.005)
    assert closed.without_work == 0
    assert any("gains nothing by its timing" in str(x) for x in closed.caveats)


def test_an_ensemble_without_doubt_repeats_the_run():
    certain = Pedigree(biomass=0, pb=0, qb=0, diet=0)
    web = creek().replace(groups=[group.replace(pedigree=certain) for group in creek().groups])
    ban = AFTER_DATA.replace(banned=["Net"], closed={"Line": [1]})
    found = gear.ensemble(web, ban, 2).table().query("draw == 2")["ratio"]
    np.testing.assert_allclose(found, gear.evaluate(web, ban).changes["ratio"], rtol=1e-6)
    assert np.ptp(gear.ensemble(creek(), ban, 5).changes[:, 0, 1]) > 0.01


def test_a_fair_transition_keeps_its_limits_against_the_unchanged_run():
    web = creek().replace(
        gears=[each.replace(fishers=count) for each, count in zip(creek().gears, (400, 100), strict=True)]
    )
    plan = gear.fair_transition(web, AFTER_DATA.replace(banned=["Net"]), gear.Limits(under="all"), curve=False).best
    lowest = [
        np.nanmin(gear.evaluate(web, plan.scenario.replace(moved={"Line": count})).earnings_change)
        for count in (plan.working, plan.working + 1)
    ]
    assert lowest[1] < -0.2 <= lowest[0]


def test_the_commands_name_what_is_stored_and_take_its_options(printed, refused):
    command = ["gear", "simulate", FIXTURES / "creek.eiixml"]
    table, notes = printed(*command)
    assert set(table["setting"]) == {2}
    assert "without --scenario: Wet years; Plain" in notes
    table, _ = printed(*command, "--scenario", "wet years", "--series", "Surveys")
    assert list(table)[-1] == "mean_biomass"
    assert table["year"].max() == 10
    table, notes = printed(*command, "--series", "Surveys", "--years", 15, "--close", "all=11-2")
    assert table["year"].max() == 15
    assert "After 2020" in notes
    assert "Wet years" in refused(*command, "--scenario", "Wet yeers")
    assert "--years must be above 10" in refused(*command, "--series", "Surveys", "--years", 5, "--ban", "Net")
    assert "Months are 1 to 12" in refused(*command, "--close", "Net=0-13")
