"""The answer under the study's own rules: the last ten of forty fished years, on one r and one K."""

import math

from baraza.engine.lakes import Riverscape, Scenario
from baraza.engine.lakes.verdicts import Change, Verdicts
from baraza.figures.answer import Answer, Line
from baraza.figures.lakes import plan_words, words
from baraza.figures.lakes.plan_words import range_of, share_of
from baraza.language import _, percent


def when(scenario: Scenario) -> str:
    constants = scenario.constants
    last = constants.years - constants.unfished_years
    return _("in years {first} to {last}", first=last - constants.averaged_years + 1, last=last)


def _on_the_fish(change: Change) -> str:
    if change.direction == "same":
        return _("The lakes hold about as many fish as today.")
    if change.direction == "unclear":
        return _("The lakes may hold more fish than today, or fewer.")
    if math.isnan(change.share):
        return _("The lakes hold fish, where today's rules leave none.")
    if change.direction == "up":
        return _("The lakes hold about {share} more fish than today.", share=share_of(change.share))
    return _("The lakes hold about {share} fewer fish than today.", share=share_of(-change.share))


def _on_the_catch(change: Change) -> str:
    if change.direction == "same":
        return _("The catch stays about the same.")
    if change.direction == "unclear":
        return _("The catch may go either way.")
    if math.isnan(change.share):
        return _("Fish are caught, where today's rules give none.")
    if change.direction == "up":
        return _("The catch is about {share} larger.", share=share_of(change.share))
    return _("The catch is about {share} smaller.", share=share_of(-change.share))


def answer(riverscape: Riverscape, scenario: Scenario, verdicts: Verdicts) -> Answer:
    if verdicts.is_as_today:
        fish = range_of(scenario, verdicts.fish.plan)
        sentence = _("As things are today, the lakes hold about {fish} adult fish.", fish=fish)
    else:
        sentence = f"{_on_the_fish(verdicts.fish)} {_on_the_catch(verdicts.catch)}"
    measures = [
        plan_words.measure(_("Adult fish"), scenario, verdicts.fish),
        plan_words.measure(plan_words.catch_label(scenario), scenario, verdicts.catch),
        *plan_words.lake_measures(verdicts),
    ]
    certainty = [*plan_words.about_the_runs(verdicts), *_doubts(scenario)]
    return Answer(plan_words.with_losers(sentence, verdicts), measures, certainty, words.caveats(riverscape, scenario))


def _doubts(scenario: Scenario) -> list[str]:
    return [
        _("The runs differ only in good and bad years. If the lakes' capacities are wrong, all of them are off."),
        _(
            "“Today” assumes that {effort} of the fish in open lakes are taken each year, with a quota of {quota} in "
            "guarded ones. A healthy lake holds at least {healthy} of its capacity.",
            effort=percent(scenario.effort_today),
            quota=percent(scenario.quota_today),
            healthy=percent(scenario.constants.healthy_share),
        ),
    ]


def _against_today(scenario: Scenario, change: Change) -> str:
    if change.direction == "same":
        return _("as with today's rules")
    return _("with today's rules: {value}", value=range_of(scenario, change.today))


def lines(scenario: Scenario, verdicts: Verdicts) -> list[Line]:
    """The fish and the catch, with the gain first."""
    fish = _("{range} fish", range=range_of(scenario, verdicts.fish.plan))
    catch = _("{range} caught a year", range=range_of(scenario, verdicts.catch.plan))
    first, second = plan_words.gain_first(
        [
            Line(verdicts.fish.direction, fish, f"({_against_today(scenario, verdicts.fish)})"),
            Line(verdicts.catch.direction, catch, f"({_against_today(scenario, verdicts.catch)})"),
        ]
    )
    if first.tone == second.tone == "same":
        return [Line(first.tone, first.strong, when(scenario)), second]
    return [Line(first.tone, first.strong, f"{when(scenario)} {first.rest}"), second]
