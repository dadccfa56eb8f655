"""What the counts say of r and K, by both methods."""

import pandas as pd
import streamlit as st

from baraza.engine.lakes import Count, Outlook, editing
from baraza.engine.lakes.forms import form_of
from baraza.engine.lakes.readouts import pooled_growth, regression_on
from baraza.engine.lakes.studies.count_checks import fit_by_filter, unused_by_filter
from baraza.engine.lakes.studies.fitting import capacities, growth_pairs, spread_of_rates
from baraza.figures.lakes import analysis_charts, words
from baraza.figures.lakes.form_parts import parts_of
from baraza.language import _, named, rounded, worded
from baraza.pages import cache, tables, widgets
from baraza.pages.lakes.counts_setup import counts_beside
from baraza.pages.lakes.results import LakesSession

FILTER_COLUMNS = ["lake", "r", "r_low", "r_high", "capacity", "capacity_low", "capacity_high", "note"]


def show(work: LakesSession) -> None:
    """Show the growth rate and the capacities that the counts give, by Baraza's filter and by the regression."""
    counts = work.model.counts or counts_beside(work)
    if not counts:
        widgets.note(_("There are no counts yet. Add them under Set up."))
        return
    outlook = form_of(work.scenario).outlook
    _by_filter(work, counts, outlook)
    _by_regression(work, counts, outlook)


def _by_filter(work: LakesSession, counts: tuple[Count, ...], outlook: Outlook) -> None:
    st.subheader(_("Each lake by itself, allowing for counting error and catches"))
    basis = _("The answers rest on this fit to all lakes together. Ranges hold 8 draws in 10.")
    widgets.note(f"{basis} {words.starting_ranges(outlook)}")
    fits = cache.once(fit_by_filter, counts, outlook, work.scenario.constants.seed)
    tables.show(fits[FILTER_COLUMNS], 2, note=worded)
    widgets.show_list([worded(note) for note in unused_by_filter(counts)])


def _by_regression(work: LakesSession, counts: tuple[Count, ...], outlook: Outlook) -> None:
    """Show each lake's r and K by the study's regression, with a chart of growth against count for one lake."""
    st.subheader(_("The study's regression"))
    series, fits = cache.once(regression_on, counts, outlook.counting_error, work.scenario.constants.years_in_a_row)
    tables.show(fits, 3, note=worded)
    lake = widgets.choose(_("Lake"), "counts-lake", named(fits["lake"], str), None)
    fit = fits.set_index("lake").loc[lake]
    pairs = growth_pairs(series[series["lake"] == lake])
    widgets.chart(analysis_charts.regression(pairs, fit["r"], fit["capacity"]), "counts-fit")
    widgets.note(_("The line starts at the growth rate r, and crosses zero at the capacity."))
    widgets.note(_("Errors in counting make growth look faster, and counts from fished years give too low a capacity."))
    spread = spread_of_rates(fits)
    if spread:
        widgets.note(worded(spread))
    if fits["r"].count() and parts_of(work.scenario).takes_regression:
        _offer(work, fits)


def _offer(work: LakesSession, fits: pd.DataFrame) -> None:
    """Offer to take the regression's capacities, growth rate and σ into the model."""
    informed = editing.with_capacities(work.model, capacities(fits))
    rate, sigma = pooled_growth(fits)

    def use(**constants: float | None) -> None:
        work.change(constants=work.scenario.constants.replace(**constants))

    with st.container(horizontal=True):
        widgets.button(_("Use these capacities"), "counts-use", work.edit, informed, disabled=informed == work.model)
        label = _("Use the mean growth rate, {rate}", rate=rounded(rate))
        widgets.button(label, "counts-rate", lambda: use(growth_rate=rate))
        if sigma is not None:
            label = _("Use their variance as σ, {sigma}", sigma=rounded(sigma))
            widgets.button(label, "counts-sigma", lambda: use(sigma=sigma))
    widgets.note(_("Lakes are matched by name. A fishers' estimate stays as it is."))
    widgets.show_list([worded(note) for note in editing.match_notes(fits["lake"], work.model.names)])
