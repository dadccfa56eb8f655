"""Next year's quota: how many fish to request, from which lakes, and what speaks against it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from baraza.engine.errors import InputError, Message, listed, say
from baraza.engine.lakes.count_matrix import tally_of
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Scenario
from baraza.engine.lakes.studies.count_checks import without_repeats
from baraza.engine.lakes.studies.futures import MEDIAN, SHARES, Futures, Option, futures_of
from baraza.engine.values import Flags, Floats, Ints

HEAVY = 0.5  # of a lake's adults
NOTICEABLE = 0.01  # a smaller relative change in income or adults counts as none


@dataclass(frozen=True)
class Directions:
    """A request's measures against those at the usual share: 1 for more, −1 for less and 0 for the same."""

    fish: int
    income: int
    adults: int  # in five years
    risk: int


def risk_in_tenths(risk: float) -> int:
    """Round a risk to whole tenths. The model knows it no more finely."""
    return math.floor(10 * risk + 0.5)


def _direction(value: float, usual: float, noticeable: float = 0.0) -> int:
    if math.isnan(value) or abs(value - usual) <= noticeable * abs(usual):
        return 0
    return 1 if value > usual else -1


@dataclass(frozen=True)
class Request:
    """One share, divided among the lakes that are to be fished."""

    option: Option
    lakes: pd.DataFrame  # lake, use, juveniles, adults, last_quota, last_catch, request
    futures: Futures
    is_chosen: bool  # people picked the share, or it is the usual one. Otherwise it follows the suggestion
    on_lakes: Message | None  # what speaks against taking so many from these lakes
    is_possible: bool  # those lakes hold so many

    @property
    def usual(self) -> Option:
        """What follows from the share of the last years."""
        return self.futures.option(self.futures.usual_share)

    @property
    def against_usual(self) -> Directions:
        """The directions. Two risks are the same if they are in one tenth, and on one side of the accepted risk."""
        option = self.option
        usual = self.usual
        accepted = self.futures.scenario.rules.accepted_risk
        in_one_tenth = risk_in_tenths(option.risk) == risk_in_tenths(usual.risk)
        on_one_side = (option.risk > accepted) == (usual.risk > accepted)
        return Directions(
            fish=_direction(option.request, usual.request),
            income=_direction(option.income, usual.income, NOTICEABLE),
            adults=_direction(option.adults_ahead[MEDIAN], usual.adults_ahead[MEDIAN], NOTICEABLE),
            risk=0 if in_one_tenth and on_one_side else _direction(option.risk, usual.risk),
        )

    @property
    def above_ceiling(self) -> Message | None:
        """The objection to a request above the legal ceiling, or None."""
        if self.option.request <= self.futures.ceiling:
            return None
        facts = {"request": float(self.option.request), "ceiling": float(self.futures.ceiling)}
        return say("{request} fish is above the legal ceiling of {ceiling}, and cannot be requested.", **facts)

    @property
    def is_withheld(self) -> bool:
        """Whether there is no share at all: none is suggested, and nobody chose one."""
        return not self.is_chosen and self.futures.suggested is None

    @property
    def can_be_filed(self) -> bool:
        """Whether it may go to an agency as a request."""
        return self.is_possible and not self.above_ceiling and not self.is_withheld

    @property
    def heaviest_share(self) -> float:
        """The largest share of one lake's adults that is requested. It is 0 if the request cannot be filed."""
        fished = self.lakes[self.lakes["request"] > 0]
        if fished.empty or not self.can_be_filed:
            return 0.0
        return float((fished["request"] / fished["adults"]).max())

    @property
    def objections(self) -> tuple[Message, ...]:
        """What is said before anything else, the gravest first."""
        objections = []
        if self.futures.fall:
            objections.append(self.futures.fall.message)
        if self.above_ceiling:
            objections.append(self.above_ceiling)
        if self.on_lakes and not self.is_possible:
            objections.append(self.on_lakes)
        return tuple(objections)

    @property
    def caveats(self) -> tuple[Message, ...]:
        """The objections, and then all else."""
        on_lakes = [self.on_lakes] if self.on_lakes else []
        return without_repeats([*self.objections, *on_lakes, *self.futures.caveats])


def following_suggestion(riverscape: Riverscape, scenario: Scenario) -> Scenario:
    """Set the share to the one that is suggested now, or to no fishing where none is, unless people chose a share."""
    if scenario.share is not None and not scenario.follows_suggestion:
        return scenario
    share = futures_of(riverscape, scenario).suggested or 0.0
    if scenario.share == share:
        return scenario
    return scenario.replace(share=share, follows_suggestion=True)


def fished_lakes(riverscape: Riverscape, scenario: Scenario) -> Flags:
    """Return the lakes that a request comes from: those that were chosen, or else some with fish in the last count.

    Those are the commercial ones; or else the guarded ones without a class; or else all without a class.
    """
    if scenario.fished is not None:
        return riverscape.mask(scenario.fished)
    uses = np.array([lake.use for lake in riverscape.lakes])
    has_fish = tally_of(riverscape).adults[-1] > 0
    commercial = has_fish & (uses == "commercial")
    if commercial.any():
        return commercial
    unclassed = has_fish & (uses == "")
    guarded = unclassed & riverscape.mask(riverscape.protected_today)
    return guarded if guarded.any() else unclassed


def shared_out(request: int, adults: Floats) -> Ints:
    """Divide a request among lakes by their counts, in whole fish. The largest remainders get what is left."""
    exact = request * adults / adults.sum()
    fish = np.floor(exact + 1e-9).astype(np.int64)
    largest_remainder_first = np.argsort(fish - exact, kind="stable")
    left_over = request - fish.sum()
    fish[largest_remainder_first[:left_over]] += 1
    return fish


def _lake_rows(riverscape: Riverscape, futures: Futures, fish: Ints) -> pd.DataFrame:
    """Return a request's table: each lake's use, last counts, last quota and catch, and the `fish` requested."""
    counts = futures.count_matrix
    last_fished_row = -1 if futures.last_fished_year is None else futures.last_fished_year - counts.years[0]
    return pd.DataFrame(
        {
            "lake": riverscape.names,
            "use": [lake.use for lake in riverscape.lakes],
            "juveniles": counts.juveniles[-1],
            "adults": counts.adults[-1],
            "last_quota": counts.quota[last_fished_row],
            "last_catch": counts.catch[last_fished_row],
            "request": fish,
        }
    )


def request(riverscape: Riverscape, scenario: Scenario) -> Request:
    """Work out the request for the scenario's share and lakes."""
    futures = futures_of(riverscape, scenario)
    option = futures.option(futures.usual_share if scenario.share is None else scenario.share)
    last_counts = np.nan_to_num(futures.count_matrix.adults[-1])
    adults = np.where(fished_lakes(riverscape, scenario), last_counts, 0)
    fish = shared_out(option.request, adults) if adults.any() else np.zeros(len(adults), np.int64)

    is_possible = bool(option.request <= adults.sum())
    heavily_fished = riverscape.named(fish > HEAVY * adults)
    on_lakes = None
    if not is_possible:
        on_lakes = say("The lakes that are to be fished hold only {count} counted adults.", count=adults.sum().round())
    elif heavily_fished:
        on_lakes = say("Over half of the adults would be taken from: {lakes}.", lakes=listed(heavily_fished))
    return Request(
        option=option,
        lakes=_lake_rows(riverscape, futures, fish),
        futures=futures,
        is_chosen=not scenario.follows_suggestion,
        on_lakes=on_lakes,
        is_possible=is_possible,
    )


def possible_request(riverscape: Riverscape, scenario: Scenario) -> Request:
    """Work out a request for a proposal or a page to print. Raises `InputError` if its lakes hold too few fish."""
    asked = request(riverscape, scenario)
    if asked.on_lakes and not asked.is_possible and scenario.share is not None:
        raise InputError(asked.on_lakes)
    return asked


def quota_table(
    riverscape: Riverscape, scenario: Scenario | None = None, shares: Sequence[float] = SHARES
) -> pd.DataFrame:
    """Compare quotas: what follows from catching the same share of each year's count.

    All lakes are one Ricker stock, fitted to the counts and catches. Each share is tried on the same 2,000 futures.

    Parameters
    ----------
    riverscape
        The lakes with their counts. Its `sales` give the kilos and the income.
    scenario
        Gives the outlook's ranges, the stress, the seed, and the count that a share applies to. The default is
        `Scenario()`.
    shares
        The shares of the counted adults to try, each from 0 to 1.

    Returns
    -------
    pandas.DataFrame
        A row for each `share`. `request` is in whole fish. `risk` is the probability that the adults fall below half of
        today's within the outlook's years, which are ten by default. `next_low`, `next_median` and `next_high` are the
        10th, 50th and 90th percentile of next year's count. `adults_in_5_years` is a median. `kg` is the request's
        weight. `income` is the group's for a year, after costs, and is NaN without a price.

    Raises
    ------
    NoAnswerError
        If the same lakes were counted in fewer than three years, or no fish was ever counted.
    InputError
        If a share is not between 0 and 1.
    """
    return futures_of(riverscape, scenario or Scenario()).table(shares)
