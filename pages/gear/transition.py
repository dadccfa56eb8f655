"""What would work? How a ban goes, and the search for a fair transition."""

from functools import partial
from typing import Any

import streamlit as st

from baraza.engine.gear import FoodWeb, Limits, Scenario, fair_transition, reallocate
from baraza.engine.gear.effort import leavers
from baraza.engine.gear.outcomes import target_groups
from baraza.engine.gear.scenario import default_receivers
from baraza.engine.gear.studies.transition import Transition
from baraza.figures.gear.downloads import in_words
from baraza.figures.gear.transition import sentences, trade_off
from baraza.figures.kit import Scale
from baraza.language import _, named, namer, worded
from baraza.pages import jobs, live, tables, widgets
from baraza.pages.tool_session import ToolSession


def how_the_ban_goes(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Ask how long a ban takes, how many of its fishers move, and to which gears."""
    web = work.model
    scenario = work.scenario
    if not scenario.banned:
        widgets.note(_("No gear is banned."))
        return
    years = Scale(low=1, high=20, step=1, unit="")
    widgets.slider(_("Years until the gear has stopped"), "gear-pace", scenario.pace, work.setter("pace"), years)
    leaving = leavers(web, scenario.banned)
    share_moving = min(sum(scenario.moved.values()) / leaving, 1) if leaving > 0 else 0.0
    receivers = list(scenario.moved) or default_receivers(web, scenario.banned)

    def set_share(share: float) -> None:
        work.set(reallocate(web, scenario, share, receivers))

    def set_receivers(chosen: list[str]) -> None:
        work.set(reallocate(web, scenario, share_moving if chosen else 0, chosen))

    widgets.percent_slider(_("Fishers who move to other gears"), "gear-share", share_moving, set_share)
    if share_moving:
        widgets.choose_many(_("Gears that take them in"), "gear-takers", _open_gears(work), receivers, set_receivers)


def _open_gears(work: ToolSession[FoodWeb, Scenario]) -> dict[str, str]:
    """Return the gears that are not banned, with the names that people read."""
    gears = [gear for gear in work.model.gear_names if gear not in work.scenario.banned]
    return named(gears, namer(work.model))


def show(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Show the search for a fair transition, with its limits beside it."""
    if not work.scenario.banned:
        widgets.note(_("Ban a gear first: the search looks for work for its fishers."))
        return
    left, right = st.columns([1, 2], gap="large")
    with left:
        limits = _ask_limits(work)
    with right, widgets.explaining():
        widgets.note(_("Find how many of the banned gear's fishers each other gear can take, within your limits."))
        plain_ban = work.scenario.replace(moved={}, keep_fishing=0)
        transition = jobs.run(_("Search for a plan"), "transition", fair_transition, work.model, plain_ban, limits)
        if transition:
            _plans(work, transition, limits)


def _ask_limits(work: ToolSession[FoodWeb, Scenario]) -> Limits:
    """Ask how far stocks and earnings may fall, and return the limits as they stand."""
    web = work.model
    limits = work.noted("limits", Limits) or Limits()
    named_in_limits = {*(limits.groups or ()), *(limits.receivers or ())}
    if not named_in_limits <= {*web.group_names, *web.gear_names}:  # they were set for another model
        limits = limits.replace(groups=None, receivers=None)
        work.note("limits", limits)

    def change(field: str, value: Any) -> None:
        latest = work.noted("limits", Limits) or limits
        work.note("limits", latest.replace(**{field: value}))

    label = _("No stock may fall by more than")
    widgets.percent_slider(label, "limit-stock", limits.stock_fall, partial(change, "stock_fall"))
    label = _("No gear's earnings may fall by more than")
    widgets.percent_slider(label, "limit-earnings", limits.earnings_fall, partial(change, "earnings_fall"))
    under = {"most": _("In most assumptions"), "all": _("In all assumptions")}
    widgets.choose(_("The limits must hold"), "limit-under", under, limits.under, partial(change, "under"))
    receivers = default_receivers(web, work.scenario.banned) if limits.receivers is None else limits.receivers
    label = _("Gears that may take fishers in")
    widgets.choose_many(label, "limit-gears", _open_gears(work), receivers, partial(change, "receivers"))
    watched = target_groups(web) if limits.groups is None else limits.groups
    living = named((group.name for group in web.groups if not group.detritus), namer(web))
    label = _("Stocks that the limit covers")
    with st.popover(label):
        widgets.choose_many(label, "limit-groups", living, watched, partial(change, "groups"))
    return limits


def _plans(work: ToolSession[FoodWeb, Scenario], transition: Transition, limits: Limits) -> None:
    """Show the best plan, and the curve of all plans, from which a tap loads one."""
    headline, *rest = sentences(transition, namer(work.model))
    st.subheader(widgets.plain(headline))
    widgets.show_list(rest)
    if transition.best:
        loaded = work.scenario == transition.best.scenario
        widgets.button(_("Try this plan"), "transition-load", work.set, transition.best.scenario, disabled=loaded)
    widgets.note(_("These plans assume that everybody keeps the ban."))
    if work.scenario.horizon:
        widgets.note(_("The limits are checked in the year of the answer, and in the long run too."))
    if not transition.curve:
        return

    def load() -> None:
        for point in st.session_state["transition-curve"].selection.points[:1]:
            work.set(transition.curve[point["point_index"]].scenario)

    widgets.chart(
        trade_off(transition, limits), "transition-curve", on_select=live.guarded(load), selection_mode="points"
    )
    widgets.note(
        _(
            "Tap a point to load its plan. Hollow points are beyond your limits. The curve leaves out the "
            "assumptions under which the limits fail."
        )
    )
    tables.download(
        "fair-transition",
        lambda: in_words(work.model, plans=transition.table()),
        [worded(note) for note in work.model.caveats],
    )
