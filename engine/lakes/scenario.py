"""What people choose about the lakes, and the model's constants."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from baraza.engine import limits
from baraza.engine.errors import InputError, say
from baraza.engine.lakes.model import Riverscape
from baraza.engine.values import Amount, Flags, Name, Seed, Share, Value

Years = Annotated[int, Field(ge=1, le=limits.YEARS)]


class Constants(Value):
    """The defaults are those of Emer and others for arapaima on the Juruá."""

    growth_rate: Annotated[float, Field(gt=0, le=4)] = 1.04  # the mean of ten lakes' fits
    sigma: Annotated[float, Field(ge=0, le=2)] = 0.085  # standard deviation of a year's growth
    reach_km: Amount = 90.0  # the farthest that a tagged adult swam
    return_rate: Share = 0.77  # of the fish that leave a protected lake in the flood
    years: Years = 50
    unfished_years: Annotated[int, Field(ge=0)] = 10
    averaged_years: Years = 10
    healthy_share: Share = 0.5  # of a lake's capacity
    empty_at: Amount = 0.0  # a lake persists with more adults than this
    replicates: Annotated[int, Field(ge=1, le=limits.REPLICATES)] = 100
    random_designs: Annotated[int, Field(ge=1, le=limits.REPLICATES)] = 1000
    seed: Seed = 0

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.unfished_years + self.averaged_years > self.years:
            raise InputError(say("The unfished years and the averaged years together are longer than the run."))
        return self


class Stress(Value):
    """Bad luck and broken rules. The defaults are none of either."""

    poaching: Share = 0.0  # of what the quota leaves in a protected lake
    drought_chance: Share = 0.0  # that a drought begins in an ordinary year
    drought_years: Years = 3
    drought_reach: Share = 0.3  # what is left of the flood's reach
    drought_capacity: Annotated[float, Field(ge=0.05, le=1)] = 0.6  # what is left of each capacity


LEGAL_QUOTA = 0.3
ASSUMED_EFFORT = 0.6  # nobody has measured today's; from here on the study's designs differ clearly


class Scenario(Value):
    version: Literal[1] = 1
    protected: tuple[Name, ...] | None = None  # None: the lakes that are protected today
    effort: Share = ASSUMED_EFFORT  # the share of an open lake's fish that is taken each year
    quota: Share = LEGAL_QUOTA
    effort_today: Share = ASSUMED_EFFORT
    quota_today: Share = LEGAL_QUOTA
    constants: Constants = Constants()
    stress: Stress = Stress()

    def today(self) -> "Scenario":
        return self.replace(protected=None, effort=self.effort_today, quota=self.quota_today)

    def mask(self, riverscape: Riverscape) -> Flags:
        return riverscape.mask(riverscape.protected_today if self.protected is None else self.protected)

    def toggle(self, riverscape: Riverscape, lake: str) -> "Scenario":
        return self.replace(protected=riverscape.named(self.mask(riverscape) ^ riverscape.mask((lake,))))


def carry(scenario: Scenario, riverscape: Riverscape) -> Scenario:
    """The scenario for an edited riverscape: without the lakes that are gone."""
    kept = scenario.protected and [name for name in scenario.protected if name in riverscape.names]
    return scenario.replace(protected=kept)
