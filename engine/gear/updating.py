"""Open a file over a model: it replaces only what it holds, and each change can be listed first."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, TypeVar

from baraza.engine.changes import Changes, Facts, facts_of
from baraza.engine.errors import InputError, Message, listed, say
from baraza.engine.gear.foodweb.interviews import Interviews, Match, Recollection
from baraza.engine.gear.model import FoodWeb, Gear, Group
from baraza.engine.gear.renaming import Renaming
from baraza.engine.gear.stocks.inputs import Stock
from baraza.engine.gear.stocks.raising import as_typed, stocks_named
from baraza.engine.names import Names, fold

Catches = Mapping[str, Mapping[str, float]]  # tonnes by gear and stock, or by stock and gear
Part = TypeVar("Part", Gear, Group, Stock)
# What people add to a model on the page, and a scientist's file seldom holds.
ADDED_TO_GEARS = (
    "fishers",
    "trips",
    "fixed_cost",
    "variable_cost",
    "crew",
    "days",
    "season",
    "picture",
    "sizes",
    "type",
    "mesh_cm",
)
ADDED_TO_GROUPS = ("category", "recall", "fmax_over_m", "pedigree", "label", "picture")
SHOWN_OF_GROUPS = (
    "biomass",
    "pb",
    "qb",
    "ee",
    "pq",
    "unassimilated",
    "producer_share",
    "detritus",
    "accumulation",
    "accumulation_rate",
    "immigration",
    "emigration",
    "emigration_rate",
    "category",
    "fmax_over_m",
    "label",
    "picture",
)


def _spelled_as(web: FoodWeb, opened: FoodWeb) -> FoodWeb:
    """The file's model, with each name as the `web` spells it."""

    def spellings(names: Sequence[str], own: Sequence[str]) -> dict[str, str]:
        unclaimed = Names(name for name in own if name not in names)
        spelled_by = {unclaimed.find(name): name for name in names if name not in own}
        return {name: spelling for spelling, name in spelled_by.items() if spelling}

    gears = spellings(opened.gear_names, web.gear_names)
    return Renaming(gears, spellings(opened.group_names, web.group_names)).web(opened)


def _renamed_since(web: FoodWeb, opened: FoodWeb) -> Renaming:
    """Return the model's names for those of the file's gears and stocks that were renamed after it was first opened.

    Former names are not stored. So a name that the model lacks stands for a part that the file lacks, if the two have
    the very same catches.
    """
    shared_stocks = set(web.group_names) & set(opened.group_names)
    gears = _same_catches(_by_gear(web), _by_gear(opened), shared_stocks)
    opened = Renaming(gears=gears).web(opened)
    shared_gears = set(web.gear_names) & set(opened.gear_names)
    return Renaming(gears, _same_catches(_by_stock(web), _by_stock(opened), shared_gears))


def _by_gear(web: FoodWeb) -> Catches:
    return {gear.name: gear.landings for gear in web.gears}


def _by_stock(web: FoodWeb) -> Catches:
    catches = {}
    for stock in web.group_names:
        catches[stock] = {gear.name: gear.landings[stock] for gear in web.gears if stock in gear.landings}
    return catches


def _same_catches(own: Catches, in_file: Catches, shared: Collection[str]) -> dict[str, str]:
    """Pair each new name in the file with the one part that the file lacks, and that has the same catches.

    A row under a name that is not `shared` counts by its tonnes alone, since that name may have changed too. At
    least one row must have a shared name.
    """

    def rows(tonnes: Mapping[str, float]) -> list[tuple[str, float]]:
        return sorted((name if name in shared else "", as_typed(amount)) for name, amount in tonnes.items() if amount)

    lacking = {name: rows(tonnes) for name, tonnes in own.items() if name not in in_file}
    new = {name: rows(tonnes) for name, tonnes in in_file.items() if name not in own}
    pairs = {}
    for name, catch in new.items():
        alike = [own_name for own_name, own_catch in lacking.items() if own_catch == catch]
        is_unique = len(alike) == 1 and list(new.values()).count(catch) == 1
        if is_unique and any(row_name for row_name, _tonnes in catch):
            pairs[name] = alike[0]
    return pairs


def catch_file_notes(web: FoodWeb, opened: FoodWeb, keep_others: bool = True) -> list[Message]:
    """Return which of the file's names were taken as others, and a warning if a catch may count twice."""
    opened = _spelled_as(web, opened)
    renaming = _renamed_since(web, opened)
    taken = [*renaming.gears.items(), *renaming.groups.items()]
    notes = [say("“{name}” was taken as “{first}”.", name=name, first=own) for name, own in taken]

    opened = renaming.web(opened)
    after = with_catch_file(web, opened, keep_others)
    doubtful: list[str] = []
    for own, in_file, together in (
        (web.gear_names, opened.gear_names, after.gear_names),
        (web.group_names, opened.group_names, after.group_names),
    ):
        some_stay_beside_the_file = len(together) > len(in_file)
        if some_stay_beside_the_file:
            doubtful += [name for name in in_file if name not in own]
    if doubtful:
        notes.append(
            say(
                "These are new, and add to the total catch: {names}. If one is only another name for what you "
                "already have, its catch will count twice.",
                names=listed(doubtful),
            )
        )
    return notes


def with_catch_file(web: FoodWeb, opened: FoodWeb, keep_others: bool = True) -> FoodWeb:
    """The stock model with the catches and prices of `opened`. With `keep_others`, the rows that it lacks stay.

    A catch that is only a logbook's sample never stays, since it would then pass for a year's.
    """
    opened = _spelled_as(web, opened)
    opened = _renamed_since(web, opened).web(opened)
    own = {gear.name: gear for gear in web.gears}
    gears = {name: gear for name, gear in own.items() if keep_others and name not in web.only_sampled}
    for new in opened.gears:
        gear = own.get(new.name, new)
        kept = gear.landings if new.name in gears else {}
        landings = {**kept, **new.landings}
        prices = {stock: price for stock, price in gear.prices.items() if stock in landings}
        gears[new.name] = _with_sizes_of(gear, gear, new).replace(landings=landings, prices={**prices, **new.prices})
    landed = set(chain.from_iterable(gear.landings for gear in gears.values()))
    stocks = [name for name in web.group_names if name in landed]
    return web.replace(groups=stocks_named([*stocks, *opened.group_names], web), gears=gears.values(), logbook=None)


def is_edition_of(web: FoodWeb, opened: FoodWeb) -> bool:
    """Whether the file has the same fishery: a model of the same kind, and over half of its groups are known."""
    own = Names(web.group_names)
    known = [name for name in opened.group_names if own.find(name)]
    return web.kind.name == opened.kind.name and 2 * len(known) > len(opened.groups)


def with_model_file(web: FoodWeb, opened: FoodWeb) -> FoodWeb:
    """The file's groups, gears and flows, which balance only as a whole, with what people had added to them."""
    opened = _spelled_as(web, opened)
    groups = {group.name: group for group in web.groups}
    gears = {gear.name: gear for gear in web.gears}
    merged = opened.replace(
        groups=[_group(group, groups.get(group.name, group)) for group in opened.groups],
        gears=[_gear(gear, gears.get(gear.name, gear), opened) for gear in opened.gears],
        currency=opened.currency or web.currency,
        history=opened.history or web.history,
        grounds=opened.grounds or web.grounds,
        sea=opened.sea or web.sea,
    )
    for field in ("shapes", "data_sets", "scenarios"):
        for stored in getattr(web, field):
            merged = _with_stored(merged, field, stored)
    return merged


def _with_stored(web: FoodWeb, field: str, stored: Any) -> FoodWeb:
    """Add a shape, data set or scenario, unless the model has one of that name or lacks a part that it needs."""
    try:
        return web.replace(**{field: [*getattr(web, field), stored]})
    except InputError:
        return web


def _filled(new: Part, old: Part, fields: Iterable[str]) -> Part:
    """Return the new part, with the old one's values in those of these fields that it leaves at their defaults."""
    defaults = type(new).model_fields
    lacking = [field for field in fields if getattr(new, field) == defaults[field].default]
    return new.replace(**facts_of(old, lacking))


def _group(new: Group, old: Group) -> Group:
    group = _filled(new, old, ADDED_TO_GROUPS)
    if not (new.stock and old.stock):
        return group
    return group.replace(stock=_filled(new.stock, old.stock, Stock.model_fields))


def _gear(new: Gear, old: Gear, opened: FoodWeb) -> Gear:
    prices = {name: price for name, price in old.prices.items() if name in opened.group_names}
    receives = old.receives if new.fishers is None else new.receives
    gear = _filled(new, old, ADDED_TO_GEARS).replace(prices={**prices, **new.prices}, receives=receives)
    return _with_sizes_of(gear, old, new)


def _with_sizes_of(gear: Gear, old: Gear, new: Gear) -> Gear:
    """Return the gear with the `new` sizes by stock, and the `old` ones where there are no new."""
    return gear.replace(
        sizes_by_stock={**old.sizes_by_stock, **new.sizes_by_stock}, lengths={**old.lengths, **new.lengths}
    )


def changes(before: FoodWeb, after: FoodWeb) -> Changes:
    """Return all that differs between two models, to show before a file is accepted."""
    listing = Changes()
    about = ("name", "area_km2", "currency")
    listing.compare_values(after.name, facts_of(before, about), facts_of(after, about))
    listing.compare(before.kind.gear_facts(), after.kind.gear_facts())
    listing.compare(_group_facts(before), _group_facts(after))
    old_pairs = _pair_facts(before, listing.removed)
    new_pairs = _pair_facts(after, ())
    for pair in dict.fromkeys([*old_pairs, *new_pairs]):
        listing.compare_values(pair, old_pairs.get(pair, {}), new_pairs.get(pair, {}))
    for field in ("species", "scenarios", "data_sets"):
        old = {each.name: each for each in getattr(before, field)}
        new = {each.name: each for each in getattr(after, field)}
        listing.compare({name: {} for name in old}, {name: {} for name in new})
        replaced = [name for name in old if name in new and old[name] != new[name]]
        if replaced:
            listing.notes.append(say("Replaced by the file's: {names}.", names=listed(replaced)))
    if before.logbook and not after.logbook:
        if after.history:
            listing.notes.append(say("Today's catches now come from this file. The logbook's years stay."))
        else:
            listing.notes.append(say("The logbook's sums are no longer used."))
    if before.history and after.history and before.history.tables != after.history.tables:
        listing.notes.append(say("The sums of the logbook's years change."))
    return listing


def _group_facts(web: FoodWeb) -> Facts:
    """Return each group's values by their columns, for the list of what a file would change."""
    by_group = {}
    for group in web.groups:
        facts = facts_of(group, SHOWN_OF_GROUPS)
        facts |= group.stock.model_dump() if group.stock else {}
        facts |= {f"recall_{key}": value for key, value in group.recall or ()}
        facts |= {f"range_{key}": value for key, value in group.pedigree}
        by_group[group.name] = facts
    return by_group


def _pair_facts(web: FoodWeb, removed: Collection[str]) -> Facts:
    """What a gear takes of a group, what a group eats of another, and what goes to a pool.

    A part that is `removed` takes all these along, so they need no line each.
    """
    by_pair: dict[str, dict[str, object]] = {}

    def enter(part: Gear | Group, field: str, column: str, factor: float = 1.0) -> None:
        for name, value in getattr(part, field).items():
            if part.name not in removed and name not in removed:
                by_pair.setdefault(f"{part.name} / {name}", {})[column] = factor * value

    for gear in web.gears:
        for field, (column, factor) in web.kind.catch_columns().items():
            enter(gear, field, column, factor)
        enter(gear, "discards", "discards")
        enter(gear, "fate", "share")
    for group in web.groups:
        enter(group, "diet", "diet")
        enter(group, "fate", "share")
    return by_pair


def _asked(answer: Recollection) -> tuple[str, str]:
    return fold(answer.fisher), fold(answer.species)


def with_interview_file(
    interviews: Interviews, answers: Sequence[Recollection], matches: Sequence[Match], keep_others: bool = True
) -> Interviews:
    """The file replaces what the same fisher said of the same species, and that species' group if it gives one."""
    asked = set(map(_asked, answers))
    kept = [answer for answer in interviews.answers if keep_others and _asked(answer) not in asked]
    matched = {fold(match.species) for match in matches}
    unmatched = [match for match in interviews.matches if fold(match.species) not in matched]
    return interviews.replace(answers=[*kept, *answers], matches=[*unmatched, *matches])


def interview_changes(before: Interviews, after: Interviews) -> Changes:
    """Return the answers and matches that differ, to show before a file is accepted."""

    def answers(interviews: Interviews) -> Facts:
        return {f"{each.fisher} / {each.species}": each.model_dump() for each in interviews.answers}

    listing = Changes()
    listing.compare(answers(before), answers(after))
    matches = {match.species: match for match in after.matches}
    for match in before.matches:
        listing.compare_values(match.species, match.model_dump(), matches.get(match.species, match).model_dump())
    return listing
