"""Each way of renaming on a page changes only a name. The tables get their edits as Streamlit records them."""

import json
from pathlib import Path

import pytest

from baraza.engine import gear, lakes
from baraza.engine.gear.examples import landing
from baraza.engine.gear.renaming import Renaming
from baraza.engine.gear.stocks.inputs import Stock
from baraza.engine.gear.stocks.raising import Fleet, with_fleet
from baraza.pages import tables, views
from baraza.pages.tool_session import UNFINISHED
from support.nine_lakes import nine_lakes
from support.pages import Page

CATCHES = Path(__file__).parents[1] / "fixtures" / "catches.csv"  # Seine, Seine, Trap, Line
pytestmark = pytest.mark.usefixtures("host")


class Typist:
    """Types into the first table of a step. AppTest has no way to, so this sends what a browser would."""

    def __init__(self, tool, table, model, scenario, step=0):
        self.page, self.slot = Page(tool, view=views.SETUP), f"editing-{table}"
        self.work = self.page.work
        self.work.load(model, scenario)
        self.page.run(**{f"part-{tool}{views.SETUP}": step, "gear-way": "catch"})
        self.grids = {}

    @property
    def edits(self):
        blank = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}
        return self.grids.setdefault(self.page.app.dataframe[0].proto.id, blank)

    def send(self):
        app = self.page.app
        states = app._tree.get_widget_states()
        states.widgets.add(id=app.dataframe[0].proto.id, string_value=json.dumps(self.edits))
        assert not app._run(states).exception

    def type(self, row, **cells):
        self.edits["edited_rows"].setdefault(row, {}).update(cells)
        self.send()

    def replace_row(self, row, **cells):
        """Deletes it and adds another, in one run."""
        self.edits["deleted_rows"].append(row)
        self.edits["added_rows"].append(cells)
        self.send()

    def reload(self):
        del self.page.app.session_state[self.slot]
        self.page.run()


def fishery():
    web = gear.from_catch(CATCHES)
    seine, trap, line = web.gears
    rabbitfish, *others = web.groups
    gears = [seine, with_fleet(trap, Fleet(30, 200, 50, 900)), with_fleet(line, Fleet(8, 100))]
    return web.replace(gears=gears, groups=[rabbitfish.replace(stock=Stock(left="under-half")), *others])


@pytest.fixture
def catches():
    return Typist("gear", "year-catch", fishery(), gear.Scenario(banned=["Seine"]))


def fishers(web):
    return {each.name: each.fishers for each in web.gears}


def test_a_renamed_gear_keeps_its_fishers_and_costs(catches):
    catches.type(2, gear="Dema")
    assert catches.work.model == Renaming(gears={"Trap": "Dema"}).web(fishery())


def test_a_gear_that_is_renamed_row_by_row_keeps_its_ban(catches):
    catches.type(0, gear="Juya")
    catches.type(1, gear="Juya")
    assert catches.work.scenario.banned == ("Juya",)


def test_a_stock_that_is_renamed_row_by_row_keeps_how_much_is_left(catches):
    catches.type(0, stock="Tafi")
    catches.type(2, stock="Tafi")
    assert catches.work.model == Renaming(groups={"Rabbitfish": "Tafi"}).web(fishery())


def test_one_of_a_gears_rows_can_go_to_a_new_gear(catches):
    catches.type(1, gear="Ring net")
    assert catches.work.scenario.banned == ("Seine",)


def test_a_gear_is_not_lost_in_another(catches):
    catches.type(2, gear="Line")
    assert "would be lost" in catches.page.errors[-1]
    assert catches.work.model == fishery()


@pytest.mark.parametrize("reloads", [False, True])
def test_two_gears_can_swap_their_names(catches, reloads):
    catches.type(2, gear="Line")
    if reloads:
        catches.reload()
    catches.type(3, gear="Trap")
    assert fishers(catches.work.model) == {"Seine": None, "Line": 30, "Trap": 8}


def test_a_new_row_in_place_of_a_deleted_one_is_another_gear(catches):
    catches.replace_row(3, gear="Spear", stock="Emperor", tonnes="10", kg_price="300")
    assert fishers(catches.work.model) == {"Seine": None, "Trap": 30, "Spear": None}


def test_a_stock_of_a_logbook_keeps_its_interviews():
    web = landing().replace(example=False)
    typist = Typist("gear", "grouping", web, gear.Scenario(), step=2)
    typist.work.note("interviews", gear.Interviews(matches=[gear.Match(species="Pweza", group="Octopus")]))
    for row, species in enumerate(web.logbook.by_species()):
        if web.logbook.stock_of[species] == "Octopus":
            typist.type(row, stock="Pweza")
    assert typist.work.noted("interviews", gear.Interviews).matches[0].group == "Pweza"


def test_the_form_renames_a_gear_in_the_plan_the_limits_and_an_unfinished_table():
    page, first = Page("gear", view=views.SETUP), gear.chwaka().gear_names[0]
    page.work.note("limits", gear.Limits(receivers=[first]))
    page.work.note(UNFINISHED + "fleets", tables.Sheet(columns=["gear", "fishers"], rows=[[first, -5]]))
    page.run(**{f"part-gear{views.SETUP}": 1})
    page.app.text_input("part-name-gears").set_value("Juya")
    page.app.button("rename-gears").click()
    work = page.run().work
    assert work.scenario.banned == ("Juya",)
    assert work.noted("limits", gear.Limits).receivers == ("Juya",)
    assert work.noted(UNFINISHED + "fleets", tables.Sheet).rows == (("Juya", -5),)


@pytest.fixture
def waters():
    """Rows 0 and 1 are Lago Preto and Lago São João."""
    chosen = ["Lago Preto", "Lago Redondo"]
    return Typist("lakes", "lakes", nine_lakes(), lakes.Scenario(protected=chosen, fished=chosen))


def adults(model, lake):
    return [count.adults for count in model.counts if count.lake == lake]


def test_a_renamed_lake_stays_guarded_fished_and_locked_in(waters):
    waters.work.note("goal", lakes.Goal(count=2, locked_in=["Lago Preto"]))
    waters.type(0, lake="Poço Fundo")
    assert waters.work.scenario.protected == ("Poço Fundo", "Lago Redondo")
    assert waters.work.scenario.fished == ("Poço Fundo", "Lago Redondo")
    assert waters.work.noted("goal", lakes.Goal).locked_in == ("Poço Fundo",)


def test_two_lakes_can_swap_their_names(waters):
    waters.type(0, lake="Lago São João")
    waters.type(1, lake="Lago Preto")
    assert adults(waters.work.model, "Lago São João") == [310, 352, 398, 431, 455]


def test_a_new_row_in_place_of_a_deleted_one_is_another_lake(waters):
    waters.replace_row(8, lake="Lago Novo")
    assert adults(waters.work.model, "Lago Novo") == []


def test_rows_that_are_pasted_in_another_order_keep_their_counts(waters):
    waters.edits["edited_rows"][1] = {"lake": "Lago Preto", "latitude": "-5.412", "longitude": "-67.512"}
    waters.type(0, lake="Lago São João", latitude="-5.438", longitude="-67.478")
    assert waters.work.model.names[:2] == ("Lago São João", "Lago Preto")
    assert adults(waters.work.model, "Lago Preto") == [310, 352, 398, 431, 455]


def test_an_added_row_does_not_take_the_place_of_a_deleted_one_above_it(waters):
    for name in ("Lago Um", "Lago Dois"):
        waters.edits["added_rows"].append({"lake": name})
        waters.send()
    waters.work.change(protected=["Lago Um"])
    del waters.edits["added_rows"][0]
    waters.send()
    assert waters.work.scenario.protected == ()
