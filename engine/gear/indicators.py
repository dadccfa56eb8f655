"""The study's five indicators of the whole ecosystem."""

import numpy as np

from baraza.engine.gear.ecopath import Balance
from baraza.engine.values import Floats

INDICATORS = ("total_biomass", "fish_to_invertebrates", "total_catch", "mean_trophic_level", "kemptons_q")


def kemptons_q(biomass: Floats, trophic_level: Floats) -> float:
    """The inverse slope between the quartiles of the ranked biomasses, as EwE defines it."""
    high = trophic_level >= 3
    ranked = np.sort(biomass[high] if high.sum() >= 10 else biomass)
    count = len(ranked)
    lower, upper = count / 4, 3 * count / 4
    i, k = round(lower - 0.5), round(upper - 0.5)
    if i < 1:
        return np.nan
    low = (lower - i) * ranked[i - 1] + (1 - lower + i) * ranked[i]
    up = (1 - upper + k) * ranked[k - 1] + (upper - k) * ranked[k]
    return count / (2 * np.log(up / low)) if up > low > 0 else np.nan


def indicators(balanced: Balance, at_year_end: Floats, year_mean: Floats, effort: Floats) -> Floats:
    """In the order of `INDICATORS`, from biomasses over their start."""
    web, solved = balanced.web, balanced.solved
    everything = solved.biomass * at_year_end
    biomass, level = everything[web.living], balanced.trophic_level[web.living]
    fish, invertebrates = web.fish_and_invertebrates @ everything
    return np.array(
        [
            biomass.sum(),
            fish / invertebrates if fish and invertebrates else np.nan,
            year_mean @ (solved.landings + solved.discards) @ effort,
            biomass @ level / biomass.sum(),
            kemptons_q(biomass, level),
        ]
    )


def indicator_changes(balanced: Balance, at_year_end: Floats, year_mean: Floats, effort: Floats) -> Floats:
    ones = np.ones(len(at_year_end))
    today = indicators(balanced, ones, ones, np.ones(len(effort)))
    return indicators(balanced, at_year_end, year_mean, effort) / np.where(today > 0, today, np.nan) - 1
