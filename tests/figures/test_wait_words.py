"""The wait in words, and lengths in people's units."""

import pytest

from baraza.engine import gear
from baraza.engine.gear.examples import landing, village
from baraza.engine.gear.results.verdicts import Span
from baraza.engine.gear.results.wait import Turn, Wait, WaitShape
from baraza.figures.gear import lengths, meeting, rules, simple, waiting, years
from support.markup import parse

TODAY = gear.Scenario(horizon=10)
TURNING = Wait(WaitShape.TURNS, Span(-0.2, -0.12, -0.05), Turn(2, 3, 6), Span(0.05, 0.23, 0.38), 10, False, False)


@pytest.fixture
def said(monkeypatch):
    """Gives the two lines for a made-up wait."""
    outcome = gear.evaluate(village(), TODAY.replace(gaps={"Trap": 3}))

    def lines(**changes):
        monkeypatch.setattr(waiting, "wait", lambda outcome, gear: TURNING._replace(**changes))
        return [f"{line.strong} {line.rest}" for line in waiting.lines(outcome, "Trap", is_own=True)]

    return lines


def test_the_middle_comes_first_and_then_the_range(said):
    assert said() == [
        "You: about 12% less next year (−20% to −5%)",
        "Then: about 23% more in 10 years (+5% to +38%) · the loss ends in year 3 (2 to 6)",
    ]


def test_a_range_that_crosses_zero_has_no_middle(said):
    assert said(first_year=Span(-0.2, -0.12, 0.04))[0] == "You: may go either way next year (−20% to +4%)"


def test_a_loss_that_some_settings_never_end_is_not_said_to_end(said):
    assert said(shape=WaitShape.MAY_TURN, turns=Turn(2, 3, None))[1].endswith("the loss may end in year 3")


def test_a_gaps_loss_is_called_a_worst_case(said):
    assert said(is_worst_case=True)[0].endswith("a worst case")


def test_no_early_gain_is_promised_from_a_gillnets_mesh(said):
    first = said(first_year=Span(0.05, 0.1, 0.3), early_gain_is_untested=True)[0]
    assert first == "You: do not count on a gain next year"


def test_the_picture_does_not_colour_an_untested_gain_as_a_gain(monkeypatch):
    monkeypatch.setattr(years, "yearly_change", lambda outcome, gear: [Span(0.05, 0.1, 0.3)] * 10)
    monkeypatch.setattr(years, "wait", lambda *_: TURNING._replace(early_gain_is_untested=True))
    bars = parse(years.picture(gear.evaluate(village(), TODAY), "Gillnet")).all("rect")
    assert [bar.classes for bar in bars] == [["unclear"]] * 10


def test_lost_work_stays_in_sight_beside_a_wait():
    outcome = gear.evaluate(village(), TODAY.replace(gaps={"Trap": 3}, banned=["Seine"]))
    assert simple.lines(outcome, "Trap")[-1].strong == "60 fishers lose their work"


def test_somebody_whose_gear_is_untouched_sees_who_loses_at_first():
    outcome = gear.evaluate(village(), TODAY.replace(gaps={"Trap": 3}))
    assert simple.lines(outcome, "Handline")[-1] == waiting.first_line(outcome, "Trap")


def test_the_wall_names_a_gear_that_loses_only_at_first():
    summary = meeting.brief(village(), TODAY.replace(gaps={"Trap": 3}), gear.evaluate)
    assert "next year" in summary.cells[-1].warning


def test_my_own_loss_is_not_said_twice():
    web = landing()
    outcome = gear.evaluate(web, gear.reallocate(web, TODAY.replace(banned=["Handline"]), receivers=["Spear"]))
    own, others = simple.lines(outcome, "Spear")
    assert own.tone == "down"
    assert "Spear" not in others.strong + others.rest


def test_a_proposal_names_itself_from_all_its_rules():
    plan = TODAY.replace(banned=["Seine"], gaps={"Trap": 3}, ignore_gaps=0.2, meshes={"Gillnet": 7.62})
    name = "Stop Seine, Trap: gap of 3 cm, 20% ignore it, Gillnet: mesh of 3 in (7.6 cm)"
    assert rules.name_of(village(), plan) == name


@pytest.mark.parametrize(
    ("unit", "length_cm", "way", "stepped_cm"),
    [("cm", 3, 1, 3.5), ("mm", 3, -1, 2.5), ("inch", 6, 1, 6.35), ("inch", 6.35, 1, 6.985), ("cm", 6.35, -1, 6)],
)
def test_a_step_lands_on_a_round_figure_in_the_readers_unit(unit, length_cm, way, stepped_cm):
    chosen = lengths.UNITS[unit]
    assert chosen.stepped(length_cm, chosen.opening_step, way) == stepped_cm
