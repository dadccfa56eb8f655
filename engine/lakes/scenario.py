"""What people choose about the lakes, and the model's constants."""

import math
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from baraza.engine import limits
from baraza.engine.choices import Assumption, BaseScenario, Choice
from baraza.engine.errors import InputError, say
from baraza.engine.lakes.model import Riverscape
from baraza.engine.values import Amount, Flags, Name, Seed, Share, Value, added_field

Years = Annotated[int, Field(ge=1, le=limits.YEARS)]
Rate = Annotated[float, Field(gt=0, le=4)]
Dispersal = Literal["study", "balanced"]
Question = Literal["guard", "quota"]
Basis = Literal["last", "previous", "mean"]
Noise = Literal["counting_error", "year_sigma"]
LakeNames = tuple[Name, ...]

LEGAL_QUOTA = 0.3
ASSUMED_EFFORT = 0.6  # nobody has measured today's; from here on the study's designs differ clearly
UNFITTED_NOISE = {"counting_error": 0.25, "year_sigma": 0.1}


class Constants(Value):
    """The model's constants. The defaults are those of Emer and others for arapaima on the Juruá, or else ours.

    With an `Outlook`, that gives the growth rates, the years and the number of runs.

    Attributes
    ----------
    growth_rate
        Ricker's intrinsic growth rate r, per year. The default is the mean of ten lakes' fits.
    sigma
        The standard deviation of a year's growth in each lake, on the logarithmic scale.
    reach_km
        The farthest that a fish swims in one flood. The default is the farthest that a tagged adult swam.
    return_rate
        The share that comes back, of the fish that leave a protected lake in the flood.
    years
        The length of a run.
    unfished_years
        The first years of a run, in which nobody fishes.
    averaged_years
        The last years of a run, whose means are reported.
    healthy_share
        A lake is healthy if it holds at least this share of its carrying capacity.
    empty_at
        A lake persists if it holds more adults than this.
    replicates
        The number of runs.
    random_designs
        The number of choices of lakes that the "random" design draws.
    seed
        Fixes all random numbers.
    dispersal
        "study" for the paper's rule, or "balanced" for ours, under which two full lakes trade equal numbers of fish.
    most_leaving
        Under "balanced", the largest share of a lake's fish that leaves it: the middle of the paper's out-strengths.
    nearest_km
        Shorter distances count as this one. It is ours, since the paper's 1 / ln d breaks at 1 km.
    highest_start
        A run starts with at most this many times a lake's capacity. It is ours: a start at 80 times leaves 1e-36 fish,
        from which a lone lake needs 80 years to recover.
    years_in_a_row
        The study's regression needs counts in so many years in a row, or as many pairs of years as those would give.

    Raises
    ------
    InputError
        If a value is out of range, or the unfished and the averaged years together are longer than the run.
    """

    growth_rate: Rate = 1.04
    sigma: Annotated[float, Field(ge=0, le=2)] = 0.085
    reach_km: Amount = 90.0
    return_rate: Share = 0.77
    years: Years = 50
    unfished_years: Annotated[int, Field(ge=0)] = 10
    averaged_years: Years = 10
    healthy_share: Share = 0.5
    empty_at: Amount = 0.0
    replicates: Annotated[int, Field(ge=1, le=limits.REPLICATES)] = 100
    random_designs: Annotated[int, Field(ge=1, le=limits.REPLICATES)] = 1000
    seed: Seed = 0
    dispersal: Dispersal = added_field("study")
    most_leaving: Share = added_field(0.3)
    nearest_km: Annotated[float, Field(gt=1, le=1000)] = added_field(math.e)
    highest_start: Annotated[float, Field(ge=0.01, le=1000)] = added_field(3.0)
    years_in_a_row: Annotated[int, Field(ge=4, le=100)] = added_field(7)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.unfished_years + self.averaged_years > self.years:
            raise InputError(say("The unfished years and the averaged years together are longer than the run."))
        return self


class Stress(Value):
    """Poaching and drought. By default there is neither.

    Attributes
    ----------
    poaching
        The share that is taken each year of the fish that the quota leaves in a protected lake. It is no catch.
    drought_chance
        The probability that a drought begins in an ordinary year.
    drought_years
        How long a drought lasts.
    drought_reach
        The share of the flood's reach that is left in a drought.
    drought_capacity
        The share of each carrying capacity that is left in a drought.
    """

    poaching: Share = 0.0
    drought_chance: Share = 0.0
    drought_years: Years = 3
    drought_reach: Share = 0.3
    drought_capacity: Annotated[float, Field(ge=0.05, le=1)] = 0.6


class Outlook(Value):
    """A projection of the next years from today, with r and K drawn anew for each run.

    The ranges are priors, which counts narrow where there are three years or more. They are ours, and not published.

    A `counting_error` or a `year_sigma` that is given stays fixed. Otherwise each draw of the fit has its own, and the
    defaults here serve only where there are too few counts to fit.

    Attributes
    ----------
    years_ahead
        The number of years to project.
    growth_low, growth_high
        The range of the intrinsic growth rate r, per year.
    capacity_low, capacity_high
        The range of the carrying capacity K, as multiples of the highest count.
    capacity_doubt
        A capacity that is given may be too high or too low by this factor.
    counting_error
        The observation error: the standard deviation of a count's logarithm.
    year_sigma
        The process noise: the standard deviation of a year's growth in all lakes alike, on the logarithmic scale.
    settled_share
        The share of the draws that start in equilibrium with their fishing.
    runs
        The number of runs.
    given_noise
        Which of the two standard deviations were given although they equal their defaults. It is filled in for you.

    Raises
    ------
    InputError
        If a value is out of range, or a range's low end is above its high end.
    """

    years_ahead: Annotated[int, Field(ge=5, le=100)] = 10
    growth_low: Rate = 0.2
    growth_high: Rate = 1.2
    capacity_low: Annotated[float, Field(ge=0.1, le=100)] = 0.7
    capacity_high: Annotated[float, Field(ge=0.1, le=100)] = 10.0
    capacity_doubt: Annotated[float, Field(ge=1, le=10)] = 1.5
    counting_error: Annotated[float, Field(ge=0.01, le=1)] = UNFITTED_NOISE["counting_error"]
    year_sigma: Annotated[float, Field(ge=0, le=1)] = UNFITTED_NOISE["year_sigma"]
    settled_share: Share = 0.5
    runs: Annotated[int, Field(ge=2, le=limits.REPLICATES)] = 400
    given_noise: tuple[Noise, ...] = added_field(())

    @model_validator(mode="before")
    @classmethod
    def _note_given_noise(cls, fields: Any) -> Any:
        """Fill in `given_noise`. A stored outlook names all its fields, given or not. Any other gave those it names."""
        if not isinstance(fields, dict):
            return fields
        unnamed = cls.model_fields.keys() - fields.keys() - {"given_noise"}
        if not unnamed:
            return fields
        given = [name for name, default in UNFITTED_NOISE.items() if fields.get(name) == default]
        return {"given_noise": given} | fields

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.growth_low > self.growth_high or self.capacity_low > self.capacity_high:
            raise InputError(say("The low end of a range is above its high end."))
        return self

    def fixed(self, noise: Noise) -> float | None:
        """Return "counting_error" or "year_sigma" if it was given, or None if each draw has its own."""
        value: float = getattr(self, noise)
        if noise in self.given_noise or value != UNFITTED_NOISE[noise]:
            return value
        return None

    def with_noise(self, noise: Noise, value: float | None) -> "Outlook":
        """Return a copy with "counting_error" or "year_sigma" fixed at `value`, or for None left to the draws."""
        given = set(self.given_noise) - {noise}
        if value is None:
            value = UNFITTED_NOISE[noise]
        elif value == UNFITTED_NOISE[noise]:
            given.add(noise)
        return self.replace(**{noise: value}, given_noise=sorted(given))


class QuotaRules(Value):
    """What limits the request for next year's quota.

    Attributes
    ----------
    ceiling
        The largest share of the counted adults that the law allows.
    basis
        The count that a share applies to: the "last", the "previous" one, or the "mean" of the last three.
    accepted_risk
        The highest probability that the group accepts of the adults falling below half of today's.
    """

    ceiling: Share = LEGAL_QUOTA
    basis: Basis = "last"
    accepted_risk: Share = 0.1


def _still_there(names: LakeNames | None, riverscape: Riverscape) -> LakeNames | None:
    if names is None:
        return None
    return tuple(name for name in names if name in riverscape.names)


def _protected_still_there(scenario: "Scenario", riverscape: Riverscape) -> LakeNames | None:
    return _still_there(scenario.protected, riverscape)


def _fished_still_there(scenario: "Scenario", riverscape: Riverscape) -> LakeNames | None:
    return _still_there(scenario.fished, riverscape)


class Scenario(BaseScenario):
    """A plan for the lakes, a request for a quota, and the assumptions under which they are run.

    `Scenario()` is today's protection in the study's long run. For a community's own counts, see `as_community`.

    Attributes
    ----------
    version
        The version of the stored format.
    protected
        The names of the lakes to protect. None means those that are protected today.
    effort
        The harvest rate in open lakes: the share of their fish that is taken each year, from 0 to 1.
    quota
        The harvest rate in protected lakes, from 0 to 1. Unless the runs start from counts, it is at most `effort`.
    effort_today, quota_today
        The same two rates today.
    constants
        The model's constants.
    stress
        Poaching and drought.
    outlook
        The ranges for a projection from today. None means the study's long run, on its constants.
    question
        What is asked: which lakes to "guard", or next year's "quota".
    share
        The share of the counted adults to request. None means as in the last years.
    fished
        The names of the lakes that the request comes from. None means by their class.
    rules
        The legal ceiling, the count that it applies to, and the accepted risk.
    follows_suggestion
        Whether nobody chose `share`, so that it is the suggested one and moves with that.
    unmodelled_rule
        A rule in people's own words. It is proposed, voted on and recorded, and no model reads it.
    """

    version: Literal[1] = 1
    protected: Annotated[LakeNames | None, Choice(adapt=_protected_still_there)] = None
    effort: Annotated[Share, Choice(today_from="effort_today")] = ASSUMED_EFFORT
    quota: Annotated[Share, Choice(today_from="quota_today")] = LEGAL_QUOTA
    effort_today: Annotated[Share, Assumption()] = ASSUMED_EFFORT
    quota_today: Annotated[Share, Assumption()] = LEGAL_QUOTA
    constants: Annotated[Constants, Assumption()] = Constants()
    stress: Annotated[Stress, Assumption()] = Stress()
    outlook: Annotated[Outlook | None, Assumption()] = added_field(None)
    question: Annotated[Question, Choice(kept_today=True)] = added_field("guard")
    share: Annotated[Share | None, Choice()] = added_field(None)
    fished: Annotated[LakeNames | None, Choice(adapt=_fished_still_there)] = added_field(None)
    rules: Annotated[QuotaRules, Assumption()] = added_field(QuotaRules())
    follows_suggestion: Annotated[bool, Choice()] = added_field(False)

    def today(self) -> Self:
        """Return the scenario that changes nothing, on the same assumptions."""
        return self._today

    @cached_property
    def _today(self) -> Self:
        return super().today()

    def for_plan(self) -> "Scenario":
        """Return the scenario without what only the request for a quota depends on."""
        if self.question == "guard" and self.share is None and self.fished is None:
            return self
        return self.replace(question="guard", share=None, fished=None, follows_suggestion=False)

    def mask(self, riverscape: Riverscape) -> Flags:
        """Return for each lake of the riverscape whether this scenario protects it."""
        return riverscape.mask(riverscape.protected_today if self.protected is None else self.protected)

    def toggle(self, riverscape: Riverscape, lake: str) -> "Scenario":
        """Return the scenario with the named lake opened if it was protected, and protected if it was open."""
        protected = self.mask(riverscape) ^ riverscape.mask((lake,))
        return self.replace(protected=riverscape.named(protected))
