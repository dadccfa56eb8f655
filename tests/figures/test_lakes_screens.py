"""Lakes' pinned answer, its small picture, its maps and its Overview."""

import json
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from baraza.engine import lakes
from baraza.engine.geo.places import coordinates
from baraza.engine.lakes import by_lake
from baraza.engine.lakes.examples import EXAMPLES, community, opening
from baraza.engine.lakes.first_choices import first_choice
from baraza.engine.lakes.verdicts import CATCH, CatchSpell, change_of, judge
from baraza.figures.cards import HEIGHT, WIDTH
from baraza.figures.lakes import own_years, pinned
from baraza.figures.lakes.maps.layout import layout_of
from baraza.figures.lakes.overview import of_plan
from baraza.figures.lakes.overview.change_map import Screen
from baraza.figures.maps.base_map import Land
from baraza.figures.maps.marks import NARROW, WIDE
from baraza.figures.maps.turned import TurnedFrame
from baraza.pages import session, views
from baraza.tools.lakes import TOOL
from support import screens
from support.markup import parse
from support.nine_lakes import nine_lakes
from support.reader import values

LAPTOP = Screen(WIDTH, has_webgl=True, is_dark=False, land=Land())
TODAYS_RUNS = np.full(11, 1000.0)
PLACES = {
    "the long run": lambda: (lakes.jurua(), lakes.Scenario(effort=0.3)),
    "today's rules": lambda: (nine_lakes(), opening(nine_lakes())),
    "a request": lambda: (community(), opening(community()).replace(question="quota")),
}


def fish_line(differences):
    line = pinned.fish_line(change_of(TODAYS_RUNS + differences, TODAYS_RUNS, is_outlook=True), "in 10 years")
    return f"{line.strong} {line.rest}"


def test_the_middle_figure_comes_before_its_year_and_its_range():
    said = fish_line(-10 * np.arange(1, 12))
    assert said == "About 60 fewer fish in 10 years, against today's rules (20 to 100)"


def test_a_narrow_range_keeps_both_its_ends():
    assert fish_line(np.linspace(136, 141, 11) - 0.1).endswith("(136 to 140)")


def test_a_range_that_crosses_zero_has_no_middle():
    said = fish_line(10 * np.arange(-3, 8))
    assert said == "The fish may go either way in 10 years, against today's rules (20 fewer to 60 more)"


def test_the_catch_in_my_lake_on_a_ballot_has_its_range():
    (cell,) = TOOL.brief(community(), first_choice(community()), TOOL.evaluate).stake("Lago Grande")
    middle, low, high = values(cell.text, "en")
    assert low < middle < high


def with_own_lake(monkeypatch, lake, scenario):
    monkeypatch.setattr(session, "own_stake", lambda tool, names: lake)
    return screens.tool_visitor("lakes", community(), scenario).look("en")


def test_my_lakes_lean_years_lead_the_pinned_answer(monkeypatch):
    page = with_own_lake(monkeypatch, "Lago Preto", first_choice(community()))
    assert screens.pinned_lines(page)[0].startswith("▼ Your lake: about")


def test_beside_my_lake_the_fish_are_said_to_be_those_of_all_lakes(monkeypatch):
    page = with_own_lake(monkeypatch, "Lago Preto", first_choice(community()))
    assert "in all lakes" in screens.pinned_lines(page)[1]


def test_a_lake_that_the_plan_does_not_touch_has_a_picture_of_its_catch():
    years = by_lake.years_in_lake(lakes.jurua(), first_choice(lakes.jurua()), "Preto", CATCH)
    assert "Fish caught a year" in own_years.card(years, "Preto", is_as_today=False)


@pytest.mark.parametrize("is_as_today", [False, True])
def test_the_lowest_label_of_the_years_stands_a_line_above_the_word_year(is_as_today):
    years = by_lake.years_in_lake(lakes.jurua(), first_choice(lakes.jurua()), "Itabaiana", CATCH)
    picture = parse(own_years.picture(years, is_as_today))
    lowest = max(float(tick.attributes["y"]) for tick in picture.all(".tick"))
    assert float(picture.first(".title").attributes["y"]) - lowest >= 13  # the size of the letters


def test_the_pinned_income_says_that_it_needs_the_whole_quota_caught():
    page = screens.tool_visitor("lakes", *PLACES["a request"]()).look("en")
    assert screens.pinned_lines(page)[0].endswith("if all are caught")


def test_my_lake_is_the_first_to_fish_or_rest(monkeypatch):
    page = with_own_lake(monkeypatch, "Lago da Boca", opening(community()).replace(question="quota"))
    assert next(iter(screens.own_results(page))) == "Lago da Boca"


@pytest.mark.parametrize("size", [NARROW, WIDE])
@pytest.mark.parametrize("key", EXAMPLES)
def test_the_lakes_span_at_least_half_of_the_map_each_way(key, size):
    layout = layout_of(EXAMPLES[key](), Land(), *size, "en")
    span = np.ptp(list(layout.marks.values()), axis=0)
    assert min(span / (layout.width, layout.height)) >= 0.45


def test_a_turned_map_has_north_where_its_arrow_points():
    frame = TurnedFrame.around(coordinates(lakes.jurua().lakes), WIDTH, HEIGHT, (90, 70))
    south, north = frame.pixels(np.array([[-67.3, -5.5], [-67.3, -5.4]]))
    assert (north - south) / np.linalg.norm(north - south) == pytest.approx(frame.north)


def plan_cards(river, chosen=None):
    plan = first_choice(river)
    outcomes = [lakes.evaluate(river, each) for each in (plan, plan.today())]
    return of_plan.cards(of_plan.Shown(river, plan, *outcomes, judge(*outcomes), chosen), LAPTOP)


def layer_of(card, name):
    return next(layer["data"] for layer in json.loads(card.chart.to_json())["layers"] if layer["id"].startswith(name))


def test_no_lake_covers_another_on_the_overviews_map():
    marks = layer_of(plan_cards(lakes.jurua())[0], "lakes")
    frame = TurnedFrame.around(coordinates(lakes.jurua().lakes), WIDTH, HEIGHT, (90, 70))
    gaps = []
    for one, other in combinations(marks, 2):
        here, there = frame.pixels(np.array([one["at"], other["at"]]))
        gaps.append(np.linalg.norm(here - there) - one["radius"] - other["radius"])
    assert min(gaps) > 0


def test_the_title_names_the_lake_that_the_plan_guards():
    assert plan_cards(community())[1].title == "Lago Preto gains most fish"


@pytest.mark.parametrize(("last_year", "when"), [(1, "in year 1"), (4, "until year 4")])
def test_the_title_names_the_lean_years_as_the_pinned_line_does(last_year, when):
    river = community()
    plan = first_choice(river)
    outcomes = [lakes.evaluate(river, each) for each in (plan, plan.today())]
    fall = change_of(TODAYS_RUNS - 100, TODAYS_RUNS, is_outlook=True)
    verdicts = replace(judge(*outcomes), spell=CatchSpell("lean, then more", 1, last_year, fall))
    years = of_plan.cards(of_plan.Shown(river, plan, *outcomes, verdicts, None), LAPTOP)[3]
    assert years.title == f"The catch is lower {when}"


def test_a_chosen_lake_is_followed_through_the_map_the_boxplots_and_the_years():
    on_map, boxplots, _designs, years = plan_cards(lakes.jurua(), "Andreza")
    place = next(mark["at"] for mark in layer_of(on_map, "lakes") if mark["choice"] == "Andreza")
    assert [mark["at"] for mark in layer_of(on_map, "chosen")] == [place]
    assert "<b>Andreza</b>" in boxplots.chart.to_dict()["layout"]["yaxis"]["ticktext"]
    assert years.subtitle.startswith("Andreza")


@pytest.mark.parametrize("place", PLACES)
def test_each_of_four_charts_saves_its_figures(place):
    visitor = screens.tool_visitor("lakes", *PLACES[place](), views.ANALYSE)
    cards = visitor.look("en").all(".chart-head")
    files = [screens.workbook(visitor.download(card.first("a").attributes["download"])) for card in cards]
    assert [len(next(iter(sheets.values()))) > 1 for sheets in files] == [True] * 4
