"""Read the columns of a table, once their roles are known, as names, dates and amounts."""

from typing import Any

import numpy as np
import pandas as pd

from baraza.engine.errors import InputError, say
from baraza.engine.files.cells import Cell, is_error, is_missing, parse_angle, parse_duration
from baraza.engine.gear.stocks.formats.logbook import columns as headings
from baraza.engine.gear.stocks.formats.logbook import dates, evidence
from baraza.engine.gear.stocks.formats.logbook.long_table import LongTable, keys_of
from baraza.engine.gear.stocks.formats.logbook.roles import Roles
from baraza.engine.gear.stocks.formats.logbook.vocabulary import CENTIMETRES
from baraza.engine.names import as_text, fold
from baraza.engine.values import Flags, Floats, Ints

NAMED = ("gear", "species", "local_name", "site", "ground")  # the columns that hold names
LONGEST_TRIP = 31 * 24  # hours
LONGEST_USUAL_FISH = 150  # cm; lengths with no unit whose median is more than this are mm
RISES_WITH = 0.7  # the correlation of log price with log weight, over which a price is that of the whole catch
CHECKSUM_FACTOR = 1_000_003  # a prime


def frame_of(roles: Roles, kg: Floats) -> pd.DataFrame:
    """Read a table's columns beside its weights, and raise its faults.

    Prices are for a kg, lengths are in cm, and dates are days since the year 1. `row` is the row's number in the file,
    and `copy` marks a row that repeats an earlier one.
    """
    table = roles.table
    columns: dict[str, Any] = {key: evidence.names_in(roles.column(key)) for key in NAMED if key in roles}
    for key in columns:
        has_error = roles.column(key).by_row(is_error, bool)
        table.notice(say("This cell holds an error, and is taken as not given."), has_error, roles.at[key])
    if "species" not in columns and "local_name" in columns:
        columns["species"] = columns["local_name"]
    if "genus" in roles:
        columns["species"] = _with_genus(evidence.names_in(roles.column("genus")), columns.get("species"))
    columns["weight"] = kg
    columns |= _dates(roles)
    columns |= _money(roles, kg)
    for key in ("crew", "count"):
        if key in roles:
            columns[key] = table.amounts(roles.at[key])
    if roles.has_any("hours", "days_at_sea"):
        columns["hours"] = _hours(roles)
    if "fisher_days" in roles and "crew" not in roles:
        days_at_sea = np.fmax(np.ceil(columns.get("hours", 24) / 24), 1)
        columns["crew"] = table.amounts(roles.at["fisher_days"]) / days_at_sea
    if "length" in roles:
        columns["length"] = _lengths(table, roles.at["length"])
    if "latitude" in roles and "longitude" in roles:
        columns |= _positions(roles)
    if table.faults:
        raise InputError(*table.faults)
    return pd.DataFrame({**columns, "row": table.numbers, "copy": _repeated_rows(table)})


def _with_genus(genera: pd.Categorical, species: pd.Categorical | None) -> pd.Categorical:
    """Put the genus before the species where that is only its second word, as in “Sardinella” and “longiceps”."""
    if species is None:
        return genera
    if any(" " in name or name[0].isupper() for name in pd.Series(species).mode()):
        return species
    first_words, second_words = (pd.Series(names).astype(object).fillna("") for names in (genera, species))
    names = (first_words + " " + second_words).str.strip()
    return pd.Categorical(names.where(names != ""))


def _repeated_rows(table: LongTable) -> Flags:
    """Mark the rows that are like an earlier one in all but their number."""
    compared = [column.codes for column in table.columns if fold(column.heading) not in headings.ROW_NUMBERS]
    compared += [part.numbers for part in table.parts[:-1]]
    suspects = _rows_that_may_repeat(compared)
    keys = keys_of(codes[suspects] for codes in compared)
    is_repeat = np.zeros(len(table.numbers), bool)
    is_repeat[suspects] = pd.Index(keys).duplicated()
    return is_repeat


def _rows_that_may_repeat(columns: list[Ints]) -> Ints:
    """Return the rows whose checksum another row has too. They are few, so comparing them in full is quick."""
    checksums = np.zeros(len(columns[0]), np.int64)
    for codes in columns:
        checksums *= CHECKSUM_FACTOR  # it may overflow
        checksums += codes
    in_order = np.sort(checksums)
    shared = in_order[1:][in_order[1:] == in_order[:-1]]
    return np.flatnonzero(pd.Index(checksums).isin(shared))


def _dates(roles: Roles) -> dict[str, Any]:
    """Read the dates. `has_day` is false where only the month is known, and `year_only` true where not even that."""
    table = roles.table
    if "date" in roles:
        index = roles.at["date"]
        column = table.columns[index]
        cells = column.by_distinct(lambda cell: cell).tolist()
        distinct_days, is_guess = dates.days_of(cells)
        if is_guess:
            table.remark(say("The dates are taken as day, month and year."), index)
        is_given = np.array([not is_missing(cell) for cell in cells])[column.codes]
        days = distinct_days[column.codes]
        has_day = ~np.isnan(days) & (not _are_months(distinct_days))
        year_only = np.zeros(len(table), bool)
    elif "year" in roles:
        index = roles.at["year"]
        missing = np.full(len(table), np.nan)
        years = table.amounts(index)
        months = roles.column("month").by_row(dates.month_number, float) if "month" in roles else missing
        days_of_month = table.amounts(roles.at["day"]) if "day" in roles else missing
        days = dates.days_from_parts(years, months, days_of_month)
        is_given = ~np.isnan(years)
        year_only = np.isnan(months)
        has_day = ~np.isnan(days) & ~np.isnan(days_of_month) & ~year_only
    else:
        return {}
    table.notice(say("This is no date, so the row counts without one."), np.isnan(days) & is_given, index)
    return {"date": days, "has_day": has_day, "year_only": year_only}


def _are_months(days: Floats) -> bool:
    """Tell whether dates stand for whole months, since there are several and each is the first of its month."""
    known = np.unique(days[~np.isnan(days)]) - dates.NUMPY_DAY_0
    as_days = known.astype(int).astype("datetime64[D]")
    return len(known) > 2 and bool((as_days == as_days.astype("datetime64[M]")).all())


def _hours(roles: Roles) -> Floats:
    """Return each row's hours of fishing, from its days at sea or its duration. Over a month is a slip, and NaN."""
    table = roles.table
    if "days_at_sea" in roles:
        index = roles.at["days_at_sea"]
        hours = 24 * table.amounts(index)
    else:
        index = roles.at["hours"]
        hours = table.amounts(index, lambda cell, _mark: parse_duration(cell))
        hours *= headings.hours_in_unit(table.headings[index])
    too_long = hours > LONGEST_TRIP
    table.notice(say("A trip of over a month is taken as a slip, and as one day."), too_long, index)
    return np.where(too_long, np.nan, hours)


def _middle_of_class(cell: Cell, _mark: str | None) -> float | None:
    ends = evidence.SIZE_CLASS.fullmatch(as_text(cell))
    return (float(ends[1]) + float(ends[2])) / 2 if ends else None


def _lengths(table: LongTable, index: int) -> Floats:
    """Return a column of lengths in cm. Its unit comes from the heading, or else from the size of the figures."""
    lengths = table.amounts(index, _middle_of_class)
    words = headings.heading_words(table.headings[index])
    for word in words:
        if word in CENTIMETRES:
            return lengths * CENTIMETRES[word]
    if words[-1:] == ("in",):
        return lengths * CENTIMETRES["inch"]
    measured = lengths[lengths > 0]
    unit = "mm" if measured.size and np.median(measured) > LONGEST_USUAL_FISH else "cm"
    table.remark(say("The heading gives no unit, so the lengths are taken as {unit}.", unit=unit), index)
    return lengths * CENTIMETRES[unit]


def _degrees(cell: Cell) -> float:
    try:
        return parse_angle(cell)
    except ValueError:
        return np.nan


def _positions(roles: Roles) -> dict[str, Floats]:
    """Read where each trip fished. A position off the globe, or at exactly 0, 0, is none."""
    latitude = roles.column("latitude").by_row(_degrees, float)
    longitude = roles.column("longitude").by_row(_degrees, float)
    is_real = (abs(latitude) <= 90) & (abs(longitude) <= 180) & ((latitude != 0) | (longitude != 0))
    return {"latitude": np.where(is_real, latitude, np.nan), "longitude": np.where(is_real, longitude, np.nan)}


def _money(roles: Roles, kg: Floats) -> dict[str, Floats]:
    """Return the columns "value" and "price" that the table has. A price of the whole catch becomes its value."""
    money = {key: roles.table.amounts(roles.at[key]) for key in ("value", "price") if key in roles}
    if "price" not in money:
        return money
    kilograms_priced = headings.kilograms_priced(roles.column("price").heading)
    if kilograms_priced:
        money["price"] /= kilograms_priced
    elif "value" not in money and _price_is_of_whole_catch(roles, money["price"], kg):
        money["value"] = money.pop("price")
    return money


def _price_is_of_whole_catch(roles: Roles, price: Floats, weight: Floats) -> bool:
    """Decide whether a column of prices that names no unit holds what the whole catch fetched, and say so."""
    pairs = pd.DataFrame({"price": price, "weight": weight}, dtype=float).query("price > 0 and weight > 0")
    both_vary = pairs.nunique().min() > 2
    rises_with_weight = bool(both_vary and np.log(pairs).corr().iloc[0, 1] > RISES_WITH)
    if rises_with_weight:
        decision = say("This rises with the weight, so it is taken as what the whole catch fetched.")
    else:
        decision = say("The prices are taken as those of a kg.")
    roles.table.remark(decision, roles.at["price"])
    return rises_with_weight
