"""Tables that hold the same trips: last year's file may be opened beside one that has that year too."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from baraza.engine.errors import Message, Place, say
from baraza.engine.files import Source
from baraza.engine.gear.stocks.formats.logbook.long_table import keys_of
from baraza.engine.values import Flags, Ints

SAME_CATCH = ("date", "gear", "species", "weight")
SAME_WEIGHING = ("date", "weight")
LABELS = ("trip_label", "boat_label", "site")  # two rows that differ in one of these are not copies
WHOLESALE = 0.8  # of a table's rows in the dates that two tables share; fewer equal rows are taken as chance
MANY_ROWS = 10
MANY_WEIGHTS = 5  # different ones; fewer may stand in the same order by chance
DOUBTS = {
    SAME_CATCH: say(
        "{count} rows are like those of an earlier table, but for their trip, boat or site. They are counted."
    ),
    SAME_WEIGHING: say(
        "{count} rows have the date and weight of one in an earlier table, under other names. They are counted. "
        "If they are the same fish, open only one of the tables."
    ),
}


def without_retold(rows: pd.DataFrame, source: Source) -> pd.DataFrame:
    """Of tables that list the same weights in the same order, keep the one that spells out most of its names.

    A workbook may hold its catch once with codes and once with names. Tables without dates are compared too.
    """
    twins_by_weights: dict[bytes, list[pd.DataFrame]] = {}
    for _number, table in rows[rows["weight"] > 0].groupby("table"):
        if len(table) >= MANY_ROWS and table["weight"].nunique() >= MANY_WEIGHTS:
            twins_by_weights.setdefault(table["weight"].round(6).to_numpy().tobytes(), []).append(table)
    retold = []
    for twins in twins_by_weights.values():
        kept, *others = sorted(twins, key=_spelled_names, reverse=True)
        for other in others:
            if _are_other_trips(kept, other):
                continue
            reason = say(
                "Not used: it lists the same weights in the same order as {name}.",
                Place(other["file"].iloc[0]),
                name=kept["file"].iloc[0],
            )
            source.account.leave_out(reason)
            retold.append(other["table"].iloc[0])
    return rows[~rows["table"].isin(retold)].reset_index(drop=True) if retold else rows


def _spelled_names(table: pd.DataFrame) -> int:
    """Count the gears and species that are words, and not numbers."""
    names = [*table["gear"].unique(), *table["species"].unique()]
    return sum(any(map(str.isalpha, name)) for name in names)


def _are_other_trips(first: pd.DataFrame, second: pd.DataFrame) -> bool:
    """Tell whether two tables of equal length differ, in most rows, in their date, trip, boat or site."""
    for key in ("date", *LABELS):
        if key in first:
            one = first[key].to_numpy()
            other = second[key].to_numpy()
            differs = pd.notna(one) & pd.notna(other) & (one != other)
            if differs.mean() > 0.5:
                return True
    return False


def without_overlap(rows: pd.DataFrame, source: Source) -> pd.DataFrame:
    """Drop the catches that an earlier table has."""
    catches = _same_in(rows, SAME_WEIGHING)
    tables = rows["table"].to_numpy()
    is_dated = rows["date"].notna().to_numpy()
    first_table = pd.Series(tables).groupby(catches).transform("min").to_numpy()
    is_repeat = np.zeros(len(rows), bool)
    for later in np.unique(tables[is_dated & (tables > first_table)]):
        in_later = is_dated & (tables == later)
        for earlier in np.unique(tables[np.isin(catches, catches[in_later]) & (tables < later)]):
            in_both = in_later | (is_dated & (tables == earlier))
            is_repeat[in_both] |= _copies(rows[in_both], in_later[in_both], source)
    for name, count in rows["file"][is_repeat].astype(object).value_counts().items():
        reason = say(
            "{count} rows have the date, gear, species and weight of one in an earlier table, and count once.",
            Place(name),
            count=count,
        )
        source.account.leave_out(reason)
    return rows[~is_repeat].reset_index(drop=True)


def _same_in(rows: pd.DataFrame, keys: Sequence[str]) -> Ints:
    return keys_of(pd.factorize(rows[key])[0] + 1 for key in keys)


def _copies(rows: pd.DataFrame, is_later: Flags, source: Source) -> Flags:
    """Mark the rows of the later of two tables that are copies of the other's."""
    labels = [key for key in LABELS if key in rows and rows[key].notna().groupby(is_later).any().all()]
    catches = _same_in(rows, [*SAME_CATCH, *labels])
    copies = is_later & np.isin(catches, catches[~is_later])
    names_trips = "trip_label" in labels and "boat_label" in labels
    if copies.any() and (names_trips or _is_wholesale(rows, is_later, copies)):
        return copies
    _note_likeness(rows, is_later, source)
    return np.zeros(len(rows), bool)


def _note_likeness(rows: pd.DataFrame, is_later: Flags, source: Source) -> None:
    """Say if the later of two tables may be a copy of the other under different names."""
    for keys, doubt in DOUBTS.items():
        catches = _same_in(rows, keys)
        # Each row has one partner at most, or common weights would all find one by chance.
        occurrences = pd.Series(catches).groupby([catches, is_later]).cumcount().to_numpy()
        catches = keys_of([catches, occurrences])
        alike = is_later & np.isin(catches, catches[~is_later])
        if alike.sum() >= MANY_ROWS and _is_wholesale(rows, is_later, alike):
            source.notice(Message(doubt.template, {"count": alike.sum()}, Place(rows["file"][is_later].iloc[0])))
            return


def _is_wholesale(rows: pd.DataFrame, is_later: Flags, copies: Flags) -> bool:
    """Tell whether nearly all rows that could be copies are. A table may begin or end in the middle of a day."""
    dates = rows["date"].to_numpy()
    days = pd.factorize(dates)[0]
    on_shared_days = np.minimum(np.bincount(days, is_later), np.bincount(days, ~is_later)).sum()
    first = max(dates[is_later].min(), dates[~is_later].min())
    last = min(dates[is_later].max(), dates[~is_later].max())
    is_between = (dates > first) & (dates < last)
    in_shared_period = min((is_between & is_later).sum(), (is_between & ~is_later).sum())
    return bool(copies.sum() >= WHOLESALE * max(on_shared_days, in_shared_period))
