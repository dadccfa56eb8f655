"""The study's seven rules for choosing as many lakes as are protected today."""

import numpy as np

from baraza.engine.errors import InputError, listed, require_known, say
from baraza.engine.lakes.dynamics.dispersal import flood_shares
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Constants
from baraza.engine.values import Flags, Floats, Ints

DESIGNS = ("current", "most-connected", "least-connected", "area", "capacity", "geography", "random")


def available_designs(riverscape: Riverscape) -> tuple[str, ...]:
    lacking = {"area": np.isnan(riverscape.column("area_ha")).any(), "geography": _positions(riverscape) is None}
    return tuple(design for design in DESIGNS if not lacking.get(design))


def _positions(riverscape: Riverscape) -> Floats | None:
    return next((x for x in map(riverscape.column, ("latitude", "river_km")) if not np.isnan(x).any()), None)


def design_masks(riverscape: Riverscape, design: str, constants: Constants) -> Flags:
    """One row of protected lakes, or for `random` a row for each draw."""
    require_known([design], DESIGNS)
    today = riverscape.mask(riverscape.protected_today)
    if design == "current":
        return today[None]
    if design == "random":
        generator = np.random.default_rng([constants.seed, 1])
        return generator.permuted(np.tile(today, (constants.random_designs, 1)), axis=1)
    mask = np.zeros_like(today)
    mask[_preference(riverscape, design, constants)[: today.sum()]] = True
    return mask[None]


def _preference(riverscape: Riverscape, design: str, constants: Constants) -> Ints:
    if design == "geography":
        if (latitude := _positions(riverscape)) is None:
            raise InputError(say("Choosing from both ends needs the place of every lake."))
        alternating = np.column_stack([_highest_first(latitude), _highest_first(-latitude)]).ravel()
        return np.array(list(dict.fromkeys(alternating)))
    if design == "capacity":
        return _highest_first(riverscape.capacity)
    if design == "area":
        if missing := [lake.name for lake in riverscape.lakes if lake.area_ha is None]:
            raise InputError(say("Choosing by area needs the area of: {lakes}.", lakes=listed(missing)))
        return _highest_first(riverscape.column("area_ha"))
    # Rounded, so that true ties go by table order and not by the last bit of a sum.
    out_strength = flood_shares(riverscape.distances, riverscape.capacity, constants).sum(axis=1).round(12)
    return _highest_first(out_strength if design == "most-connected" else -out_strength)


def _highest_first(values: Floats) -> Ints:
    return np.argsort(-values, kind="stable")
