"""What is left of each field of a scenario once its model has been edited. `Scenario` names one for each field."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from baraza.engine.choices import adapted
from baraza.engine.gear.effort import capped_moves, closes_everything, leavers
from baraza.engine.gear.model import FoodWeb

if TYPE_CHECKING:
    from baraza.engine.gear.scenario import Closure, Habitat, RulesInForce, Scenario


def known_efforts(scenario: Scenario, web: FoodWeb) -> dict[str, float]:
    return {gear: effort for gear, effort in scenario.efforts.items() if gear in web.gear_names}


def known_bans(scenario: Scenario, web: FoodWeb) -> tuple[str, ...]:
    return tuple(gear for gear in scenario.banned if gear in web.gear_names)


def possible_moves(scenario: Scenario, web: FoodWeb) -> dict[str, float]:
    staffed = [gear.name for gear in web.gears if gear.fishers]
    moved = {gear: count for gear, count in scenario.moved.items() if gear in staffed}
    return capped_moves(moved, np.nan_to_num(leavers(web, scenario.banned)))


def known_settings(scenario: Scenario, web: FoodWeb) -> tuple[str, ...]:
    return tuple(setting for setting in scenario.settings if web.kind.has_setting(setting))


def known_habitats(scenario: Scenario, web: FoodWeb) -> tuple[Habitat, ...]:
    kept = []
    for habitat in scenario.habitats:
        has_groups = {habitat.group, *habitat.sheltered} <= set(web.group_names)
        has_gear = habitat.gear is None or habitat.gear in web.gear_names
        if has_groups and has_gear:
            kept.append(habitat)
    return tuple(kept)


def known_closures(scenario: Scenario, web: FoodWeb) -> dict[str, tuple[int, ...]]:
    return {gear: months for gear, months in scenario.closed.items() if gear in web.gear_names}


def known_series(scenario: Scenario, web: FoodWeb) -> str | None:
    return scenario.series if scenario.series in [data.name for data in web.data_sets] else None


def known_terms(scenario: Scenario, web: FoodWeb) -> str | None:
    return scenario.terms if scenario.terms in web.scenario_named else None


def share_ignoring_a_ban(scenario: Scenario, web: FoodWeb) -> float:
    return scenario.keep_fishing if scenario.banned else 0.0


def possible_gaps(scenario: Scenario, web: FoodWeb) -> dict[str, float]:
    traps = [gear.name for gear in web.gears if gear.may_have_a_gap and web.kind.knows_sizes]
    return {gear: gap for gear, gap in scenario.gaps.items() if gear in traps}


def possible_meshes(scenario: Scenario, web: FoodWeb) -> dict[str, float]:
    gears = {gear.name: gear for gear in web.gears if web.kind.knows_sizes}
    return {name: mesh for name, mesh in scenario.meshes.items() if name in gears and gears[name].may_have_mesh(mesh)}


def possible_minimums(scenario: Scenario, web: FoodWeb) -> dict[str, float]:
    stocks = web.group_names if web.kind.knows_sizes else ()
    return {stock: minimum for stock, minimum in scenario.minimums.items() if stock in stocks}


def share_ignoring_gaps(scenario: Scenario, web: FoodWeb) -> float:
    return scenario.ignore_gaps if scenario.gaps else 0.0


def share_ignoring_meshes(scenario: Scenario, web: FoodWeb) -> float:
    return scenario.ignore_meshes if scenario.meshes else 0.0


def share_ignoring_minimums(scenario: Scenario, web: FoodWeb) -> float:
    return scenario.ignore_minimums if scenario.minimums else 0.0


def possible_closure(scenario: Scenario, web: FoodWeb) -> Closure | None:
    """Drop a closure whose gears are all gone, since one without gears holds for every gear."""
    closure = scenario.closure
    if closure is None or not web.kind.knows_sizes:
        return None
    grounds = [ground for ground in closure.grounds if ground in web.ground_names]
    gears = [gear for gear in closure.gears if gear in web.gear_names]
    if not grounds or (closure.gears and not gears):
        return None
    closure = closure.replace(grounds=grounds, gears=gears)
    return None if closes_everything(web, closure) else closure


def known_rules_in_force(scenario: Scenario, web: FoodWeb) -> RulesInForce | None:
    if not scenario.in_force:
        return None
    efforts = scenario.in_force.efforts_before
    return scenario.in_force.replace(
        rules=[standing.replace(rule=adapted(standing.rule, web)) for standing in scenario.in_force.rules],
        efforts_before={gear: effort for gear, effort in efforts.items() if gear in web.gear_names},
    )
