"""Gear asks which rule first, and then shows only that rule's controls."""

import json

import pytest

from baraza.engine import gear
from baraza.engine.choices import choices_of
from baraza.engine.gear.examples import village
from baraza.pages.gear.rule_list import RULE_SCREENS
from baraza.pages.tool_session import ToolSession
from baraza.tools.gear import TOOL
from support.screens import on_rule, tool_visitor

TODAY = gear.Scenario(horizon=10)
TWO_RULES = TODAY.replace(banned=["Seine"], gaps={"Trap": 3}, ignore_gaps=0.2)


def screen(model, scenario, rule=""):
    return tool_visitor("gear", model, scenario, **on_rule(rule)).look("en").first(".two")


def actions(page):
    return [json.loads(each.attributes["data-do"]) for each in page.descendants() if "data-do" in each.attributes]


def after(scenario, rule, action, *arguments):
    work = ToolSession(TOOL, village(), scenario)
    RULE_SCREENS[rule].handlers(work)[action](*arguments)
    return work.scenario


def test_every_choice_is_set_on_one_rules_screen():
    fields = [field for rule in RULE_SCREENS.values() for field in rule.fields]
    assert sorted(fields) == sorted(choices_of(gear.Scenario))


def test_no_two_rules_have_an_action_of_one_name():
    work = ToolSession(TOOL, village(), TODAY)
    names = [name for rule in RULE_SCREENS.values() for name in rule.handlers(work)]
    assert sorted(names) == sorted(set(names))


def test_the_first_screen_has_no_rules_controls():
    assert {action[0] for action in actions(screen(village(), TWO_RULES))} == {"rule", "own", "today"}


def test_the_list_ticks_the_rules_in_use_and_says_what_they_do():
    ticked = [row.first("small").text for row in screen(village(), TWO_RULES).all(".ticked")]
    assert ticked == ["Stop Seine", "Trap: gap of 3 cm, 20% ignore it"]


def test_a_rule_that_the_model_cannot_run_says_what_it_needs():
    assert "needs a stock model with sizes" in screen(gear.chwaka(), TODAY, "sizes").first(".notice").text


def test_a_mesh_steps_up_from_todays_and_back_to_it():
    steps = actions(screen(village(), TODAY.replace(meshes={"Gillnet": 6.5}), "sizes"))
    assert [step[3] for step in steps if step[:3] == ["size", "meshes", "Gillnet"]] == [0, 7]


def test_nobody_ignores_a_gap_that_was_taken_away():
    assert after(TWO_RULES, "sizes", "size", "gaps", "Trap", 0) == TODAY.replace(banned=["Seine"])


@pytest.mark.parametrize(("whose", "resting"), [("Trap", 1), ("", 5)])
def test_a_month_closes_for_one_gear_or_for_all(whose, resting):
    assert list(after(TODAY, "months", "close", whose, 4, True).closed.values()) == [(4,)] * resting


def test_words_alone_have_no_picture_of_the_years():
    assert screen(village(), TODAY.replace(unmodelled_rule="A patrol")).first(".effects").children == []
