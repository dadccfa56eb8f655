"""A logbook's rows, which live only while its file is open: what looks odd in them, and their sums."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, say
from baraza.engine.files.units import KILOGRAMS
from baraza.engine.gear.stocks.formats.logbook import totals
from baraza.engine.gear.stocks.formats.logbook.records import Records, records_of
from baraza.engine.gear.stocks.inputs import UNNAMED, Decisions, Logbook
from baraza.engine.lookalikes import lookalikes
from baraza.engine.names import Names, fold, spelling_key
from baraza.engine.values import Flags, Floats, Ints

AMOUNTS = ("weight", "value", "price", "crew", "hours")
# An amount is extreme if it is this many times its gear's 95th percentile, and over this share of the gear's total.
EXTREME_FACTOR = 5
EXTREME_SHARE = 0.02
FEWEST_ROWS = 10  # a gear with fewer is compared with all gears too
LONE_FACTOR = 1000  # a gear's only amount is extreme if it is this many times the 95th percentile of all gears
MOST_EXTREMES = 12  # that people are asked about
# Unweighed trips that are under this share of all trips stay in the totals, so that those match the keeper's own.
NEGLIGIBLE_SHARE = 0.01


class Extreme(NamedTuple):
    """An amount that may be a slip of the pen."""

    key: str  # a digest of its gear, column, date, species and amount, under which people's decision is stored
    at: int  # its position among the rows
    column: str  # weight, value, price, crew or hours
    usual: float  # the gear's median, or that of all gears if it has no other amount
    counted: bool  # unless people decide otherwise
    is_lone: bool  # whether it is its gear's only amount


def _renamed(column: pd.Series, new_names: dict[str, str]) -> pd.Series:
    """Rename the names in a column, which may merge some. One that is renamed to an empty text becomes NaN."""
    renamed = [new_names.get(name, name) or None for name in column.cat.categories]
    codes, names = pd.factorize(np.array([*renamed, None], object))  # a missing name has the code −1
    return pd.Series(pd.Categorical.from_codes(codes[column.cat.codes], pd.Index(names, dtype=object)), column.index)


def _commonest_spellings(column: pd.Series) -> dict[str, str]:
    """Map each name to the commonest of those that differ from it only in case, accents and spacing."""
    counts = column.value_counts()  # the commonest first
    commonest: dict[str, str] = {}
    return {name: commonest.setdefault(spelling_key(name), name) for name in counts.index[counts > 0]}


def _differs_from_above(values: Floats | Ints) -> Flags:
    return np.concatenate([[True], values[1:] != values[:-1]])


@dataclass(frozen=True, eq=False)
class Rows:
    """The rows of an open logbook. Only their `sums` are kept in a model."""

    frame: pd.DataFrame  # weights in kg, if `unit` is right
    unit: str  # that was taken for the rows whose `unit_is_open`
    decisions: Decisions
    measured: pd.DataFrame | None = None  # the trip, species, length and count of fish in a table of their own
    _last_decided: dict[Decisions, pd.DataFrame] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def spellings(self) -> dict[str, str]:
        """The commonest spelling of each gear's name, by spelling."""
        return _commonest_spellings(self.frame["gear"])

    @cached_property
    def lookalikes(self) -> dict[str, str]:
        """The commoner name that a gear's name may be a slip for, by that gear's name."""
        return lookalikes(list(dict.fromkeys(self.spellings.values()))[: 3 * limits.GEARS])

    def gear_of(self, decisions: Decisions) -> dict[str, str]:
        """Return the gear that each spelling stands for. An empty name leaves its rows out."""
        decided_spellings = Names(decisions.gears)
        decided_gears = Names(gear for gear in decisions.gears.values() if gear)
        gears = {}
        for spelling, commonest in self.spellings.items():
            gear = decisions.gears.get(decided_spellings.find(spelling) or "", commonest)
            gears[spelling] = decided_gears.find(gear) or gear
        return gears

    @cached_property
    def extremes(self) -> list[Extreme]:
        """The amounts that are far beyond nearly all of their gear's others, the weightiest first.

        One that outweighs all those together is not counted.
        """
        gears = _renamed(self.frame["gear"], self.spellings)
        starts_trip = _differs_from_above(self.frame["trip"].to_numpy())
        ranked: list[tuple[float, Extreme]] = []
        for column in AMOUNTS:
            if column in self.frame:
                ranked += self._extremes_in(column, gears, starts_trip)
        return [extreme for _, extreme in sorted(ranked, reverse=True)[:MOST_EXTREMES]]

    def _extremes_in(self, column: str, gears: pd.Series, starts_trip: Flags) -> Iterator[tuple[float, Extreme]]:
        """Yield the extremes of one column, each after its share of its gear's total."""
        amounts = self.frame[column].to_numpy()
        is_given = amounts > 0
        if column != "weight":  # what repeats on the rows of a trip counts once
            is_given &= starts_trip | _differs_from_above(amounts)
        given = np.flatnonzero(is_given)
        gear_of_given = gears.cat.codes.to_numpy()[given]
        for gear in np.sort(pd.unique(gear_of_given)):
            of_gear = given[gear_of_given == gear]
            own = np.sort(amounts[of_gear])
            peers = own if len(own) >= FEWEST_ROWS else np.sort(amounts[given])
            percentile_95 = peers[int(0.95 * (len(peers) - 1))]
            is_lone = len(own) == 1
            usual = peers if is_lone or len(own) >= FEWEST_ROWS else own[:-1]
            median = float(usual[len(usual) // 2])
            total = peers.sum()
            threshold = max(EXTREME_FACTOR * percentile_95, EXTREME_SHARE * total)
            if is_lone:
                threshold = LONE_FACTOR * percentile_95
            elif len(own) < FEWEST_ROWS:
                threshold = max(threshold, EXTREME_FACTOR * own[-2])
            for at in of_gear[amounts[of_gear] > threshold].tolist():
                counted = bool(amounts[at] < total / 2)
                digest = self._digest(gears[at], column, at)
                yield amounts[at] / total, Extreme(digest, at, column, median, counted, is_lone)

    def _digest(self, gear: str, column: str, at: int) -> str:
        """Name an amount so that it is known again when the logbook has grown."""
        cells = [self.frame.at[at, key] for key in ("date", "species", column) if key in self.frame]
        facts = " ".join(str(fact) for fact in (fold(gear), column, *cells))
        return hashlib.sha256(facts.encode()).hexdigest()[:8]

    def factor(self, decisions: Decisions) -> float:
        """Return what the weights are multiplied by, if people said that they are in another unit than the heading."""
        return KILOGRAMS.factors[decisions.unit or self.unit] / KILOGRAMS.factors[self.unit]

    @cached_property
    def unweighed_trips(self) -> int:
        """How many trips landed something that was not weighed."""
        return self.frame["trip"][~self.frame["weighed"]].nunique()

    @cached_property
    def counts_unweighed(self) -> bool:
        """Whether the unweighed trips are so few that `sums` counts them. A catch rate never does."""
        return self.unweighed_trips < NEGLIGIBLE_SHARE * self.frame["trip"].nunique()

    def as_it_is(self) -> Decisions:
        """Return the decisions under which every extreme counts."""
        return self.decisions.replace(counted={extreme.key: True for extreme in self.extremes})

    def sums(self, decisions: Decisions | None = None) -> Logbook:
        """Sum the rows by gear and species, under these decisions or else its own."""
        decisions = decisions or self.decisions
        rows = self._as_decided(decisions)
        if self.unweighed_trips and not self.counts_unweighed:
            rows = rows[rows["weighed"]]
        if not rows["weight"].sum() > 0:
            raise InputError(say("No row has a catch."))
        limits.require_count(rows["gear"].nunique(), "gears")
        gears, months = totals.sampled_gears(rows)
        return Logbook(
            decisions=decisions,
            gears=gears,
            landed=totals.landings(rows),
            months=months,
            local_names=totals.local_names(rows),
        )

    def records(self, decisions: Decisions | None = None) -> Records:
        """Return the trips, catches and lengths of all years, under these decisions or else its own."""
        decisions = decisions or self.decisions
        rows = self._as_decided(decisions.replace(latest_only=False))
        places = {key: _renamed(rows[key], _commonest_spellings(rows[key])) for key in ("site", "ground")}
        return records_of(rows.assign(**places), self._measured_as_spelled())

    def _measured_as_spelled(self) -> pd.DataFrame | None:
        """Return the measured fish, with their species spelled as among the catches."""
        if self.measured is None:
            return None
        known = {spelling_key(name): name for name in _commonest_spellings(self.frame["species"]).values()}
        species = self.measured["species"].astype(object).fillna(UNNAMED)
        return self.measured.assign(species=[known.setdefault(spelling_key(name), name) for name in species])

    def _as_decided(self, decisions: Decisions) -> pd.DataFrame:
        """Return the rows that count. The last answer is remembered, since the sums and the records both need it."""
        if decisions not in self._last_decided:
            self._last_decided.clear()
            self._last_decided[decisions] = self._decide(decisions)
        return self._last_decided[decisions]

    def _decide(self, decisions: Decisions) -> pd.DataFrame:
        """Return the rows that count, with their names merged, their weights in kg, and what they were worth."""
        rows = self.frame.assign(
            gear=_renamed(self.frame["gear"], self.gear_of(decisions)),
            species=_renamed(self.frame["species"], _commonest_spellings(self.frame["species"])),
            weight=self.frame["weight"] * np.where(self.frame["unit_is_open"], self.factor(decisions), 1),
        )
        kept = rows["gear"].notna()
        if not decisions.repeats_count:
            kept &= ~rows["copy"]
        for extreme in self.extremes:
            if decisions.counted.get(extreme.key, extreme.counted):
                continue
            same_trip = rows["trip"] == rows.at[extreme.at, "trip"]
            same_amount = rows[extreme.column] == rows.at[extreme.at, extreme.column]
            if extreme.column == "weight":
                kept &= ~(same_trip & same_amount)
            else:
                rows.loc[same_trip & same_amount, extreme.column] = np.nan
        if not kept.any():
            raise InputError(say("No row has a catch."))
        if decisions.latest_only and "date" in rows:
            kept &= rows["date"] > rows["date"].max() - 365
        rows = rows if kept.all() else rows[kept]
        return rows.assign(weight=rows["weight"].fillna(0), worth=totals.worth_of_rows(rows))
