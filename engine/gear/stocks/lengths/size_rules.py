"""What a gap, a mesh and a minimum size do to each gear's fishing mortality."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from baraza.engine.gear.model import FoodWeb, Gear
from baraza.engine.gear.scenario import Scenario
from baraza.engine.gear.stocks.lengths.curves import LENGTH, by_class, dome, rise
from baraza.engine.gear.stocks.lengths.ranges import Inputs
from baraza.engine.gear.stocks.lengths.today import Today
from baraza.engine.values import Floats

ESCAPE_WIDTH = 0.2
SORTING_WIDTH = 0.1  # people judge a length better than a gap does
DIES = 0.2  # the share of the fish put back that die


class Mortality(NamedTuple):
    """The fishing mortality of today's trips under the rules, a year, as [stock, gear, class, draw]."""

    killing: Floats  # with the fish that are put back and die
    landing: Floats


def under_rules(
    web: FoodWeb, stocks: Sequence[str], inputs: Inputs, today: Today, scenario: Scenario, length: Floats = LENGTH
) -> Mortality:
    """Return the fishing mortality under the scenario's rules on size.

    `today.fishing` must be given at each `length`. A minimum size sorts what the gaps and meshes have kept.
    """
    if not (scenario.gaps or scenario.meshes or scenario.minimums):
        return Mortality(today.fishing, today.fishing)
    caught = today.fishing.copy()
    for index, gear in enumerate(web.gears):
        if gear.name in scenario.gaps:
            stays = rise(inputs.escape_over_gap * scenario.gaps[gear.name] / inputs.full_cm, ESCAPE_WIDTH, length)
            caught[:, index] *= _mixed(_sieved(stays, inputs), 1.0, scenario.ignore_gaps)
        if gear.name in scenario.meshes:
            with_mesh = _with_mesh(gear, index, scenario.meshes[gear.name], inputs, today, length)
            caught[:, index] = _mixed(with_mesh, caught[:, index], scenario.ignore_meshes)
    if not scenario.minimums:
        return Mortality(caught, caught)
    landing = caught.copy()
    for index, stock in enumerate(stocks):
        if stock in scenario.minimums:
            is_legal = rise(scenario.minimums[stock] / inputs.full_cm[index], SORTING_WIDTH, length)
            kept = _mixed(is_legal, 1.0, scenario.ignore_minimums)
            landing[index] *= kept
            caught[index] *= kept + DIES * (1 - kept)
    return Mortality(caught, landing)


def _with_mesh(gear: Gear, index: int, mesh_cm: float, inputs: Inputs, today: Today, length: Floats) -> Floats:
    """A gillnet's whole curve moves with its mesh (Baranov 1914). A seine is a sieve."""
    assert gear.mesh_cm
    if gear.type == "gillnet":
        peak = today.peak[:, index] * mesh_cm / gear.mesh_cm
        return by_class(today.catchability[:, index]) * dome(peak, today.width[:, index], length)
    escape_a_cm = inputs.escape_over_mesh / inputs.full_cm
    stays = rise(escape_a_cm * mesh_cm, ESCAPE_WIDTH, length) / rise(escape_a_cm * gear.mesh_cm, ESCAPE_WIDTH, length)
    return today.fishing[:, index] * _sieved(np.minimum(stays, 1), inputs)


def _sieved(stays: Floats, inputs: Inputs) -> Floats:
    """Return the share that is still caught, since only some of the fish that could pass find the way out."""
    return 1 - by_class(inputs.found) * (1 - stays)


def _mixed(obeying: Floats, ignoring: Floats | float, ignored: float) -> Floats:
    return (1 - ignored) * obeying + ignored * ignoring
