"""The rule “Rest for some months”: closed months, for all gears or one."""

from dataclasses import dataclass
from html import escape

from baraza.engine.gear import Scenario
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.outcomes import Outcome
from baraza.figures import kit
from baraza.figures.gear import rules
from baraza.language import _, capital, month_names, named, namer
from baraza.pages import live
from baraza.pages.gear.rule_screen import GearSession, own_first
from baraza.pages.page_state import kept

ALL_GEARS = ""


@dataclass
class ClosureState:
    """What this browser tab remembers about closing months."""

    gear: str | None = None  # whose months are on show, or `ALL_GEARS`. None until somebody chooses


def _on_show(work: GearSession) -> str:
    """Return the gear whose months are on show. Until one is chosen, it is one that rests while others fish."""
    chosen = kept(ClosureState).gear
    if chosen is not None and chosen in (ALL_GEARS, *work.model.gear_names):
        return chosen
    closed = work.scenario.closed
    if closed and len(closed) < len(work.model.gears):
        return next(iter(closed))
    return ALL_GEARS


def _gears(work: GearSession, gear: str) -> tuple[str, ...]:
    return work.model.gear_names if gear == ALL_GEARS else (gear,)


def _with_month(scenario: Scenario, gears: tuple[str, ...], month: int, is_closed: bool) -> Scenario:
    """Close or open one month for these gears. A gear's last open month stays open, since that would be a ban."""
    closed = {gear: set(months) for gear, months in scenario.closed.items()}
    for gear in gears:
        months = closed.setdefault(gear, set())
        if not is_closed:
            months.discard(month)
        elif len(months) < MONTHS - 1:
            months.add(month)
    closed = {gear: months for gear, months in closed.items() if months}
    return scenario.replace(closed=closed, effort_moves=bool(closed) and scenario.effort_moves)


def _months(work: GearSession, gear: str) -> kit.Html:
    full_names = month_names("wide")
    months = []
    for month, short_name in sorted(month_names().items()):
        is_closed = all(month in work.scenario.closed.get(each, ()) for each in _gears(work, gear))
        action = ["close", gear, month, not is_closed]
        months.append(kit.button(short_name, action, pressed=is_closed, name=full_names[month]))
    return kit.buttons(*months, label=_("Closed months"), kind="months quiet")


def controls(work: GearSession, outcome: Outcome, own: str | None) -> kit.Html:
    """Return the choice of gear, a button for each month and, once one is closed, for what becomes of its trips."""
    web = work.model
    scenario = work.scenario
    gear = _on_show(work)
    names = {ALL_GEARS: capital(_("all gears"))} | named(own_first(web.gear_names, own), namer(web))
    html = kit.buttons(kit.select(_("Which gears rest?"), ["resting"], names, gear)) + _months(work, gear)
    if scenario.closed:
        trips = [
            kit.button(_("Fish less"), ["effort-moves", False], pressed=not scenario.effort_moves),
            kit.button(_("Make it up in other months"), ["effort-moves", True], pressed=scenario.effort_moves),
        ]
        html += kit.buttons(*trips, kind="even quiet")
        html += f"<p>{escape(' '.join(rules.RULES['closed'].sentences(web, scenario)))}</p>"
    return f'<div class="panel controls">{html}</div>'


def handlers(work: GearSession) -> live.Handlers:
    """Return what each of the `controls` does, by the name of its action."""

    def show_months(gear: str) -> None:
        kept(ClosureState).gear = gear

    def close(gear: str, month: int, is_closed: bool) -> None:
        show_months(gear)
        work.set(_with_month(work.scenario, _gears(work, gear), month, is_closed))

    def move_effort(moves: bool) -> None:
        work.change(effort_moves=bool(moves and work.scenario.closed))

    return {"resting": show_months, "close": close, "effort-moves": move_effort}
