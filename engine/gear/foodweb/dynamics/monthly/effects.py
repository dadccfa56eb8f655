"""A stored scenario's forcing shapes and mediation curves, as the arrays of the compiled month."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from baraza.engine.gear.foodweb.dynamics.habitats import habitat_arrays
from baraza.engine.gear.foodweb.dynamics.monthly.arrays import (
    EXPOSURE,
    OTHER_MORTALITY,
    PRODUCTION,
    SEARCH,
    EffectRow,
    Effects,
)
from baraza.engine.gear.foodweb.ecosim_inputs import Kind, StoredScenario
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import Habitat
from baraza.engine.values import Floats, Ints

Links = Sequence[tuple[int, int]]  # the predator and the prey of each feeding link


class Action(NamedTuple):
    """What a shape does to one multiplier."""

    multiplier: int
    on_link: bool  # or else on a group
    divides: bool = False


ACTIONS: dict[Kind, list[Action]] = {
    "search": [Action(SEARCH, on_link=True)],
    "exposure": [Action(EXPOSURE, on_link=True)],
    "area": [Action(SEARCH, on_link=True, divides=True)],
    "exposure and area": [Action(EXPOSURE, on_link=True), Action(SEARCH, on_link=True, divides=True)],
    "production": [Action(PRODUCTION, on_link=False)],
    "mortality": [Action(OTHER_MORTALITY, on_link=False)],
}


def forcing_shapes(web: FoodWeb, stored: StoredScenario) -> list[str]:
    """Name the columns of the drivers' shapes. One more follows them, which multiplies all plants' production."""
    names = [effect.shape for effect in stored.effects if web.shape_named[effect.shape].base is None]
    return list(dict.fromkeys(names))


def _mediation_weights(web: FoodWeb, stored: StoredScenario, biomass: Floats) -> dict[str, Floats]:
    """Return each curve's weights on the groups and then the gears, over their weighted sum in the balance.

    A curve whose sum is 0 there is left out, and so has no effect.
    """
    at_start = np.concatenate([biomass, np.ones(len(web.gears))])
    weights: dict[str, Floats] = {}
    for row in stored.weights:
        if not web.shape_named[row.shape].base:
            continue
        if row.group:
            position = web.group_names.index(row.group)
        elif row.gear:
            position = len(web.groups) + web.gear_names.index(row.gear)
        else:
            continue
        weights.setdefault(row.shape, np.zeros(len(at_start)))[position] += row.weight
    return {name: values / (values @ at_start) for name, values in weights.items() if values @ at_start}


def _effect_rows(web: FoodWeb, stored: StoredScenario, curves: list[str], links: Links, plants: Ints) -> Ints:
    """List what each shape acts on. An effect on a link that the diets do not have is left out."""
    link_number = {pair: number for number, pair in enumerate(links)}
    forcings = forcing_shapes(web, stored)
    rows = []
    for effect in stored.effects:
        is_curve = effect.shape in curves
        sources = curves if is_curve else forcings
        if effect.shape not in sources:
            continue
        source = sources.index(effect.shape)
        predator = web.group_names.index(effect.predator)
        prey = web.group_names.index(effect.prey)
        for action in ACTIONS[effect.kind]:
            target = link_number.get((predator, prey)) if action.on_link else prey
            if target is not None:
                rows.append(EffectRow(action.on_link, action.multiplier, target, source, is_curve, action.divides))
    for plant in plants:
        rows.append(
            EffectRow(
                on_link=False, multiplier=PRODUCTION, target=plant, source=len(forcings), is_curve=False, divides=False
            )
        )
    return np.array(rows, np.int64).reshape(-1, len(EffectRow._fields))


def effects_of(
    web: FoodWeb, stored: StoredScenario, habitats: Sequence[Habitat], biomass: Floats, links: Links, plants: Ints
) -> Effects:
    """Gather all that sets the multipliers of links and groups. `biomass` is that of the balance."""
    groups = len(web.groups)
    weights_by_curve = _mediation_weights(web, stored, biomass)
    weights = np.array(list(weights_by_curve.values())).reshape(-1, groups + len(web.gears))
    shapes = [web.shape_named[name] for name in weights_by_curve]
    points = np.array([(shape.base, len(shape.values)) for shape in shapes], np.int64).reshape(-1, 2)
    longest = max((len(shape.values) for shape in shapes), default=0)
    curves = np.ones((len(shapes), longest))
    for curve, shape, (base, length) in zip(curves, shapes, points, strict=True):
        curve[:length] = np.array(shape.values) / shape.values[base - 1]
    sheltering = habitat_arrays(web, habitats)
    switches_prey = any(terms.switching for terms in stored.terms)
    return Effects(
        rows=_effect_rows(web, stored, list(weights_by_curve), links, plants),
        curves=curves,
        points=points,
        group_weights=weights[:, :groups].copy(),
        gear_weights=weights[:, groups:].copy(),
        habitats=sheltering.groups,
        shelter=sheltering.shelter,
        damage=sheltering.damage,
        vary_within_a_month=bool(shapes or habitats or switches_prey),
    )
