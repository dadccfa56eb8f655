"""What people choose about the lakes, and the model's constants."""

import math
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from baraza.engine import limits
from baraza.engine.errors import InputError, say
from baraza.engine.lakes.model import Riverscape
from baraza.engine.values import Amount, Flags, Name, Seed, Share, Value, added_field

Years = Annotated[int, Field(ge=1, le=limits.YEARS)]
Rate = Annotated[float, Field(gt=0, le=4)]
Dispersal = Literal["study", "balanced"]
Question = Literal["guard", "quota"]
Basis = Literal["last", "previous", "mean"]
Noise = Literal["counting_error", "year_sigma"]


class Constants(Value):
    """The defaults are those of Emer and others for arapaima on the Juruá."""

    growth_rate: Rate = 1.04  # the mean of ten lakes' fits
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
    dispersal: Dispersal = added_field("study")
    most_leaving: Share = added_field(0.3)  # under `balanced`; the middle of the paper's out-strengths
    nearest_km: Annotated[float, Field(gt=1, le=1000)] = added_field(math.e)  # ours, since 1 / ln d breaks at 1 km
    # Times a lake's capacity. A start at 80 leaves 1e-36 fish, from which a lone lake needs 80 years to recover.
    highest_start: Annotated[float, Field(ge=0.01, le=1000)] = added_field(3.0)
    years_in_a_row: Annotated[int, Field(ge=4, le=100)] = added_field(7)  # that the regression needs, or as many pairs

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


UNFITTED_NOISE = {"counting_error": 0.25, "year_sigma": 0.1}


class Outlook(Value):
    """The next years from today, with r and K drawn anew for each run. These ranges are ours, and not published.

    A `counting_error` or a `year_sigma` that is given stays fixed. Otherwise each draw of the fit has its own, and the
    defaults here serve only where there are too few counts to fit.
    """

    years_ahead: Annotated[int, Field(ge=5, le=100)] = 10
    growth_low: Rate = 0.2
    growth_high: Rate = 1.2
    capacity_low: Annotated[float, Field(ge=0.1, le=100)] = 0.7  # times the highest count
    capacity_high: Annotated[float, Field(ge=0.1, le=100)] = 10.0
    capacity_doubt: Annotated[float, Field(ge=1, le=10)] = 1.5  # a given capacity may be off by this factor
    # Standard deviations of a count's logarithm, and of a year's growth in all lakes alike.
    counting_error: Annotated[float, Field(ge=0.01, le=1)] = UNFITTED_NOISE["counting_error"]
    year_sigma: Annotated[float, Field(ge=0, le=1)] = UNFITTED_NOISE["year_sigma"]
    settled_share: Share = 0.5  # of the draws, which start in balance with their fishing
    runs: Annotated[int, Field(ge=2, le=limits.REPLICATES)] = 400
    given_noise: tuple[Noise, ...] = added_field(())  # those that were given, although they equal their defaults

    @model_validator(mode="before")
    @classmethod
    def _note_given_noise(cls, fields: Any) -> Any:
        """A stored outlook names all its fields, given or not. One that names only some has given those."""
        if not isinstance(fields, dict) or cls.model_fields.keys() - fields.keys() <= {"given_noise"}:
            return fields
        given = [name for name, default in UNFITTED_NOISE.items() if fields.get(name) == default]
        return {"given_noise": given} | fields

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.growth_low > self.growth_high or self.capacity_low > self.capacity_high:
            raise InputError(say("The low end of a range is above its high end."))
        return self

    def fixed(self, noise: Noise) -> float | None:
        """This standard deviation if it was given, or None if each draw has its own."""
        value: float = getattr(self, noise)
        if noise in self.given_noise or value != UNFITTED_NOISE[noise]:
            return value
        return None

    def with_noise(self, noise: Noise, value: float | None) -> "Outlook":
        """With this standard deviation fixed at `value`, or for None left to the draws."""
        given = set(self.given_noise) - {noise}
        if value is None:
            value = UNFITTED_NOISE[noise]
        elif value == UNFITTED_NOISE[noise]:
            given.add(noise)
        return self.replace(**{noise: value}, given_noise=sorted(given))


LEGAL_QUOTA = 0.3


class QuotaRules(Value):
    ceiling: Share = LEGAL_QUOTA
    basis: Basis = "last"  # the count of adults that a share applies to; `mean` is of the last three
    accepted_risk: Share = 0.1


ASSUMED_EFFORT = 0.6  # nobody has measured today's; from here on the study's designs differ clearly
NO_REQUEST = {"share": None, "fished": None, "follows_suggestion": False}


class Scenario(Value):
    version: Literal[1] = 1
    protected: tuple[Name, ...] | None = None  # None: the lakes that are protected today
    effort: Share = ASSUMED_EFFORT  # the share of an open lake's fish that is taken each year
    quota: Share = LEGAL_QUOTA
    effort_today: Share = ASSUMED_EFFORT
    quota_today: Share = LEGAL_QUOTA
    constants: Constants = Constants()
    stress: Stress = Stress()
    outlook: Outlook | None = added_field(None)  # None: the study's long run, on its constants
    question: Question = added_field("guard")
    share: Share | None = added_field(None)  # of the count, to request; None: as in the last years
    fished: tuple[Name, ...] | None = added_field(None)  # the lakes that the request comes from; None: by their class
    rules: QuotaRules = added_field(QuotaRules())
    follows_suggestion: bool = added_field(False)  # nobody chose `share`: it is the suggested one, and moves with that

    def today(self) -> "Scenario":
        return self._today

    @cached_property
    def _today(self) -> "Scenario":
        return self.replace(protected=None, effort=self.effort_today, quota=self.quota_today, **NO_REQUEST)

    def for_plan(self) -> "Scenario":
        """Without what only the request depends on."""
        if self.question == "guard" and self.share is None and self.fished is None:
            return self
        return self.replace(question="guard", **NO_REQUEST)

    def mask(self, riverscape: Riverscape) -> Flags:
        return riverscape.mask(riverscape.protected_today if self.protected is None else self.protected)

    def toggle(self, riverscape: Riverscape, lake: str) -> "Scenario":
        return self.replace(protected=riverscape.named(self.mask(riverscape) ^ riverscape.mask((lake,))))
