"""What the counts say of r and K, by both methods."""

import pandas as pd
import streamlit as st

from baraza.engine import lakes
from baraza.engine.lakes import Count, Outlook, Riverscape, Scenario, editing
from baraza.engine.lakes.formats.counts import count_table
from baraza.engine.lakes.studies.count_checks import fit_by_filter
from baraza.engine.lakes.studies.fitting import capacities, growth_pairs, spread_of_rates
from baraza.figures.lakes import analysis_charts, words
from baraza.language import _, named, rounded, worded
from baraza.pages import cache, tables, widgets
from baraza.pages.lakes.counts_setup import counts_beside
from baraza.pages.tool_session import ToolSession

LakesSession = ToolSession[Riverscape, Scenario]


def _by_regression(counts: tuple[Count, ...], error: float, in_a_row: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    series = count_table(counts).rename(columns={"adults": "count"})[["lake", "year", "count"]].astype({"year": int})
    return series, lakes.fit(series, error, in_a_row)


def show(work: LakesSession) -> None:
    if not (counts := work.model.counts or counts_beside(work)):
        widgets.note(_("There are no counts yet. Add them under Set up."))
        return
    outlook = work.scenario.outlook or Outlook()
    st.subheader(_("Each lake by itself, allowing for counting error and catches"))
    widgets.note(
        _("The answers rest on this fit to all lakes together. Ranges hold 8 draws in 10.")
        + " "
        + words.starting_ranges(outlook)
    )
    filtered = cache.once(fit_by_filter, counts, outlook, work.scenario.constants.seed)
    tables.show(
        filtered[["lake", "r", "r_low", "r_high", "capacity", "capacity_low", "capacity_high", "note"]], 2, note=worded
    )
    st.subheader(_("The study's regression"))
    series, fits = cache.once(_by_regression, counts, outlook.counting_error, work.scenario.constants.years_in_a_row)
    tables.show(fits, 3, note=worded)
    lake = widgets.choose(_("Lake"), "counts-lake", named(fits["lake"], str), None)
    row = fits.set_index("lake").loc[lake]
    widgets.chart(
        analysis_charts.regression(growth_pairs(series[series["lake"] == lake]), row["r"], row["capacity"]),
        "counts-fit",
    )
    widgets.note(_("The line starts at the growth rate r, and crosses zero at the capacity."))
    widgets.note(_("Errors in counting make growth look faster, and counts from fished years give too low a capacity."))
    if spread := spread_of_rates(fits):
        widgets.note(worded(spread))
    if fits["r"].count() and not work.scenario.outlook:
        _offer(work, fits)


def _offer(work: LakesSession, fits: pd.DataFrame) -> None:
    informed, rate = editing.with_capacities(work.model, capacities(fits)), round(float(fits["r"].mean()), 3)
    with st.container(horizontal=True):
        widgets.button(_("Use these capacities"), "counts-use", work.edit, informed, disabled=informed == work.model)
        widgets.button(
            _("Use the mean growth rate, {rate}", rate=rounded(rate)),
            "counts-rate",
            lambda: work.change(constants=work.scenario.constants.replace(growth_rate=rate)),
        )
        if fits["r"].count() > 1:
            sigma = round(float(fits["r"].var()), 4)
            widgets.button(
                _("Use their variance as σ, {sigma}", sigma=rounded(sigma)),
                "counts-sigma",
                lambda: work.change(constants=work.scenario.constants.replace(sigma=sigma)),
            )
    widgets.note(_("Lakes are matched by name. A fishers' estimate stays as it is."))
    widgets.show_list([worded(note) for note in editing.match_notes(fits["lake"], work.model.names)])
