"""The lakes' answer in words."""

import numpy as np

from baraza.engine.lakes import Riverscape, Scenario, siting
from baraza.engine.lakes.outcomes import Outcome
from baraza.engine.lakes.studies.best_plans import Plan, Steps
from baraza.figures.answer import TONES, Answer, Line, Measure, against_today, direction
from baraza.language import _, joined, ngettext, number, percent, rounded, worded

NOTICEABLE = 0.01
LAKE_CHANGE = 0.1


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


def _change(now: float, today: float) -> float:
    return now / today - 1 if today else float(now > 0)


def _sentence(fish: float, catch: float) -> str:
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
    }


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
    found = [worded(caveat) for caveat in siting.caveats(riverscape)]
    if scenario and (scenario.stress.poaching or scenario.stress.drought_chance):
        facts = {"poaching": percent(scenario.stress.poaching), "drought": percent(scenario.stress.drought_chance)}
        found.append(
            _("Under stress, today too: poachers take {poaching}, and a drought begins in {drought} of years.", **facts)
        )
    return found if len(found) <= 8 else [*found[:7], _("… and {count} more.", count=len(found) - 7)]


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


def answer(riverscape: Riverscape, scenario: Scenario, plan: Outcome, today: Outcome) -> Answer:
    runs, runs_today = plan.runs.to_numpy(), today.runs.to_numpy()
    (fish, catch, healthy), (fish_today, catch_today, healthy_today) = runs.mean(axis=0), runs_today.mean(axis=0)
    guarded, guarded_today, lakes = (
        int(scenario.mask(riverscape).sum()),
        len(riverscape.protected_today),
        len(riverscape.lakes),
    )
    sentence = _sentence(_change(fish, fish_today), _change(catch, catch_today))
    if np.array_equal(runs, runs_today):
        sentence = _(
            "As things are today, the lakes hold about {fish} adult fish.",
            fish=rounded(fish),
        )
    if losers := catch_winners_and_losers(riverscape, plan, today)[1]:
        sentence += " " + _("Less is caught in {lakes}.", lakes=joined(losers))

    def out_of(label: str, now: float, before: float, good_when: int = 1) -> Measure:
        way = direction(round(now) - round(before), 1)
        change = _("today: {value}", value=number(before)) if way else _("as today")
        return Measure(label, _("{count} of {total}", count=number(now), total=lakes), change, way, good_when)

    measures = [
        against_today(_("Adult fish"), rounded(fish), fish, fish_today),
        against_today(_("Fish caught a year"), rounded(catch), catch, catch_today),
        out_of(_("Healthy lakes"), healthy, healthy_today),
        out_of(_("Lakes to guard"), guarded, guarded_today, good_when=0),
    ]
    return Answer(sentence, measures, _certainty(scenario, runs, runs_today), caveats(riverscape, scenario))


def _certainty(scenario: Scenario, runs: np.ndarray, runs_today: np.ndarray) -> list[str]:
    low, high = np.quantile(runs[:, 0], [0.05, 0.95])
    lines = [_("In 9 of 10 runs there are between {low} and {high} adult fish.", low=rounded(low), high=rounded(high))]
    if not np.array_equal(runs, runs_today):
        more = (runs > runs_today).sum(axis=0)
        lines.append(
            ngettext(
                "Of {count} run, {fish} end with more fish than today and {catch} with a larger catch.",
                "Of {count} runs, {fish} end with more fish than today and {catch} with a larger catch.",
                len(runs),
                fish=number(more[0]),
                catch=number(more[1]),
            )
        )
    return [
        *lines,
        _("The runs differ only in good and bad years. If the lakes' capacities are wrong, all of them are off."),
        _(
            "“Today” assumes that {effort} of the fish in open lakes are taken each year, with a quota of {quota} in "
            "guarded ones. A healthy lake holds at least {healthy} of its capacity.",
            effort=percent(scenario.effort_today),
            quota=percent(scenario.quota_today),
            healthy=percent(scenario.constants.healthy_share),
        ),
    ]


def lines(scenario: Scenario, plan: Outcome, today: Outcome) -> list[Line]:
    """Fish and catch in nine runs of ten, with the gain first."""
    runs, before, constants = plan.runs.to_numpy(), today.runs.to_numpy().mean(axis=0), scenario.constants
    last, ends = constants.years - constants.unfished_years, np.quantile(runs[:, :2], [0.05, 0.95], axis=0)
    when = _("in years {first} to {last}", first=last - constants.averaged_years + 1, last=last)
    found = []
    for index, wording in enumerate((_("{range} fish"), _("{range} caught a year"))):
        low, high = (rounded(end) if end >= 100 else number(end) for end in ends[:, index])
        way = direction(_change(runs[:, index].mean(), before[index]), NOTICEABLE)
        usual = rounded(before[index]) if before[index] >= 100 else number(before[index])
        against = _("with today's rules: {value}", value=usual) if way else _("as with today's rules")
        strong = wording.format(range=low if low == high else _("{low} to {high}", low=low, high=high))
        found.append((way, strong, against))
    found.sort(key=lambda each: -each[0])
    (way, strong, against), (other_way, other, other_against) = found
    return [
        Line(TONES[way], strong, f"{when} ({against})" if way or other_way else when),
        Line(TONES[other_way], other, f"({other_against})"),
    ]
