"""What if a gear stops?"""

from functools import partial

import streamlit as st

from baraza.engine.gear import FoodWeb, Scenario, balance, reallocate
from baraza.engine.gear.model import lacking
from baraza.engine.gear.outcomes import Outcome, target_groups
from baraza.engine.gear.scenario import default_receivers, final_effort, leavers, set_effort
from baraza.figures.gear import results, words
from baraza.language import _, joined, named, namer, worded
from baraza.pages import cache, widgets
from baraza.pages.gear import analyse, transition, web_setup
from baraza.pages.work import Work, open_work
from baraza.pages.workshop import proposing
from baraza.tools.gear import TOOL

HIGHEST_SLIDER = 400


def show() -> None:
    work = open_work(TOOL)
    banned = joined([namer(work.model)(gear) for gear in work.scenario.banned])
    question = _("What if {gear} fishing stops?", gear=banned) if banned else TOOL.words().question
    st.title(widgets.plain(question))
    left, right = st.columns([1, 2], gap="large")
    with left, widgets.explaining():
        _controls(work)
    with right, widgets.explaining():
        if balance(work.model).faults:
            st.write(_("This model does not balance. Mend it under “Your own fishery”, in its groups and diets."))
        outcome = cache.outcome(work.tool, work.model, work.scenario)
        answer = words.answer(outcome)
        widgets.show_answer(answer)
        for note in lacking(work.model):
            widgets.note(_("{advice} See “Your own fishery” below.", advice=worded(note)))
        _winners_and_losers(outcome)
        st.header(_("How sure is this?"))
        widgets.show_list(answer.certainty)
        _over_the_years(outcome)
    proposing.show(work, question)
    fair = _("Find a fair transition")
    widgets.fold(fair, "gear-transition", {fair: transition.show}, work)
    parts = {
        _("Open and save"): web_setup.files,
        _("Fishers, prices and costs"): web_setup.economy,
        _("Groups and diets"): web_setup.biology,
    }
    widgets.fold(_("Your own fishery"), "gear-own", parts, work)
    analyse.show(work)


def _controls(work: Work[FoodWeb, Scenario]) -> None:
    web, name = work.model, namer(work.model)
    if not web.gears:
        widgets.note(_("This model has no gears."))
        return
    gear = widgets.choose(_("Gear"), "gear-chosen", named(web.gear_names, name), next(iter(work.scenario.banned), None))

    def ban(move: bool) -> None:
        scenario = work.scenario.replace(banned=dict.fromkeys([*work.scenario.banned, gear]).keys(), moved={})
        work.set(reallocate(web, scenario) if move else scenario)

    def slide(gear: str, effort: float) -> None:
        work.set(set_effort(web, work.scenario, gear, effort))

    with st.container(horizontal=True):
        widgets.button(_("Ban"), "gear-ban", ban, False, type="primary")
        widgets.button(_("Ban, and move the fishers"), "gear-move", ban, True, type="primary")
        widgets.button(_("Back to today"), "gear-reset", lambda: work.set(work.scenario.today()))
    widgets.note(_("How much each gear fishes. 100% is today."))
    with st.container(horizontal=True, gap="medium", key="gear-sliders"):
        for index, (each, effort) in enumerate(zip(web.gear_names, final_effort(web, work.scenario), strict=True)):
            widgets.percent_slider(
                name(each), f"gear-effort-{index}", effort, partial(slide, each), HIGHEST_SLIDER, width=150
            )
    if work.scenario.banned:
        widgets.fold(_("How the ban goes"), "gear-how", {"": _how_the_ban_goes}, work)


def _how_the_ban_goes(work: Work[FoodWeb, Scenario]) -> None:
    web, scenario, name = work.model, work.scenario, namer(work.model)
    years = {"min_value": 1, "max_value": max(20, scenario.pace)}
    widgets.control(
        st.slider, _("Years until the gear has stopped"), "gear-pace", scenario.pace, work.setter("pace"), **years
    )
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


def _winners_and_losers(outcome: Outcome) -> None:
    gears, stocks = results.gears_and_stocks(outcome)
    left, right = st.columns(2)
    with left:
        widgets.chart(gears, "gear-gears")
        widgets.note(results.key_to_the_bars())
    with right:
        widgets.chart(stocks, "gear-groups")


def _over_the_years(outcome: Outcome) -> None:
    web, name = outcome.web, namer(outcome.web)
    names = named(web.group_names, name)
    group = web.group_names.index(
        widgets.choose(_("One stock over the years"), "gear-series", names, next(iter(target_groups(web)), None))
    )
    lines = {setting: run.at_year_end[:, group] for setting, run in outcome.simulation.runs.items()}
    widgets.chart(results.over_the_years(lines, _("Size against today")), "gear-years")
