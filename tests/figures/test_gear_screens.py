"""Every screen of Gear words the engine's one verdict, and says whom each amount is for."""

import re

import numpy as np
import pytest

from baraza import language, tools
from baraza.engine import gear
from baraza.engine.gear.examples import landing
from baraza.engine.gear.outcomes import target_groups
from baraza.figures.gear import money, results, simple, why
from baraza.figures.gear.network import food_web
from baraza.figures.meeting import comparison
from baraza.figures.meeting.comparison import Choice
from support.fisheries import MOVE_TO_THE_MAIN_STOCK, one_main_stock, with_costly_lines
from support.models import small_web

TOOL = tools.named("gear")
NEAR = gear.Scenario(horizon=10)


def brief(web, plan):
    return TOOL.brief(web, plan, gear.evaluate)


def summary(web, plan):
    return TOOL.summarise(web, plan, gear.evaluate)


def cell(web, plan, label):
    return next(each for each in brief(web, plan).cells if each.label.startswith(label))


def stop_in_chwaka(name):
    return TOOL.opening(gear.chwaka()).replace(banned=[name])


def every_stop():
    """Of each gear in three models, with its fishers moved and without."""
    for web in (gear.chwaka(), landing(), with_costly_lines()):
        for name in web.gear_names:
            ban = NEAR.replace(banned=[name])
            yield web, ban
            yield web, gear.reallocate(web, ban)


def test_stopping_the_fence_leaves_the_floatnet_unsure_in_the_tool_and_on_the_wall():
    plan = stop_in_chwaka("Fence")
    outcome = gear.evaluate(gear.chwaka(), plan)
    floatnet = gear.chwaka().gear_names.index("Floatnet")
    assert simple.gear_results(outcome)[floatnet].text == "unsure"
    assert simple.lines(outcome)[0].strong == "No gear surely gains"
    assert {each.way for each in brief(gear.chwaka(), plan).stake("Floatnet")} == {"unclear"}


def test_the_wall_marks_every_gear_as_the_tool_does():
    for web, plan in every_stop():
        in_the_tool = [result.tone for result in simple.gear_results(gear.evaluate(web, plan))]
        wall = brief(web, plan)
        assert [wall.stake(name)[0].way for name in web.gear_names] == in_the_tool


def test_why_marks_the_landings_as_the_wall_does():
    directions = {"up": 1, "down": -1, "same": 0, "unclear": 0}
    for web, plan in every_stop():
        measures = why.answer(gear.evaluate(web, plan)).measures
        landed = next(each for each in measures if each.label.startswith("Landed"))
        on_the_wall = cell(web, plan, "Landed")
        assert (landed.value, landed.direction) == (on_the_wall.text, directions[on_the_wall.way])


def test_when_all_move_the_pinned_answer_names_the_gear_that_loses_most_on_the_wall():
    for web in (gear.chwaka(), landing()):
        for name in web.gear_names:
            plan = gear.reallocate(web, NEAR.replace(banned=[name]))
            loser = cell(web, plan, "Loses most").text
            loss = brief(web, plan).lines[1]
            assert loser == "–" or loser in loss.strong + loss.rest


def test_the_wall_names_a_main_stock_that_falls_under_a_rising_total():
    wall = brief(one_main_stock(), MOVE_TO_THE_MAIN_STOCK)
    html = comparison.table([Choice(1, "", "", "", wall, MOVE_TO_THE_MAIN_STOCK)])
    assert "Falls: Emperor" in html


def test_a_rising_total_is_not_coloured_as_a_gain_while_a_main_stock_falls():
    fish = cell(one_main_stock(), MOVE_TO_THE_MAIN_STOCK, "Fish in the water")
    assert (fish.way, fish.tone) == ("up", "same")


def test_the_signed_page_gives_the_falling_stocks_share_of_the_catch():
    assert "stocks of Emperor (71% of the catch)" in summary(one_main_stock(), MOVE_TO_THE_MAIN_STOCK).loses


def test_across_assumptions_gives_the_same_trip_as_the_simple_view():
    study = gear.evaluate(gear.chwaka(), stop_in_chwaka("Dragnet").replace(horizon=None))
    dragnet = results.verdict_table(study).set_index("name").loc["Dragnet"]
    assert round(dragnet["Today (TZS)"], -2) == 5_000
    assert dragnet["Amounts are for"] == "a fisher's trip"
    assert "<td>5,000</td>" in money.purse(gear.evaluate(gear.chwaka(), stop_in_chwaka("Dragnet")), 0)


def test_where_only_some_crews_are_known_each_row_of_the_report_says_whom_it_is_for():
    seine, line, trap = small_web().gears
    web = small_web().replace(gears=[seine.replace(crew=5), line, trap])
    assert re.findall(r"a (boat|fisher)", money.every_purse(gear.evaluate(web, NEAR))) == ["fisher", "boat", "boat"]


def test_a_boats_trip_and_a_fishers_year_are_headed_apart():
    html = money.purse(gear.evaluate(small_web(), NEAR.replace(closed={"Line": [1]})), 1)
    assert re.findall(r"A (boat|fisher)\S+ (trip|year)", html) == [("boat", "trip"), ("fisher", "year")]


@pytest.mark.parametrize(
    ("ends", "written"), [((5652.5, 5652.5), "5,700"), ((145_007, 145_007), "150,000"), ((43.7, 4600), "40 to 4,600")]
)
def test_an_amount_is_rounded_once(ends, written):
    assert money.span(gear.evaluate(landing(), NEAR), np.array(ends), named=False) == written


def test_the_food_web_stands_on_a_true_axis_of_trophic_levels():
    balanced = gear.balance(gear.chwaka())
    figure = food_web(balanced, str).to_dict()
    np.testing.assert_array_equal(figure["data"][1]["x"], balanced.trophic_level)
    assert "ticktext" not in figure["layout"]["xaxis"]


def test_no_two_groups_of_the_food_web_share_a_row():
    rows = food_web(gear.balance(gear.chwaka()), str).to_dict()["data"][1]["y"]
    assert sorted(rows) == list(range(len(gear.chwaka().groups)))


def test_a_gear_that_cannot_cover_its_costs_is_not_listed_as_a_winner():
    said = summary(with_costly_lines(), NEAR.replace(banned=["Seine"]))
    assert "Line" not in " ".join(said.gains)
    assert "trips that may not cover their costs with Line" in said.loses


def test_no_work_is_listed_as_lost_when_every_fisher_moves():
    said = summary(landing(), gear.reallocate(landing(), NEAR.replace(banned=["Gillnet"])))
    assert "Every fisher keeps working." in said.answer.sentence
    assert said.loses[0] == "fishing with Gillnet, whose fishers move"


def test_those_who_keep_fishing_are_not_counted_as_moving():
    plan = MOVE_TO_THE_MAIN_STOCK.replace(keep_fishing=0.25)
    assert "Fishers who move to another gear: Line 15." in summary(one_main_stock(), plan).choices


def test_a_gear_that_loses_is_told_so_under_its_purse():
    outcome = gear.evaluate(one_main_stock(), MOVE_TO_THE_MAIN_STOCK)
    assert money.prospects(outcome, 1) == ["You are worse off in 10 years."]


def test_a_gear_that_is_stopped_with_the_slider_is_not_offered_a_move():
    plan = gear.reallocate(landing(), NEAR.replace(banned=["Gillnet"], efforts={"Spear": 0}), receivers=["Handline"])
    assert simple.lines(gear.evaluate(landing(), plan), "Spear")[0].strong == "Your gear stops"


def test_an_unsure_gear_is_not_said_to_have_a_gain_that_could_go():
    outcome = gear.evaluate(gear.chwaka(), stop_in_chwaka("Fence"))
    said = money.if_some_go_on(outcome, "Floatnet")
    assert said == "With this plan, Floatnet has no clear gain even if nobody ignores the ban."


def test_the_long_run_is_left_out_when_it_comes_before_the_answers_year():
    def speaks_of_later(years):
        certainty = summary(one_main_stock(), MOVE_TO_THE_MAIN_STOCK.replace(years=years)).answer.certainty
        return any(line.startswith("Later") for line in certainty)

    assert [speaks_of_later(years) for years in (50, 10)] == [True, False]


def test_a_logbooks_sample_is_not_given_as_a_years_tonnes():
    sampled = landing().replace(gears=[each.replace(days=None) for each in landing().gears])
    assert cell(sampled, NEAR, "Landed").text == "no change"


def test_the_advice_counts_the_fishers_whom_it_places():
    ban = NEAR.replace(banned=["Beach seine"])
    advice = TOOL.advise(landing(), NEAR, [ban])
    placed = round(sum(advice.scenario.moved.values()))
    assert str(advice.reason).startswith(f"It finds work for {placed} of the 60 fishers")


def test_the_advice_keeps_the_pace_that_people_proposed():
    ban = NEAR.replace(banned=["Beach seine"], pace=1)
    assert TOOL.advise(landing(), NEAR, [ban.replace(pace=3), ban, ban]).scenario.pace == 1


def test_a_stock_that_may_halve_is_told_on_the_wall_the_ballot_and_the_signed_page():
    web = gear.chwaka()
    ban = NEAR.replace(banned=["Dragnet"])
    plans = [NEAR, ban, NEAR.replace(efforts={"Trap": 0.95}), gear.reallocate(web, ban)]
    choices = [Choice(number, "", "", "", brief(web, plan), plan) for number, plan in enumerate(plans)]
    worst = gear.evaluate(web, ban).biomass_change[:, web.group_names.index("Omnivorous fish")].min()
    fall = f"Fish that eat anything −{-worst:.0%}"

    assert "(1, 3) In the worst assumption, a stock falls by more than half." in comparison.footing(choices)
    _caption, entries = comparison.entries(choices)
    assert ["At worst" in entry for entry in entries] == [False, True, False, True]
    assert f"At worst: {fall}" in entries[1]
    assert summary(web, ban).loses[-1].startswith(f"at worst {fall}")


@pytest.mark.parametrize("code", language.LANGUAGES)
def test_a_full_wall_has_room_for_a_stock_that_may_halve_after_a_villages_first_caution(code):
    language.use(code)
    web = landing().replace(example=False, caveats=())
    plans = [NEAR, *[gear.reallocate(web, NEAR.replace(banned=["Beach seine"]))] * 6]
    choices = [Choice(number, "", "", "", brief(web, plan), plan) for number, plan in enumerate(plans)]
    warning = language._("In the worst assumption, a stock falls by more than half.")
    assert f"(1, 2, 3, 4, 5, 6) {warning}" in comparison.footing(choices)


def test_the_signed_ban_says_that_it_comes_in_steps_and_stays():
    ban = NEAR.replace(banned=["Beach seine"])
    assert summary(landing(), ban).choices == [
        "Ban Beach seine. The ban comes in step by step, over 5 years, and then stays."
    ]
    assert summary(landing(), ban.replace(pace=1)).choices == ["Ban Beach seine, at once."]


def test_advice_that_keeps_its_limits_only_in_most_assumptions_tells_the_worst_one():
    web = gear.chwaka()
    advice = TOOL.advise(web, gear.Scenario(), [gear.Scenario(banned=["Dragnet"])])
    changes = gear.evaluate(web, advice.scenario).biomass_change
    worst = changes[:, np.isin(web.group_names, target_groups(web))].min()
    assert "in most assumptions" in str(advice.reason)
    assert str(advice.warnings[0]) == f"In the worst assumption, a stock falls by {-worst:.0%}."
