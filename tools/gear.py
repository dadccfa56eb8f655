"""Gear: what a fishing rule does to fish and earnings."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

import numpy as np

from baraza.engine.choices import LONGEST_UNMODELLED_RULE
from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import BarazaError, NoAnswerError, say
from baraza.engine.forecasts import InForce
from baraza.engine.gear import FoodWeb, Limits, Scenario, balance, chwaka, ensemble, evaluate, fair_transition, simulate
from baraza.engine.gear.effort import effort_path
from baraza.engine.gear.examples import EXAMPLES
from baraza.engine.gear.foodweb.studies.fit_search import MOST_KEPT
from baraza.engine.gear.foodweb.studies.markov_draws import walk
from baraza.engine.gear.foodweb.studies.pedigree_draws import PedigreeSampler
from baraza.engine.gear.grounds.search import closure_for_a_meeting
from baraza.engine.gear.outlook.forecasting import forecast
from baraza.engine.gear.outlook.in_force import in_force
from baraza.engine.gear.outlook.records import data_until
from baraza.engine.gear.outlook.review import review
from baraza.engine.gear.renaming import as_named_now
from baraza.engine.gear.scenario import NEAR_YEARS, on_stored
from baraza.engine.gear.stocks.history.earlier import before
from baraza.figures.gear import meeting, trend_tables
from baraza.figures.gear.rules import name_of
from baraza.figures.gear.summary import consensus, summarise
from baraza.language import _
from baraza.tools.declaration import Advice, Tool, Words


def _words() -> Words:
    return Words(
        _("Gear"),
        _("Which rule shall we try?"),
        _("Stop a gear, let small fish grow or rest for some months. See what happens to fish and earnings."),
        _("Chwaka Bay, Zanzibar, after Rehren and others."),
    )


def _opening(web: FoodWeb) -> Scenario:
    """The example opens on its study's question, and a calibrated model on its fits or its first sound scenario."""
    plain = Scenario(horizon=NEAR_YEARS, banned=web.gear_names[:1] if web.example else ())
    data_sets = [data.name for data in web.data_sets]
    fits = [stored for stored in web.scenarios if stored.fitted_to in data_sets][:MOST_KEPT]
    candidates = []
    if fits:
        candidates.append(plain.replace(settings=[fit.name for fit in fits], series=fits[0].fitted_to))
    candidates += [on_stored(web, plain, name) for name in web.scenario_named]
    for scenario in candidates:
        with suppress(BarazaError):
            return evaluate(web, scenario).scenario
    return plain


def _advise(web: FoodWeb, today: Scenario, proposals: Sequence[Scenario], runner: Runner = ALL_CORES) -> Advice:
    """A fair transition for the ban that most proposals hold, or the best closure if more of them close grounds."""
    bans = Counter(tuple(sorted(proposal.banned)) for proposal in proposals if proposal.banned)
    closures = [proposal.closure for proposal in proposals if proposal.closure]
    if len(closures) > bans.total():
        return Advice(*closure_for_a_meeting(web, today, closures, runner))
    if not bans:
        raise NoAnswerError(say("Baraza looks for work for a stopped gear's fishers, and nobody has proposed a stop."))
    commonest_ban, _count = bans.most_common(1)[0]
    paces = Counter(proposal.pace for proposal in proposals if set(proposal.banned) == set(commonest_ban))
    commonest_pace, _count = paces.most_common(1)[0]
    ban = today.replace(banned=commonest_ban, pace=commonest_pace)
    limits = Limits(under="all")
    fall = round(100 * limits.stock_fall)
    transition = fair_transition(web, ban, limits, curve=False, runner=runner.part(0, 0.5))
    holds_in_all = transition.best is not None
    if not holds_in_all:
        transition = fair_transition(web, ban, limits.replace(under="most"), curve=False, runner=runner.part(0.5, 1))
    if not transition.best:
        causes = [transition.blocked_by] if transition.blocked_by else []
        raise NoAnswerError(say("No plan was found that keeps these limits."), *causes)
    if holds_in_all:
        reason = say(
            "It finds work for {count} of the {total} fishers who stop, with no fall of over {fall}% in a stock or in "
            "a gear's earnings.",
            count=round(transition.best.working),
            total=round(transition.leavers),
            fall=fall,
        )
    else:
        reason = say(
            "It finds work for {count} of the {total} fishers who stop, with no fall of over {fall}% in most "
            "assumptions. Baraza found no plan that does so in all.",
            count=round(transition.best.working),
            total=round(transition.leavers),
            fall=fall,
        )
    warnings = transition.best.warnings()
    if warnings and today.horizon:  # these falls may be deeper than the wall's, which are those of one year
        warnings.insert(0, say("The limits are checked in the year of the answer, and in the long run too."))
    return Advice(transition.best.scenario, reason, warnings)


def _in_force(then: FoodWeb, scenario: Scenario, starts: date, now: FoodWeb) -> InForce[FoodWeb, Scenario]:
    """Where the next meeting starts. An end that the model cannot work out is still a choice, in words alone."""
    found = in_force(then, scenario, starts, now)
    if found.ending or not found.today.in_force:
        return found
    ending = found.today.replace(ends=True)
    return replace(found, ending=ending.replace(unmodelled_rule=name_of(found.model, ending)[:LONGEST_UNMODELLED_RULE]))


def _warm() -> None:
    simulate(chwaka())
    simulate(chwaka(), Scenario(closed={"Trap": [1]}, settings=["2"], years=2))
    walk(PedigreeSampler(balance(chwaka())), np.random.default_rng(0), 0)
    ensemble(chwaka(), Scenario(), 1)
    simulate(EXAMPLES["village"](), Scenario(years=2))


TOOL: Tool[FoodWeb, Scenario] = Tool(
    name="gear",
    words=_words,
    model=FoodWeb,
    scenario=Scenario,
    examples=EXAMPLES,
    opening=_opening,
    check=effort_path,
    evaluate=evaluate,
    summarise=summarise,
    consensus=consensus,
    brief=meeting.brief,
    present=meeting.present,
    forecast=forecast,
    review=review,
    in_force=_in_force,
    data_until=data_until,
    before=before,
    annex=trend_tables.annex,
    stakes=meeting.stakes,
    for_a_link=lambda web: web.replace(history=None),
    rules_field="in_force",
    renamed=as_named_now,
    advise=_advise,
    warm=_warm,
)
