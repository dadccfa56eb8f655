"""Which sheets of a logbook hold its catch, and which only the lengths of fish that were measured."""

from collections.abc import Sequence

from baraza.engine.errors import listed, say
from baraza.engine.files.reading_log import Role, WhichTableError
from baraza.engine.gear.stocks.formats.logbook import evidence
from baraza.engine.gear.stocks.formats.logbook.linking import Links, chain_of
from baraza.engine.gear.stocks.formats.logbook.sheet import LogbookSheet
from baraza.engine.gear.stocks.formats.logbook.wide import fish_columns

ROLE = Role("logbook", say("Logbook"))


def catch_sheets(sheets: Sequence[LogbookSheet], links: Links) -> list[LogbookSheet]:
    """Return the sheets whose rows are added up. Where several kinds hang on the same trips, ask which is the catch."""
    pointed = [sheet for sheet in sheets if sheet.head.pointed_as() in ("", ROLE.key)]
    if pointed:
        return [sheet for sheet in pointed if not _is_above(sheet, pointed, links)]
    chosen = []
    for top in sheets:
        if top not in links:
            chosen += _catches_under(top, sheets, links)
    if not chosen:
        return [max(sheets, key=lambda sheet: (len(chain_of(sheet, links)), len(sheet.table)))]
    files_with_weights = {sheet.head.source.name for sheet in chosen if _has(sheet, links, "weight")}
    for sheet in list(chosen):
        is_unheaded = not _has(sheet, links, "weight") and not fish_columns(sheet.roles)
        if is_unheaded and sheet.head.source.name in files_with_weights:
            chosen.remove(sheet)
    return [sheet for sheet in chosen if not _is_a_summary(sheet, chosen, links)]


def measured_sheets(catches: LogbookSheet, sheets: Sequence[LogbookSheet], links: Links) -> list[LogbookSheet]:
    """Return the other sheets on the same trips that give the lengths of fish."""
    chain = chain_of(catches, links)
    others = [sheet for sheet in sheets if sheet not in chain and chain_of(sheet, links)[0] is chain[0]]
    return [sheet for sheet in others if "length" in sheet.roles and _has(sheet, links, "species", "local_name")]


def _is_above(sheet: LogbookSheet, others: Sequence[LogbookSheet], links: Links) -> bool:
    return any(sheet in chain_of(other, links)[:-1] for other in others)


def _has(sheet: LogbookSheet, links: Links, *keys: str) -> bool:
    """Tell whether a sheet, or one that it hangs on, has any of these columns."""
    return any(each.roles.has_any(*keys) for each in chain_of(sheet, links))


def _names_species(sheet: LogbookSheet, links: Links) -> bool:
    return _has(sheet, links, "species", "local_name") or bool(fish_columns(sheet.roles))


def _catches_under(top: LogbookSheet, sheets: Sequence[LogbookSheet], links: Links) -> list[LogbookSheet]:
    """Choose among a sheet and all that hang on it."""
    family = [sheet for sheet in sheets if chain_of(sheet, links)[0] is top]
    ends = [sheet for sheet in family if not _is_above(sheet, family, links)]
    weighed = [sheet for sheet in family if "weight" in sheet.roles or fish_columns(sheet.roles)]
    by_species = [sheet for sheet in weighed if _names_species(sheet, links)]
    # A trip's total weight is shared among the species that are listed under it.
    under_totals = [sheet for sheet in ends if _has(sheet, links, "weight") and _names_species(sheet, links)]
    deepest = [sheet for sheet in weighed if not _is_above(sheet, weighed, links)]
    unheaded = [sheet for sheet in ends if _could_hold_catches(sheet, links)]
    candidates = by_species or under_totals or deepest or unheaded
    if len({tuple(sheet.table.headings) for sheet in candidates}) > 1 or _are_repeats_of_a_form(candidates, links):
        names = [sheet.head.sheet or sheet.head.label for sheet in candidates]
        question = say("Several tables hang on the same trips: {names}. Which is the catch?", names=listed(names))
        raise WhichTableError(question, {(ROLE.key, name): name for name in names})
    return candidates


def _are_repeats_of_a_form(sheets: Sequence[LogbookSheet], links: Links) -> bool:
    return len(sheets) > 1 and all(sheet in links and links[sheet].is_form for sheet in sheets)


def _could_hold_catches(sheet: LogbookSheet, links: Links) -> bool:
    """Tell whether a sheet with no heading of weights has dated rows with amounts, and so is worth a question."""
    has_amounts = bool(sheet.roles.unknown(evidence.holds_amounts))
    return has_amounts and _has(sheet, links, "date", "year", "gear") and not sheet.roles.is_declined("weight")


def _is_a_summary(sheet: LogbookSheet, chosen: Sequence[LogbookSheet], links: Links) -> bool:
    """Tell whether a sheet says less than another that came with it, as a table of totals or of prices does.

    A file that was picked by itself is one only if it has no dates or trips.
    """
    source = sheet.head.source
    beside = [other for other in chosen if other.head.source.name == source.name or source.bundled]
    if not _has(sheet, links, "date", "year", "trip"):
        beside = list(chosen)

    def facts(each: LogbookSheet) -> set[str]:
        found = {key for key in ("gear", "weight") if _has(each, links, key)}
        if _has(each, links, "date", "trip", "day"):
            found.add("trips")
        if _names_species(each, links):
            found.add("species")
        if fish_columns(each.roles):
            found.add("weight")
        return found

    return any(facts(sheet) < facts(other) for other in beside)
