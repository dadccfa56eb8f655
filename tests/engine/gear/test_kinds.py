"""A model keeps its kind however it is copied, and every kind and rule has its words."""

import pickle
from pathlib import Path

import pytest

import baraza
from baraza.engine.choices import BaseScenario, choices_of
from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.examples import chwaka, landing
from baraza.engine.gear.kind import KINDS
from baraza.figures.gear.kinds import WORDS
from baraza.figures.gear.rules import RULES
from baraza.pages.gear.kinds import PARTS

COPIES = {
    "json": lambda web: FoodWeb.from_json(web.to_json()),
    "fields": lambda web: FoodWeb(name=web.name, groups=web.groups, gears=web.gears),
    "replace": lambda web: web.replace(name="Another name"),
    "pickle": lambda web: pickle.loads(pickle.dumps(web)),
}


@pytest.mark.parametrize("way", COPIES)
@pytest.mark.parametrize("example, kind", [(chwaka, "food web"), (landing, "stocks")])
def test_a_copy_has_the_same_kind(example, kind, way):
    assert COPIES[way](example()).kind.name == kind


def test_scripts_can_still_ask_for_is_stocks():
    assert [chwaka().is_stocks, landing().is_stocks] == [False, True]


@pytest.mark.parametrize("layer", ["engine", "figures", "tools", "workshop", "pages", "commands"])
def test_the_product_does_not_ask_for_is_stocks(layer):
    sources = (Path(baraza.__file__).parent / layer).rglob("*.py")
    assert [path.name for path in sources if ".is_stocks" in path.read_text("utf-8")] == []


@pytest.mark.parametrize("table", [WORDS, PARTS])
def test_every_kind_has_its_page_parts(table):
    assert set(table) == {kind.name for kind in KINDS}


def test_every_rule_has_its_words():
    assert set(RULES) == set(choices_of(Scenario)) - set(choices_of(BaseScenario))
