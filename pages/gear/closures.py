"""Closed months, in a gear's row."""

from dataclasses import dataclass

from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.scenario import set_effort
from baraza.figures import kit
from baraza.language import _, month_names, namer
from baraza.pages import live
from baraza.pages.page_state import kept
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]


@dataclass
class ClosureState:
    """What this browser tab remembers about closing months."""

    asked_for: str | None = None  # the gear whose months are on show
    ban_lifted: str | None = None  # the gear whose ban has just given way to closed months


def opened(scenario: Scenario, gear: str) -> Scenario:
    """Return the scenario with none of this gear's months closed."""
    closed = {other: months for other, months in scenario.closed.items() if other != gear}
    return scenario.replace(closed=closed, effort_moves=bool(closed) and scenario.effort_moves)


def is_asked_for(work: GearSession, gear: str) -> bool:
    """Say whether the gear's row shows its months."""
    return gear in work.scenario.closed or kept(ClosureState).asked_for == gear


def controls(work: GearSession, gear: str) -> kit.Html:
    """Return a button for each month and, once one is closed, for what becomes of its trips."""
    scenario = work.scenario
    closed = scenario.closed.get(gear, ())
    full_names = month_names("wide")
    months = []
    for month, short_name in sorted(month_names().items()):
        is_closed = month in closed
        action = ["close", gear, month, not is_closed]
        months.append(kit.button(short_name, action, pressed=is_closed, name=full_names[month]))
    html = kit.buttons(*months, label=_("Closed months"), kind="months quiet")
    if kept(ClosureState).ban_lifted == gear:
        notice = _(
            "{gear} is no longer stopped. It fishes in every month that you leave open.", gear=namer(work.model)(gear)
        )
        html = kit.notice(notice) + html
    if not closed:
        return html
    is_for_all = all(scenario.closed.get(other) == closed for other in work.model.gear_names)
    choices = [
        kit.button(_("Fish less"), ["effort-moves", False], pressed=not scenario.effort_moves),
        kit.button(_("Make it up in other months"), ["effort-moves", True], pressed=scenario.effort_moves),
        kit.button(_("For all gears"), ["close-all", gear], pressed=is_for_all),
    ]
    return html + kit.buttons(*choices, kind="even quiet")


def handlers(work: GearSession) -> live.Handlers:
    """Return what each of the `controls` does, by the name of its action."""

    def show_months(gear: str) -> None:
        state = kept(ClosureState)
        state.ban_lifted = None
        if gear in work.scenario.banned:
            work.set(set_effort(work.model, work.scenario, gear, 1))
            state.ban_lifted = gear
        state.asked_for = gear

    def close(gear: str, month: int, is_closed: bool) -> None:
        scenario = work.scenario
        months = set(scenario.closed.get(gear, ()))
        if is_closed:
            months.add(month)
        else:
            months.discard(month)
        if not months:
            work.set(opened(scenario, gear))
        elif len(months) < MONTHS:  # the whole year would be a ban
            work.set(scenario.replace(closed={**scenario.closed, gear: months}))
        kept(ClosureState).asked_for = gear

    def close_for_all(gear: str) -> None:
        months = work.scenario.closed.get(gear)
        if months:
            work.change(closed=dict.fromkeys(work.model.gear_names, months))

    def move_effort(moves: bool) -> None:
        work.change(effort_moves=bool(moves and work.scenario.closed))

    return {"months": show_months, "close": close, "close-all": close_for_all, "effort-moves": move_effort}
