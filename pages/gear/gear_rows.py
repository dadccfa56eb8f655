"""The rule “Stop or cut a gear”: a row for each gear, with its result and the controls that change it."""

import math
from dataclasses import dataclass
from functools import lru_cache
from html import escape

from baraza import language
from baraza.engine.gear import Scenario, reallocate
from baraza.engine.gear.foodweb.studies.findings import against_the_study
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.gears import speaker
from baraza.engine.gear.results.livelihoods import newcomers
from baraza.engine.gear.results.verdicts import GearChange
from baraza.engine.gear.scenario import set_effort
from baraza.figures import kit
from baraza.figures.gear import money, simple, words
from baraza.figures.gear.rules import DEFAULT_PACE
from baraza.language import _, namer, ngettext, number, percent, worded
from baraza.pages import live
from baraza.pages.gear.rule_screen import GearSession, own_first
from baraza.pages.page_state import kept


@dataclass
class ComplianceState:
    """What this browser tab remembers about those who ignore a ban."""

    is_asked_for: bool = False


def _shared_controls(gear: str, name: str, effort: int, chosen: str, *questions: kit.Html) -> kit.Html:
    """Return the slider of effort, in percent, and the three choices. `chosen` is stop, move, today or empty."""
    scale = kit.Scale(high=200 if effort < 200 else 400, step=10, today=100)
    slider = kit.slider(_("How much {gear} fishes. 100% is today.", gear=name), ["effort", gear], effort, scale)
    choices = kit.buttons(
        kit.button(_("Stop"), ["ban", gear, False], pressed=chosen == "stop"),
        kit.button(_("Stop, and move the fishers"), ["ban", gear, True], pressed=chosen == "move"),
        kit.button(_("As today"), ["as-today", gear], pressed=chosen == "today"),
        label=name,
        kind="even quiet",
    )
    return slider + choices + (kit.buttons(*questions, kind="asks quiet") if questions else "")


def _while_banned(scenario: Scenario, gear: str, name: str, effort: int, is_doubted: bool) -> kit.Html:
    is_at_once = scenario.pace == 1
    doubt = kit.button(_("What if some keep fishing?"), ["doubt"], pressed=is_doubted)
    at_once = kit.button(_("Stop at once"), ["pace", DEFAULT_PACE if is_at_once else 1], pressed=is_at_once)
    chosen = "move" if scenario.moved else "stop"
    return _shared_controls(gear, name, effort, chosen, doubt, at_once)


@lru_cache(512)
def _while_it_fishes(language_code: str, gear: str, name: str, effort: int) -> kit.Html:
    """Cached for each language, since a move changes one gear and the others' controls stay as they are."""
    return _shared_controls(gear, name, effort, "today" if effort == 100 else "")


def _going_on(outcome: Outcome, own: str | None) -> kit.Html:
    """Return the slider for the share who keep fishing despite a ban, and the share at which the gain is gone."""
    label = _("How many keep fishing, despite the ban?")
    share = round(100 * outcome.scenario.keep_fishing)
    gear = own if own and own not in outcome.scenario.banned else speaker(outcome)
    slider = kit.slider(label, ["keep-fishing"], share, kit.Scale())
    return f'<p class="label">{escape(label)}</p>{slider}{kit.paragraphs([money.if_some_go_on(outcome, gear)])}'


def _controls_of_a_gear(outcome: Outcome, row: GearChange, name: str, own: str | None) -> kit.Html:
    scenario = outcome.scenario
    gear = row["name"]
    effort = round(100 * row["effort"])
    if gear not in scenario.banned:
        return _while_it_fishes(language.current(), gear, name, effort)
    is_doubted = bool(scenario.keep_fishing) or kept(ComplianceState).is_asked_for
    html = _while_banned(scenario, gear, name, effort, is_doubted)
    return html + _going_on(outcome, own) if is_doubted else html


def _details(scenario: Scenario, row: GearChange, own: str | None, arriving: dict[str, int]) -> str:
    """Word the small line under a gear's name: its fishers, and what the scenario does with it."""
    gear = row["name"]
    details = []
    if gear == own:
        details.append(_("your gear"))
    if not math.isnan(row["fishers_today"]):
        details.append(ngettext("{count} fisher", "{count} fishers", round(row["fishers_today"])))
    if gear in arriving:
        details.append(_("{count} more come", count=number(arriving[gear])))
    if gear in scenario.banned:
        details.append(words.pace(scenario))
    if round(100 * row["effort"]) not in (0, 100) and gear not in scenario.moved:
        details.append(_("fishing {share}", share=percent(row["effort"])))
    if gear in scenario.closed:
        details.append(_("closed {months}", months=words.months(scenario.closed[gear])))
    return " · ".join(details)


def _rows(outcome: Outcome, own: str | None) -> kit.Html:
    """Return every gear's row, the reader's own first. That of the first banned gear is open, or else the first."""
    web = outcome.web
    arriving = newcomers(outcome)
    results = simple.gear_results(outcome)
    in_order = own_first(web.gear_names, own)
    open_gear = next(iter(outcome.scenario.banned or in_order))
    html = ""
    for gear in in_order:
        index = web.gear_names.index(gear)
        row = outcome.gears[index]
        name = namer(web)(gear)
        details = _details(outcome.scenario, row, own, arriving)
        inside = _controls_of_a_gear(outcome, row, name, own)
        html += kit.row(simple.picture(web.gears[index]), name, details, results[index], inside, gear == open_gear)
    return html


def controls(work: GearSession, outcome: Outcome, own: str | None) -> kit.Html:
    """Return the gears' rows, and under them what those who stop lose."""
    html = f'<p class="caption">{escape(simple.caption(outcome))}</p>'
    html += f'<div class="rows">{_rows(outcome, own)}</div>'
    departure = against_the_study(outcome)
    if departure:
        html += kit.note(worded(departure, namer(work.model)))
    compensation = money.carrying(outcome)
    if compensation:
        html += kit.fold(_("Those who stop"), kit.paragraphs(compensation))
    return html


def handlers(work: GearSession) -> live.Handlers:
    """Return what each control of this module does, by the name of its action."""

    def ban(gear: str, move_fishers: bool) -> None:
        banned = list(dict.fromkeys([*work.scenario.banned, gear]))
        scenario = work.scenario.replace(banned=banned, moved={})
        work.set(reallocate(work.model, scenario) if move_fishers else scenario)

    def change_effort(gear: str, percentage: int) -> None:
        work.set(set_effort(work.model, work.scenario, gear, percentage / 100))

    def ask_about_compliance() -> None:
        kept(ComplianceState).is_asked_for = True

    def keep_fishing(percentage: int) -> None:
        work.change(keep_fishing=percentage / 100 if work.scenario.banned else 0.0)

    return {
        "ban": ban,
        "effort": change_effort,
        "pace": work.setter("pace"),
        "as-today": lambda gear: change_effort(gear, 100),
        "doubt": ask_about_compliance,
        "keep-fishing": keep_fishing,
    }
