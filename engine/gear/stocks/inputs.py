"""What a stock model holds in place of a food web's inputs: what fishers say of each stock, and a logbook's sums."""

from itertools import product
from typing import Annotated, Literal

from pydantic import Field

from baraza.engine import limits
from baraza.engine.gear.stocks.lengths.inputs import Centimetres
from baraza.engine.values import Amount, ByName, Name, Note, Positive, Share, Value, added_field, empty

Span = tuple[float, float, float]  # low, middle and high
# Depletion, by what fishers answer: today's biomass as a share of the unfished biomass.
LEFT: dict[str, Span] = {
    "nearly-all": (0.85, 0.93, 0.98),
    "most": (0.6, 0.73, 0.85),
    "under-half": (0.15, 0.42, 0.6),
    "little": (0.1, 0.17, 0.25),
    "unknown": (0.15, 0.565, 0.98),
}
# The intrinsic growth rate r, per year.
TURNOVER: dict[str, Span] = {
    "fast": (1.5, 3, 6),
    "medium": (0.8, 1.6, 3.2),
    "slow": (0.4, 0.8, 1.6),
    "unknown": (0.4, 1.6, 6),
}
DOUBT = 2.0  # a factor each way on a turnover, and on the odds of what is left, as between the classes' own ends
LEVELS = ("low", "middle", "high")  # within the range of depletion
PACES = ("slow", "middle", "fast")  # within the range of the growth rate
STOCK_SETTINGS = tuple(f"{level}-{pace}" for level, pace in product(LEVELS, PACES))
FARTHEST_KM = 1e9  # that a fish ranges
UNNAMED = "?"  # a gear or a species that a logbook does not name
MIDDLE = "middle-middle"
Season = Annotated[tuple[Share, ...], Field(min_length=12, max_length=12)]  # each month's share of the year's trips
Unit = Literal["kg", "g", "lb", "t"]
# What a logbook's weight is of: its own row, its species in the trip, the whole trip, or one of the row's fish.
WeightOf = Literal["row", "species", "trip", "fish"]


class Stock(Value):
    """What is said of a stock. Each input is a number, or an answer that stands for a range.

    The logistic model uses only `left` and `turnover`. In a model with sizes, a number is the middle of its range.

    Attributes
    ----------
    left
        The depletion: today's biomass as a share of the unfished biomass. "interviews" takes it from fishers' recall.
    turnover
        The intrinsic growth rate r, per year.
    longest_cm
        The length of the longest fish that people see.
    logged_longest_cm
        The 99th percentile of the lengths in a logbook. It stands in for `longest_cm`.
    mature_cm
        The length at which half of the fish spawn.
    m_over_k
        Natural mortality over the von Bertalanffy growth coefficient.
    steepness
        Beverton and Holt's h: the share of the unfished recruits that a fifth of the unfished spawners give.
    frailty
        How much faster small fish die: natural mortality goes as length to the power of minus this.
    moves
        How far a fish ranges, in km, or "stays", "roams" or "travels".
    """

    left: (
        Literal["nearly-all", "most", "under-half", "little", "unknown", "interviews"]
        | Annotated[float, Field(ge=0.01, le=1)]
    ) = "unknown"
    turnover: Literal["fast", "medium", "slow", "unknown"] | Annotated[float, Field(ge=0.01, le=100)] = "unknown"
    longest_cm: Centimetres | None = added_field(None)
    logged_longest_cm: Centimetres | None = added_field(None)
    mature_cm: Centimetres | None = added_field(None)
    m_over_k: Annotated[float, Field(ge=0.1, le=10)] | None = added_field(None)
    steepness: Annotated[float, Field(ge=0.25, le=1)] | None = added_field(None)
    frailty: Annotated[float, Field(ge=0, le=2)] | None = added_field(None)
    moves: Literal["stays", "roams", "travels", "unknown"] | Annotated[float, Field(ge=0, le=FARTHEST_KM)] = (
        added_field("unknown")
    )

    def left_span(self, recalled: Span | None) -> Span:
        """Return the range of the depletion. `recalled` has the quartiles of the past over the present catch rate."""
        if not isinstance(self.left, str):
            return _around(self.left)
        if self.left == "interviews" and recalled:
            return _from_recall(recalled)
        return LEFT.get(self.left, LEFT["unknown"])

    def turnover_span(self) -> Span:
        """Return the range of the intrinsic growth rate, per year."""
        if isinstance(self.turnover, str):
            return TURNOVER[self.turnover]
        return self.turnover / DOUBT, self.turnover, self.turnover * DOUBT


def _around(depletion: float) -> Span:
    """Return the range in which the odds of this depletion are divided and multiplied by `DOUBT`."""
    low = depletion / (depletion + (1 - depletion) * DOUBT)
    high = depletion / (depletion + (1 - depletion) / DOUBT)
    return low, depletion, high


def _from_recall(recalled: Span) -> Span:
    """Take the past catch rate as unfished. The range is never narrower than that around a typed number."""
    highest = LEFT["unknown"][2]
    high, middle, low = (min(max(1 / ratio, 0.01), highest) for ratio in recalled)
    usual_low, _middle, usual_high = _around(middle)
    return min(low, usual_low), middle, max(high, usual_high)


class Decisions(Value):
    """What people said about their logbook. They apply again whenever it is opened."""

    columns: ByName[Note] = empty()
    decimal: Literal[".", ","] | None = None
    unit: Unit | None = None  # of the weights, over what their heading says
    gears: ByName[Note] = empty()  # the gear that a spelling stands for; none leaves its rows out
    counted: ByName[bool] = empty()  # the extreme rows, by a digest of their date, gear, species and weight
    repeats_count: bool = True
    latest_only: bool = False  # the last twelve months
    gear: Name | None = added_field(None)  # of the tables that have no column of gears
    weight_of: WeightOf | None = added_field(None)
    skip_unreadable: bool = added_field(False)  # whether rows that cannot be read are left out


class Landed(Value):
    """All that a logbook records of one species in one gear."""

    gear: Name
    species: Name
    tonnes: Amount
    price: Amount | None = None  # a tonne


class Unvalued(Value):
    """A gear's trips for which a logbook gives no value, or the value of only a part of the catch."""

    trips: Positive
    tonnes: Amount
    value: Amount = 0.0  # of those parts


class Sampled(Value):
    """The trips that a logbook records of one gear."""

    gear: Name
    trips: Positive
    days: Positive  # of boats. A trip is one, unless it took over 24 hours
    crew: Positive | None = None
    value: Amount | None = None  # the sum of all values that are given
    season: Season | None = None
    unvalued: Unvalued | None = added_field(None)

    def value_of_a_trip(self) -> float | None:
        """Return the whole boat's mean over the trips that have a value, or None if no trip has one."""
        if self.value is None:
            return None
        if not self.unvalued:
            return self.value / self.trips
        valued_trips = self.trips - self.unvalued.trips
        return (self.value - self.unvalued.value) / valued_trips if valued_trips > 1e-9 else None


class Logbook(Value):
    """The sums of a landings logbook. No row is kept."""

    decisions: Decisions = Decisions()
    gears: Annotated[tuple[Sampled, ...], Field(min_length=1, max_length=limits.GEARS)]
    landed: Annotated[tuple[Landed, ...], Field(min_length=1, max_length=limits.LANDED)]
    months: Annotated[int, Field(ge=0, le=12)] = 0  # of the calendar, that have trips
    local_names: ByName[Name] = empty()  # by species
    stock_of: ByName[Name] = empty()  # by species

    def priced_stocks(self) -> set[str]:
        """Return the stocks for which the logbook gives a price."""
        return {self.stock_of.get(landed.species, landed.species) for landed in self.landed if landed.price is not None}

    def kg_of(self, gear: str) -> float:
        """Return all that the logbook records for this gear, in kg."""
        return 1000 * sum(landed.tonnes for landed in self.landed if landed.gear == gear)

    def by_species(self) -> dict[str, float]:
        """Return each species' tonnes, the heaviest first."""
        totals: dict[str, float] = {}
        for landed in self.landed:
            totals[landed.species] = totals.get(landed.species, 0) + landed.tonnes
        return dict(sorted(totals.items(), key=lambda item: -item[1]))
