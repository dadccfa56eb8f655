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
from baraza.engine.lakes.count_matrix import FEWEST_YEARS, RECENT, known_sum, tally_of
from baraza.engine.lakes.dynamics.initial_state import stock_fit
from baraza.engine.lakes.dynamics.simulator import wet_years
from baraza.engine.lakes.dynamics.stock import ENDS, Fit, grown, left_after
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Basis, Outlook, Scenario
from baraza.engine.lakes.studies.count_checks import FUTURES, last_count_foretold, left_out_of_quota, modelled_adults
from baraza.engine.lakes.studies.own_lakes import stock_caveats
from baraza.engine.lakes.studies.precaution import sharp_fall
from baraza.engine.values import Flags, Floats, Ints

SHARES = (0.0, 0.18, 0.2, 0.25, 0.3)  # none, and those that Brazil's agency grants
FALLEN_TO = 0.5  # of today's adults
HEAVY = 0.5  # of a lake's adults
LOOKING_AHEAD = 5
NOTICEABLE = 0.01  # a smaller relative change in income or adults counts as none


@dataclass(frozen=True)
class Takings:
    """Of the whole group in a year, in the place's money."""

    sold: float  # NaN without a price
    catching: float
    guarding: float
    counting: float

    @property
    def income(self) -> float:
        return self.sold - self.catching - (self.guarding + self.counting)


@dataclass(frozen=True)
class Option:
    """What follows from taking one share of each year's count."""

    share: float
    request: int
    risk: float  # the share of futures in which the adults fall below half of today's
    next_count: Floats  # the 10th, 50th and 90th percentile
    adults: Floats  # [those percentiles, year], from the last count on
    kilos: float
    takings: Takings

    @property
    def income(self) -> float:
        """Of the whole group in a year, after costs. NaN without a price."""
        return self.takings.income


@dataclass(frozen=True)
class Directions:
    """Of a request's measures against those at the usual share: 1 for more, −1 for less and 0 for the same."""

    fish: int
    income: int
    adults: int  # in five years
    risk: int


def risk_in_tenths(risk: float) -> int:
    """The model knows a risk no more finely."""
    return math.floor(10 * risk + 0.5)


def _direction(value: float, usual: float, noticeable: float = 0.0) -> int:
    if math.isnan(value) or abs(value - usual) <= noticeable * abs(usual):
        return 0
    return 1 if value > usual else -1


@dataclass(frozen=True)
class Request:
    option: Option
    lakes: pd.DataFrame  # lake, use, juveniles, adults, last_quota, last_catch, request
    futures: "Futures"
    is_chosen: bool  # people picked the share, or it is the usual one. Otherwise it follows the suggestion
    on_lakes: Message | None  # what speaks against taking so many from these lakes
    is_possible: bool  # those lakes hold so many

    @property
    def usual(self) -> Option:
        return self.futures.option(self.futures.usual_share)

    @property
    def against_usual(self) -> Directions:
        """Two risks are the same if they are in one tenth, and on one side of the accepted risk."""
        option, usual, accepted = self.option, self.usual, self.futures.scenario.rules.accepted_risk
        in_one_tenth = risk_in_tenths(option.risk) == risk_in_tenths(usual.risk)
        on_one_side = (option.risk > accepted) == (usual.risk > accepted)
        return Directions(
            fish=_direction(option.request, usual.request),
            income=_direction(option.income, usual.income, NOTICEABLE),
            adults=_direction(option.adults[1, LOOKING_AHEAD], usual.adults[1, LOOKING_AHEAD], NOTICEABLE),
            risk=0 if in_one_tenth and on_one_side else _direction(option.risk, usual.risk),
        )

    @property
    def above_ceiling(self) -> Message | None:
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
    def objections(self) -> tuple[Message, ...]:
        """What is said before anything else, the gravest first."""
        fall = self.futures.fall
        found = [fall.message if fall else None, self.above_ceiling, None if self.is_possible else self.on_lakes]
        return tuple(filter(None, found))

    @property
    def caveats(self) -> tuple[Message, ...]:
        """The objections, and then all else."""
        found = filter(None, [*self.objections, self.on_lakes, *self.futures.caveats])
        return tuple({str(each): each for each in found}.values())


def _base(counts: Sequence[Floats | float], basis: Basis) -> Floats | float:
    return {"last": counts[-1], "previous": counts[-2], "mean": sum(counts[-RECENT:]) / RECENT}[basis]


def _whole_fish(share: float, count: Floats | float) -> Floats:
    return np.floor(share * count + 1e-9)  # 0.29 × 100 is a hair under 29


def _last_counted(riverscape: Riverscape) -> Message:
    tally = tally_of(riverscape)
    lakes = listed(riverscape.named(tally.counted[-1]))
    return say("Counted in {year}: {lakes}. Check their names in the other years.", year=tally.years[-1], lakes=lakes)


def _takings(riverscape: Riverscape, fish: int, kilos: float) -> Takings:
    sales = riverscape.sales
    guarding = sales.guarding_cost
    if guarding is None:
        guarding = sum(lake.cost or 0 for lake in riverscape.lakes if lake.protected)
    sold = math.nan if sales.price_a_kg is None else kilos * sales.price_a_kg
    return Takings(sold, fish * (sales.cost_a_fish or 0), guarding, sales.counting_cost or 0)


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
        self.noise = generator.normal(0, self.stocks.year_sigma, (years, FUTURES))
        self.miscount = np.exp(generator.normal(0, self.stocks.counting_error, (years, FUTURES)))
        wet = wet_years(generator, scenario.stress, 0, years, FUTURES)
        self.capacity = self.stocks.capacity * np.where(wet, 1, scenario.stress.drought_capacity)
        totals = known_sum(self.tally.adults)
        self.counts: list[float] = totals[~np.isnan(totals)].tolist()
        self.base = float(_base(self.counts, scenario.rules.basis))
        self.ceiling = int(_whole_fish(scenario.rules.ceiling, self.base))
        self.fall = sharp_fall(self.series)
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
        kilos = request * sales.kg_a_fish
        takings = _takings(self.riverscape, request, kilos)
        following = np.sort(adults[1] * self.miscount[0])[ranks]
        return Option(share, request, risk, following, np.sort(adults)[:, ranks].T, kilos, takings)

    @cached_property
    def adults_today(self) -> float:
        """What the futures start from, in the middle. It is not the count, which has its error."""
        return modelled_adults(self.fit)

    @property
    def half_of_today(self) -> float:
        """The risk is that of falling below this. Each future has its own, and this is their middle."""
        return FALLEN_TO * self.adults_today

    @cached_property
    def suggested(self) -> float | None:
        """The largest whole percentage within both the ceiling and the accepted risk, or else 0.

        None after a sharp fall, and where the ceiling is under one fish.
        """
        if self.fall or not self.ceiling:
            return None
        rules = self.scenario.rules
        percents = range(self.highest_percent + 1)
        return max(bisect_right(percents, rules.accepted_risk, key=lambda x: self._run(x / 100)[1]) - 1, 0) / 100

    @property
    def highest_percent(self) -> int:
        """The largest whole percentage within the ceiling."""
        return int(_whole_fish(self.scenario.rules.ceiling, 100))

    @property
    def offered_shares(self) -> list[float]:
        """The customary ones up to the ceiling, the ceiling itself, and the suggested one."""
        shares = {share for share in SHARES if share <= self.scenario.rules.ceiling}
        return sorted(shares | {self.highest_percent / 100, self.suggested or 0.0})

    @property
    def usual_share(self) -> float:
        return round(self.series.usual_share, 2)

    @property
    def on_year(self) -> Message:
        """Why the request is for that year."""
        counted = self.series.years[-1]
        if self.series.is_fished_since:
            facts = {"counted": counted, "year": self.year}
            return say("The catch of {counted} is on record, so the request is for {year}, after its count.", **facts)
        return say("No catch is given for {year}, so the request is taken as that year's.", year=counted)

    @property
    def year(self) -> int:
        """In which the request is fished: that of the last count, unless that year's catch is on record."""
        last = int(self.series.years[-1])
        return last + 1 if self.series.is_fished_since else last

    @cached_property
    def last_fished_year(self) -> int | None:
        """The last with a catch or a quota on record."""
        on_record = ~np.isnan(known_sum(self.tally.catch)) | ~np.isnan(known_sum(self.tally.quota))
        return int(self.tally.years[on_record][-1]) if on_record.any() else None

    @cached_property
    def uncounted(self) -> dict[int, tuple[str, ...]]:
        """By year, the lakes that the count lacks to which a share applies. Only years that lack some are listed."""
        rows = np.flatnonzero(self.tally.counted.any(axis=1))
        used = {"last": rows[-1:], "previous": rows[-2:-1], "mean": rows[-RECENT:]}[self.scenario.rules.basis]
        lacking = {int(self.tally.years[row]): self.riverscape.named(~self.tally.counted[row]) for row in used}
        return {year: lakes for year, lakes in lacking.items() if lakes}

    @cached_property
    def test(self) -> Message | None:
        return last_count_foretold(self.series, self.outlook, self.scenario.constants.seed)

    @cached_property
    def caveats(self) -> tuple[Message, ...]:
        of_stock = stock_caveats(self.riverscape, self.outlook, self.scenario.constants.seed)
        found = [*of_stock, *self.riverscape.caveats] if self.fall else [*self.riverscape.caveats, *of_stock]
        found += left_out_of_quota(self.tally)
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


def following_suggestion(riverscape: Riverscape, scenario: Scenario) -> Scenario:
    """Unless people chose a share: with the one that is suggested now, or with no fishing where none is."""
    if scenario.share is not None and not scenario.follows_suggestion:
        return scenario
    share = futures_of(riverscape, scenario).suggested or 0.0
    if scenario.share == share:
        return scenario
    return scenario.replace(share=share, follows_suggestion=True)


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


def _lake_rows(riverscape: Riverscape, futures: Futures, fish: Ints) -> pd.DataFrame:
    tally = futures.tally
    last_fished = -1 if futures.last_fished_year is None else futures.last_fished_year - tally.years[0]
    return pd.DataFrame(
        {
            "lake": riverscape.names,
            "use": [lake.use for lake in riverscape.lakes],
            "juveniles": tally.juveniles[-1],
            "adults": tally.adults[-1],
            "last_quota": tally.quota[last_fished],
            "last_catch": tally.catch[last_fished],
            "request": fish,
        }
    )


def request(riverscape: Riverscape, scenario: Scenario) -> Request:
    """For the scenario's share and lakes."""
    futures = futures_of(riverscape, scenario)
    option = futures.option(futures.usual_share if scenario.share is None else scenario.share)
    adults = np.where(fished_lakes(riverscape, scenario), np.nan_to_num(futures.tally.adults[-1]), 0)
    fish = shared_out(option.request, adults) if adults.any() else np.zeros(len(adults), np.int64)
    is_possible = bool(option.request <= adults.sum())
    on_lakes = None
    if not is_possible:
        on_lakes = say("The lakes that are to be fished hold only {count} counted adults.", count=adults.sum().round())
    elif heavy := riverscape.named(fish > HEAVY * adults):
        on_lakes = say("Over half of the adults would be taken from: {lakes}.", lakes=listed(heavy))
    lakes = _lake_rows(riverscape, futures, fish)
    return Request(option, lakes, futures, not scenario.follows_suggestion, on_lakes, is_possible)


def possible_request(riverscape: Riverscape, scenario: Scenario) -> Request:
    """For what leaves the screen, such as a proposal or a page to print."""
    found = request(riverscape, scenario)
    if found.on_lakes and not found.is_possible and scenario.share is not None:
        raise InputError(found.on_lakes)
    return found


def quota_table(
    riverscape: Riverscape, scenario: Scenario | None = None, shares: Sequence[float] = SHARES
) -> pd.DataFrame:
    """share, request, risk, next_low, next_median, next_high, adults_in_5_years, kg, income."""
    return futures_of(riverscape, scenario or Scenario()).table(shares)
