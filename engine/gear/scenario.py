"""What people choose about the gears, and the assumptions on which their choices are tried."""

import math
from collections.abc import Sequence
from datetime import date
from typing import Annotated, Literal

import numpy as np
from pydantic import AfterValidator, Field

from baraza.engine import limits
from baraza.engine.choices import Assumption, BaseScenario, Choice
from baraza.engine.errors import InputError, NoAnswerError, require_known, say
from baraza.engine.gear.effort import capped_moves, leavers, require_fishers
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario_adapting import (
    known_bans,
    known_closures,
    known_efforts,
    known_habitats,
    known_rules_in_force,
    known_series,
    known_settings,
    known_terms,
    possible_closure,
    possible_gaps,
    possible_meshes,
    possible_minimums,
    possible_moves,
    share_ignoring_a_ban,
    share_ignoring_gaps,
    share_ignoring_meshes,
    share_ignoring_minimums,
)
from baraza.engine.gear.scenario_meanings import closed_area, is_ending, rules_on_size, trips_move, yearly_effort
from baraza.engine.gear.stocks.lengths.inputs import Centimetres
from baraza.engine.values import Amount, ByName, Name, Share, Value, added_field, added_mapping, empty

HIGHEST_EFFORT = 1000
SETTINGS = ("2", "1", "7", "tl", "b0", "fmax")  # the study's ways to set vulnerabilities
MOST_RULES_IN_FORCE = 50
COMING_BACK = 2.0  # a gear's effort without the rules in force over today's, from which it is said to come back
NEAR_YEARS = 10  # that people plan for
Multiplier = Annotated[float, Field(ge=0, le=HIGHEST_EFFORT)]
YearCount = Annotated[int, Field(ge=1, le=limits.YEARS)]
History = tuple[tuple[float, float], ...]  # years back from today, and all gears' effort then over today's
Months = Annotated[
    tuple[Annotated[int, Field(ge=1, le=MONTHS)], ...],
    Field(min_length=1, max_length=MONTHS - 1),
    AfterValidator(lambda months: tuple(sorted(set(months)))),
]
SortedNames = Annotated[tuple[Name, ...], AfterValidator(lambda names: tuple(sorted(set(names))))]
Quartile = Literal["lower", "median", "upper"]


class Habitat(Value):
    """A group that shelters prey, and that a gear may damage.

    Attributes
    ----------
    group
        The group that gives shelter, such as seagrass.
    sheltered
        The prey that hide in it.
    strength
        With the habitat gone, the prey are 1 + `strength` times as exposed to predators. From 0 to 10.
    gear
        The gear that damages the habitat, if any does.
    damage
        The share of the habitat's other mortality that the gear causes today.
    """

    group: Name
    sheltered: tuple[Name, ...]
    strength: Annotated[float, Field(ge=0, le=10)] = 1.0
    gear: Name | None = None
    damage: Share = 0.0


class Closure(Value):
    """Fishing grounds that close together, and count as one area.

    Attributes
    ----------
    grounds
        The names of the grounds.
    months
        The closed months, from 1 to 12. With none, the grounds close for good.
    gears
        The gears that must stay out. With none, all must.
    moves
        The share of the stopped trips that go to the other grounds. The rest are not made.
    ignored
        The share of the trips that go on in spite of the closure.
    rush
        The trips to the area in the month after it opens, over the usual ones, if everybody kept out. Velondriake's
        octopus grounds had 4.4 (Oliver and others 2015).
    """

    grounds: Annotated[SortedNames, Field(min_length=1)]
    months: Months | tuple[()] = ()
    gears: SortedNames = ()
    moves: Share = 1.0
    ignored: Share = 0.0
    rush: Annotated[float, Field(ge=1, le=100)] = 4.4


class StandingRule(Value):
    """What a meeting agreed, from its first day. One that the records show `is_ignored` has not changed today."""

    rule: "Scenario"
    starts: date
    is_ignored: bool = False


class RulesInForce(Value):
    """The rules that today's fishery already holds.

    Attributes
    ----------
    rules
        Those rules, with the oldest first.
    efforts_before
        By gear: its effort without them, as a multiple of today's.
    can_end
        Whether those efforts are all that their end would change, so that a model can work it out.
    """

    rules: Annotated[tuple[StandingRule, ...], Field(min_length=1, max_length=MOST_RULES_IN_FORCE)]
    efforts_before: ByName[Multiplier] = empty()
    can_end: bool = False

    @property
    def stopped_gears(self) -> list[str]:
        """The gears that have stopped under them, wholly or for the most part."""
        return [gear for gear, effort in self.efforts_before.items() if effort >= COMING_BACK]


class Scenario(BaseScenario):
    """The rules to try on a Gear model, and the assumptions to try them on. With no arguments nothing changes.

    Year 1 is today, and rules hold from year 2.

    Attributes
    ----------
    efforts
        By gear: its effort as a multiple of today's.
    banned
        The gears that stop.
    moved
        By gear: how many of the banned gears' fishers it takes in. `reallocate` fills this in.
    pace
        The years that a ban takes.
    keep_fishing
        The share of the banned gears' fishers who neither stop nor move.
    closed
        By gear: its closed months, from 1 to 12.
    effort_moves
        Whether the trips of closed months are made in the open ones. Otherwise they are lost.
    gaps
        By trap: the width of its escape gap, in cm. This and the next six need a model with sizes.
    meshes
        By net: its new stretched mesh, in cm.
    minimums
        By stock: the least length that may be landed, in cm.
    ignore_gaps, ignore_meshes, ignore_minimums
        The share of the fishers who ignore each of those rules.
    closure
        The fishing grounds that close.
    in_force
        The rules that today already holds. A place's next meeting fills this in.
    ends
        Whether those rules end. `efforts` are then multiples of the effort from before them.
    years
        The length of a run.
    horizon
        The year from now that the answer speaks of, in money. Without it the answer has the study's year and measures.
    settings
        The settings to run. With none, all that the model has inputs for. A food web takes a vulnerability (a number
        from 1 up, "tl", "b0" or "fmax") or a stored scenario's name. A stock model takes names such as "low-fast".
    quartile
        Which quartile of the fishers' recall the setting "b0" uses.
    feeding_time
        The rate at which feeding time adjusts, a month. EwE's default is 0.5.
    forcing
        Plant production as a multiple of today's, from year 2. The last value holds on.
    habitats
        The groups that shelter prey.
    series
        The name of a data set to run through first. Its last year is then today.
    terms
        The name of a stored scenario, on whose other terms the study's settings run.
    stored_effort
        Whether to use the effort that a stored scenario holds. A data set implies it.
    unmodelled_rule
        A rule in people's own words. It is proposed, voted on and recorded, and no model reads it.
    version
        The version of the stored format. Leave it as it is.
    """

    version: Literal[1] = 1
    efforts: Annotated[ByName[Multiplier], Choice(adapt=known_efforts, meaning=yearly_effort)] = empty()
    banned: Annotated[tuple[Name, ...], Choice(adapt=known_bans, meaning=yearly_effort)] = ()
    moved: Annotated[ByName[Amount], Choice(adapt=possible_moves, meaning=yearly_effort)] = empty()
    pace: Annotated[YearCount, Choice(meaning=yearly_effort, kept_today=True)] = 5
    years: Annotated[YearCount, Assumption()] = 50
    settings: Annotated[tuple[Name, ...], Field(max_length=12), Assumption(adapt=known_settings)] = ()
    quartile: Annotated[Quartile, Assumption()] = "median"
    feeding_time: Annotated[Share, Assumption()] = 0.0
    forcing: Annotated[tuple[Multiplier, ...], Field(max_length=limits.YEARS), Assumption()] = ()
    habitats: Annotated[tuple[Habitat, ...], Field(max_length=10), Assumption(adapt=known_habitats)] = ()
    closed: Annotated[ByName[Months], Choice(adapt=known_closures)] = added_mapping()
    effort_moves: Annotated[bool, Choice(meaning=trips_move)] = added_field(False)
    series: Annotated[Name | None, Assumption(adapt=known_series)] = added_field(None)
    terms: Annotated[Name | None, Assumption(adapt=known_terms)] = added_field(None)
    stored_effort: Annotated[bool, Assumption()] = added_field(False)
    keep_fishing: Annotated[Share, Choice(adapt=share_ignoring_a_ban, meaning=yearly_effort)] = added_field(0.0)
    horizon: Annotated[Annotated[int, Field(ge=1, lt=limits.YEARS)] | None, Assumption()] = added_field(None)
    gaps: Annotated[ByName[Centimetres], Choice(adapt=possible_gaps, meaning=rules_on_size)] = added_mapping()
    meshes: Annotated[ByName[Centimetres], Choice(adapt=possible_meshes, meaning=rules_on_size)] = added_mapping()
    minimums: Annotated[ByName[Centimetres], Choice(adapt=possible_minimums, meaning=rules_on_size)] = added_mapping()
    ignore_gaps: Annotated[Share, Choice(adapt=share_ignoring_gaps, meaning=rules_on_size)] = added_field(0.0)
    ignore_meshes: Annotated[Share, Choice(adapt=share_ignoring_meshes, meaning=rules_on_size)] = added_field(0.0)
    ignore_minimums: Annotated[Share, Choice(adapt=share_ignoring_minimums, meaning=rules_on_size)] = added_field(0.0)
    closure: Annotated[Closure | None, Choice(adapt=possible_closure, meaning=closed_area)] = added_field(None)
    in_force: Annotated[RulesInForce | None, Assumption(adapt=known_rules_in_force)] = added_field(None)
    ends: Annotated[bool, Choice(meaning=is_ending)] = added_field(False)


StandingRule.model_rebuild()
RulesInForce.model_rebuild()


def on_stored(web: FoodWeb, scenario: Scenario, *names: str) -> Scenario:
    """Return the scenario on these stored scenarios.

    Each becomes a setting. One that has no vulnerabilities of its own gives the `terms` instead.
    """
    terms = [name for name in names if web.scenario_named[name].any_setting]
    settings = [name for name in names if name not in terms]
    return scenario.replace(terms=terms[0] if terms else None, settings=settings)


def is_study_setting(name: str) -> bool:
    """Return whether this is one of the study's ways to set vulnerabilities, or a number."""
    try:
        return name.lower() in SETTINGS or math.isfinite(float(name))
    except ValueError:
        return False


def require_stock_assumptions(scenario: Scenario) -> None:
    """Raise an error if the scenario assumes what only a food web has."""
    if scenario.habitats or scenario.forcing or scenario.feeding_time or scenario.series:
        raise InputError(say("A stock model has no habitats, plants, feeding time or time series."))


def default_receivers(web: FoodWeb, banned: Sequence[str]) -> list[str]:
    """Return the gears that take in a banned gear's fishers, unless people choose others."""
    return [gear.name for gear in web.gears if gear.receives and gear.name not in banned and gear.fishers != 0]


def reallocate(web: FoodWeb, scenario: Scenario, share: float = 1.0, receivers: Sequence[str] = ()) -> Scenario:
    """Send the banned gears' fishers to other gears, in proportion to the fishers that those have.

    Parameters
    ----------
    web
        The model.
    scenario
        A scenario that bans one or more gears.
    share
        The share of the banned gears' fishers who move, from 0 to 1.
    receivers
        The gears that take them in. By default, all others that are marked `receives`.

    Returns
    -------
    Scenario
        The same scenario, with `moved` filled in.

    Raises
    ------
    NoAnswerError
        If one of these gears has no count of its fishers, or no gear is left to take them in.
    """
    receivers = receivers or default_receivers(web, scenario.banned)
    require_fishers(web, [*scenario.banned, *receivers])
    fishers_today = {gear.name: gear.fishers or 0.0 for gear in web.gears if gear.name in receivers}
    if not sum(fishers_today.values()):
        raise NoAnswerError(say("No gear is left to take the fishers in."))
    arrivals_a_fisher = share * leavers(web, scenario.banned) / sum(fishers_today.values())
    moved = {gear: arrivals_a_fisher * fishers for gear, fishers in fishers_today.items()}
    return scenario.replace(moved={gear: count for gear, count in moved.items() if count})


def gillnet_meshes(web: FoodWeb, scenario: Scenario) -> list[str]:
    """Return the gillnets that the scenario gives a mesh."""
    return [gear.name for gear in web.gears if gear.name in scenario.meshes and gear.type == "gillnet"]


def set_effort(web: FoodWeb, scenario: Scenario, name: str, effort: float) -> Scenario:
    """Give one gear this final effort. Growth takes in fishers whom a ban left without work, before any others."""
    require_known([name], web.gear_names)
    banned = tuple(gear for gear in scenario.banned if gear != name)
    leaving = np.nan_to_num(leavers(web, banned))
    moved = capped_moves({gear: count for gear, count in scenario.moved.items() if gear != name}, leaving)

    fishers = web.fishers[web.gear_names.index(name)]
    without_work = leaving - sum(moved.values())
    arriving = min((effort - 1) * fishers, without_work)
    if fishers > 0 and arriving > 1e-9:
        moved[name] = arriving
        effort -= arriving / fishers

    efforts = {**scenario.efforts, name: round(effort, 9)}
    return scenario.replace(
        banned=banned,
        moved=moved,
        efforts={gear: multiple for gear, multiple in efforts.items() if multiple != 1},
        keep_fishing=scenario.keep_fishing if banned else 0.0,
    )
