"""The headline findings of Rehren and others, and the same measures on a food web with their groups and gears."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from baraza.engine.errors import Message, listed, say
from baraza.engine.findings import Finding, as_it_is, for_all_but, percents
from baraza.engine.gear.foodweb.studies.hindcast import hindcast
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.outcomes import Outcome, evaluate, target_groups
from baraza.engine.gear.results.totals import landings
from baraza.engine.gear.results.verdicts import STABLE_BAND, Verdict
from baraza.engine.gear.scenario import Scenario, default_receivers, reallocate

DRAGNET = "Dragnet"
# The groups that the study saw rise and fall, without the dragnet fishers moving and with.
RISING = {
    False: ("L. lentjan", "L. vaigiensis", "Other carnivorous fish", "Pelagic fish", "Squids"),
    True: ("Crabs and lobsters", "L. fulviflamma", "Octopus", "Omnivorous fish", "Zooplanktivorous fish"),
}
FALLING = {
    False: ("Crabs and lobsters", "Octopus", "Omnivorous fish", "S. ghobban", "Zooplanktivorous fish"),
    True: ("L. lentjan", "S. ghobban", "Squids"),
}
COLLAPSED = 0.1
HINDCAST = {("1",): (0.0, 0.0), ("7",): (0.27, 0.27), ("2", "tl", "b0"): (0.36, 0.45), ("fmax",): (0.64, 0.64)}
ESTIMATED = say("The study's biomasses, diets and landings are not public. Ours are estimates.")
NO_FEEDING = say("Feeding time is off here. EwE has it on by default, which holds stocks nearer to where they start.")


def is_of_the_study(web: FoodWeb) -> bool:
    named = {name for names in (*RISING.values(), *FALLING.values()) for name in names}
    return web.example and DRAGNET in web.gear_names and named <= set(web.group_names)


def _changes(web: FoodWeb, scenario: Scenario) -> pd.DataFrame:
    """[name, setting]"""
    return evaluate(web, scenario).changes.pivot_table("change", "name", "setting", sort=False)


def with_less_for_the_dragnet(web: FoodWeb, groups: Sequence[str]) -> FoodWeb:
    """The other gears land half of its catch of these groups. The balance stays the same."""
    landings = pd.DataFrame([dict(gear.landings) for gear in web.gears], web.gear_names, web.group_names).fillna(0.0)
    others = landings.drop(DRAGNET)
    given = landings.loc[DRAGNET] / 2 * (others.columns.isin(groups) & (others.sum() > 0))
    landings.loc[others.index] += (others / others.sum()).fillna(0) * given
    landings.loc[DRAGNET] -= given
    return web.replace(gears=[gear.replace(landings=landings.loc[gear.name].to_dict()) for gear in web.gears])


def _dragnets_share(web: FoodWeb, groups: Sequence[str]) -> int:
    landed = np.isin(web.group_names, groups) @ web.by_group(web.gears, "landings")
    return round(100 * landed[web.gear_names.index(DRAGNET)] / max(landed.sum(), 1e-300))


def _counted(topic: Message, holds: pd.Series, note: Message) -> Finding:
    return for_all_but(topic, list(holds.index[~holds]), note)


def _of_the_ban(web: FoodWeb, ban: Scenario, why: Message) -> list[Finding]:
    change, rising, falling = _changes(web, ban), list(RISING[False]), list(FALLING[False])
    others, at_one = [name for name in web.gear_names if name != DRAGNET], change.loc[list(target_groups(web)), "1"]
    fall = -change.loc["total_catch"]
    catch = _counted(say("Ban: the total catch falls by over 10%, in every setting"), fall > STABLE_BAND, why)
    return [
        _counted(
            say("Ban: these rise in every setting: {groups}", groups=listed(rising)),
            (change.loc[rising] > 0).all(axis=1),
            why,
        ),
        _counted(
            say("Ban: these mostly fall: {groups}", groups=listed(falling)), change.loc[falling].median(axis=1) < 0, why
        ),
        _counted(
            say("Ban: the other gears earn over 10% more a trip, in every setting but v = 1"),
            (change.drop(columns="1").reindex(others) > STABLE_BAND).all(axis=1),
            why,
        ),
        replace(catch, ours=percents(fall.min(), fall.max())),
        _counted(say("Ban: at v = 1, no landed stock changes by over 10%"), at_one.abs() <= STABLE_BAND, why),
    ]


def _collapse(web: FoodWeb, moved: Scenario, change: pd.DataFrame, group: str) -> Finding:
    agrees = bool(change.loc[group].min() < COLLAPSED - 1)
    why = (
        None
        if agrees
        else say(
            "In our estimate the dragnets land {share}% of it, so it gains much from their end. If half of their part "
            "were landed by the other gears today, as little as {low}% would be left.",
            share=_dragnets_share(web, [group]),
            low=round(100 + 100 * _changes(with_less_for_the_dragnet(web, [group]), moved).loc[group].min()),
        )
    )
    topic = say("Ban, with the fishers moved: what is left of {group}", group=group)
    return Finding(
        topic, say("down to under 10%"), percents(1 + change.loc[group].min(), 1 + change.loc[group].max()), agrees, why
    )


def _of_the_move(web: FoodWeb, moved: Scenario, why: Message) -> list[Finding]:
    change, rising = _changes(web, moved), list(RISING[True])

    def as_printed(found: pd.DataFrame) -> pd.Series:
        return (found.loc["total_catch"] < 0) == (found.columns != "1")

    otherwise = as_printed(_changes(with_less_for_the_dragnet(web, web.group_names), moved))
    catch = say(
        "In our estimate the dragnets land {share}% of all catch, so their end offsets much of the other gears' "
        "growth. If half of their part were landed by those gears today, this would hold in {count} of {total} "
        "settings.",
        share=_dragnets_share(web, web.group_names),
        count=int(otherwise.sum()),
        total=len(otherwise),
    )
    others = change.reindex([name for name in web.gear_names if name != DRAGNET])
    return [
        _counted(say("Ban, with the fishers moved: the total catch falls, except at v = 1"), as_printed(change), catch),
        *(_collapse(web, moved, change, group) for group in FALLING[True]),
        _counted(
            say("Ban, with the fishers moved: these mostly rise: {groups}", groups=listed(rising)),
            change.loc[rising].median(axis=1) > 0,
            why,
        ),
        _counted(
            say("Ban, with the fishers moved: the other gears mostly earn less a trip"), others.median(axis=1) < 0, why
        ),
    ]


def _of_the_hindcast(web: FoodWeb, scenario: Scenario, why: Message) -> list[Finding]:
    rise = hindcast(web, scenario).scores.set_index("setting")["rise"].round(2)
    best = rise.index[rise == rise.max()].tolist()
    found = []
    for settings, (low, high) in HINDCAST.items():
        if len(own := rise[rise.index.isin(settings)]):
            topic = say("Hindcast: groups that rise as fishers recall ({setting})", setting=listed(own.index))
            found.append(
                Finding(topic, percents(low, high), percents(own.min(), own.max()), bool(own.between(low, high).all()))
            )
    found.append(Finding(say("Hindcast: the best setting"), as_it_is("fmax"), as_it_is(listed(best)), best == ["fmax"]))
    return [each if each.agrees else replace(each, note=why) for each in found]


def findings(web: FoodWeb, scenario: Scenario) -> list[Finding]:
    """Under the six settings and for the study's years, on the scenario's other assumptions."""
    plain = Scenario(terms=scenario.terms, feeding_time=scenario.feeding_time, quartile=scenario.quartile)
    ban, why = plain.replace(banned=[DRAGNET]), ESTIMATED if scenario.terms or scenario.feeding_time else NO_FEEDING
    return [
        *_of_the_ban(web, ban, why),
        *_of_the_move(web, reallocate(web, ban), why),
        *_of_the_hindcast(web, plain, why),
    ]


def against_the_study(outcome: Outcome) -> Message | None:
    """For the study's two plans, what goes the other way in this outcome."""
    web, scenario, moved = outcome.web, outcome.scenario, bool(outcome.scenario.moved)
    if (
        scenario.banned != (DRAGNET,)
        or scenario.efforts
        or scenario.closed
        or scenario.keep_fishing
        or not is_of_the_study(web)
    ):
        return None
    if moved and (set(scenario.moved) != set(default_receivers(web, scenario.banned)) or outcome.without_work > 0.5):
        return None
    opposite = {Verdict.GAINS: FALLING[moved], Verdict.LOSES: RISING[moved]}
    names = [row["name"] for row in outcome.groups if row["name"] in opposite.get(row["verdict"], ())]
    if landings(outcome).ratio.middle > 1:
        if not names:
            return say("The published study found that the total catch falls.")
        return say(
            "The published study found that the total catch falls. It found the opposite of this result for: {groups}.",
            groups=listed(names),
        )
    return say("The published study found the opposite for: {groups}.", groups=listed(names)) if names else None
