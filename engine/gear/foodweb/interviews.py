"""From what fishers recall to the ratio of unfished to present biomass, which drives `b0`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Annotated, Literal, NamedTuple

import numpy as np
import pandas as pd
from pydantic import Field

from baraza.engine.errors import InputError, Message, require_distinct, require_known, say
from baraza.engine.gear.model import FoodWeb, Recall
from baraza.engine.names import Names, fold
from baraza.engine.values import Amount, Floats, Name, Note, Share, Value

QUARTILES = (0.25, 0.75)


class Recollection(Value):
    """One fisher's catch of one species on a trip, then and now.

    Attributes
    ----------
    fisher
        The fisher's name or code.
    years
        How long the fisher has fished here.
    species
        The species, as the interviews name it.
    past_catch, present_catch
        The catch of a trip.
    past_hours, present_hours
        The length of that trip, in hours.
    past_unit, present_unit
        The unit of each catch. The answer is used only if they are the same.
    """

    fisher: Name
    years: Amount | None = None
    species: Name
    past_catch: Amount | None = None
    present_catch: Amount | None = None
    past_hours: Amount | None = None
    present_hours: Amount | None = None
    past_unit: Note = ""
    present_unit: Note = ""


class Match(Value):
    """The group of the model that a species in the interviews belongs to.

    Attributes
    ----------
    species
        The species, as the interviews name it.
    group
        The group's name in the model.
    share
        The species' share of the group, from 0 to 1. None where it is just a name for the group. Give a share to all
        the species of a group, or to none.
    """

    species: Name
    group: Name
    share: Share | None = None


class Interviews(Value):
    """What fishers recall of past and present catches, and the rules for using it (Rehren and others 2022).

    Attributes
    ----------
    version
        The version of the stored format.
    answers
        One for each fisher and species, as `read_interviews` gives them.
    matches
        The group that each species belongs to.
    left_out
        The fishers who are left out by choice.
    least_years
        A fisher counts from this many years of fishing.
    least_fishers
        A group needs answers from this many fishers.
    least_share
        A group needs answers about species that make up this share of it.
    """

    version: Literal[1] = 1
    answers: Annotated[tuple[Recollection, ...], Field(max_length=100_000)] = ()
    matches: tuple[Match, ...] = ()
    left_out: tuple[Name, ...] = ()
    least_years: Amount = 15
    least_fishers: Annotated[int, Field(ge=1)] = 5
    least_share: Share = 0.6


@dataclass(frozen=True)
class Knowledge:
    """What the interviews say about each group.

    Attributes
    ----------
    groups
        A row for each `group`: the number of `fishers`, the `share` of the group that their species make up, the
        `lower` quartile, `median` and `upper` quartile of past over present catch rate, and the `reason` if the group
        is not used.
    left_out
        A row for each answer that is not used: `fisher`, `species` and `reason`.
    """

    groups: pd.DataFrame
    left_out: pd.DataFrame


class Quartiles(NamedTuple):
    """Of past over present catch rate."""

    lower: float
    median: float
    upper: float


def _spellings(species: str) -> list[str]:
    """Return how a model might write a species: as it is, with "and" between its words, or with a short genus."""
    words = species.replace("_", " ").split() or [species]
    short_genus = " ".join([words[0][0], *words[1:]]) if len(words) > 1 else species
    return ["  ".join(words), " and ".join(words), short_genus]


def suggest_matches(species: Iterable[str], web: FoodWeb, given: Sequence[Match] = ()) -> tuple[Match, ...]:
    """Add to `given`, only where the names are the same, or the group shortens the genus: Siganus sutor is “S. sutor”.

    “Crabs and lobsters” also takes crabs, and lobsters.
    """
    group_named = {}
    for group in web.group_names:
        for part in group.split(" and "):
            group_named[part] = group
    for group in web.group_names:  # a whole name comes before another's part
        group_named[group] = group
    names = Names(group_named)
    already_matched = {fold(match.species) for match in given}
    unmatched = {fold(name): name for name in species if fold(name) not in already_matched}
    matches = list(given)
    for name in unmatched.values():
        for spelling in _spellings(name):
            known_name = names.find(spelling)
            if known_name:
                matches.append(Match(species=name, group=group_named[known_name]))
                break
    return tuple(matches)


def _reason_to_leave_out(answer: Recollection, interviews: Interviews, matched: set[str]) -> Message | None:
    """Return why a fisher's answer cannot be used, or None. `matched` holds the species that have a group, folded."""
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


def _catch_rate_ratio(answer: Recollection) -> float:
    """Return past over present catch per hour, of an answer that is not left out."""
    assert answer.past_catch
    assert answer.present_catch
    assert answer.past_hours
    assert answer.present_hours
    return (answer.past_catch / answer.past_hours) / (answer.present_catch / answer.present_hours)


def weighted_median(values: Floats, weights: Floats) -> float:
    """Return the midpoint of the two values between which the cumulative weight passes one half, as the study does."""
    order = np.argsort(values, kind="stable")
    cumulative_share = np.cumsum(weights[order]) / weights.sum()
    above = int(np.searchsorted(cumulative_share, 0.5, side="right"))
    if above == 0 and len(values) == 2:
        above = 1
    below = max(above - 1, 0)
    return float(values[order][below : above + 1].mean())


def _quartiles(ratios: Sequence[Floats], shares: Floats) -> Quartiles:
    """Return the quartiles of one species' ratios, or of several species' medians, which `shares` then weigh."""
    if not ratios:
        return Quartiles(np.nan, np.nan, np.nan)
    if len(ratios) == 1:
        lower, upper = np.quantile(ratios[0], QUARTILES, method="inverted_cdf")
        return Quartiles(lower, float(np.median(ratios[0])), upper)
    medians = np.array([np.median(of_species) for of_species in ratios])
    lower, upper = np.quantile(medians, QUARTILES, method="inverted_cdf")
    median = weighted_median(medians, shares)
    return Quartiles(min(lower, median), median, max(upper, median))


def _answers_by_species(
    members: Sequence[Match], usable: dict[str, list[Recollection]]
) -> tuple[list[list[Recollection]], Floats]:
    """Return the answers about each species of one group, and each one's share of it. Without shares they are one."""
    shares = [member.share for member in members if member.share is not None]
    answered = [member for member in members if fold(member.species) in usable]
    answers = [usable[fold(member.species)] for member in answered]
    if not shares:
        pooled = list(chain.from_iterable(answers))
        return ([pooled], np.ones(1)) if pooled else ([], np.ones(0))
    if len(shares) < len(members) or sum(shares) > 1.01:
        message = say(
            "Give each species of “{group}” its share, or none of them. Shares sum to 1 at most.",
            group=members[0].group,
        )
        raise InputError(message)
    return answers, np.array([member.share for member in answered])


def knowledge(interviews: Interviews) -> Knowledge:
    """Estimate each group's past biomass over its present one, from what fishers recall (Rehren and others 2022).

    Each answer gives the ratio (past catch / past hours) / (present catch / present hours). A group takes the median
    and the quartiles of its ratios. If its species have shares, it takes the weighted median of their medians, and
    its quartiles are those of the medians.

    Parameters
    ----------
    interviews
        The answers, the group of each species, and the rules for which answers count.

    Returns
    -------
    Knowledge
        The table `groups`, which `with_recall` puts into a model, and the table `left_out`, with the reasons.

    Raises
    ------
    InputError
        If a species is matched twice, a fisher who is left out is not known, or a group's shares are incomplete or
        sum to more than 1.
    """
    require_distinct(match.species for match in interviews.matches)
    require_known(interviews.left_out, dict.fromkeys(answer.fisher for answer in interviews.answers))
    matched = {fold(match.species) for match in interviews.matches if match.share != 0}
    usable: dict[str, list[Recollection]] = {}
    left_out = []
    for answer in interviews.answers:
        reason = _reason_to_leave_out(answer, interviews, matched)
        if reason:
            left_out.append((answer.fisher, answer.species, reason))
        else:
            usable.setdefault(fold(answer.species), []).append(answer)

    rows = []
    for group in dict.fromkeys(match.group for match in interviews.matches):
        members = [match for match in interviews.matches if match.group == group]
        by_species, shares = _answers_by_species(members, usable)
        fishers: set[str] = set()
        ratios = []
        for answers in by_species:
            fishers.update(answer.fisher for answer in answers)
            ratios.append(np.array([_catch_rate_ratio(answer) for answer in answers]))
        reason = None
        if len(fishers) < interviews.least_fishers:
            reason = say("Named by fewer than {count} fishers.", count=interviews.least_fishers)
        elif shares.sum() < interviews.least_share - 1e-9:
            reason = say("Its species make up too little of the group.")
        rows.append((group, len(fishers), shares.sum(), *_quartiles(ratios, shares), reason))
    return Knowledge(
        pd.DataFrame(rows, columns=["group", "fishers", "share", "lower", "median", "upper", "reason"]),
        pd.DataFrame(left_out, columns=["fisher", "species", "reason"]),
    )


def with_recall(web: FoodWeb, found: Knowledge) -> FoodWeb:
    """Return the model with the interviews' figures in place of all that it recalled before.

    A food web uses them for the setting `b0` and for the hindcast. A stock takes its depletion from them.

    Parameters
    ----------
    web
        A food web or a stock model.
    found
        The result of `knowledge`. Groups for which it gives a `reason` are left without figures.

    Returns
    -------
    FoodWeb
        A copy of the model.

    Raises
    ------
    InputError
        If a group with figures is not in the model.
    """
    used = found.groups[found.groups["reason"].isna()]
    require_known(used["group"], web.group_names)
    recalls = {row.group: Recall(lower=row.lower, median=row.median, upper=row.upper) for row in used.itertuples()}
    return web.replace(groups=[group.recalled_as(recalls.get(group.name)) for group in web.groups])
