"""From one table of a logbook to rows that each have a trip and a weight of their own."""

from collections.abc import Sequence
from typing import NamedTuple, get_args

import numpy as np
import pandas as pd

from baraza.engine.errors import InputError, listed, say
from baraza.engine.files.units import split_unit
from baraza.engine.gear.stocks.formats.logbook import evidence, levels, trips, wide
from baraza.engine.gear.stocks.formats.logbook.columns import WEIGHT, unit_of_weight
from baraza.engine.gear.stocks.formats.logbook.frames import frame_of
from baraza.engine.gear.stocks.formats.logbook.long_table import LongTable
from baraza.engine.gear.stocks.formats.logbook.questions import Answer, QuestionError, told_headings
from baraza.engine.gear.stocks.formats.logbook.roles import Roles, column_headed
from baraza.engine.gear.stocks.formats.logbook.vocabulary import NO_CATCH, THROWN_BACK, words_in
from baraza.engine.gear.stocks.formats.logbook.weighing import Weights, read_weights
from baraza.engine.gear.stocks.inputs import Decisions, Unit
from baraza.engine.names import fold, spelling_key
from baraza.engine.values import Flags

Where = Sequence[tuple[str, str]]  # pairs of a column and a value
UNIT_NAMES = {"kg": say("kilograms"), "g": say("grams"), "lb": say("pounds"), "t": say("tonnes")}
USUAL_TRIP = (0.5, 500)  # kg; if the median trip lies outside this, weights with no unit may not be kg
USUAL_SMALL_TRIP = 100  # kg; the same, under a heading that Baraza does not know at all
# kg; if a gear with such a word in its name usually lands less, weights with no unit may be tonnes
LEAST_USUAL_TRIP = {"industrial": 500, "purse": 50, "cerco": 50, "boliche": 50}


class TableRows(NamedTuple):
    """The rows of one table, with the columns that they came from."""

    rows: pd.DataFrame
    roles: Roles
    unit: str | None  # as the heading of the weights has it


def read_table(table: LongTable, decisions: Decisions, where: Where, is_alone: bool) -> TableRows | None:
    """Work out what the columns and rows of a table are, and read them. It is None if `where` leaves no row."""
    roles = Roles(table, is_alone)
    long_table = wide.one_species_a_row(roles)
    if long_table is not table:
        table = long_table
        roles = Roles(table, is_alone)
    if "weight" not in roles:
        raise roles.question_of_weights()
    roles.settle(has_one_gear=bool(decisions.gear))
    first_rows = trips.fill_from_above(roles)
    is_wanted = _wanted(roles, where)
    table.keep(is_wanted)
    if not len(table):
        return None

    weights = read_weights(roles, decisions.skip_unreadable)
    rows = frame_of(roles, weights.kg)
    rows["trip"] = trips.number_trips(roles, rows, first_rows[is_wanted])
    rows["copy"] &= (first_rows == np.arange(len(first_rows)))[is_wanted]
    levels.settle_weights(roles, rows, decisions.weight_of)
    levels.settle_counts(roles, rows)
    levels.settle_values(roles, rows)
    rows["weighed"] = _weighed(roles, rows, weights)
    rows["has_own_unit"] = weights.has_own_unit
    unit = unit_of_weight(roles.column("weight").heading)
    if "gear" not in rows:
        _give_gear(table, rows, decisions.gear)
    if not unit and not decisions.unit:
        _check_unit(roles, rows)
    _note_fish_thrown_back(roles)
    return TableRows(rows.drop(columns="trip_has_weight"), roles, unit)


def _wanted(roles: Roles, where: Where) -> Flags:
    """Mark the rows that have, in each column that `where` names, one of its values."""
    table = roles.table
    values_by_column: dict[int, set[str]] = {}
    for name, value in where:
        index = column_headed(table, name)
        if index is None:
            index = roles.at.get(name)
        if index is None:
            fault = say("No column is headed “{name}”.", table.place(), name=name)
            raise InputError(fault, say("The columns are: {names}.", names=listed(filter(None, table.headings))))
        values_by_column.setdefault(index, set()).add(spelling_key(value))
    is_wanted = np.ones(len(table), bool)
    for index, values in values_by_column.items():
        spellings = table.columns[index].by_row(lambda cell: spelling_key(evidence.text_of(cell)))
        is_wanted &= pd.Series(spellings).isin(values).to_numpy()
    return is_wanted


def _weighed(roles: Roles, rows: pd.DataFrame, weights: Weights) -> Flags:
    """Mark the rows of the trips whose catch is known. A trip with no weight and no sign of a catch is an empty one."""
    table = roles.table
    lacks_weight = rows["weight"].isna().to_numpy()
    if not lacks_weight.any():
        return ~lacks_weight
    shows_catch = weights.is_unreadable | rows["trip_has_weight"].to_numpy()
    for key in ("length", "count", "value"):
        if key in rows:
            shows_catch |= (rows[key] > 0).to_numpy()
    if "species" in rows:
        no_catch = [name for name in rows["species"].cat.categories if fold(name) in NO_CATCH]
        shows_catch |= (rows["species"].notna() & ~rows["species"].isin(no_catch)).to_numpy()
    elif (rows["weight"] == 0).any():  # an empty trip is written as 0 here, so a blank is something else
        shows_catch |= table.numbers > 0
    trip = rows["trip"].to_numpy()
    has_weight = np.bincount(trip, ~lacks_weight)[trip] > 0
    is_weighed = has_weight | (np.bincount(trip, shows_catch)[trip] == 0)
    adds_nothing = lacks_weight & is_weighed & ~weights.is_unreadable & (table.numbers > 0)
    table.notice(say("There is no weight, so the row adds nothing to the catch."), adds_nothing, roles.at["weight"])
    return is_weighed


def _check_unit(roles: Roles, rows: pd.DataFrame) -> None:
    """Take weights with no unit as kg, and say so. Ask if the heading names another unit, or if kg is unlikely."""
    open_weights = rows["weight"].where(~rows["has_own_unit"])
    catches = open_weights.groupby(rows["trip"]).sum()
    if not (catches > 0).any():
        return
    index = roles.at["weight"]
    least, most = USUAL_TRIP
    if WEIGHT.hint(roles.column("weight").heading) is None:
        most = USUAL_SMALL_TRIP
    is_usual = least <= catches[catches > 0].median() <= most and not _is_little_for_its_gear(rows, catches)
    if not is_usual or not _may_be_taken_as_kg(roles) or _are_in_quarters(open_weights):
        answers = {Answer("unit", unit): UNIT_NAMES[unit] for unit in get_args(Unit)}
        raise QuestionError(answers, say("In which unit are these weights?", roles.table.place(None, index)))
    roles.table.remark(say("The heading gives no unit that Baraza knows, so the weights are taken as kg."), index)


def _is_little_for_its_gear(rows: pd.DataFrame, catches: pd.Series) -> bool:
    """Tell whether most trips are of large gears, and land too little for those. `catches` are in kg, by trip."""
    if "gear" not in rows:
        return False
    least_of = {}
    for gear in rows["gear"].cat.categories:
        least_of[gear] = max((LEAST_USUAL_TRIP.get(word, 0) for word in words_in(gear)), default=0)
    if not any(least_of.values()):
        return False
    least = rows["gear"].astype(object).map(least_of).groupby(rows["trip"]).first()
    return bool((catches < least)[catches > 0].mean() > 0.5)


def _may_be_taken_as_kg(roles: Roles) -> bool:
    """Tell whether the weights have a plain heading such as “weight”, or were pointed out with no word of a unit."""
    heading = roles.column("weight").heading
    _name, bracket = split_unit(heading)
    has_told_species = bool(told_headings(roles.table, wide.KEY)) and not roles.is_declined(wide.KEY)
    is_plain = "weight" in roles.told or WEIGHT.rank(heading) is not None
    return is_plain and not bracket and not has_told_species


def _are_in_quarters(weights: pd.Series) -> bool:
    """Tell whether weights go by quarters, as a scale of pounds and ounces gives them, and not by tenths."""
    quarters = 4 * weights[weights > 0]
    return len(quarters) >= 20 and (quarters % 1 == 0).mean() > evidence.NEARLY_ALL and (quarters % 2 == 1).mean() > 0.1


def _give_gear(table: LongTable, rows: pd.DataFrame, gear: str | None) -> None:
    if gear:
        rows["gear"] = pd.Categorical.from_codes(np.zeros(len(rows), int), pd.Index([gear], dtype=object))
    else:
        table.remark(say("No column names the gear, so all trips count as one gear, called “?”."))


def _note_fish_thrown_back(roles: Roles) -> None:
    for index in roles.unused():
        if roles.table.columns[index].share(lambda cell: isinstance(cell, str) and fold(cell) in THROWN_BACK):
            roles.table.remark(say("Some rows are marked as thrown back. They are counted as catch."), index)
