"""Natural mortality and Fmax from how a fish grows, for the vulnerability setting `fmax`."""

import math
from collections.abc import Sequence
from typing import Annotated, Self

import pandas as pd
import scipy
from pydantic import Field, model_validator

from baraza.engine.errors import InputError, say
from baraza.engine.gear.model import FoodWeb
from baraza.engine.values import Name, Value

HIGHEST_FMAX = 1000  # times M; beyond it the yield has no peak that matters
NO_PEAK = say("No Fmax: fish are first caught so large that more fishing always yields more.")
ROUGH = say("Pauly's equation is for fish, and is often off by a factor of 2. Fmax takes recruitment as constant.")


class Growth(Value):
    """A group's von Bertalanffy growth, L(t) = L∞ (1 − exp(−K t)), and the length from which it is caught.

    Lengths are total lengths, in cm. `k` is K, per year, and `temperature` the water's yearly mean, in °C.
    """

    group: Name
    linf_cm: Annotated[float, Field(ge=0.1, le=2000)]
    k: Annotated[float, Field(ge=0.005, le=30)]
    temperature: Annotated[float, Field(ge=1, le=40)]
    first_capture_cm: Annotated[float, Field(ge=0)]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.first_capture_cm >= self.linf_cm:
            raise InputError(say("The length at first capture must be below L∞."))
        return self


def natural_mortality(linf_cm: float, k: float, temperature: float) -> float:
    """Return the natural mortality M, per year, by Pauly's (1980) regression on 175 stocks of fish.

    log10 M = −0.0066 − 0.279 log10 L∞ + 0.6543 log10 K + 0.4634 log10 T

    Parameters
    ----------
    linf_cm
        The asymptotic total length L∞, in cm.
    k
        Von Bertalanffy's K, per year.
    temperature
        The water's yearly mean T, in °C.
    """
    return 10 ** (-0.0066 - 0.279 * math.log10(linf_cm) + 0.6543 * math.log10(k) + 0.4634 * math.log10(temperature))


def yield_per_recruit(fishing: float, natural: float, k: float, first_capture: float) -> float:
    """Return the yield per recruit, as a share of the largest weight (Beverton and Holt 1957).

    Y/R = F (1 − c)^(M/K) Σ_n U_n (1 − c)^n / (F + M + n K), for n = 0 to 3 and U = 1, −3, 3, −1

    Parameters
    ----------
    fishing, natural
        The fishing mortality F and the natural mortality M, per year.
    k
        Von Bertalanffy's K, per year.
    first_capture
        The length c from which all fish are caught alike, as a share of L∞.
    """
    still_to_grow = 1 - first_capture
    survival_to_capture = math.pow(still_to_grow, natural / k)
    terms = [factor * still_to_grow**n / (fishing + natural + n * k) for n, factor in enumerate((1, -3, 3, -1))]
    return fishing * survival_to_capture * sum(terms)


def fmax(natural: float, k: float, first_capture: float) -> float:
    """Return the fishing mortality, per year, with the highest `yield_per_recruit`. NaN if that rises without end."""
    optimal_length = 3 / (3 + natural / k)  # over L∞: where an unfished cohort weighs most
    if first_capture >= optimal_length:
        return math.nan

    def negative_yield(log_f_over_m: float) -> float:
        return -yield_per_recruit(natural * math.exp(log_f_over_m), natural, k, first_capture)

    bounds = (-5, math.log(2 * HIGHEST_FMAX))
    best = scipy.optimize.minimize_scalar(negative_yield, bounds=bounds, options={"xatol": 1e-9}).x
    return natural * math.exp(best) if best < math.log(HIGHEST_FMAX) else math.nan


def growth_table(growths: Sequence[Growth]) -> pd.DataFrame:
    """Return each group's `m` and `fmax`, per year, their ratio `fmax_over_m`, and a `note` if there is no Fmax."""
    rows = []
    for growth in growths:
        natural = natural_mortality(growth.linf_cm, growth.k, growth.temperature)
        at_peak = fmax(natural, growth.k, growth.first_capture_cm / growth.linf_cm)
        note = NO_PEAK if math.isnan(at_peak) else None
        rows.append((growth.group, natural, at_peak, at_peak / natural, note))
    return pd.DataFrame(rows, columns=["group", "m", "fmax", "fmax_over_m", "note"])


def with_growth(web: FoodWeb, growths: Sequence[Growth]) -> FoodWeb:
    """Return the food web with these groups' Fmax / M. A group whose yield has no peak is left without one."""
    table = growth_table(growths)[["group", "fmax_over_m"]]
    ratios = {name: ratio if ratio > 0 else None for name, ratio in table.to_numpy()}
    groups = [group.replace(fmax_over_m=ratios.get(group.name, group.fmax_over_m)) for group in web.groups]
    return web.replace(groups=groups)
