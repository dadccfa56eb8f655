"""In the simple view: a row for each gear, with its result and the controls that change it."""

import math
from functools import lru_cache

from baraza import language
from baraza.engine.gear import FoodWeb, Scenario, reallocate
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.livelihoods import newcomers
from baraza.engine.gear.results.verdicts import GearChange
from baraza.engine.gear.scenario import set_effort
from baraza.figures import kit
from baraza.figures.gear import simple, words
from baraza.figures.gear.rules import DEFAULT_PACE
from baraza.language import _, namer, ngettext, number, percent
from baraza.pages import live
from baraza.pages.gear import closures, purse
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]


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
    return slider + choices + kit.buttons(*questions, kind="asks quiet")


def _while_banned(scenario: Scenario, gear: str, name: str, effort: int, is_doubted: bool) -> kit.Html:
    is_at_once = scenario.pace == 1
    months = kit.button(_("Close some months instead"), ["months", gear], pressed=False)
    doubt = kit.button(_("What if some keep fishing?"), ["doubt"], pressed=is_doubted)
    at_once = kit.button(_("Stop at once"), ["pace", DEFAULT_PACE if is_at_once else 1], pressed=is_at_once)
    chosen = "move" if scenario.moved else "stop"
    return _shared_controls(gear, name, effort, chosen, months, doubt, at_once)


@lru_cache(512)
def _while_it_fishes(
    language_code: str, gear: str, name: str, effort: int, has_closed_months: bool, shows_months: bool
) -> kit.Html:
    """Cached for each language, since a move changes one gear and the others' controls stay as they are."""
    months = kit.button(_("Close some months"), ["months", gear], pressed=shows_months)
    chosen = "today" if effort == 100 and not has_closed_months else ""
    return _shared_controls(gear, name, effort, chosen, months)


def _controls(work: GearSession, outcome: Outcome, row: GearChange, name: str, own: str | None) -> kit.Html:
    scenario = work.scenario
    gear = row["name"]
    effort = round(100 * row["effort"])
    if gear in scenario.banned:
        is_doubted = purse.is_doubted(work)
        html = _while_banned(scenario, gear, name, effort, is_doubted)
        if is_doubted:
            html += purse.going_on(outcome, own)
        return html
    shows_months = closures.is_asked_for(work, gear)
    html = _while_it_fishes(language.current(), gear, name, effort, gear in scenario.closed, shows_months)
    if shows_months:
        html += closures.controls(work, gear)
    return html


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


def rows(work: GearSession, outcome: Outcome, own: str | None) -> kit.Html:
    """Return every gear's row. That of the first banned gear is open, or else that of the first gear."""
    web = work.model
    name_of = namer(web)
    arriving = newcomers(outcome)
    open_gear = next(iter(work.scenario.banned or web.gear_names), None)
    html = ""
    for gear, row, result in zip(web.gears, outcome.gears, simple.gear_results(outcome), strict=True):
        name = name_of(gear.name)
        details = _details(work.scenario, row, own, arriving)
        controls = _controls(work, outcome, row, name, own)
        html += kit.row(simple.picture(gear), name, details, result, controls, gear.name == open_gear)
    return html


def handlers(work: GearSession) -> live.Handlers:
    """Return what each control of this module does, by the name of its action."""

    def ban(gear: str, move_fishers: bool) -> None:
        banned = list(dict.fromkeys([*work.scenario.banned, gear]))
        scenario = work.scenario.replace(banned=banned, moved={})
        work.set(reallocate(work.model, scenario) if move_fishers else scenario)

    def change_effort(gear: str, percentage: int) -> None:
        work.set(set_effort(work.model, work.scenario, gear, percentage / 100))

    def as_today(gear: str) -> None:
        at_full_effort = set_effort(work.model, work.scenario, gear, 1)
        work.set(closures.opened(at_full_effort, gear))

    return {"ban": ban, "effort": change_effort, "pace": work.setter("pace"), "as-today": as_today}
