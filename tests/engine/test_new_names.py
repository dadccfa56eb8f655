"""Whatever is renamed, in each kind of model, the answer stays the same but for the name."""

import random
from functools import cache

import pandas as pd
import pytest

from baraza.engine import gear, lakes
from baraza.engine.errors import InputError, say
from baraza.engine.gear.examples import LOGBOOK, landing
from baraza.engine.gear.renaming import Renaming as GearRenaming
from baraza.engine.gear.stocks.formats.logbook.reading import read_rows
from baraza.engine.gear.stocks.raising import with_logbook
from baraza.engine.lakes.editing import from_names, with_lakes
from baraza.engine.lakes.renaming import Renaming as LakeRenaming
from baraza.engine.lakes.studies.quota import request
from support.models import creek
from support.nine_lakes import FOLDER, nine_lakes

SEEDS = range(4)
STARTS = ["Aa", "Mm", "Zz", "Ñ", "=<b>", "1", "شبكة"]  # so that the alphabetical order changes


def random_names(names, chance):
    """Some of the names get a new one, and the others of those chosen trade theirs."""
    chosen = chance.sample(names, chance.randint(2, len(names)))
    fresh = chance.randint(0, len(chosen))
    new = {name: f"{chance.choice(STARTS)} {chance.getrandbits(40):x}" for name in chosen[:fresh]}
    trading = chosen[fresh:]
    return new | dict(zip(trading, trading[1:] + trading[:1], strict=True))


def named_back(frame, new):
    old = {name: before for before, name in new.items()}
    return frame.astype(object).map(lambda cell: old.get(cell, cell) if isinstance(cell, str) else cell).infer_objects()


def assert_same_but_for_names(after, before, new):
    pd.testing.assert_frame_equal(named_back(after, new), named_back(before, {}), rtol=1e-7, atol=1e-10)


def with_every_rule(web, **fields):
    first, second, third = (*web.gear_names, web.gear_names[1])[:3]
    scenario = gear.Scenario(banned=[first], efforts={second: 0.7}, closed={third: [2, 3]}, years=12, **fields)
    return scenario if None in [each.fishers for each in web.gears] else gear.reallocate(web, scenario, 0.5)


@cache
def gear_case(kind):
    if kind == "stocks":
        return landing(), with_every_rule(landing())
    if kind == "calibrated":
        return creek(), with_every_rule(creek(), settings=["Wet years"], series="Surveys")
    web = gear.chwaka()
    plant = next(group.name for group in web.groups if group.producer_share == 1)
    habitat = gear.Habitat(group=plant, sheltered=web.group_names[:2], gear=web.gear_names[0], damage=0.3)
    return web, with_every_rule(web, settings=["2", "b0"], habitats=[habitat]).replace(closed={})


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", ["food web", "calibrated", "stocks"])
def test_new_names_change_nothing_else_in_gear(kind, seed):
    web, scenario = gear_case(kind)
    chance = random.Random(seed)
    renaming = GearRenaming(random_names(web.gear_names, chance), random_names(web.group_names, chance))
    new = {**renaming.gears, **renaming.groups}
    after = renaming.web(web), renaming.scenario(scenario)
    assert_same_but_for_names(gear.evaluate(*after).changes, gear.evaluate(web, scenario).changes, new)
    assert_same_but_for_names(gear.money(*after), gear.money(web, scenario), new)


@cache
def lakes_case(kind):
    model = lakes.jurua() if kind == "study" else nine_lakes()
    scenario = lakes.Scenario(protected=model.names[1:4], constants=lakes.Constants(replicates=10))
    if kind == "study":
        return model, scenario
    return model, lakes.as_community(scenario.replace(outlook=lakes.Outlook(runs=40)), model)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", ["study", "counted"])
def test_new_names_change_nothing_else_in_a_plan_for_the_lakes(kind, seed):
    model, scenario = lakes_case(kind)
    renaming = LakeRenaming(random_names(model.names, random.Random(seed)))
    after = lakes.evaluate(renaming.riverscape(model), renaming.scenario(scenario))
    assert_same_but_for_names(after.lakes, lakes.evaluate(model, scenario).lakes, renaming.lakes)


@pytest.mark.parametrize("seed", SEEDS)
def test_new_names_change_nothing_else_in_a_request(seed):
    model, scenario = lakes_case("counted")
    scenario = scenario.replace(question="quota", share=0.1, fished=model.names[:3])
    renaming = LakeRenaming(random_names(model.names, random.Random(seed)))
    after = request(renaming.riverscape(model), renaming.scenario(scenario))
    assert_same_but_for_names(after.lakes, request(model, scenario).lakes, renaming.lakes)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_logbook_that_is_opened_again_keeps_the_new_names_and_the_fleets(seed):
    web, chance = landing(), random.Random(seed)
    for _ in range(2):
        web = GearRenaming(random_names(web.gear_names, chance), random_names(web.group_names, chance)).web(web)
    again = with_logbook(web, read_rows(LOGBOOK, web.logbook.decisions).sums(), "Other")
    assert again.gears == web.gears


def test_a_gear_and_a_group_of_one_name_are_renamed_apart():
    web = GearRenaming(gears={"Line": "Sardine"}).web(creek())
    back = GearRenaming(gears={"Sardine": "Line"}).web(web)
    assert back == creek()


def test_a_caveat_speaks_of_the_new_name():
    web = creek().replace(
        caveats=[say("Taken as detritus, having no rates and no diet: {groups}.", groups="Sardine; X")]
    )
    assert str(GearRenaming(groups={"Sardine": "Dagaa"}).web(web).caveats[0]).endswith("Dagaa; X.")


@pytest.mark.parametrize("name", ["", "Import", "Snapper", "snápper"])
def test_a_new_name_must_be_its_own(name):
    with pytest.raises(InputError, match="name of its own"):
        GearRenaming(groups={"Sardine": name}).web(creek())


def test_two_spellings_of_a_typed_name_are_one_lake():
    assert from_names("Ours", ["Lago A", "lago a", "São João", "Sao Joao"]).names == ("Lago A", "São João")


def test_a_new_lake_may_not_be_another_spelling_of_an_old_one():
    with pytest.raises(InputError, match="look like one name"):
        with_lakes(nine_lakes(), [*nine_lakes().lakes, lakes.Lake(name="Lago Sao Joao")])


def test_a_catch_under_another_name_joins_that_years_count():
    opened = lakes.read_field_sheet(FOLDER / "alias.csv").opened_over(nine_lakes())
    joined = LakeRenaming({"Jiburi": "Sacado do Jiburi"}).riverscape(opened)
    rows = [count for count in joined.counts if "Jiburi" in count.lake and count.year == 2025]
    assert rows == [lakes.Count(lake="Sacado do Jiburi", year=2025, juveniles=736, adults=566, catch=110)]


def test_counts_that_disagree_are_not_joined():
    model = nine_lakes().replace(counts=[*nine_lakes().counts, lakes.Count(lake="Jiburi", year=2025, adults=500)])
    with pytest.raises(InputError, match="2025: 566 and 500"):
        LakeRenaming({"Jiburi": "Sacado do Jiburi"}).riverscape(model)
