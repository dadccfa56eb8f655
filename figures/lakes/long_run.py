"""The answer under the study's own rules: the last ten of forty fished years, on one r and one K."""

import numpy as np

from baraza.engine.lakes import Riverscape, Scenario
from baraza.engine.lakes.outcomes import Outcome
from baraza.figures.answer import TONES, Answer, Line, against_today, direction
from baraza.figures.lakes.words import (
    NOTICEABLE,
    catch_winners_and_losers,
    caveats,
    change,
    lake_measures,
    runs_ahead,
    sentence_on,
)
from baraza.language import _, from_to, joined, number, percent, rounded


def answer(riverscape: Riverscape, scenario: Scenario, plan: Outcome, today: Outcome) -> Answer:
    runs, runs_today = plan.runs.to_numpy(), today.runs.to_numpy()
    (fish, catch, healthy), (fish_today, catch_today, healthy_today) = runs.mean(axis=0), runs_today.mean(axis=0)
    sentence = sentence_on(change(fish, fish_today), change(catch, catch_today))
    if np.array_equal(runs, runs_today):
        sentence = _(
            "As things are today, the lakes hold about {fish} adult fish.",
            fish=rounded(fish),
        )
    if losers := catch_winners_and_losers(riverscape, plan, today)[1]:
        sentence += " " + _("Less is caught in {lakes}.", lakes=joined(losers))

    measures = [
        against_today(_("Adult fish"), rounded(fish), fish, fish_today),
        against_today(_("Fish caught a year"), rounded(catch), catch, catch_today),
        *lake_measures(riverscape, scenario, healthy, healthy_today),
    ]
    return Answer(sentence, measures, _certainty(scenario, runs, runs_today), caveats(riverscape, scenario))


def _certainty(scenario: Scenario, runs: np.ndarray, runs_today: np.ndarray) -> list[str]:
    low, high = np.quantile(runs[:, 0], [0.05, 0.95])
    return [
        _("In 9 of 10 runs there are between {low} and {high} adult fish.", low=rounded(low), high=rounded(high)),
        *runs_ahead(runs, runs_today),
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
        way = direction(change(runs[:, index].mean(), before[index]), NOTICEABLE)
        usual = rounded(before[index]) if before[index] >= 100 else number(before[index])
        against = _("with today's rules: {value}", value=usual) if way else _("as with today's rules")
        strong = wording.format(range=from_to(low, high))
        found.append((way, strong, against))
    found.sort(key=lambda each: -each[0])
    (way, strong, against), (other_way, other, other_against) = found
    return [
        Line(TONES[way], strong, f"{when} ({against})" if way or other_way else when),
        Line(TONES[other_way], other, f"({other_against})"),
    ]
