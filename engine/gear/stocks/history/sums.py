"""The stored sums of a logbook's years. They hold no trip, no day, no person and no exact position.

There are five tables. Each begins with `year`, `month` and `site`, where 0 or an empty name means not known.

effort, by ground and gear
    `trips` counts all trips, and the rest only those that were `weighed`: their `fisher_days` and `kg`, the squares
    and products of the two, their `boat_days`, and those `with_crew` written down. The `valued` trips have a value for
    all their catch, and landed `valued_kg` for `valued_money`.
catches, by ground, gear and species
    The `kg` of weighed trips, of which `priced_kg` fetched `money`.
lengths, by ground, gear, species and `mm`
    The number of `fish`.
positions, by gear and cell
    The `trips` in the cell of `GRID` degrees that is `north` cells from the equator and `east` cells from Greenwich.
logged
    The `days` on which anything was written down.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, NamedTuple, Self

import numpy as np
import pandas as pd
from pydantic import Field, model_validator

from baraza.engine import limits
from baraza.engine.errors import InputError
from baraza.engine.gear.stocks.history.packing import DAMAGED, REAL, WHOLE, packed, unpacked
from baraza.engine.values import ByName, Name, Value, added_field, empty

GRID = 0.01  # degrees, about 1.1 km
LAST_YEAR = 9999
LARGEST_SUM = 1e60
DECIMALS = 9  # so that the order in which rows were added does not change a digest
NAMED = ("site", "ground", "gear", "species")  # the columns that hold names
SIGNED = ("north", "east")
Columns = dict[str, np.ndarray]
Tables = Mapping[str, pd.DataFrame]
Label = Annotated[str, Field(max_length=limits.NAME_LENGTH)]


class Layout(NamedTuple):
    """The columns of one table."""

    keys: list[str]
    sums: list[str]


WHEN_AND_WHERE = ["year", "month", "site"]
EFFORT_KEYS = [*WHEN_AND_WHERE, "ground", "gear"]
RATE_SUMS = ["weighed", "fisher_days", "kg", "fisher_days_squared", "kg_squared", "kg_by_fisher_days"]
LAYOUTS = {
    "effort": Layout(
        EFFORT_KEYS, ["trips", *RATE_SUMS, "boat_days", "with_crew", "valued", "valued_kg", "valued_money"]
    ),
    "catches": Layout([*EFFORT_KEYS, "species"], ["kg", "priced_kg", "money"]),
    "lengths": Layout([*EFFORT_KEYS, "species", "mm"], ["fish"]),
    "positions": Layout([*WHEN_AND_WHERE, "gear", "north", "east"], ["trips"]),
    "logged": Layout(WHEN_AND_WHERE, ["days"]),
}


class PackedTable(Value):
    """One table of sums. A column of names holds their positions in the history's list of those names."""

    rows: Annotated[int, Field(ge=0, le=limits.SUMS)]
    columns: ByName[str]


class History(Value):
    """A logbook's sums by month, landing site, ground, gear and species.

    Attributes
    ----------
    names
        The sites, grounds, gears and species, by column.
    tables
        The sums, packed so that a model stays quick to hash and to save. `table` unpacks one.
    stock_of
        The stock of each species. One that is not listed is a stock of its own.
    chosen_sites
        The landing sites that the model is about. None means all. The others are kept, to compare with.
    ruled_sites
        Those of the others that have a rule of their own, and so are no fair comparison.
    """

    names: ByName[tuple[Label, ...]]
    tables: ByName[PackedTable]
    stock_of: ByName[Name] = empty()
    chosen_sites: tuple[Label, ...] = ()
    ruled_sites: tuple[Label, ...] = added_field(())

    @model_validator(mode="after")
    def _check(self) -> Self:
        """Refuse stored sums whose tables, names or figures cannot be right, or that are too many."""
        if set(self.names) != set(NAMED) or set(self.tables) != set(LAYOUTS):
            raise InputError(DAMAGED)
        if any(len(set(names)) < len(names) for names in self.names.values()):
            raise InputError(DAMAGED)
        if not set(self.chosen_sites) <= set(self.names["site"]):
            raise InputError(DAMAGED)
        limits.require_count(sum(table.rows for table in self.tables.values()), "sums")
        if not self._are_figures_possible:
            raise InputError(DAMAGED)
        return self

    @cached_property
    def _are_figures_possible(self) -> bool:
        """It is remembered, since each edit of the model checks its history again, and unpacking takes long."""
        return all(_is_possible(self._columns(name), self.names) for name in LAYOUTS)

    def _columns(self, name: str) -> Columns:
        """Unpack one table."""
        table = self.tables[name]
        layout = LAYOUTS[name]
        if set(table.columns) != {*layout.keys, *layout.sums}:
            raise InputError(DAMAGED)
        keys = {key: unpacked(table.columns[key], WHOLE, table.rows).astype(int) for key in layout.keys}
        sums = {key: unpacked(table.columns[key], REAL, table.rows) for key in layout.sums}
        return keys | sums

    @cached_property
    def of_all_sites(self) -> Tables:
        """The unpacked tables, with the sites that are not chosen too."""
        kinds = {key: pd.CategoricalDtype(pd.Index(names, dtype=object)) for key, names in self.names.items()}
        tables = {}
        for name in LAYOUTS:
            columns = self._columns(name)
            named = {key: pd.Categorical.from_codes(columns[key], dtype=kinds[key]) for key in kinds if key in columns}
            tables[name] = pd.DataFrame(columns | named)
        return tables

    def table(self, name: str) -> pd.DataFrame:
        """Return one table, of the chosen sites. One with species has their `stock` too."""
        frame = self.of_all_sites[name]
        if self.chosen_sites:
            frame = frame[frame["site"].isin(self.chosen_sites)]
        if "species" not in frame:
            return frame.copy(deep=False)
        stocks = pd.Categorical([self.stock_of.get(species, species) for species in self.names["species"]])
        return frame.assign(stock=stocks.take(frame["species"].cat.codes.to_numpy()))

    @property
    def sites(self) -> tuple[str, ...]:
        """All the landing sites, chosen or not."""
        return self.names["site"]


def _is_possible(columns: Columns, names: Mapping[str, tuple[str, ...]]) -> bool:
    highest = {"year": LAST_YEAR, "month": 12} | {key: len(names[key]) - 1 for key in NAMED}
    for key, numbers in columns.items():
        is_in_range = (numbers >= 0) & (numbers <= highest.get(key, LARGEST_SUM))
        if key not in SIGNED and not is_in_range.all():
            return False
    return True


def from_tables(tables: Tables) -> History:
    """Return the history with these five tables. Rows with the same keys are added up."""
    names = {key: _names_in(tables, key) for key in NAMED}
    summed = {name: _added_up(tables[name], layout, names) for name, layout in LAYOUTS.items()}
    limits.require_count(sum(len(columns["year"]) for columns in summed.values()), "sums")
    return History(names=names, tables={name: _packed_table(summed[name], LAYOUTS[name]) for name in LAYOUTS})


def _names_in(tables: Tables, key: str) -> list[str]:
    names: set[str] = set()
    for frame in tables.values():
        if key in frame:
            names.update(frame[key].unique())
    return sorted(names)


def _added_up(frame: pd.DataFrame, layout: Layout, names: Mapping[str, list[str]]) -> Columns:
    """Return one row for each distinct set of keys, in their order, with each name as its position in `names`."""
    keys = {}
    for key in layout.keys:
        if key in NAMED:
            codes, found = pd.factorize(frame[key])
            keys[key] = pd.Index(names[key], dtype=object).get_indexer(list(found))[codes]
        else:
            keys[key] = frame[key].to_numpy(int)
    order = np.lexsort(list(keys.values())[::-1])
    is_first = np.arange(len(order)) == 0
    for numbers in keys.values():
        is_first[1:] |= np.diff(numbers[order]) != 0
    starts = np.flatnonzero(is_first)
    sums = {key: np.add.reduceat(frame[key].to_numpy(float)[order], starts) for key in layout.sums}
    return {key: numbers[order[starts]] for key, numbers in keys.items()} | sums


def _packed_table(columns: Columns, layout: Layout) -> PackedTable:
    keys = {key: packed(columns[key], WHOLE) for key in layout.keys}
    sums = {key: packed(columns[key].round(DECIMALS), REAL) for key in layout.sums}
    return PackedTable(rows=len(columns["year"]), columns=keys | sums)


def with_tables(history: History, tables: Tables) -> History:
    """Return the history with other tables. Its stocks stay, and so do those of its chosen sites that are left."""
    new = from_tables(tables)
    chosen_sites = [site for site in history.chosen_sites if site in new.sites]
    return new.replace(stock_of=history.stock_of, chosen_sites=chosen_sites, ruled_sites=history.ruled_sites)


def renamed(history: History, key: str, new_names: Mapping[str, str]) -> History:
    """Return the history with new names for some sites, grounds or gears. Two that get one name are added up."""
    names = pd.Categorical([new_names.get(name, name) for name in history.names[key]])
    if tuple(names) == history.names[key]:
        return history
    tables = dict(history.of_all_sites)
    for table, frame in history.of_all_sites.items():
        if key in frame:
            tables[table] = frame.assign(**{key: names.take(frame[key].cat.codes.to_numpy())})
    new = with_tables(history, tables)
    if key != "site":
        return new
    return new.replace(
        chosen_sites=sorted({new_names.get(site, site) for site in history.chosen_sites}),
        ruled_sites=sorted({new_names.get(site, site) for site in history.ruled_sites}),
    )


def with_stocks_renamed(history: History, new_names: Mapping[str, str]) -> History:
    """Return the history with new names for some stocks. The species keep theirs."""
    stock_of = dict(history.stock_of)
    for species in history.names["species"]:
        stock = stock_of.get(species, species)
        if stock in new_names:
            stock_of[species] = new_names[stock]
    return history if stock_of == history.stock_of else history.replace(stock_of=stock_of)
