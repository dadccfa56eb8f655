"""What people choose about the gears, and the effort that follows year by year."""

import math
from collections.abc import Mapping, Sequence
from typing import Annotated, Literal

import numpy as np
from pydantic import AfterValidator, Field

from baraza.engine import limits
from baraza.engine.errors import InputError, NoAnswerError, listed, require_known, say
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.model import FoodWeb
from baraza.engine.values import Amount, ByName, Floats, Name, Share, Value, added_field, added_mapping, empty

HIGHEST_EFFORT = 1000
Multiplier = Annotated[float, Field(ge=0, le=HIGHEST_EFFORT)]
SETTINGS = ("2", "1", "7", "tl", "b0", "fmax")
NEAR_YEARS = 10  # that people plan for
History = tuple[tuple[float, float], ...]  # years back from today, and all gears' effort then over today's
Months = Annotated[
    tuple[Annotated[int, Field(ge=1, le=MONTHS)], ...],
    Field(min_length=1, max_length=MONTHS - 1),
    AfterValidator(lambda months: tuple(sorted(set(months)))),
]
Quartile = Literal["lower", "median", "upper"]


class Habitat(Value):
    """A group that shelters prey, and that a gear may damage."""

    group: Name
    sheltered: tuple[Name, ...]
    strength: Annotated[float, Field(ge=0, le=10)] = 1.0  # with the habitat gone, prey are 1 + this times as exposed
    gear: Name | None = None
    damage: Share = 0.0  # the share of the habitat's other mortality that the gear causes today


class Scenario(Value):
    version: Literal[1] = 1
    efforts: ByName[Multiplier] = empty()  # over today's, from year 2
    banned: tuple[Name, ...] = ()
    moved: ByName[Amount] = empty()  # how many of the banned gears' fishers each gear takes in
    pace: Annotated[int, Field(ge=1, le=limits.YEARS)] = 5  # the years that a ban takes
    years: Annotated[int, Field(ge=1, le=limits.YEARS)] = 50
    settings: Annotated[tuple[Name, ...], Field(max_length=12)] = ()  # none: all that the model has inputs for
    quartile: Quartile = "median"  # of what fishers recall, for `b0`
    feeding_time: Share = 0.0  # its rate of adjustment a month; EwE's default is 0.5
    forcing: Annotated[tuple[Multiplier, ...], Field(max_length=limits.YEARS)] = ()  # from year 2; the last holds
    habitats: Annotated[tuple[Habitat, ...], Field(max_length=10)] = ()
    closed: ByName[Months] = added_mapping()
    effort_moves: bool = added_field(False)  # from the closed months to the open ones; or else it is lost
    series: Name | None = added_field(None)  # a data set, whose last year is then today
    terms: Name | None = added_field(None)  # a stored scenario, on whose other terms the study's settings run
    stored_effort: bool = added_field(False)  # a data set implies it
    keep_fishing: Share = added_field(0.0)  # of the banned gears' fishers, who neither stop nor move
    # The year from now that the answer speaks of, in money. Without it, the study's year and measures.
    horizon: Annotated[int, Field(ge=1, lt=limits.YEARS)] | None = added_field(None)

    def today(self) -> "Scenario":
        return self.replace(efforts={}, banned=(), moved={}, closed={}, effort_moves=False, keep_fishing=0)


def adapt_scenario(scenario: Scenario, web: FoodWeb) -> Scenario:
    """The scenario for an edited food web: without the names that are gone, or more movers than there are fishers."""
    banned = [name for name in scenario.banned if name in web.gear_names]
    staffed = [gear.name for gear in web.gears if gear.fishers]
    moved = {name: count for name, count in scenario.moved.items() if name in staffed}
    return scenario.replace(
        banned=banned,
        efforts={name: effort for name, effort in scenario.efforts.items() if name in web.gear_names},
        closed={name: months for name, months in scenario.closed.items() if name in web.gear_names},
        series=scenario.series if scenario.series in [data.name for data in web.data_sets] else None,
        terms=scenario.terms if scenario.terms in web.scenario_named else None,
        keep_fishing=scenario.keep_fishing * bool(banned),
        settings=[x for x in scenario.settings if web.kind.has_setting(x)],
        moved=_at_most(moved, np.nan_to_num(leavers(web, banned))),
        habitats=[
            habitat
            for habitat in scenario.habitats
            if {habitat.group, *habitat.sheltered} <= set(web.group_names) and habitat.gear in (None, *web.gear_names)
        ],
    )


def on_stored(web: FoodWeb, scenario: Scenario, *names: str) -> Scenario:
    """Each is a setting, unless it has no vulnerabilities of its own."""
    terms = [name for name in names if web.scenario_named[name].any_setting]
    return scenario.replace(terms=next(iter(terms), None), settings=[name for name in names if name not in terms])


def is_study_setting(name: str) -> bool:
    try:
        return name.lower() in SETTINGS or math.isfinite(float(name))
    except ValueError:
        return False


def leavers(web: FoodWeb, banned: Sequence[str]) -> float:
    """How many fishers the banned gears have; NaN if that is not known."""
    return float(web.fishers[[name in banned for name in web.gear_names]].sum())


def movers(scenario: Scenario) -> dict[str, float]:
    """How many fishers each gear takes in, once the ban is complete. Those who keep fishing do not move."""
    return {gear: count * (1 - scenario.keep_fishing) for gear, count in scenario.moved.items()}


def require_fishers(web: FoodWeb, gears: Sequence[str]) -> None:
    require_known(gears, web.gear_names)
    if unknown := [gear.name for gear in web.gears if gear.name in gears and gear.fishers is None]:
        raise NoAnswerError(say("To move fishers, the model needs their number for: {gears}.", gears=listed(unknown)))


def default_receivers(web: FoodWeb, banned: Sequence[str]) -> list[str]:
    return [gear.name for gear in web.gears if gear.receives and gear.name not in banned and gear.fishers != 0]


def reallocate(web: FoodWeb, scenario: Scenario, share: float = 1.0, receivers: Sequence[str] = ()) -> Scenario:
    """Send a share of the banned gears' fishers to the receivers, in proportion to the fishers that those have."""
    receivers = receivers or default_receivers(web, scenario.banned)
    require_fishers(web, [*scenario.banned, *receivers])
    weights = {gear.name: gear.fishers or 0.0 for gear in web.gears if gear.name in receivers}
    if not sum(weights.values()):
        raise NoAnswerError(say("No gear is left to take the fishers in."))
    movers = share * leavers(web, scenario.banned) / sum(weights.values())
    return scenario.replace(moved={name: movers * weight for name, weight in weights.items() if movers * weight})


def final_effort(web: FoodWeb, scenario: Scenario) -> Floats:
    """Each gear's effort over today's, once any ban is complete."""
    held, phased = _effort_parts(web, scenario)
    return held + phased


def effort_path(web: FoodWeb, scenario: Scenario) -> Floats:
    """[year, gear]. Year 1 is today."""
    held, phased = _effort_parts(web, scenario)
    path = held + np.minimum(np.arange(scenario.years) / scenario.pace, 1)[:, None] * phased
    path[0] = 1
    return path


def season(web: FoodWeb, scenario: Scenario) -> Floats:
    """[month, gear]: a month's effort over its year's, from year 2."""
    require_known(scenario.closed, web.gear_names)
    closed = [scenario.closed.get(name, ()) for name in web.gear_names]
    fishing = np.array([[month not in months for months in closed] for month in range(1, MONTHS + 1)], dtype=float)
    return fishing / fishing.mean(axis=0) if scenario.effort_moves else fishing


def set_effort(web: FoodWeb, scenario: Scenario, name: str, effort: float) -> Scenario:
    """Give one gear this final effort. Growth takes in fishers whom a ban left without work, before any others."""
    require_known([name], web.gear_names)
    banned = tuple(gear for gear in scenario.banned if gear != name)
    fishers, pool = web.fishers[web.gear_names.index(name)], np.nan_to_num(leavers(web, banned))
    moved = _at_most({gear: count for gear, count in scenario.moved.items() if gear != name}, pool)
    if fishers > 0 and (arriving := min((effort - 1) * fishers, pool - sum(moved.values()))) > 1e-9:
        moved[name] = arriving
        effort -= arriving / fishers
    efforts = {gear: value for gear, value in {**scenario.efforts, name: round(effort, 9)}.items() if value != 1}
    return scenario.replace(
        banned=banned, moved=moved, efforts=efforts, keep_fishing=scenario.keep_fishing * bool(banned)
    )


def _at_most(moved: Mapping[str, float], total: float) -> dict[str, float]:
    scale = min(1, total / sum(moved.values())) if sum(moved.values()) else 0
    return {gear: count * scale for gear, count in moved.items() if scale}


def _effort_parts(web: FoodWeb, scenario: Scenario) -> tuple[Floats, Floats]:
    """The effort that holds from year 2, and the change that comes at the ban's pace."""
    require_known([*scenario.efforts, *scenario.banned, *scenario.moved, *scenario.closed], web.gear_names)
    banned = np.array([name in scenario.banned for name in web.gear_names], dtype=bool)
    held = np.where(banned, 1.0, [scenario.efforts.get(name, 1.0) for name in web.gear_names])
    moved = np.array([scenario.moved.get(name, 0.0) for name in web.gear_names])
    if not moved.any():
        return held, (scenario.keep_fishing - 1) * banned
    require_fishers(web, [*scenario.banned, *scenario.moved])
    if (closed := (moved > 0) & (banned | (web.fishers == 0))).any():
        gears = listed(np.array(web.gear_names)[closed])
        raise InputError(say("A gear that is banned or has no fishers cannot take any in: {gears}.", gears=gears))
    if moved.sum() > (pool := leavers(web, scenario.banned)) * (1 + 1e-9):
        raise InputError(
            say("{moved} fishers are to move, but the banned gears have {pool}.", moved=moved.sum(), pool=pool)
        )
    arriving = np.divide(moved, web.fishers, out=np.zeros_like(moved), where=moved > 0)
    return held, (1 - scenario.keep_fishing) * (arriving - banned)
