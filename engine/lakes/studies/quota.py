"""Next year's quota: how many fish to request, from which lakes, at what risk and for what income."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from baraza.engine.errors import InputError, Message, NoAnswerError, listed, say
from baraza.engine.lakes.dynamics.simulator import wet_years
from baraza.engine.lakes.dynamics.stock import ENDS, Fit, grown, left_after
from baraza.engine.lakes.dynamics.today import stock_fit
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Basis, Outlook, Scenario
from baraza.engine.lakes.studies.count_checks import FUTURES, last_count_foretold
from baraza.engine.lakes.studies.own_lakes import stock_caveats
from baraza.engine.lakes.tally import FEWEST_YEARS, RECENT, known_sum, tally_of
from baraza.engine.values import Flags, Floats, Ints

SHARES = (0.0, 0.18, 0.2, 0.25, 0.3)  # none, and those that Brazil's agency grants
FALLEN_TO = 0.5  # of today's adults
HEAVY = 0.5  # of a lake's adults
LOOKING_AHEAD = 5


@dataclass(frozen=True)
class Option:
    """What follows from taking one share of each year's count."""

    share: float
    request: int
    risk: float  # the share of futures in which the adults fall below half of today's
    next_count: Floats  # the 10th, 50th and 90th percentile
    adults: Floats  # [those percentiles, year], from the last count on
    kilos: float
    income: float  # after costs; NaN without a price


@dataclass(frozen=True)
class Request:
    option: Option
    lakes: pd.DataFrame  # lake, use, juveniles, adults, last_quota, last_catch, request
    caveats: tuple[Message, ...]
    futures: "Futures"
    impossible: Message | None = None  # why it cannot be asked for


def _base(counts: Sequence[Floats | float], basis: Basis) -> Floats | float:
    return {"last": counts[-1], "previous": counts[-2], "mean": sum(counts[-RECENT:]) / RECENT}[basis]


def _whole_fish(share: float, count: Floats | float) -> Floats:
    return np.floor(share * count + 1e-9)  # 0.29 × 100 is a hair under 29


def _last_counted(riverscape: Riverscape) -> Message:
    tally = tally_of(riverscape)
    lakes = listed(riverscape.named(tally.counted[-1]))
    return say("Counted in {year}: {lakes}. Check their names in the other years.", year=tally.years[-1], lakes=lakes)


class Futures:
    """Stocks that the counts allow, each with its own years and counting errors, on which any share can be tried."""

    def __init__(self, riverscape: Riverscape, scenario: Scenario) -> None:
        if not (riverscape.is_counted and tally_of(riverscape).can_be_fitted):
            raise NoAnswerError(
                say(
                    "A quota needs {needed} years in which the same lakes were counted, and some fish.",
                    needed=FEWEST_YEARS,
                ),
                *([_last_counted(riverscape)] if riverscape.is_counted else []),
            )
        self.riverscape, self.scenario, self.outlook = riverscape, scenario, scenario.outlook or Outlook()
        self.tally, seed, years = tally_of(riverscape), scenario.constants.seed, self.outlook.years_ahead
        self.series, generator = self.tally.stock, np.random.default_rng([seed, 7])
        self.fit: Fit = stock_fit(riverscape, self.outlook, seed)
        self.stocks = self.fit.sample(FUTURES, generator)
        self.noise = generator.normal(0, self.fit.year_sigma, (years, FUTURES))
        self.miscount = np.exp(generator.normal(0, self.outlook.counting_error, (years, FUTURES)))
        wet = wet_years(generator, scenario.stress, 0, years, FUTURES)
        self.capacity = self.stocks.capacity * np.where(wet, 1, scenario.stress.drought_capacity)
        totals = known_sum(self.tally.adults)
        self.counts: list[float] = totals[~np.isnan(totals)].tolist()
        self.base = float(_base(self.counts, scenario.rules.basis))
        self.ceiling = int(_whole_fish(scenario.rules.ceiling, self.base))
        self.option = lru_cache(128)(self._option)

    def _run(self, share: float) -> tuple[Floats, float]:
        """The adults as [year, future], and the risk. If the last count was fished already, requests wait a year."""
        counts, path, waits = (
            list[Floats | float](self.counts[-RECENT:]),
            [self.stocks.adults],
            self.series.is_fished_since,
        )
        waiting: Floats | float = self.series.catch[-1]
        for capacity, noise, miscount in zip(self.capacity, self.noise, self.miscount, strict=True):
            asked = _whole_fish(share, _base(counts, self.scenario.rules.basis))
            left = left_after(path[-1], waiting if waits else asked) * (1 - self.scenario.stress.poaching)
            path.append(grown(left, capacity, self.stocks.growth_rate, noise))
            counts, waiting = [*counts[1:], path[-1] * miscount], asked
        adults = np.array(path)
        return adults, float((adults.min(axis=0) < FALLEN_TO * adults[0]).mean())

    def _option(self, share: float) -> Option:
        (adults, risk), request, sales = self._run(share), int(_whole_fish(share, self.base)), self.riverscape.sales
        ranks = [int(end * FUTURES) for end in ENDS]
        guarding = sum(lake.cost or 0 for lake in self.riverscape.lakes if lake.protected)
        costs = (guarding if sales.guarding_cost is None else sales.guarding_cost) + (sales.counting_cost or 0)
        price, kilos = math.nan if sales.price_a_kg is None else sales.price_a_kg, request * sales.kg_a_fish
        income = kilos * price - request * (sales.cost_a_fish or 0) - costs
        following = np.sort(adults[1] * self.miscount[0])[ranks]
        return Option(share, request, risk, following, np.sort(adults)[:, ranks].T, kilos, income)

    @cached_property
    def suggested(self) -> float:
        """The largest whole percentage within both the ceiling and the accepted risk, or else none."""
        if self.fit.widened or not self.ceiling:
            return 0.0
        rules = self.scenario.rules
        percents = range(int(100 * rules.ceiling + 1e-9) + 1)
        return max(bisect_right(percents, rules.accepted_risk, key=lambda x: self._run(x / 100)[1]) - 1, 0) / 100

    @property
    def usual_share(self) -> float:
        return round(self.series.usual_share, 2)

    @cached_property
    def test(self) -> Message | None:
        return last_count_foretold(self.series, self.outlook, self.scenario.constants.seed)

    @cached_property
    def caveats(self) -> tuple[Message, ...]:
        found = [*self.riverscape.caveats, *stock_caveats(self.riverscape, self.outlook, self.scenario.constants.seed)]
        if not self.series.is_fished_since and self.series.usual_share:
            found.append(
                say("No catch is given for {year}, so the request is taken as that year's.", year=self.series.years[-1])
            )
        if date.today().year - self.series.years[-1] > 1 and not self.riverscape.example:
            found.append(say("The last count is from {year}, and the model starts there.", year=self.series.years[-1]))
        return tuple(found)

    def table(self, shares: Sequence[float] = SHARES) -> pd.DataFrame:
        rows = [
            (x.share, x.request, x.risk, *x.next_count.round(1), x.adults[1, LOOKING_AHEAD].round(1), x.kilos, x.income)
            for x in map(self.option, dict.fromkeys(self.scenario.replace(share=share).share for share in shares))
        ]
        following = ["next_low", "next_median", "next_high"]
        return pd.DataFrame(rows, columns=["share", "request", "risk", *following, "adults_in_5_years", "kg", "income"])


@lru_cache(16)
def _futures(riverscape: Riverscape, today: Scenario) -> Futures:
    return Futures(riverscape, today)


def futures_of(riverscape: Riverscape, scenario: Scenario) -> Futures:
    return _futures(riverscape, scenario.today().for_plan())


def fished_lakes(riverscape: Riverscape, scenario: Scenario) -> Flags:
    """As chosen; or the commercial ones; or else those without a class, the guarded ones first."""
    if scenario.fished is not None:
        return riverscape.mask(scenario.fished)
    uses, guarded = np.array([lake.use for lake in riverscape.lakes]), riverscape.mask(riverscape.protected_today)
    counted = tally_of(riverscape).adults[-1] > 0
    choices = [flags & counted for flags in (uses == "commercial", (uses == "") & guarded, uses == "")]
    return next((flags for flags in choices if flags.any()), choices[0])


def shared_out(request: int, adults: Floats) -> Ints:
    """In whole fish, by the counts. The largest remainders get what is left."""
    exact = request * adults / adults.sum()
    whole = np.floor(exact + 1e-9).astype(np.int64)
    whole[np.argsort(whole - exact, kind="stable")[: request - whole.sum()]] += 1
    return whole


def request(riverscape: Riverscape, scenario: Scenario) -> Request:
    """For the scenario's share and lakes."""
    futures = futures_of(riverscape, scenario)
    option, tally = futures.option(futures.usual_share if scenario.share is None else scenario.share), futures.tally
    adults, found = np.nan_to_num(tally.adults[-1]) * fished_lakes(riverscape, scenario), []
    fish = shared_out(option.request, adults) if adults.any() else np.zeros(len(adults), np.int64)
    impossible = None
    if option.request > futures.ceiling:
        found.append(say("This is above the legal ceiling of {count} fish.", count=futures.ceiling))
    if option.request > adults.sum():
        found.append(
            impossible := say(
                "The lakes that are to be fished hold only {count} counted adults.", count=round(adults.sum())
            )
        )
    elif heavy := riverscape.named(fish > HEAVY * adults):
        found.append(say("Over half of the adults would be taken from: {lakes}.", lakes=listed(heavy)))
    fished = np.flatnonzero(~np.isnan(known_sum(tally.catch)) | ~np.isnan(known_sum(tally.quota)))
    year = fished[-1] if len(fished) else -1
    lakes = {
        "lake": riverscape.names,
        "use": [lake.use for lake in riverscape.lakes],
        "juveniles": tally.juveniles[-1],
        "adults": tally.adults[-1],
        "last_quota": tally.quota[year],
        "last_catch": tally.catch[year],
        "request": fish,
    }
    return Request(option, pd.DataFrame(lakes), (*found, *futures.caveats), futures, impossible)


def possible_request(riverscape: Riverscape, scenario: Scenario) -> Request:
    """For what leaves the screen, such as a proposal or a page to print."""
    if (found := request(riverscape, scenario)).impossible and scenario.share is not None:
        raise InputError(found.impossible)
    return found


def quota_table(
    riverscape: Riverscape, scenario: Scenario | None = None, shares: Sequence[float] = SHARES
) -> pd.DataFrame:
    """share, request, risk, next_low, next_median, next_high, adults_in_5_years, kg, income."""
    return futures_of(riverscape, scenario or Scenario()).table(shares)
