"""Which rows of a table are one trip."""

import numpy as np
import pandas as pd

from baraza.engine.errors import say
from baraza.engine.files.cells import rough_number
from baraza.engine.gear.stocks.formats.logbook import dates, evidence
from baraza.engine.gear.stocks.formats.logbook.columns import COUNT_OF_TRIPS, RATES, ROW_NUMBERS, WEIGHT, heading_words
from baraza.engine.gear.stocks.formats.logbook.long_table import Cells, LongTable, keys_of
from baraza.engine.gear.stocks.formats.logbook.questions import EACH_ROW, NONE, told_headings, which_column
from baraza.engine.gear.stocks.formats.logbook.roles import QUESTIONS, Roles, is_aside
from baraza.engine.names import fold
from baraza.engine.values import Flags, Ints

OF_A_TRIP = ("gear", "date", "year", "month", "day", "trip", "boat", "crew", "hours", "days_at_sea", "site", "ground")
OF_A_ROW = ("species", "local_name", "weight", "value", "price", "length", "count", "unit")
# Headings that give a species several rows.
SIZES = ("size", "class", "grade", "talla", "tamanho", "category", "taille", "calibre", "categorie")
A_FEW = 0.02  # of the trips or rows: so many may be slips, and prove nothing
OFTEN = 0.2


def _count(keys: Ints) -> int:
    return len(pd.unique(keys))


def _last_row_above(is_filled: Flags) -> Ints:
    return np.maximum.accumulate(np.where(is_filled, np.arange(len(is_filled)), 0))


def fill_from_above(roles: Roles) -> Ints:
    """Fill in what a row leaves to the rows above, as on paper. Return the row that each goes on from, or itself."""
    table = roles.table
    keys = [key for key in OF_A_TRIP if key in roles]
    starts = np.zeros(len(table), bool)
    for key in keys:
        starts |= roles.column(key).is_given
    if not keys or len(table.parts) > 1:
        starts[:] = True
    starts[0] = True
    first_rows = _last_row_above(starts)
    if not starts.all():
        table.notice(say("Taken as part of the trip above."), ~starts)
        own = [roles.at[key] for key in OF_A_ROW if key in roles]
        for index, column in enumerate(table.columns):
            is_blank = not column.is_given[~starts].any()
            is_an_amount = index not in roles.at.values() and evidence.holds_amounts(column)
            if is_blank and index not in own and not is_an_amount:
                table.columns[index] = column.taken(first_rows)
    if "trip" in roles:
        _fill_within_trips(roles, keys)
    if "date" in roles and len(table.parts) == 1:
        _fill_dates(table, roles.at["date"])
    return first_rows


def _fill_within_trips(roles: Roles, keys: list[str]) -> None:
    """Fill the empty cells of these fields from the nearest row above in the same trip."""
    trips = evidence.codes_in(roles.column("trip"))
    for key in keys:
        is_given = roles.column(key).is_given
        if is_given.all():
            continue
        rows = np.arange(len(trips))
        above = pd.Series(np.where(is_given, rows, np.nan)).groupby(trips).ffill().to_numpy()
        filled = np.where(np.isnan(above) | (trips == 0), rows, above).astype(int)
        roles.table.columns[roles.at[key]] = roles.column(key).taken(filled)


def _fill_dates(table: LongTable, index: int) -> None:
    """Fill in dates that are written only where they change: each stands once, and many rows have none."""
    column = table.columns[index]
    is_blank = column.is_empty()
    written = column.codes[~is_blank]
    if is_blank[0] or is_blank.mean() < OFTEN or _count(written) < evidence.NEARLY_ALL * len(written):
        return
    table.remark(say("A row without a date is taken to have the date above it."), index)
    table.columns[index] = column.taken(_last_row_above(~is_blank))


def trip_part(roles: Roles) -> int | None:
    """Return which part of a joined table has a row for each trip, if one has.

    It is the first, unless a form is a day's work, and a repeat in it lists the boats.
    """
    last = len(roles.table.parts) - 1
    part = max((roles.column(key).part for key in ("trip", "boat", "crew") if key in roles), default=0)
    return part if part < last else None


def number_trips(roles: Roles, rows: pd.DataFrame, first_rows: Ints) -> Ints:
    """Return the number of each row's trip, from 0 up. `first_rows` is what `fill_from_above` gave."""
    table = roles.table
    part = trip_part(roles)
    is_wide = part is not None and table.parts[part].head is table.head
    if part is not None and not (is_wide and "trip" in roles):
        return keys_of([table.parts[part].numbers])
    each_row_is_one = EACH_ROW in told_headings(table, "trip") and "trip" not in roles.told
    if each_row_is_one and (roles.is_alone or "trip" not in roles):
        return keys_of([first_rows])
    if "trip" in roles and roles.column("trip").sample:
        return _numbered(roles, rows, first_rows)
    _refuse_sums_of_trips(roles)
    guess = _guessed(roles, rows, first_rows)
    if not roles.is_declined("trip"):
        if _are_whole_trips(roles, rows, guess):
            guess = keys_of([first_rows])
        _ask_if_in_doubt(roles, rows, guess, first_rows)
    if _count(guess) < _count(first_rows):
        table.remark(
            say("No column numbers the trips, so rows with the same date, gear, boat, crew and hours are one trip.")
        )
    else:
        table.remark(say("No column numbers the trips, so each row is one."))
    return guess


def _are_whole_trips(roles: Roles, rows: pd.DataFrame, guess: Ints) -> bool:
    """Tell whether rows name no part of a catch, and seldom share a boat's day, so that each is a trip."""
    if roles.has_any("species", "local_name", "length") or _has_sizes(roles):
        return False
    return bool(_count(guess) > (1 - OFTEN) * (~rows["copy"]).sum())


def _has_sizes(roles: Roles) -> bool:
    return any(word in SIZES for heading in roles.table.headings for word in heading_words(heading))


def _refuse_sums_of_trips(roles: Roles) -> None:
    """Stop at a table of statistics, whose rows each add up many trips."""
    for index in roles.unused():
        column = roles.table.columns[index]
        if COUNT_OF_TRIPS.hint(column.heading) is not None and column.share(lambda cell: rough_number(cell, None) > 1):
            question = say(
                "By the column “{name}”, a row adds up several trips. A logbook needs each trip by itself, so open "
                "such totals as a year's catch by gear.",
                name=column.heading,
            )
            raise which_column(roles.table, "trip", question, [], {EACH_ROW: say("Take each row as one trip anyway")})


def _codes(rows: pd.DataFrame, key: str) -> Ints:
    """Number the values of a column from 1 up, with 0 for a missing one."""
    if key not in rows:
        return np.zeros(len(rows), int)
    return pd.factorize(rows[key])[0] + 1


def _boats(roles: Roles) -> Ints:
    """Number the boats. Names that differ only in case, accents or spacing are one boat."""
    column = roles.column("boat")
    return pd.factorize(column.by_distinct(lambda cell: fold(evidence.text_of(cell))))[0][column.codes]


def _numbered(roles: Roles, rows: pd.DataFrame, first_rows: Ints) -> Ints:
    """Number the trips by their column. Its numbers may start again on each day, at each site and for each boat."""
    numbers = evidence.codes_in(roles.column("trip"))
    trips = keys_of([numbers, _codes(rows, "date"), _codes(rows, "site")])
    if "site" in rows:
        _note_trips_at_two_sites(roles, rows, numbers, trips)
    if "boat" in roles and _has_several_boats(trips, roles.column("boat")):
        by_boat = keys_of([trips, _boats(roles)])
        if by_boat.max() + 1 > (1 + OFTEN) * (trips.max() + 1):
            roles.table.remark(say("Boats share these numbers, so each boat's rows are a trip."), roles.at["trip"])
            trips = by_boat
    if numbers.all():
        return trips
    return keys_of([np.where(numbers > 0, trips, len(rows) + _guessed(roles, rows, first_rows))])


def _has_several_boats(trips: Ints, boats: Cells) -> bool:
    """Tell whether the rows of any one trip differ in their boat's cell."""
    boat_of_trip = np.zeros(trips.max() + 1, boats.codes.dtype)
    boat_of_trip[trips] = boats.codes
    return bool((boat_of_trip[trips] != boats.codes).any())


def _note_trips_at_two_sites(roles: Roles, rows: pd.DataFrame, numbers: Ints, trips: Ints) -> None:
    """Point out a trip whose rows name two sites, where the sites otherwise do not share their numbers."""
    number_count = _count(numbers)
    if trips.max() + 1 == number_count:  # each number is one trip
        return
    if _count(keys_of([numbers, _codes(rows, "site")])) > (1 + A_FEW) * number_count:
        return
    first_trip = pd.Series(trips).groupby(keys_of([numbers, _codes(rows, "date")])).transform("first").to_numpy()
    doubt = say("An earlier row has this trip's number and date, but another site. They count as two trips.")
    roles.table.notice(doubt, (numbers > 0) & (trips != first_trip), roles.at["trip"])


def _guessed(roles: Roles, rows: pd.DataFrame, first_rows: Ints) -> Ints:
    """Take rows that agree in all that belongs to a trip as one. Rows are never merged without a whole date."""
    if "date" not in rows or not roles.has_any("boat", "species", "local_name", "length"):
        return keys_of([first_rows])
    columns = [_codes(rows, key) for key in ("date", "gear", "crew", "hours", "site", "ground")]
    if "boat" in roles:
        columns.append(_boats(roles))
    return keys_of([*columns, np.where(rows["has_day"], 0, first_rows + 1)])


def _ask_if_in_doubt(roles: Roles, rows: pd.DataFrame, guess: Ints, first_rows: Ints) -> None:
    """Ask if another column groups the rows otherwise than the guess does, or if guessed trips list a species twice."""
    table = roles.table
    possible = [index for index in roles.unused() if _could_number_trips(table.columns[index])]
    merges = _count(guess) < _count(first_rows)
    if merges:
        candidates = [index for index in possible if _splits(table.columns[index], guess, rows, "boat" in roles)]
    else:
        candidates = []
    has_days = "date" in rows and rows["has_day"].any()
    if not has_days and "boat" in roles:
        possible.append(roles.at["boat"])
    if roles.has_any("species", "local_name", "length"):
        candidates += [index for index in possible if _joins(table.columns[index], guess, rows)]
    if not candidates and not (merges and _lists_species_twice(roles, rows, guess)):
        return
    others = {EACH_ROW: say("None: each row is one trip")}
    if merges:
        others[NONE] = say("None: rows with the same date, gear, boat and crew are one trip")
    raise which_column(table, "trip", QUESTIONS["trip"], dict.fromkeys(candidates), others)


def _could_number_trips(column: Cells) -> bool:
    if WEIGHT.hint(column.heading) is not None or not set(RATES.split()).isdisjoint(heading_words(column.heading)):
        return False
    if is_aside(column) and not (column.heading == "KEY" or fold(column.heading) in ROW_NUMBERS[1:3]):
        return False
    return evidence.holds_whole_numbers(column) or not evidence.holds_amounts(column)


def _splits(column: Cells, guess: Ints, rows: pd.DataFrame, knows_boats: bool) -> bool:
    """Tell whether a column parts the guessed trips as a trip's number or a boat's name would."""
    codes = evidence.codes_in(column)
    finer = keys_of([guess, codes])
    if _count(finer) <= (1 + A_FEW) * _count(guess):
        return False
    species = _codes(rows, "species")
    describes_species = _count(keys_of([species, codes])) == _count(species) and _count(species) < len(rows) / 2
    counts_rows = _count(codes) == len(rows)
    if describes_species or (counts_rows and (knows_boats or fold(column.heading) in ROW_NUMBERS)):
        return False
    stays_on_one_day = _count(keys_of([codes, _codes(rows, "date")])) <= (1 + OFTEN) * _count(codes)
    # A figure of the catch changes from row to row. One of the trip stands in blocks.
    stands_in_blocks = _count(finer) < (1 - OFTEN) * len(rows) and _count(finer) >= 0.95 * _runs(finer)
    is_text = not evidence.holds_amounts(column) and not column.share(dates.is_date)
    return stays_on_one_day or stands_in_blocks or (is_text and not knows_boats)


def _runs(keys: Ints) -> int:
    return int(np.count_nonzero(np.diff(keys))) + 1


def _joins(column: Cells, guess: Ints, rows: pd.DataFrame) -> bool:
    """Tell whether a column gathers rows that the guess keeps apart, each time on one date and with one gear."""
    codes = evidence.codes_in(column)
    groups = _count(codes)
    if not 1 < groups < (1 - A_FEW) * _count(guess):
        return False
    is_undated = "date" not in rows or not rows["has_day"].any()
    keys = keys_of([codes, _codes(rows, "date"), _codes(rows, "gear")])
    if is_undated and _runs(keys) < (1 - OFTEN) * len(rows) and not evidence.holds_amounts(column):
        return _count(keys_of([keys, _codes(rows, "species")])) > _count(keys)
    on_one_day = _count(keys_of([codes, _codes(rows, "date")])) <= (1 + A_FEW) * groups
    with_one_gear = _count(keys) <= (1 + OFTEN) * groups
    return on_one_day and (with_one_gear or not is_undated) and groups > _count(_codes(rows, "date"))


def _lists_species_twice(roles: Roles, rows: pd.DataFrame, guess: Ints) -> bool:
    """Tell whether the guessed trips often have several rows of one species, with no sizes to account for that."""
    if _has_sizes(roles) or roles.has_any("length", "boat"):
        return False
    return _count(keys_of([guess, _codes(rows, "species")])) < (1 - A_FEW) * len(rows)
