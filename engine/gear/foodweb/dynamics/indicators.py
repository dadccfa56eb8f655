"""The study's five indicators of the whole ecosystem (Rehren and others 2022)."""

import numpy as np

from baraza.engine.gear.earnings import FisheryState
from baraza.engine.gear.foodweb.dynamics.ecopath import Balance
from baraza.engine.values import Floats

INDICATORS = ("total_biomass", "fish_to_invertebrates", "total_catch", "mean_trophic_level", "kemptons_q")


def kemptons_q(biomass: Floats, trophic_level: Floats) -> Floats:
    """Return Kempton's Q, an index of diversity (Kempton and Taylor 1976), as EwE defines it.

    Q = S / (2 ln(upper / lower)). S counts the groups of trophic level 3 or more, or all groups if those are fewer
    than 10. `lower` and `upper` are the quartiles of their biomasses, interpolated as EwE does.

    Parameters
    ----------
    biomass
        Of the living groups, in t/km², along the last axis.
    trophic_level
        Of the same groups.

    Returns
    -------
    numpy.ndarray
        Q, or NaN if the groups are too few or the quartiles are equal.
    """
    is_high = trophic_level >= 3 - 1e-9  # a level of just 3 may be rounded either way
    too_few = is_high.sum(axis=-1, keepdims=True) < 10
    counted = np.broadcast_to(is_high | too_few, biomass.shape)
    ranked = np.sort(np.where(counted, biomass, np.nan))
    count = counted.sum(axis=-1)

    # Each quartile lies between the biomass of a whole rank, counted from 1, and the next.
    lower_place = count / 4
    upper_place = 3 * count / 4
    lower_rank = np.round(lower_place - 0.5).astype(int)
    upper_rank = np.round(upper_place - 0.5).astype(int)
    indices = np.stack([lower_rank - 1, lower_rank, upper_rank - 1, upper_rank], axis=-1)
    neighbours = np.take_along_axis(ranked, np.clip(indices, 0, ranked.shape[-1] - 1), axis=-1)
    at_lower, after_lower, at_upper, after_upper = np.moveaxis(neighbours, -1, 0)
    lower = (lower_place - lower_rank) * at_lower + (1 - lower_place + lower_rank) * after_lower
    upper = (1 - upper_place + upper_rank) * at_upper + (upper_place - upper_rank) * after_upper
    is_defined = (lower_rank >= 1) & (upper > lower)
    return count / (2 * np.log(np.where(is_defined, upper / lower, np.nan)))


def _indicators(balanced: Balance | None, state: FisheryState) -> Floats:
    """Return the `INDICATORS` along a last axis. A model without a balance has only the total catch."""
    if not balanced:
        return state.caught.sum(axis=-1, keepdims=True)
    web = balanced.web
    biomass = balanced.solved.biomass * state.size
    living_biomass = biomass[..., web.living]
    level = balanced.trophic_level[..., web.living]
    is_fish, is_invertebrate = web.fish_and_invertebrates
    total_biomass = living_biomass.sum(axis=-1)
    fish_to_invertebrates = (biomass @ is_fish) / (biomass @ is_invertebrate)
    total_catch = state.caught.sum(axis=-1)
    mean_level = (living_biomass * level).sum(axis=-1) / total_biomass
    diversity = kemptons_q(living_biomass, level)
    return np.stack(np.broadcast_arrays(total_biomass, fish_to_invertebrates, total_catch, mean_level, diversity), -1)


def indicator_changes(balanced: Balance | None, plan: FisheryState, against: FisheryState) -> Floats:
    """Return each indicator under the plan over its value in `against`, less 1, as [setting, …, indicator]."""
    with np.errstate(divide="ignore", invalid="ignore"):
        before = _indicators(balanced, against)
        return _indicators(balanced, plan) / np.where(before > 0, before, np.nan) - 1
