"""The figures of Loops' Overview and its cause in one sentence, against answers that can be worked out by hand."""

import pytest

from baraza.engine.loops import Digraph, Link, Variable, choapa
from baraza.engine.loops.dynamics.cycles import feedback_loops
from baraza.engine.loops.examples import reef
from baraza.engine.loops.outcomes import evaluate
from baraza.engine.loops.scenario import Scenario
from baraza.engine.loops.studies.overview import loop_gains, loop_gains_in_any_draw, responses_to_each_push, steadiness
from baraza.figures.loops import explaining, words
from baraza.figures.loops.overview import grid, paths, settling
from baraza.pages import views
from support.models import food_chains
from support.pages import Page
from support.sentences import said_in_sentences

FEWER_SHARKS = {"Sharks": -1}


def pair(one_way, back):
    """Two parts that hold themselves back, with every strength drawn from 0 to 1."""
    links = [Link(cause="A", effect="B", sign=one_way), Link(cause="B", effect="A", sign=back)]
    links += [Link(cause=name, effect=name, sign=-1) for name in "AB"]
    return Digraph(name="Pair", variables=[Variable(name="A"), Variable(name="B")], links=links)


def test_two_parts_that_help_each_other_are_stable_half_the_time_and_never_without_a_self_limit():
    found = steadiness(pair(1, 1), 0.0, ["A"], seed=0)
    assert found.whole == pytest.approx(0.5, abs=0.035)
    assert found.without_self_limit == {"A": 0}


def test_an_eater_and_its_food_need_only_one_self_limit():
    assert steadiness(pair(1, -1), 0.0, ["A", "B"], seed=0).without_self_limit == {"A": 1, "B": 1}


def test_a_loops_median_gain_is_that_of_the_product_of_two_uniform_strengths():
    """The median m of that product solves m − m ln m = 1/2."""
    model = pair(1, -1)
    [gain] = loop_gains(evaluate(model, Scenario()).draws, feedback_loops(model)[0])
    assert gain.quantiles[2] == pytest.approx(-0.1867, abs=0.05)


def test_the_grids_row_for_the_push_is_the_pinned_answer():
    outcome = evaluate(reef(), Scenario(pushes=FEWER_SHARKS))
    assert responses_to_each_push(outcome.draws, FEWER_SHARKS)["Sharks"] == outcome.responses


def test_the_grid_counts_the_pushes_that_move_the_chosen_part():
    """Nothing in the reef depends on earnings, so a push on them does not reach the coral."""
    responses = responses_to_each_push(evaluate(reef(), Scenario()).draws, {})
    assert grid.card(responses, words.labels_of(reef()), {}, "Coral").title == "Pushes that move Coral: 4 of 5"


def test_a_card_of_a_large_map_keeps_the_pushed_and_the_chosen_part():
    model = food_chains(30)
    wanted = [model.names[29], model.names[17]]
    assert set(wanted) < set(paths.parts_to_show(model, wanted))


def test_the_reefs_cause_is_the_path_that_beats_the_direct_link():
    said = explaining.cause(reef(), FEWER_SHARKS, evaluate(reef(), Scenario(pushes=FEWER_SHARKS)))
    assert said == "The main cause for Rabbitfish: less Sharks → more Groupers → less Rabbitfish."


def test_no_cause_is_given_where_nothing_else_moves():
    pushes = {"Coral": 1}
    assert explaining.cause(reef(), pushes, evaluate(reef(), Scenario(pushes=pushes))) == ""


def test_how_sure_counts_the_states_of_the_choapa():
    page = Page("loops", link={"model": "choapa-river-mouth", "part": "how-sure"}, view=views.ANALYSE)
    assert any("218 pass" in element.proto.body for element in page.app.get("html"))


def with_a_part_that_feeds_itself():
    return pair(1, -1).fix({"A": 1, "B": 1})


@pytest.mark.parametrize(
    ("drawing", "charts"),
    [
        (choapa(), 3),
        (said_in_sentences("Nets - Fish"), 2),
        (with_a_part_that_feeds_itself(), 3),
        (pair(1, 1).replace(variables=[Variable(name="A")], links=[]), 2),
    ],
    ids=["choapa", "no loops", "never stable", "one part"],
)
def test_the_overview_shows_the_charts_that_a_drawing_has_figures_for(drawing, charts):
    page = Page("loops")
    page.work.set(Scenario(drawing=drawing))
    page.run(view=views.ANALYSE)
    assert len(page.app.get("plotly_chart")) == charts


def test_the_grid_of_direct_links_has_a_row_for_each_cause():
    model = pair(1, -1).fix({"A": 1})
    card = grid.links_card(model, words.labels_of(model), None)
    assert card.chart.to_dict()["data"][0]["text"] == [["▲", "▲"], ["▼", "▼"]]
    assert card.title == "Parts that hold themselves back: 1 of 2"


def test_the_chart_of_stable_draws_has_a_bar_when_none_is_stable():
    model = with_a_part_that_feeds_itself()
    steady = steadiness(model, 0.0, model.names, seed=0)
    card = settling.card(evaluate(model, Scenario()), steady, words.labels_of(model), None)
    assert card.description == "As drawn: 0%; Do not settle down: 100%"


def test_a_drawing_that_never_settles_still_has_the_gains_of_its_loops():
    model = with_a_part_that_feeds_itself()
    [gain] = loop_gains_in_any_draw(model, feedback_loops(model)[0], seed=0)
    assert gain.quantiles[2] == pytest.approx(-0.1867, abs=0.05)
