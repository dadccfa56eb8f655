"""The verdicts of the model with sizes, and its rules in edited and renamed models."""

import numpy as np
import pytest

from baraza.engine import gear
from baraza.engine.choices import adapted, essence
from baraza.engine.errors import InputError, UnknownNameError
from baraza.engine.gear import Closure, Scenario
from baraza.engine.gear.earnings import Basis
from baraza.engine.gear.economics import takings_of
from baraza.engine.gear.editing import removed
from baraza.engine.gear.examples import landing, village
from baraza.engine.gear.needs import NEEDS_A_NET, NEEDS_A_TRAP, NEEDS_GROUNDS, NEEDS_SIZES, Rule, RuleNeedsError, needs
from baraza.engine.gear.renaming import Renaming
from baraza.engine.gear.results.wait import Turn, WaitShape, wait, yearly_change
from baraza.engine.gear.stocks.history.sizes import length_histogram
from baraza.engine.gear.stocks.inputs import Stock
from baraza.engine.gear.stocks.lengths import caveats, closures
from baraza.engine.gear.stocks.lengths.contradictions import contradictions
from baraza.engine.gear.stocks.lengths.going_free import going_free
from baraza.engine.gear.stocks.lengths.inputs import Ground, Measured

SOUTH = Closure(grounds=["South flat"])
RULES = Scenario(
    horizon=10,
    gaps={"Trap": 3},
    meshes={"Seine": 4},
    minimums={"Emperor": 20},
    ignore_gaps=0.1,
    closure=SOUTH.replace(gears=["Seine"], months=[6]),
)


def outcome(web=None, **choices):
    return gear.evaluate(web or village(), Scenario(horizon=10, **choices))


def reef(stock=None, **net):
    """A net and a line share one stock."""
    gears = [
        gear.Gear(name="Net", landings={"Fish": 30}, fishers=30, **net),
        gear.Gear(name="Line", landings={"Fish": 10}, fishers=10),
    ]
    groups = [gear.Group(name="Fish", stock=stock or Stock())]
    return gear.FoodWeb(name="Reef", groups=groups, gears=gears, has_sizes=True)


def moved_to_the_line(web):
    return gear.evaluate(web, gear.reallocate(web, Scenario(banned=["Net"], horizon=10))).gears[1]


def test_moving_a_banned_gears_fishers_has_a_range_even_if_nothing_is_known():
    line = moved_to_the_line(reef())
    assert line["lowest"] < -0.05 < 0.05 < line["highest"]


def test_moving_fishers_from_young_fish_to_grown_ones_raises_the_catch_of_an_overfished_stock():
    web = reef(Stock(left="little", turnover="medium"), sizes="young")
    web = web.replace(gears=[web.gears[0], web.gears[1].replace(sizes="mixed")])
    assert moved_to_the_line(web)["change"] > 0.1


def test_not_knowing_the_longest_fish_widens_the_answer_and_is_said():
    known, unknown = (outcome(reef(Stock(longest_cm=cm), sizes="mixed"), gaps={"Net": 2}) for cm in (40, None))
    assert np.ptp(unknown.earnings_change[:, 0]) > 1.5 * np.ptp(known.earnings_change[:, 0])
    assert "how long these fish grow" in str(unknown.caveats[1])


def test_the_wait_follows_each_settings_years():
    web = reef(Stock(left=0.12, turnover="medium", longest_cm=40), sizes="young", type="seine", mesh_cm=2)
    result = outcome(web, meshes={"Net": 4})
    money = gear.money(web, result.scenario).query("gear == 'Net' and year > 1")
    money["change"] = money["earned"] / money["earned_without"] - 1
    last_losses = money[money["change"] <= -0.005].groupby("setting")["year"].max()  # its year 2 is the wait's year 1
    found = wait(result, "Net")
    assert found.first_year.middle == pytest.approx(money.query("year == 2")["change"].median())
    assert found.after.highest == pytest.approx(money.query("year == 11")["change"].max())
    assert found.turns.middle == sorted(last_losses.reindex(result.settings, fill_value=1))[16]


@pytest.mark.parametrize(
    ("changes", "shape", "turns"),
    [
        ([[-0.3, -0.1, 0.2], [-0.2, 0.1, 0.3], [-0.4, 0.1, 0.2]], WaitShape.TURNS, Turn(2, 2, 3)),
        ([[-0.3, -0.1, -0.1], [-0.2, 0.1, 0.3], [-0.4, 0.1, -0.2]], WaitShape.MAY_TURN, Turn(2, None, None)),
        ([[0.1, -0.3, -0.3]] * 3, WaitShape.NEVER_TURNS, Turn(None, None, None)),
        ([[0.0, 0.2, 0.3]] * 3, WaitShape.NO_WAIT, Turn(1, 1, 1)),
        ([[-0.02, 0.0, 0.03]] * 3, WaitShape.LITTLE_CHANGE, Turn(2, 2, 2)),
        ([[0.1, 0.2, np.nan]] * 3, WaitShape.STOPS, Turn(None, None, None)),
    ],
)
def test_the_shape_of_a_wait(changes, shape, turns):
    result = outcome(reef())
    vars(result)["yearly_earnings_change"] = np.pad(changes, [(0, 0), (1, 0)])[:, :, None]
    found = wait(result, "Net")
    assert (found.shape, found.turns) == (shape, turns)


def test_the_last_yearly_change_is_the_gears_verdict():
    result = outcome(gaps={"Trap": 3})
    (trap,) = [row for row in result.gears if row["name"] == "Trap"]
    assert yearly_change(result, "Trap")[-1] == pytest.approx((trap["lowest"], trap["change"], trap["highest"]))


@pytest.mark.parametrize(
    ("rule", "caveat"),
    [
        ({"gaps": {"Trap": 3}}, caveats.GAP_IS_WORST_CASE),
        ({"meshes": {"Gillnet": 7}}, caveats.MESH_IS_UNTESTED),
        ({"closure": SOUTH}, caveats.CLOSURE_GAINS_INSIDE),
        ({"closure": SOUTH.replace(months=[6])}, caveats.OPENINGS_DO_BETTER),
    ],
)
def test_each_rule_brings_its_caveat(rule, caveat):
    assert caveat in set(outcome(**rule).caveats) - set(outcome().caveats)


def test_a_minimum_size_frees_the_measured_fish_under_it():
    counts = length_histogram(village().history, "Rabbitfish", "Trap")
    under = sum(fish for cm, fish in counts.items() if cm < 20) / sum(counts.values())
    catch = going_free(village(), Scenario(minimums={"Rabbitfish": 20}), "Rabbitfish", "Trap")
    assert catch.share_free.middle == pytest.approx(under, abs=0.03)
    assert (catch.cut_cm, catch.mature_cm, catch.measured) == pytest.approx((20, 20, sum(counts.values())))


def test_without_measured_fish_the_bars_are_the_models():
    web = reef(Stock(longest_cm=40), lengths={"Fish": Measured(mean_cm=20, cv=0.2)})
    catch = going_free(web, Scenario(gaps={"Net": 3.5}), "Fish", "Net")
    assert catch.shares @ catch.lengths_cm == pytest.approx(20, rel=0.01)
    assert catch.free[[0, 10, -1]] == pytest.approx([0.8, 0.4, 0], abs=1e-3)  # the middle bar is the escape, 21 cm


def test_opening_day_is_the_end_of_the_longest_closed_time():
    result = outcome(closure=SOUTH.replace(months=[11, 12, 1, 2, 7]))
    last_year = closures.closure_course(result).inside[:, -12:, village().group_names.index("Octopus")]
    assert closures.opening_day(result, "Octopus").middle == np.median(last_year[:, 1])


def test_a_reserve_that_takes_in_no_trips_has_more_fish_inside_and_fewer_outside():
    result = outcome(closure=SOUTH)
    assert closures.stock_outside(result, "Octopus").middle < 1 < closures.stock_inside(result, "Octopus").lowest


def test_only_barred_gears_that_fish_there_lose_their_ground():
    losing = closures.losing_ground(village(), Scenario(closure=SOUTH.replace(gears=["Trap", "Handline", "Seine"])))
    assert [lost.gear for lost in losing] == ["Seine", "Trap"]


def test_a_gear_that_loses_all_its_trips_loses_its_year_and_not_its_fishers():
    web = reef().replace(grounds=[Ground(name="Bay", width_km=1, shares={"Net": 1})])
    result = outcome(web, closure=Closure(grounds=["Bay"], moves=0))
    assert (result.gears[0]["change"], result.without_work) == (pytest.approx(-1), 0)


def test_lost_trips_are_shown_in_a_fishers_year():
    assert takings_of(outcome(closure=SOUTH.replace(moves=0.5)), 0).basis is Basis.FISHER_YEAR


@pytest.mark.parametrize(
    ("stock", "mean_cm", "words"),
    [
        (Stock(left="little", longest_cm=40), 38, "Too few large fish"),
        (Stock(longest_cm=200), 12, "very small fish"),
        (Stock(longest_cm=40, mature_cm=45), 22, "spawn from 45 cm"),
    ],
)
def test_answers_that_contradict_each_other_get_a_warning(stock, mean_cm, words):
    (warning,) = contradictions(reef(stock, lengths={"Fish": Measured(mean_cm=mean_cm)}))
    assert words in str(warning)


def test_answers_that_fit_get_no_warning():
    assert contradictions(village()) == ()


@pytest.mark.parametrize("model", [gear.chwaka, landing])
def test_a_model_without_sizes_says_what_a_rule_needs(model):
    with pytest.raises(RuleNeedsError) as refusal:
        gear.evaluate(model(), Scenario(minimums={model().group_names[0]: 20}))
    assert refusal.value.messages == (NEEDS_SIZES,)


def test_a_model_with_sizes_says_what_it_lacks_for_each_rule():
    assert [needs(reef(), rule) for rule in Rule] == [[NEEDS_A_TRAP], [NEEDS_A_NET], [], [NEEDS_GROUNDS]]


@pytest.mark.parametrize(
    ("rule", "error", "words"),
    [
        ({"gaps": {"Seine": 3}}, RuleNeedsError, "not traps: Seine"),
        ({"meshes": {"Trap": 3}}, RuleNeedsError, "today's mesh of: Trap"),
        ({"meshes": {"Seine": 1}}, InputError, "can only grow"),
        ({"minimums": {"Emperors": 20}}, UnknownNameError, "Did you mean “Emperor”"),
        ({"closure": Closure(grounds=["Bay"])}, UnknownNameError, "no “Bay”"),
        (
            {"closure": Closure(grounds=["South flat", "Lagoon", "North reef", "Outer reef"])},
            InputError,
            "every ground",
        ),
    ],
)
def test_a_rule_that_does_not_fit_is_refused(rule, error, words):
    with pytest.raises(error, match=words):
        outcome(**rule)


def test_new_names_change_no_figure():
    renaming = Renaming(gears={"Trap": "Dema", "Seine": "Juya"}, groups={"Emperor": "Changu"})
    renamed = gear.evaluate(renaming.web(village()), renaming.scenario(RULES))
    np.testing.assert_allclose(renamed.earnings_change, gear.evaluate(village(), RULES).earnings_change)


def test_the_rules_of_a_gear_that_is_gone_go_with_it():
    assert adapted(RULES, removed(village(), "Seine", is_gear=True)) == RULES.replace(meshes={}, closure=None)


def test_a_model_without_sizes_drops_the_rules_that_need_them():
    assert adapted(RULES, village().replace(has_sizes=False)) == Scenario(horizon=10)


@pytest.mark.parametrize(
    "rule", [{"meshes": {"Gillnet": 6}}, {"ignore_gaps": 0.5}, {"closure": SOUTH.replace(ignored=1)}]
)
def test_a_rule_that_changes_nothing_is_the_same_proposal_as_no_change(rule):
    assert essence(village(), Scenario(**rule)) == essence(village(), Scenario())


def test_a_food_web_keeps_its_earnings_as_a_model_with_sizes():
    columns = ["landed", "earned", "a_trip", "a_year"]
    before, after = (
        gear.money(web, Scenario()).query("year == 1") for web in (gear.chwaka(), gear.with_sizes(gear.chwaka()))
    )
    gears = len(gear.chwaka().gears)
    np.testing.assert_allclose(after[columns][:gears], before[columns][:gears], rtol=1e-6)


def test_an_ensemble_spreads_round_the_middle_setting():
    web = reef(Stock(left="under-half", turnover="medium"))
    ban = Scenario(banned=["Net"], horizon=10)
    middle = gear.evaluate(web, ban.replace(settings=["middle"])).biomass_change.item()
    stock = gear.ensemble(web, ban, 60).summary.iloc[0]
    assert stock["q25"] < middle < stock["q75"]


def test_a_fair_transition_counts_the_other_rules():
    web = reef(Stock(left="most", turnover="medium", longest_cm=40))
    plan = Scenario(banned=["Net"], minimums={"Fish": 18}, years=12, horizon=10, settings=["middle"])
    best = gear.fair_transition(web, plan, curve=False).best
    assert best.scenario.minimums == plan.minimums
    assert best.worst_earnings == pytest.approx(gear.evaluate(web, best.scenario).gears[1]["change"])
