from datetime import date
from functools import cache

import pandas as pd
import pytest

from baraza.engine import gear
from baraza.engine.errors import NoAnswerError
from baraza.engine.forecasts import Kept
from baraza.engine.gear import Closure, Scenario
from baraza.engine.gear.effort import final_effort
from baraza.engine.gear.examples import chwaka, village, village_agreement
from baraza.engine.gear.outlook.in_force import CANNOT_END, IGNORED, NO_NEW_RECORDS, NOT_COMPLETE
from baraza.engine.gear.renaming import Renaming
from baraza.engine.gear.results import gears
from baraza.engine.gear.stocks.history.adding import with_years
from baraza.engine.gear.stocks.history.today import logbook_of_today
from baraza.engine.gear.stocks.lengths.caveats import ON_TOP_OF_A_RULE
from baraza.figures.gear import rules
from baraza.tools.gear import TOOL
from support.years import landings, summed
from support.years_under_a_rule import STARTS, fishing, model_of, with_fishers

BAN = Scenario(banned=["Seine"], pace=1, horizon=10)
SAMPLED = model_of(summed(fishing([2020], seine=20, each=40)))
THEN = with_fishers(SAMPLED, Trap=80, Seine=60)


@cache
def with_year(web, seine, year=2021):
    history = summed(fishing([year], seine, each=40))
    return with_years(web, logbook_of_today(history), history, "")


def fishers(web, scenario=None):
    effort = final_effort(web, scenario or Scenario())
    return pytest.approx(dict(zip(web.gear_names, web.fishers * effort, strict=True)))


@cache
def next_meeting(scenario, seine, then=THEN):
    return TOOL.in_force(then, scenario, STARTS, with_year(then, seine))


def test_a_gear_that_stopped_last_year_is_no_part_of_today():
    assert with_year(THEN, seine=0).gear_names == ("Trap",)


def test_a_gear_whose_season_was_not_logged_last_year_is_still_part_of_today():
    earlier = [landings([2019], each=20), landings([2019], [1, 2, 3], 20, gear="Seine")]
    assert set(model_of(summed(*earlier, landings([2020], range(4, 13), 20))).gear_names) == {"Trap", "Seine"}


@pytest.mark.parametrize(("seine", "left"), [(0, 1), (2, 6), (10, 30), (20, 60)])
def test_today_has_the_banned_gear_as_the_logbook_shows_it_and_the_end_brings_it_back(seine, left):
    found = next_meeting(BAN, seine)
    assert fishers(found.model, found.today) == {"Trap": 80, "Seine": left}
    assert fishers(found.model, found.ending) == {"Trap": 80, "Seine": 60}


def test_a_gear_that_comes_back_has_its_catch_from_before_the_ban():
    found = next_meeting(BAN, seine=0)
    seine = found.model.gears[found.model.gear_names.index("Seine")]
    assert 1000 * seine.landings["Rabbitfish"] / seine.trips == pytest.approx(4)


def test_today_changes_nothing_so_the_rule_is_not_applied_twice():
    found = next_meeting(BAN, seine=2)
    assert found.today.today() == found.today
    assert gear.evaluate(found.model, found.today).biomass_change == pytest.approx(0)


@pytest.mark.parametrize("then", [THEN, SAMPLED, chwaka()], ids=["raised", "sampled", "food web"])
def test_a_model_that_holds_the_rule_already_stays_as_it_is(then):
    rule = Scenario(efforts={"Seine" if then.history else "Trap": 0.5})
    once = TOOL.in_force(then, rule, STARTS, with_year(then, 10) if then.history else then)
    twice = TOOL.in_force(then, rule, STARTS, once.model)
    assert [each.trips for each in twice.model.gears] == pytest.approx([each.trips for each in once.model.gears])
    assert final_effort(twice.model, twice.ending).max() == pytest.approx(2)


def test_fishers_who_were_counted_again_stay():
    found = TOOL.in_force(THEN, BAN, STARTS, with_fishers(with_year(THEN, 2), Seine=12))
    assert fishers(found.model) == {"Trap": 80, "Seine": 12}
    assert fishers(found.model, found.ending) == {"Trap": 80, "Seine": 60}


def test_only_those_who_stopped_have_moved_and_they_go_back():
    found = next_meeting(BAN.replace(moved={"Trap": 60}), seine=10)
    assert fishers(found.model) == {"Trap": 110, "Seine": 30}
    assert fishers(found.model, found.ending) == {"Trap": 80, "Seine": 60}


def test_a_food_web_without_new_records_has_the_agreed_fishing_and_says_so():
    found = TOOL.in_force(chwaka(), Scenario(banned=["Dragnet"]), STARTS, chwaka())
    assert found.model.gears[0].fishers == 1
    assert NO_NEW_RECORDS in gear.evaluate(found.model, found.ending).caveats


@pytest.mark.parametrize(("scenario", "seine", "note"), [(BAN, 20, IGNORED), (BAN.replace(pace=2), 10, NOT_COMPLETE)])
def test_a_ban_that_has_not_stopped_the_gear_is_noted(scenario, seine, note):
    assert note in next_meeting(scenario, seine).notes


def test_a_gear_that_stopped_sooner_than_agreed_leaves_nothing_to_complete():
    assert NOT_COMPLETE not in next_meeting(BAN.replace(pace=5), seine=0).notes


def test_keeping_and_ending_have_plain_names():
    found = next_meeting(BAN.replace(moved={"Trap": 60}), seine=0)
    assert rules.name_of(found.model, found.today) == "Keep: Stop Seine"
    assert rules.name_of(found.model, found.ending) == "End the ban: Seine may fish again"


def test_the_gear_that_comes_back_is_no_loser_and_its_fishers_have_work():
    found = next_meeting(BAN, seine=0)
    outcome = gear.evaluate(found.model, found.ending)
    assert [row["name"] for row in gears.sure_losers(outcome)] == ["Trap"]
    assert gears.fishers_with_work(outcome) == 140


def test_a_ban_stays_in_force_and_is_checked_when_a_later_meeting_adds_a_rule():
    second = next_meeting(BAN, seine=0)
    added = second.today.replace(efforts={"Trap": 0.9})
    starts = date(2022, 1, 1)
    now = with_fishers(with_year(with_year(THEN, 0), 2, year=2022), Seine=60)
    third = TOOL.in_force(second.model, added, starts, now)
    assert fishers(third.model, third.ending) == {"Trap": 80, "Seine": 60}
    assert third.model.fishers[third.model.gear_names.index("Seine")] == pytest.approx(6)
    assert TOOL.review(second.model, added, (), starts, now, ()).compliances[-1].verdict is Kept.MOSTLY


def test_after_the_end_no_rule_is_in_force():
    second = next_meeting(BAN, seine=0)
    third = TOOL.in_force(second.model, second.ending, date(2022, 1, 1), with_year(second.model, 20, year=2022))
    assert (third.today.in_force, third.ending) == (None, None)
    assert fishers(third.model) == {"Trap": 80, "Seine": 60}


RULES_THAT_TODAY_HOLDS = [
    Scenario(gaps={"Trap": 3}),
    Scenario(minimums={"Rabbitfish": 20}),
    Scenario(closed={"Trap": [6, 7]}),
    Scenario(closure=Closure(grounds=["Lagoon"])),
]


def in_the_village(rule):
    return TOOL.in_force(village(), rule, date(2026, 1, 1), village())


@pytest.mark.parametrize("rule", RULES_THAT_TODAY_HOLDS)
def test_a_rule_that_today_holds_cannot_be_tried_again(rule):
    found = in_the_village(rule)
    with pytest.raises(NoAnswerError, match="already does this"):
        gear.evaluate(found.model, TOOL.under(found.today, rule))


@pytest.mark.parametrize("rule", RULES_THAT_TODAY_HOLDS)
def test_an_end_that_no_model_can_work_out_is_a_choice_in_words_alone(rule):
    found = in_the_village(rule)
    assert CANNOT_END in found.notes
    assert TOOL.is_only_words(found.model, found.ending)


def test_the_agreed_mesh_becomes_todays():
    model = in_the_village(Scenario(meshes={"Gillnet": 8})).model
    assert model.gears[model.gear_names.index("Gillnet")].mesh_cm == 8


def test_the_rule_in_force_follows_a_new_name_and_comes_back_from_json():
    agreement = village_agreement()
    found = TOOL.in_force(agreement.model, agreement.scenario, agreement.starts, village())
    renaming = Renaming({"Seine": "Juya"})
    ending = Scenario.from_json(renaming.scenario(found.ending).to_json())
    assert pd.Series(final_effort(renaming.web(village()), ending), renaming.web(village()).gear_names)["Juya"] == 3


@pytest.mark.parametrize(
    ("rule", "is_on_top"), [(Scenario(gaps={"Trap": 4}), True), (Scenario(minimums={"Rabbitfish": 20}), False)]
)
def test_a_wider_gap_than_the_one_in_force_says_that_its_effect_is_too_large(rule, is_on_top):
    found = in_the_village(Scenario(gaps={"Trap": 3}))
    outcome = gear.evaluate(found.model, TOOL.under(found.today, rule))
    assert (ON_TOP_OF_A_RULE in outcome.caveats) == is_on_top
