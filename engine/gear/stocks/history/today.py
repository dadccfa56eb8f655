"""Today's fishery from a history: the sums of its last twelve months, in the form that is raised to a year."""

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, say
from baraza.engine.gear.stocks.history.periods import of_today, with_crews
from baraza.engine.gear.stocks.history.seasons import trip_seasons
from baraza.engine.gear.stocks.history.sums import History
from baraza.engine.gear.stocks.inputs import Landed, Logbook, Sampled, Unvalued
from baraza.engine.gear.stocks.raising import as_typed


def logbook_of_today(history: History) -> Logbook:
    """Return the sums of the months that stand for today, with the heaviest gear first."""
    effort = with_crews(history.table("effort"))
    effort = effort.loc[of_today(history, "effort").index]
    catches = of_today(history, "catches")
    if catches.empty:
        raise InputError(say("No row has a catch."))
    sums = effort.groupby("gear", observed=True).sum(numeric_only=True).sort_values("kg", ascending=False)
    money = catches.groupby("gear", observed=True)[["priced_kg", "money"]].sum().reindex(sums.index, fill_value=0)
    sums = sums.join(money)
    limits.require_count(len(sums), "gears")
    seasons = trip_seasons(history)
    gears = [_sampled(str(gear), row, seasons.get(str(gear))) for gear, row in sums.iterrows() if row["weighed"]]
    return Logbook(gears=gears, landed=_landed(catches), months=effort.loc[effort["month"] > 0, "month"].nunique())


def _sampled(gear: str, sums: pd.Series, season: list[float] | None) -> Sampled:
    """Return one gear's weighed trips, days at sea, mean crew and value, from its sums."""
    has_value = sums["priced_kg"] > 0
    unvalued = None
    if has_value and sums["valued"] < sums["weighed"]:
        unvalued = Unvalued(
            trips=sums["weighed"] - sums["valued"],
            tonnes=as_typed(max(sums["kg"] - sums["valued_kg"], 0) / 1000),
            value=as_typed(max(sums["money"] - sums["valued_money"], 0)),
        )
    return Sampled(
        gear=gear,
        trips=sums["weighed"],
        days=sums["boat_days"],
        crew=as_typed(sums["fisher_days"] / sums["boat_days"]) if sums["has_crew"] else None,
        value=as_typed(sums["money"]) if has_value else None,
        season=season,
        unvalued=unvalued,
    )


def _landed(catches: pd.DataFrame) -> list[Landed]:
    """Sum each pair of a gear and a species. One with no price gets the species' mean price, or else the gear's."""
    pairs = catches.groupby(["gear", "species"], observed=True, as_index=False)[["kg", "priced_kg", "money"]].sum()
    limits.require_count(len(pairs), "landed")
    kg_price = pairs["money"] / pairs["priced_kg"]
    for pool in ("species", "gear"):
        pooled = pairs.groupby(pool, observed=True)[["priced_kg", "money"]].transform("sum")
        kg_price = kg_price.fillna(pooled["money"] / pooled["priced_kg"])
    landed = []
    for pair in pairs.assign(kg_price=kg_price).sort_values("kg", ascending=False, kind="stable").itertuples():
        price = None if np.isnan(pair.kg_price) else as_typed(1000 * pair.kg_price)
        landed.append(Landed(gear=pair.gear, species=pair.species, tonnes=as_typed(pair.kg / 1000), price=price))
    return landed
