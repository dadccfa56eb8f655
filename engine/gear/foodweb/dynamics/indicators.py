"""The study's five indicators of the whole ecosystem."""

import numpy as np

from baraza.engine.gear.earnings import FisheryState
from baraza.engine.gear.foodweb.dynamics.ecopath import Balance
from baraza.engine.gear.model import FoodWeb
from baraza.engine.values import Floats

INDICATORS = ("total_biomass", "fish_to_invertebrates", "total_catch", "mean_trophic_level", "kemptons_q")


def indicators_of(web: FoodWeb) -> tuple[str, ...]:
    return ("total_catch",) if web.is_stocks else INDICATORS


def kemptons_q(biomass: Floats, trophic_level: Floats) -> Floats:
    """The inverse slope between the quartiles of the ranked biomasses, as EwE defines it. Groups are the last axis."""
    high = trophic_level >= 3 - 1e-9  # a level of just 3 may be rounded either way
    counted = np.broadcast_to(high | (high.sum(axis=-1, keepdims=True) < 10), biomass.shape)
    ranked, count = np.sort(np.where(counted, biomass, np.nan)), counted.sum(axis=-1)
    lower, upper = count / 4, 3 * count / 4
    i, k = np.round(lower - 0.5).astype(int), np.round(upper - 0.5).astype(int)
    places = np.clip(np.stack([i - 1, i, k - 1, k], axis=-1), 0, ranked.shape[-1] - 1)
    at_i, after_i, at_k, after_k = np.moveaxis(np.take_along_axis(ranked, places, axis=-1), -1, 0)
    low = (lower - i) * at_i + (1 - lower + i) * after_i
    up = (1 - upper + k) * at_k + (upper - k) * after_k
    return count / (2 * np.log(np.where((i >= 1) & (up > low), up / low, np.nan)))


def _indicators(balanced: Balance | None, standing: FisheryState) -> Floats:
    if not balanced:
        return standing.caught.sum(axis=-1, keepdims=True)
    web, everything = balanced.web, balanced.solved.biomass * standing.size
    biomass, level = everything[..., web.living], balanced.trophic_level[..., web.living]
    total, (fish, invertebrates) = biomass.sum(axis=-1), (everything @ kind for kind in web.fish_and_invertebrates)
    mean_level, catch = (biomass * level).sum(axis=-1) / total, standing.caught.sum(axis=-1)
    return np.stack(np.broadcast_arrays(total, fish / invertebrates, catch, mean_level, kemptons_q(biomass, level)), -1)


def indicator_changes(balanced: Balance | None, plan: FisheryState, against: FisheryState) -> Floats:
    """[setting, …, indicator]."""
    with np.errstate(divide="ignore", invalid="ignore"):
        before = _indicators(balanced, against)
        return _indicators(balanced, plan) / np.where(before > 0, before, np.nan) - 1
