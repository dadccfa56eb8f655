"""Habitats as arrays, for either stepper."""

from collections.abc import Sequence

import numpy as np

from baraza.engine.errors import InputError, require_known, say
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import Habitat
from baraza.engine.values import Floats, Ints


def habitat_arrays(web: FoodWeb, habitats: Sequence[Habitat]) -> tuple[Ints, Floats, Floats]:
    """Their groups, the shelter as [habitat, prey], and the damage as [gear, group]."""
    index = web.group_names.index
    shelter, damage = np.zeros((len(habitats), len(web.groups))), np.zeros((len(web.gears), len(web.groups)))
    for position, habitat in enumerate(habitats):
        require_known([habitat.group, *habitat.sheltered], web.group_names)
        shelter[position, [index(name) for name in habitat.sheltered]] = habitat.strength
        if habitat.gear:
            require_known([habitat.gear], web.gear_names)
            damage[web.gear_names.index(habitat.gear), index(habitat.group)] += habitat.damage
    if habitats and damage.sum(axis=0).max() > 1 + 1e-9:
        raise InputError(say("The gears together cannot cause more than all of a habitat's other mortality."))
    return np.array([index(habitat.group) for habitat in habitats], dtype=np.int64), shelter, damage
