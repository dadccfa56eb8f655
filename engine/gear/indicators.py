"""The study's five indicators of the whole ecosystem."""

import numpy as np

from baraza.engine.gear.ecopath import Balance
from baraza.engine.values import Floats

INDICATORS = ("total_biomass", "fish_to_invertebrates", "total_catch", "mean_trophic_level", "kemptons_q")


def kemptons_q(biomass: Floats, trophic_level: Floats) -> Floats:
    """The inverse slope between the quartiles of the ranked biomasses, as EwE defines it. Groups are the last axis."""
    high = trophic_level >= 3
    ranked = np.sort(biomass[..., high] if high.sum() >= 10 else biomass).T
    count = len(ranked)
    lower, upper = count / 4, 3 * count / 4
    i, k = round(lower - 0.5), round(upper - 0.5)
    if i < 1:
        return np.full(biomass.shape[:-1], np.nan)
    low = (lower - i) * ranked[i - 1] + (1 - lower + i) * ranked[i]
    up = (1 - upper + k) * ranked[k - 1] + (upper - k) * ranked[k]
    return count / (2 * np.log(np.where(up > low, up / low, np.nan)))


def indicator_changes(balanced: Balance, at_year_end: Floats, year_mean: Floats, effort: Floats) -> Floats:
    """[setting, indicator], from biomasses over their start as [setting, group]."""
    web, solved = balanced.web, balanced.solved
    everything = np.vstack([solved.biomass, solved.biomass * at_year_end])
    biomass, level = everything[:, web.living], balanced.trophic_level[web.living]
    total, (fish, invertebrates) = biomass.sum(axis=1), web.fish_and_invertebrates @ everything.T
    catch = np.append(solved.catch.sum(), year_mean @ ((solved.landings + solved.discards) @ effort))
    with np.errstate(divide="ignore", invalid="ignore"):
        found = np.array([total, fish / invertebrates, catch, biomass @ level / total, kemptons_q(biomass, level)]).T
        return found[1:] / np.where(found[0] > 0, found[0], np.nan) - 1
