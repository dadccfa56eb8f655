"""What would work? How a ban goes, and the search for a fair transition."""

from typing import Any

import streamlit as st

from baraza.engine.gear import FoodWeb, Limits, Scenario, fair_transition, reallocate
from baraza.engine.gear.outcomes import target_groups
from baraza.engine.gear.scenario import default_receivers, leavers
from baraza.engine.gear.studies.transition import Transition
from baraza.figures.gear.transition import sentences, trade_off
from baraza.figures.kit import Scale
from baraza.language import _, named, namer, worded
from baraza.pages import jobs, live, tables, widgets
from baraza.pages.tool_session import ToolSession


def how_the_ban_goes(work: ToolSession[FoodWeb, Scenario]) -> None:
    web, scenario, name = work.model, work.scenario, namer(work.model)
    if not scenario.banned:
        widgets.note(_("No gear is banned."))
        return
    years = Scale(low=1, high=20, step=1, unit="")
    widgets.slider(_("Years until the gear has stopped"), "gear-pace", scenario.pace, work.setter("pace"), years)
    pool = leavers(web, scenario.banned)
    share = min(sum(scenario.moved.values()) / pool, 1) if pool > 0 else 0.0
    takers = list(scenario.moved) or default_receivers(web, scenario.banned)
    widgets.percent_slider(
        _("Fishers who move to other gears"),
        "gear-share",
        share,
        lambda x: work.set(reallocate(web, scenario, x, takers)),
    )
    if share:
        widgets.choose_many(
            _("Gears that take them in"),
            "gear-takers",
            named((gear for gear in web.gear_names if gear not in scenario.banned), name),
            takers,
            lambda chosen: work.set(reallocate(web, scenario, share if chosen else 0, chosen)),
        )


def show(work: ToolSession[FoodWeb, Scenario]) -> None:
    web = work.model
    if not work.scenario.banned:
        widgets.note(_("Ban a gear first: the search looks for work for its fishers."))
        return
    left, right = st.columns([1, 2], gap="large")
    with left:
        limits = _limits(work)
    with right, widgets.explaining():
        widgets.note(_("Find how many of the banned gear's fishers each other gear can take, within your limits."))
        if found := jobs.run(
            _("Search for a plan"),
            "transition",
            fair_transition,
            web,
            work.scenario.replace(moved={}, keep_fishing=0),
            limits,
        ):
            _plans(work, found, limits)


def _limits(work: ToolSession[FoodWeb, Scenario]) -> Limits:
    web, name, banned = work.model, namer(work.model), work.scenario.banned
    limits = work.noted("limits", Limits) or Limits()
    if not {*(limits.groups or ()), *(limits.receivers or ())} <= {*web.group_names, *web.gear_names}:
        work.note("limits", limits := limits.replace(groups=None, receivers=None))  # they were set for another model

    def setter(field: str) -> Any:
        return lambda value: work.note("limits", (work.noted("limits", Limits) or limits).replace(**{field: value}))

    widgets.percent_slider(_("No stock may fall by more than"), "limit-stock", limits.stock_fall, setter("stock_fall"))
    widgets.percent_slider(
        _("No gear's earnings may fall by more than"), "limit-earnings", limits.earnings_fall, setter("earnings_fall")
    )
    under = {"most": _("In most assumptions"), "all": _("In all assumptions")}
    widgets.choose(_("The limits must hold"), "limit-under", under, limits.under, setter("under"))
    takers = default_receivers(web, banned) if limits.receivers is None else limits.receivers
    open_gears = named((gear for gear in web.gear_names if gear not in banned), name)
    widgets.choose_many(_("Gears that may take fishers in"), "limit-gears", open_gears, takers, setter("receivers"))
    watched = target_groups(web) if limits.groups is None else limits.groups
    living = named((group.name for group in web.groups if not group.detritus), name)
    with st.popover(_("Stocks that the limit covers")):
        widgets.choose_many(_("Stocks that the limit covers"), "limit-groups", living, watched, setter("groups"))
    return limits


def _plans(work: ToolSession[FoodWeb, Scenario], found: Transition, limits: Limits) -> None:
    headline, *rest = sentences(found, namer(work.model))
    st.subheader(widgets.plain(headline))
    widgets.show_list(rest)
    if found.best:
        loaded = work.scenario == found.best.scenario
        widgets.button(_("Try this plan"), "transition-load", work.set, found.best.scenario, disabled=loaded)
    widgets.note(_("These plans assume that everybody keeps the ban."))
    if work.scenario.horizon:
        widgets.note(_("The limits are checked in the year of the answer, and in the long run too."))
    if not found.curve:
        return

    def load() -> None:
        for point in st.session_state["transition-curve"].selection.points[:1]:
            work.set(found.curve[point["point_index"]].scenario)

    widgets.chart(trade_off(found, limits), "transition-curve", on_select=live.guarded(load), selection_mode="points")
    widgets.note(
        _(
            "Tap a point to load its plan. Hollow points are beyond your limits. The curve leaves out the "
            "assumptions under which the limits fail."
        )
    )
    tables.download("fair-transition", lambda: {"plans": found.table()}, [worded(x) for x in work.model.caveats])
