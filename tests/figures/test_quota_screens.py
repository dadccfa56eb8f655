"""The quota's screen and its printed request, after a collapse of four lakes."""

import pytest

from baraza.engine.lakes import Scenario, editing
from baraza.engine.lakes.model import Count, Sales
from baraza.engine.lakes.scenario import QuotaRules
from baraza.engine.lakes.studies.quota import request
from baraza.figures.lakes import quota
from baraza.figures.lakes.request_page import request_html
from baraza.tools.lakes import TOOL
from support.markup import parse
from support.screens import tool_visitor

ADULTS = {
    "Tucumã": [810, 900, 1010, 1100, 1207, 300],
    "Jacaré": [400, 450, 480, 560, 603, 150],
    "Samaúma": [300, 330, 380, 410, 450, 100],
    "Poção": [40, 42, 38, 45, 41, 10],
}
CATCHES = {"Tucumã": [80, 90, 100, 120], "Jacaré": [40, 45, 50, 60], "Samaúma": [0] * 4, "Poção": [0] * 4}
SALES = Sales(price_a_kg=8.5, guarding_cost=12_000, counting_cost=3_500, cost_a_fish=12, households=23, currency="R$")
TEN_PERCENT = Scenario(question="quota", share=0.1, rules=QuotaRules(ceiling=0.15))


def collapsed():
    counts = []
    for lake, adults in ADULTS.items():
        for year, counted, catch in zip(range(2022, 2028), adults, [*CATCHES[lake], None, None], strict=True):
            counts.append(Count(lake=lake, year=year, adults=counted, catch=catch))
    place = editing.from_names("Our lakes", ADULTS)
    lakes = [lake.replace(protected=lake.name != "Poção") for lake in place.lakes]
    return place.replace(lakes=lakes, counts=counts, sales=SALES)


def paper():
    return parse(request_html(collapsed(), TEN_PERCENT, request(collapsed(), TEN_PERCENT), "")).text


def screen(scenario):
    return tool_visitor("lakes", collapsed(), scenario).look("en")


def test_the_paper_has_the_sum_behind_its_income():
    assert (
        "Sales: 56 fish × 56 kg × R$ 8.50 a kg = R$ 26,656. "
        "Costs: guarding R$ 12,000; counting R$ 3,500; catching R$ 672, at R$ 12 a fish."
    ) in paper()
    assert request(collapsed(), TEN_PERCENT).option.income == 26_656 - 12_000 - 3_500 - 672


def test_the_screen_asks_to_check_every_lake_that_fell_with_the_largest_first():
    assert "changed sharply: Tucumã; Jacaré; Samaúma; Poção." in screen(TEN_PERCENT).text


def test_the_paper_does_not_explain_away_the_fall_that_it_asks_to_count_again():
    assert "down to counting error" not in paper()
    assert "only a new count can tell" in paper()


def test_the_risk_gives_the_number_that_half_means():
    asked = request(collapsed(), TEN_PERCENT)
    today = asked.futures.adults_today
    assert today == pytest.approx(asked.option.adults[1, 0], rel=0.05)
    assert f"below about {today / 2:.0f} within 10 years. That is half of the {today:.0f} " in paper()


def test_the_chosen_share_has_a_row_on_the_screen():
    table = parse(quota.shares_html(collapsed(), request(collapsed(), TEN_PERCENT)))
    assert table.first("tr.chosen").first("th").text == "10%"


@pytest.mark.parametrize(("share", "is_shared_out"), [(0.1, True), (0.2, False)])
def test_only_a_share_within_the_ceiling_is_shared_out_among_the_lakes(share, is_shared_out):
    row = screen(TEN_PERCENT.replace(share=share)).first(".rows").all(".row")[0]
    assert "300 adults" in row.text
    assert (" of 300 adults" in row.text) == is_shared_out


def test_a_fitted_share_of_nearly_all_fish_is_said_to_be_no_catch():
    assert "% is not a recorded catch" in screen(TOOL.opening(collapsed())).text
