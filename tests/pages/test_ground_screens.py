"""The closure's screen, the grounds' step of Set up, and what a meeting and a report show of a closure."""

import json

import pytest

from baraza import language, tools
from baraza.engine.errors import InputError
from baraza.engine.gear import Scenario, evaluate
from baraza.engine.gear.grounds import editing
from baraza.engine.gear.grounds.search import ClosureGoal, best_closures
from baraza.engine.gear.scenario import Closure
from baraza.engine.gear.stocks.lengths.inputs import Ground
from baraza.engine.geo.outlines import rings_of
from baraza.figures.gear import simple
from baraza.figures.gear.grounds import by_law, effects, maps, plans
from baraza.figures.maps.base_map import Land
from baraza.figures.meeting import trade_off
from baraza.figures.meeting.comparison import Choice
from baraza.pages import views
from baraza.pages.gear.grounds import closing
from baraza.pages.gear.grounds.step import StepState
from baraza.pages.gear.page import PAGE
from baraza.pages.tool_session import ToolSession
from support.grounds import fishery, square, with_random_grounds
from support.markup import parse
from support.screens import on_rule, tool_visitor

ODD = '<img src=x> "a" & b'
TODAY = Scenario(horizon=10)
GEAR = tools.named("gear")


@pytest.fixture(autouse=True)
def in_english():
    language.use("en")


def after(*actions):
    """The closure that these taps leave."""
    work = ToolSession(GEAR, with_random_grounds(3), TODAY)
    for name, *arguments in actions:
        closing.SCREEN.handlers(work)[name](*arguments)
    return work.scenario.closure


def closing_of(*grounds, **terms):
    return TODAY.replace(closure=Closure(grounds=grounds, **terms))


def test_a_second_ground_takes_the_terms_of_the_first():
    closure = after(
        ("close-ground", "G0", True), ("ground-months", True), ("bar-gear", "Trap", False), ("close-ground", "G2", True)
    )
    assert closure == Closure(grounds=["G0", "G2"], months=[6, 7, 8], gears=["Spear"])


def test_opening_the_last_ground_ends_the_closure():
    assert after(("close-ground", "G0", True), ("close-ground", "G0", False)) is None


def test_opening_the_last_month_does_not_close_for_good():
    opened = [("ground-month", month, False) for month in (6, 7, 8)]
    assert after(("close-ground", "G0", True), ("ground-months", True), *opened).months == (8,)


def test_a_tap_on_the_last_open_ground_is_refused_and_the_closure_stays():
    work = ToolSession(GEAR, with_random_grounds(3), closing_of("G0", "G1"))
    with pytest.raises(InputError, match="This closes every ground"):
        closing.SCREEN.handlers(work)["close-ground"]("G2", True)
    assert work.scenario == closing_of("G0", "G1")


def test_the_answer_gives_the_loss_that_the_search_held_to_its_limit():
    web = with_random_grounds(3)
    search = best_closures(web, TODAY, ClosureGoal(most_loss=0.5))
    best = search.plans[0]
    about = f"about {round(100 * best.loss)}%"
    assert f"Catch with {best.hardest.gear}: {about} less" == simple.lines(evaluate(web, best.scenario))[1].strong
    assert f"{best.hardest.gear} loses most: {about}" in plans.search_html(web, search, TODAY)


def test_a_bounded_search_says_that_a_better_plan_may_exist():
    web = with_random_grounds(13)
    search = best_closures(web, TODAY.replace(settings=["middle"]), ClosureGoal(), most_sets=20)
    assert "Baraza tried 20, and a better plan may exist." in plans.search_html(web, search, TODAY)


def test_a_gear_whose_trips_nobody_placed_is_named():
    web = with_random_grounds(3)
    web = web.replace(grounds=[ground.replace(shares={"Spear": ground.shares["Spear"]}) for ground in web.grounds])
    assert "their loss is not counted: Trap." in effects.who_loses_ground(evaluate(web, closing_of("G0")))


@pytest.fixture(scope="module")
def trap_ground():
    return fishery([Ground(name="Reef", shares={"Trap": 0.4}), Ground(name="Unused")])


def test_a_gear_that_may_stay_is_shown_with_the_trips_that_it_makes_there(trap_ground):
    table = parse(effects.who_loses_ground(evaluate(trap_ground, closing_of("Reef", gears=["Spear"]))))
    (row,) = [row for row in table.all("tr") if row.first("th").text == "Trap"]
    assert (row.first("b").text, row.first("small").text) == ("40%", "may stay")


@pytest.mark.parametrize(("barred", "is_idle"), [("Spear", True), ("Trap", False)])
def test_a_closure_that_stops_no_trips_says_so(trap_ground, barred, is_idle):
    html = effects.who_loses_ground(evaluate(trap_ground, closing_of("Reef", gears=[barred])))
    assert ("The closure stops no trips" in html) == is_idle


def test_the_main_catch_of_a_ground_does_not_depend_on_who_must_stay_out(trap_ground):
    assert "main catch: Emperor" in closing._terms(trap_ground, Closure(grounds=["Reef"], gears=["Spear"]), None)


def test_a_ground_without_trips_has_no_main_catch(trap_ground):
    assert "main catch" not in closing._terms(trap_ground, Closure(grounds=["Unused"]), None)


def test_the_report_says_which_corners_go_round_water_that_stays_open():
    lagoon = square(0, size=3).difference(square(1, 1))
    web = editing.outlined(fishery(), {"Lagoon": rings_of(lagoon)})
    assert "is not closed: 5–8." in by_law.outline_html(web, Closure(grounds=["Lagoon"]))


def test_separate_parts_of_an_area_are_all_closed():
    assert "is not closed" not in by_law.outline_html(
        with_random_grounds(3, mapped=True), Closure(grounds=["G0", "G2"])
    )


@pytest.mark.parametrize(("code", "count", "width"), [("en", 40, 80), ("es", 8, 102)])  # of "20% de las salidas"
def test_on_a_crowded_map_no_name_covers_another(code, count, width):
    language.use(code)
    layout = maps._layout(with_random_grounds(count, mapped=True), code)
    places = list(layout.labels.values())
    for index, (x, y) in enumerate(places):
        for other_x, other_y in places[:index]:
            assert abs(x - other_x) >= width or abs(y - other_y) >= maps.LABEL_HEIGHT


def test_grounds_without_an_outline_are_tiles_under_the_map():
    web = editing.added(with_random_grounds(2, mapped=True), ["Far"])
    board = parse(maps.board_html(web, ["Far"], Land()))
    assert [tile.first("b").text for tile in board.all(".ground-tile")] == ["Far"]
    assert len(board.all(".ground-name")) == 2


@pytest.mark.parametrize("mapped", [True, False])
def test_the_ballot_and_the_wall_have_the_small_map(mapped):
    brief = GEAR.brief(with_random_grounds(5, mapped=mapped), closing_of("G1", "G3"), evaluate)
    assert len(parse(brief.picture).all(".closed")) == 2
    assert brief.picture in [cell.picture for cell in brief.cells]


def test_today_does_not_beat_a_closure_whose_only_gain_is_inside():
    scenarios = [TODAY, closing_of("G0", months=[1, 2, 3])]
    choices = [
        Choice(number, "", "", "", GEAR.brief(with_random_grounds(3), scenario, evaluate), scenario)
        for number, scenario in enumerate(scenarios)
    ]
    assert 1 not in trade_off.beaten(choices)


@pytest.mark.parametrize(
    ("degrees", "written"), [(-4.6585, "4° 39.510′ S"), (39.0005, "39° 00.030′ N"), (4.9999999, "5° 00.000′ N")]
)
def test_a_corner_is_written_as_on_a_gps(degrees, written):
    assert by_law.degrees_and_minutes(degrees, "NS") == written


def test_the_report_lists_the_corners_of_the_whole_area_and_not_of_each_ground():
    table = parse(by_law.outline_html(with_random_grounds(3, mapped=True), Closure(grounds=["G0", "G1"])))
    assert [row.all("td")[-1].text for row in table.all("tr")[1:]] == [
        "-4.29000, 39.60000",
        "-4.29000, 39.62000",
        "-4.30000, 39.62000",
        "-4.30000, 39.60000",
    ]


@pytest.fixture(scope="module")
def odd():
    return editing.renamed(with_random_grounds(3, mapped=True), "G0", ODD)


def test_the_screen_offers_the_outline_and_keeps_a_name_as_text(host, odd):
    visitor = tool_visitor("gear", odd, closing_of(ODD, months=[1]), **on_rule("grounds"))
    assert visitor.look("en").all("img") == []
    (feature,) = json.loads(visitor.download("closed-area.geojson"))["features"]
    assert feature["properties"]["description"] == f"Close {ODD} in Jan of each year, to all gears."


def test_the_report_keeps_a_name_as_text(odd):
    assert parse(by_law.report_html(evaluate(odd, closing_of(ODD)))).all("img") == []


@pytest.mark.parametrize("way", ["draw", "file", "names"])
def test_each_way_to_add_grounds_shows_and_changes_nothing(host, odd, way):
    state = {
        f"{StepState.__module__}.StepState:": StepState(way, ground=ODD),
        "part-gear-setup": list(PAGE.steps(odd)).index("Fishing grounds"),
    }
    visitor = tool_visitor("gear", odd, TODAY, views.SETUP, **state)
    page = visitor.look("en")
    assert [row.first("b").text for row in page.first(".ground-list").all("button")] == [ODD, "G1", "G2"]
    assert page.all("img") == []
    assert visitor.state["work-gear"].model == odd
