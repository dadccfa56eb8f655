"""The tables, the workbook and the commands of the model with sizes."""

import numpy as np
import pytest

from baraza.engine import gear
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from baraza.engine.gear import Closure, Scenario
from baraza.engine.gear.saving import workbook_bytes
from baraza.engine.gear.stocks.inputs import Stock
from baraza.engine.gear.stocks.lengths.inputs import Ground, Measured
from baraza.engine.gear.updating import with_model_file
from support.models import FIXTURES, same_model

TABLES = {
    "catches": "gear,stock,tonnes,sizes,mean_length,length_cv\n"
    "Trap,Tafi,30,,21,0.2\nNet,Tafi,10,Young,,\nNet,Pweza,5,,,\n",
    "stocks": "stock,left,turnover,longest_cm,mature_cm,m_over_k,steepness,frailty,moves\n"
    "Tafi,little,medium,38,21,1.5,0.8,0,roams\nPweza,0.5,fast,,,,,,0.2\n",
    "gears": "gear,fishers,days,type,mesh_cm,sizes\nTrap,40,200,trap,,\nNet,20,150,gillnet,5,mixed\n",
    "grounds": "ground,gear,share,width_km\nReef,Trap,0.4,2\nReef,Net,0.1,\nFlat,Net,0.5,\nFar,,,3\n",
}
SAMPLE = gear.FoodWeb(
    name="catches",
    has_sizes=True,
    groups=[
        gear.Group(
            name="Tafi",
            stock=Stock(
                left="little",
                turnover="medium",
                longest_cm=38,
                mature_cm=21,
                m_over_k=1.5,
                steepness=0.8,
                frailty=0,
                moves="roams",
            ),
        ),
        gear.Group(name="Pweza", stock=Stock(left=0.5, turnover="fast", moves=0.2)),
    ],
    gears=[
        gear.Gear(
            name="Trap",
            landings={"Tafi": 30},
            fishers=40,
            days=200,
            trips=8000,
            crew=1,
            type="trap",
            lengths={"Tafi": Measured(mean_cm=21, cv=0.2)},
        ),
        gear.Gear(
            name="Net",
            landings={"Tafi": 10, "Pweza": 5},
            fishers=20,
            days=150,
            trips=3000,
            crew=1,
            type="gillnet",
            mesh_cm=5,
            sizes="mixed",
            sizes_by_stock={"Tafi": "young"},
        ),
    ],
    grounds=[
        Ground(name="Reef", width_km=2, shares={"Trap": 0.4, "Net": 0.1}),
        Ground(name="Flat", shares={"Net": 0.5}),
        Ground(name="Far", width_km=3),
    ],
)
WORKBOOK = FIXTURES / "v4/stocks.xlsx"


def from_tables(method="lengths", **changed):
    sources = {name: Source(f"{name}.csv", text.encode()) for name, text in (TABLES | changed).items() if text}
    return gear.from_catch(**sources, method=method)


def reopened(web):
    return gear.read_food_web(Source("model.xlsx", workbook_bytes(web)))


def test_the_tables_give_the_model():
    assert from_tables() == SAMPLE


def test_the_logistic_method_leaves_the_columns_of_sizes_unread():
    web = from_tables("logistic", grounds=None, gears="gear,fishers,type\nTrap,40,passive\n")
    assert (web.kind.name, web.groups[0].stock) == ("stocks", Stock(left="little", turnover="medium"))


def test_a_stored_workbook_of_version_2_opens_whole():
    assert gear.read_food_web(WORKBOOK) == SAMPLE


@pytest.mark.parametrize("web", [SAMPLE, SAMPLE.replace(has_sizes=False, grounds=())])
def test_the_workbook_keeps_the_sizes_and_the_method(web):
    assert reopened(web) == web


def test_the_workbook_keeps_a_model_that_was_made_from_a_food_web():
    web = gear.with_sizes(gear.chwaka())
    discarding = web.gears[0].replace(discards={web.group_names[0]: 2.5})
    web = web.replace(gears=[discarding, *web.gears[1:]], provenance=(), example=False)
    same_model(reopened(web), web, 1e-9)


def test_a_file_that_says_less_takes_no_answer_away():
    bare = from_tables(
        catches="gear,stock,tonnes\nTrap,Tafi,30\nNet,Tafi,10\nNet,Pweza,5\n", stocks=None, gears=None, grounds=None
    )
    assert with_model_file(SAMPLE, bare) == SAMPLE


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("catches", "Young", "tiny", "row 3, column sizes: “tiny” is not young"),
        ("catches", "Net,Pweza,5,,,", "Trap,Tafi,5,,25,", "row 4, column mean_length: This differs from row 2"),
        ("stocks", "0.8,0,roams", "1.8,0,roams", "row 2.*steepness"),
        ("stocks", "roams", "swims", "row 2, column moves"),
        ("gears", "gillnet", "hook", "row 3, column type"),
        ("grounds", "Flat,Net,0.5", "Flat,Net,0.99", "shares of “Net” sum to 1.09"),
        ("grounds", "Flat,Net", "Reef,Net", "row 4, column gear: “Net” is also in row 3"),
        ("grounds", "Reef,Net,0.1,", "Reef,Net,0.1,5", "row 3, column width_km"),
        ("grounds", "Flat,Net", "Flat,Spear", "row 4, column gear: The model has no “Spear”"),
    ],
)
def test_a_fault_names_its_place(name, old, new, words):
    with pytest.raises(InputError, match=words):
        from_tables(**{name: TABLES[name].replace(old, new)})


def test_from_catch_writes_a_model_with_sizes(baraza, tmp_path):
    options = []
    for name, text in TABLES.items():
        (tmp_path / f"{name}.csv").write_text(text)
        options += [f"--{name}", tmp_path / f"{name}.csv"]
    baraza("gear", "from-catch", *options[1:], "--method", "lengths", "--out", tmp_path / "model.xlsx")
    assert gear.read_food_web(tmp_path / "model.xlsx") == SAMPLE


def test_simulate_runs_the_rules_at_the_middle_setting(printed):
    rules = ["--gap", "Trap=3", "--mesh", "Net=6", "--minimum", "Tafi=18", "--close-ground", "Reef=12-2"]
    table, _notes = printed("gear", "simulate", WORKBOOK, *rules, "--keep-fishing", 0.2, "--move-effort", "--years", 4)
    scenario = Scenario(
        years=4,
        settings=["middle"],
        gaps={"Trap": 3},
        meshes={"Net": 6},
        minimums={"Tafi": 18},
        ignore_gaps=0.2,
        ignore_meshes=0.2,
        ignore_minimums=0.2,
        closure=Closure(grounds=["Reef"], months=[12, 1, 2], ignored=0.2),
    )
    columns = ["biomass", "catch"]
    np.testing.assert_allclose(table[columns], gear.simulate(SAMPLE, scenario).series[columns], rtol=1e-6)


def test_a_closed_grounds_trips_are_lost_unless_they_are_moved(printed):
    lost, moved = (
        printed("gear", "simulate", WORKBOOK, "--close-ground", "Flat", "--years", 2, *more)[0]["catch"].iloc[-1]
        for more in ([], ["--move-effort"])
    )
    assert lost < 0.9 * moved


@pytest.mark.parametrize("command", [["outcomes"], ["money"], ["ensemble", "--draws", 2], ["transition"]])
def test_every_command_that_takes_a_ban_takes_the_rules_on_size(printed, command):
    options = ["--ban", "Net", "--gap", "Trap=1", "--keep-fishing", 0.1, "--setting", "middle", "--years", 8]
    _table, notes = printed("gear", command[0], WORKBOOK, *command[1:], *options)
    assert "worst case" in notes


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--close-ground", "Reef=6-8", "--close-ground", "Flat"], "must have the same months"),
        (["--close-ground", "Reef=13"], "--close-ground: Months are 1 to 12"),
        (["--gap", "Trap=wide"], "--gap: “wide” is not a number"),
        (["--keep-fishing", 0.5], "--keep-fishing needs"),
    ],
)
def test_options_that_make_no_sense_are_refused(refused, options, words):
    assert words in refused("gear", "simulate", WORKBOOK, *options)
