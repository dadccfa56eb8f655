"""The study's two plans side by side, its findings, and its way to Fmax."""

import numpy as np
import pandas as pd
import streamlit as st

from baraza.engine.errors import NoAnswerError, say
from baraza.engine.gear import FoodWeb, Scenario, chwaka, reallocate
from baraza.engine.gear.examples import EWE_DEFAULTS
from baraza.engine.gear.foodweb.formats.growth_tables import NUMBERS
from baraza.engine.gear.foodweb.growth import ROUGH, Growth, growth_table, with_growth
from baraza.engine.gear.foodweb.studies.findings import findings, is_of_the_study
from baraza.engine.gear.outcomes import Outcome, target_groups
from baraza.engine.gear.scenario import SETTINGS
from baraza.figures import kit
from baraza.figures.gear import analysis_charts, results, words
from baraza.figures.gear.bay import bay_svg
from baraza.figures.headings import headings
from baraza.language import _, named, namer, percent, worded
from baraza.pages import cache, fields, live, tables, widgets
from baraza.pages import findings as beside
from baraza.pages.gear import comparisons
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]


def beside_baraza(work: GearSession) -> None:
    is_open = is_of_the_study(work.model)
    web, scenario = (work.model, work.scenario.today()) if is_open else (chwaka(), Scenario(terms=EWE_DEFAULTS))
    name, notes = namer(web, formal=True), [worded(note) for note in web.caveats]
    if scenario.terms == EWE_DEFAULTS:
        notes.append(worded(chwaka().provenance[-1]))
    as_it_comes = web == chwaka() and scenario.quartile == "median" and scenario.feeding_time in (0, 0.5)
    basis: beside.Basis = "other" if not is_open else "example" if as_it_comes else "changed"
    beside.show(
        cache.once(findings, web, scenario),
        lambda x: words.setting_name(x) if x in SETTINGS else name(x),
        name(web.name),
        basis,
        notes,
    )
    st.subheader(_("Chwaka Bay"))
    widgets.picture(bay_svg(), _("Chwaka Bay, on the east coast of Unguja, Zanzibar"))
    widgets.note(_("The coast is from GSHHG, by Wessel and Smith. It shows no mangroves, seagrass or reefs."))


def _two_plans(work: GearSession) -> dict[str, Outcome]:
    web = work.model
    if len(web.gears) < 2:
        raise NoAnswerError(say("No gear is left to take the fishers in."))
    gear = widgets.choose(
        _("Gear"), "gear-both", named(web.gear_names, namer(web)), next(iter(work.scenario.banned), None)
    )
    ban = work.scenario.today().replace(banned=[gear], horizon=None)
    plans = {_("Stop"): ban}
    with widgets.explaining():
        plans[_("Stop, and move the fishers")] = reallocate(web, ban)
    return {title: cache.outcome(work.tool, web, plan) for title, plan in plans.items()}


def _over_the_years(outcomes: dict[str, Outcome], web: FoodWeb) -> None:
    st.subheader(_("Year by year (S5)"))
    group = widgets.choose(_("Stock"), "gear-both-stock", named(target_groups(web), namer(web, formal=True)), None)
    for title, courses in (
        (_("Size of the stock"), [each.course(web.group_names.index(group)) for each in outcomes.values()]),
        (_("Catch against today"), [each.catch_course(group) for each in outcomes.values()]),
    ):
        top = 1.05 * max(float(np.nanmax(each, initial=1)) for each in courses)
        for column, (plan, outcome), course in zip(st.columns(2), outcomes.items(), courses, strict=False):
            with column:
                widgets.note(plan)
                lines = dict(zip(outcome.settings, course, strict=True))
                widgets.chart(results.over_the_years(lines, title, outcome.first_year, top), f"both-{plan}-{title}")


def both_ways(work: GearSession) -> None:
    widgets.note(_("These are this model's results, drawn as in the figures of Rehren and others."))
    outcomes = _two_plans(work)
    first, name = next(iter(outcomes.values())), namer(work.model)
    st.subheader(_("Each gear's fishing in the end (Fig. 3)"))
    rows = [
        kit.table_row(name(gear), *(percent(each.effort[k]) for each in outcomes.values()))
        for k, gear in enumerate(work.model.gear_names)
    ]
    live.show("efforts", kit.table([_("Gear"), *outcomes], rows))
    st.subheader(_("Stocks, gears and indicators (Figs 4 to 6)"))
    widgets.note(comparisons.how_to_read(first))
    for index, pair in enumerate(zip(*(comparisons.panels(x.changes, x) for x in outcomes.values()), strict=False)):
        both = pd.concat([frame for frame, _name, _title in pair]).dropna(subset="change")
        rows, is_of_gears = list(dict.fromkeys(both["name"])), not both["kind"].isin(["biomass", "indicator"]).any()
        span = [both["change"].to_numpy().min(initial=-0.35) - 0.08, both["change"].to_numpy().max(initial=0.35) + 0.08]
        for column, plan, (frame, label, title) in zip(st.columns(2), outcomes, pair, strict=False):
            with column:
                widgets.note(plan)
                chart = analysis_charts.across_settings(frame, label, title, rows=rows, span=span, gains=is_of_gears)
                widgets.chart(chart, f"both-{plan}-{index}")
    _over_the_years(outcomes, work.model)
    changes = pd.concat({plan: each.changes for plan, each in outcomes.items()}, names=["plan", None])
    tables.download("both-plans", lambda: {"changes": changes.reset_index(level=0)}, comparisons.notes_of(first))


def vulnerabilities(work: GearSession) -> None:
    comparisons.vulnerabilities(work)
    web, name = work.model, namer(work.model, formal=True)
    if not (eaters := named((each.name for each in web.groups if each.eats), name)):
        return
    st.subheader(_("M and Fmax from growth"))
    widgets.note(_("Give a fish's growth, to work out the assumption from highest fishing.") + " " + worded(ROUGH))
    with st.container(horizontal=True):
        group = widgets.choose(_("Group"), "growth-group", eaters, None)
        typed = {x.key: fields.ask_number(headings()[x.key], f"growth-{x.key}-{group}", None) for x in NUMBERS}
    if None not in typed.values():
        given = [Growth(group=group, **typed)]
        tables.show(growth_table(given), 3, group=name, note=worded)
        informed = with_growth(web, given)
        widgets.button(_("Use this"), "growth-use", work.edit, informed, disabled=informed == web)
