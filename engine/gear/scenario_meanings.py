"""What a scenario's choices come to, so that equal proposals merge. A ban at once and an effort of 0 are the same."""

from __future__ import annotations

from typing import TYPE_CHECKING

from baraza.engine.gear.effort import effort_path
from baraza.engine.gear.model import FoodWeb

if TYPE_CHECKING:
    from baraza.engine.gear.scenario import Scenario


def yearly_effort(scenario: Scenario, web: FoodWeb) -> object:
    return effort_path(web, scenario).round(9).tolist()


def is_ending(scenario: Scenario, web: FoodWeb) -> bool:
    """Say whether rules end in the model. An end that it cannot work out comes to no more than its words."""
    return bool(scenario.ends and scenario.in_force and scenario.in_force.can_end)


def trips_move(scenario: Scenario, web: FoodWeb) -> bool:
    return bool(scenario.closed) and scenario.effort_moves


def rules_on_size(scenario: Scenario, web: FoodWeb) -> object:
    """Return what the gaps, meshes and minimum sizes come to, with None for a rule that changes nothing."""
    todays_mesh = {gear.name: gear.mesh_cm for gear in web.gears}
    new_meshes = {gear: mesh for gear, mesh in scenario.meshes.items() if mesh != todays_mesh.get(gear)}
    rules = (
        (scenario.gaps, scenario.ignore_gaps),
        (new_meshes, scenario.ignore_meshes),
        (scenario.minimums, scenario.ignore_minimums),
    )
    return [(dict(sizes), ignored) if sizes and ignored < 1 else None for sizes, ignored in rules]


def closed_area(scenario: Scenario, web: FoodWeb) -> object:
    closure = scenario.closure
    if closure is None or closure.ignored == 1:
        return None
    return closure.replace(gears=closure.gears or web.gear_names).to_json()
