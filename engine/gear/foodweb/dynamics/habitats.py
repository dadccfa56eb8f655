"""Habitats as arrays, for the yearly and the monthly Ecosim alike."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from baraza.engine.errors import InputError, require_known, say
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import Habitat
from baraza.engine.values import Floats, Ints


class HabitatArrays(NamedTuple):
    """Which groups are habitats, how much shelter each gives, and how much each gear damages it."""

    groups: Ints  # the group that each habitat is
    shelter: Floats  # [habitat, prey]: without the habitat, the prey is 1 + this times as exposed
    damage: Floats  # [gear, group]: the share of a habitat's other mortality that the gear causes


def habitat_arrays(web: FoodWeb, habitats: Sequence[Habitat]) -> HabitatArrays:
    """Check the habitats against the food web, and return them as arrays."""
    index = web.group_names.index
    shelter = np.zeros((len(habitats), len(web.groups)))
    damage = np.zeros((len(web.gears), len(web.groups)))
    for position, habitat in enumerate(habitats):
        require_known([habitat.group, *habitat.sheltered], web.group_names)
        shelter[position, [index(name) for name in habitat.sheltered]] = habitat.strength
        if habitat.gear:
            require_known([habitat.gear], web.gear_names)
            damage[web.gear_names.index(habitat.gear), index(habitat.group)] += habitat.damage
    if habitats and damage.sum(axis=0).max() > 1 + 1e-9:
        raise InputError(say("The gears together cannot cause more than all of a habitat's other mortality."))
    groups = np.array([index(habitat.group) for habitat in habitats], dtype=np.int64)
    return HabitatArrays(groups, shelter, damage)
