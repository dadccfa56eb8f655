import io
import itertools

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

from baraza.engine import gear
from baraza.engine.gear.examples import landing
from baraza.engine.gear.results import spread
from baraza.figures import chart_tables, charts, linked_charts
from baraza.figures.gear import results
from baraza.figures.gear.overview import boxes, catches, following, food_web, today, web_layout, years
from baraza.figures.gear.overview.following import Followed
from support.models import small_web

CARDS = (boxes.stocks, boxes.earnings, food_web.card, catches.card, years.card)


@pytest.fixture(scope="module")
def ban():
    return gear.evaluate(gear.chwaka(), gear.Scenario(banned=["Dragnet"], horizon=10))


def traces(card, kind):
    return [trace for trace in card.chart.to_dict()["data"] if trace["type"] == kind]


def test_a_gears_box_runs_from_the_lowest_to_the_highest_figure_of_its_verdict(ban):
    drawn = traces(boxes.earnings(ban, Followed()), "box")
    ends = [(box["lowerfence"][0], box["median"][0], box["upperfence"][0]) for box in drawn]
    going_on = [(row["lowest"], row["change"], row["highest"]) for row in ban.gears if row["name"] != "Dragnet"]
    assert np.array(sorted(ends)) == pytest.approx(np.array(sorted(going_on)))


def test_a_gear_that_stops_has_a_row_that_says_so(ban):
    layout = boxes.earnings(ban, Followed()).chart.to_dict()["layout"]
    assert (layout["yaxis"]["ticktext"][-1], layout["yaxis2"]["ticktext"][-1]) == ("Dragnet", "▼ stopped")


def test_the_axis_holds_every_box_whole(ban):
    card = boxes.stocks(ban, Followed())
    _left, right = card.chart.to_dict()["layout"]["xaxis"]["range"]
    assert right > max(box["upperfence"][0] for box in traces(card, "box")) > 1.5


def test_the_title_names_the_gears_that_gain_and_stop(ban):
    gaining = sum(row["outlook"] == "gains" for row in ban.gears)
    assert boxes.earnings(ban, Followed()).title == f"{gaining} gears gain, 1 gear stops"


def test_with_no_rule_no_title_claims_a_change():
    unchanged = gear.evaluate(landing(), gear.Scenario(horizon=10))
    assert boxes.stocks(unchanged, Followed()).title == "No stock surely changes by over 10%"


@pytest.mark.parametrize("make", [boxes.stocks, food_web.card, years.card])
def test_a_chosen_group_that_nobody_fishes_is_marked_in_the_charts_of_stocks(ban, make):
    chart = make(ban, following.followed(ban, "stock Seagrass")).chart
    assert "<b>Seagrass</b>" in str(chart.to_dict()["layout"])


@pytest.mark.parametrize("key", [None, "stock Detritus", "gear Dragnet", "gear Trap"])
@pytest.mark.parametrize("make", CARDS)
def test_every_chart_is_valid_plotly_and_has_a_table(ban, make, key):
    card = make(ban, following.followed(ban, key))
    go.Figure(card.chart.to_dict())
    assert len(card.table())


def test_no_drawn_link_of_the_example_runs_through_a_group():
    web = gear.chwaka()
    layout = web_layout.layout_of(web)
    crossed = []
    for pair in food_web.feeding_links(gear.balance(web).solved.diet)[: food_web.MOST_LINKS]:
        corners = web_layout.link(layout, *pair)
        points = np.concatenate([np.linspace(start, end, 20) for start, end in itertools.pairwise(corners)])
        nearest = np.linalg.norm(points[:, None] - layout.places, axis=2).min(axis=0)
        crossed += [(pair, group) for group in np.flatnonzero(nearest < layout.radii) if group not in pair]
    assert crossed == []


@pytest.mark.parametrize(
    ("changes", "expected"),
    [([0, 0.1, 0.2, 0.3, 0.4], 2), ([0, 0.3, -0.1, 0.1, 0.4], 4), ([0, -0.4, -0.4, -0.4, -0.4], 1)],
)
def test_half_of_a_change_has_come_only_once_it_stays(changes, expected):
    assert spread.years_to_half(changes, 4) == expected


def test_changes_are_known_to_include_drift_where_a_model_moves_with_no_rule():
    web = small_web()
    last = [group for group in web.groups if group.eats][-1]
    groups = [group.replace(accumulation_rate=-0.2) if group is last else group for group in web.groups]
    no_rule = gear.evaluate(web.replace(groups=groups), gear.Scenario())
    assert np.abs(no_rule.biomass_change).max() > 0.01
    assert spread.includes_drift(no_rule)


def test_the_table_of_lines_over_the_years_counts_the_years():
    chart = results.over_the_years({"b0": np.array([1, 1.5, 2])}, "Size", first_year=2001)
    assert chart_tables.table_of(chart).to_numpy().tolist()[-1] == ["from fishers' memory", 2003, 2]


def test_names_at_the_ends_of_lines_keep_their_order_and_their_distance():
    assert linked_charts.spread_apart([10, 9.5, 1], gap=2, low=0, high=10) == [10, 8, 1]


def test_the_table_of_a_chart_has_its_rows_names_and_its_axis_title():
    table = chart_tables.table_of(charts.bars(["Açaí & co", "Pond"], [2.5, 1.0], charts.PLAN, "Out-strength"))
    expected = pd.read_csv(io.StringIO("Out-strength,Name\n2.5,Açaí & co\n1.0,Pond"))
    assert table.to_dict("list") == expected.to_dict("list")


@pytest.fixture(scope="module")
def no_rule():
    return gear.evaluate(gear.chwaka(), gear.Scenario(horizon=10))


def test_only_a_fishery_with_no_rule_is_at_rest(no_rule, ban):
    assert (spread.is_a_fishery_at_rest(no_rule), spread.is_a_fishery_at_rest(ban)) == (True, False)


def test_with_no_rule_a_gears_bar_is_its_share_of_the_landings(no_rule):
    landed = [sum(each.landings.values()) for each in no_rule.web.gears]
    _rows, bars = traces(today.gears(no_rule, Followed()), "bar")
    assert bars["x"] == pytest.approx(sorted(np.array(landed) / sum(landed), reverse=True))


@pytest.mark.parametrize("key", [None, "stock Detritus", "gear Trap"])
@pytest.mark.parametrize("make", [today.stocks, today.gears, today.reliance])
def test_with_no_rule_every_chart_is_valid_plotly_and_has_figures(no_rule, make, key):
    card = make(no_rule, following.followed(no_rule, key))
    go.Figure(card.chart.to_dict())
    assert card.table()["Share (%)"].max() > 10


def test_a_name_does_not_stand_beside_another_groups_rise_or_fall():
    steady_above_rising = np.array([(200, 130), (200, 102)], float)
    layout = web_layout.WebLayout(steady_above_rising, np.full(2, 5.0), (1, 4))
    assert web_layout.name_shifts(layout, [["Seals"], ["Cod"]], [0], needed=[])[0].y < 0
    assert web_layout.name_shifts(layout, [["Seals"], ["Cod"]], [0], needed=[], marked=[1])[0].y > 0


def test_a_needed_name_with_no_room_beside_its_group_goes_further_off_and_covers_no_group():
    crowd = np.array([(x, y) for x in range(150, 251, 25) for y in range(80, 161, 20)], float)
    layout = web_layout.WebLayout(crowd, np.full(len(crowd), 5.0), (1, 4))
    middle = len(crowd) // 2
    shift = web_layout.name_shifts(layout, [["Large cod"]] * len(crowd), [middle], needed=[middle])[middle]
    assert shift.is_far
    assert abs(shift.y) > 40 or abs(shift.x) > 50
