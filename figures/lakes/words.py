"""The words that all of the lakes' answers share."""

from collections.abc import Sequence

import numpy as np

from baraza.engine.errors import Message
from baraza.engine.lakes import Riverscape, Scenario, siting
from baraza.engine.lakes.outcomes import Outcome
from baraza.engine.lakes.studies import own_lakes
from baraza.engine.lakes.studies.best_plans import Plan, Steps
from baraza.figures.answer import Measure, direction
from baraza.language import _, from_to, ngettext, number, percent, rounded, worded

NOTICEABLE = 0.01
LAKE_CHANGE = 0.1
MOST_CAVEATS = 15


def design_names() -> dict[str, str]:
    return {
        "current": _("Today's lakes"),
        "most-connected": _("Most connected"),
        "least-connected": _("Least connected"),
        "area": _("Largest"),
        "capacity": _("Most room"),
        "geography": _("At both ends"),
        "random": _("At random"),
    }


def status_names() -> dict[bool, str]:
    return {True: _("Guarded"), False: _("Open")}


def change(now: float, today: float) -> float:
    return now / today - 1 if today else float(now > 0)


def sentence_on(fish: float, catch: float) -> str:
    about_fish = {
        1: _("The lakes hold about {share} more fish than today.", share=percent(fish)),
        -1: _("The lakes hold about {share} fewer fish than today.", share=percent(-fish)),
        0: _("The lakes hold about as many fish as today."),
    }
    about_catch = {
        1: _("The catch is about {share} larger.", share=percent(catch)),
        -1: _("The catch is about {share} smaller.", share=percent(-catch)),
        0: _("The catch stays about the same."),
    }
    return f"{about_fish[direction(fish, NOTICEABLE)]} {about_catch[direction(catch, NOTICEABLE)]}"


def source_names() -> dict[str, str]:
    return {
        "table": _("the table"),
        "estimate": _("our estimate"),
        "counts": _("yearly counts"),
        "fishers": _("fishers' estimate"),
    }


def objective_names() -> dict[str, str]:
    return {"abundance": _("Adult fish"), "catch": _("Fish caught a year"), "persistence": _("Healthy lakes")}


def constant_names() -> dict[str, str]:
    return {
        "growth_rate": _("Growth rate r"),
        "sigma": _("Standard deviation of growth"),
        "reach_km": _("Farthest swim (km)"),
        "return_rate": _("Share that returns to a guarded lake"),
        "years": _("Years"),
        "unfished_years": _("Unfished years at the start"),
        "averaged_years": _("Years averaged at the end"),
        "healthy_share": _("Share of capacity that is healthy"),
        "empty_at": _("A lake is empty at this many fish"),
        "replicates": _("Runs"),
        "random_designs": _("Random designs"),
        "seed": _("Seed"),
        "most_leaving": _("Most that leaves a lake, if balanced"),
        "nearest_km": _("Nearer lakes count as this far (km)"),
        "highest_start": _("Highest start, over the capacity"),
        "years_in_a_row": _("Years in a row for the regression"),
    }


def dispersal_names() -> dict[str, str]:
    return {"balanced": _("Balanced: full lakes trade equal numbers of fish"), "study": _("As in the study")}


def outlook_names() -> dict[str, str]:
    return {
        "growth_low": _("Growth rate r: lowest"),
        "growth_high": _("Growth rate r: highest"),
        "capacity_low": _("Capacity over the highest count: lowest"),
        "capacity_high": _("Capacity over the highest count: highest"),
        "capacity_doubt": _("A given capacity may be off by this factor"),
        "counting_error": _("Counting error (0.25 is 25%)"),
        "year_sigma": _("Standard deviation of growth in all lakes alike"),
        "settled_share": _("Share of draws that start in balance"),
        "years_ahead": _("Years ahead"),
        "runs": _("Runs"),
    }


def use_names() -> dict[str, str]:
    return {"": "–", "preservation": _("Preservation"), "subsistence": _("Subsistence"), "commercial": _("Commercial")}


def question_names() -> dict[str, str]:
    return {"guard": _("Lakes to guard"), "quota": _("Next year's quota")}


def whole(fish: float) -> str:
    return rounded(fish, 2) if abs(fish) >= 100 else number(fish)


def between(low: float, high: float) -> str:
    return from_to(whole(low), whole(high))


def floor_words(scenario: Scenario) -> str:
    """What the fish are said to fall below."""
    share = percent(scenario.constants.healthy_share)
    return _("{share} of today's", share=share) if scenario.outlook else _("{share} of capacity", share=share)


def stress_names() -> dict[str, str]:
    return {
        "poaching": _("Poaching: fish stolen from guarded lakes each year"),
        "drought_chance": _("Chance that a drought begins in a year"),
        "drought_reach": _("In a drought: what is left of the flood's reach"),
        "drought_capacity": _("In a drought: what is left of each lake's capacity"),
        "drought_years": _("Years that a drought lasts"),
    }


def catch_winners_and_losers(riverscape: Riverscape, plan: Outcome, today: Outcome) -> tuple[list[str], list[str]]:
    now, before = plan.lakes["catch"].to_numpy(), today.lakes["catch"].to_numpy()
    clear = np.abs(now - before) >= np.maximum(LAKE_CHANGE * before, 0.5)
    return list(riverscape.named(clear & (now > before))), list(riverscape.named(clear & (now < before)))


def caveats(riverscape: Riverscape, scenario: Scenario | None = None) -> list[str]:
    """Without a scenario, only those of the places and distances."""
    return with_stress(
        own_lakes.caveats(riverscape, scenario.today()) if scenario else siting.caveats(riverscape), scenario
    )


def with_stress(messages: Sequence[Message], scenario: Scenario | None) -> list[str]:
    found = [worded(message) for message in messages]
    if scenario and (scenario.stress.poaching or scenario.stress.drought_chance):
        facts = {"poaching": percent(scenario.stress.poaching), "drought": percent(scenario.stress.drought_chance)}
        found.append(
            _("Under stress, today too: poachers take {poaching}, and a drought begins in {drought} of years.", **facts)
        )
    return (
        found
        if len(found) <= MOST_CAVEATS + 1
        else [*found[:MOST_CAVEATS], _("… and {count} more.", count=len(found) - MOST_CAVEATS)]
    )


def step_sentences(steps: Steps, objective: str) -> tuple[str, str]:
    """The one lake to add, and the one swap."""

    def facts(plan: Plan) -> dict[str, str]:
        now, then = set(plan.lakes), set(steps.today.lakes)
        values = {
            "before": rounded(steps.today.value),
            "after": rounded(plan.value),
            "measure": objective_names()[objective],
        }
        return {"new": "".join(now - then), "old": "".join(then - now), **values}

    return (
        _("Add {new}. {measure}: from {before} to {after}.", **facts(steps.add))
        if steps.add
        else _("No single added lake helps."),
        _("Guard {new} in place of {old}. {measure}: from {before} to {after}.", **facts(steps.swap))
        if steps.swap
        else _("No single swap helps."),
    )


def lake_measures(riverscape: Riverscape, scenario: Scenario, healthy: float, healthy_today: float) -> list[Measure]:
    def out_of(label: str, now: float, before: float, good_when: int = 1) -> Measure:
        way = direction(round(now) - round(before), 1)
        said = _("today: {value}", value=number(before)) if way else _("as today")
        return Measure(
            label, _("{count} of {total}", count=number(now), total=len(riverscape.lakes)), said, way, good_when
        )

    guarded = int(scenario.mask(riverscape).sum())
    return [
        out_of(_("Healthy lakes"), healthy, healthy_today),
        out_of(_("Lakes to guard"), guarded, len(riverscape.protected_today), good_when=0),
    ]


def runs_ahead(runs: np.ndarray, runs_today: np.ndarray) -> list[str]:
    """Nothing, if the plan is today's."""
    more = (runs > runs_today).sum(axis=0)
    said = ngettext(
        "Of {count} run, {fish} end with more fish than today and {catch} with a larger catch.",
        "Of {count} runs, {fish} end with more fish than today and {catch} with a larger catch.",
        len(runs),
        fish=number(more[0]),
        catch=number(more[1]),
    )
    return [] if np.array_equal(runs, runs_today) else [said]
