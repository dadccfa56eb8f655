"""Several rows for one lake in a year: the plots of a visit add up, and a recount is averaged."""

import re
from collections.abc import Mapping, Sequence

import pandas as pd

from baraza.engine.errors import say
from baraza.engine.files.cells import is_number
from baraza.engine.files.sheets import Row
from baraza.engine.files.table import Table
from baraza.engine.names import as_text, fold

KEYS = ("date", "visit", "plot", "counter")
TIME_OF_DAY = re.compile(r"[ T]\d{1,2}[:h]\d\d.*")
RECOUNT = re.compile(r"\bre-?(count|contag|conte|cuento)|marudio", re.IGNORECASE)
LONGEST_PAUSE = pd.Timedelta(days=2)  # within one visit to a large lake
YEARLY = ["lake", "year"]


def _date_column(table: Table) -> str | None:
    if "date" in table:
        return "date"
    dated = "year" in table and "lake" in table and any(not is_number(table.cell(x, "year")) for x in table.rows[:50])
    return "year" if dated else None


def may_repeat(table: Table) -> bool:
    """Whether equal rows may be plots with equal counts: the plots have no names, and some visit has several."""
    if "plot" in table or "lake" not in table or not (date := _date_column(table)):
        return False
    rows, key = {tuple(row.cells): row for row in table.rows}.values(), (table.positions["lake"], table.positions[date])
    return len({tuple(map(row.at, key)) for row in rows}) < len(rows)


def explain_repeats(table: Table, choices: Mapping[str, Sequence[str]]) -> bool:
    """Whether visits and plots do, with no other column of words, such as the species, that might as well."""
    ours = {as_text(table.header.at(table.positions[key])) for key in KEYS if key in table}
    others = [name for name, values in choices.items() if name not in ours and not all(map(is_number, values))]
    return "plot" in table or bool((_date_column(table) or "visit" in table) and ("counter" in table or not others))


def _is_recount(row: Row) -> bool:
    return any(isinstance(cell, str) and RECOUNT.search(cell) for cell in row.cells)


def of_rows(table: Table, rows: Sequence[Row]) -> pd.DataFrame:
    date = _date_column(table) or "date"
    dates = [TIME_OF_DAY.sub("", table.text(row, date)) for row in rows]
    days = {x: pd.to_datetime(x, dayfirst=not x[:4].isdigit(), errors="coerce", format="mixed") for x in set(dates)}
    return pd.DataFrame(
        {
            "visit": [
                f"{text} {table.text(row, 'visit')} {_is_recount(row)}" for text, row in zip(dates, rows, strict=True)
            ],
            "day": pd.to_datetime([days[text] for text in dates], utc=True),
            "plot": [fold(table.text(row, "plot")) for row in rows],
        }
    )


def _of_a_year(rows: pd.DataFrame) -> float:
    totals, seen, last = list[float](), set[str](), pd.NaT
    for _, visit in rows.sort_values("day", kind="stable").groupby("visit", sort=False):
        named, day = visit[visit["plot"] != ""], visit["day"].iloc[0]
        total = named.groupby("plot")["value"].mean().sum() + visit.loc[visit["plot"] == "", "value"].sum()
        if seen and len(named) and seen.isdisjoint(named["plot"]) and day - last <= LONGEST_PAUSE:
            totals[-1] += total
        else:
            totals, seen = [*totals, total], set()
        seen, last = seen | set(named["plot"]), day
    return sum(totals) / len(totals)


def counted(table: Table, rows: pd.DataFrame) -> pd.Series:
    table.notice(say("The rows of one visit to a lake were added up, and several visits in a year were averaged."))
    unnamed = rows[rows["plot"] == ""]
    if len(added := unnamed[unnamed.duplicated([*YEARLY, "visit"], keep=False)]):
        (lake, year, _), example = next(iter(added.groupby([*YEARLY, "visit"], sort=False)))
        facts = {"lake": lake, "year": int(year), "sum": " + ".join(map(as_text, example["value"][:8]))}
        table.notice(
            say(
                "Rows with one date and no plot were added, as in {lake} in {year}: {sum}. If they count the same "
                "fish, write “recount” in a cell of the later ones.",
                **facts,
            )
        )
    groups = rows.groupby(YEARLY, sort=False)
    found = groups["value"].first()
    for key in found.index[groups.size() > 1]:
        found[key] = _of_a_year(groups.get_group(key))
    return found


def taken(table: Table, rows: pd.DataFrame, on_counts: pd.Series) -> pd.Series:
    """A year's catch or quota. It adds up, unless the same figure was copied into each row of counts."""
    groups = rows.groupby(YEARLY, sort=False)["value"]
    copied = (groups.size() > 1) & (groups.nunique() == 1) & (groups.first() > 0)
    copied &= on_counts.groupby([rows[key] for key in YEARLY], sort=False).all()
    if copied.any():
        table.notice(say("A catch or a quota that is the same in several rows of a lake and year counts once."))
    return groups.sum().where(~copied, groups.first())
