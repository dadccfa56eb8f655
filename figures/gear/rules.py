"""How each rule of a Gear scenario is worded. The wall, the ballot and the report read them from `RULES`."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from textwrap import shorten
from typing import TypeVar

from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.effort import movers, returning_gears
from baraza.engine.gear.results.livelihoods import everybody_moves, moving_fishers
from baraza.figures.gear import size_rules, words
from baraza.figures.gear.grounds import wording as closure_wording
from baraza.language import _, capital, joined, named, namer, number, percent

DEFAULT_PACE = Scenario().pace
LONGEST_NAME = 22  # letters of a gear's name on the wall
LASTING = (
    "banned",
    "efforts",
    "closure",
    "gaps",
    "meshes",
    "minimums",
    "closed",
)  # the fields that name a rule in force
Wording = Callable[[FoodWeb, Scenario], list[str]]
Setting = TypeVar("Setting")


def _nothing(web: FoodWeb, scenario: Scenario) -> list[str]:
    return []


@dataclass(frozen=True)
class RuleWords:
    """The words for one rule. Each function returns an empty list for a scenario that does not use the rule.

    Attributes
    ----------
    name
        Gives the rule's part of a proposal's name, in a few words without a full stop.
    sentences
        Gives the rule in whole sentences, for the report.
    """

    name: Wording
    sentences: Wording = _nothing


def name_of_part(web: FoodWeb, scenario: Scenario, fields: Collection[str]) -> str:
    """Name what these fields of a scenario do. It is empty if they do nothing."""
    parts = []
    for field, rule in RULES.items():
        if field in fields:
            parts += rule.name(web, scenario)
    return capital(", ".join(parts))


def name_of(web: FoodWeb, scenario: Scenario) -> str:
    """Name a scenario after its rules, such as “Stop Dragnet, move the fishers”."""
    name = name_of_part(web, scenario, RULES)
    if not name and scenario.in_force:
        return _("Keep: {rule}", rule=name_in_force(web, scenario))
    return name or _("Keep things as today")


def name_in_force(web: FoodWeb, scenario: Scenario) -> str:
    """Name the rules that today already holds, without how they were brought in."""
    names = []
    for standing in scenario.in_force.rules if scenario.in_force else ():
        names += [name_of_part(web, standing.rule, LASTING), standing.rule.unmodelled_rule]
    return "; ".join(filter(None, dict.fromkeys(names))) or _("the rule in force")


def sentences_of(web: FoodWeb, scenario: Scenario) -> list[str]:
    """State a scenario's rules in whole sentences."""
    sentences = []
    for rule in RULES.values():
        sentences += rule.sentences(web, scenario)
    if scenario.in_force and not scenario.ends:
        sentences.append(_("This stays in force: {rule}.", rule=name_in_force(web, scenario)))
    return sentences or [_("Every gear fishes as today.")]


def short_names(web: FoodWeb) -> dict[str, str]:
    """Return each gear's name, shortened where it stays unique, so that it does not push a rule off the wall."""
    whole = named(web.gear_names, namer(web))
    shortened = {gear: shorten(name, LONGEST_NAME, placeholder="…") for gear, name in whole.items()}
    uses = Counter(shortened.values())
    names = {}
    for gear, name in shortened.items():
        is_clear = name != "…" and uses[name] == 1
        names[gear] = name if is_clear else whole[gear]
    return names


def _gears_sharing(by_gear: Mapping[str, Setting]) -> dict[Setting, list[str]]:
    """Group the gears that have the same effort, or the same closed months."""
    groups: dict[Setting, list[str]] = {}
    for gear, value in by_gear.items():
        groups.setdefault(value, []).append(gear)
    return groups


def _in_short(web: FoodWeb, gears: list[str]) -> str:
    if len(gears) == len(web.gears) > 1:
        return _("all gears")
    names = short_names(web)
    return joined([names[gear] for gear in gears], 6)


def _ending_name(web: FoodWeb, scenario: Scenario) -> list[str]:
    """Name the end of the rules in force. That of a plain ban is named after the gears that may fish again."""
    if not (scenario.ends and scenario.in_force):
        return []
    rules = [standing.rule for standing in scenario.in_force.rules]
    others = [field for field in LASTING if field != "banned"]
    is_only_bans = not any(rule.unmodelled_rule or name_of_part(web, rule, others) for rule in rules)
    returning = returning_gears(scenario)
    if is_only_bans and returning:
        return [_("End the ban: {gears} may fish again", gears=_in_short(web, returning))]
    return [_("End the rule “{rule}”", rule=name_in_force(web, scenario))]


def _ending_sentences(web: FoodWeb, scenario: Scenario) -> list[str]:
    if not (scenario.ends and scenario.in_force):
        return []
    return [_("This rule ends: {rule}.", rule=name_in_force(web, scenario))]


def _ban_name(web: FoodWeb, scenario: Scenario) -> list[str]:
    if not scenario.banned:
        return []
    names = short_names(web)
    return [_("Stop {gears}", gears=joined([names[gear] for gear in scenario.banned], 6))]


def _ban_sentences(web: FoodWeb, scenario: Scenario) -> list[str]:
    if not scenario.banned:
        return []
    gears = joined([namer(web)(gear) for gear in scenario.banned], 12)
    if scenario.pace == 1:
        return [_("Ban {gears}, at once.", gears=gears)]
    return [
        _("Ban {gears}. The ban comes in step by step, {pace}, and then stays.", gears=gears, pace=words.pace(scenario))
    ]


def _pace_name(web: FoodWeb, scenario: Scenario) -> list[str]:
    if not scenario.banned or scenario.pace == DEFAULT_PACE:
        return []
    return [words.pace(scenario)]


def _keep_fishing_name(web: FoodWeb, scenario: Scenario) -> list[str]:
    if not scenario.banned or not scenario.keep_fishing:
        return []
    return [_("{share} keep fishing", share=percent(scenario.keep_fishing))]


def _move_name(web: FoodWeb, scenario: Scenario) -> list[str]:
    count = moving_fishers(scenario)
    if not count:
        return []
    if everybody_moves(web, scenario):
        return [_("move the fishers")]
    return [_("move {count} fishers", count=number(count))]


def _move_sentences(web: FoodWeb, scenario: Scenario) -> list[str]:
    """Say where the banned gears' fishers go, and then how many of them ignore the ban."""
    sentences = []
    if scenario.moved and scenario.keep_fishing < 1:
        sentences.append(words.moves(movers(scenario), namer(web), 12))
    if scenario.keep_fishing:
        sentences.append(_("{share} keep fishing, despite the ban.", share=percent(scenario.keep_fishing)))
    return sentences


def _efforts_outside_the_ban(scenario: Scenario) -> dict[str, float]:
    return {gear: effort for gear, effort in scenario.efforts.items() if gear not in scenario.banned}


def _effort_name(web: FoodWeb, scenario: Scenario) -> list[str]:
    parts = []
    for effort, gears in _gears_sharing(_efforts_outside_the_ban(scenario)).items():
        if effort != 1:
            parts.append(_("{gear}: {share} of the fishers", gear=_in_short(web, gears), share=percent(effort)))
    return parts


def _effort_sentences(web: FoodWeb, scenario: Scenario) -> list[str]:
    name = namer(web)
    efforts = [f"{name(gear)} {percent(effort)}" for gear, effort in _efforts_outside_the_ban(scenario).items()]
    if not efforts:
        return []
    return [_("Fishing against today: {gears}.", gears=joined(efforts, 12))]


def _closure_name(web: FoodWeb, scenario: Scenario) -> list[str]:
    parts = []
    for months, gears in _gears_sharing(scenario.closed).items():
        parts.append(_("close {months} for {gears}", months=words.months(months), gears=_in_short(web, gears)))
    return parts


def _closure_sentences(web: FoodWeb, scenario: Scenario) -> list[str]:
    sentences = []
    for months, gears in _gears_sharing(scenario.closed).items():
        names = [namer(web)(gear) for gear in gears]
        whom = _("all gears") if len(gears) == len(web.gears) else joined(names, 12)
        sentences.append(_("Close {months} for {gears}.", months=words.months(months), gears=whom))
    return sentences


def _displaced_effort_name(web: FoodWeb, scenario: Scenario) -> list[str]:
    if not scenario.closed or not scenario.effort_moves:
        return []
    return [_("trips move to other months")]


def _displaced_effort_sentences(web: FoodWeb, scenario: Scenario) -> list[str]:
    if not scenario.closed:
        return []
    if scenario.effort_moves:
        return [_("Those trips are made in other months.")]
    return [_("Those trips are lost.")]


def _ignoring(field: str) -> RuleWords:
    """Return the words for the share who ignore a rule on sizes. They follow that rule's own."""
    return RuleWords(
        lambda web, scenario: size_rules.ignoring_name(getattr(scenario, field)),
        lambda web, scenario: size_rules.ignoring_sentences(getattr(scenario, field)),
    )


# By the scenario's field, in the order in which people read them. Every choice of a scenario has an entry.
RULES: dict[str, RuleWords] = {
    "ends": RuleWords(_ending_name, _ending_sentences),
    "banned": RuleWords(_ban_name, _ban_sentences),
    "pace": RuleWords(_pace_name),  # its sentence is the ban's
    "keep_fishing": RuleWords(_keep_fishing_name),  # its sentence follows that of the move
    "moved": RuleWords(_move_name, _move_sentences),
    "efforts": RuleWords(_effort_name, _effort_sentences),
    "closure": RuleWords(closure_wording.name, closure_wording.sentences),
    "gaps": RuleWords(size_rules.gap_names, size_rules.gap_sentences),
    "ignore_gaps": _ignoring("ignore_gaps"),
    "meshes": RuleWords(size_rules.mesh_names, size_rules.mesh_sentences),
    "ignore_meshes": _ignoring("ignore_meshes"),
    "minimums": RuleWords(size_rules.minimum_names, size_rules.minimum_sentences),
    "ignore_minimums": _ignoring("ignore_minimums"),
    "closed": RuleWords(_closure_name, _closure_sentences),
    "effort_moves": RuleWords(_displaced_effort_name, _displaced_effort_sentences),
}
