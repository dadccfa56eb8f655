"""What a closure costs each gear, in the year in which it costs most."""

from typing import NamedTuple

import numpy as np

from baraza.engine.gear.economics import economics_of
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.verdicts import Span
from baraza.engine.gear.scenario import NEAR_YEARS

SMALL_CHANGE = 0.05  # a year's earnings that move by less than this in every draw are about the same


class HardestYear(NamedTuple):
    """The year from now in which a gear's fishers do worst, and the change in a fisher's earnings then, as a share."""

    gear: str
    year: int
    change: Span

    @property
    def loss(self) -> float:
        """The middle loss as a share, or 0 if there is none."""
        return max(-self.change.middle, 0.0)

    @property
    def is_about_the_same(self) -> bool:
        return max(abs(self.change.lowest), abs(self.change.highest)) < SMALL_CHANGE


def hardest_years(outcome: Outcome) -> list[HardestYear]:
    """Return the hardest of the next ten years for each gear that goes on fishing, with the largest loss first."""
    changes = economics_of(outcome).change[:, 1 : NEAR_YEARS + 1]
    middles = np.median(changes, axis=0)
    hardest = []
    for index, gear in enumerate(outcome.web.gear_names):
        if np.isfinite(middles[:, index]).all() and gear not in outcome.scenario.banned:
            year = int(middles[:, index].argmin())
            hardest.append(HardestYear(gear, year + 1, Span.of(changes[:, year, index])))
    return sorted(hardest, key=lambda each: each.change.middle)
