"""From what fishers recall to the ratio of unfished to present biomass, which drives `b0`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from baraza.engine.errors import InputError, Message, require_distinct, require_known, say
from baraza.engine.gear.model import FoodWeb, Recall
from baraza.engine.names import Names, fold
from baraza.engine.values import Amount, Floats, Name, Note, Share, Value

QUARTILES = (0.25, 0.75)


class Recollection(Value):
    """One fisher's catch of one species on a trip, then and now."""

    fisher: Name
    years: Amount | None = None  # of fishing here
    species: Name
    past_catch: Amount | None = None
    present_catch: Amount | None = None
    past_hours: Amount | None = None
    present_hours: Amount | None = None
    past_unit: Note = ""
    present_unit: Note = ""


class Match(Value):
    species: Name
    group: Name
    share: Share | None = None  # of the group; None where it is just a name for the group


class Interviews(Value):
    version: Literal[1] = 1
    answers: Annotated[tuple[Recollection, ...], Field(max_length=100_000)] = ()
    matches: tuple[Match, ...] = ()
    left_out: tuple[Name, ...] = ()  # fishers, by the room's own choice
    least_years: Amount = 15
    least_fishers: Annotated[int, Field(ge=1)] = 5
    least_share: Share = 0.6


@dataclass(frozen=True)
class Knowledge:
    groups: pd.DataFrame  # group, fishers, share, lower, median, upper, and the reason if it is not used
    left_out: pd.DataFrame  # fisher, species, reason


def suggest_matches(species: Iterable[str], web: FoodWeb, given: Sequence[Match] = ()) -> tuple[Match, ...]:
    """Add to `given`, only where the names are the same, or the group shortens the genus: Siganus sutor is “S. sutor”.

    “Crabs and lobsters” also takes crabs, and lobsters.
    """
    parts = [(part, group) for group in web.group_names for part in group.split(" and ")]
    groups = dict(parts) | {group: group for group in web.group_names}
    names, found, taken = Names(groups), list(given), {fold(match.species) for match in given}
    for name in {fold(name): name for name in species if fold(name) not in taken}.values():
        words = name.replace("_", " ").split() or [name]
        joined = (f" {link} ".join(words) for link in ("", "and"))
        spellings = (*joined, " ".join([words[0][0], *words[1:]]) if len(words) > 1 else name)
        if group := next(filter(None, map(names.find, spellings)), None):
            found.append(Match(species=name, group=groups[group]))
    return tuple(found)


def _reason(answer: Recollection, interviews: Interviews, matched: set[str]) -> Message | None:
    if answer.fisher in interviews.left_out:
        return say("Left out by choice.")
    if answer.years is None and interviews.least_years:
        return say("The years of fishing are not known.")
    if (answer.years or 0) < interviews.least_years:
        return say("Has fished for under {years} years.", years=interviews.least_years)
    if answer.past_catch is None or answer.present_catch is None:
        return say("The past or the present catch is missing.")
    if fold(answer.past_unit) != fold(answer.present_unit):
        return say("The past and the present catch are in different units.")
    if not answer.past_hours or not answer.present_hours:
        return say("The hours of a trip are missing.")
    if not answer.past_catch or not answer.present_catch:
        return say("A catch of zero gives no ratio.")
    return None if fold(answer.species) in matched else say("The species is matched to no group.")


def _ratio(answer: Recollection) -> float:
    assert answer.past_catch
    assert answer.present_catch
    assert answer.past_hours
    assert answer.present_hours
    return (answer.past_catch / answer.past_hours) / (answer.present_catch / answer.present_hours)


def weighted_median(values: Floats, weights: Floats) -> float:
    """The midpoint of the two values between which the cumulative weight passes one half, as the study has it."""
    order = np.argsort(values, kind="stable")
    after = int(np.searchsorted(np.cumsum(weights[order]) / weights.sum(), 0.5, side="right"))
    if after == 0 and len(values) == 2:
        after = 1
    return float(values[order][max(after - 1, 0) : after + 1].mean())


def _summary(ratios: Sequence[Floats], shares: Floats) -> tuple[float, float, float]:
    """Of one species' answers, or of several species' medians."""
    if len(ratios) == 1:
        lower, upper = np.quantile(ratios[0], QUARTILES, method="inverted_cdf")
        return lower, float(np.median(ratios[0])), upper
    medians = np.array([np.median(each) for each in ratios])
    lower, upper = np.quantile(medians, QUARTILES, method="inverted_cdf")
    median = weighted_median(medians, shares)
    return min(lower, median), median, max(upper, median)


def _parts(members: Sequence[Match], usable: dict[str, list[Recollection]]) -> tuple[list[list[Recollection]], Floats]:
    """The answers about each part of one group, and each part's share of it."""
    if all(member.share is None for member in members):
        together = [answer for member in members for answer in usable.get(fold(member.species), [])]
        return ([together], np.ones(1)) if together else ([], np.ones(0))
    if any(member.share is None for member in members) or sum(member.share or 0 for member in members) > 1.01:
        message = say(
            "Give each species of “{group}” its share, or none of them. Shares sum to 1 at most.",
            group=members[0].group,
        )
        raise InputError(message)
    named = [member for member in members if fold(member.species) in usable]
    return [usable[fold(member.species)] for member in named], np.array([member.share for member in named])


def knowledge(interviews: Interviews) -> Knowledge:
    """Each group's median and quartiles of past over present catch per hour, and all that was left out."""
    require_distinct(match.species for match in interviews.matches)
    require_known(interviews.left_out, dict.fromkeys(answer.fisher for answer in interviews.answers))
    matched = {fold(match.species) for match in interviews.matches if match.share != 0}
    usable: dict[str, list[Recollection]] = {}
    left_out = []
    for answer in interviews.answers:
        if reason := _reason(answer, interviews, matched):
            left_out.append((answer.fisher, answer.species, reason))
        else:
            usable.setdefault(fold(answer.species), []).append(answer)
    rows = []
    for group in dict.fromkeys(match.group for match in interviews.matches):
        answers, shares = _parts([match for match in interviews.matches if match.group == group], usable)
        fishers = len({answer.fisher for each in answers for answer in each})
        reason = None
        if fishers < interviews.least_fishers:
            reason = say("Named by fewer than {count} fishers.", count=interviews.least_fishers)
        elif shares.sum() < interviews.least_share - 1e-9:
            reason = say("Its species make up too little of the group.")
        ratios = [np.array([_ratio(answer) for answer in each]) for each in answers]
        rows.append((group, fishers, shares.sum(), *(_summary(ratios, shares) if ratios else [np.nan] * 3), reason))
    return Knowledge(
        pd.DataFrame(rows, columns=["group", "fishers", "share", "lower", "median", "upper", "reason"]),
        pd.DataFrame(left_out, columns=["fisher", "species", "reason"]),
    )


def with_recall(web: FoodWeb, found: Knowledge) -> FoodWeb:
    """The food web with these figures in place of all that it recalled before."""
    used = found.groups[found.groups["reason"].isna()]
    require_known(used["group"], web.group_names)
    recalls = {row.group: Recall(lower=row.lower, median=row.median, upper=row.upper) for row in used.itertuples()}
    return web.replace(groups=[group.recalled_as(recalls.get(group.name)) for group in web.groups])
