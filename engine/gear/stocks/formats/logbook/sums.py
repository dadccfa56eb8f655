"""A logbook's rows, which live only while its file is open: what looks odd in them, and their sums."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, say
from baraza.engine.files.units import KILOGRAMS
from baraza.engine.gear.stocks.inputs import Decisions, Landed, Logbook, Sampled, Unvalued
from baraza.engine.gear.stocks.raising import as_typed
from baraza.engine.names import Names, fold, spelling_key
from baraza.engine.values import Flags, Floats, Ints

NAMED = ("gear", "species", "local_name")
MOST_EXTREMES, EXTREME, OUTWEIGHS, FEWEST_ROWS = 12, 5, 0.02, 10
FEWEST_MONTHS = 6  # for a season
DAY_0 = date(1970, 1, 1).toordinal()


def keys_of(columns: Iterable[Ints]) -> Ints:
    """The same number for rows that agree in all these codes."""
    keys = np.zeros((), np.int64)
    for codes in columns:
        if int(np.max(keys)) * (count := int(codes.max(initial=0)) + 1) > 2**62:
            keys = pd.factorize(keys)[0]
        keys = keys * count + codes
    return pd.factorize(keys)[0]


class Extreme(NamedTuple):
    key: str
    at: int
    column: str  # weight, value, price, crew or hours
    usual: float  # the gear's median
    counted: bool  # unless people decide otherwise


def _merged(column: pd.Series, name_of: dict[str, str]) -> pd.Series:
    """A name that stands for nothing becomes NaN."""
    codes, names = pd.factorize(np.array([name_of.get(name, name) or None for name in column.cat.categories], object))
    return pd.Series(pd.Categorical.from_codes(codes[column.cat.codes], pd.Index(names, dtype=object)), column.index)


def _spellings(column: pd.Series) -> dict[str, str]:
    """Those that differ only in case, accents and spacing go by the commonest."""
    first: dict[str, str] = {}
    counts = column.value_counts()
    return {x: first.setdefault(spelling_key(x), x) for x in counts.index[counts > 0]}


@dataclass(frozen=True, eq=False)
class Rows:
    frame: pd.DataFrame  # weights in kg, if `unit` is right
    unit: str  # as the heading has it
    decisions: Decisions

    @cached_property
    def spellings(self) -> dict[str, str]:
        return _spellings(self.frame["gear"])

    @cached_property
    def lookalikes(self) -> dict[str, str]:
        """For a gear's name, a commoner one that it may be a slip for."""
        names = list(dict.fromkeys(self.spellings.values()))[: 3 * limits.GEARS]
        folded = [fold(name) for name in names]
        close = ((name, get_close_matches(folded[k], folded[:k], 1, 0.8)) for k, name in enumerate(names))
        return {name: names[folded.index(found[0])] for name, found in close if found}

    def gear_of(self, decisions: Decisions) -> dict[str, str]:
        """For each spelling. An empty name leaves it out."""
        decided, kept = Names(decisions.gears), Names(filter(None, decisions.gears.values()))
        found = {x: decisions.gears.get(decided.find(x) or "", common) for x, common in self.spellings.items()}
        return {x: kept.find(name) or name for x, name in found.items()}

    @cached_property
    def span_days(self) -> float:
        return float(np.nan_to_num(self.frame["date"].max() - self.frame["date"].min())) if "date" in self.frame else 0

    @cached_property
    def extremes(self) -> list[Extreme]:
        """Far beyond nearly all of their gear's other rows. One that outweighs all those together is not counted."""
        rows, found = self.frame, list[tuple[float, Extreme]]()
        gears, trips = _merged(rows["gear"], self.spellings), rows["trip"].to_numpy()
        codes, opens = gears.cat.codes.to_numpy(), np.r_[True, trips[1:] != trips[:-1]]
        for column in (column for column in ("weight", "value", "price", "crew", "hours") if column in rows):
            values = rows[column].to_numpy()
            given = np.flatnonzero(
                (values > 0) & (opens | np.r_[True, values[1:] != values[:-1]] | (column == "weight"))
            )
            for own in (given[codes[given] == code] for code in np.unique(codes[given])):
                peers = np.sort(values[own if len(own) >= FEWEST_ROWS else given])
                high, total, usual = peers[int(0.95 * (len(peers) - 1))], peers.sum(), float(peers[len(peers) // 2])
                for at in own[values[own] > max(EXTREME * high, OUTWEIGHS * total)].tolist():
                    facts = [
                        fold(gears[at]),
                        column,
                        *(rows.at[at, key] for key in ("date", "species", column) if key in rows),
                    ]
                    key = hashlib.sha256(" ".join(map(str, facts)).encode()).hexdigest()[:8]
                    found.append((values[at] / total, Extreme(key, at, column, usual, bool(values[at] < total / 2))))
        return [extreme for _, extreme in sorted(found, reverse=True)[:MOST_EXTREMES]]

    def factor(self, decisions: Decisions) -> float:
        return KILOGRAMS.factors[decisions.unit or self.unit] / KILOGRAMS.factors[self.unit]

    def _decided(self, decisions: Decisions) -> pd.DataFrame:
        rows = self.frame.assign(
            gear=_merged(self.frame["gear"], self.gear_of(decisions)),
            species=_merged(self.frame["species"], _spellings(self.frame["species"])),
            weight=self.frame["weight"] * self.factor(decisions),
        )
        kept = rows["gear"].notna() & (decisions.repeats_count | ~rows["copy"])
        for odd in (x for x in self.extremes if not decisions.counted.get(x.key, x.counted)):
            same = (rows["trip"] == rows.at[odd.at, "trip"]) & (rows[odd.column] == rows.at[odd.at, odd.column])
            if odd.column == "weight":
                kept &= ~same
            else:
                rows.loc[same, odd.column] = np.nan
        if decisions.latest_only and "date" in rows:
            kept &= rows["date"] > rows["date"].max() - 365
        return rows if kept.all() else rows[kept]

    def sums(self, decisions: Decisions | None = None) -> Logbook:
        decisions = decisions or self.decisions
        rows = self._decided(decisions)
        if not rows["weight"].sum() > 0:
            raise InputError(say("No row has a catch."))
        rows = rows.assign(weight=rows["weight"].fillna(0), worth=_worth(rows))
        limits.require_count(rows["gear"].nunique(), "gears")
        local = rows.loc[rows["local_name"].notna(), ["species", "local_name", "weight"]]
        local = local.groupby([*NAMED[1:]], observed=True)["weight"].sum().sort_values().index if len(local) else ()
        gears, months = _sampled(rows)
        return Logbook(
            decisions=decisions, gears=gears, landed=_landed(rows), months=months, local_names=dict(list(local))
        )

    def as_it_is(self) -> Decisions:
        return self.decisions.replace(counted={each.key: True for each in self.extremes})


def _by_number(numbers: Ints, values: Floats, pick: np.ufunc) -> Floats:
    """The least or the most of the values that share each number."""
    found = np.full(numbers.max() + 1, np.nan)
    pick.at(found, numbers, values)
    return found


def value_repeats(rows: pd.DataFrame) -> bool:
    """Whether most trips with catches of different weights give them all one value."""
    value, trip = rows["value"].to_numpy(), rows["trip"].to_numpy()
    valued = np.where(np.isnan(value), np.nan, rows["weight"].fillna(0))
    varied, telling = (_by_number(trip, x, np.fmin) < _by_number(trip, x, np.fmax) for x in (value, valued))
    return bool(
        telling.any() and varied[telling].mean() <= 0.5 and not ("own_value" in rows and rows["own_value"].any())
    )


def _worth(rows: pd.DataFrame) -> Floats:
    """A value that repeats on a trip's rows, or stands on only one of them, is spread over them by weight."""
    weight, trip = rows["weight"].fillna(0).to_numpy(), rows["trip"].to_numpy()
    worth = rows["price"].to_numpy() * weight if "price" in rows else np.full(len(rows), np.nan)
    if "value" not in rows:
        return worth
    value = rows["value"].to_numpy()
    if np.bincount(trip, ~np.isnan(value)).max() > 1 and not value_repeats(rows):
        return np.where(np.isnan(value), worth, value)
    share = (weight + 1e-12) / np.bincount(trip, weight + 1e-12)[trip]
    return np.where(np.isnan(worth), _by_number(trip, value, np.fmax)[trip] * share, worth)


def _landed(rows: pd.DataFrame) -> list[Landed]:
    """Where no row has a value, the species' mean price stands in, or else the gear's."""
    (gear, gears), (species, names) = ((rows[x].array.codes.astype(int), rows[x].array.categories) for x in NAMED[:2])
    weight, worth = rows["weight"].to_numpy(), rows["worth"].to_numpy()
    valued, (pair, pairs) = (weight > 0) & ~np.isnan(worth), pd.factorize(gear * len(names) + species)
    sums = np.array([np.bincount(pair, x) for x in (weight, weight * valued, np.where(valued, worth, 0))])
    limits.require_count(int(np.count_nonzero(sums[0])), "landed")
    (gear, species), price = np.divmod(pairs, len(names)), np.full(len(pairs), np.nan)
    for among in (np.arange(len(pairs)), species, gear):
        kg, money = (np.bincount(among, each)[among] for each in sums[1:])
        np.divide(money, kg, out=price, where=np.isnan(price) & (kg > 0))
    return [
        Landed(
            gear=gears[gear[k]],
            species=names[species[k]],
            tonnes=as_typed(sums[0, k] / 1000),
            price=None if np.isnan(price[k]) else as_typed(1000 * price[k]),
        )
        for k in np.argsort(-sums[0], kind="stable")[: np.count_nonzero(sums[0])]
    ]


def _seasons(day: Floats, gear: Ints, share: Floats) -> Floats:
    """[gear, month]: trips for each day on which anything was logged, so that a month of more logging is no busier.

    A month without any is NaN.
    """
    dated, trips = ~np.isnan(day), np.zeros((gear.max() + 1, 12))
    at, days = pd.factorize(day[dated])
    months = (days.astype(int) - DAY_0).astype("datetime64[D]").astype("datetime64[M]").astype(int) % 12
    np.add.at(trips, (gear[dated], months[at]), share[dated])
    return trips / np.where((logged := np.bincount(months, minlength=12)) > 0, logged, np.nan)


def _lacks_value(rows: pd.DataFrame, outing: Ints) -> Flags:
    """For each outing, which is one gear's part of a trip: whether the value of its catch is not wholly known."""
    is_unknown = rows["worth"].isna().to_numpy()
    has_unvalued_catch = np.bincount(outing, is_unknown & (rows["weight"].to_numpy() > 0)) > 0
    if "value" not in rows:
        return has_unvalued_catch  # at any price a kg, an empty trip is worth nothing
    has_no_value = np.bincount(outing, ~is_unknown) == 0
    return has_unvalued_catch | has_no_value


def _sampled(rows: pd.DataFrame) -> tuple[list[Sampled], int]:
    """A trip with two gears is half a trip of each. Also how many months of the calendar have trips."""
    codes, names = rows["gear"].array.codes.astype(int), rows["gear"].array.categories
    outing, outings = pd.factorize(rows["trip"].to_numpy() * len(names) + codes)
    (trip, gear), unknown = np.divmod(outings, len(names)), np.full(len(rows), np.nan)
    crew, hours, day = (
        _by_number(outing, np.asarray(rows.get(x, unknown)), np.fmax) for x in ("crew", "hours", "date")
    )
    share = 1 / np.bincount(trip)[trip]
    days, seasons = share * np.fmax(np.ceil(hours / 24), 1), _seasons(day, gear, share)
    weight, worth, valued = (
        np.bincount(codes, np.nan_to_num(x)) for x in (rows["weight"], rows["worth"], rows["worth"] >= 0)
    )
    lacks_value = _lacks_value(rows, outing)
    outing_kg = np.bincount(outing, rows["weight"])
    outing_worth = np.bincount(outing, np.nan_to_num(rows["worth"]))

    def unvalued(outings: Flags) -> Unvalued | None:
        if not outings.any():
            return None
        tonnes = as_typed(outing_kg[outings].sum() / 1000)
        return Unvalued(trips=share[outings].sum(), tonnes=tonnes, value=as_typed(outing_worth[outings].sum()))

    months, found = int(np.isfinite(seasons[0]).sum()), []
    for code in sorted(np.unique(gear), key=lambda code: -weight[code]):
        own, season = gear == code, None
        if months >= FEWEST_MONTHS and share[own & (day > 0)].sum() >= 2 * months:
            season = np.nan_to_num(seasons[code], nan=np.nanmean(seasons[code]))
            season = (season / season.sum()).round(6).tolist()
        crewed = own & (crew > 0)
        found.append(
            Sampled(
                gear=names[code],
                trips=share[own].sum(),
                days=days[own].sum(),
                crew=as_typed(np.average(crew[crewed], weights=days[crewed])) if crewed.any() else None,
                value=as_typed(worth[code]) if valued[code] else None,
                season=season,
                unvalued=unvalued(own & lacks_value) if valued[code] else None,
            )
        )
    return found, months
