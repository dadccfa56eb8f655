"""What would work? The search for a fair transition."""

from typing import Any

import streamlit as st

from baraza.engine.gear import FoodWeb, Limits, Scenario, fair_transition
from baraza.engine.gear.outcomes import target_groups
from baraza.engine.gear.scenario import default_receivers
from baraza.engine.gear.studies.transition import Transition
from baraza.figures.gear.transition import sentences, trade_off
from baraza.language import _, named, namer, worded
from baraza.pages import jobs, tables, widgets
from baraza.pages.work import Work


def show(work: Work[FoodWeb, Scenario]) -> None:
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
            _("Search for a plan"), "transition", fair_transition, web, work.scenario.replace(moved={}), limits
        ):
            _plans(work, found, limits)


def _limits(work: Work[FoodWeb, Scenario]) -> Limits:
    web, name, banned = work.model, namer(work.model), work.scenario.banned
    slot = f"limits-{hash((web.group_names, web.gear_names))}"
    limits: Limits = st.session_state.get(slot, Limits())

    def setter(field: str) -> Any:
        return lambda value: st.session_state.update({slot: limits.replace(**{field: value})})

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


def _plans(work: Work[FoodWeb, Scenario], found: Transition, limits: Limits) -> None:
    headline, *rest = sentences(found, namer(work.model))
    st.subheader(widgets.plain(headline))
    widgets.show_list(rest)
    if found.best:
        loaded = work.scenario == found.best.scenario
        widgets.button(
            _("Load this plan into the sliders"), "transition-load", work.set, found.best.scenario, disabled=loaded
        )
    if not found.curve:
        return

    def load() -> None:
        for point in st.session_state["transition-curve"].selection.points[:1]:
            work.set(found.curve[point["point_index"]].scenario)

    widgets.chart(
        trade_off(found, limits), "transition-curve", on_select=widgets.guarded(load), selection_mode="points"
    )
    widgets.note(
        _(
            "Tap a point to load its plan. Hollow points are beyond your limits. The curve leaves out the "
            "assumptions under which the limits fail."
        )
    )
    tables.download("fair-transition", lambda: {"plans": found.table()}, [worded(x) for x in work.model.caveats])
