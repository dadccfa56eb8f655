"""The lakes, for analysts."""

from functools import partial
from typing import Any, get_args

import pandas as pd
import streamlit as st

from baraza.engine.lakes import Constants, Outlook, Riverscape, Scenario
from baraza.engine.lakes.dynamics.dispersal import network_measures
from baraza.engine.lakes.formats.counts import count_table
from baraza.engine.lakes.formats.geojson import plan_geojson
from baraza.engine.lakes.formats.lake_tables import distance_matrix, plan_table
from baraza.engine.lakes.outcomes import trajectories
from baraza.engine.lakes.scenario import Noise
from baraza.engine.lakes.studies.own_lakes import anchored
from baraza.engine.lakes.verdicts import judge, totals_table
from baraza.figures.charts import PLAN, bars
from baraza.figures.lakes import analysis_charts, plan_words, words
from baraza.language import _, named, percent, worded
from baraza.pages import cache, fields, tables, views, widgets
from baraza.pages.lakes import best, fits, maps, stress, study
from baraza.pages.tool_session import ToolSession

LakesSession = ToolSession[Riverscape, Scenario]
FIELD_WIDTH = 260  # pixels


def parts(model: Riverscape) -> dict[str, views.Show]:
    return {
        _("The best lakes you can afford"): best.show,
        _("Poaching, drought, and who loses catch"): stress.show,
        _("Where fish swim"): maps.show,
        _("The study's designs"): study.designs,
        _("Statistics"): study.statistics,
        _("Network"): _network,
        _("Year by year"): _trajectory,
        _("Model settings"): _constants,
        _("Method and sources"): _sources,
        _("Fit to the counts"): fits.show,
        _("Files to take away"): _save,
        _("The study and Baraza"): study.beside_baraza,
    }


def _network(work: LakesSession) -> None:
    density, measures = network_measures(maps.fitted_model(work), work.scenario.constants)
    widgets.note(
        _(
            "{density} of all pairs of lakes are within a fish's reach. Out-strength is the share of a lake's fish "
            "that leave in the flood, before guarding.",
            density=percent(density),
        )
    )
    spreads = {
        _("Links in and out"): measures["links_in"] + measures["links_out"],
        _("Out-strength"): measures["out_strength"],
    }
    for k, (column, (title, values)) in enumerate(zip(st.columns(2), spreads.items(), strict=True)):
        with column:
            widgets.chart(analysis_charts.histogram(values, title), f"lakes-spread-of-{k}")
    strongest = measures.nlargest(40, "out_strength")
    widgets.chart(
        bars(strongest["lake"].tolist(), strongest["out_strength"], PLAN, _("Out-strength")), "lakes-strength"
    )
    tables.show(measures, 3)
    tables.download("lakes-network", lambda: {"network": measures}, words.caveats(work.model))


def _trajectory(work: LakesSession) -> None:
    lake = work.model.names.index(widgets.choose(_("Lake"), "lakes-trajectory", named(work.model.names, str), None))
    paths = cache.once(trajectories, work.model, work.scenario.for_plan())[..., lake]
    widgets.chart(
        analysis_charts.trajectory(
            paths,
            maps.fitted_model(work).capacity[lake],
            0 if work.scenario.outlook else work.scenario.constants.unfished_years,
        ),
        "lakes-path",
    )
    widgets.note(
        _("The band holds nine runs in ten. The dotted lines are the lake's capacity and the start of fishing.")
    )


def _constants(work: LakesSession) -> None:
    scenario = work.scenario

    def assume(**changes: Any) -> None:
        work.set(anchored(work.scenario.replace(**changes), work.model))

    def change(part: str, field: str, value: object) -> None:
        assume(**{part: getattr(work.scenario, part).replace(**{field: value})})

    def change_noise(noise: Noise, value: float | None) -> None:
        assume(outlook=(work.scenario.outlook or Outlook()).with_noise(noise, value))

    def numbers(part: str, key: str, labels: dict[str, str]) -> None:
        with st.container(horizontal=True):
            for field, label in labels.items():
                value = getattr(getattr(scenario, part), field)
                on_change = partial(change, part, field)
                fields.number(label, f"{key}-{field}", value, on_change, width=FIELD_WIDTH, grouped=field != "seed")

    def ranges(outlook: Outlook) -> None:
        labels = words.outlook_names()
        noises = {noise: labels.pop(noise) for noise in get_args(Noise)}
        numbers("outlook", "outlook", labels)
        with st.container(horizontal=True):
            for noise, label in noises.items():
                on_change = partial(change_noise, noise)
                fields.number(
                    label, f"outlook-{noise}", outlook.fixed(noise), on_change, width=FIELD_WIDTH, optional=True
                )
        widgets.note(_("Leave these two empty to have them fitted to the counts, where there are enough."))

    methods = {
        True: _("The years from today, with doubt about growth and capacity"),
        False: _("The study's long run, on its constants"),
    }
    widgets.choose(
        _("What the answer shows"),
        "constant-method",
        methods,
        bool(scenario.outlook),
        lambda ahead: assume(outlook=Outlook() if ahead else None),
    )
    rule = partial(change, "constants", "dispersal")
    widgets.choose(
        _("How fish spread in the flood"),
        "constant-dispersal",
        words.dispersal_names(),
        scenario.constants.dispersal,
        rule,
    )
    if scenario.constants.dispersal == "study":
        widgets.note(
            _("Each lake's swimmers are shared among all lakes in the table, so adding a far lake lowers every link.")
        )
    if scenario.outlook:
        st.subheader(_("Ranges that are ours, and not published"))
        ranges(scenario.outlook)
    st.subheader(_("The study's constants"))
    numbers("constants", "constant", words.constant_names())
    if not (scenario.outlook and work.model.is_counted):
        label = _("Fishing in open lakes today")
        widgets.percent_slider(label, "effort-today", scenario.effort_today, work.setter("effort_today"))
        widgets.percent_slider(_("Quota today"), "quota-today", scenario.quota_today, work.setter("quota_today"))
    usual = Constants(dispersal=scenario.constants.dispersal)
    widgets.button(_("Back to the study's values"), "constants-reset", lambda: assume(constants=usual))


def _save(work: LakesSession) -> None:
    riverscape = work.model
    outcome, today = maps.outcomes(work)
    plan = plan_table(riverscape, outcome.lakes_with_means())
    notes = [*words.caveats(riverscape, work.scenario), *plan_words.about_the_lakes_columns(work.scenario)]

    def sheets() -> dict[str, pd.DataFrame]:
        found = {"lakes": plan, "distances": distance_matrix(riverscape)}
        if riverscape.counts:
            found["counts"] = count_table(riverscape.counts)
        return found | {"totals": totals_table(judge(outcome, today))}

    widgets.note(_("The plan on the map, with its results. Either file opens again as a table of lakes."))
    with st.container(horizontal=True):
        tables.download("lake-plan", sheets, [*notes, plan_words.about_the_totals()])
        widgets.download(
            _("Download the map (GeoJSON)"), "lake-plan.geojson", lambda: plan_geojson(riverscape, plan, notes)
        )


def _sources(work: LakesSession) -> None:
    method = _("Each year the fish grow towards each lake's capacity, swim between lakes in the flood, and are fished.")
    widgets.show_list([method, *map(worded, work.model.provenance)])
