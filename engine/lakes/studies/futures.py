"""The futures of the whole stock under a quota, with their risk and income. The method is ours, and not published.

Each future takes one stock from the fit. Every year the same share of its count is caught, and the count has its
error. All shares are tried on the same random numbers.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property, lru_cache, partial

import numpy as np
import pandas as pd

from baraza.engine.errors import Message, NoAnswerError, listed, say
from baraza.engine.lakes.count_matrix import FEWEST_YEARS, RECENT, can_be_fitted, known_sum, tally_of
from baraza.engine.lakes.dynamics.draws import wet_years
from baraza.engine.lakes.dynamics.initial_state import stock_fit
from baraza.engine.lakes.dynamics.stock import ENDS, Fit, escapement, grown
from baraza.engine.lakes.forms import form_of
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Basis, Scenario
from baraza.engine.lakes.studies.count_checks import FUTURES, last_count_foretold, left_out_of_quota, modelled_adults
from baraza.engine.lakes.studies.own_lakes import stock_caveats
from baraza.engine.lakes.studies.precaution import sharp_fall
from baraza.engine.values import Floats

SHARES = (0.0, 0.18, 0.2, 0.25, 0.3)  # none, and those that Brazil's agency grants
FALLEN_TO = 0.5  # of today's adults
LOOKING_AHEAD = 5  # years
MEDIAN = 1  # among an option's three percentiles
FUTURES_STREAM = 7  # keeps these random numbers apart from others of the same seed
TABLE_COLUMNS = [
    "share",
    "request",
    "risk",
    "next_low",
    "next_median",
    "next_high",
    "adults_in_5_years",
    "kg",
    "income",
]


@dataclass(frozen=True)
class Takings:
    """The sales and the costs of the whole group in a year, in the place's money."""

    sold: float  # NaN without a price
    catching: float
    guarding: float
    counting: float

    @property
    def income(self) -> float:
        """The sales less all costs."""
        return self.sold - self.catching - (self.guarding + self.counting)


@dataclass(frozen=True)
class Option:
    """What follows from taking one share of each year's count."""

    share: float
    request: int  # in fish
    risk: float  # the share of futures in which the adults fall below half of today's
    next_count: Floats  # the 10th, 50th and 90th percentile
    adults_ahead: Floats  # the same percentiles, `LOOKING_AHEAD` years after the last count
    kilos: float
    takings: Takings
    project: Callable[[], Floats] = field(repr=False, compare=False)  # returns the adults as [year, future]

    @cached_property
    def adults(self) -> Floats:
        """The adults from the last count on, as [percentile, year]. Only a share that is drawn needs all years."""
        return _percentiles(self.project()).T

    @property
    def income(self) -> float:
        """The income of the whole group in a year, after costs. It is NaN without a price."""
        return self.takings.income


def _percentiles(by_future: Floats) -> Floats:
    """Return the 10th, 50th and 90th percentile of the futures, which lie along the last axis."""
    ranks = [int(quantile * FUTURES) for quantile in ENDS]
    return np.sort(by_future)[..., ranks]


def _base_count(counts: Sequence[Floats | float], basis: Basis) -> Floats | float:
    """Return the count that a share applies to, from at least three counts with the latest last."""
    if basis == "last":
        return counts[-1]
    if basis == "previous":
        return counts[-2]
    return sum(counts[-RECENT:]) / RECENT


def _whole_fish(share: float, count: Floats | float) -> Floats:
    return np.floor(share * count + 1e-9)  # 0.29 × 100 is a hair under 29


def _takings(riverscape: Riverscape, fish: int, kilos: float) -> Takings:
    """Return what a year's catch sells for, NaN without a price, and the costs of catching, guarding and counting."""
    sales = riverscape.sales
    guarding = sales.guarding_cost
    if guarding is None:
        guarding = sum(lake.cost or 0 for lake in riverscape.lakes if lake.protected)
    return Takings(
        sold=math.nan if sales.price_a_kg is None else kilos * sales.price_a_kg,
        catching=fish * (sales.cost_a_fish or 0),
        guarding=guarding,
        counting=sales.counting_cost or 0,
    )


def _require_enough_counts(riverscape: Riverscape) -> None:
    if can_be_fitted(riverscape):
        return
    need = say("A quota needs {needed} years in which the same lakes were counted, and some fish.", needed=FEWEST_YEARS)
    if not riverscape.is_counted:
        raise NoAnswerError(need)
    counts = tally_of(riverscape)
    lakes = listed(riverscape.named(counts.counted[-1]))
    hint = say("Counted in {year}: {lakes}. Check their names in the other years.", year=counts.years[-1], lakes=lakes)
    raise NoAnswerError(need, hint)


class Futures:
    """Stocks that the counts allow, each with its own years and counting errors, on which any share can be tried.

    Attributes
    ----------
    option
        `option(share)` tries a share, and remembers the result.
    series
        The total of the lakes, year by year.
    fit
        The fit to that total.
    counts
        The adults that were counted in all lakes, in each year that has a count.
    base
        The count that a share applies to.
    ceiling
        The most fish that may legally be requested.
    fall
        A sharp fall of the counts, if there is one.
    """

    def __init__(self, riverscape: Riverscape, scenario: Scenario) -> None:
        _require_enough_counts(riverscape)
        self.riverscape = riverscape
        self.scenario = scenario
        self.outlook = form_of(scenario).outlook
        self.count_matrix = tally_of(riverscape)
        self.series = self.count_matrix.stock
        self.fit: Fit = stock_fit(riverscape, self.outlook, scenario.constants.seed)

        # The arrays are [year, future].
        generator = np.random.default_rng([scenario.constants.seed, FUTURES_STREAM])
        years = self.outlook.years_ahead
        self.stocks = self.fit.sample(FUTURES, generator)
        self.process_noise = self.stocks.year_sigma * generator.standard_normal((years, FUTURES))
        self.count_over_adults = np.exp(self.stocks.counting_error * generator.standard_normal((years, FUTURES)))
        wet = wet_years(generator, scenario.stress, 0, years, FUTURES)
        self.capacity = self.stocks.capacity * np.where(wet, 1, scenario.stress.drought_capacity)

        totals = known_sum(self.count_matrix.adults)
        self.counts: list[float] = totals[~np.isnan(totals)].tolist()
        self.base = float(_base_count(self.counts, scenario.rules.basis))
        self.ceiling = int(_whole_fish(scenario.rules.ceiling, self.base))
        self.fall = sharp_fall(self.series)
        self.option = lru_cache(128)(self._option)

    def project(self, share: float) -> Floats:
        """Return the adults as [year, future]. If the last count was fished already, each request waits a year."""
        counts: list[Floats | float] = list(self.counts[-RECENT:])
        adults = [self.stocks.adults]
        last_request: Floats | float = self.series.catch[-1]
        for year in range(self.outlook.years_ahead):
            request = _whole_fish(share, _base_count(counts, self.scenario.rules.basis))
            catch = last_request if self.series.is_fished_since else request
            survivors = escapement(adults[-1], catch) * (1 - self.scenario.stress.poaching)
            adults.append(grown(survivors, self.capacity[year], self.stocks.growth_rate, self.process_noise[year]))
            counts.append(adults[-1] * self.count_over_adults[year])
            last_request = request
        return np.array(adults)

    @staticmethod
    def _risk(adults: Floats) -> float:
        has_fallen = adults.min(axis=0) < FALLEN_TO * adults[0]
        return float(has_fallen.mean())

    def _option(self, share: float) -> Option:
        """Project the stock with this share taken each year. Return the request, its risk and its takings."""
        adults = self.project(share)
        request = int(_whole_fish(share, self.base))
        kilos = request * self.riverscape.sales.kg_a_fish
        return Option(
            share=share,
            request=request,
            risk=self._risk(adults),
            next_count=_percentiles(adults[1] * self.count_over_adults[0]),
            adults_ahead=_percentiles(adults[LOOKING_AHEAD]),
            kilos=kilos,
            takings=_takings(self.riverscape, request, kilos),
            project=partial(self.project, share),
        )

    @cached_property
    def adults_today(self) -> float:
        """The median of the adults that the futures start from. It is not the count, which has its error."""
        return modelled_adults(self.fit)

    @property
    def half_of_today(self) -> float:
        """The limit that the risk refers to. Each future has its own, and this is their median."""
        return FALLEN_TO * self.adults_today

    @cached_property
    def suggested(self) -> float | None:
        """The largest share, in whole percent, within both the ceiling and the accepted risk, or else 0.

        It is None after a sharp fall, and where the ceiling is under one fish.
        """
        if self.fall or not self.ceiling:
            return None

        def risk_at(percent: int) -> float:
            return self._risk(self.project(percent / 100))

        percents = range(self.highest_percent + 1)
        first_too_risky = bisect_right(percents, self.scenario.rules.accepted_risk, key=risk_at)
        return max(first_too_risky - 1, 0) / 100

    @property
    def highest_percent(self) -> int:
        """The largest whole percentage within the ceiling."""
        return int(_whole_fish(self.scenario.rules.ceiling, 100))

    @property
    def offered_shares(self) -> list[float]:
        """The customary shares up to the ceiling, the ceiling itself, and the suggested share."""
        shares = {share for share in SHARES if share <= self.scenario.rules.ceiling}
        return sorted(shares | {self.highest_percent / 100, self.suggested or 0.0})

    @property
    def usual_share(self) -> float:
        """The harvest rate of the last years, to a whole percent."""
        return round(self.series.usual_share, 2)

    @property
    def year(self) -> int:
        """The year in which the request is fished: that of the last count, unless that year's catch is on record."""
        last = int(self.series.years[-1])
        return last + 1 if self.series.is_fished_since else last

    @property
    def on_year(self) -> Message:
        """A sentence on why the request is for that year."""
        counted = self.series.years[-1]
        if self.series.is_fished_since:
            facts = {"counted": counted, "year": self.year}
            return say("The catch of {counted} is on record, so the request is for {year}, after its count.", **facts)
        return say("No catch is given for {year}, so the request is taken as that year's.", year=counted)

    @cached_property
    def last_fished_year(self) -> int | None:
        """The last year with a catch or a quota on record."""
        counts = self.count_matrix
        on_record = ~np.isnan(known_sum(counts.catch)) | ~np.isnan(known_sum(counts.quota))
        return int(counts.years[on_record][-1]) if on_record.any() else None

    @cached_property
    def uncounted(self) -> dict[int, tuple[str, ...]]:
        """The lakes that are missing from the count that a share applies to, for each year that lacks some."""
        counts = self.count_matrix
        counted_rows = np.flatnonzero(counts.counted.any(axis=1))
        rows_by_basis = {"last": counted_rows[-1:], "previous": counted_rows[-2:-1], "mean": counted_rows[-RECENT:]}
        missing = {}
        for row in rows_by_basis[self.scenario.rules.basis]:
            if not counts.counted[row].all():
                missing[int(counts.years[row])] = self.riverscape.named(~counts.counted[row])
        return missing

    @cached_property
    def test(self) -> Message | None:
        """A sentence on how well the model foretells the last count from those before it."""
        return last_count_foretold(self.series, self.outlook, self.scenario.constants.seed)

    @cached_property
    def caveats(self) -> tuple[Message, ...]:
        """What to be careful of, whatever the share. A sharp fall comes first."""
        of_stock = stock_caveats(self.riverscape, self.outlook, self.scenario.constants.seed)
        of_place = list(self.riverscape.caveats)
        caveats = of_stock + of_place if self.fall else of_place + of_stock
        caveats += left_out_of_quota(self.count_matrix)
        last_year = self.series.years[-1]
        if date.today().year - last_year > 1 and not self.riverscape.example:
            caveats.append(say("The last count is from {year}, and the model starts there.", year=last_year))
        return tuple(caveats)

    def table(self, shares: Sequence[float] = SHARES) -> pd.DataFrame:
        """Return a row for each share, as `quota_table` describes."""
        valid_shares = [self.scenario.replace(share=share).share for share in shares]
        rows = []
        for share in dict.fromkeys(valid_shares):
            option = self.option(share)
            next_count = option.next_count.round(1)
            adults_ahead = option.adults_ahead[MEDIAN].round(1)
            rows.append((share, option.request, option.risk, *next_count, adults_ahead, option.kilos, option.income))
        return pd.DataFrame(rows, columns=TABLE_COLUMNS)


@lru_cache(16)
def _futures(riverscape: Riverscape, today: Scenario) -> Futures:
    return Futures(riverscape, today)


def futures_of(riverscape: Riverscape, scenario: Scenario) -> Futures:
    """Return the futures under a scenario's assumptions. All scenarios with those assumptions share them."""
    return _futures(riverscape, scenario.today().for_plan())
