"""The model's form, its ranges and its constants, for analysts to change."""

from functools import partial
from typing import Any, get_args

import streamlit as st

from baraza.engine.lakes import Constants, Outlook
from baraza.engine.lakes.forms import form_of
from baraza.engine.lakes.scenario import Noise
from baraza.engine.lakes.studies.own_lakes import anchored
from baraza.figures.lakes import words
from baraza.figures.lakes.form_parts import parts_of
from baraza.language import _
from baraza.pages import fields, widgets
from baraza.pages.lakes.results import LakesSession

FIELD_WIDTH = 260  # pixels


def _assume(work: LakesSession, **changes: Any) -> None:
    """Change the scenario's assumptions, and fit today's fishing to them anew."""
    work.set(anchored(work.scenario.replace(**changes), work.model))


def _set_constant(work: LakesSession, field: str, value: object) -> None:
    _assume(work, constants=work.scenario.constants.replace(**{field: value}))


def _set_range(work: LakesSession, field: str, value: object) -> None:
    _assume(work, outlook=form_of(work.scenario).outlook.replace(**{field: value}))


def set_noise(work: LakesSession, noise: Noise, value: float | None) -> None:
    """Fix this standard deviation, or for None have it fitted to the counts."""
    _assume(work, outlook=form_of(work.scenario).outlook.with_noise(noise, value))


def _choose_form(work: LakesSession) -> None:
    def switch(from_today: bool) -> None:
        _assume(work, outlook=Outlook() if from_today else None)

    forms = {
        True: _("The years from today, with doubt about growth and capacity"),
        False: _("The study's long run, on its constants"),
    }
    chosen = form_of(work.scenario).starts_from_today
    widgets.choose(_("What the answer shows"), "constant-method", forms, chosen, switch)


def _choose_dispersal(work: LakesSession) -> None:
    dispersal = work.scenario.constants.dispersal
    on_change = partial(_set_constant, work, "dispersal")
    label = _("How fish spread in the flood")
    widgets.choose(label, "constant-dispersal", words.dispersal_names(), dispersal, on_change)
    if dispersal == "study":
        widgets.note(
            _("Each lake's swimmers are shared among all lakes in the table, so adding a far lake lowers every link.")
        )


def _ranges(work: LakesSession) -> None:
    """Show a field for each of a projection's ranges. The two kinds of noise may be left empty, to be fitted."""
    outlook = form_of(work.scenario).outlook
    labels = words.outlook_names()
    noises = get_args(Noise)
    st.subheader(_("Ranges that are ours, and not published"))
    with st.container(horizontal=True):
        for field, label in labels.items():
            if field not in noises:
                on_change = partial(_set_range, work, field)
                value = getattr(outlook, field)
                fields.number(label, f"outlook-{field}", value, on_change, width=FIELD_WIDTH, grouped=True)
    with st.container(horizontal=True):
        for noise in noises:
            on_change = partial(set_noise, work, noise)
            value = outlook.fixed(noise)
            fields.number(labels[noise], f"outlook-{noise}", value, on_change, width=FIELD_WIDTH, optional=True)
    widgets.note(_("Leave these two empty to have them fitted to the counts, where there are enough."))


def _constants(work: LakesSession) -> None:
    st.subheader(_("The study's constants"))
    with st.container(horizontal=True):
        for field, label in words.constant_names().items():
            value = getattr(work.scenario.constants, field)
            on_change = partial(_set_constant, work, field)
            fields.number(label, f"constant-{field}", value, on_change, width=FIELD_WIDTH, grouped=field != "seed")


def show(work: LakesSession) -> None:
    """Show the controls for the model's form, dispersal, ranges and constants, and for today's fishing."""
    scenario = work.scenario
    _choose_form(work)
    _choose_dispersal(work)
    if parts_of(scenario).has_ranges:
        _ranges(work)
    _constants(work)
    if not form_of(scenario).starts_from_counts(work.model):  # else today's fishing is fitted
        label = _("Fishing in open lakes today")
        widgets.percent_slider(label, "effort-today", scenario.effort_today, work.setter("effort_today"))
        widgets.percent_slider(_("Quota today"), "quota-today", scenario.quota_today, work.setter("quota_today"))
    published = Constants(dispersal=scenario.constants.dispersal)
    widgets.button(_("Back to the study's values"), "constants-reset", lambda: _assume(work, constants=published))
