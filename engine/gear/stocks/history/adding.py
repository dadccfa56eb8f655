"""Change a model's history: add a file's months to it, or narrow it to some landing sites."""

from collections.abc import Sequence

import pandas as pd

from baraza.engine.errors import Message, listed, require_known, say
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.stocks.history.periods import month_numbers, of_today
from baraza.engine.gear.stocks.history.sums import LAYOUTS, NAMED, WHEN_AND_WHERE, History, renamed, with_tables
from baraza.engine.gear.stocks.history.today import logbook_of_today
from baraza.engine.gear.stocks.inputs import UNNAMED, Logbook
from baraza.engine.gear.stocks.raising import with_logbook
from baraza.engine.names import Names


def _is_dated(history: History) -> bool:
    return bool((history.of_all_sites["effort"]["year"] > 0).any())


def _same_site(earlier: History, new: History) -> str | None:
    """Return the name of the only site, where one of the two histories names it and the other names none."""
    sites = sorted([*earlier.sites, *new.sites])
    if len(sites) == 2 and sites[0] == "" and sites[1]:
        return sites[1]
    return None


def _with_common_names(earlier: History, new: History) -> tuple[History, History]:
    """Return the two histories with each thing spelled as the earlier one has it."""
    site = _same_site(earlier, new)
    if site:
        earlier = renamed(earlier, "site", {"": site})
        new = renamed(new, "site", {"": site})
    for key in NAMED:
        known = Names(earlier.names[key])
        spellings = {name: known.find(name) or name for name in new.names[key] if name not in earlier.names[key]}
        new = renamed(new, key, spellings)
    return earlier, new


def _months(history: History) -> pd.DataFrame:
    """Return the `trips` of each year, month and site."""
    effort = history.of_all_sites["effort"].astype({"site": object})
    return effort.groupby(WHEN_AND_WHERE, as_index=False)[["trips"]].sum()


def _is_among(table: pd.DataFrame, others: pd.DataFrame, keys: list[str]) -> pd.Series:
    found = pd.MultiIndex.from_frame(table[keys]).isin(pd.MultiIndex.from_frame(others[keys]))
    return pd.Series(found, table.index)


def _replaced_months(earlier: History, new: History) -> pd.DataFrame:
    """Return the earlier months that come again at the same site. A year that has no months counts as one."""
    old_months = _months(earlier)
    new_months = _months(new)
    if not (_is_dated(earlier) and _is_dated(new)):
        return old_months
    comes_again = _is_among(old_months, new_months, WHEN_AND_WHERE)
    year_comes_again = _is_among(old_months, new_months, ["year", "site"])
    for months in (old_months, new_months):
        is_whole_year = months.groupby(["year", "site"])["month"].transform("max") == 0
        comes_again |= year_comes_again & _is_among(old_months, months[is_whole_year], ["year", "site"])
    return old_months[comes_again]


def added(earlier: History, new: History) -> History:
    """Return both histories as one. A month that comes again replaces itself, at the sites that the new one has then.

    Where either has no dates, the new one replaces all.
    """
    earlier, new = _with_common_names(earlier, new)
    replaced = _replaced_months(earlier, new)
    tables = {}
    for name in LAYOUTS:
        old = earlier.of_all_sites[name]
        tables[name] = pd.concat([old[~_is_among(old, replaced, WHEN_AND_WHERE)], new.of_all_sites[name]])
    return with_tables(earlier, tables)


def notes_on_adding(web: FoodWeb, new: History) -> list[Message]:
    """Say what a file does to the years that the model has."""
    if not web.history:
        return []
    if not (_is_dated(web.history) and _is_dated(new)):
        return [say("Without dates, a logbook cannot be added to another. This file replaces the earlier one.")]
    notes = []
    site = _same_site(web.history, new)
    if site:
        notes.append(say("Trips that name no landing site are taken as those of “{name}”.", name=site))
    earlier, new = _with_common_names(web.history, new)
    replaced = _replaced_months(earlier, new)
    new_months = _months(new)
    notes.append(
        say(
            "The file has {new} trips. Of the earlier trips, {kept} stay, and {replaced} are replaced because their "
            "month comes again.",
            new=round(new_months["trips"].sum()),
            kept=round(_months(earlier)["trips"].sum() - replaced["trips"].sum()),
            replaced=round(replaced["trips"].sum()),
        )
    )
    shrinking = _shrinking_months(replaced, new_months)
    if shrinking:
        loss = say(
            "Trips will be lost, since the file has fewer than before in these months: {months}.",
            months=listed(shrinking),
        )
        notes.append(loss)
    if shrinking or (len(replaced) and new.sites == ("",)):
        notes.append(say("If this file has other trips of the same months, open it together with the earlier file."))
    left_out = [site for site in new.sites if earlier.chosen_sites and site not in earlier.chosen_sites]
    if left_out:
        notes.append(say("These landing sites are kept, but are not chosen: {names}.", names=listed(left_out)))
    dropped = sorted(_sites_of_today(earlier) - _sites_of_today(added(earlier, new)))
    if dropped:
        behind = say(
            "Today's catch will leave out these landing sites, until you add their latest months too: {names}.",
            names=listed(site or UNNAMED for site in dropped),
        )
        notes.append(behind)
    return notes


def _shrinking_months(replaced: pd.DataFrame, new_months: pd.DataFrame) -> list[str]:
    """Name the months that come again with fewer trips, as in “2023-10 Bay (6 → 3)”."""
    names = []
    for old in replaced.itertuples():
        same_year = new_months[(new_months["year"] == old.year) & (new_months["site"] == old.site)]
        same_month = same_year[same_year["month"] == old.month]
        trips = (same_month if len(same_month) else same_year)["trips"].sum()
        if round(trips) < round(old.trips):
            when = f"{old.year}-{old.month:02}" if old.month else str(old.year)
            names.append(f"{when} {old.site}".strip() + f" ({round(old.trips)} → {round(trips)})")
    return names


def _sites_of_today(history: History) -> set[str]:
    return set(of_today(history, "effort")["site"])


def _is_within_a_year(history: History) -> bool:
    effort = history.table("effort")
    months = month_numbers(effort[effort["year"] > 0])
    return months.empty or months.max() - months.min() < 12


def with_years(web: FoodWeb, sums: Logbook, new: History, others: str, keep_earlier: bool = True) -> FoodWeb:
    """Return the stock model with a file's months in its history, and with the last twelve months as its today.

    `sums` are those of the whole file, with people's decisions. `others` names the stock of the lesser species.
    """
    history = new
    if web.history and keep_earlier:
        merged_gears = {spelling: gear for spelling, gear in sums.decisions.gears.items() if gear}
        joined = {spelling: gear for spelling, gear in merged_gears.items() if spelling not in merged_gears.values()}
        history = added(renamed(web.history, "gear", joined), new)
    elif web.history:
        history = new.replace(stock_of=web.history.stock_of)
    is_file_alone = history.tables == new.tables and history.names == new.names and not history.chosen_sites
    if is_file_alone and _is_within_a_year(history):
        return _with_history(web, sums, history, others)
    local_names = {**(web.logbook.local_names if web.logbook else {}), **sums.local_names}
    today = logbook_of_today(history).replace(decisions=sums.decisions, local_names=local_names)
    return _with_history(web, today, history, others)


def with_sites(web: FoodWeb, sites: Sequence[str], others: str) -> FoodWeb:
    """Return the stock model of these landing sites alone, or of all if none is named. No sums are lost."""
    assert web.history
    require_known(sites, web.history.sites)
    chosen = [] if set(sites) == set(web.history.sites) else sorted(set(sites))
    history = web.history.replace(chosen_sites=chosen)
    today = logbook_of_today(history)
    if web.logbook:
        today = today.replace(decisions=web.logbook.decisions, local_names=web.logbook.local_names)
    return _with_history(web, today, history, others)


def _with_history(web: FoodWeb, today: Logbook, history: History, others: str) -> FoodWeb:
    """Raise today's sums, and give a stock to the species that only earlier years or other sites have."""
    web = with_logbook(web.replace(history=history), today, others)
    assert web.history
    stocks = Names(web.group_names)
    usual_stock = {}
    for species in history.names["species"]:
        usual_stock[species] = stocks.find(today.local_names.get(species, species)) or others or species
    return web.replace(history=web.history.replace(stock_of={**usual_stock, **web.history.stock_of}))
