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
    """By von Bertalanffy. Lengths are total lengths."""

    group: Name
    linf_cm: Annotated[float, Field(ge=0.1, le=2000)]
    k: Annotated[float, Field(ge=0.005, le=30)]  # a year
    temperature: Annotated[float, Field(ge=1, le=40)]  # the water's yearly mean, °C
    first_capture_cm: Annotated[float, Field(ge=0)]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.first_capture_cm >= self.linf_cm:
            raise InputError(say("The length at first capture must be below L∞."))
        return self


def natural_mortality(linf_cm: float, k: float, temperature: float) -> float:
    """A year. Pauly (1980), from 175 stocks of fish."""
    return 10 ** (-0.0066 - 0.279 * math.log10(linf_cm) + 0.6543 * math.log10(k) + 0.4634 * math.log10(temperature))


def yield_per_recruit(fishing: float, natural: float, k: float, first_capture: float) -> float:
    """Beverton and Holt's, over the largest weight. All fish are caught alike from `first_capture`, a share of L∞."""
    to_grow = 1 - first_capture
    weights = (factor * to_grow**n / (fishing + natural + n * k) for n, factor in enumerate((1, -3, 3, -1)))
    return fishing * math.pow(to_grow, natural / k) * sum(weights)


def fmax(natural: float, k: float, first_capture: float) -> float:
    """The fishing mortality with the highest yield per recruit; NaN if that rises without end."""
    if first_capture >= 3 / (3 + natural / k):  # the length at which an unfished cohort weighs most
        return math.nan
    best = scipy.optimize.minimize_scalar(
        lambda log: -yield_per_recruit(natural * math.exp(log), natural, k, first_capture),
        bounds=(-5, math.log(2 * HIGHEST_FMAX)),
        options={"xatol": 1e-9},
    )
    return natural * math.exp(best.x) if best.x < math.log(HIGHEST_FMAX) else math.nan


def growth_table(growths: Sequence[Growth]) -> pd.DataFrame:
    rows = []
    for each in growths:
        natural = natural_mortality(each.linf_cm, each.k, each.temperature)
        most = fmax(natural, each.k, each.first_capture_cm / each.linf_cm)
        rows.append((each.group, natural, most, most / natural, NO_PEAK if math.isnan(most) else None))
    return pd.DataFrame(rows, columns=["group", "m", "fmax", "fmax_over_m", "note"])


def with_growth(web: FoodWeb, growths: Sequence[Growth]) -> FoodWeb:
    """A group whose yield has no peak is left without an Fmax."""
    ratios = {name: x if x > 0 else None for name, x in growth_table(growths)[["group", "fmax_over_m"]].to_numpy()}
    return web.replace(groups=[x.replace(fmax_over_m=ratios.get(x.name, x.fmax_over_m)) for x in web.groups])
