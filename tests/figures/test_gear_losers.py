"""Who loses is as visible as who wins, and no figure on the wall can be read two ways."""

import pytest

from baraza import tools
from baraza.engine import gear
from baraza.engine.gear import FoodWeb, Gear, Group
from baraza.engine.gear.examples import landing
from baraza.engine.gear.results.verdicts import Verdict
from baraza.engine.gear.stocks.inputs import Landed, Logbook, Sampled, Stock, Unvalued
from baraza.figures.gear import losses, money, results, words
from baraza.figures.meeting import comparison
from baraza.figures.meeting.comparison import Choice
from support.reader import values

TOOL = tools.named("gear")
TODAY = gear.Scenario(horizon=10)
STOP = TODAY.replace(banned=["Seine"])
MOVE = STOP.replace(moved={"Trap": 28, "Net": 18, "Line": 14})


def village():
    """Seines and traps share one stock, and nets and lines another. A seiner earns 20 million a year."""

    def fleet(name, fishers, stock, tonnes, **costs):
        landed = {"landings": {stock: tonnes}, "prices": {stock: 4e6}}
        return Gear(name=name, fishers=fishers, trips=200 * fishers, **landed, **costs)

    groups = [Group(name=name, stock=Stock(left=0.5, turnover=2)) for name in ("Rabbitfish", "Kingfish")]
    gears = [
        fleet("Seine", 60, "Rabbitfish", 300),
        fleet("Trap", 30, "Rabbitfish", 75),
        fleet("Net", 20, "Kingfish", 105, fixed_cost=3e7),
        fleet("Line", 15, "Kingfish", 30),
    ]
    return FoodWeb(name="Village", groups=groups, gears=gears, currency="TZS")


def brief(plan):
    return TOOL.brief(village(), plan, gear.evaluate)


def cell(plan, label):
    return next(each for each in brief(plan).cells if each.label == label)


def own_outcome(plan, own):
    return comparison.entries([Choice(1, "", "", "", brief(plan), plan)], own)[1][0]


def days(plan, *gears):
    """What a fisher's day brings in the tenth year, in each setting."""
    table = gear.money(village(), plan)
    return table.loc[(table["year"] == 11) & table["gear"].isin(gears), "a_trip"]


def test_the_wall_gives_what_those_lose_who_lose_their_work():
    assert cell(STOP, "Loses most").warning == "−20 million TZS a year per fisher"


def test_the_ballot_gives_what_those_lose_who_lose_their_work():
    assert "each loses 20 million TZS a year" in brief(STOP).lines[1].rest


def test_the_wall_gives_the_worst_losers_change_in_money():
    change = days(MOVE, "Net").to_numpy() - days(TODAY, "Net").to_numpy()
    loser = cell(MOVE, "Loses most")
    assert loser.text == "Net"
    assert values(loser.warning, "en")[:2] == pytest.approx([change.min(), change.max()], abs=-0.05 * change.min())


def test_the_ballot_gives_the_range_of_the_worst_losers_change():
    change = 100 * (days(MOVE, "Net").to_numpy() / days(TODAY, "Net").to_numpy() - 1)
    assert values(brief(MOVE).lines[1].rest, "en")[1:3] == [round(change.min()), round(change.max())]


def test_a_second_loser_is_named_on_the_wall_and_on_the_ballot():
    fall = round(100 * (1 - days(MOVE, "Line").median() / days(TODAY, "Line").median()))
    assert f"Also losing: Line (−{fall}%)" in cell(MOVE, "Loses most").warning
    assert f"Also losing: Line (−{fall}%)" in brief(MOVE).lines[1].rest


def test_a_second_loser_whose_range_holds_a_gain_has_no_middle_figure():
    sure = {"name": "Line", "verdict": Verdict.LOSES, "change": -0.15, "lowest": -0.3, "highest": -0.02}
    either_way = sure | {"name": "Net", "highest": 0.02}
    assert losses.others([sure, either_way], str) == "Also losing: Line (−15%) and Net"


def test_a_fisher_whose_gear_stops_reads_that_the_work_is_lost():
    assert "▼ stopped, work lost: −20 million TZS a year per fisher" in own_outcome(STOP, "Seine")


def test_a_fisher_who_moves_reads_what_the_other_gears_bring_against_their_own():
    said = brief(MOVE).stake("Seine")[0].text
    change = days(MOVE, "Trap", "Net", "Line") - days(TODAY, "Seine").median()
    assert said.startswith("stopped, moves to another gear")
    assert values(said, "en") == pytest.approx([change.min(), change.max()], rel=0.05)


def test_where_only_some_can_move_a_fisher_reads_how_many_cannot():
    assert "75% lose their work and the rest move" in own_outcome(STOP.replace(moved={"Trap": 15}), "Seine")


def test_the_fish_in_the_water_are_a_change():
    fish = cell(STOP, "Fish in the water")
    assert values(fish.text, "en") == [round(100 * (fish.ends[end] - 1)) for end in (0, 2)]


def test_todays_fish_are_not_written_as_none():
    assert cell(TODAY, "Fish in the water").text == "no change"


def test_the_fishers_with_work_are_those_who_remain():
    assert cell(STOP, "Fishers with work").marked == "▼ 65 remain"


def test_an_unsure_gain_is_not_promised():
    outcome = gear.evaluate(landing(), TODAY.replace(banned=[landing().gear_names[0]]))
    said = [line for index in range(len(outcome.gears)) for line in money.prospects(outcome, index)]
    assert any(line.startswith("You may gain little or nothing.") for line in said)


def test_a_stock_models_amounts_are_for_a_day():
    assert words.earnings_label(gear.evaluate(village(), STOP)) == "A fisher's earnings a day"
    assert TOOL.summarise(village(), STOP, gear.evaluate).gains[0] == "earnings a day with Trap"


def test_the_report_says_which_trips_had_no_value():
    sampled = [
        Sampled(gear="Seine", trips=12, days=12, value=9e6, unvalued=Unvalued(trips=3, tonnes=1)),
        Sampled(gear="Trap", trips=12, days=12, value=1e6),
        Sampled(gear="Net", trips=10, days=10),
    ]
    logbook = Logbook(gears=sampled, landed=[Landed(gear="Seine", species="Rabbitfish", tonnes=4)])
    assumptions = TOOL.summarise(village().replace(logbook=logbook), STOP, gear.evaluate).assumptions
    assert assumptions[1].endswith("of the catch: Seine (3 of 12) and Net (10 of 10).")


def test_a_ranges_small_end_has_no_false_precision():
    assert money.ends_alike(0.003, 9.9, 2) == (0, 9.9)


def test_zero_has_no_sign_on_an_axis_of_changes():
    chart = results.gears_and_stocks(gear.evaluate(village(), STOP))[0]
    assert chart.to_dict()["layout"]["xaxis"]["labelalias"]["+0%"] == "0%"
