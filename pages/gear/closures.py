"""Closed months, in a gear's row."""

import streamlit as st

from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.scenario import set_effort
from baraza.figures import kit
from baraza.language import _, month_names, namer
from baraza.pages import live
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]


def opened(scenario: Scenario, gear: str) -> Scenario:
    closed = {other: months for other, months in scenario.closed.items() if other != gear}
    return scenario.replace(closed=closed, effort_moves=bool(closed) and scenario.effort_moves)


def is_asked_for(work: GearSession, gear: str) -> bool:
    return gear in work.scenario.closed or st.session_state.get("closing") == gear


def controls(work: GearSession, gear: str) -> kit.Html:
    scenario, closed = work.scenario, work.scenario.closed.get(gear, ())
    months = (
        kit.button(
            name, ["close", gear, month, month not in closed], pressed=month in closed, name=month_names("wide")[month]
        )
        for month, name in sorted(month_names().items())
    )
    html = kit.buttons(*months, label=_("Closed months"), kind="months quiet")
    if st.session_state.get("ban-lifted") == gear:
        said = _(
            "{gear} is no longer stopped. It fishes in every month that you leave open.", gear=namer(work.model)(gear)
        )
        html = kit.notice(said) + html
    if not closed:
        return html
    choices = [
        kit.button(_("Fish less"), ["effort-moves", False], pressed=not scenario.effort_moves),
        kit.button(_("Make it up in other months"), ["effort-moves", True], pressed=scenario.effort_moves),
        kit.button(
            _("For all gears"),
            ["close-all", gear],
            pressed=all(scenario.closed.get(x) == closed for x in work.model.gear_names),
        ),
    ]
    return html + kit.buttons(*choices, kind="even quiet")


def handlers(work: GearSession) -> live.Handlers:
    def close(gear: str, month: int, on: bool) -> None:
        scenario, before = work.scenario, set(work.scenario.closed.get(gear, ()))
        if len(months := before | {month} if on else before - {month}) < MONTHS:
            work.set(scenario.replace(closed={**scenario.closed, gear: months}) if months else opened(scenario, gear))
        st.session_state["closing"] = gear

    def in_place_of_a_ban(gear: str) -> None:
        st.session_state["ban-lifted"] = None
        if gear in work.scenario.banned:
            work.set(set_effort(work.model, work.scenario, gear, 1))
            st.session_state["ban-lifted"] = gear
        st.session_state["closing"] = gear

    def close_all(gear: str) -> None:
        if months := work.scenario.closed.get(gear):
            work.change(closed=dict.fromkeys(work.model.gear_names, months))

    return {
        "months": in_place_of_a_ban,
        "close": close,
        "close-all": close_all,
        "effort-moves": lambda moves: work.change(effort_moves=bool(moves and work.scenario.closed)),
    }
