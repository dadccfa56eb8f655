from baraza.engine.gear import Scenario
from baraza.engine.gear.examples import village
from baraza.engine.gear.grounds.search import ClosurePlan, ClosureSearch
from baraza.engine.gear.results.verdicts import Span
from baraza.figures.gear.grounds.plans import search_html


def found_with(gain):
    scenario = Scenario(closure={"grounds": ["Lagoon"]}, horizon=10)
    plan = ClosurePlan(scenario, gain, hardest=None)
    return search_html(village(), ClosureSearch((plan,), plan, tried=14, tried_every_set=True), scenario)


def test_a_gain_whose_range_crosses_zero_has_no_middle_figure():
    html = found_with(Span(-0.01, 0.02, 0.13))
    assert "? The chosen stocks may go either way in year 10" in html
    assert "▲" not in html


def test_a_gain_in_every_draw_gives_its_middle_figure():
    assert "▲ The chosen stocks: about 5% more in year 10" in found_with(Span(0.01, 0.05, 0.13))
