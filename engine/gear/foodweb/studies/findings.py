"""The headline findings of Rehren and others (2022), and the same measures on our example of their bay."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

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


class Trends(NamedTuple):
    """The groups that the study saw rise and fall under one plan."""

    rising: tuple[str, ...]
    falling: tuple[str, ...]


DRAGNET = "Dragnet"
BAN_ALONE = Trends(
    rising=("L. lentjan", "L. vaigiensis", "Other carnivorous fish", "Pelagic fish", "Squids"),
    falling=("Crabs and lobsters", "Octopus", "Omnivorous fish", "S. ghobban", "Zooplanktivorous fish"),
)
FISHERS_MOVED = Trends(
    rising=("Crabs and lobsters", "L. fulviflamma", "Octopus", "Omnivorous fish", "Zooplanktivorous fish"),
    falling=("L. lentjan", "S. ghobban", "Squids"),
)
COLLAPSED = 0.1  # of today's biomass
# For these settings, the study's lowest and highest share of the groups that rise as fishers recall.
HINDCAST = {("1",): (0.0, 0.0), ("7",): (0.27, 0.27), ("2", "tl", "b0"): (0.36, 0.45), ("fmax",): (0.64, 0.64)}
ESTIMATED = say("The study's biomasses, diets and landings are not public. Ours are estimates.")
NO_FEEDING = say("Feeding time is off here. EwE has it on by default, which holds stocks nearer to where they start.")


def is_of_the_study(web: FoodWeb) -> bool:
    """Tell whether this is the example, and still has the dragnet and the groups that the findings name."""
    named = {*BAN_ALONE.rising, *BAN_ALONE.falling, *FISHERS_MOVED.rising, *FISHERS_MOVED.falling}
    return web.example and DRAGNET in web.gear_names and named <= set(web.group_names)


def _changes(web: FoodWeb, scenario: Scenario) -> pd.DataFrame:
    """Return the relative changes, with a row for each group, gear and indicator, and a column for each setting."""
    return evaluate(web, scenario).changes.pivot_table("change", "name", "setting", sort=False)


def _other_gears(web: FoodWeb) -> list[str]:
    return [name for name in web.gear_names if name != DRAGNET]


def with_less_for_the_dragnet(web: FoodWeb, groups: Sequence[str]) -> FoodWeb:
    """Return the web with half of the dragnet's landings of these groups given to the other gears that land them.

    The balance stays the same.
    """
    landed = pd.DataFrame([dict(gear.landings) for gear in web.gears], web.gear_names, web.group_names).fillna(0.0)
    others = landed.drop(DRAGNET)
    can_take_over = others.columns.isin(groups) & (others.sum() > 0)
    handed_over = (landed.loc[DRAGNET] / 2).where(can_take_over, 0.0)
    others_shares = (others / others.sum()).fillna(0)
    landed.loc[others.index] += others_shares * handed_over
    landed.loc[DRAGNET] -= handed_over
    return web.replace(gears=[gear.replace(landings=landed.loc[gear.name].to_dict()) for gear in web.gears])


def _dragnets_percent(web: FoodWeb, groups: Sequence[str]) -> int:
    """Return the dragnet's part in the landings of these groups, in percent."""
    landed = np.isin(web.group_names, groups) @ web.by_group(web.gears, "landings")
    return round(100 * landed[web.gear_names.index(DRAGNET)] / max(landed.sum(), 1e-300))


def _holds_for_all(topic: Message, holds: pd.Series, cause: Message) -> Finding:
    """Return a finding that should hold for every entry. It names the exceptions, and their likely `cause`."""
    return for_all_but(topic, list(holds.index[~holds]), cause)


def _of_the_ban(web: FoodWeb, ban: Scenario, cause: Message) -> list[Finding]:
    """Check the study's findings on the ban alone. `cause` is the note for a finding that does not hold here."""
    change = _changes(web, ban)
    always_rises = (change.loc[list(BAN_ALONE.rising)] > 0).all(axis=1)
    mostly_falls = change.loc[list(BAN_ALONE.falling)].median(axis=1) < 0
    earns_more = (change.drop(columns="1").reindex(_other_gears(web)) > STABLE_BAND).all(axis=1)
    is_stable_at_one = change.loc[list(target_groups(web)), "1"].abs() <= STABLE_BAND
    catch_fall = -change.loc["total_catch"]
    catch = _holds_for_all(
        say("Ban: the total catch falls by over 10%, in every setting"), catch_fall > STABLE_BAND, cause
    )
    return [
        _holds_for_all(
            say("Ban: these rise in every setting: {groups}", groups=listed(BAN_ALONE.rising)), always_rises, cause
        ),
        _holds_for_all(say("Ban: these mostly fall: {groups}", groups=listed(BAN_ALONE.falling)), mostly_falls, cause),
        _holds_for_all(
            say("Ban: the other gears earn over 10% more a trip, in every setting but v = 1"), earns_more, cause
        ),
        replace(catch, ours=percents(catch_fall.min(), catch_fall.max())),
        _holds_for_all(say("Ban: at v = 1, no landed stock changes by over 10%"), is_stable_at_one, cause),
    ]


def _collapse(web: FoodWeb, moved: Scenario, change: pd.DataFrame, group: str) -> Finding:
    """Return whether the group collapses under some setting, as in the study, and the likely cause if not."""
    worst = change.loc[group].min()
    best = change.loc[group].max()
    agrees = bool(worst < COLLAPSED - 1)
    cause = None
    if not agrees:
        worst_otherwise = _changes(with_less_for_the_dragnet(web, [group]), moved).loc[group].min()
        cause = say(
            "In our estimate the dragnets land {share}% of it, so it gains much from their end. If half of their part "
            "were landed by the other gears today, as little as {low}% would be left.",
            share=_dragnets_percent(web, [group]),
            low=round(100 + 100 * worst_otherwise),
        )
    topic = say("Ban, with the fishers moved: what is left of {group}", group=group)
    return Finding(topic, say("down to under 10%"), percents(1 + worst, 1 + best), agrees, cause)


def _catch_as_in_the_study(change: pd.DataFrame) -> pd.Series:
    """Tell by setting whether the total catch goes the study's way: down, except at v = 1."""
    falls = change.loc["total_catch"] < 0
    should_fall = change.columns != "1"
    return falls == should_fall


def _of_the_move(web: FoodWeb, moved: Scenario, cause: Message) -> list[Finding]:
    """Check the study's findings on a ban whose fishers move to the other gears.

    `cause` is the note for a finding that does not hold here.
    """
    change = _changes(web, moved)
    otherwise = _catch_as_in_the_study(_changes(with_less_for_the_dragnet(web, web.group_names), moved))
    catch_cause = say(
        "In our estimate the dragnets land {share}% of all catch, so their end offsets much of the other gears' "
        "growth. If half of their part were landed by those gears today, this would hold in {count} of {total} "
        "settings.",
        share=_dragnets_percent(web, web.group_names),
        count=int(otherwise.sum()),
        total=len(otherwise),
    )
    mostly_rises = change.loc[list(FISHERS_MOVED.rising)].median(axis=1) > 0
    earns_less = change.reindex(_other_gears(web)).median(axis=1) < 0
    return [
        _holds_for_all(
            say("Ban, with the fishers moved: the total catch falls, except at v = 1"),
            _catch_as_in_the_study(change),
            catch_cause,
        ),
        *(_collapse(web, moved, change, group) for group in FISHERS_MOVED.falling),
        _holds_for_all(
            say("Ban, with the fishers moved: these mostly rise: {groups}", groups=listed(FISHERS_MOVED.rising)),
            mostly_rises,
            cause,
        ),
        _holds_for_all(say("Ban, with the fishers moved: the other gears mostly earn less a trip"), earns_less, cause),
    ]


def _of_the_hindcast(web: FoodWeb, scenario: Scenario, cause: Message) -> list[Finding]:
    """Compare the share of groups that rise as fishers recall, and the best setting, with the study's."""
    rise = hindcast(web, scenario).scores.set_index("setting")["rise"].round(2)
    compared = []
    for settings, (low, high) in HINDCAST.items():
        ours = rise[rise.index.isin(settings)]
        if len(ours):
            topic = say("Hindcast: groups that rise as fishers recall ({setting})", setting=listed(ours.index))
            agrees = bool(ours.between(low, high).all())
            compared.append(Finding(topic, percents(low, high), percents(ours.min(), ours.max()), agrees))
    best = rise.index[rise == rise.max()].tolist()
    topic = say("Hindcast: the best setting")
    compared.append(Finding(topic, as_it_is("fmax"), as_it_is(listed(best)), best == ["fmax"]))
    return [finding if finding.agrees else replace(finding, note=cause) for finding in compared]


def findings(web: FoodWeb, scenario: Scenario) -> list[Finding]:
    """Work out each of the study's findings, under its six settings and years, on the scenario's other assumptions."""
    unchanged = Scenario(terms=scenario.terms, feeding_time=scenario.feeding_time, quartile=scenario.quartile)
    ban = unchanged.replace(banned=[DRAGNET])
    cause = ESTIMATED if scenario.terms or scenario.feeding_time else NO_FEEDING
    return [
        *_of_the_ban(web, ban, cause),
        *_of_the_move(web, reallocate(web, ban), cause),
        *_of_the_hindcast(web, unchanged, cause),
    ]


def _trends_in_the_study(outcome: Outcome) -> Trends | None:
    """Return what the study found, if this outcome is of one of its two plans."""
    web = outcome.web
    scenario = outcome.scenario
    has_other_rules = scenario.efforts or scenario.closed or scenario.keep_fishing
    if scenario.banned != (DRAGNET,) or has_other_rules or not is_of_the_study(web):
        return None
    if not scenario.moved:
        return BAN_ALONE
    if set(scenario.moved) != set(default_receivers(web, scenario.banned)) or outcome.without_work > 0.5:
        return None
    return FISHERS_MOVED


def against_the_study(outcome: Outcome) -> Message | None:
    """Say what goes the other way in this outcome than in the study. None if nothing does, or it is another plan."""
    trends = _trends_in_the_study(outcome)
    if trends is None:
        return None
    opposite = {Verdict.GAINS: trends.falling, Verdict.LOSES: trends.rising}
    names = [row["name"] for row in outcome.groups if row["name"] in opposite.get(row["verdict"], ())]
    if landings(outcome).ratio.middle > 1:
        if not names:
            return say("The published study found that the total catch falls.")
        return say(
            "The published study found that the total catch falls. It found the opposite of this result for: {groups}.",
            groups=listed(names),
        )
    return say("The published study found the opposite for: {groups}.", groups=listed(names)) if names else None
